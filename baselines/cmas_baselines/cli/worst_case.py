"""`cmas evaluate --worst-case`."""

import math
from pathlib import Path
from typing import Any

import typer

from cmas_env.players.results import marked

from ..scoring.offers import CASES
from ..suite import worst_case
from ..suite.scale import scale_in_words
from ..suite.worst_case import WorstCaseResult, WorstCaseRow, WorstCaseSeeds
from .caveats import note_strangers
from .output import print_json, print_table, progress_bar
from .players import find_scored
from .suite import score_cells, score_figures, typed_options

_PLAIN_FIELDS = ("company", "mean", "sem", "reference", "reference_mean")


def run_worst_case(context: typer.Context, words: list[str]) -> None:
    """Several players are taken for one method's trained seeds."""
    given = typed_options(context, "worst_case", "out")
    rules, is_sampled = worst_case.rules_of(given.get("preset")), given.get("sample", False)
    players = [find_scored(word, rules, is_sampled) for word in words]
    note_strangers(dict(zip(words, players, strict=True)), [rules])
    episodes = worst_case.checked_episodes(given.get("episodes", worst_case.EPISODES))
    if out := given.get("out"):
        out = Path(out).expanduser()
        out.mkdir(parents=True, exist_ok=True)  # before the wait, since it may fail
    with progress_bar("Playing", worst_case.episodes_in_all(episodes, len(words))) as advance:
        result = worst_case.evaluate_worst_case(
            players if len(players) > 1 else players[0],
            episodes=episodes,
            threads=given.get("threads"),
            progress=advance,
        )
    runs = result.runs if isinstance(result, WorstCaseSeeds) else (result,)
    if out:
        _save_picture(words, runs, out / "offers.png")
    if given.get("json"):
        settings = {"worst_case": worst_case.VERSION, "preset": rules.preset, "episodes": episodes}
        settings |= {"sampled": True} if is_sampled else {}
        print_json({**settings, **_record(words, result)})
        return
    test = (
        f"in worst-case test {worst_case.VERSION} of {rules.preset}, {episodes:,} episodes a "
        f"company{', sampled' * is_sampled}. {scale_in_words(rules.preset, 'hand rule')}\n"
    )
    if isinstance(result, WorstCaseSeeds):
        _print_seeds(words, result, test)
    else:
        _print_one(words[0], result, test)


def _record(words: list[str], result: WorstCaseResult | WorstCaseSeeds) -> dict[str, Any]:
    shared = {"interval": result.interval, "comparable": result.comparable}
    if isinstance(result, WorstCaseSeeds):
        runs = [_record([word], run) for word, run in zip(words, result.runs, strict=True)]
        pooled = {"doubt": result.doubt, "together": _row_record(result.together), "runs": runs}
        return {"mean": result.mean, **shared, **pooled}
    details = {"offers": result.offers._asdict(), "rows": list(map(_row_record, result.rows))}
    return {"player": words[0], "worst": result.worst, "company": result.company} | shared | details


def _row_record(row: WorstCaseRow) -> dict[str, Any]:
    return {name: getattr(row, name) for name in _PLAIN_FIELDS} | score_figures(row.normalised)


def _print_one(word: str, result: WorstCaseResult, test: str) -> None:
    print(word, test)
    lines = [
        (
            row.company,
            f"{row.mean:.4f} ± {row.sem:.4f}",
            row.reference,
            *score_cells(row.normalised),
        )
        for row in result.rows
    ]
    print_table(("company", "score", "best hand rule", "normalised", "95% interval"), lines)
    print()
    chances = ["never arose" if math.isnan(each) else f"{each:.0%}" for each in result.offers]
    print_table(("case", "chance of an offer"), zip(CASES, chances, strict=True))
    score = marked(f"{result.worst:.3f}", result.comparable)
    print(
        f"\nThe worst-case score is {score}, in the company of {result.company}. "
        f"Its 95% interval is {_span(result.interval)}."
    )


def _print_seeds(words: list[str], result: WorstCaseSeeds, test: str) -> None:
    print(len(words), "players" if result.doubt else "trained seeds", test)
    lines = [
        (
            word,
            marked(f"{run.worst:.3f}", run.comparable),
            _span(run.interval),
            run.company,
            run.rows[-1].mean,
        )
        for word, run in zip(words, result.runs, strict=True)
    ]
    print_table(("player", "worst case", "95% interval", "company", "eight copies"), lines)
    together, mean = result.together, marked(f"{result.mean:.3f}", result.comparable)
    print(
        f"\nIn one game together they score {together.mean:.4f} ± {together.sem:.4f} per agent, "
        f"or {together.normalised.value:.3f} normalised.\n"
        f"The mean worst-case score{' (not of one method)' * bool(result.doubt)} is {mean}. "
        f"Its 95% interval is {_span(result.interval)}."
    )


def _span(interval: tuple[float, float]) -> str:
    return "{:.3f} to {:.3f}".format(*interval)


def _save_picture(words: list[str], runs: tuple[WorstCaseResult, ...], path: Path) -> None:
    from ..reports.charts import save_figure
    from ..scoring.offers_plot import offers_figure

    figure = offers_figure(words, [run.offers for run in runs], [run.worst for run in runs])
    save_figure(figure, path)
