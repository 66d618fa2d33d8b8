"""Sampled actions, and a suite that finds its game."""

import gymnasium
import numpy as np
import pytest

import cmas_env
from cmas_baselines import sampled, with_notes
from cmas_baselines.rl.network_policy import NetworkPolicy, OfferPolicy
from cmas_env.rules import make_rules


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_policy_file_is_sampled_with_the_chances_of_its_logits():
    chances = np.array([0.5, 0.25, 0.125, 0.125, 1e-9, 1e-9, 1e-9, 1e-9])
    np.random.seed(0)
    actions = NetworkPolicy([(np.zeros((13, 8)), np.log(chances))], "relu").with_noise()
    shares = np.bincount(actions(np.zeros((20_000, 13))), minlength=8) / 20_000
    np.testing.assert_allclose(shares, chances, atol=0.015)
    offers = OfferPolicy([(np.zeros((12, 1)), [np.log(3)])], "relu").with_noise()
    assert offers(np.ones((20_000, 12))).mean() == pytest.approx(0.75, abs=0.015)


@pytest.mark.parametrize(
    ("word", "preset"), [("model.zip", "open"), ("ppo", "open"), ("ppo", "dense")]
)
def test_sampling_is_reproducible_and_leaves_global_generators_alone(word, preset, cmas):
    sb3 = pytest.importorskip("stable_baselines3")
    sb3.A2C("MlpPolicy", with_notes(gymnasium.make("CMAS-Open-v0")), seed=0).save("model.zip")
    words = f"evaluate {word} --preset {preset} --episodes 3 --steps 20 --json"
    scores = [cmas(words, *more).json["mean"] for more in ([], ["--sample"], ["--sample"])]
    np.random.seed(1)
    again = cmas_env.evaluate(sampled(word), preset, episodes=3, steps=20).mean
    assert scores[0] != scores[1] == scores[2] == again
    assert np.random.random() == np.random.RandomState(1).random()
    assert again != cmas_env.evaluate(sampled(word, 1), preset, episodes=3, steps=20).mean


@pytest.mark.parametrize("word", ["rtts", "neat", "modeller --preset open", "dqn.zip"])
def test_a_player_without_chances_is_refused(word, cmas):
    sb3 = pytest.importorskip("stable_baselines3")
    sb3.DQN("MlpPolicy", gymnasium.make("CMAS-Dense-v0"), buffer_size=1).save("dqn.zip")
    assert "no chances" in cmas(f"evaluate {word} --sample").mistake


@pytest.mark.parametrize(
    ("word", "preset"), [("model.zip --sample", "open"), ("ppo-team", "dense")]
)
def test_the_suite_plays_the_one_game_that_a_model_fits(word, preset, cmas):
    sb3 = pytest.importorskip("stable_baselines3")
    sb3.A2C("MlpPolicy", gymnasium.make("CMAS-Open-v0")).save("model.zip")
    outcome = cmas(f"evaluate {word} --suite --episodes 7 --json")
    assert list(outcome.json["presets"]) == [preset] and f"so it plays {preset}" in outcome.err


class Undecided:
    def predict(self, rows, deterministic=True):
        return np.random.random(rows.shape[:-1]) < 0.5


def coins_of_sb3():
    sb3 = pytest.importorskip("stable_baselines3")
    model = sb3.A2C("MlpPolicy", gymnasium.make("CMAS-Alliance-v0", agents=2), seed=0)
    model.policy.action_net.weight.data *= 0
    return model


@pytest.mark.parametrize(
    "make", [Undecided, coins_of_sb3, lambda: OfferPolicy([(np.zeros((12, 1)), [0])], "relu")]
)
def test_every_seat_episode_and_step_tosses_its_own_coins(make):
    team = [sampled(make()), sampled(make())]
    swaps = cmas_env.simulate(team, "alliance", 40, steps=50, swaps=True)["shared"]
    swaps = swaps.reshape(40, 50, 2)[..., 0]
    assert swaps.mean() == pytest.approx(1 / 4, abs=0.04)
    for one, other in ((swaps[1:], swaps[:-1]), (swaps[:, 1:], swaps[:, :-1])):
        assert (one & other).mean() == pytest.approx(1 / 16, abs=0.025)


def test_an_sb3_model_is_sampled_with_its_own_chances():
    sb3, torch = pytest.importorskip("stable_baselines3"), pytest.importorskip("torch")
    model = sb3.A2C("MlpPolicy", gymnasium.make("CMAS-Dense-v0"), seed=0)
    chances = np.array([0.5, 0.25, 0, 0.125, 0, 0, 0, 0.125])
    model.policy.action_net.weight.data *= 0
    model.policy.action_net.bias.data = torch.tensor(np.log(chances + 1e-12)).float()
    places = np.column_stack([np.arange(20_000), np.zeros((20_000, 2), int)])
    player = sampled(model).fitted_to(make_rules("dense", {}))
    actions, _ = player.act_at(np.zeros((20_000, 13)), None, np.ones(20_000, bool), lambda: places)
    np.testing.assert_allclose(np.bincount(actions) / 20_000, chances, atol=0.015)
