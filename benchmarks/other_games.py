"""The speed of the alliance and classic games, and of other interactions."""

import functools
from collections.abc import Iterator
from typing import Any

from simulator import evaluation_rate
from stepping import kilobytes_a_world, parallel_rate, vector_rate
from timing import Figure, Settings, against, cpu_rate, interleave, ratios

import cmas_env
from cmas_env import cmas_v0


def alliance(settings: Settings) -> Iterator[Figure]:
    from mpe2.simple_spread import simple_spread

    episodes = settings.sized(280)
    rate = cpu_rate(
        lambda: cmas_env.evaluate("tit-for-tat", "alliance", "mixed", episodes, 0, 1), episodes
    )
    ours, theirs = interleave([rate, evaluation_rate("sparse", "mixed", 3 * episodes)], settings)
    detail = against(ours, theirs, "episodes")
    yield Figure("alliance / sparse, against mixed", ratios(ours, theirs), detail, at_least=0.25)
    games = cmas_v0.parallel_env("alliance"), simple_spread.parallel_env()
    rates = list(map(parallel_rate, games, map(settings.sized, (3000, 200))))
    ours, theirs = interleave(rates, settings)
    detail = against(ours, theirs, "steps")
    yield Figure("alliance: PettingZoo / simple_spread", ratios(ours, theirs), detail, at_least=4)
    yield Figure("alliance: KB a world", [kilobytes_a_world("alliance")], at_most=1024)


def _tinker(firm: cmas_env.Firm, rng: Any) -> Any:
    return firm.point ^ 1 << rng.integers(firm.n)


def classic(settings: Settings) -> Iterator[Figure]:
    ours, theirs = interleave([vector_rate(each, 256) for each in ("classic", "open")], settings)
    detail = against(ours, theirs, "steps")
    yield Figure("256 classic / 256 open environments", ratios(ours, theirs), detail, at_least=1.5)
    kinds, episodes = ("random", "adjacent"), settings.sized(700)
    rates = [evaluation_rate("sparse", "mixed", episodes, interactions=each) for each in kinds]
    ours, theirs = interleave(rates, settings)
    detail = against(ours, theirs, "episodes")
    yield Figure(
        "sparse: random / adjacent interactions", ratios(ours, theirs), detail, at_least=1 / 3
    )
    for agents in (8, 100):
        count, firm = settings.sized(400 // agents), cmas_env.heuristic(_tinker)

        def work(count: int = count, firm: Any = firm, agents: int = agents) -> None:
            cmas_env.simulate(firm, episodes=count, agents=agents, threads=1)

        (turns,) = interleave([cpu_rate(work, 100 * agents * count)], settings)
        name = f"a one-line heuristic among {agents}: µs a firm and step"
        yield Figure(name, [1e6 / each for each in turns], at_most=15)


def simulation(settings: Settings) -> Iterator[Figure]:
    for firms, episodes, least in ((8, settings.sized(1000), 0.1), (100, settings.sized(60), 0.5)):
        game: Any = {"preset": "classic", "episodes": episodes, "threads": 1, "agents": firms}
        calls: list[Any] = [cmas_env.simulate, functools.partial(cmas_env.simulate, summary=True)]
        rates = [
            cpu_rate(functools.partial(call, ["copy-best"] * firms, **game), episodes * firms * 100)
            for call in (*calls, cmas_env.evaluate_group)
        ]
        *both, theirs = interleave(rates, settings)
        for form, ours in zip(("table", "summary"), both, strict=True):
            name = f"{firms} firms: simulate's {form} / evaluate_group"
            yield Figure(name, ratios(ours, theirs), against(ours, theirs, "rows"), at_least=least)
