"""The core agrees with the plain statement of the rules, step for step."""

import dataclasses

import numpy as np
import pytest
from games import (
    follow_reference,
    random_game,
    random_wider_game,
    random_wiring,
    seat_points,
    started,
)
from reference import distance

from cmas_env.games.paper.kernels import BUILD
from cmas_env.kit.engine import uses_counters
from cmas_env.play.layout import fastest_case
from cmas_env.rules import Rules

GAMES = range(100)


@pytest.mark.parametrize("seed", GAMES)
def test_random_rules(seed):
    follow_reference(*random_game(seed), seed, episodes=1 + (seed % 5 == 0))


@pytest.mark.parametrize("seed", range(100, 190))
def test_random_rules_with_open_moves_and_networks(seed):
    rules, opponents, hears = random_wider_game(seed)
    follow_reference(rules, opponents, seed, 1 + (seed % 7 == 0), hears)


@pytest.mark.parametrize("opponents", ["mixed", "each", "flip-in-turn", "random", []])
def test_the_open_preset(opponents):
    follow_reference(Rules(moves="open"), opponents, seed=3)


@pytest.mark.parametrize("opponents", ["mixed", "exploit-public", "explore-either", []])
@pytest.mark.parametrize("n", [10, 20])
def test_presets(n, opponents):
    follow_reference(Rules(n=n), opponents, seed=n)


@pytest.mark.parametrize(
    "rules",
    [
        Rules(n=14, agents=4, steps=300),
        Rules(n=20, agents=3, steps=300),
        Rules(n=20, agents=70, steps=12),
        Rules(n=64, agents=4, steps=12),
        Rules(n=64, k=16, radius=30, agents=4, steps=8),
        Rules(n=13, k=12, agents=4, steps=30),
        Rules(n=1, k=0, agents=4, steps=30),
    ],
    ids=lambda rules: f"n{rules.n}-k{rules.k}-{rules.agents}x{rules.steps}",
)
def test_extreme_sizes(rules):
    follow_reference(rules, ["rtts" if rules.steps < 100 else "rtts-matched"], seed=1)


@pytest.mark.parametrize(("n", "agents"), [(10, 327), (10, 330), (2, 700)])
def test_counts_are_exact_on_both_sides_of_sixteen_bits(n, agents):
    worlds = started(Rules(n=n, k=1, agents=agents), ["imitate"] * (agents - 1))
    visits, points = np.zeros(1 << n), range(1 << n)
    for _ in range(100):
        worlds.step()
        np.add.at(visits, seat_points(worlds)[0], 1)
    near = np.array([[distance(point, other) <= 2 for other in points] for point in points])
    assert worlds.probe(0, points)[1].tolist() == (near @ visits).tolist()


def test_the_random_rules_reach_every_path():
    games = [random_game(seed)[0] for seed in GAMES]
    games.append(Rules(n=10, agents=330))  # which the test of wide counters plays
    assert {len(fastest_case(rules)) for rules in games} == {
        index for index, case in enumerate(BUILD.cases) if case["has_chunks"]
    }
    ways = {(uses_counters(rules), rules.landscape is None) for rules in games}
    assert len(ways) == 4
    assert any(rules.k > 8 and rules.n > 12 for rules in games)  # contributions without tables


@pytest.mark.parametrize("seed", range(190, 250))
def test_random_rules_with_other_interactions_and_shocks(seed):
    rules, opponents, hears = random_wider_game(seed)
    wiring = random_wiring(np.random.default_rng(seed), rules.n)
    rules = dataclasses.replace(rules, landscape=None, steps=min(rules.steps, 15), **wiring)
    follow_reference(rules, opponents, seed, 1 + (seed % 7 == 0), hears)


def test_sparse_with_random_interactions_and_shocks():
    rules = Rules(interactions="random", shock_every=9, shock_share=0.3, steps=30)
    follow_reference(rules, "mixed", seed=2)
