"""The keywords `memory_starts` and `waiting_visits`."""

import numpy as np
import pytest
from games import follow_reference, seat_points, started

from cmas_env import InputError, evaluate
from cmas_env.rules import Rules


def held(worlds, memory):
    size = worlds.field("memories")["size"][0, memory]
    return set(worlds.field("memories", memory, "slots")["point"][0, :size].tolist())


@pytest.mark.parametrize("network", ["full", "clubs:4"])
@pytest.mark.parametrize("starts", [1, 5])
def test_every_memory_starts_with_as_many_points_of_its_own(starts, network):
    worlds = started(Rules(memory_starts=starts, network=network))
    memories = [held(worlds, index) for index in range(worlds.field("memories").shape[1])]
    assert {len(memory) for memory in memories} == {starts}
    assert len(set.union(*memories)) == starts * len(memories)  # at n = 20, none is shared
    points = seat_points(worlds)[0].tolist()
    assert all(point in memory for point, memory in zip(points, memories, strict=False))


def test_memory_starts_change_no_other_luck():
    ours, other = started(Rules()), started(Rules(memory_starts=4))
    for name in ("point", "fitness", "stream"):
        assert ours.field("seats")[name].tolist() == other.field("seats")[name].tolist()


def test_a_memory_may_start_with_the_whole_space():
    assert held(started(Rules(n=4, memory_starts=16)), 8) == set(range(16))


@pytest.mark.parametrize("n", [10, 20])
@pytest.mark.parametrize("waiting_visits", [True, False])
def test_a_waiting_seat_sinks_its_ground_only_if_it_visits(n, waiting_visits):
    rules = {"n": n, "agents": 1, "steps": 7, "waiting_visits": waiting_visits}
    played = evaluate("rtts-matched", opponents=[], episodes=3, **rules)
    # It moves in the first step, and then waits for six.
    assert played.prior_self == pytest.approx([21 / 7 if waiting_visits else 6 / 7] * 3)
    assert not np.any(played.prior_others)


@pytest.mark.parametrize("n", [10, 20])
def test_both_presets_follow_the_reference_under_the_other_readings(n):
    rules = Rules(n=n, steps=60, memory_starts=2, waiting_visits=False)
    follow_reference(rules, ["rtts-matched", "exploit-either", "rtts-matched"], seed=n, episodes=2)


@pytest.mark.parametrize(
    ("rules", "cause"),
    [
        ({"memory_starts": 0}, "memory_starts must be"),
        ({"memory_starts": 17, "n": 4}, "only 16 points"),
        ({"waiting_visits": "no"}, "True or False"),
    ],
)
def test_a_wrong_value_is_named(rules, cause):
    with pytest.raises(InputError, match=cause):
        evaluate("random", **rules)
