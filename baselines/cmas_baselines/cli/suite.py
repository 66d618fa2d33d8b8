"""`cmas evaluate --suite` and `--scenarios`."""

import dataclasses
import itertools
from typing import Any

import typer

from cmas_env.errors import InputError
from cmas_env.players.lookup import resolve
from cmas_env.players.results import marked
from cmas_env.rules import PRESETS, make_rules

from ..players.sampling import sampled
from ..scoring.statistics import Interquartile
from ..suite import scenarios
from ..suite.scale import Normalised, scale_in_words
from ..suite.standard import (
    EPISODES,
    VERSION,
    SeedsResult,
    SuiteResult,
    SuiteRow,
    episodes_in_all,
    evaluate_suite,
)
from ..tasks import PAPER_PRESETS
from .caveats import note_strangers
from .console import hold_notice
from .options import flag_of
from .output import print_json, print_table, progress_bar
from .players import find_scored

_OPTIONS_THAT_APPLY = ("players", "preset", "episodes", "threads", "json", "sample")
_PLAIN_FIELDS = (
    "preset",
    "opponents",
    "mean",
    "sem",
    "random_mean",
    "best_manual",
    "best_manual_mean",
)


def run_suite(context: typer.Context, players: list[str]) -> None:
    """Several players are taken for one method's trained seeds."""
    given = typed_options(context, "suite")
    presets = [given["preset"]] if "preset" in given else fitting_presets(players)
    episodes = given.get("episodes", EPISODES)
    games = [make_rules(preset, {}) for preset in presets]
    is_sampled = given.get("sample", False)
    found = {
        game.preset: [find_scored(word, game, is_sampled) for word in players] for game in games
    }
    note_strangers(dict(zip(players, found[presets[0]], strict=True)), games[:1])
    seated: Any = {preset: each if len(each) > 1 else each[0] for preset, each in found.items()}
    with progress_bar("Playing", episodes_in_all(presets, episodes, len(players))) as advance:
        result: SuiteResult | SeedsResult = evaluate_suite(
            seated,
            episodes=episodes,
            threads=given.get("threads"),
            progress=advance,
        )
    settings: dict[str, Any] = {"suite": VERSION, "episodes": episodes}
    settings |= {"sampled": True} if is_sampled else {}
    settings["comparable"] = result.comparable
    top = games[0].game.hand_rule_word
    scale = (
        f"on suite {VERSION} of {' and '.join(presets)}, against each opponent set, {episodes:,} "
        f"episodes a row{', sampled' * is_sampled}. {scale_in_words(presets[0], top)}\n"
    )
    if isinstance(result, SeedsResult):
        runs = dict(enumerate(result.runs))
        if given.get("json"):
            records = [{"player": players[at], **_record(run, presets)} for at, run in runs.items()]
            iqm, interval = result.overall()
            pooled = {"iqm": iqm, "interval": interval, "doubt": result.doubt}
            print_json({**settings, **pooled, "runs": records})
            return
        print(f"{len(players)} {'players' if result.doubt else 'trained seeds'} {scale}")
        lines = [
            (players[at], *score_cells(run.overall(), run.comparable), _lowest_in_words(run))
            for at, run in runs.items()
        ]
        pooled_name = "interquartile mean" + " (not of one method's seeds)" * bool(result.doubt)
        lines.append((pooled_name, *score_cells(result.overall(), result.comparable), ""))
        print_table(("player", "normalised", "95% interval", "lowest row"), lines)
    elif given.get("json"):
        print_json({"player": players[0], **settings, **_record(result, presets)})
    else:
        print(players[0], scale)
        print(f"The lowest row is {_lowest_in_words(result)}.\n")
        _print_rows(result, presets)


