import csv
import json
import shlex

import numpy as np
import pytest
from places import SAMPLES

import cmas_env
from cmas_baselines import load
from cmas_baselines.rl.settings import TrainingSettings
from cmas_baselines.rl.tuning import TUNINGS, Tuning
from cmas_env.rules import make_rules

sb3 = pytest.importorskip("stable_baselines3")

from cmas_baselines.rl.checkpoint import restore  # noqa: E402
from cmas_baselines.rl.trainer import Trainer  # noqa: E402

# Three rounds of 1,024 games.
TINY = "train --preset dense --steps 4 --timesteps 12000 --test-episodes 20 --threads 1 --json"


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.slow
def test_a_short_run_beats_random_play_and_reports_what_evaluate_finds(cmas, tmp_path):
    words = "train --preset dense --timesteps 150000 --test-episodes 300 --seed 3 --json --out"
    report = cmas(words, tmp_path).json
    own, manual, random = (
        cmas_env.evaluate(load(str(word), "dense"), "dense", episodes=300, seed=3)
        for word in (tmp_path / "policy.json", "explore-private", "random")
    )
    assert own.mean > random.mean + 0.03
    assert (report["mean"], report["sem"]) == pytest.approx((own.mean, own.sem))
    assert report["best_manual"] == "explore-private"
    assert report["lead"] == pytest.approx(own.mean - manual.mean)
    assert report["lead_sem"] == pytest.approx(
        np.std(own.scores - manual.scores, ddof=1) / 300**0.5
    )
    assert json.loads((tmp_path / "result.json").read_text("utf-8"))["mean"] == report["mean"]
    curve = list(csv.DictReader((tmp_path / "curve.csv").read_text("utf-8").splitlines()))
    assert [int(row["timesteps"]) for row in curve] == list(range(25_600, 153_601, 25_600))
    assert float(curve[-1]["lead"]) == pytest.approx(report["lead"], abs=0.01)
    assert (tmp_path / "curve.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("algorithm", TUNINGS)
def test_an_interrupted_run_resumes_to_the_same_policy(algorithm, cmas, tmp_path, monkeypatch):
    words = f"{TINY} --algorithm {algorithm} --checkpoint-seconds 0 --out"
    whole = cmas(words, tmp_path / "whole").json
    play_round, played = Trainer.play_round, []

    def interrupted_once(trainer):
        row = play_round(trainer)
        played.append(len(trainer.curve))
        if played == [1, 2]:
            raise KeyboardInterrupt
        return row

    monkeypatch.setattr(Trainer, "play_round", interrupted_once)
    assert cmas(words, tmp_path / "cut").status == 130
    resumed = cmas(words.replace("--threads 1", "--threads 2"), tmp_path / "cut").json
    assert resumed["mean"] == whole["mean"] == cmas(words, tmp_path / "cut").json["mean"]
    assert played == [1, 2, 2, 3]
    for name in ("policy.json", "curve.csv"):
        assert (tmp_path / "cut" / name).read_text("utf-8") == (
            tmp_path / "whole" / name
        ).read_text("utf-8")


@pytest.mark.parametrize("algorithm", TUNINGS)
def test_both_exports_act_on_raw_observations_as_the_learner_does(algorithm, tmp_path):
    rules = make_rules("dense", {"steps": 4})
    trainer = Trainer(TrainingSettings(algorithm, TUNINGS[algorithm], rules, "mixed", 1, 0, True))
    trainer.play_round()
    policy = trainer.policy()
    (tmp_path / "model.zip").write_bytes(trainer.sb3_file())
    raw = np.random.default_rng(0).random((2000, 13), np.float32)
    learnt = trainer.model.predict(trainer.env.calibration.whiten(raw), deterministic=True)[0]
    loaded = getattr(sb3, algorithm.upper()).load(tmp_path / "model.zip")
    assert len(set(learnt)) > 1
    assert loaded.action_space.n == 16
    for actions in (policy(raw), loaded.predict(raw, deterministic=True)[0]):
        assert (actions == learnt).mean() > 0.995  # rounding may turn a near tie


def test_a_twins_baseline_ignores_its_own_action():
    def first_rewards(actions):
        trainer = Trainer(TrainingSettings("ppo", TUNINGS["ppo"], rules, "mixed", 1))
        trainer.env.seed(0)
        trainer.env.reset()
        raw = trainer.env.venv.step(actions)[1]
        trainer.env.seed(0)
        trainer.env.reset()
        return raw[0], trainer.env.step(actions)[1][0]

    rules = make_rules("dense", {"steps": 2})
    played = [first_rewards(np.r_[own, np.zeros(1023, int)]) for own in (0, 2, 6)]
    raw, conditioned = np.transpose(played)
    assert np.ptp(raw) > 0
    assert np.diff(conditioned) == pytest.approx(5 * np.diff(raw), abs=1e-5)


def test_the_command_in_a_policy_file_makes_it_again(cmas, tmp_path):
    options = "--algo A2C --explore-range 0.2 0.9 --conditional-store --opponents ppo --seed 4"
    assert cmas(f"{TINY} {options} --out", tmp_path / "first").status == 0
    policy = (tmp_path / "first" / "policy.json").read_text("utf-8")
    _, *words = shlex.split(json.loads(policy)["command"])
    assert cmas("", *words, "--test-episodes", 2, "--out", tmp_path / "again").status == 0
    assert (tmp_path / "again" / "policy.json").read_text("utf-8") == policy


def test_a_folder_with_other_settings_or_a_damaged_checkpoint_is_left_alone(cmas, tmp_path):
    assert cmas(f"{TINY} --out", tmp_path).status == 0
    checkpoint = tmp_path / "checkpoints" / "training.json"
    checkpoint.write_bytes(checkpoint.read_bytes()[:-500])
    before = contents(tmp_path)
    assert "seed is 0 there and 1 here" in cmas(f"{TINY} --seed 1 --out", tmp_path).mistake
    assert "damaged" in cmas(f"{TINY} --out", tmp_path).mistake
    assert contents(tmp_path) == before


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--algorithm pppo", "did you mean 'ppo'"),
        ("--timesteps 0", "timesteps must be"),
        ("--test-episodes 1", "--test-episodes must be"),
        ("--seed -1", "seed must be"),
        ("--opponents rtts,rtts", "7 entries"),
        ("--k 12", "k must be below n"),
        ("--threads 0", "threads must be"),
    ],
)
def test_a_mistake_makes_no_folder(options, message, cmas, tmp_path):
    assert message in cmas(f"{TINY} {options} --out", tmp_path / "run").mistake
    assert not (tmp_path / "run").exists()


