"""A result says what it is a result of, and a keyword that does nothing is warned of."""

import csv
import json
import shutil
from pathlib import Path

import gymnasium
import numpy as np
import pytest
from places import SAMPLES

import cmas_env
from cmas_baselines import evaluate_suite, load
from cmas_baselines.evolution import evolve
from cmas_baselines.reports import charts
from cmas_env import InputError, evaluate, evaluate_group
from cmas_env.rules import make_rules

SMALL = "--population 4 --generations 1 --episodes 2"


@pytest.fixture
def figures(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    saved = []
    monkeypatch.setattr(charts, "save_figure", lambda figure, path: saved.append(figure))
    return saved


def test_an_evaluation_names_its_task_rules_and_opponents():
    result = evaluate("random", "dense", ["rtts", "ppo", "ppo"], 2, agents=4, network="ring")
    assert (result.preset, result.changed_rules) == ("dense", {"agents": 4, "network": "ring"})
    assert repr(result).endswith(
        "episodes=2, preset='dense', agents=4, network='ring', opponents='rtts, 2 × ppo')"
    )
    assert "preset='sparse', opponents='mixed'" in repr(evaluate("random", episodes=1))
    assert evaluate_group(["random"] * 8, episodes=1).opponents == "nobody"


@pytest.mark.parametrize(
    ("words", "file", "opponents"),
    [
        ("evaluate random --vary network=full,ring --vary k=1,2 --episodes 2", "sweep", "mixed"),
        ("simulate random --episodes 2", "table", None),
        ("arena random rtts --schelling --episodes 2", "schelling", None),
        (f"evolve {SMALL} --test-episodes 2 --opponents ppo", "curve", "ppo"),
    ],
)
def test_a_commands_words_files_and_pictures_name_them(words, file, opponents, cmas, figures):
    said = "on dense with steps = 5" + (f" against {opponents}" if opponents else "")
    assert said in cmas(words, "--preset", "dense", "--steps", 5, "--out", "run").out
    with Path(f"run/{file}.csv").open(encoding="utf-8") as stored:
        row = next(csv.DictReader(stored))
    assert (row["preset"], row["changed_rules"]) == ("dense", "steps = 5")
    assert row.get("opponents") == opponents
    (figure,) = figures
    assert said in figure.get_suptitle().replace("\n", " ")
    if file == "sweep":
        assert "seat 0" in figure.get_suptitle() and len({ax.get_ylim() for ax in figure.axes}) == 1


def test_free_evaluations_on_the_open_task_are_not_comparable(cmas, figures, caplog):
    assert not evaluate("rtts", "open", episodes=1).comparable
    assert not evaluate_group(["random", "rtts"], moves="open", episodes=1).comparable
    assert evaluate("random", "open", "rtts", 1).comparable and evaluate("rtts").comparable
    assert not evolve("open", population=4, generations=1, episodes=1, test_episodes=2).comparable
    assert "cannot be compared" in caplog.text
    for words in (
        "evaluate rtts --episodes 2",
        "evaluate rtts --suite --episodes 7",
        "watch rtts --steps 1 --out one.png",
        f"evolve {SMALL} --test-episodes 2 --out evolved",
    ):
        outcome = cmas(words, "--preset", "open")
        assert "cannot be compared" in outcome.err and "(not comparable)" in outcome.out
        assert cmas(words, "--preset", "open", "--json").json["comparable"] is False
    assert json.loads(Path("evolved/result.json").read_bytes())["comparable"] is False


def test_a_sweep_does_not_rank_what_is_not_comparable(cmas):
    unfair, fair = cmas("evaluate rtts random --preset open --episodes 7 --json").json["rows"]
    assert unfair["mean"] > fair["mean"] and (unfair["behind"], fair["behind"]) == (None, 0)
    assert (unfair["comparable"], fair["comparable"]) == (False, True)


@pytest.mark.parametrize(
    ("players", "doubt"),
    [
        (["rtts", "neat"], "rtts is built in"),
        (["one.json", "twin.json"], "given twice"),
        (["ppo", "ppo-team"], "differ in more than the seed"),
        (["one.json", "neat"], "different kinds"),
        (["neat", str(SAMPLES / "strategy-1.json")], None),
        ([lambda rows, at=at: np.full(len(rows), at) for at in (4, 7)], None),
    ],
)
def test_the_suite_says_when_players_are_no_seeds_of_one_method(players, doubt, figures, caplog):
    for name in ("one.json", "twin.json"):
        shutil.copy(SAMPLES / "policy-1.json", name)
    found = evaluate_suite({"dense": players}, episodes=7).doubt
    assert (found is None and not caplog.text) if doubt is None else doubt in found in caplog.text


def test_the_command_does_not_call_them_seeds(cmas):
    out = cmas("evaluate random rtts --suite --preset dense --episodes 7").out
    assert "trained seeds" not in out and "not of one method's seeds" in out and "of dense" in out


@pytest.mark.parametrize(
    ("preset", "rules", "warning"),
    [
        ("classic", {"shock_share": 0.3}, "no effect without shock_every"),
        ("classic", {"shock_every": 100}, "no shock comes"),
        ("classic", {"shock_every": 5, "shock_share": 0}, "still changes one"),
        ("classic", {"radius": 4}, "radius changes no fitness"),
        ("classic", {"threshold": 0.7}, "changes no score"),
        ("dense", {"intensity_start": 0.9, "intensity_visits": 3}, "intensity_visits changes no"),
        ("dense", {"intensity_start": 1, "intensity_end": 1, "rechecks": 3}, "rechecks has no"),
        ("dense", {"k": 0, "interactions": "random"}, "no effect with k = 0"),
        ("dense", {"waiting_visits": False}, "rtts-matched does not play"),
    ],
)
def test_a_rule_that_does_nothing_is_warned_of(preset, rules, warning, caplog):
    gymnasium.make(f"CMAS-{preset.title()}-v0", **rules)
    assert warning in caplog.text


def test_rules_that_matter_get_no_warning(caplog):
    make_rules("classic", {"shock_every": 10, "shock_share": 0.3})
    make_rules("classic", make_rules("classic", {}).keywords())
    evaluate("rtts-matched", "dense", episodes=1, waiting_visits=False, radius=1)
    assert not caplog.text
    gymnasium.make("CMAS-Dense-v0", team_reward=1)
    assert "one learner" in caplog.text


@pytest.mark.parametrize(
    ("mistake", "words"),
    [
        (lambda: evaluate("rtts", "classic"), "cannot play on classic"),
        (lambda: evaluate("random", "alliance", rechecks=2), "no meaning on alliance"),
        (lambda: evaluate(load("ppo", "alliance"), "dense"), "nobody does on dense"),
        (lambda: evaluate("random", "alliance", flat_actions=True), "argument of an environment"),
        (lambda: evaluate(lambda rows: np.ones(len(rows), int), "alliance"), r"Discrete\(128\)"),
        (lambda: gymnasium.make_vec("CMAS-Dense-Tuple-v0", 2), r"batch_env\(2, 'dense'\)"),
        (lambda: cmas_env.simulate(["random"] * 2, network=np.eye(3)), "3 nodes, but there are 2"),
    ],
)
def test_a_message_names_the_task_and_the_way_out(mistake, words):
    with pytest.raises(InputError, match=words):
        mistake()


def test_a_function_plays_flat_actions_once_it_names_their_space():
    def tell_all(rows):
        return np.full(len(rows), 127)

    tell_all.action_space = gymnasium.spaces.Discrete(128)
    one, other = (evaluate(each, "alliance", episodes=2) for each in (tell_all, "sharer"))
    assert one.mean == other.mean
