"""Runs each page's Python blocks and `cmas` commands in order, in an empty folder.

It also checks the pages' links, and the docstrings from which the API reference is made.
"""

import ast
import contextlib
import doctest
import enum
import functools
import importlib
import inspect
import itertools
import re
import shlex
import shutil
import sys
from pathlib import Path

import distributed
import gymnasium
import pytest
from places import ROOT

import cmas_baselines
import cmas_env
from cmas_baselines.study import report
from cmas_env.envs.parallel import ParallelGame
from cmas_env.envs.single import SingleEnv
from cmas_env.envs.vector import BatchEnv, VectorEnv
from cmas_env.players import kinds as players
from cmas_env.rules import PRESETS, make_rules

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^```(python|sh)\n(.*?)^```", re.MULTILINE | re.DOTALL)
EVOLUTION = "--population 4 --generations 2"
# These come last, and so replace the sizes that a command gives.
SMALL = {
    "evaluate": "--episodes 7",
    "compare": "--episodes 7",
    "evolve": f"{EVOLUTION} --episodes 1 --test-episodes 7",
    "reproduce": f"{EVOLUTION} --episodes 1 --test-episodes 2 --repeats 1 --threads 1",
    "arena": f"{EVOLUTION} --episodes 2 --steps 5",
    "train": "--timesteps 1 --test-episodes 7 --threads 1",
    "landscape": "",
    "simulate": "--episodes 2",
    "watch": "--frames-per-step 1",
}


def commands_in(block):
    lines = (shlex.split(line, comments=True) for line in block.replace("\\\n", " ").splitlines())
    return [words[1:] for words in lines if words and Path(words[0]).name == "cmas"]


