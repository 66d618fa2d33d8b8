"""`cmas evaluate --suite`."""

from typing import Any

import typer

from cmas_env.errors import InputError
from cmas_env.game.rules import PRESETS

from ..suite.standard import (
    EPISODES,
    VERSION,
    Normalised,
    SuiteResult,
    episodes_in_all,
    evaluate_suite,
)
from .options import flag_of
from .output import print_json, print_table, progress_bar

_OPTIONS_THAT_APPLY = ("players", "suite", "preset", "episodes", "threads", "json")
_PLAIN_FIELDS = (
    "preset",
    "opponents",
    "mean",
    "sem",
    "random_mean",
    "best_manual",
    "best_manual_mean",
)


def run_suite(context: typer.Context, player: str) -> None:
    """Reads the options from `context`, since only those that the user typed count."""
    given = {
        name: value
        for name, value in context.params.items()
        if getattr(context.get_parameter_source(name), "name", None) == "COMMANDLINE"
    }
    for name in given:
        if name not in _OPTIONS_THAT_APPLY:
            raise InputError(f"--suite is a fixed test, and takes no {flag_of(name)}")
    presets = [given["preset"]] if "preset" in given else list(PRESETS)
    episodes = given.get("episodes", EPISODES)
    with progress_bar("Playing", episodes_in_all(presets, episodes)) as advance:
        result = evaluate_suite(
            dict.fromkeys(presets, player),
            episodes=episodes,
            threads=given.get("threads"),
            progress=advance,
        )
    if given.get("json"):
        settings = {"player": player, "suite": VERSION, "episodes": episodes}
        print_json({**settings, **_record(result, presets)})
    else:
        print(
            f"{player} on suite {VERSION}, {episodes:,} episodes a row. "
            "Normalised, random scores 0 and the best manual strategy 1.\n"
        )
        _print_rows(result, presets)


def _record(result: SuiteResult, presets: list[str]) -> dict[str, Any]:
    def figures(score: Normalised) -> dict[str, Any]:
        return {"normalised": score.value, "interval": score.interval}

    return {
        **figures(result.overall()),
        "presets": {preset: figures(result.overall(preset)) for preset in presets},
        "rows": [
            {**{name: getattr(row, name) for name in _PLAIN_FIELDS}, **figures(row.normalised)}
            for row in result.rows
        ],
    }


def _print_rows(result: SuiteResult, presets: list[str]) -> None:
    def cells(score: Normalised) -> tuple[str, str]:
        return f"{score.value:.3f}", "{:.3f} to {:.3f}".format(*score.interval)

    lines = []
    for preset in presets:
        lines += [
            (preset, row.opponents, f"{row.mean:.4f} ± {row.sem:.4f}", *cells(row.normalised))
            for row in result.rows
            if row.preset == preset
        ]
        lines.append((preset, "mean", "", *cells(result.overall(preset))))
    if len(presets) > 1:
        lines.append(("both", "mean", "", *cells(result.overall())))
    print_table(("preset", "opponents", "score", "normalised", "95% interval"), lines)
