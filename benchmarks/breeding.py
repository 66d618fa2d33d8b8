"""The simulator's share of an evolution's time, at the paper's sizes."""

import json
import statistics
import time
from collections.abc import Iterator
from typing import Any
from unittest import mock

import numpy as np
from timing import PLAYERS, Figure, Settings

from cmas_baselines.evolution import settings as evolution
from cmas_baselines.evolution.neat_search import NeatSearch
from cmas_baselines.evolution.run import Evolution
from cmas_env.play import episodes
from cmas_env.rules import make_rules


def _aged_state(generations: int) -> dict[str, Any]:
    """Networks as large as that many generations make them, bred on random scores to save time."""
    search, random = NeatSearch(evolution.EvolutionSettings.population, 0), np.random.default_rng(0)
    for generation in range(generations):
        search.tell(generation, random.random(evolution.EvolutionSettings.population).tolist())
    curve = [{"best": 0.0}] * generations
    return {"optimiser": search.to_json(), "curve": curve, "leaders": [], "archive": []}


def _share_of_a_generation(run: Evolution) -> float:
    """A checkpoint is counted for every generation, which is more often than by default."""
    play, playing = episodes.play_together, 0.0

    def timed(*arguments: Any, **keywords: Any) -> Any:
        nonlocal playing
        start = time.thread_time()
        played = play(*arguments, **keywords)
        playing += time.thread_time() - start
        return played

    with mock.patch.object(episodes, "play_together", timed):
        start = time.thread_time()
        run.step()
        json.dumps(run.to_json())
        return playing / (time.thread_time() - start)


def simulator_share(settings: Settings) -> Iterator[Figure]:
    for generation in (0, evolution.EvolutionSettings.generations - 20):
        state = json.dumps(_aged_state(generation))
        for preset in PLAYERS:
            run = Evolution(evolution.EvolutionSettings(make_rules(preset, {})), json.loads(state))
            _, *shares = (_share_of_a_generation(run) for _ in range(4))
            links = statistics.mean(row["links"] for row in run.curve[generation:])
            name = f"{preset}: the simulator's share of generation {generation + 2}"
            yield Figure(name, shares, f"networks of {links:.0f} links")
