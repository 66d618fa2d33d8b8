"""Imports run one way. Those inside functions and under TYPE_CHECKING count too."""

import ast
import graphlib
import importlib.util
import re

import pytest
from places import ROOT

from cmas_env.games import GAMES

# From the top down. The names on one line may import each other, but not in a circle.
LAYERS = {
    "cmas_env": [
        "__init__",
        "cmas_v0 sb3 torchrl envs old_names",
        "viz",
        "play",
        "players",
        "rules",
        "games",
        "kit",
        "core",
        "drawing readers",
        "aliases errors files labels threads",
    ],
    "cmas_env.viz": [
        "__init__",
        "replay",
        "frames page strategies",
        "episode",
        "alliances",
        "ground",
        "palette",
    ],
    "cmas_env.core": [
        "__init__",
        "nk feed_forward",
        "kernels",
        "rules",
        "parts",
        "lookups",
        "state",
        "machine",
    ],
    "cmas_baselines": [
        "__init__ __main__",
        "cli",
        "study arena sweep suite",
        "players",
        "evolution rl pretrained",
        "scoring",
        "runs",
        "notes",
        "reports tasks",
    ],
}
FILES = {
    ".".join(path.relative_to(base).with_suffix("").parts): path
    for base, package in ((ROOT, "cmas_env"), (ROOT / "baselines", "cmas_baselines"))
    for path in (base / package).rglob("*.py")
}


def imports_of(module, source):
    """The project's own files that this source names."""
    named = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            named += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            written = "." * node.level + (node.module or "")
            parent = importlib.util.resolve_name(written, module.rpartition(".")[0])
            children = [f"{parent}.{alias.name}" for alias in node.names]
            named += [child if file_of(child) else parent for child in children]
    return set(map(file_of, named)) - {None}


def file_of(name):
    return next((each for each in (name, f"{name}.__init__") if each in FILES), None)


def depth(package, module):
    part = module.removeprefix(f"{package}.").partition(".")[0]
    levels = [level for level, names in enumerate(LAYERS[package]) if part in names.split()]
    assert levels, f"{module} has no place among the layers"
    return levels[0]


IMPORTS = {module: imports_of(module, path.read_text("utf-8")) for module, path in FILES.items()}


def test_every_form_of_import_is_seen():
    source = "def f():\n from .. import rules\n from ..play.worlds import Worlds\n import cmas_env"
    seen = imports_of("cmas_env.viz.text", source)
    assert seen == {"cmas_env.play.worlds", "cmas_env.rules", "cmas_env.__init__"}


def test_no_imports_run_in_a_circle():
    assert len(list(graphlib.TopologicalSorter(IMPORTS).static_order())) == len(FILES)


@pytest.mark.parametrize("package", LAYERS)
def test_imports_run_down_the_layers(package):
    upward = [
        (module, other)
        for module, imported in IMPORTS.items()
        for other in imported
        if module.startswith(f"{package}.")
        and other.startswith(f"{package}.")
        and depth(package, other) < depth(package, module)
    ]
    assert upward == []


@pytest.mark.parametrize(
    ("target", "importers"),
    [
        ("cmas_baselines", ("cmas_baselines",)),
        (
            "cmas_env.core",
            ("cmas_env.core", "cmas_env.kit", "cmas_env.games", "cmas_env.play"),
        ),
    ],
)
def test_a_part_is_reached_only_through_its_door(target, importers):
    reached = {each for each in FILES if each.startswith(target) and ".core.machine." not in each}
    users = {module for module in FILES if IMPORTS[module] & reached}
    assert [module for module in users if not module.startswith(importers)] == []


def test_shared_code_imports_no_particular_game():
    """Only the list of games does, the public names, and the pictures of the paper's strategies."""
    exempt = ("cmas_env.games.", "cmas_env.__init__", "cmas_env.viz.strategies.")
    shared = [
        each for each in FILES if each.startswith("cmas_env.") and not each.startswith(exempt)
    ]
    particular = {each for each in FILES if re.match(r"cmas_env\.games\.\w+\.", each)}
    assert particular and [module for module in shared if IMPORTS[module] & particular] == []


def test_the_rules_use_no_tricks_of_the_machine():
    tricks = {f"cmas_env.core.machine.{name}" for name in ("lanes", "scans", "alias", "packing")}
    rules = [
        module for module in FILES if re.match(r"cmas_env\.(core|games\.\w+)\.rules\b", module)
    ]
    assert len(rules) > len(GAMES)
    for module in rules:
        assert not any("prefetching" in name for name in IMPORTS[module]), module
        nodes = list(ast.walk(ast.parse(FILES[module].read_text("utf-8"))))
        assert not IMPORTS[module] & tricks, module
        assert not any(isinstance(node, ast.LShift | ast.RShift) for node in nodes), module


def test_no_module_sets_an_attribute_of_a_class_that_it_imports():
    """That would be an import upwards in disguise."""
    patches = []
    for module, path in FILES.items():
        nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
        imported = {alias.name for n in nodes if isinstance(n, ast.ImportFrom) for alias in n.names}
        patches += [
            (module, ast.unparse(node))
            for node in nodes
            if isinstance(node, ast.Attribute)
            and isinstance(node.ctx, ast.Store)
            and getattr(node.value, "id", None) in imported
        ]
    assert patches == []


def test_no_two_classes_share_a_name():
    names = [
        node.name
        for path in FILES.values()
        for node in ast.parse(path.read_text("utf-8")).body
        if isinstance(node, ast.ClassDef) and not node.name.startswith("_")
    ]
    assert sorted(name for name in set(names) if names.count(name) > 1) == []
