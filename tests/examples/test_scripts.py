import re
import runpy
import sys

import pytest
from places import ROOT

from cmas_env import Strategy, evaluate


@pytest.fixture
def script(capsys, monkeypatch):
    """Runs a script, and gives the numbers of each printed line, by its first word."""

    def run(path, *arguments):
        monkeypatch.setattr(sys, "argv", [path, *map(str, arguments)])
        runpy.run_path(str(ROOT / path), run_name="__main__")
        lines = capsys.readouterr().out.splitlines()
        return {
            line.split()[0]: [float(number) for number in re.findall(r"-?\d+\.\d+", line)]
            for line in lines
            if line.strip()
        }

    return run


def test_the_gymnasium_agent_beats_random(script):
    assert script("examples/gymnasium_agent.py")["mean"][0] > evaluate("random").mean + 0.05


def test_both_pettingzoo_forms_give_the_same_scores(script):
    printed = script("examples/pettingzoo_agents.py")
    assert printed["parallel"] == printed["AEC"]
    assert printed["AEC"][0] != printed["AEC"][1]


def test_the_own_policy_scores_alike_on_the_command_line(script, cmas):
    score = script("examples/own_policy.py")["score"][0]
    word = f"{ROOT / 'examples/own_policy.py'}:policy"
    outcome = cmas("evaluate --preset dense --episodes 1000 --json", word)
    assert outcome.json["mean"] == pytest.approx(score, abs=5e-5)


def test_run_rtts_counts_the_evaluations(script):
    printed = script("baselines/run_rtts.py", "--episodes", 50)
    assert (printed["rtts"][2], printed["rtts-matched"][2]) == (211, 8.4)
    assert printed["rtts"][0] > 5 * printed["rtts-matched"][0]


def test_train_neat_saves_the_strategy_that_it_scores(script, tmp_path):
    sizes = ["--population", 20, "--generations", 4, "--episodes", 4, "--test-episodes", 50]
    printed = script("baselines/train_neat.py", *sizes, "--out", tmp_path)
    saved = Strategy.load(tmp_path / "strategy.json")
    score = evaluate(saved, "dense", "explore-public", 50).mean
    assert printed["evolved"][0] == pytest.approx(score, abs=5e-5)
    assert score > printed["exploit-private"][0]


def test_the_open_learner_beats_flip_in_turn(script):
    printed = script("examples/open_learner.py", "--rounds", 12, "--episodes", 100)
    assert printed["learner"][0] > printed["flip-in-turn"][0] + 0.01


def test_the_full_network_leads_early_and_the_line_late(script, tmp_path):
    printed = script("examples/lazer_friedman.py", "--landscapes", 12, "--out", tmp_path / "a.png")
    (full_early, full_late, _), (line_early, line_late, _) = printed["full:"], printed["line:"]
    assert full_early > line_early + 0.1 and line_late > full_late + 0.1
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


def test_with_crowding_the_line_is_not_behind_at_the_end(script, tmp_path):
    printed = script(
        "examples/lazer_friedman.py", "--crowding", "--landscapes", 6, "--out", tmp_path / "a.png"
    )
    assert printed["100-line:"][1] > printed["100-full:"][1]


def test_peaks_multiply_with_k(script, tmp_path):
    printed = script("examples/levinthal_peaks.py", "--landscapes", 30, "--out", tmp_path / "a.png")
    peaks = [printed[f"n=10,k={k},adjacent:"][0] for k in range(9)]
    assert peaks == sorted(peaks) and peaks[0] == 1 and 70 < peaks[-1] < 82


def test_conformity_starts_slowly_and_ends_ahead(script, tmp_path):
    printed = script(
        "examples/barkoczi_galesic.py", "--landscapes", 10, "--out", tmp_path / "a.png"
    )
    alone, best, conformity = (
        printed[f"{name}:"] for name in ("alone", "best-member", "conformity")
    )
    assert best[0] > conformity[0] and conformity[1] > best[1] > alone[1]


def test_a_learner_among_past_selves_runs(script):
    pytest.importorskip("stable_baselines3")
    printed = script("baselines/past_selves.py", "random", "--timesteps", 1, "--episodes", 4)
    assert 0.4 < printed["eight"][0] < 0.8


def test_the_modeller_leads_by_less_on_shuffled_bits(script):
    printed = script("baselines/shuffled_bits.py", "--landscapes", 3, "--episodes", 7)
    assert printed["adjacent"][0] > printed["shuffled"][0] + 0.03


def test_ppo_general_changes_its_actions_with_its_opponents(script, tmp_path):
    printed = script(
        "baselines/behaviour_by_opponents.py", "--episodes", 10, "--out", tmp_path / "a.png"
    )
    assert printed["dense:"][0] > 0.2


def test_the_neat_python_script_beats_random(script):
    printed = script("examples/neat_python.py", 3)
    assert printed["winner"][0] > evaluate("random", "dense").mean + 0.03


def test_map_elites_fills_its_archive_and_draws_it(script, tmp_path):
    pytest.importorskip("ribs")
    filled, best = script("examples/map_elites.py", tmp_path / "archive.png", 3)["filled"]
    assert filled > 0.5 and best > evaluate("random", "dense").mean + 0.02
    assert (tmp_path / "archive.png").read_bytes().startswith(b"\x89PNG")
