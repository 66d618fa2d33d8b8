import json
import shlex

import numpy as np
import pytest

from cmas_baselines import load
from cmas_baselines.rl.settings import TrainingSettings
from cmas_baselines.scoring.offers import offer_chances
from cmas_env import AllianceColumn
from cmas_env.rules import make_rules

pytest.importorskip("stable_baselines3")

import torch

from cmas_baselines.rl.shaping import TUNING, ShapingTrainer

SHAPING = "train --preset alliance --self-play --shaping"
# Three rounds of 128 games.
TINY = f"{SHAPING} --n 8 --steps 4 --timesteps 12000 --test-episodes 7 --json"


def trainer_of(weight=100.0, **rules):
    game = make_rules("alliance", rules)
    return ShapingTrainer(
        TrainingSettings("ppo", TUNING, game, [], 1, 7, self_play=True, shaping=weight)
    )


@pytest.mark.slow
def test_a_quarter_of_the_budget_teaches_reciprocity_but_only_with_the_bonus():
    gaps = []
    for trainer in map(trainer_of, (100.0, 0.0)):
        for _ in range(15):
            trainer.play_round()
        chances = offer_chances(trainer.policy(), trainer.settings.rules)
        gaps.append(chances.to_generous - chances.to_stingy)
        assert trainer.curve[-1]["worth"] > 0
    assert gaps[0] > 0.5 > gaps[1]


@pytest.mark.parametrize("network", [None, "ring", "star"])
def test_a_seat_receives_the_offers_that_its_observation_shows(network):
    trainer = trainer_of(agents=5, steps=3, n=8, network=network)
    rows, _, offers, _ = trainer._play(0)
    received = offers[..., trainer.other, trainer.back] * rows[..., AllianceColumn.IS_NEIGHBOUR]
    assert received.any() and torch.equal(received[:-1], rows[1:, ..., AllianceColumn.ITS_OFFER])


def test_the_saved_policy_has_the_actors_chances():
    trainer = trainer_of(steps=5, n=8)
    trainer.play_round()
    rows, chances, *_ = trainer._play(1)
    logits = trainer.policy().outputs(rows.numpy())[..., 0]
    np.testing.assert_allclose(logits, chances.logit(), atol=1e-5)


def test_an_interrupted_run_resumes_to_the_same_policy(cmas, tmp_path, monkeypatch):
    whole, parts = tmp_path / "whole", tmp_path / "parts"
    cmas(f"{TINY} --threads 2 --out", whole)
    play_round, played = ShapingTrainer.play_round, []

    def interrupted_once(trainer):
        played.append(len(trainer.curve))
        if played == [0, 1, 2]:
            raise KeyboardInterrupt
        return play_round(trainer)

    monkeypatch.setattr(ShapingTrainer, "play_round", interrupted_once)
    command = shlex.split(load(whole / "policy.json").command)[1:]
    again = (
        *command,
        "--test-episodes",
        7,
        "--threads",
        1,
        "--checkpoint-seconds",
        0,
        "--out",
        parts,
    )
    assert [cmas(*again).status for _ in range(2)] == [130, 0] and played == [0, 1, 2, 2]
    for name in ("policy.json", "curve.csv", "result.json", "offers.png"):
        assert (whole / name).read_bytes() == (parts / name).read_bytes(), name
    assert "after_both" in json.loads((whole / "result.json").read_text("utf-8"))["offers"]
    assert "shaping is 100.0 there" in cmas(f"{TINY} --shaping-weight 0 --out", whole).mistake


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("train --self-play --shaping", "needs --preset alliance"),
        ("train --preset alliance --shaping", "needs --self-play"),
        ("train --preset alliance --self-play --shaping-weight 3", "needs --shaping"),
        (f"{SHAPING} --opponents hider", "no opponents"),
        (f"{SHAPING} --algorithm a2c", "by PPO"),
        (f"{SHAPING} --team-reward 1", "its own reward"),
        (f"{SHAPING} --shaping-weight nan", "--shaping-weight"),
        (f"{SHAPING} --agents 1", "two agents"),
        (f"{SHAPING} --agents 128", "past the limit"),
    ],
)
def test_a_mistake_gets_one_line(words, cause, cmas):
    assert cause in cmas(words).mistake
