import csv
import shutil
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from places import SAMPLES, keeps_the_columns_of

from cmas_baselines import load
from cmas_baselines.runs.records import player_record
from cmas_baselines.scoring import matches
from cmas_env import evaluate
from cmas_env.games.paper.game import PaperGame
from cmas_env.play.evaluation import standard_error
from cmas_env.rules import Rules


def rows_of(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def test_each_row_is_what_evaluate_gives(cmas, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    PaperGame.built_in["explore-private"].save("=1+$x^$.json")
    varied = "--vary k=0,6 --vary explore-range=0.1:0.3,0.5:1 --vary memory_size=none,2"
    assert cmas(f"evaluate rtts =1+$x^$.json --preset dense {varied} --episodes 20").status == 0
    (folder,) = Path("runs").iterdir()
    rows = rows_of(folder / "sweep.csv")
    assert len(rows) == 16
    row = rows[10]
    assert list(row.values())[:4] == ["6", "0.1:0.3", "2", "rtts"]
    assert rows[11]["player"] == "'=1+$x^$.json"
    rules = {"k": 6, "explore_range": (0.1, 0.3), "memory_size": 2}
    own, other = (
        evaluate(each, "dense", episodes=20, **rules) for each in ("rtts", "explore-private")
    )
    assert float(row["mean"]) == pytest.approx(own.mean)
    behind = max(rows[10:12], key=lambda each: float(each["behind"]))
    assert float(behind["behind"]) == pytest.approx(abs(own.mean - other.mean))
    assert float(behind["behind_sem"]) == pytest.approx(standard_error(own.scores - other.scores))
    with Image.open(folder / "sweep.png") as picture:
        assert len(picture.convert("RGB").getcolors(1 << 24)) > 100


def test_several_players_need_no_folder(cmas, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lines = cmas("evaluate random rtts --episodes 20").out.splitlines()
    assert [(line.split()[0], "best" in line) for line in lines[4:]] == [
        ("random", False),
        ("rtts", True),
    ]
    assert not list(tmp_path.iterdir())


def test_a_stored_sweep_opens_without_playing(cmas, tmp_path, monkeypatch):
    folder = shutil.copytree(SAMPLES / "sweep-1", tmp_path / "run")
    monkeypatch.delattr(matches, "evaluated")
    assert cmas("evaluate random rtts --vary k=0,3 --episodes 7 --out", folder).status == 0
    assert keeps_the_columns_of(SAMPLES / "sweep-1" / "sweep.csv", folder / "sweep.csv")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--vary agent=2", "did you mean 'agents'"),
        ("--vary k", "as in k=0,3,6"),
        ("--vary k=1,two", "'two' is not a whole number"),
        ("--vary k=1,10 --preset dense", "k must be below n"),
        ("--vary k=none", "k must be a whole number"),
        ("--vary k=1 --vary k=2", "varied twice"),
        ("--vary k=1 --k 2", "both given and varied"),
        ("--vary explore_range=0.5", "a pair"),
        ("--vary agents=3,4 --opponents rtts,rtts", "has 3 entries"),
        (f"--vary k=1,2 --landscape {SAMPLES / 'landscape-1.csv'}", "cannot vary"),
        ("rtts --suite", "takes no --out"),
    ],
)
def test_a_mistake_is_refused_before_the_folder_is_made(cmas, tmp_path, words, cause):
    assert cause in cmas(f"evaluate random {words} --out", tmp_path / "run").mistake
    assert not (tmp_path / "run").exists()


def test_landscapes_vary_with_their_reading_options(cmas, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("a.csv").write_text("bits,fitness\n0,10\n1,30\n")
    Path("b.csv").write_text("bits,fitness\n0,30\n1,10\n")
    rows = cmas("evaluate random --vary landscape=a.csv,b.csv --rescale --json").json["rows"]
    expected = [evaluate("random", landscape=values).mean for values in ([0, 1], [1, 0])]
    assert [row["mean"] for row in rows] == expected


def test_an_edited_policy_is_another_player(tmp_path):
    def record(player):
        return player_record(player, Rules())

    def by_state(action):
        return lambda seen: np.where(seen[:, 3] == 1, action, 7)

    assert record(by_state(3)) == record(by_state(3)) != record(by_state(0))
    file = tmp_path / "edited_policy.py"
    file.write_text("def act(seen):\n    return (seen[:, 4] > 2) * 1\n")
    policy = load(f"{file}:act", "dense")
    before = record(policy)
    file.write_text(file.read_text("utf-8").replace("2", "3"))
    assert record(policy) != before


def test_networks_and_moves_vary(cmas, tmp_path):
    (tmp_path / "edges.txt").write_text("0 1")
    networks = ["full", "ring", "clubs:4", str(tmp_path / "edges.txt")]
    words = (
        f"evaluate random --episodes 3 --vary moves=paper,open --vary network={','.join(networks)}"
    )
    rows = cmas(words, "--json", "--out", tmp_path / "sweep").json["rows"]
    assert len({row["mean"] for row in rows}) == 8
    for row in rows:
        rules = {name: row[name] for name in ("moves", "network")}
        assert row["mean"] == evaluate("random", episodes=3, **rules).mean


def test_the_other_readings_are_options_and_can_vary(cmas, tmp_path):
    words = "evaluate rtts-matched --preset dense --episodes 7 --memory-starts 2 --json"
    rows = cmas(words, "--vary", "waiting_visits=True,false", "--out", tmp_path).json["rows"]
    alone = [cmas(words, *more).json["mean"] for more in ([], ["--no-waiting-visits"])]
    assert [row["mean"] for row in rows] == alone and alone[0] < alone[1]
