import copy
import subprocess
import sys

import gymnasium
import numpy as np
import pettingzoo
import pytest
from gymnasium import spaces
from gymnasium.error import ResetNeeded
from gymnasium.utils.env_checker import check_env

from cmas_env import InputError, cmas_v0

IDS = [name for name in gymnasium.registry if name.startswith("CMAS-") and "Tuple" in name]
DENSE, ALLIANCE = "CMAS-Dense-Tuple-v0", "CMAS-Alliance-Tuple-v0"


def test_only_a_game_with_discrete_actions_has_an_id():
    assert [f"CMAS-{name}-Tuple-v0" for name in ("Sparse", "Dense", "Open", "Alliance")] == IDS


@pytest.mark.filterwarnings("error", "ignore:.*(must be a float|the `seed` function is dropped)")
@pytest.mark.parametrize("name", IDS)
def test_check_env_passes_on_vectors_and_discrete_actions(name):
    env = gymnasium.make(name).unwrapped
    check_env(env, skip_render_check=True)
    assert len(env.action_space) == len(env.observation_space) == env.n_agents == 8
    assert all(isinstance(space, spaces.Discrete) for space in env.action_space)
    assert all(len(space.shape) == 1 for space in env.observation_space)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("name", "keywords"),
    [(DENSE, {"opponents": ["rtts"] * 5}), (ALLIANCE, {}), (ALLIANCE, {"flat_actions": False})],
)
def test_it_plays_as_the_parallel_game(name, keywords):
    env = gymnasium.make(name, steps=3, team_reward=0.5, global_state=True, **keywords)
    game = cmas_v0.parallel_env(**env.spec.kwargs)
    for seed in (4, None):
        env.reset(seed=seed), game.reset(seed=seed)
        while game.agents:
            actions = env.action_space.sample()
            vectors, rewards, terminated, truncated, info = env.step(actions)
            seen, paid, *_, infos = game.step(dict(zip(game.agents, actions, strict=True)))
            np.testing.assert_equal(vectors, [each.ravel() for each in seen.values()])
            np.testing.assert_equal(env.unwrapped.state(), game.state())
            assert vectors in env.observation_space and rewards == list(paid.values())
            assert terminated is (not game.agents) and truncated is False
        assert info == {"score": pytest.approx(np.mean([each["score"] for each in infos.values()]))}


def test_seed_holds_for_the_next_reset_only():
    env, twin = (gymnasium.make(DENSE).unwrapped for _ in range(2))
    assert not np.array_equal(env.reset()[0], twin.reset()[0])
    env.seed(3)
    first = env.reset()
    np.testing.assert_equal(first, twin.reset(seed=3))
    np.testing.assert_equal(second := env.reset(), twin.reset())
    assert not np.array_equal(first[0], second[0])
    with pytest.raises(InputError, match="seed"):
        env.seed(-1)


def test_step_infos_have_a_row_for_each_agent():
    env = gymnasium.make(ALLIANCE, step_info=True, agents=3)
    for info in (env.reset(seed=0)[1], env.step(np.array([3, 0, 0]))[-1]):
        assert (info["count"].shape, info["offers"].shape) == ((3,), (3, 3, 3))
    assert info["offers"][1].tolist() == [[0, 1, 1], [0, 0, 0], [0, 0, 0]]


@pytest.mark.parametrize("actions", [4, None, "44", [4], [4, 8], [4, 2.5], {0: 4, 1: 4}])
def test_a_refused_step_changes_nothing(actions):
    env = gymnasium.make(DENSE, agents=2, steps=1)
    env.reset(seed=0)
    twin = copy.deepcopy(env)
    with pytest.raises(InputError, match=r"list of 2 actions|agent_1's action"):
        env.step(actions)
    np.testing.assert_equal(env.step([4, 4]), twin.step([4, 4]))
    with pytest.raises(ResetNeeded):
        env.step([4, 4])


@pytest.mark.skipif(not hasattr(pettingzoo, "register"), reason="this release has no registry")
def test_a_bare_import_registers_all_ids_once():
    program = (
        "import cmas_env, gymnasium, pettingzoo;"
        "[pettingzoo.make(form, 'cmas-v0', preset='dense') for form in ('parallel', 'aec')];"
        f"gymnasium.make('cmas_env:{DENSE}')"
    )
    subprocess.run([sys.executable, "-W", "error::UserWarning", "-c", program], check=True)