@contextlib.contextmanager
def with_local_scheduler(words):
    if "--scheduler" not in words:
        yield words
        return
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "protocol": "tcp"}
    with distributed.LocalCluster(n_workers=1, processes=False, **local) as cluster:
        yield [*words, "--scheduler", cluster.scheduler_address]


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_code_of_a_page_runs(page, cmas, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(report, "draw_figures", lambda data: [])  # slow, and tested with the study
    monkeypatch.delitem(sys.modules, "own_policy", raising=False)  # another test's copy
    names = {"__name__": "docs"}
    for language, block in BLOCK.findall(page.read_text("utf-8")):
        if language == "python" and "dask_jobqueue" not in block:  # that one needs SLURM
            exec(compile(block, page.name, "exec"), names)
        for words in commands_in(block) if language == "sh" else ():
            with with_local_scheduler(words) as (command, *rest):
                outcome = cmas(command, *rest, *SMALL[command].split())
            assert outcome.status == 0 and outcome.out, (words, outcome.err)
            if "--out" in words:
                assert Path(words[words.index("--out") + 1]).exists()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_of_a_page_lead_somewhere(page):
    for path, _, anchor in (
        link.partition("#")
        for link in re.findall(r"\]\((?!https?:)([^)]+)\)", page.read_text("utf-8"))
    ):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            slugs = [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]
            assert anchor in slugs, anchor


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text("utf-8")
    names = [page.name for page in PAGES[1:] if page.name != "index.md"]  # that one is the README
    assert [name for name in names if f"(docs/{name})" not in readme] == []


def test_the_citation_names_this_version():
    citation = (ROOT / "CITATION.cff").read_text("utf-8")
    assert re.findall(r"^version: (.*)", citation, re.MULTILINE) == [cmas_env.__version__]


PUBLIC_MODULES = (
    "cmas_env",
    "cmas_env.cmas_v0",
    "cmas_env.sb3",
    "cmas_env.torchrl",
    "cmas_env.viz",
    "cmas_baselines",
    "cmas_baselines.evolution",
)
ALIASES = ("cmas_env.Player", "cmas_env.Opponents")


@functools.cache
def public_names():
    found = {f"{kind.__module__}.{kind.__name__}": kind for kind in (SingleEnv, VectorEnv)}
    for module in map(importlib.import_module, PUBLIC_MODULES):
        found |= {f"{module.__name__}.{name}": getattr(module, name) for name in module.__all__}
    return found


def own_bases(thing):
    return [kind for kind in getattr(thing, "__mro__", ()) if kind.__module__.startswith("cmas_")]


@functools.cache
def documented():
    """Each public function, class, method and property. An override hides what it overrides."""
    found = {name: thing for name, thing in public_names().items() if name not in ALIASES}
    for name, thing in public_names().items():
        for kind in reversed(own_bases(thing)):
            for key, member in vars(kind).items():
                if key[0] != "_" and (inspect.isroutine(member) or isinstance(member, property)):
                    found[f"{name}.{key}"] = getattr(member, "__func__", member)
    return found


def test_every_public_name_and_method_has_a_docstring_that_stands_alone():
    for name, thing in documented().items():
        text = thing.__doc__ or ""
        assert text.partition("\n")[0].endswith("."), name  # a dataclass makes one up
        assert "docs/" not in text, name  # the pages are not installed
    statements = ast.parse(inspect.getsource(players)).body
    explained = [
        f"cmas_env.{definition.targets[0].id}"
        for definition, below in itertools.pairwise(statements)
        if isinstance(definition, ast.Assign) and isinstance(below, ast.Expr)
    ]
    assert set(ALIASES) <= set(explained)


def arguments_and_fields(thing):
    if isinstance(thing, enum.EnumMeta):
        return [f"{member.name} ({member.value}):" for member in thing]
    if inspect.isfunction(thing):
        return [name for name in inspect.signature(thing).parameters if name not in ("self", "cls")]
    names = [
        f"{name}:"
        for kind in own_bases(thing)
        for name, annotation in inspect.get_annotations(kind).items()
        if name[0] != "_" and name != "metadata" and "ClassVar" not in str(annotation)
    ]
    constructor = vars(thing).get("__init__") if inspect.isclass(thing) else None
    is_ours = getattr(constructor, "__module__", "").startswith("cmas_")
    return names + (arguments_and_fields(constructor) if is_ours else [])


def test_docstrings_name_every_argument_and_field():
    missing = [
        f"{name}: {word}"
        for name, thing in documented().items()
        if not name.startswith("cmas_env.viz.")  # these share their arguments, and say so
        for word in arguments_and_fields(thing)
        if not re.search(rf"[ `*]{re.escape(word)}(?!\w)", thing.__doc__)
    ]
    assert missing == []


def test_the_reference_holds_every_public_name_and_method():
    page = (ROOT / "docs" / "api.md").read_text("utf-8")
    options = dict(re.findall(r"^\.\. auto\w+:: (\S+)\n((?:   :.*\n)*)", page, re.MULTILINE))
    assert set(public_names()) <= set(options)
    listed = [thing for thing in public_names().values() if inspect.isclass(thing)]
    for name, thing in public_names().items():
        unlisted = (kind for kind in own_bases(thing) if kind not in listed)
        if any(key[0] != "_" for kind in unlisted for key in vars(kind)):
            assert ":inherited-members:" in options[name], name
    assert [name for name in cmas_env.viz.palette.__all__ if f"`{name}`" not in page] == []


@pytest.mark.parametrize("kind", [SingleEnv, VectorEnv, ParallelGame, BatchEnv])
@pytest.mark.parametrize("preset", PRESETS)
def test_help_on_an_environment_gives_each_tasks_spaces(kind, preset):
    rules = make_rules(preset, {})
    (item,) = [each for each in kind.__doc__.split("- ")[1:] if preset in each.partition(":")[0]]
    spaces = f"`{rules.game.action_format(rules).space()}`, `{rules.observation_shape}`"
    assert spaces in " ".join(item.split())


@pytest.mark.slow
def test_the_examples_in_docstrings_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    imported = {"gymnasium": gymnasium, "cmas_baselines": cmas_baselines, "cmas_env": cmas_env}
    parser, runner = doctest.DocTestParser(), doctest.DocTestRunner()
    for name, thing in documented().items():
        runner.run(parser.get_doctest(thing.__doc__, dict(imported), name, None, 0))
    assert runner.tries > 0 and runner.failures == 0
