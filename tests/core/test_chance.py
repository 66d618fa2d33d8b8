"""The random parts follow the distributions that the rules give. Seeds are fixed."""

import collections
import itertools
import math

import numpy as np
import pytest
import reference
from games import PAPER_EXAMPLE, listed_rules, seat_points, started
from scipy import stats

from cmas_env.core.machine.alias import alias_table
from cmas_env.rules import Rules

EXPLOIT_PRIVATE, EXPLORE_PRIVATE = 3, 7
UNLIKELY = 1e-4


def assert_drawn_from(chances, outcomes):
    """`chances` maps each possible outcome to its weight."""
    seen = collections.Counter(outcomes)
    assert set(seen) <= {outcome for outcome, weight in chances.items() if weight}
    weights = {outcome: weight for outcome, weight in chances.items() if weight}
    expected = np.array(list(weights.values()), float)
    expected *= seen.total() / expected.sum()
    assert stats.chisquare([seen[outcome] for outcome in weights], expected).pvalue > UNLIKELY


def assert_uniform(options, outcomes):
    assert_drawn_from(dict.fromkeys(options, 1), outcomes)


def bits_of(points, n):
    return (np.asarray(points, np.uint64)[:, None] >> np.arange(n, dtype=np.uint64) & 1) * 1.0


def jumps(n, explore_range):
    """Masks of many jumps. After one visit all fitness is zero, so no search stops early."""
    rules = Rules(
        n=n,
        k=0,
        radius=n,
        intensity_start=0,
        explore_range=explore_range,
        explore_attempts=1000,
        steps=13,
    )
    worlds, masks = started(rules), []
    worlds.actions[:] = EXPLORE_PRIVATE
    worlds.step()
    for _ in range(12):
        worlds.step()
        starts = seat_points(worlds, "start")[0]
        masks += [
            worlds.engine.evaluated(worlds, 0, seat) ^ starts[seat] for seat in range(rules.agents)
        ]
    return np.concatenate(masks)


@pytest.mark.parametrize("n", [3, 10, 12, 13])
def test_every_jump_has_its_chance(n):
    sizes = range(math.ceil(n / 2), n + 1)
    chances = {
        mask: 1 / math.comb(n, mask.bit_count())
        for mask in range(2**n)
        if mask.bit_count() in sizes
    }
    assert_drawn_from(chances, jumps(n, (0.5, 1)).tolist())


@pytest.mark.parametrize(
    ("n", "explore_range", "sizes"),
    [
        (20, (0.5, 1), range(10, 21)),
        (25, (0.28, 0.5), range(7, 13)),
        (37, (0, 0.2), range(8)),
        (64, (0.5, 1), range(32, 65)),
    ],
)
def test_a_long_jump_flips_a_uniform_number_of_any_bits(n, explore_range, sizes):
    bits = bits_of(jumps(n, explore_range), n)
    assert_uniform(sizes, bits.sum(axis=1).tolist())
    alone = np.mean([size / n for size in sizes])
    together = np.mean([size * (size - 1) / n / (n - 1) for size in sizes])
    expected = np.where(np.eye(n), alone, together)
    errors = (bits.T @ bits / len(bits) - expected) / np.sqrt(expected * (1 - expected) / len(bits))
    assert np.abs(errors).max() < 5


def test_jumps_are_independent_of_the_one_before():
    masks = jumps(3, (0.3, 0.4)).tolist()
    assert_uniform(
        itertools.product([1, 2, 4], repeat=2), zip(masks[::2], masks[1::2], strict=True)
    )


@pytest.mark.parametrize("better", [[], [2], [0, 3], [0, 1, 2, 3]])
def test_an_exploiter_tries_its_neighbours_in_a_uniform_order(better):
    values = np.zeros(16)
    values[0], values[[1 << bit for bit in better]] = 0.5, 1
    worlds = started(listed_rules(values, agents=500, steps=1), count=80)
    worlds.actions[:] = EXPLOIT_PRIVATE
    worlds.step()

    def until_success(order):
        stop = next((place for place, bit in enumerate(order) if bit in better), 3)
        return tuple(1 << bit for bit in order[: stop + 1])

    chances = collections.Counter(map(until_success, itertools.permutations(range(4))))
    at_zero = np.argwhere(seat_points(worlds, "start") == 0).tolist()
    assert_drawn_from(
        chances, (tuple(worlds.engine.evaluated(worlds, *seat).tolist()) for seat in at_zero)
    )


@pytest.mark.parametrize("n", [20, 64])
def test_any_better_neighbour_of_a_long_point_is_as_likely_to_come_first(n):
    worlds = started(Rules(n=n, agents=4000, steps=1, landscape_seed=5), seed=2)
    start, remembered = (each[0] for each in worlds.engine.best_points(worlds, 0, 0))
    neighbours = reference.neighbours(int(start), n)
    better = list(itertools.compress(neighbours, worlds.probe(0, neighbours)[2] > remembered))
    worlds.step()
    assert_uniform(better, seat_points(worlds)[0].tolist())
    chances = {tried: math.comb(n - tried, len(better) - 1) for tried in range(1, 6)}
    chances[6] = math.comb(n - 5, len(better))  # or more
    assert_drawn_from(chances, np.minimum(worlds.field("seats")["evaluations"][0], 6).tolist())


