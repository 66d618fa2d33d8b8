"""The speed of `evaluate`: beside an outside program, against `mixed`, and in larger games."""

import statistics
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from timing import PLAYERS, Figure, Rate, Settings, against, cpu_rate, interleave, ratios

import cmas_env
from cmas_env.games.paper.players import MANUAL
from cmas_env.rules import make_rules

EPISODES = 700
LARGER_GAMES: dict[str, dict[str, Any]] = {
    "10 × the steps": {"steps": 1000},
    "10 × the agents": {"agents": 80},
    "n = 64": {"n": 64},
}
OTHER_RULES: dict[str, dict[str, Any]] = {
    "k = 2": {"k": 2},
    "k = 6": {"k": 6},
    "radius 1": {"radius": 1},
    "8 attempts": {"explore_attempts": 8},
}


def evaluation_rate(preset: str, opponents: str, episodes: int, **rules: Any) -> Rate:
    """Episodes a second on one thread."""
    return cpu_rate(
        lambda: cmas_env.evaluate(PLAYERS[preset], preset, opponents, episodes, 0, 1, **rules),
        episodes,
    )


def _program_rate(program: Path, preset: str, opponents: str, episodes: int) -> Rate:
    import resource  # Unix only, like the comparison itself

    players = [str(list(MANUAL).index(name)) for name in (PLAYERS[preset], opponents)]

    def seconds(count: int) -> float:
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        subprocess.run([program.resolve(), *players, str(count)], check=True, capture_output=True)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime

    return lambda: episodes / (seconds(episodes + 1) - seconds(1))  # less its start-up


def _geometric_means(rates: list[list[float]]) -> list[float]:
    return [statistics.geometric_mean(each_round) for each_round in zip(*rates, strict=True)]


def baseline(settings: Settings) -> Iterator[Figure]:
    episodes = settings.sized(EPISODES)
    for preset, program in settings.baselines.items():
        pairs = [
            (
                evaluation_rate(preset, name, episodes),
                _program_rate(program, preset, name, episodes),
            )
            for name in MANUAL
        ]
        rates = interleave([rate for pair in pairs for rate in pair], settings)
        ours, theirs = _geometric_means(rates[::2]), _geometric_means(rates[1::2])
        detail = against(ours, theirs, "episodes")
        yield Figure(f"{preset}: evaluate / baseline", ratios(ours, theirs), detail, at_least=1)


def mixed(settings: Settings) -> Iterator[Figure]:
    for preset in PLAYERS:
        sets = ("mixed", *MANUAL)
        rates = [evaluation_rate(preset, name, settings.sized(EPISODES)) for name in sets]
        ours, *each_manual = interleave(rates, settings)
        manual = _geometric_means(each_manual)
        detail = against(ours, manual, "episodes")
        yield Figure(f"{preset}: mixed / manual", ratios(ours, manual), detail, at_least=0.5)


def other_rules(settings: Settings) -> Iterator[Figure]:
    shares = []
    for preset in PLAYERS:
        games = ({}, *OTHER_RULES.values())
        episodes = settings.sized(EPISODES)
        rates = [evaluation_rate(preset, "mixed", episodes, **rules) for rules in games]
        default, *others = interleave(rates, settings)
        for name, other in zip(OTHER_RULES, others, strict=True):
            shares.append(ratios(other, default))
            yield Figure(f"{preset}: {name} / the preset", shares[-1])
    means = [statistics.fmean(each_round) for each_round in zip(*shares, strict=True)]
    yield Figure("other rules / the presets, on average", means, at_least=0.85)


def modeller(settings: Settings) -> Iterator[Figure]:
    episodes = settings.sized(140)
    rate = cpu_rate(
        lambda: cmas_env.evaluate("modeller", "open", "mixed", episodes, 0, 1), episodes
    )
    (rates,) = interleave([rate], settings)
    yield Figure("modeller: episodes a second", rates, at_least=100)


def _turn_rate(preset: str, settings: Settings, keywords: dict[str, Any]) -> Rate:
    rules = make_rules(preset, keywords)
    turns = rules.agents * rules.steps
    episodes = 7 * settings.sized(80_000 // turns)  # each of mixed's line-ups equally often
    rate = evaluation_rate(preset, "mixed", episodes, **keywords)
    return lambda: turns * rate()


def scaling(settings: Settings) -> Iterator[Figure]:
    for preset in PLAYERS:
        for name, keywords in LARGER_GAMES.items():
            if "n" in keywords and preset != "sparse":
                continue  # the presets differ only in n
            rates = [_turn_rate(preset, settings, each) for each in ({}, keywords)]
            default, larger = interleave(rates, settings)
            detail = against(larger, default, "agent steps")
            yield Figure(f"{preset}: cost with {name}", ratios(default, larger), detail, at_most=3)
