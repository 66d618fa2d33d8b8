import csv
import shutil

import pytest
from places import SAMPLES, keeps_the_columns_of

from cmas_baselines.arena import schelling

# From a separate simulator, over 400 episodes, by the number of sharers.
SHARER = {1: 0.379, 2: 0.378, 3: 0.385, 4: 0.397, 5: 0.411, 6: 0.429, 7: 0.453, 8: 0.481}
HIDER = {0: 0.382, 1: 0.382, 2: 0.385, 3: 0.393, 4: 0.404, 5: 0.420, 6: 0.435, 7: 0.455}


def test_dense_is_a_stag_hunt(cmas, tmp_path, monkeypatch):
    words = "arena explore-public explore-private --schelling --preset dense --episodes 400 --out"
    rows = cmas(words, tmp_path, "--json").json["rows"]
    for name, expected in (("explore-public", SHARER), ("explore-private", HIDER)):
        own = {row["first_seats"]: row["mean"] for row in rows if row["player"] == name}
        assert own == pytest.approx(expected, abs=0.007)
    assert (
        len(list(csv.DictReader((tmp_path / "schelling.csv").read_text("utf-8").splitlines())))
        == 16
    )
    assert (tmp_path / "schelling.png").read_bytes().startswith(b"\x89PNG")
    monkeypatch.delattr(schelling, "score_groups")
    assert f"{rows[0]['mean']:.4f}" in cmas(words, tmp_path).out


def test_it_takes_two_players(cmas):
    assert "two different players, not 1" in cmas("arena rtts rtts --schelling").mistake


def test_a_stored_diagram_opens_without_playing(cmas, tmp_path, monkeypatch):
    folder = shutil.copytree(SAMPLES / "schelling-1", tmp_path / "run")
    monkeypatch.delattr(schelling, "score_groups")
    words = (
        "arena explore-public explore-private --schelling --preset dense --episodes 4 --agents 2"
    )
    assert cmas(words, "--out", folder).status == 0
    assert keeps_the_columns_of(SAMPLES / "schelling-1/schelling.csv", folder / "schelling.csv")
