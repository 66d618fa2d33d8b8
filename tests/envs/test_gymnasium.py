import copy
import pickle
import random
import re
import subprocess
import sys

import gymnasium
import numpy as np
import pytest
from gymnasium.error import ResetNeeded
from gymnasium.utils.env_checker import check_env

import cmas_env
from cmas_env import InputError

IDS = [f"CMAS-{name}-v0" for name in ("Sparse", "Dense", "Open", "Alliance", "Classic")]
# Old matplotlib uses names that pyparsing has deprecated.
pytestmark = pytest.mark.filterwarnings("error", "ignore:.* deprecated - use '")


@pytest.fixture(params=IDS)
def env(request):
    return gymnasium.make(request.param)


@pytest.fixture(params=IDS[:3])
def discrete_env(request):
    return gymnasium.make(request.param)


def action_of(env, number):
    """Where an action is an array, the number's bits."""
    return number >> np.arange(*shape) & 1 if (shape := env.action_space.shape) else number


def play(env, numbers):
    steps = (env.step(action_of(env, number)) for number in numbers)
    return [(step[0].tolist(), *step[1:]) for step in steps]


def start(env, **seed):
    """The first observation of the alliance game shows nothing of the world, and the next does."""
    return env.reset(**seed)[0].tolist(), play(env, [0])


def test_the_ids_are_registered_without_a_time_limit():
    assert [name for name in gymnasium.registry if re.fullmatch(r"CMAS-\w+-v0", name)] == IDS
    assert {gymnasium.spec(name).max_episode_steps for name in IDS} == {None}


@pytest.mark.filterwarnings("ignore:.*pkg_resources")
def test_check_env(env):
    check_env(env.unwrapped)


def test_the_last_step_terminates_with_the_score(env):
    env.reset(seed=1)
    _, rewards, terminated, truncated, infos = zip(*play(env, [6] * 100), strict=True)
    assert terminated == (False,) * 99 + (True,) and not any(truncated)
    assert {type(flag) for flag in terminated + truncated} == {bool}
    assert infos[:-1] == ({},) * 99
    assert infos[-1] == {"score": pytest.approx(np.mean(rewards))}


@pytest.mark.parametrize("action", ["count", 999, -1, 2.5, np.nan, None, "1", True, [1, 2], 2**70])
def test_a_refused_action_changes_nothing(discrete_env, action):
    env = discrete_env
    action = env.action_space.n if action == "count" else action
    env.reset(seed=2)
    env.step(0)
    twin = copy.deepcopy(env)
    with pytest.raises(InputError, match="the action"):
        env.step(action)
    assert play(env, [3, 4]) == play(twin, [3, 4])


@pytest.mark.parametrize("action", [np.int8(5), np.uint64(5), np.array(5), 5.0])
def test_numpy_scalars_are_actions(discrete_env, action):
    env = discrete_env
    env.reset(seed=2)
    expected = play(env, [5])
    env.reset(seed=2)
    assert play(env, [action]) == expected


def test_steps_outside_an_episode_are_refused(env):
    with pytest.raises(ResetNeeded, match="before the first reset"):
        env.unwrapped.step(action_of(env, 0))
    env.reset()
    play(env, [0] * 100)
    with pytest.raises(ResetNeeded, match="after the episode's end"):
        env.step(action_of(env, 0))


def test_observations_are_not_overwritten(env):
    kept = [env.reset(seed=3)[0], env.step(action_of(env, 4))[0]]
    copies = np.array(kept)
    play(env, [4] * 5)
    assert np.array_equal(kept, copies)


def test_unseeded_copies_differ_and_leave_global_generators_alone(env):
    before = random.getstate(), pickle.dumps(np.random.get_state())
    twin = copy.deepcopy(env)
    assert start(env) != start(twin)
    play(env, range(8))
    assert (random.getstate(), pickle.dumps(np.random.get_state())) == before


def test_the_next_world_does_not_depend_on_actions(env):
    def next_episode(actions):
        first = start(env, seed=4)
        play(env, actions)
        assert start(env) != first
        return play(env, [6] * 5)

    assert next_episode([0] * 99) == next_episode([7] * 13)


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda env: pickle.loads(pickle.dumps(env))])
def test_a_copy_in_mid_episode_continues_alike_and_apart(env, clone):
    env.reset(seed=5)
    play(env, [6] * 40)
    twin = clone(env)
    assert play(env, [2] * 60) == play(twin, [2] * 60)
    assert start(env) == start(twin)


@pytest.mark.parametrize("opponents", ["mixed", "each", "rtts"])
def test_an_evaluations_seeds_replay_its_episodes(opponents):
    result = cmas_env.evaluate("explore-private", "dense", opponents, episodes=8)
    env = gymnasium.make("CMAS-Dense-v0", opponents=opponents)
    for seed, score in zip(result.seeds.tolist(), result.scores, strict=True):
        env.reset(seed=seed)
        assert play(env, [7] * 100)[-1][-1]["score"] == score


def test_every_kind_of_player_can_be_an_opponent(tmp_path):
    class Model:
        def predict(self, observations, deterministic):
            assert deterministic
            return np.full(len(observations), 7), None

    table = cmas_env.Strategy([[0, 0, 0, 1]] * 4, [[0, 1]] * 2)
    table.save(tmp_path / "table.json")
    forms = ["explore-private", table, tmp_path / "table.json", str(tmp_path / "table.json")]
    forms += [Model(), lambda observations: np.full(len(observations), 7)]
    plays = []
    for opponents in [*forms, [*forms, table], "exploit-public"]:
        env = gymnasium.make("CMAS-Dense-v0", opponents=opponents)
        env.reset(seed=6)
        plays.append(play(env, [4] * 100))
    assert all(each == plays[0] for each in plays[:-1]) and plays[-1] != plays[0]


def test_a_new_process_finds_the_id_and_loads_no_heavy_library():
    program = (
        "import sys, gymnasium; gymnasium.make('cmas_env:CMAS-Dense-v0');"
        "print(*{name.partition('.')[0] for name in sys.modules})"
    )
    only_import = "import sys, cmas_env; print(*{name.partition('.')[0] for name in sys.modules})"
    heavy = {"neat", "matplotlib", "torch", "dask", "distributed", "cmas_baselines"}
    for code, unwanted in ((program, heavy), (only_import, {*heavy, "scipy", "numba"})):
        loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
        assert "cmas_env" in loaded and not unwanted & set(loaded)
