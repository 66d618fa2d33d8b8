import multiprocessing
import pickle

import gymnasium
import numpy as np
import pytest
from gymnasium.error import ResetNeeded
from gymnasium.utils.env_checker import data_equivalence
from gymnasium.vector import AutoresetMode, SyncVectorEnv

from cmas_env import InputError, cmas_v0
from cmas_env.envs.vector import VectorEnv

ID = "CMAS-Dense-v0"


def by_reward(observations):
    return (observations[:, 4] * 1000).astype(int) % 16


@pytest.mark.parametrize("mode", AutoresetMode)
@pytest.mark.parametrize("opponents", ["mixed", by_reward])
def test_the_batch_equals_single_environments_in_every_mode(mode, opponents):
    keywords = {"steps": 6, "opponents": opponents}
    native = gymnasium.make_vec(ID, 5, autoreset_mode=mode, **keywords)
    singles = SyncVectorEnv([lambda: gymnasium.make(ID, **keywords)] * 5, autoreset_mode=mode)
    assert isinstance(native, VectorEnv)
    assert native.metadata["autoreset_mode"] is native.autoreset_mode is mode
    assert (native.action_space, native.observation_space) == (
        singles.action_space,
        singles.observation_space,
    )

    def both(method, *arguments, mask=None, **more):
        ours, theirs = (
            getattr(envs, method)(*arguments, **more)
            if mask is None
            else envs.reset(options={"reset_mask": mask.copy()})
            for envs in (native, singles)
        )
        assert data_equivalence(ours, theirs, exact=True)
        return ours

    both("reset", seed=11)
    for step, actions in enumerate(np.random.default_rng(0).integers(8, size=(25, 5))):
        ended = both("step", actions)[2]
        if step == 2:  # from here on the worlds end at different steps
            both("reset", mask=np.arange(5) < 2)
        if mode is AutoresetMode.DISABLED and ended.any():
            both("reset", mask=ended)


@pytest.mark.parametrize("opponents", [None, ["rtts", by_reward]])
def test_a_batch_of_games_equals_pettingzoo_games(opponents):
    games = cmas_v0.batch_env(num_games=3, preset="sparse", opponents=opponents, steps=20)
    singles = [cmas_v0.parallel_env("sparse", opponents, steps=20) for _ in range(3)]
    observations, _ = games.reset(seed=4)
    for index, game in enumerate(singles):
        assert np.array_equal(list(game.reset(seed=4 + index)[0].values()), observations[index])
    for actions in np.random.default_rng(0).integers(8, size=(20, 3, games.num_learners)):
        *arrays, info = games.step(actions)
        for index, game in enumerate(singles):
            *dicts, infos = game.step(dict(zip(game.agents, actions[index], strict=True)))
            for array, by_agent in zip(arrays, dicts, strict=True):
                assert np.array_equal(array[index], list(by_agent.values()))
    assert info["score"][-1].tolist() == [each["score"] for each in infos.values()]


def rewards_on(threads):
    envs = gymnasium.make_vec(ID, 512, threads=threads, steps=5)
    envs.reset(seed=0)
    return np.array([envs.step(np.full(512, step % 8))[1] for step in range(12)])


@pytest.mark.filterwarnings("ignore:.*fork")
@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="needs fork")
def test_threads_change_nothing_and_survive_a_fork():
    expected = rewards_on(1)
    assert np.array_equal(rewards_on(3), expected)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert np.array_equal(pool.apply_async(rewards_on, (2,)).get(60), expected)


@pytest.mark.parametrize("actions", [[0, 1, 8], [0, 1], [0, 1, np.nan], [[0, 1, 2]], None])
def test_refused_actions_change_no_world(actions):
    envs = gymnasium.make_vec(ID, 3)
    envs.reset(seed=0)
    twin = pickle.loads(pickle.dumps(envs))
    with pytest.raises(InputError, match="the actions"):
        envs.step(actions)
    assert data_equivalence(envs.step([4, 4, 4]), twin.step([4, 4, 4]), exact=True)


def test_results_are_not_overwritten():
    envs = gymnasium.make_vec(ID, 2, steps=1, autoreset_mode="SameStep")
    kept = envs.reset(seed=0), envs.step([0, 0])
    copies = pickle.loads(pickle.dumps(kept))
    envs.step([7, 7])
    assert data_equivalence(kept, copies, exact=True)


def test_steps_outside_an_episode_are_refused():
    envs = gymnasium.make_vec(ID, 2, steps=1, autoreset_mode=AutoresetMode.DISABLED)
    with pytest.raises(ResetNeeded, match="before the first reset"):
        envs.step([0, 0])
    envs.reset()
    envs.step([0, 0])
    with pytest.raises(ResetNeeded, match="world 0 has ended"):
        envs.step([0, 0])


@pytest.mark.parametrize("limit", [3, 5, 9])
@pytest.mark.parametrize("mode", ["NextStep", "SameStep"])
def test_a_time_limit_truncates_as_in_single_environments(mode, limit):
    keywords = {"num_envs": 2, "steps": 5, "max_episode_steps": limit}
    native = gymnasium.make_vec("CMAS-Dense-v0", autoreset_mode=mode, **keywords)
    plain = gymnasium.make_vec(
        "CMAS-Dense-v0",
        vectorization_mode="sync",
        vector_kwargs={"autoreset_mode": mode},
        **keywords,
    )
    np.testing.assert_equal(native.reset(seed=0), plain.reset(seed=0))
    for action in range(14):
        steps = [env.step(np.full(2, action % 8)) for env in (native, plain)]
        finals = [list(each[4].pop("final_obs", [])) for each in steps]
        np.testing.assert_equal((steps[0], finals[0]), (steps[1], finals[1]))


@pytest.mark.parametrize("make", [gymnasium.make, lambda name: gymnasium.make_vec(name, 2)])
def test_a_new_generator_chooses_the_next_episode(make):
    env, starts = make("CMAS-Dense-v0"), []
    env.reset(seed=0)
    for seed in (5, 5, 6):
        env.np_random = np.random.default_rng(seed)
        starts.append([env.reset()[0].tolist() for _ in range(2)])
    assert starts[0] == starts[1] != starts[2] and starts[0][0] != starts[0][1]


def test_labelled_actions_and_masks_go_to_the_worlds_that_they_name():
    pandas = pytest.importorskip("pandas")
    plain, labelled = (gymnasium.make_vec("CMAS-Dense-v0", 3) for _ in range(2))
    shown = []
    for envs, form in ((plain, np.array), (labelled, lambda each: pandas.Series(each)[::-1])):
        envs.reset(seed=0)
        stepped = envs.step(form([0, 3, 7]))[0]
        shown.append([stepped, envs.reset(options={"reset_mask": form([True, False, False])})[0]])
    np.testing.assert_array_equal(*shown)
