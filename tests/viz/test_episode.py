import pickle

import gymnasium
import numpy as np
import pytest

import cmas_env
from cmas_env import InputError, viz


def distances(points, point):
    return [(int(each) ^ int(point)).bit_count() for each in points]


def fickle():
    """A policy that never answers the same way twice."""
    random = np.random.default_rng()
    return lambda observations: random.integers(16, size=len(observations))


@pytest.mark.parametrize("player", ["explore-either", "rtts", lambda seen: (seen[:, 4] > 0.6) * 5])
@pytest.mark.parametrize("preset", ["sparse", "dense"])
def test_a_recording_is_the_episode_that_evaluate_played(player, preset):
    result = cmas_env.evaluate(player, preset, episodes=3, threads=1)
    for seed, score in zip(result.seeds, result.scores, strict=True):
        episode = viz.record(player, preset, seed=seed)
        assert episode.scores[0] == score
        np.testing.assert_allclose(episode.rewards.mean(axis=0), episode.scores)


def test_a_recording_has_the_world_of_reset_with_that_seed():
    env = gymnasium.make("CMAS-Dense-v0")
    env.reset(seed=5)
    rewards = [env.step(7)[1] for _ in range(100)]
    assert viz.record("explore-private", "dense", seed=5).rewards[:, 0].tolist() == rewards


@pytest.mark.parametrize("n", [10, 20, 64])
def test_any_step_can_be_visited_again_without_the_policies(n):
    episode = viz.record(fickle(), opponents=[fickle(), "rtts", "random"], agents=4, steps=30, n=n)
    episode = pickle.loads(pickle.dumps(episode))
    for step in np.random.default_rng(0).permutation(30):
        assert (
            episode.fitness(step, episode.points[step + 1]).tolist()
            == episode.rewards[step].tolist()
        )


@pytest.mark.parametrize("n", [10, 20, 64])
@pytest.mark.parametrize("player", ["exploit-private", "explore-private"])
def test_the_evaluated_points_are_those_of_the_search(player, n):
    episode = viz.record(player, steps=30, n=n)
    assert len(episode.evaluated(0)) == 0
    for step in range(1, 31):
        tried, start = episode.evaluated(step), episode.starts[step, 0]
        if player == "exploit-private":
            assert set(distances(tried, start)) == {1} and len(set(tried)) == len(tried)
        else:
            assert min(distances(tried, start)) >= n / 2
        if episode.points[step, 0] == start:
            assert len(tried) == (n if player == "exploit-private" else 10)
        else:
            assert tried[-1] == episode.points[step, 0]
            assert episode.fitness(step - 1, tried).argmax() == len(tried) - 1


def test_tree_search_evaluates_all_within_two_bits_and_nothing_while_it_waits():
    episode = viz.record("rtts-matched", steps=2)
    tried = episode.evaluated(1)
    assert np.bincount(distances(set(tried), episode.starts[1, 0])).tolist() == [1, 20, 190]
    assert len(episode.evaluated(2)) == 0


def test_the_bests_are_those_that_the_agent_observes_and_starts_from():
    env = gymnasium.make("CMAS-Dense-v0", opponents="exploit-public")
    observation, _ = env.reset(seed=3)
    episode = viz.record("explore-private", "dense", "exploit-public", seed=3)
    for step in range(40):
        points, remembered = episode._recording.moment(step).bests(0)
        assert remembered.tolist() == observation[:2].tolist()
        assert points.tolist() == episode.starts[step + 1, [1, 0]].tolist()
        observation, *_ = env.step(7)


def test_a_users_own_landscape_is_the_ground():
    values = np.arange(32) / 32
    episode = viz.record("exploit-private", landscape=values, steps=2)
    assert episode.fitness(0, range(32)).tolist() == values.tolist()
    assert episode.draw_map(2).images[0].get_array().shape == (4, 8, 3)


def test_seats_are_named():
    def careful(observations):
        return np.zeros(len(observations), int)

    table = cmas_env.Strategy(np.eye(4), np.eye(2))
    episode = viz.record("random", opponents=[careful, fickle(), table], agents=4, steps=1)
    assert episode.names == ("random", "careful", "policy", "strategy")
    assert viz.record("random", name="mine", steps=1).names[0] == "mine"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda episode: viz.record("rts"), "did you mean 'rtts'"),
        (lambda episode: viz.record("rtts", nam="x"), "did you mean 'name'"),
        (lambda episode: viz.record("rtts", name=3), "name must be text"),
        (lambda episode: viz.record("rtts", seed=-1), "seed must be"),
        (lambda episode: viz.record("rtts", agents=100, steps=20_000), "at most 1,000,000"),
        (lambda episode: episode.fitness(4, [0]), "step must be from 0 to 3"),
        (lambda episode: episode.fitness(0, [2**20]), "below 2\\^20"),
        (lambda episode: episode.fitness(0, 5), "list of points"),
        (lambda episode: episode.evaluated(1, seat=8), "seat must be from 0 to 7"),
        (lambda episode: episode.draw_sphere(1, follow=-1), "follow must be"),
        (lambda episode: episode.draw_sphere(1, focus="01"), "string of 20 bits"),
        (lambda episode: episode.draw_sphere(1, ax=[1]), "one matplotlib Axes"),
        (lambda episode: episode.draw_map(1), "n is at most 16"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call(viz.record("random", steps=3))
