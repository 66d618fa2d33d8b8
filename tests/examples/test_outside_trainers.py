"""Trainers that we did not write: each example learns, and each wrapper passes the game through."""

import multiprocessing
import re
import runpy
import sys

import gymnasium
import numpy as np
import pytest
from places import ROOT

import cmas_baselines
import cmas_env
from cmas_env import cmas_v0, evaluate

SB3, SUPERSUIT, TORCHRL = ["stable_baselines3"], ["stable_baselines3", "supersuit"], ["torchrl"]
DENSE = "cmas_env:CMAS-Dense-v0"
START_METHODS = [
    name for name in ("fork", "spawn") if name in multiprocessing.get_all_start_methods()
]

pytestmark = pytest.mark.slow


@pytest.fixture
def printed_scores(monkeypatch, capsys):
    def run(command):
        script, *options = command.split()
        monkeypatch.setattr(sys, "argv", [script, *options])
        runpy.run_path(str(ROOT / script), run_name="__main__")
        return [float(score) for score in re.findall(r"scores (\S+)", capsys.readouterr().out)]

    return run


@pytest.mark.parametrize(
    ("command", "libraries"),
    [
        *(
            (f"sb3_subprocesses.py --timesteps 6000 --start-method {method}", SB3)
            for method in START_METHODS
        ),
        ("sb3_self_play.py --timesteps 75000", SB3),
        ("supersuit_sb3.py --timesteps 25000", SUPERSUIT),
        ("gymnasium_vector.py --episodes 20", []),
        ("gymnasium_vector.py --episodes 20 --mode vector_entry_point", []),
        ("torchrl_ppo.py --episodes 5", TORCHRL),
        ("torchrl_ppo.py --episodes 10 --api pettingzoo", TORCHRL),
        ("single_file_ppo.py --rounds 6", ["torch"]),
        ("tianshou_dqn.py --timesteps 8000", ["tianshou"]),
        ("torchrl_mappo.py --rounds 6", TORCHRL),
        ("skrl_mappo.py --rounds 4", ["skrl"]),
        ("jax_learner.py --rounds 20", ["jax"]),
    ],
)
def test_an_example_learns_to_beat_random_play(command, libraries, printed_scores):
    for library in libraries:
        pytest.importorskip(library)
    learnt, random = printed_scores(f"examples/{command}")
    assert learnt > random + 0.005


def test_train_ppo_learns_and_saves_what_it_scored(printed_scores, cmas, tmp_path, monkeypatch):
    pytest.importorskip("stable_baselines3")
    monkeypatch.chdir(tmp_path)
    learnt, _ = printed_scores(
        "baselines/train_ppo.py --timesteps 100000 --episodes 200 --out m.zip"
    )
    assert learnt > cmas_env.evaluate("random", "dense").mean + 0.02
    assert round(cmas("evaluate m.zip --preset dense --json").json["mean"], 4) == learnt


@pytest.mark.parametrize("method", START_METHODS)
def test_async_workers_with_a_policy_opponent_play_as_the_native_batch(method):
    keywords = {"steps": 3, "opponents": cmas_baselines.load("ppo", "dense")}
    native = gymnasium.make_vec(DENSE, 2, **keywords)
    workers = gymnasium.make_vec(DENSE, 2, "async", {"context": method}, **keywords)
    np.testing.assert_equal(workers.reset(seed=1), native.reset(seed=1))
    for actions in np.random.default_rng(0).integers(8, size=(8, 2)):
        np.testing.assert_equal(workers.step(actions), native.step(actions))
    workers.close()


def test_the_usual_single_wrappers_keep_the_score():
    wrappers = gymnasium.wrappers
    env = wrappers.RecordEpisodeStatistics(gymnasium.make(DENSE, steps=10))
    env = wrappers.NormalizeReward(wrappers.NormalizeObservation(env))
    env = wrappers.FlattenObservation(wrappers.FrameStackObservation(env, 3))
    result = cmas_env.evaluate("explore-private", "dense", episodes=1, steps=10)
    env.reset(seed=int(result.seeds[0]))
    for _ in range(10):
        observation, _, terminated, _, info = env.step(7)
    assert terminated
    assert observation in env.observation_space
    assert info["episode"]["r"] / 10 == pytest.approx(result.mean)


@pytest.mark.parametrize("form", ["id", "SameStep", "Disabled", "parallel", "aec"])
def test_torchrl_accepts_the_environment_and_sees_its_episodes_end(form):
    envs = pytest.importorskip("torchrl.envs")
    if form == "id":
        env, steps = envs.GymEnv("CMAS-Dense-v0", steps=4), 4
    elif form == "parallel":
        env, steps = envs.PettingZooWrapper(cmas_v0.parallel_env(steps=4), return_state=True), 4
    elif form == "aec":
        env, steps = envs.PettingZooWrapper(cmas_v0.env(steps=2, agents=3), use_mask=True), 6
    else:
        env, steps = envs.GymWrapper(gymnasium.make_vec(DENSE, 3, steps=4, autoreset_mode=form)), 4
    envs.check_env_specs(env)
    ended = env.rollout(3 * steps, break_when_any_done=False)["next", "done"].numpy()
    assert (ended.reshape(-1, steps) == (np.arange(steps) == steps - 1)).all()