@pytest.mark.parametrize("steps", [1, 7, 100, 1009, 100_000])
@pytest.mark.parametrize("algorithm", TUNINGS)
def test_a_round_is_whole_episodes_and_whole_updates(algorithm, steps):
    tuning = TUNINGS[algorithm]
    settings = TrainingSettings(
        algorithm, tuning, make_rules("dense", {"steps": steps}), "mixed", 10**6
    )
    assert steps % settings.rollout == settings.seats % tuning.twins == 0
    assert 0 <= settings.timesteps - 10**6 < settings.round_steps


def test_a_checkpoint_of_format_1_resumes():
    tuning = Tuning((3,), 1e-3, 10, 1, {"buffer_size": 64, "learning_starts": 0})
    trainer = Trainer(
        TrainingSettings("dqn", tuning, make_rules("dense", {"steps": 800}), "random", 51_200)
    )
    fresh = trainer.policy().layers[-1].weights
    restore(trainer, (SAMPLES / "training-checkpoint-1.json").read_text("utf-8"))
    assert not np.array_equal(trainer.policy().layers[-1].weights, fresh)
    assert trainer.model.replay_buffer.size() == 2
    trainer.play_round()
    assert [row["timesteps"] for row in trainer.curve] == [25_600, 51_200]


@pytest.mark.parametrize(
    ("options", "notes"),
    [
        ("", "points"),
        ("--notes model --algo a2c", "model"),
        ("--algo dqn", None),
        ("--self-play", "points"),
    ],
)
def test_both_files_of_an_open_run_record_its_notes_and_play_alike(options, notes, cmas, tmp_path):
    game = "--preset open --n 5 --steps 4 --json"
    words = f"train {game} --timesteps 1 --test-episodes 20 --threads 1 {options} --out"
    report = cmas(words, tmp_path).json
    saved = json.loads((tmp_path / "policy.json").read_text("utf-8"))
    assert (saved["format"], saved["notes"]) == (2, notes)
    for name in ("policy.json", "model.zip"):
        player = load(tmp_path / name)
        group = [player] * (8 if "self" in options else 1)
        played = cmas_env.evaluate_group(group, "open", episodes=20, n=5, steps=4)
        assert played.mean == pytest.approx(report["mean"])
        assert cmas("evaluate --preset dense", tmp_path / name).mistake
    assert cmas(words, tmp_path).json == report  # from its checkpoint


def test_self_play_trains_the_seats_that_a_list_leaves_free(cmas, tmp_path):
    words = f"{TINY} --self-play --opponents rtts,random --team-reward 0.5 --out"
    report = cmas(words, tmp_path).json
    group = [load(str(tmp_path / "policy.json"), "dense")] * 6
    played = cmas_env.evaluate_group(group, "dense", ["rtts", "random"], 20, steps=4)
    assert (report["mean"], report["sem"]) == pytest.approx((played.mean, played.sem))
    assert "team_reward is 0.5 there" in cmas(words.replace("0.5", "1"), tmp_path).mistake
    assert "needs --self-play" in cmas("train --team-reward 1").mistake
    assert "a list of them" in cmas("train --self-play --opponents mixed").mistake


def test_self_play_takes_a_single_opponent(cmas, tmp_path):
    words = f"{TINY.replace(' --json', '')} --self-play --opponents rtts --out"
    assert "against 6 of its own copies and rtts" in cmas(words, tmp_path).out
