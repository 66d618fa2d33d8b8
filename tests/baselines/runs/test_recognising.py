"""A run folder knows its players again, and calls them only in real episodes."""

import functools
import json
import os
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

import numpy as np
import pytest
from places import SAMPLES

import cmas_env
from cmas_baselines import load, sampled
from cmas_baselines.rl.network_policy import NetworkPolicy
from cmas_baselines.runs.folder import open_run
from cmas_baselines.runs.records import player_record
from cmas_baselines.scoring import matches
from cmas_env import InputError, heuristic
from cmas_env.rules import make_rules

DENSE, CLASSIC = (make_rules(preset, {"steps": 5}) for preset in ("dense", "classic"))
MODULE = """
import functools, logging, threading, time
import numpy as np
import helping

class Own:
    def __init__(self):
        self.kinds, self.lock, self.log = {"a", "b", "c"}, threading.Lock(), logging.getLogger()
        self.random = np.random.default_rng(0)

    def predict(self, rows):
        return helping.act(rows)

player = Own()
"""


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def begin(player, rules=DENSE):
    with open_run("run", "test", {"players": [player_record(player, rules)]}):
        pass


def late(rows, when=2.0):
    return (rows[:, cmas_env.Column.TIME] > when) * 1


class Patient:
    def __init__(self, when):
        self.when = when

    def predict(self, rows):
        return late(rows, self.when)


def constant_network(tilt):
    return NetworkPolicy([(np.zeros((13, 8)), [tilt] + [0] * 7)], "relu")


@pytest.mark.parametrize(
    "make",
    [
        lambda value: functools.partial(late, when=value + 1),  # never reached in play
        lambda value: lambda rows, when=value + 1: late(rows, when),
        lambda value: constant_network(value + 1),
        lambda value: Patient(value / 4),
        lambda value: sampled("ppo", seed=value),
    ],
)
def test_a_changed_player_is_refused(make):
    begin(make(1))
    begin(make(1))
    with pytest.raises(InputError, match="other settings"):
        begin(make(2))


def test_other_values_that_play_alike_get_a_warning(caplog):
    begin(Patient(2))
    begin(Patient(2))
    assert "other values" not in caplog.text
    begin(Patient(3))
    assert "The player Patient holds other values" in caplog.text


def test_the_players_own_state_is_left_as_it_was():
    class Counting(Patient):
        def predict(self, rows):
            self.when += 1
            return late(rows)

    begin(player := Counting(0))
    assert player.when == 0


def test_a_firm_meets_only_real_episodes():
    seen = []

    @heuristic
    def diarist(firm, rng):
        firm.memory.setdefault("steps", []).append(firm.step)
        seen.append((firm.memory["steps"] == list(range(firm.step + 1)), len(firm.rivals)))
        return firm.point

    begin(diarist, CLASSIC)
    assert set(seen) == {(True, 7)}


@pytest.mark.slow
def test_a_mark_holds_in_another_process_and_place_until_a_helper_changes():
    def mark(folder, hash_seed):
        script = (
            "from cmas_baselines.runs.records import player_record; import cmas_env;"
            "print(player_record('own:player', cmas_env.rules.make_rules('dense', {})))"
        )
        environment = {**os.environ, "PYTHONHASHSEED": hash_seed}
        return subprocess.check_output([sys.executable, "-c", script], cwd=folder, env=environment)

    Path("here").mkdir()
    Path("here/own.py").write_text(MODULE, "utf-8")
    Path("here/helping.py").write_text("def act(rows):\n    return (rows[:, 6] > 2) * 1\n", "utf-8")
    shutil.copytree("here", "there")
    first = mark("here", "1")
    assert mark("there", "2") == first
    Path("here/helping.py").write_text("def act(rows):\n    return (rows[:, 6] > 30) * 1", "utf-8")
    assert mark("here", "1") != first


@pytest.mark.parametrize(
    "words",
    [
        "released_players.py:policy ppo --preset dense",
        "ppo --preset alliance --sample",
        "released_players.py:firm --preset classic",
    ],
)
def test_a_released_folder_with_policies_is_found_and_resumed(words, cmas, monkeypatch):
    with tarfile.open(SAMPLES / "policy-sweeps-1.tar.xz") as archive:
        archive.extractall(filter="data")
    monkeypatch.delitem(sys.modules, "released_players", raising=False)
    monkeypatch.delattr(matches, "evaluated")
    before = sorted(Path("runs").iterdir())
    for _ in range(2):
        outcome = cmas(f"evaluate {words} --vary k=1,2 --episodes 3 --steps 5 --json").json
    stored = json.loads(Path(outcome["out"], "checkpoints/setting-0.json").read_bytes())
    assert outcome["rows"][0]["mean"] == stored["state"]["state"]["players"][0]["mean"]
    assert sorted(Path("runs").iterdir()) == before


def test_a_released_folder_refuses_another_policy():
    Path("run").mkdir()
    mark = player_record(load("ppo", "dense"), DENSE).as_released
    settings = {"format": 1, "command": "test", "players": [mark]}
    Path("run/run.json").write_text(json.dumps(settings), "utf-8")
    with pytest.raises(InputError, match="other settings"):
        begin(late)
    begin("ppo")