@pytest.mark.parametrize("preset", ["dense", "open"])
def test_recurrent_ppo_scores_as_a_loop_that_carries_its_state(preset, cmas, tmp_path):
    contrib = pytest.importorskip("sb3_contrib")
    name, lstm = f"CMAS-{preset.title()}-v0", {"lstm_hidden_size": 8, "net_arch": []}
    batch = cmas_env.sb3.make_vec_env(name, 2, steps=16)
    model = contrib.RecurrentPPO(
        "MlpLstmPolicy", batch, n_steps=16, batch_size=32, policy_kwargs=lstm, seed=0
    )
    model.learn(32).policy.lstm_actor.weight_hh_l0.data *= 8  # so that its state decides
    model.save(tmp_path / "model.zip")
    result = cmas_env.evaluate(model, preset, episodes=5, steps=16)

    def loop(seed, carries):
        env, state = gymnasium.make(name, steps=16), None
        observation, _ = env.reset(seed=seed)
        for _ in range(16):
            action, state = model.predict(
                observation, state if carries else None, deterministic=True
            )
            observation, *_, info = env.step(action)
        return info["score"]

    assert result.scores.tolist() == [loop(seed, True) for seed in result.seeds.tolist()]
    assert result.scores.tolist() != [loop(seed, False) for seed in result.seeds.tolist()]
    words = f"evaluate --preset {preset} --steps 16 --episodes 5 --json"
    assert cmas(words, tmp_path / "model.zip").json["mean"] == result.mean
    rival = cmas(f"{words} random --opponents", tmp_path / "model.zip").json["mean"]
    assert rival == cmas_env.evaluate("random", preset, model, 5, steps=16).mean
    assert "another game" in cmas("evaluate --n 12 --moves open", tmp_path / "model.zip").mistake


def test_the_comparison_of_memory_scores_greedy_and_sampled_play(printed_scores):
    pytest.importorskip("sb3_contrib")
    greedy, sampled = printed_scores(
        "baselines/compare_memory.py plain --timesteps 1 --episodes 50"
    )
    assert sampled == pytest.approx(cmas_env.evaluate("random", "open").mean, abs=0.03)
    assert greedy != sampled


@pytest.mark.filterwarnings("ignore::UserWarning:minari")
def test_a_minari_dataset_replays_and_teaches(tmp_path, monkeypatch, capsys):
    pytest.importorskip("minari")
    monkeypatch.setenv("MINARI_DATASETS_PATH", str(tmp_path))
    monkeypatch.setattr(sys, "argv", ["minari_dataset.py", "--episodes", "10"])
    runpy.run_path(str(ROOT / "examples/minari_dataset.py"), run_name="__main__")
    replayed, pupil, random = (line.split()[-1] for line in capsys.readouterr().out.splitlines())
    assert replayed == "True" and float(pupil) > float(random) + 0.005


@pytest.mark.filterwarnings("ignore:::ray")
@pytest.mark.parametrize("preset", ["dense", "open"])
def test_rllibs_environment_checks_pass(preset, caplog):
    """They need no running Ray, and none is started."""
    ray = pytest.importorskip("ray")
    from ray.rllib.env.wrappers.pettingzoo_env import ParallelPettingZooEnv, PettingZooEnv
    from ray.rllib.utils.pre_checks.env import check_multiagent_environments

    for env in (
        ParallelPettingZooEnv(cmas_v0.parallel_env(preset)),
        PettingZooEnv(cmas_v0.env(preset)),
    ):
        check_multiagent_environments(env)
    assert not ray.is_initialized()


@pytest.mark.parametrize("preset", ["alliance", "classic"])
def test_supersuit_takes_bits_in_the_way_that_the_manual_shows(preset):
    sb3, supersuit = (pytest.importorskip(name) for name in SUPERSUIT)
    game = supersuit.action_lambda_v1(
        cmas_v0.parallel_env(preset),
        lambda action, space: action,
        lambda space: gymnasium.spaces.MultiDiscrete([2] * space.n),
    )
    seats = supersuit.pettingzoo_env_to_vec_env_v1(game)
    env = supersuit.concat_vec_envs_v1(seats, 1, base_class="stable_baselines3")
    model = sb3.A2C("MlpPolicy", env, n_steps=2).learn(16)
    assert 0 < evaluate(model, preset, episodes=1).mean < 1
