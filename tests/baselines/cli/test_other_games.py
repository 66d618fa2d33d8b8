"""The commands on the alliance and classic games."""

import json

import pytest
from places import SAMPLES

import cmas_baselines
import cmas_env
from cmas_baselines.suite.scenarios import ALLIANCE_BACKGROUNDS
from cmas_env import AllianceStrategy
from cmas_env.games.alliance.game import AllianceGame

EVOLVE = "evolve --preset alliance --population 6 --episodes 2 --test-episodes 4 --steps 5 --json"


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(("preset", "rows"), [("alliance", 9), ("classic", 5)])
def test_the_suite_plays_every_opponent_set(preset, rows, cmas):
    report = cmas(f"evaluate random --suite --preset {preset} --episodes 7 --json").json
    assert len(report["rows"]) == rows
    for row in report["rows"]:
        wanted = 1 + (row["mean"] - row["best_manual_mean"]) / 0.08 if preset == "alliance" else 0
        assert row["normalised"] == pytest.approx(wanted)


def test_the_scenarios_backgrounds_are_in_no_opponent_set(cmas):
    rows = cmas("evaluate tit-for-tat --scenarios --preset alliance --episodes 3 --json").json[
        "rows"
    ]
    assert len(rows) == 9 and (rows[-1]["best_action"], rows[-1]["normalised"]) == (
        "tit-for-tat",
        1,
    )
    assert not set(ALLIANCE_BACKGROUNDS.values()) & {*AllianceGame.kinds, *AllianceGame.deal}
    assert "dense and alliance only" in cmas("evaluate random --scenarios --preset open").mistake


@pytest.mark.parametrize(
    "words",
    [
        "sharer hider --preset alliance --vary swaps=false,true --vary network=full,ring",
        "copy-best random --preset classic "
        "--vary interactions=random,blocks --vary shock_every=none,2",
    ],
)
def test_a_sweep_tells_its_settings_apart(words, cmas):
    rows = cmas(f"evaluate {words} --episodes 3 --steps 6 --json").json["rows"]
    assert len(rows) == 8 and len({row["mean"] for row in rows[::2]}) > 2


@pytest.mark.parametrize("words", ["sharer hider --preset alliance", "--preset classic"])
def test_the_arena_finds_a_best_short_rule(words, cmas):
    outcome = cmas(f"arena {words} --episodes 8 --steps 4 --grow 1 --out run")
    assert outcome.status == 0 and "The best short rule" in outcome.out


def test_alliance_is_a_prisoners_dilemma(cmas):
    rows = cmas("arena sharer hider --preset alliance --schelling --episodes 30 --json").json[
        "rows"
    ]
    score = {(row["player"], row["first_seats"]): row["mean"] for row in rows}
    assert score["sharer", 8] > score["hider", 0] + 0.05 > score["sharer", 1] + 0.1


@pytest.mark.parametrize("opponents", ["mixed", "self"])
def test_an_evolved_alliance_strategy_is_saved_and_plays(opponents, cmas):
    first, again = (cmas(EVOLVE, "--generations", 3, "--opponents", opponents).json for _ in "12")
    assert first == again
    strategy = AllianceStrategy.load(f"{first['out']}/strategy.json")
    assert cmas_baselines.load(f"{first['out']}/strategy.json") == strategy


@pytest.mark.parametrize("words", ["", "--self-play --swaps --network star --algo a2c"])
def test_both_files_of_an_alliance_run_play_alike(words, cmas):
    pytest.importorskip("stable_baselines3")
    small = "--steps 4 --timesteps 1 --test-episodes 2 --threads 1 --out run"
    assert cmas(f"train --preset alliance {words} {small}").status == 0
    one, other = (
        cmas_env.evaluate(f"run/{name}", "alliance", episodes=3)
        for name in ("policy.json", "model.zip")
    )
    assert one.scores.tolist() == other.scores.tolist()


def test_the_samples_of_the_alliance_formats_play_as_they_say():
    assert json.loads((SAMPLES / "policy-3.json").read_text("utf-8"))["format"] == 3
    wanted = cmas_env.evaluate("grudger", "alliance", "turncoat", 3).scores.tolist()
    for name in ("policy-3.json", "alliance-1.json"):
        assert (
            cmas_env.evaluate(SAMPLES / name, "alliance", "turncoat", 3).scores.tolist() == wanted
        )


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("train --preset classic", "no learner for classic"),
        ("train --preset alliance --algo dqn", "does not train on offers"),
        ("train --preset alliance --notes points", "open task only"),
        ("evolve --preset classic", "no strategy to evolve"),
        ("evolve --preset alliance --encoding table", "encoding for the alliance game"),
        ("reproduce --preset alliance", "nothing of other tasks"),
        ("evaluate ppo --preset classic", "no ppo for classic"),
        ("evaluate neat --preset alliance --moves paper", "another game"),
        ("evaluate random --vary k=1,2 --interactions matrix.csv", "cannot vary"),
    ],
)
def test_what_has_no_meaning_gets_one_line(words, cause, cmas, tmp_path):
    (tmp_path / "matrix.csv").write_text("1,0,0\n0,1,0\n0,0,1\n")
    assert cause in cmas(words).mistake
