import copy
import pickle
import warnings

import gymnasium
import numpy as np
import pytest

import cmas_env
from cmas_env import InputError, cmas_v0
from cmas_env.errors import NeedsResetError

sb3 = pytest.importorskip("stable_baselines3")

from stable_baselines3.common import env_util, evaluation, vec_env  # noqa: E402

from cmas_env.sb3 import make_vec_env  # noqa: E402

DENSE = "CMAS-Dense-v0"


@pytest.mark.parametrize("env_id", ["CMAS-Sparse-v0", "cmas_env:CMAS-Dense-v0"])
def test_it_equals_sb3s_own_batch_of_single_environments(env_id):
    keywords = {"steps": 6, "k": 2, "conditional_store": True}
    ours = make_vec_env(env_id, 3, seed=5, env_kwargs=keywords)
    theirs = env_util.make_vec_env(env_id, 3, seed=5, env_kwargs=keywords)
    assert (ours.observation_space, ours.action_space) == (
        theirs.observation_space,
        theirs.action_space,
    )
    np.testing.assert_array_equal(ours.reset(), theirs.reset())
    for actions in np.random.default_rng(0).integers(16, size=(20, 3)):
        *arrays, infos = ours.step(actions)
        *expected, expected_infos = theirs.step(actions)
        for array, other in zip(arrays, expected, strict=True):
            np.testing.assert_array_equal(array, other, strict=True)
        for ended, info, other in zip(arrays[2], infos, expected_infos, strict=True):
            assert info.keys() == (other.keys() if ended else set())
            if ended:
                assert info["episode"]["r"] == pytest.approx(other["episode"]["r"], abs=1e-6)
                assert (info["episode"]["l"], info["score"]) == (6, other["score"])
                assert not info["TimeLimit.truncated"]
                last = info["terminal_observation"]
                np.testing.assert_array_equal(last, other["terminal_observation"])


def test_self_play_lays_out_pettingzoos_agents_game_by_game():
    keywords = {"opponents": ["rtts"] * 5, "steps": 4}
    env = make_vec_env(DENSE, 6, seed=3, self_play=True, **keywords)
    games = [cmas_v0.parallel_env("dense", **keywords) for _ in range(2)]
    first = [game.reset(seed=3 + index)[0] for index, game in enumerate(games)]
    np.testing.assert_array_equal(env.reset(), [row for each in first for row in each.values()])
    for actions in np.random.default_rng(0).integers(8, size=(4, 2, 3)):
        _, rewards, dones, infos = env.step(actions.ravel())
        steps = [
            game.step(dict(zip(game.agents, row, strict=True)))
            for game, row in zip(games, actions, strict=True)
        ]
        assert rewards == pytest.approx([reward for step in steps for reward in step[1].values()])
    assert dones.all()
    scores = [info["score"] for step in steps for info in step[4].values()]
    assert [info["score"] for info in infos] == scores


def test_later_steps_overwrite_nothing_that_was_handed_out():
    env = make_vec_env(DENSE, 2, seed=0, steps=2)
    env.reset()
    steps = [env.step(np.array([4, 7])) for _ in range(2)]
    kept = copy.deepcopy(steps)
    for _ in range(3):
        env.step(np.array([0, 1]))[3][0]["mine"] = 1
    np.testing.assert_equal(steps, kept)
    assert env.step(np.array([0, 1]))[3][1].keys().isdisjoint({"mine"})


def test_a_pickled_copy_continues_identically():
    env = make_vec_env(DENSE, 2, seed=0, steps=3)
    env.reset()
    env.step(np.array([1, 2]))
    twin = pickle.loads(pickle.dumps(env))
    for _ in range(5):
        np.testing.assert_equal(env.step(np.array([5, 7]))[:3], twin.step(np.array([5, 7]))[:3])


def test_a_seed_holds_for_one_reset_and_unseeded_batches_differ():
    env = make_vec_env(DENSE, 2, seed=9)
    first = env.reset()
    assert not np.array_equal(first, env.reset())
    assert env.seed(9) == [9, 10]
    np.testing.assert_array_equal(first, env.reset())
    assert not np.array_equal(make_vec_env(DENSE, 2).reset(), make_vec_env(DENSE, 2).reset())


