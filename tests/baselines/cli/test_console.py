"""Consoles that lack some letters."""

import io
import sys

import gymnasium
import pytest

import cmas_baselines
from cmas_baselines.cli import main


@pytest.fixture(params=["ascii", "cp1252"])
def console(request):
    return io.TextIOWrapper(io.BytesIO(), request.param, write_through=True)


def test_a_command_prints_stand_ins(console, tmp_path, monkeypatch):
    cmas_baselines.load("neat").save(tmp_path / "śżółty.json")
    monkeypatch.setattr(sys, "stdout", console)
    assert main(["evaluate", str(tmp_path / "śżółty.json"), "--episodes", "2"]) == 0
    text = console.buffer.getvalue().decode(console.encoding)
    assert "?ty.json scores" in text and ("±" in text or "+/-" in text)


def test_a_frame_and_a_player_can_be_printed(console, monkeypatch):
    monkeypatch.setattr(sys, "stdout", console)
    env = gymnasium.make("CMAS-Dense-v0", render_mode="ansi")
    env.reset(seed=0)
    print(env.render(), cmas_baselines.load("ppo"), cmas_baselines.load("ppo", "open"))
    assert console.buffer.getvalue().splitlines()[2].split()[3].isdigit()
