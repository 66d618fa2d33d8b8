"""A population in one call, beside the loops that a user would otherwise write."""

import random
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import neat
import numpy as np
from timing import PLAYERS, Figure, Settings, against, cpu_rate, interleave, ratios

import cmas_env
from cmas_env.rules import make_rules

_CONFIG = Path(__file__).parents[1] / "examples/neat_python.ini"


def _networks(count: int, inputs: int, outputs: int) -> list[Any]:
    """Every input feeds three hidden nodes and every output."""
    text = _CONFIG.read_text("utf-8").replace("= 13\n", f"= {inputs}\n")
    text = text.replace("= 8\n", f"= {outputs}\n").replace("= 0\nfeed", "= 3\nfeed")
    parts = neat.DefaultReproduction, neat.DefaultSpeciesSet, neat.DefaultStagnation
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "config").write_text(text, "utf-8")
        config = neat.Config(neat.DefaultGenome, *parts, str(Path(folder, "config")))
    random.seed(0)
    genomes = list(neat.Population(config).population.values())[:count]
    return [neat.nn.FeedForwardNetwork.create(genome, config) for genome in genomes]


def _activating(network: Any) -> Callable[[Any], Any]:
    return lambda rows: np.argmax([network.activate(row) for row in rows.tolist()], axis=1)


def _rate(players: list[Any], preset: str, episodes: int, at_once: bool) -> Callable[[], float]:
    def work() -> None:
        if at_once:
            cmas_env.evaluate_population(players, preset, episodes=episodes, threads=1)
        for player in () if at_once else players:
            cmas_env.evaluate(player, preset, episodes=episodes, threads=1)

    return cpu_rate(work, len(players) * episodes)


def tables(settings: Settings) -> Iterator[Figure]:
    chance = np.random.default_rng(0)
    players = [
        cmas_env.Strategy(chance.dirichlet([1] * 4, 4), chance.dirichlet([1] * 2, 2))
        for _ in range(100)
    ]
    for preset in PLAYERS:
        rates = [_rate(players, preset, settings.sized(56), way) for way in (True, False)]
        ours, theirs = interleave(rates, settings)
        name = f"{preset}: 100 random tables in one call / in a loop"
        yield Figure(name, ratios(ours, theirs), against(ours, theirs, "episodes"), at_least=1)


def networks(settings: Settings) -> Iterator[Figure]:
    for preset, outputs, few, least in (("dense", 8, 10, 15), ("open", 132, 1, 50)):
        players = _networks(50, make_rules(preset, {}).observation_size, outputs)
        rates = [_rate(players, preset, 28, way) for way in (True, False)]
        slow = _rate(list(map(_activating, players[:few])), preset, 28, False)
        *both, theirs = interleave([*rates, slow], settings)
        for way, ours in zip(("in one call", "one at a time"), both, strict=True):
            name = f"{preset}: 50 neat-python networks {way} / through activate"
            detail, target = against(ours, theirs, "episodes"), least if ours is both[0] else None
            yield Figure(name, ratios(ours, theirs), detail, at_least=target)