def test_sb3s_seed_makes_training_repeat():
    def trained(seed):
        env = make_vec_env(DENSE, 4, steps=8)
        model = sb3.PPO("MlpPolicy", env, n_steps=8, batch_size=32, n_epochs=1, seed=seed)
        return [episode["r"] for episode in model.learn(64).ep_info_buffer]

    assert len(trained(0)) == 8
    assert trained(0) == trained(0) != trained(1)


def test_evaluate_policy_reads_true_returns_through_wrappers_without_a_warning():
    def mean_return(wrap):
        env = wrap(make_vec_env(DENSE, 4, seed=0, steps=10))
        return evaluation.evaluate_policy(Explorer(), env, n_eval_episodes=8)[0]

    class Explorer:
        def predict(self, observations, **_):
            return np.full(len(observations), 7), None

    with warnings.catch_warnings():
        warnings.simplefilter("error")
        wrapped = mean_return(lambda env: vec_env.VecFrameStack(vec_env.VecNormalize(env), 2))
        assert wrapped == mean_return(lambda env: env) > 0


def test_it_renders_a_tile_for_each_game():
    env = make_vec_env(DENSE, 2, seed=0, render_mode="rgb_array")
    env.reset()
    single = gymnasium.make(DENSE, render_mode="rgb_array")
    single.reset(seed=0)
    frame = single.render()
    assert env.render().size == 2 * frame.size
    np.testing.assert_array_equal(env.get_images()[0], frame)


def test_attributes_belong_to_the_whole_batch():
    env = make_vec_env(DENSE, 3)
    env.set_attr("note", 1)
    assert env.get_attr("note", [0, 2]) == [1, 1]
    assert env.get_attr("action_space", 0) == [gymnasium.spaces.Discrete(8)]
    assert not env.has_attr("action_masks")
    with pytest.raises(InputError, match="one batch"):
        env.set_attr("note", 2, indices=0)


@pytest.mark.parametrize(
    ("arguments", "keywords", "message"),
    [
        (("CMAS-Dens-v0",), {}, "did you mean 'CMAS-Dense-v0'"),
        ((DENSE, 0), {}, "n_envs must be"),
        ((DENSE, 2, -1), {}, "seed must be"),
        ((DENSE, 12), {"self_play": True}, "multiple of 8"),
        ((DENSE, 2), {"opponents": ["rtts"]}, "self_play=True"),
        ((DENSE, 2), {"autoreset_mode": "NextStep"}, "autoreset_mode"),
        ((DENSE, 2), {"radios": 1}, "did you mean 'radius'"),
    ],
)
def test_bad_arguments(arguments, keywords, message):
    with pytest.raises(InputError, match=message):
        cmas_env.sb3.make_vec_env(*arguments, **keywords)


def test_a_refused_step_changes_nothing():
    env, twin = (make_vec_env(DENSE, 2, seed=0) for _ in range(2))
    with pytest.raises(NeedsResetError):
        env.step(np.array([0, 0]))
    env.reset(), twin.reset()
    for actions in ([0, 8], [0], [0, 0.5]):
        with pytest.raises(InputError):
            env.step(np.array(actions))
    np.testing.assert_equal(env.step(np.array([1, 2])), twin.step(np.array([1, 2])))


def test_a_rule_cannot_be_set_on_a_running_batch():
    env = cmas_env.sb3.make_vec_env("CMAS-Dense-v0", 2)
    for name in ("k", "opponents", "team_reward"):
        with pytest.raises(InputError, match=f"cannot change {name}"):
            env.set_attr(name, 1)


def test_a_time_limit_and_step_infos_reach_sb3():
    env = cmas_env.sb3.make_vec_env("CMAS-Dense-v0", 2, max_episode_steps=2, step_info=True)
    env.reset()
    steps = [env.step(np.full(2, 7)) for _ in range(3)]
    assert [step[2].all() for step in steps] == [False, True, False]
    last = steps[1][3][0]
    assert last["TimeLimit.truncated"] and "score" not in last
    assert last["episode"]["r"] == pytest.approx(2 * last["score_so_far"])
    assert env.reset_infos[0]["evaluations"] == 0
