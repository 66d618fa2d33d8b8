"""What editors, type checkers and `--help` show of the package."""

import inspect
import re
import subprocess
import sys
import typing

import pytest
from places import ROOT

import cmas_baselines
import cmas_env
from cmas_baselines.cli.options import RULE_OPTIONS
from cmas_env import Column, OpenActions, Source, cmas_v0
from cmas_env.game.moves import MOVES
from cmas_env.game.rules import KEYWORDS

USERS_FILE = """
import cmas_baselines, cmas_env
from cmas_baselines.evolution import evolve
from cmas_env import cmas_v0, viz
from cmas_env.sb3 import make_vec_env

score: float = cmas_env.evaluate("random", radius=3, k=2, network="ring").mean
cmas_env.evaluate(cmas_baselines.load("ppo", "dense"), opponents=["rtts", lambda rows: rows])
cmas_baselines.load("neat", "dense").s1
cmas_baselines.evaluate_suite("ppo").rows
cmas_baselines.evaluate_suite(["a.json", "b.json"]).runs
cmas_env.cmas_v0.batch_env(2, team_reward=1, threads=1).by_seat()
cmas_env.evaluate("random", radios=3)  # wrong
cmas_env.evaluate("random", k="three")  # wrong
cmas_env.evaluate(3)  # wrong
cmas_env.evaluate("random").means  # wrong
cmas_env.evalute  # wrong
cmas_env.evaluate_group(["random"], radios=3)  # wrong
cmas_v0.parallel_env(radios=3)  # wrong
cmas_v0.env(step_info="yes")  # wrong
cmas_v0.batch_env(k="three")  # wrong
make_vec_env("CMAS-Dense-v0", radios=3)  # wrong
cmas_env.torchrl.make_env(2, radios=3)  # wrong
viz.record("random", radios=3)  # wrong
viz.draw_strategy("random", k="three")  # wrong
evolve(radios=3)  # wrong
cmas_baselines.load("ppo", radios=3)  # wrong
"""
NAMES = "|".join(MOVES)
GAME_TEST = re.compile(
    rf"""has_\w+_moves|\.(moves|preset|game\.name) (==|!=|in |not in )"""
    rf"""|(==|!=) \[?"({NAMES}|sparse|dense|alliance|classic)"|isinstance\(\S+game, """
)


@pytest.mark.slow
def test_mypy_finds_just_the_mistakes_in_a_users_file(tmp_path):
    (tmp_path / "own.py").write_text(USERS_FILE)
    command = [sys.executable, "-m", "mypy", str(tmp_path / "own.py")]
    report = subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout
    found = {int(line) for line in re.findall(r"own\.py:(\d+): error", report)}
    lines = enumerate(USERS_FILE.splitlines(), 1)
    assert found == {number for number, line in lines if "# wrong" in line}, report


def test_every_rule_has_a_type_and_an_option():
    assert set(cmas_env.RuleKeywords.__annotations__) == {*KEYWORDS, "max_cycles"}
    assert {*RULE_OPTIONS, "landscape"} == set(KEYWORDS)


@pytest.mark.parametrize("module", [cmas_env, cmas_baselines, cmas_v0])
def test_no_public_function_returns_any(module):
    functions = [
        each for name in module.__all__ if inspect.isfunction(each := getattr(module, name))
    ]
    assert functions
    for function in functions:
        forms = getattr(typing, "get_overloads", lambda _: [])(function) or [function]
        assert all(form.__annotations__["return"] is not typing.Any for form in forms), function


def test_few_files_test_which_game_is_played():
    files = [*ROOT.glob("cmas_env/**/*.py"), *ROOT.glob("baselines/cmas_baselines/**/*.py")]
    testing = [path.name for path in files if GAME_TEST.search(path.read_text("utf-8"))]
    assert 1 <= len(testing) <= 8, testing


def test_the_columns_names_say_what_they_hold():
    env = cmas_v0.parallel_env("open", agents=1, steps=4)
    env.reset(seed=0)
    actions = OpenActions()
    before, *_ = env.step({"agent_0": actions.stay(Source.OWN, 1)})
    after, rewards, *_ = env.step({"agent_0": actions.flip(Source.OWN, 3, 1)})
    old, new, own = before["agent_0"], after["agent_0"], actions.source_columns(Source.OWN)
    assert (new[Column.TIME], new[Column.REWARD]) == (0.5, rewards["agent_0"])
    assert (old[own] != new[own]).nonzero()[0].tolist() == [3]


@pytest.mark.parametrize("command", ["evaluate", "evolve", "train", "arena", "watch"])
def test_help_groups_options_names_players_and_ends_with_examples(command, cmas):
    text = cmas(f"{command} --help").out
    titles = re.findall(r"^(\w[\w ]*):$", text, re.MULTILINE)
    assert titles[-5:] == ["Running", "Rules", "Your own landscape", "Players", "Examples"]
    assert "rtts" in text and text.splitlines()[-1].startswith(f"  cmas {command} ")
