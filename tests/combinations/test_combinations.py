"""One player, one score: every kind of player in every tool."""

import ast
import functools
import importlib
import inspect
import multiprocessing
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest
import typer
from kinds import KINDS, PAIRS, TASKS
from places import ROOT
from uses import STEPS, USES, Case

from cmas_baselines import load
from cmas_baselines.arena import page, schelling, schelling_plot, tournament
from cmas_baselines.cli import app
from cmas_baselines.evolution import curve_plot, run
from cmas_baselines.reports import charts
from cmas_baselines.suite import scenarios, standard, worst_case
from cmas_baselines.sweep import histories_plot, plot
from cmas_env.games import GAMES
from cmas_env.kit.seeds import episode_seeds
from cmas_env.players.lookup import resolve
from cmas_env.rules import PRESETS, make_rules

pytest.importorskip("stable_baselines3")

PUBLIC = "cmas_env cmas_env.cmas_v0 cmas_env.sb3 cmas_env.torchrl cmas_env.viz cmas_baselines"
COMMAND = functools.cache(typer.main.get_command)
SEATS = {"player", "players", "opponents"}
# These seat a player only through what a use covers, or choose no way of seating one.
NO_USE_OF_THEIR_OWN = {
    "cmas train",
    "--json",
    "--self-play",
    "--shaping",
    "--conditional-store",
}


@pytest.fixture(scope="module")
def worker():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        yield pool


def first_hand_rule(arena, purpose, field):
    game = arena._settings.rules.game
    return game.built_in[game.hand_rules[0]]


@pytest.fixture
def quick_tools(monkeypatch, tmp_path):
    """Each tool plays short episodes of `evaluate`, searches for nothing, and draws nothing."""
    monkeypatch.chdir(tmp_path)
    for module in (standard, scenarios, worst_case, tournament, schelling, run):
        monkeypatch.setattr(
            module, "episode_seeds", lambda seed, _, count: episode_seeds(0, "evaluate", count)
        )
    for task, rows in standard.BEST_MANUAL.items():
        monkeypatch.setitem(standard.BEST_MANUAL, task, {"each": rows["each"]})
    for task, chosen in scenarios.SCENARIO_SETS.items():
        last = chosen._replace(scenarios=chosen.scenarios[-1:])
        monkeypatch.setitem(scenarios.SCENARIO_SETS, task, last)
    for module in (standard, scenarios, worst_case):
        monkeypatch.setattr(
            module, "make_rules", lambda task, _: make_rules(task, {"steps": STEPS})
        )
    monkeypatch.setattr(typer.main, "get_command", COMMAND)
    monkeypatch.setattr(worst_case, "REFERENCES", {"coin": "hider", "copies": "tit-for-tat"})
    monkeypatch.setattr(worst_case, "offer_chances", lambda *arguments: None)
    monkeypatch.setattr(tournament, "ITERATIONS", 2)
    monkeypatch.setattr(tournament.Tournament, "_best_response", first_hand_rule)
    monkeypatch.setattr(schelling, "_MOST_MIXES", 3)
    for module, name in (
        (charts, "save_figure"),
        (page, "arena_page"),
        (plot, "sweep_figure"),
        (histories_plot, "histories_figure"),
        (schelling_plot, "schelling_figure"),
        (curve_plot, "evolution_figure"),
    ):
        monkeypatch.setattr(module, name, lambda *arguments: "")


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "task"), PAIRS)
def test_every_use_gives_the_scores_of_evaluate(kind, task, cmas, worker, quick_tools, tmp_path):
    case, differing = Case(KINDS[kind][1](task), task, cmas, worker), {}
    for name, (use, _, tasks) in USES.items():
        (tmp_path / name).mkdir()
        with pytest.MonkeyPatch.context() as patch:
            patch.chdir(tmp_path / name)
            pair = use(case) if task in (tasks or TASKS) else None
        if pair is not None and not np.allclose(*pair, rtol=0, atol=1e-8):  # a CSV file's digits
            differing[name] = pair
    assert differing == {}


def test_the_table_has_every_task_and_every_class_of_player():
    assert set(TASKS) == set(PRESETS)
    met = set()
    for kind, task in PAIRS:
        player = resolve(load(KINDS[kind][1](task), task), make_rules(task, {}))
        layers = [player, getattr(player, "source", None)]
        met |= {base.__name__ for layer in layers for base in type(layer).__mro__}
    sources = [*ROOT.glob("cmas_env/**/*.py"), *ROOT.glob("baselines/cmas_baselines/**/*.py")]
    predictors = {
        node.name
        for path in sources
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.ClassDef)
        and {"predict", "act"} & {getattr(member, "name", None) for member in node.body}
    }
    compiled = {kind.__name__ for game in GAMES for kind in game.player_types}
    assert (predictors | compiled) - met == {"Predictor", "NetworkPool"}  # which are no players


def test_the_table_has_every_function_command_and_switch_that_seats_a_player():
    tools = {"load"}
    for module in map(importlib.import_module, [*PUBLIC.split(), "cmas_baselines.evolution"]):
        for name in module.__all__:
            member = getattr(module, name)
            if inspect.isfunction(member) and SEATS & set(inspect.signature(member).parameters):
                tools.add(name)
    for name, command in typer.main.get_command(app).commands.items():
        if SEATS & {option.name for option in command.params}:
            own = (each for each in command.params if not getattr(each, "rich_help_panel", None))
            tools |= {f"cmas {name}", *(each.opts[0] for each in own if each.default is False)}
    covered = {tool for _, covers, _ in USES.values() for tool in covers}
    assert tools == covered | NO_USE_OF_THEIR_OWN
