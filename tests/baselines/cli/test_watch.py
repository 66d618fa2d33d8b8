import os
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from places import ROOT

from cmas_env import Strategy, viz
from cmas_env.viz.frames.stage import HEIGHT, WIDTH


def test_a_gif_runs_from_the_first_steps_picture_to_the_lasts(cmas, tmp_path):
    path = tmp_path / "new folder" / "ride.GIF"
    said = cmas("watch exploit-private --seed 3 --first 8 --last 10 --json --out", path).json
    episode = viz.record("exploit-private", seed=3)
    assert (said["scores"], said["players"]) == (episode.scores.tolist(), list(episode.names))
    stills = []
    for step in (8, 10):
        episode.save(tmp_path / "still.png", last=step)
        stills.append(np.array(Image.open(tmp_path / "still.png"), int))
    with Image.open(path) as film:
        assert (film.size, film.n_frames, film.info["loop"]) == ((WIDTH, HEIGHT), 7, 0)
        for frame, nearest in ((0, 0), (6, 1)):
            film.seek(frame)
            errors = [abs(np.array(film.convert("RGB")) - still).mean() for still in stills]
            assert np.argmin(errors) == nearest and min(errors) < 4


def test_a_saved_strategy_with_an_odd_name_is_drawn_on_the_map(cmas, tmp_path):
    player = tmp_path / ("$x^{ 戦略$.json" if os.name == "nt" else "$\\frac{ <b>戦略.json")
    Strategy(np.eye(4), np.eye(2)).save(player)
    for view in ("map", "sphere"):
        done = cmas(
            f"watch --n 9 --agents 20 --last 2 --view {view} --out",
            tmp_path / f"{view}.png",
            player,
        )
        assert (done.status, done.err) == (0, "") and player.name in done.out
    flat, sphere = (np.array(Image.open(tmp_path / f"{view}.png")) for view in ("map", "sphere"))
    assert np.array_equal(flat[:, 490:], sphere[:, 490:]) and not np.array_equal(flat, sphere)


@pytest.mark.parametrize("preset", ["sparse", "dense"])
def test_a_page_of_100_steps_is_under_3_mb_even_with_tree_search_in_every_seat(
    cmas, tmp_path, preset
):
    path = tmp_path / "replay.html"
    assert cmas(f"watch rtts --opponents rtts --preset {preset} --out", path).status == 0
    assert 500_000 < path.stat().st_size < 3_000_000


def test_the_readmes_animation_is_under_2_mb():
    assert (ROOT / "docs/images/wave-riding.gif").stat().st_size < 2_000_000


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("random --out a.mp4", "must end in .gif, .png or .html, not 'a.mp4'"),
        ("random", "--out"),
        ("rando --out a.gif", "did you mean 'random'"),
        ("random --out folder.gif", "is a folder"),
        ("random --out file/deep/a.gif", "file is not a folder"),
        ("random --out a.gif --last 101", "last must be from 0 to 100"),
        ("random --out a.gif --first 9 --last 8", "first must be from 0 to 8"),
        ("random --out a.gif --follow 8", "follow must be from 0 to 7"),
        ("random --out a.gif --view map", "n is at most 16"),
        ("random --out a.gif --view globe", "unknown view"),
        ("random --out a.gif --frames-per-step 0", "frames_per_step must be"),
        ("random --out a.gif --steps 5000", "at most 2,000 frames"),
        ("random --out a.html --steps 50000", "past the limit of 100"),
    ],
)
def test_a_mistake_is_named_and_nothing_is_written(cmas, tmp_path, monkeypatch, words, cause):
    monkeypatch.chdir(tmp_path)
    Path("folder.gif").mkdir()
    Path("file").touch()
    assert cause in cmas(f"watch {words}").mistake
    assert len(list(tmp_path.iterdir())) == 2
