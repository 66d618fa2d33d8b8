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
from cmas_env.play.evaluation import standard_error

WITHOUT_THE_EXTRA = """
import sys
sys.modules["torch"] = sys.modules["stable_baselines3"] = None

import cmas_baselines, cmas_env
assert not {"numba", "scipy", "matplotlib", "neat"} & sys.modules.keys()
from cmas_baselines.cli import main

assert main("evaluate ppo --preset dense --opponents ppo --episodes 2".split()) == 0
assert main("evaluate ppo modeller --preset open --episodes 2".split()) == 0
assert main("evaluate ppo neat ppo-team --preset alliance --episodes 2".split()) == 0
assert main(["train"]) == main(["evaluate", "model.zip"]) == 2
cmas_env.sb3
"""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "preset", "episodes", "least_gain"),
    [
        ("ppo", "dense", 5000, 0.02),
        ("ppo", "sparse", 1000, 0.0),
        ("ppo", "open", 200, 0.05),
        ("modeller", "open", 200, 0.1),
        ("neat-notes", "open", 200, 0.06),
        ("neat-continuous", "dense", 2000, 0.015),
        ("neat-continuous", "sparse", 1000, 0.0),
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


@pytest.mark.parametrize(
    ("name", "preset"), [(name, each) for name in BUNDLED for each in BUNDLED[name]]
)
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
    advice = [line for line in done.stderr.splitlines() if line.endswith('pip install ".[rl]"')]
    assert [line.split(":")[0] for line in advice] == ["cmas", "cmas", "ModuleNotFoundError"]
    assert [path.name for path in tmp_path.iterdir()] == ["model.zip"]


def test_a_team_of_ppo_team_earns_what_sharers_do_and_ppo_selfish_does_not():
    team, selfish = (
        cmas_env.evaluate_group(
            [cmas_baselines.load(name, "dense")] * 8, "dense", episodes=1000
        ).mean
        for name in ("ppo-team", "ppo-selfish")
    )
    assert team >= 0.475 > selfish + 0.05


@pytest.mark.parametrize("name", ["ppo", "modeller", "neat-notes"])
@pytest.mark.parametrize("rules", [{}, {"n": 64, "k": 2, "steps": 140}, {"n": 1, "k": 0}])
def test_an_open_player_scores_alike_in_a_loop_of_ones_own(name, rules):
    result = cmas_env.evaluate(cmas_baselines.load(name, "open"), "open", episodes=2, **rules)
    player, env = (
        cmas_baselines.load(name, "open", **rules),
        gymnasium.make("CMAS-Open-v0", **rules),
    )
    state = None
    for seed, score in zip(result.seeds.tolist(), result.scores, strict=True):
        (observation, info), is_first = env.reset(seed=seed), True
        while not info:
            action, state = player.predict(observation, state, np.array([is_first]))
            (observation, *_, info), is_first = env.step(action), False
        assert info["score"] == score


def test_the_modeller_refuses_a_model_that_would_not_fit(cmas):
    assert "MB of memory a seat" in cmas("evaluate modeller --preset open --k 16").mistake
    with pytest.raises(InputError, match="GB of memory"):
        cmas_baselines.load("modeller", "open").predict(np.zeros((20_000, 73)))


@pytest.mark.parametrize(("name", "preset"), [(name, BUNDLED[name][-1]) for name in BUNDLED])
def test_its_name_works_in_python_and_leaves_a_json_spec(name, preset):
    by_name, loaded = (
        gymnasium.make(f"CMAS-{preset.title()}-v0", opponents=each)
        for each in (name, cmas_baselines.load(name, preset))
    )
    again = gymnasium.make(gymnasium.envs.registration.EnvSpec.from_json(by_name.spec.to_json()))
    action = loaded.action_space.sample()
    plays = [(env.reset(seed=0), [env.step(action) for _ in range(9)]) for env in (again, loaded)]
    np.testing.assert_equal(*plays)


def test_the_alliance_learners_take_most_of_tit_for_tats_lead_over_sharer():
    sharer, rule, *learners = (
        cmas_env.evaluate(name, "alliance", episodes=350, seed=2026).mean
        for name in ("sharer", "tit-for-tat", "ppo", "neat")
    )
    assert min(learners) - sharer >= 0.8 * (rule - sharer) > 0


@pytest.mark.parametrize(
    ("name", "rules", "low", "high"),
    [
        ("ppo-selfish", {}, 0.6, 0.65),
        ("ppo-swaps", {"swaps": True}, 0.7, 1),
        ("ppo-team", {}, 0.7, 1),
    ],
)
def test_self_play_on_alliance_cooperates_only_with_swaps_or_a_team(name, rules, low, high):
    assert low < cmas_env.evaluate_group([name] * 8, "alliance", episodes=140, **rules).mean < high


@pytest.mark.parametrize("name", ["ppo", "neat"])
def test_an_alliance_player_takes_any_number_of_seats(name):
    rules = {"agents": 20, "network": "star", "steps": 10, "n": 12}
    player = cmas_baselines.load(name, "alliance")
    function = player.policy() if name == "neat" else lambda rows: player.predict(rows)[0]
    one, other = (
        cmas_env.evaluate(each, "alliance", each, 2, **rules) for each in (name, function)
    )
    assert one.scores.tolist() == other.scores.tolist()
