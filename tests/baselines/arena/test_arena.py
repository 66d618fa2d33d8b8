import html
import json
import os
import shutil
from pathlib import Path

import numpy as np
import pytest
from places import SAMPLES

from cmas_baselines.arena import tournament
from cmas_baselines.arena.sharing import measure_sharing
from cmas_env import Strategy, evaluate
from cmas_env.games.paper.game import PaperGame
from cmas_env.kit.seeds import episode_seeds
from cmas_env.play.scoring import score_players
from cmas_env.players.roster import Mixture
from cmas_env.rules import make_rules

SMALL = "arena --preset dense --episodes 64 --population 8 --generations 4"
SAMPLE = SAMPLES / "arena-1"
DENSE, SEEDS = make_rules("dense", {}), episode_seeds(0, "evaluate", 100)


def mixture(**shares):
    return Mixture(
        tuple(PaperGame.built_in[name.replace("_", "-")] for name in shares),
        tuple(shares.values()),
    )


def test_a_pure_mixture_scores_as_its_player_for_tables_and_policies_alike():
    players = ["explore-private", lambda observations: np.full(len(observations), 7)]
    scores = score_players(DENSE, players, mixture(random=0, rtts=1), SEEDS)
    assert (scores == evaluate("explore-private", "dense", "rtts", 100).scores).all()


def test_a_mixture_draws_each_seat_by_its_shares():
    lineups = mixture(random=0.2, rtts=0.8).seated(DENSE, episode_seeds(0, "test", 2000), 7).lineups
    randoms = (lineups[:, 1:] == 1).sum(axis=1)
    assert (randoms.mean(), randoms.var()) == pytest.approx((1.4, 7 * 0.2 * 0.8), rel=0.1)


def test_sharing_is_measured_from_what_seats_do():
    def measured(**shares):
        return list(measure_sharing(DENSE, mixture(**shares), SEEDS).values())

    assert measured(explore_public=0.5, rtts=0.5) == [1, 1]
    assert measured(exploit_private=1) == [0, 0]
    assert measured(rtts=1) == [None, None]
    assert measured(random=1) == pytest.approx([0.5, 0.5], abs=0.02)


def test_an_arena_finds_the_dominant_player_and_grows(cmas, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    name = "&lt;$x$.json" if os.name == "nt" else "<b>$x$.json"  # Windows forbids < in a name
    PaperGame.built_in["explore-private"].save(name)
    outcome = cmas(f"{SMALL} rtts-matched {name} --grow 1 --json --out run")
    result = outcome.json
    assert result["players"] == ["rtts-matched", name, "response 1"]
    first = result["rounds"][0]
    assert first["shares"] == {"rtts-matched": 0, name: 1}
    assert first["regret"] == {"player": name, "mean": 0, "sem": 0}
    assert name in result["stable"] and "rtts-matched" not in result["stable"]
    assert result["exploitability"]["rtts-matched"]["mean"] > 0.2
    cell = result["payoffs"]["rtts-matched"][name]
    expected = evaluate("rtts-matched", "dense", "explore-private", 1000).mean
    assert cell["mean"] == pytest.approx(expected, abs=4 * cell["sem"])
    assert Strategy.load("run/responses/response-1.json") == Strategy(**first["response"])
    page = Path("run/arena.html").read_text("utf-8")
    assert "<b>" not in page and html.escape(name) in page and page.count("<img") == 5
    stored = (
        json.loads(path.read_text("utf-8"))["state"] for path in Path("run/checkpoints").iterdir()
    )
    announced = int(outcome.err.partition("\nCompiling")[0].split()[-2].replace(",", ""))
    assert sum(each["episodes"] for each in stored) == announced


def test_a_stored_arena_opens_without_playing(cmas, tmp_path, monkeypatch):
    folder = shutil.copytree(SAMPLE, tmp_path / "run")
    monkeypatch.delattr(tournament, "score_players")
    assert "everyone earns" in cmas(f"{SMALL} random rtts --out", folder).out
    written, stored = (
        json.loads((each / "arena.json").read_text("utf-8")) for each in (folder, SAMPLE)
    )
    assert stored.items() <= written.items()


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("rtss", "did you mean 'rtts'"),
        ("random --agents 1", "agents must be at least 2"),
        ("random --grow -1", "grow must be"),
        ("random --population 2", "population must be"),
    ],
)
def test_a_mistake_is_refused_before_the_folder_is_made(cmas, tmp_path, words, cause):
    assert cause in cmas(f"arena {words} --out", tmp_path / "run").mistake
    assert not (tmp_path / "run").exists()


def test_under_open_moves_a_best_response_is_a_short_open_rule(cmas, tmp_path):
    words = "arena jump-private flip-private --preset open --episodes 32 --steps 30 --grow 1 --out"
    result = cmas(words, tmp_path, "--json").json
    assert result["rounds"][0]["shares"]["flip-private"] > 0.9
    response = result["exploitability"]["jump-private"]
    assert response["mean"] > 0.05 and response["response"]["move"] != "jump"
    assert "best short rule" in (tmp_path / "arena.html").read_text("utf-8")


@pytest.mark.parametrize("network", ["star", "line", "clubs:7"])
def test_a_network_whose_first_seat_cannot_stand_for_all_is_refused(cmas, tmp_path, network):
    words = f"arena explore-public explore-private --network {network} --out"
    assert "--schelling takes any" in cmas(words, tmp_path / "run").mistake