def run_scenarios(context: typer.Context, players: list[str]) -> None:
    given = typed_options(context, "scenarios")
    if len(players) > 1:
        raise InputError(f"--scenarios takes one player, not {len(players)}")
    preset = given.get("preset", scenarios.PRESET)
    chosen = scenarios.scenarios_of(preset)
    episodes = given.get("episodes", scenarios.EPISODES)
    with progress_bar("Playing", 3 * len(chosen.scenarios) * episodes) as advance:
        result = scenarios.evaluate_scenarios(
            sampled(players[0]) if given.get("sample") else players[0],
            preset=preset,
            episodes=episodes,
            threads=given.get("threads"),
            progress=advance,
        )
    if given.get("json"):
        plain = [each.name for each in dataclasses.fields(scenarios.ScenarioRow) if each.repr]
        rows = [
            {name: getattr(row, name) for name in plain} | score_figures(row.normalised)
            for row in result.rows
        ]
        settings = {"player": players[0], "scenarios": scenarios.VERSION, "episodes": episodes}
        print_json({**settings, "preset": preset, **score_figures(result.overall()), "rows": rows})
        return
    print(
        f"{players[0]} in scenarios {scenarios.VERSION} of {preset}, {episodes:,} episodes each. "
        f"{scale_in_words(preset, chosen.top_word)}\n"
    )
    lines = [
        (
            row.scenario,
            f"{row.mean:.4f} ± {row.sem:.4f}",
            *score_cells(row.normalised),
            "" if row.background_mean is None else row.background_mean,
        )
        for row in result.rows
    ]
    header = "scenario", "score per agent", "normalised", "95% interval", "background"
    print_table(header, [*lines, ("mean", "", *score_cells(result.overall()), "")])


def fitting_presets(words: list[str]) -> list[str]:
    """The paper's two, unless the players fit only one preset."""
    refusals = []
    for presets in (PAPER_PRESETS, *([preset] for preset in PRESETS)):
        try:
            for preset, word in itertools.product(presets, words):
                resolve(word, make_rules(preset, {}))
        except InputError as error:
            refusals.append(error)
        else:
            if refusals:
                hold_notice(f"{words[0]} does not fit both sparse and dense, so it plays {preset}.")
            return list(presets)
    raise refusals[0]


def typed_options(context: typer.Context, test: str, *more_options: str) -> dict[str, Any]:
    """A fixed test has defaults of its own, so only the options that the user typed count."""
    given = {
        name: value
        for name, value in context.params.items()
        if getattr(context.get_parameter_source(name), "name", None) == "COMMANDLINE"
    }
    for name in given:
        if name not in (test, *_OPTIONS_THAT_APPLY, *more_options):
            raise InputError(f"{flag_of(test)} is a fixed test, and takes no {flag_of(name)}")
    return given


def score_figures(score: Normalised) -> dict[str, Any]:
    return {"normalised": score.value, "interval": score.interval}


def score_cells(score: Normalised | Interquartile, comparable: bool = True) -> tuple[str, str]:
    return marked(f"{score.value:.3f}", comparable), "{:.3f} to {:.3f}".format(*score.interval)


def _record(result: SuiteResult, presets: list[str]) -> dict[str, Any]:
    return {
        **score_figures(result.overall()),
        "comparable": result.comparable,
        "presets": {preset: score_figures(result.overall(preset)) for preset in presets},
        "lowest": _row_record(result.lowest()),
        "rows": list(map(_row_record, result.rows)),
    }


def _row_record(row: SuiteRow) -> dict[str, Any]:
    return {name: getattr(row, name) for name in _PLAIN_FIELDS} | score_figures(row.normalised)


def _lowest_in_words(result: SuiteResult) -> str:
    row = result.lowest()
    score = marked(f"{row.normalised.value:.3f}", row.comparable)
    return f"{score}, on {row.preset} against {row.opponents}"


def _print_rows(result: SuiteResult, presets: list[str]) -> None:
    lines = []
    for preset in presets:
        lines += [
            (
                preset,
                row.opponents,
                f"{row.mean:.4f} ± {row.sem:.4f}",
                *score_cells(row.normalised, row.comparable),
            )
            for row in result.rows
            if row.preset == preset
        ]
        lines.append((preset, "mean", "", *score_cells(result.overall(preset), result.comparable)))
    if len(presets) > 1:
        lines.append(("both", "mean", "", *score_cells(result.overall(), result.comparable)))
    print_table(("preset", "opponents", "score", "normalised", "95% interval"), lines)
