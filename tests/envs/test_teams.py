"""What multi-agent trainers ask for: team rewards, the state, infos, and one row a seat."""

import gymnasium
import numpy as np
import pytest
from gymnasium.wrappers import vector
from pettingzoo.test import parallel_api_test

import cmas_env
from cmas_env import InputError, cmas_v0, viz

KEYS = {"score_so_far": float, "evaluations": int, "count": int, "shared": bool}
ACTIONS = [4, 7, 0]


def three_learners(**keywords):
    return cmas_v0.parallel_env("dense", ["rtts", "random"], agents=5, steps=6, **keywords)


def played(env):
    env.reset(seed=0)
    return [env.step(dict(zip(env.agents, ACTIONS, strict=True))) for _ in range(6)]


def test_a_team_reward_changes_only_the_rewards():
    batch = cmas_v0.batch_env(1, "dense", ["rtts", "random"], agents=5, steps=6, team_reward=0.25)
    batch.reset(seed=0)
    for own, team in zip(
        played(three_learners()), played(three_learners(team_reward=0.25)), strict=True
    ):
        rewards = np.array(list(own[1].values()))
        expected = pytest.approx(0.75 * rewards + 0.25 * rewards.mean())
        assert list(team[1].values()) == expected
        assert batch.step([ACTIONS])[1][0] == expected
        np.testing.assert_equal((team[0], team[4]), (own[0], own[4]))


def test_step_infos_always_have_the_same_keys_and_types():
    env = three_learners(step_info=True)
    steps = played(env)
    for infos in (env.reset(seed=0)[1], *(step[4] for step in steps)):
        assert [{key: type(value) for key, value in info.items()} for info in infos.values()] == [
            KEYS
        ] * 3
    for step in steps:
        assert step[4]["agent_0"]["shared"] == step[0]["agent_0"][5]
        assert not step[4]["agent_1"]["shared"]
    parallel_api_test(env, 20)


def test_step_infos_add_up_to_the_figures_of_evaluate():
    result = cmas_env.evaluate("explore-private", "dense", episodes=1)
    env = gymnasium.make("CMAS-Dense-v0", step_info=True)
    env.reset(seed=int(result.seeds[0]))
    infos = [env.step(7)[4] for _ in range(100)]
    assert infos[-1]["score_so_far"] == result.mean
    assert np.mean([info["evaluations"] for info in infos]) == result.evaluations[0]
    prior = result.prior_self + result.prior_others
    assert np.mean([info["count"] for info in infos]) == pytest.approx(prior[0])


@pytest.mark.parametrize("preset", ["dense", "open"])
def test_the_global_state_shows_opponents_and_true_fitness(preset):
    keywords = {"opponents": "mixed", "steps": 9, "network": "ring"}
    env = cmas_v0.parallel_env(preset, global_state=True, **keywords)
    batch = cmas_v0.batch_env(2, preset, global_state=True, **keywords)
    episode = viz.record(lambda seen: np.full(len(seen), 4), preset, seed=1, **keywords)
    env.reset(seed=1)
    batch.reset(seed=0)
    for _ in range(9):
        observations, *_ = env.step({"agent_0": 4})
        batch.step([[4], [4]])
    assert env.state() in env.state_space and batch.state() in batch.state_space
    assert batch.state()[1].tolist() == env.state().tolist()
    seats = env.state().reshape(8, -1)
    assert seats[0, :-3].tolist() == observations["agent_0"].tolist()
    assert seats[:, 4].tolist() == episode.rewards[-1].tolist()
    for seat in range(8):
        points = [*episode._recording.moment(9).bests(seat)[0], episode.points[9, seat]]
        assert seats[seat, -3:].tolist() == episode.fitness(9, points).tolist()


def test_the_default_state_of_a_batch_is_its_learners_observations():
    batch = cmas_v0.batch_env(3, "dense", ["rtts"])
    observations, _ = batch.reset(seed=0)
    assert batch.state().tolist() == observations.reshape(3, -1).tolist()


