"""`simulate(summary=True)`, and the summary of `cmas simulate`."""

import tracemalloc
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from cmas_baselines.sweep import histories_plot
from cmas_env import Landscape, heuristic, simulate
from cmas_env.play import simulation


@heuristic
def tinkerer(firm, rng):
    return firm.point ^ 1 << rng.integers(firm.n)


def by_pandas(table):
    table = table.assign(performance=table["reward"] / table["top"])
    episodes = table.groupby(["episode", "step", "player"]).agg(
        reward=("reward", "mean"),
        performance=("performance", "mean"),
        distinct=("point", "nunique"),
    )
    steps = episodes.groupby(["step", "player"])
    return steps.mean().join(steps.sem().add_suffix("_sem"))


def assert_same(summary, table, **tolerance):
    found = summary.set_index(["step", "player"]).sort_index()
    pd.testing.assert_frame_equal(found, by_pandas(table), check_dtype=False, **tolerance)


@pytest.mark.parametrize(
    ("players", "preset", "episodes", "rules"),
    [
        ("copy-best", "classic", 150, {"n": 8, "shock_every": 4}),
        (["copy-best", tinkerer, "copy-best", "long-jump"], "classic", 40, {"network": "ring"}),
        ("mixed", "classic", 70, {"agents": 2, "landscape_seed": 3}),
        ("each", "dense", 9, {}),
        ("each", "classic", 2, {}),
        ("local-search", "classic", 1, {"n": 64}),
        (["hider", "sharer", "coin"], "alliance", 5, {}),
        ("random", "open", 3, {"landscape": Landscape(np.linspace(0, 0.9, 32))}),
    ],
)
def test_it_is_what_pandas_makes_of_the_table(players, preset, episodes, rules):
    game = {"players": players, "preset": preset, "episodes": episodes, "steps": 10, **rules}
    summary = pd.DataFrame(simulate(**game, summary=True, threads=1))
    assert_same(summary, pd.DataFrame(simulate(**game)), rtol=1e-9, atol=1e-12)
    assert summary.equals(pd.DataFrame(simulate(**game, summary=True, threads=2)))
    assert summary["step"].is_monotonic_increasing


def test_it_has_no_limit_and_its_memory_does_not_grow(monkeypatch):
    def peak(episodes):
        tracemalloc.start()
        simulate("copy-best", episodes=episodes, summary=True, agents=100, steps=10, n=8)
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return size

    monkeypatch.setattr(simulation, "MOST_ROWS", 1)
    peak(20)
    assert peak(1000) < 1.02 * peak(100)


def test_the_command_always_writes_it(cmas, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    command = "simulate copy-best long-jump --vary k=1,4 --episodes 5 --steps 6 --out"
    short = cmas(command, "run", "--summary", "--json").json
    written = Path("run/summary.csv").read_bytes()
    assert not Path("run/table.csv").exists() and Path("run/table.png").exists()
    assert cmas(command, "run", "--json").json["rows"] == short["rows"]
    assert Path("run/summary.csv").read_bytes() == written
    summary, table = (pd.read_csv(f"run/{name}.csv") for name in ("summary", "table"))
    for k in (1, 4):
        own = summary[summary["k"] == k].loc[:, "step":"distinct_sem"]
        assert_same(own, table[table["k"] == k], atol=1e-8)
    score = table.query("k == 1 and player == 'copy-best'").groupby("episode")["reward"].mean()
    first = short["rows"][0]
    assert (first["mean"], first["sem"]) == pytest.approx((score.mean(), score.sem()))

    monkeypatch.setattr(simulation, "MOST_ROWS", 100)
    assert "Only the summary is written, since the table would have 480" in cmas(command, "big").err
    assert Path("big/summary.csv").read_bytes() == written and not Path("big/table.csv").exists()


def test_the_command_keeps_a_users_own_summary(cmas, tmp_path):
    command = "simulate copy-best --episodes 2 --steps 2 --out"
    cmas(command, tmp_path)
    (tmp_path / "summary.csv").write_text("mine")
    assert "is not this run's summary" in cmas(command, tmp_path).err
    assert (tmp_path / "summary.csv").read_text() == "mine"


def test_the_picture_has_the_settings_side_by_side_on_shared_axes(cmas, tmp_path, monkeypatch):
    figures, draw = [], histories_plot.histories_figure
    monkeypatch.setattr(
        histories_plot, "histories_figure", lambda each: figures.append(draw(each)) or figures[0]
    )
    varied = "--vary k=0,1,2,3,4 --vary agents=2,9"
    cmas(f"simulate copy-best {varied} --episodes 3 --steps 4 --out", tmp_path)
    axes = [ax for ax in figures[0].axes if ax.get_visible()]
    assert [[line.get_label() for line in ax.lines] for ax in axes] == [
        ["agents = 2", "agents = 9"]
    ] * 10
    assert len({(ax.get_xlim(), ax.get_ylim()) for ax in axes}) == 2
