"""Base fitness is the NK model's, whichever way the core looks it up."""

import random

import numpy as np
import pytest
import reference
from games import listed_rules, seat_points, started

from cmas_env import InputError, Landscape
from cmas_env.rules import Rules


def splitmix(key, index):
    word = (key + (index + 1) * 0x9E3779B97F4A7C15) % 2**64
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        word = (word ^ word >> shift) * factor % 2**64
    return word ^ word >> 31


def nk_tables(seed, k):
    key = splitmix(seed, 1)
    return lambda bit, pattern: (splitmix(key, (bit << k + 1) + pattern) >> 40) / 2**24


@pytest.mark.parametrize("n", range(1, 65))
def test_base_fitness_is_the_mean_contribution(n):
    chance = random.Random(n)
    for k in {min(each, n - 1) for each in (0, 3, 4, 8, 9, 16, chance.randint(1, 15))}:
        points = [0, 2**n - 1, *(chance.getrandbits(n) for _ in range(6))]
        expected = [reference.nk_base(point, n, k, nk_tables(n, k)) for point in points]
        worlds = started(Rules(n=n, k=k, agents=1, steps=1), seed=n)
        np.testing.assert_allclose(worlds.probe(0, points)[0], expected, rtol=2e-7)


def test_a_landscape_seed_fixes_the_landscape_but_not_the_starts():
    fixed, drawn = (started(Rules(landscape_seed=seed), count=2) for seed in (0, None))
    assert (fixed.probe(0, range(9)) == fixed.probe(1, range(9))).all()
    assert (drawn.probe(0, range(9))[0] != drawn.probe(1, range(9))[0]).all()
    assert (seat_points(fixed) == seat_points(drawn)).all()
    assert (seat_points(fixed)[0] != seat_points(fixed)[1]).all()


@pytest.mark.parametrize("n", [1, 10, 20])
def test_a_given_landscape_is_read_point_by_point(n):
    values = np.random.default_rng(n).random(2**n, np.float32)
    worlds = started(listed_rules(values), count=2)
    assert (worlds.probe(1, np.arange(2**n))[0] == values).all()


def test_a_probe_refuses_a_point_outside_the_space():
    with pytest.raises(InputError, match="1024 is not a point of 10 bits"):
        started(Rules(n=10)).probe(0, [3, 1024])


@pytest.mark.parametrize(("n", "k"), [(1, 0), (7, 6), (10, 3), (13, 0), (18, 16), (20, 3)])
def test_from_nk_lists_the_values_that_the_core_plays(n, k):
    seed = 2**63 - 1 - n
    points = np.random.default_rng(n).integers(1 << n, size=500)
    played = started(Rules(n, k, agents=1, landscape_seed=seed)).probe(0, points)[0]
    assert Landscape.from_nk(n, k, seed).values[points].tolist() == played.tolist()
