import copy

import numpy as np
import pytest
from gymnasium import spaces
from gymnasium.error import ResetNeeded
from pettingzoo.test import parallel_api_test

from cmas_env import InputError, cmas_v0

PRESETS = ["dense", "alliance", "classic"]


def batch(count, preset="dense", mode="SameStep", **keywords):
    return cmas_v0.batch_env(count, preset, autoreset_mode=mode, agents=3, steps=3, **keywords)


def stacked(by_name):
    return np.stack(list(by_name.values()), 1)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("preset", PRESETS)
def test_a_single_game_passes_pettingzoos_check(preset):
    parallel_api_test(batch(1, preset, "Disabled").by_agent())


@pytest.mark.parametrize("preset", PRESETS)
def test_it_plays_as_the_batch_across_an_autoreset(preset):
    games = batch(2, preset, step_info=True, global_state=True, team_reward=0.5)
    view = copy.deepcopy(games).by_agent()
    np.testing.assert_equal(stacked(view.reset(seed=1)[0]), games.reset(seed=1)[0])
    for step in range(5):
        actions = games.action_space.sample()
        *arrays, info = games.step(actions)
        *dicts, infos = view.step(dict(zip(view.agents, actions.swapaxes(0, 1), strict=True)))
        np.testing.assert_equal(list(map(stacked, dicts)), arrays)
        np.testing.assert_equal(view.state(), games.state())
        for key in games._blank_infos():
            np.testing.assert_equal(infos["agent_2"][key], info[key][:, 2])
        if step == 2:
            np.testing.assert_equal(infos["agent_2"]["final_obs"][1], info["final_obs"][1][2])
    assert view.state()[0] in view.state_space


def test_a_masked_reset_goes_by_game():
    view = batch(2, mode="Disabled").by_agent()
    actions = dict.fromkeys(view.possible_agents, (4, 4))
    view.reset(seed=0)
    for _ in range(3):
        last, *_, infos = view.step(actions)
    assert view.agents == [] and infos["agent_0"]["score"].shape == (2,)
    seen, _ = view.reset(options={"reset_mask": np.array([False, True])})
    assert (stacked(seen) == stacked(last)).all((1, 2)).tolist() == [True, False]
    with pytest.raises(ResetNeeded, match="world 0"):
        view.step(actions)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"agent_1": [4, 8]}, "agent_1's actions: 8"),
        ({"agent_1": 4}, r"agent_1's actions: expected an array of shape \(2,\)"),
        ({"agent_1": None}, "agent_1's actions"),
        ({"agent_3": [4, 4]}, "unknown agent"),
    ],
)
def test_a_refused_step_changes_nothing(change, words):
    view = batch(2).by_agent()
    view.reset(seed=0)
    twin, actions = copy.deepcopy(view), dict.fromkeys(view.agents, (4, 4))
    with pytest.raises(InputError, match=words):
        view.step(actions | change)
    np.testing.assert_equal(view.step(actions), twin.step(actions))


def test_a_batch_that_resets_a_step_late_is_refused():
    with pytest.raises(InputError, match="SameStep"):
        cmas_v0.batch_env(2).by_agent()


@pytest.mark.parametrize("count", [1, 2])
@pytest.mark.parametrize("preset", PRESETS)
def test_skrl_wraps_it_and_sees_its_episodes_end(preset, count):
    wrappers = pytest.importorskip("skrl.envs.wrappers.torch")
    from skrl.utils.spaces.torch import sample_space

    env = wrappers.wrap_env(batch(count, preset, global_state=True).by_agent())
    assert isinstance(env, wrappers.MultiAgentEnvWrapper) and env.num_envs == count
    env.reset()
    for step in range(6):
        actions = {
            agent: sample_space(space, batch_size=count, backend="native")
            for agent, space in env.action_spaces.items()
        }
        seen, rewards, terminated, *_ = env.step(actions)
        assert seen["agent_1"].shape == (count, spaces.flatdim(env.observation_space("agent_1")))
        assert env.state()["agent_1"].shape == (count, *env.state_space("agent_1").shape)
        assert rewards["agent_1"].shape == (count, 1)
        assert terminated["agent_1"].tolist() == [[step % 3 == 2]] * count
