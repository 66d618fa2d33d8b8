"""The speed of a step through each API, beside a peer. Actions are random and drawn beforehand."""

import tracemalloc
from collections.abc import Iterator
from typing import Any

import gymnasium
from timing import PLAYERS, Figure, Rate, Settings, against, cpu_rate, interleave, ratios

import cmas_env
from cmas_env import cmas_v0

WORLDS = 1024
STEPS = 100


def _id(preset: str) -> str:
    return f"CMAS-{preset.title()}-v0"


def _gymnasium_rate(name: str, steps: int) -> Rate:
    env = gymnasium.make(name)
    env.reset(seed=0)
    env.action_space.seed(0)
    actions = [env.action_space.sample() for _ in range(steps)]

    def work() -> None:
        for action in actions:
            _, _, terminated, truncated, _ = env.step(action)
            if terminated or truncated:
                env.reset()

    return cpu_rate(work, steps)


def gymnasium_step(settings: Settings) -> Iterator[Figure]:
    for preset in PLAYERS:
        names = (_id(preset), "CartPole-v1")
        rates = [_gymnasium_rate(name, settings.sized(10_000)) for name in names]
        ours, theirs = interleave(rates, settings)
        detail = against(ours, theirs, "steps")
        yield Figure(f"{preset}: Gymnasium / CartPole", ratios(ours, theirs), detail, at_least=0.6)


def parallel_rate(env: Any, steps: int) -> Rate:
    env.reset(seed=0)
    for seed, agent in enumerate(env.possible_agents):
        env.action_space(agent).seed(seed)
    actions = [
        {agent: env.action_space(agent).sample() for agent in env.possible_agents}
        for _ in range(steps)
    ]

    def work() -> None:
        for joint_action in actions:
            env.step(joint_action)
            if not env.agents:
                env.reset()

    return cpu_rate(work, steps)


def pettingzoo_step(settings: Settings) -> Iterator[Figure]:
    from mpe2.simple_spread import simple_spread

    for preset in PLAYERS:
        games = [cmas_v0.parallel_env(preset), *(simple_spread.parallel_env(N=n) for n in (3, 8))]
        sizes = map(settings.sized, (5000, 200, 50))
        ours, *peers = interleave(list(map(parallel_rate, games, sizes)), settings)
        for agents, theirs in zip((3, 8), peers, strict=True):
            name = f"{preset}: PettingZoo / simple_spread of {agents}"
            yield Figure(name, ratios(ours, theirs), against(ours, theirs, "steps"), at_least=15)


def vector_rate(preset: str, worlds: int = WORLDS) -> Rate:
    envs: Any = gymnasium.make_vec(_id(preset), worlds, threads=1)
    envs.reset(seed=0)
    envs.action_space.seed(0)
    actions = [envs.action_space.sample() for _ in range(STEPS + 1)]

    def work() -> None:
        for batch in actions:  # the last call starts the next episodes, and counts as no step
            envs.step(batch)

    return cpu_rate(work, STEPS * worlds)


def kilobytes_a_world(preset: str) -> float:
    tracemalloc.start()
    envs = gymnasium.make_vec(_id(preset), WORLDS, threads=1)
    envs.reset(seed=0)
    held = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    return held / WORLDS / 1024


def _evaluation_steps(preset: str) -> Rate:
    return cpu_rate(
        lambda: cmas_env.evaluate("random", preset, episodes=WORLDS, threads=1), STEPS * WORLDS
    )


def vector_step(settings: Settings) -> Iterator[Figure]:
    for preset in PLAYERS:
        ours, whole = interleave([vector_rate(preset), _evaluation_steps(preset)], settings)
        detail = against(ours, whole, "steps")
        yield Figure(f"{preset}: vector / evaluate", ratios(ours, whole), detail, at_least=0.6)
        yield Figure(f"{preset}: KB a world", [kilobytes_a_world(preset)], at_most=64)


def open_step(settings: Settings) -> Iterator[Figure]:
    ours, theirs = interleave([vector_rate(preset, 256) for preset in ("open", "sparse")], settings)
    detail = against(ours, theirs, "steps")
    yield Figure("256 open / 256 sparse environments", ratios(ours, theirs), detail, at_least=2)
