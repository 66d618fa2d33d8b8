"""What editors, type checkers and `--help` show of the package."""

import ast
import dataclasses
import inspect
import pydoc
import re
import subprocess
import sys
import typing

import gymnasium
import pytest
from places import ROOT
from test_docs import documented

import cmas_baselines
import cmas_env
from cmas_baselines.cli.options import RULE_OPTIONS
from cmas_env import Column, OpenActions, Source, cmas_v0
from cmas_env.kit.keywords import KEYWORDS, RuleValues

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


def test_the_typed_signature_and_the_manual_follow_each_rules_declaration():
    typed = typing.get_type_hints(cmas_env.RuleKeywords)
    table = (ROOT / "docs/rules.md").read_text("utf-8").partition("## Keywords")[2].split("\n#")[0]
    defaults = dict(re.findall(r"^\| `(\w+)` \| (.*?) \|", table, re.MULTILINE))
    assert defaults.keys() == KEYWORDS.keys()
    for field in dataclasses.fields(RuleValues):
        assert KEYWORDS[field.name].kind is str or typed[field.name] == field.type, field.name
        default = re.match(r"[^;]*", defaults[field.name].removesuffix(", **ours**"))[0]
        assert ast.literal_eval(default.strip("`")) == field.default, field.name


def test_help_shows_short_signatures():
    assert str(inspect.signature(cmas_env.evaluate)).startswith("(player: Player, ")
    functions = {name: each for name, each in documented().items() if callable(each)}
    shown = {name: pydoc.plain(pydoc.render_doc(each)) for name, each in functions.items()}
    lengths = {name: len(text.splitlines()[2]) for name, text in shown.items()}
    for name, each in functions.items():
        if inspect.isclass(each) and "__init__" in vars(each):
            lengths[name] = len(f"{each.__name__}{inspect.signature(each)}")
    assert {name: length for name, length in lengths.items() if length > 400} == {}


def test_every_environment_has_its_rules():
    batch = cmas_v0.batch_env(2, "dense", k=1, autoreset_mode="SameStep")
    environments = [
        *(gymnasium.make(f"CMAS-Dense{form}-v0", k=1).unwrapped for form in ("", "-Tuple")),
        gymnasium.make_vec("CMAS-Dense-v0", 2, k=1),
        *(make("dense", k=1) for make in (cmas_v0.parallel_env, cmas_v0.env)),
        *(batch, batch.by_seat(), batch.by_agent()),
        cmas_env.sb3.make_vec_env("CMAS-Dense-v0", k=1),
        cmas_env.torchrl.make_env(2, "dense", k=1),
    ]
    assert [(env.rules.n, env.rules.k) for env in environments] == [(10, 1)] * 10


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