@pytest.mark.parametrize("step_info", [False, True])
@pytest.mark.parametrize("mode", ["NextStep", "SameStep"])
def test_the_seat_view_is_its_batch_flattened(mode, step_info):
    batch, other = (
        cmas_v0.batch_env(2, "dense", agents=3, steps=2, autoreset_mode=mode, step_info=step_info)
        for _ in range(2)
    )
    view = vector.DictInfoToList(other.by_seat())
    assert view.reset(seed=0)[0].tolist() == batch.reset(seed=0)[0].reshape(6, 13).tolist()
    for step in range(2):
        *flat, infos = view.step(np.arange(6) + step)
        *arrays, info = batch.step(np.arange(6).reshape(2, 3) + step)
        assert [each.ravel().tolist() for each in flat] == [
            each.ravel().tolist() for each in arrays
        ]
    key = "score_so_far" if step_info else "score"
    last = [each.get("final_info", each)[key] for each in infos]
    assert last == info.get("final_info", info)[key].ravel().tolist()
    if mode == "SameStep":
        assert infos[4]["final_obs"].tolist() == info["final_obs"][1][1].tolist()
    with pytest.raises(InputError, match="all the seats of a game"):
        view.reset(options={"reset_mask": np.arange(6) < 2})
    clocks = view.step(np.zeros(6, int))[0][:, 6]
    assert view.reset(options={"reset_mask": np.arange(6) < 3})[0][:, 6].tolist() == [
        0,
        0,
        0,
        *clocks[3:],
    ]


def test_the_standard_wrappers_work_on_the_seat_view():
    view = vector.RecordEpisodeStatistics(cmas_v0.batch_env(4, "dense", steps=2).by_seat())
    envs = vector.NormalizeReward(vector.NormalizeObservation(view))
    envs.reset(seed=0)
    for _ in range(2):
        *_, info = envs.step(envs.action_space.sample())
    assert info["episode"]["r"] == pytest.approx(2 * info["score"])
    assert info["score"].shape == (32,)


def test_a_group_takes_the_first_seats():
    group = cmas_env.evaluate_group(["explore-public", "rtts"], "dense", "random", 3)
    assert group.scores.shape == (3, 2)
    for seed, scores in zip(group.seeds.tolist(), group.scores, strict=True):
        episode = viz.record("explore-public", "dense", ["rtts", *["random"] * 6], seed)
        assert scores.tolist() == episode.scores[:2].tolist()
    assert group.sem == pytest.approx(group.scores.mean(axis=1).std(ddof=1) / 3**0.5)


def test_mixed_is_dealt_from_the_first_free_seat():
    alone = cmas_env.evaluate("random", "dense", episodes=7).scores
    assert (
        cmas_env.evaluate_group(["random"], "dense", episodes=7).scores[:, 0].tolist()
        == alone.tolist()
    )
    dealt, listed = (
        cmas_env.evaluate_group(["random"] * 6, "dense", opponents, 1).scores.tolist()
        for opponents in ("mixed", ["exploit-public", "explore-public"])
    )
    assert dealt == listed


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: cmas_env.evaluate("random", team_reward=1), "argument of an environment"),
        (lambda: cmas_env.evaluate_group(["random"], step_info=True), "of an environment"),
        (lambda: cmas_env.evaluate_group("random"), "must be a list"),
        (lambda: cmas_env.evaluate_group(["random"] * 9), "from 1 to 8"),
        (lambda: cmas_env.evaluate_group(["random"] * 2, opponents=["rtts"]), "6 entries"),
        (lambda: cmas_v0.env(team_reward=2), "team_reward must be from 0 to 1"),
        (lambda: cmas_v0.env(global_state="yes"), "True or False"),
    ],
)
def test_a_mistake_is_named(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def test_the_view_by_seat_follows_a_new_generator():
    def first_observations(seed):
        seats = cmas_v0.batch_env(2, "dense").by_seat()
        seats.np_random = np.random.default_rng(seed)
        return seats.reset()[0].tolist()

    assert first_observations(1) == first_observations(1) != first_observations(2)
