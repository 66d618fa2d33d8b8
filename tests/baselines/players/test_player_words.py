import functools
import pickle
import sys
import zipfile
from pathlib import Path

import gymnasium
import numpy as np
import pytest
from places import SAMPLES

import cmas_env
from cmas_baselines import load
from cmas_baselines.cli.players import find_opponents
from cmas_baselines.evolution.network import Network
from cmas_env.rules import make_rules

MODULE = """
import numpy as np

def explore(observations):
    return np.full(len(observations), 7)

class Team:
    captain = staticmethod(explore)
"""


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("my_players.py").write_text(MODULE)
    Path("my_broken.py").write_text("\n1 / 0\n")
    yield
    sys.modules.pop("my_players", None)


@pytest.fixture
def sb3():
    return pytest.importorskip("stable_baselines3")


@pytest.mark.parametrize(
    "word", ["my_players:explore", "my_players:Team.captain", "./my_players.py:explore"]
)
def test_an_object_in_a_module_plays(word, cmas):
    own, built_in = (
        cmas(f"evaluate {player} --preset dense --episodes 7 --json").json["mean"]
        for player in (word, "explore-private")
    )
    assert own == built_in


def test_a_json_file_is_told_by_its_keys():
    network = next(SAMPLES.rglob("network.json"))
    assert load(str(network), "dense") == Network.load(network).strategy()
    assert load(str(SAMPLES / "policy-1.json"), "dense")(np.eye(13)[:2]).tolist() == [5, 7]
    strategy = load("neat", "dense")
    strategy.save("table.json")
    assert load("table.json", "dense") == strategy


def test_a_word_in_several_seats_is_one_player():
    seats = find_opponents("ppo, my_players:explore,ppo,rtts", make_rules("dense", {}))
    assert seats[0] is seats[2]
    assert seats[1].__name__ == "explore"


@pytest.mark.parametrize("algorithm", ["PPO", "A2C", "DQN"])
def test_an_sb3_file_plays_as_its_model(algorithm, sb3, cmas):
    model = getattr(sb3, algorithm)("MlpPolicy", gymnasium.make("CMAS-Dense-v0"), seed=0)
    model.save("model")
    expected = cmas_env.evaluate(model, "dense", episodes=7).mean
    for word in ("model.zip", "model"):
        assert cmas(f"evaluate {word} --preset dense --episodes 7 --json").json["mean"] == expected
    copied = pickle.loads(pickle.dumps(load("model.zip", "dense")))
    assert cmas_env.evaluate(copied, "dense", episodes=7).mean == expected


def test_an_sb3_file_that_would_play_wrongly_is_refused(sb3, cmas):
    sb3.A2C("MlpPolicy", "CartPole-v1").save("cart.zip")
    assert "another environment" in cmas("evaluate cart.zip").mistake
    env = sb3.common.vec_env.VecNormalize(cmas_env.sb3.make_vec_env("CMAS-Dense-v0", 2, seed=0))
    sb3.A2C("MlpPolicy", env).learn(10).save("scaled.zip")
    assert "VecNormalize" in cmas("evaluate scaled.zip").mistake


@pytest.mark.parametrize(
    ("word", "message"),
    [
        ("pppo", "did you mean 'ppo'"),
        ("absent.zip", "cannot read absent.zip"),
        ("absent.json", "cannot read absent.json"),
        ("text.zip", "no Stable-Baselines3 model"),
        ("other.zip", "no Stable-Baselines3 model"),
        ("my_players.py", "as in my_players.py:policy"),
        ("absent:explore", "No module named 'absent'"),
        ("absent.py:explore", "no such file"),
        ("my_players:exploit", "no attribute 'exploit'"),
        ("my_players:np", "a function of observations"),
        ("my_broken:policy", "my_broken.py:2"),
        ("json.py:policy", "another module has the name 'json'"),
    ],
)
def test_a_word_that_names_no_player(word, message, cmas):
    for name in ("text.zip", "json.py"):
        Path(name).write_text("text")
    with zipfile.ZipFile("other.zip", "w") as archive:
        archive.writestr("notes.txt", "text")
    assert message in cmas(f"evaluate {word}").mistake


def test_a_model_under_vecnormalize_is_never_scored_on_raw_observations(sb3, cmas):
    def normalised(**keywords):
        batch = cmas_env.sb3.make_vec_env("CMAS-Dense-v0", 4, seed=0)
        return sb3.common.vec_env.VecNormalize(batch, **keywords)

    def score(player):
        return cmas_env.evaluate(player, "dense", episodes=5).mean

    env = normalised()
    model = sb3.A2C("MlpPolicy", env, seed=0).learn(200)
    model.save("fresh.zip")
    env.save("stats.pkl")
    sb3.A2C.load("fresh.zip", env=env).save("again.zip")
    wanted = score(lambda raw: model.predict(env.normalize_obs(raw), deterministic=True)[0])
    assert wanted != score(model.policy)
    assert score(functools.partial(model.predict, deterministic=True)) == wanted
    assert (
        score(model) == score(model.predict) == score(sb3.A2C.load("fresh.zip", env=env)) == wanted
    )
    for name in ("fresh.zip", "again.zip"):
        with pytest.raises(cmas_env.InputError, match="VecNormalize"):
            score(sb3.A2C.load(name))
        assert f"{name}+vecnormalize.pkl" in cmas(f"evaluate {name}").mistake
        played = cmas(f"evaluate {name}+stats.pkl --preset dense --episodes 5 --json")
        assert played.json["mean"] == wanted
    assert score(pickle.loads(pickle.dumps(load("fresh.zip+stats.pkl", "dense")))) == wanted
    assert "no file of VecNormalize" in cmas("evaluate fresh.zip+again.zip").mistake
    sb3.A2C("MlpPolicy", normalised(norm_obs=False)).learn(20).save("rewards.zip")
    assert score(sb3.A2C.load("rewards.zip")) == score(load("rewards.zip", "dense"))