def test_a_table_player_draws_from_its_rows():
    worlds = started(Rules(n=10), PAPER_EXAMPLE, count=100)
    records = []
    for _ in range(100):
        worlds.step()
        records.append(worlds.field("seats")[:, 1:].copy())
    states, actions = (np.ravel(records)[name] for name in ("state", "action"))
    searches, if_high, if_low = actions % 8 // 2, actions % 2, (actions + actions // 8) % 2
    assert set(searches[states == 1]) == {1}
    for state in (0, 2, 3):
        for stores, row in ((if_low, PAPER_EXAMPLE.s2[0]), (if_high, PAPER_EXAMPLE.s2[1])):
            chances = dict(enumerate(np.outer(PAPER_EXAMPLE.s1[state], row).flat))
            assert_drawn_from(chances, (2 * searches + stores)[states == state].tolist())


def test_choices_are_independent_between_seats_and_steps():
    worlds, actions = started(Rules(n=10), "random", count=300), []
    for _ in range(100):
        worlds.step()
        actions.append(worlds.field("seats")["action"][:, 1:3].copy())
    by_step = np.array(actions, int)
    assert_uniform(range(64), (8 * by_step[..., 0] + by_step[..., 1]).ravel().tolist())
    assert_uniform(range(64), (8 * by_step[::2] + by_step[1::2]).ravel().tolist())


@pytest.mark.parametrize("n", [10, 64])
def test_starting_points_are_uniform_and_independent(n):
    points = seat_points(started(Rules(n=n, agents=2, steps=1), count=4000))
    for shift in (0, n - 3):
        ends = points >> np.uint64(shift) & np.uint64(7)
        assert_uniform(range(64), (8 * ends[:, 0] + ends[:, 1]).tolist())


def test_contributions_are_uniform():
    worlds = started(Rules(n=1, k=0, agents=1, steps=1), count=2000)
    draws = np.array([worlds.probe(row, [0, 1])[0] for row in range(2000)])
    assert stats.kstest(draws.ravel(), "uniform").pvalue > UNLIKELY
    assert stats.pearsonr(*draws.T).pvalue > UNLIKELY


@pytest.mark.parametrize(("n", "k"), [(10, 3), (20, 3), (20, 0), (30, 12)])
def test_a_flip_draws_k_plus_one_contributions_anew(n, k):
    worlds = started(Rules(n=n, k=k, agents=1, steps=1), count=2000)
    here, there = np.array([worlds.probe(row, [0, 1 << n - 1])[0] for row in range(2000)]).T
    assert np.var(here) == pytest.approx(1 / 12 / n, rel=0.15)
    assert np.var(here - there) == pytest.approx(2 * (k + 1) / 12 / n**2, rel=0.15)


@pytest.mark.parametrize("weights", [[1], [0, 1], [3, 0, 1], [1, 10**30, 0, 7 * 10**29, 5]])
def test_an_alias_table_holds_its_weights(weights):
    table = alias_table(weights)
    columns, chances = len(table), np.zeros(len(table))
    for column, entry in enumerate(table):
        own = len(range(column, entry, columns)) * columns / 2**31  # the words below the entry
        chances[column] += own / columns
        chances[entry % columns] += (1 - own) / columns
    expected = np.array([weight / sum(weights) for weight in weights] + [0] * columns)[:columns]
    np.testing.assert_allclose(chances, expected, atol=1e-7)
    assert not chances[expected == 0].any()


def open_choices(player, steps, count, n=6):
    """(steps, worlds): the records of a seat that plays open moves."""
    worlds, records = (
        started(Rules(n=n, agents=2, steps=steps, moves="open"), [player], count=count),
        [],
    )
    for _ in range(steps):
        worlds.step()
        records.append(worlds.field("seats")[:, 1].copy())
    return np.array(records)


def test_random_picks_evenly_among_all_open_actions():
    records = open_choices("random", 50, 200).ravel()
    chosen = records[["source", "move", "keeps"]].tolist()
    assert_uniform(itertools.product(range(3), range(8), range(2)), chosen)


def test_flip_best_tosses_its_coin_apart_from_its_bit():
    chosen = open_choices("flip-best", 50, 100).ravel()[["move", "keeps"]].tolist()
    assert_uniform(itertools.product(range(6), range(2)), chosen)


def test_flip_in_turn_goes_round_one_shuffled_order():
    moves = open_choices("flip-in-turn", 14, 1200, n=4)["move"]
    assert (moves[4:] == moves[:-4]).all()
    assert_uniform(itertools.permutations(range(4)), map(tuple, moves[:4].T.tolist()))


def test_an_open_jump_is_drawn_as_an_explorers():
    records = open_choices("jump-private", 50, 200).ravel()
    weights = {mask: (mask.bit_count() >= 3) / math.comb(6, mask.bit_count()) for mask in range(64)}
    assert_drawn_from(weights, (records["point"] ^ records["start"]).tolist())
