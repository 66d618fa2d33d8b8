import pickle
import subprocess
import sys
import zipfile

import gymnasium
import numpy as np
import pytest

import cmas_baselines
import cmas_env
from cmas_baselines.pretrained import BUNDLED
from cmas_baselines.suite.standard import BEST_MANUAL
from cmas_env import InputError
from cmas_env.evaluation import standard_error

WITHOUT_THE_EXTRA = """
import sys
sys.modules["torch"] = sys.modules["stable_baselines3"] = None

import cmas_baselines, cmas_env
assert not {"numba", "scipy", "matplotlib", "neat"} & sys.modules.keys()
from cmas_baselines.cli import main

assert main("evaluate ppo --preset dense --opponents ppo --episodes 2".split()) == 0
assert main(["train"]) == main(["evaluate", "model.zip"]) == 2
cmas_env.sb3
"""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "preset", "episodes", "least_gain"),
    [
        ("ppo", "dense", 5000, 0.02),
        ("ppo", "sparse", 1000, 0.0),
        ("neat", "dense", 1000, None),
        ("neat", "sparse", 1000, None),
    ],
)
def test_it_holds_its_own_against_the_best_manual_strategy(name, preset, episodes, least_gain):
    own, manual = (
        cmas_env.evaluate(player, preset, episodes=episodes, seed=2026).scores
        for player in (cmas_baselines.load(name, preset), BEST_MANUAL[preset]["mixed"])
    )
    least = -2 * standard_error(own - manual) if least_gain is None else least_gain * manual.mean()
    assert (own - manual).mean() >= least


@pytest.mark.parametrize("name", BUNDLED)
@pytest.mark.parametrize("preset", ["sparse", "dense"])
def test_it_plays_by_name_in_any_seat_and_survives_pickling(name, preset, cmas):
    player = pickle.loads(pickle.dumps(cmas_baselines.load(name, preset=preset)))
    report = cmas(f"evaluate {name} --opponents {name} --preset {preset} --episodes 3 --json").json
    assert report["mean"] == cmas_env.evaluate(player, preset, player, episodes=3).mean


def test_ppo_scores_the_same_one_observation_at_a_time():
    ppo = cmas_baselines.load("ppo", "dense")
    result = cmas_env.evaluate(ppo, "dense", episodes=70)
    env = gymnasium.make("CMAS-Dense-v0")
    observation, info = env.reset(seed=int(result.seeds[-1]))
    while not info:
        observation, *_, info = env.step(ppo(observation))
    assert info["score"] == result.scores[-1]
    assert np.ndim(ppo(observation)) == 0


def test_unknown_names():
    with pytest.raises(InputError, match="did you mean 'neat'"):
        cmas_baselines.load("neet", "dense")
    with pytest.raises(InputError, match="did you mean 'dense'"):
        cmas_baselines.load("ppo", "dens")


def test_without_the_extra_players_play_and_training_says_what_to_install(tmp_path):
    with zipfile.ZipFile(tmp_path / "model.zip", "w") as archive:
        archive.writestr("data", "{}")
    command = [sys.executable, "-c", WITHOUT_THE_EXTRA]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.stdout.startswith("ppo scores 0.")
    advice = [line for line in done.stderr.splitlines() if line.endswith("pip install '.[rl]'")]
    assert [line.split(":")[0] for line in advice] == ["cmas", "cmas", "ModuleNotFoundError"]
    assert [path.name for path in tmp_path.iterdir()] == ["model.zip"]
