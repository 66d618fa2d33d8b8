"""Small positions, worked out from the rules without the reference."""

import numpy as np
import pytest
from games import listed_rules, seat_points, started

from cmas_env.core.rules.ground import gains
from cmas_env.rules import Rules

EXPLOIT_PUBLIC, EXPLOIT_PRIVATE, EXPLORE_PUBLIC = 0, 2, 4
KEEP, SWAP_IF_LOW = 1, 8
STILL = {"intensity_start": 1, "intensity_end": 1}
HALVING = {"intensity_start": 0.5, "intensity_end": 0.5, "radius": 0}


def position(values, starts, opponents=(), **keywords):
    rules = listed_rules(values, agents=len(starts), steps=9, **keywords)
    (seed, *_) = np.flatnonzero((seat_points(started(rules, count=600)) == starts).all(axis=1))
    return started(rules, opponents, seed)


def play(worlds, *actions):
    """The points that the seats visit."""
    worlds.actions[0] = actions
    worlds.step()
    return seat_points(worlds)[0].tolist()


def bests(worlds):
    """Each memory's best point and what it remembers, the public one first."""
    pairs = [
        list(zip(*worlds.engine.best_points(worlds, 0, seat), strict=True))
        for seat in range(worlds.rules.agents)
    ]
    memories = [pairs[0][0], *(private for _, private in pairs)]
    return [(int(point), round(float(value), 6)) for point, value in memories]


def test_the_default_gains():
    expected = [1, 1.05, 1.085, 1.1031, 1.1031, 1.0847, 0.7670, 0.7670 * 0.9]
    rules = Rules()
    schedule = rules.intensity_start, rules.intensity_end, rules.intensity_visits
    np.testing.assert_allclose(
        gains(*schedule, 11)[[0, 1, 2, 3, 4, 5, 10, 11]], expected, atol=5e-5
    )


def test_a_visit_lifts_the_ground_within_the_radius_up_to_one():
    values = [0.5, 0.4, 0.4, 0.4, 0.4, 0.4, 0.4, 0.4]
    worlds = position(values, [0], radius=1, intensity_start=2.25)
    assert play(worlds, EXPLOIT_PUBLIC) == [0]
    assert worlds.rewards.tolist() == [[0.5]]
    _, counts, fitnesses = worlds.probe(0, range(8))
    assert counts.tolist() == [1, 1, 1, 0, 1, 0, 0, 0]
    np.testing.assert_allclose(fitnesses, [1, 0.9, 0.9, 0.4, 0.9, 0.4, 0.4, 0.4], rtol=1e-6)


def test_an_equal_neighbour_is_no_find():
    worlds = position([0.5] * 4, [2], **STILL)
    assert play(worlds, EXPLOIT_PUBLIC) == [2]
    assert sorted(worlds.engine.evaluated(worlds, 0, 0)) == [0, 3]


def test_a_failed_search_visits_the_start_point_and_not_the_seats_own():
    worlds = position([0.9, 0.1, 0.1, 0.2], [3, 0], explore_range=(1, 1), **STILL)
    assert play(worlds, EXPLORE_PUBLIC, EXPLOIT_PRIVATE) == [0, 0]
    assert worlds.engine.evaluated(worlds, 0, 0).tolist() == [3] * 10


def test_seats_act_on_the_same_frozen_world():
    worlds = position([0.2, 0.8], [0, 0], **HALVING)
    assert play(worlds, EXPLOIT_PUBLIC, EXPLOIT_PUBLIC) == [1, 1]
    assert worlds.rewards[0] == pytest.approx([0.8, 0.8])
    assert worlds.probe(0, [1])[1:, 0] == pytest.approx([2, 0.2])


@pytest.mark.parametrize(
    ("found", "action", "holder"),
    [
        (0.4, 0, 0),
        (0.4, KEEP, 1),
        (0.4, SWAP_IF_LOW, 1),
        (0.4, SWAP_IF_LOW + KEEP, 0),
        (0.5, SWAP_IF_LOW, 0),
    ],
)
def test_where_a_new_point_goes(found, action, holder):
    worlds = position([0.2, found], [0], **STILL)
    play(worlds, EXPLOIT_PUBLIC + action)
    assert (bests(worlds)[holder], bests(worlds)[1 - holder]) == ((1, found), (0, 0.2))


@pytest.mark.parametrize(("rechecks", "remembered"), [(0, 0.8), (1, 0.4)])
def test_only_a_recheck_shows_that_a_new_point_has_sunk(rechecks, remembered):
    worlds = position([0.2, 0.8], [0], rechecks=rechecks, **HALVING)
    play(worlds, EXPLOIT_PUBLIC)
    assert bests(worlds)[0] == (1, remembered)


def test_an_unused_memory_goes_out_of_date():
    worlds = position([0.8, 0.1], [0], **HALVING)
    for _ in range(2):
        play(worlds, EXPLOIT_PUBLIC)
    assert bests(worlds) == [(0, 0.2), (0, 0.8)]
    assert worlds.observations[0, 0, 7:9] == pytest.approx([0, 2 / 3])


@pytest.mark.parametrize(("memory_size", "best"), [(None, (3, 0.6)), (1, (0, 0.2))])
def test_a_small_memory_has_lost_its_second_point_from_the_start(memory_size, best):
    worlds = position([0.8, 0, 0, 0.6], [3, 0], memory_size=memory_size, **HALVING)
    play(worlds, EXPLOIT_PUBLIC, EXPLOIT_PUBLIC)
    assert bests(worlds)[0] == best


def test_of_points_remembered_alike_the_smaller_is_best():
    assert bests(position([0.5] * 4, [3, 1, 2]))[0] == (1, 0.5)


@pytest.mark.parametrize(
    ("values", "chosen"),
    [
        ([0.1, 0.5, 0.4, 0.1, 0.3, 0.1, 0.9, 1.0], 2),  # 0.4 + 0.9 beats 0.5 + 0.1
        ([0.5] * 8, 1),  # the lower bit
        ([0.9, 0.1, 0.2, 0.8, 0.3, 0.0, 0.0, 0.0], 4),  # its own point is the best second step
    ],
)
def test_tree_search_looks_two_flips_ahead(values, chosen):
    worlds = position(values, [7, 0], ["rtts"], **STILL)
    assert play(worlds, EXPLOIT_PRIVATE)[1] == chosen
    assert sorted(worlds.engine.evaluated(worlds, 0, 1)) == list(range(7))
    assert bests(worlds)[2] == (0, values[0])


@pytest.mark.parametrize(("n", "period", "evaluations"), [(10, 7, 56), (20, 26, 211)])
def test_matched_tree_search_waits_between_its_moves(n, period, evaluations):
    worlds = started(Rules(n=n, agents=2), ["rtts-matched"])
    for step in range(100):
        before = seat_points(worlds)[0, 1]
        moved = play(worlds, EXPLOIT_PRIVATE)[1] != before
        assert moved == (step % period == 0)
        assert len(worlds.engine.evaluated(worlds, 0, 1)) == evaluations * moved
