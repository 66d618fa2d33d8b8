"""A model is never scored on other observations than those it learned from."""

import gymnasium
import pytest
from gymnasium.wrappers import NormalizeObservation

import cmas_env
from cmas_baselines import load, with_notes
from cmas_env import InputError

sb3 = pytest.importorskip("stable_baselines3")


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def games():
    return cmas_env.sb3.make_vec_env("CMAS-Open-v0", 2, seed=0)


def normalised(env, **keywords):
    return sb3.common.vec_env.VecNormalize(env, **keywords)


def trained(algorithm, env):
    sizes = {"DQN": {"buffer_size": 50}}.get(algorithm, {})
    model = getattr(sb3, algorithm)("MlpPolicy", env, seed=0, **sizes).learn(20)
    model.save("model.zip")
    return model


def score(player):
    return cmas_env.evaluate(player, "open", episodes=2, steps=10).mean


@pytest.mark.parametrize("wrap", [lambda each: each, with_notes])
def test_gymnasiums_normalising_wrapper_is_noticed(wrap):
    model = trained("A2C", NormalizeObservation(wrap(gymnasium.make("CMAS-Open-v0"))))
    for player in (lambda: wrap(model), lambda: wrap(model.policy), lambda: "model.zip"):
        with pytest.raises(InputError, match="NormalizeObservation"):
            score(player())


@pytest.mark.parametrize("algorithm", ["A2C", "DQN"])
def test_normalised_notes_need_their_statistics(algorithm):
    env = normalised(with_notes(games()))
    model = trained(algorithm, env)
    env.save("stats.pkl")
    for player in (lambda: "model.zip", lambda: with_notes(type(model).load("model.zip"))):
        with pytest.raises(InputError, match="VecNormalize"):
            score(player())
    assert score(load("model.zip+stats.pkl")) == score(with_notes(model))


def test_rescaled_rewards_need_none():
    env = normalised(games(), norm_obs=False)
    model = trained("A2C", with_notes(env))
    env.save("stats.pkl")
    assert score("model.zip") == score("model.zip+stats.pkl") == score(with_notes(model))


def test_a_plain_dqn_needs_no_statistics():
    model = trained("DQN", games())
    assert score(model) == score("model.zip") == score(model.policy)


@pytest.mark.parametrize("preset", ["alliance", "classic"])
def test_a_model_that_learned_from_flat_vectors_gets_them(preset):
    env = gymnasium.wrappers.FlattenObservation(gymnasium.make(f"CMAS-{preset.title()}-v0"))
    model = trained("A2C", env)

    def by_hand(rows):
        return model.predict(rows.reshape(len(rows), -1), deterministic=True)[0]

    players = model, "model.zip", by_hand
    assert len({cmas_env.evaluate(p, preset, episodes=2, steps=10).mean for p in players}) == 1
