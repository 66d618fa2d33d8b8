"""`cmas compare`."""

import dataclasses
from typing import Annotated, Any

import typer

from cmas_env.errors import InputError
from cmas_env.players.results import marked
from cmas_env.rules import make_rules

from ...suite import standard
from ...suite import worst_case as worst
from ...suite.comparison import MethodResult, compare_methods
from ..caveats import note_strangers
from ..options import Json, Threads
from ..output import print_json, print_table, progress_bar
from ..players import find_scored
from ..suite import fitting_presets

_BETWEEN = "vs"

EXAMPLES = """
cmas compare runs/ppo-*/policy.json vs runs/a2c-*/policy.json --preset dense
cmas compare runs/shaped-*/policy.json vs runs/plain-*/policy.json --worst-case
"""


def compare(
    players: Annotated[
        list[str],
        typer.Argument(help=f"One method's trained seeds, the word {_BETWEEN}, and the other's."),
    ],
    preset: Annotated[
        str | None, typer.Option(help="The task. Default: as in cmas evaluate --suite.")
    ] = None,
    worst_case: Annotated[
        bool,
        typer.Option("--worst-case", help="Compare worst-case scores on alliance, not the suite."),
    ] = False,
    episodes: Annotated[
        int | None,
        typer.Option(
            help=f"For each row. Default: {standard.EPISODES:,}, "
            f"or {worst.EPISODES:,} with --worst-case."
        ),
    ] = None,
    sample: Annotated[
        bool, typer.Option("--sample", help="Draw the policies' actions. Default: greedy.")
    ] = False,
    threads: Threads = None,
    json: Json = False,
) -> None:
    """Say which of two methods is better, from several trained seeds of each."""
    methods = _two_methods(players)
    words = [*methods["first"], *methods["second"]]
    if worst_case:
        games = [worst.rules_of(preset)]
    else:
        games = [make_rules(each, {}) for each in ([preset] if preset else fitting_presets(words))]
    presets = [game.preset for game in games]
    found = {
        game.preset: {word: find_scored(word, game, sample) for word in words} for game in games
    }
    note_strangers(found[presets[0]], games[:1])
    test: Any = worst if worst_case else standard
    episodes = test.EPISODES if episodes is None else episodes

    results: dict[str, MethodResult] = {}
    for name, seeds in methods.items():
        seated = {each: [found[each][word] for word in seeds] for each in presets}
        label, sizes = f"Playing the {name} method", (episodes, len(seeds))
        options: dict[str, Any] = {"episodes": episodes, "threads": threads}
        if worst_case:
            with progress_bar(label, worst.episodes_in_all(*sizes)) as advance:
                results[name] = worst.evaluate_worst_case(
                    seated[worst.PRESET], progress=advance, **options
                )
        else:
            with progress_bar(label, standard.episodes_in_all(presets, *sizes)) as advance:
                results[name] = standard.evaluate_suite(seated, progress=advance, **options)
    outcome = compare_methods(*results.values())

    if json:
        settings = {"worst_case" if worst_case else "suite": test.VERSION, "presets": presets}
        settings |= {"episodes": episodes, **({"sampled": True} if sample else {})}
        arrays = {name: result.score_matrix().tolist() for name, result in results.items()}
        details = {"players": methods, "rows": _row_names(results["first"]), "scores": arrays}
        print_json({**settings, **dataclasses.asdict(outcome), **details})
        return
    print(f"The {outcome.measure}, with {episodes:,} episodes a row{', sampled' * sample}.\n")
    lines = [
        (name, marked(f"{score:.3f}", results[name].comparable), len(seeds), f"{seeds[0]}, …")
        for (name, seeds), score in zip(
            methods.items(), (outcome.first, outcome.second), strict=True
        )
    ]
    print_table(("method", "score", "seeds", "players"), lines)
    low, high = outcome.interval
    print(
        f"\nThe first less the second is {outcome.difference:+.3f}, with a 95% interval of "
        f"{low:+.3f} to {high:+.3f}.\n{outcome.verdict}"
    )


def _two_methods(words: list[str]) -> dict[str, list[str]]:
    if words.count(_BETWEEN) != 1:
        raise InputError(f"put the word {_BETWEEN} once, between the two methods' players")
    at = words.index(_BETWEEN)
    methods = {"first": words[:at], "second": words[at + 1 :]}
    for name, seeds in methods.items():
        if len(seeds) < 2:
            raise InputError(
                f"the {name} method needs at least two trained seeds, not {len(seeds)}; "
                "cmas evaluate compares single players"
            )
    return methods


def _row_names(result: MethodResult) -> list[str]:
    if isinstance(result, worst.WorstCaseSeeds):
        return [row.company for row in result.runs[0].rows]
    return [f"{row.preset}/{row.opponents}" for row in result.runs[0].rows]
