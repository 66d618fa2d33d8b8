"""When the core compiles, and when it must not."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from games import random_game, started

import cmas_env
from cmas_env.core import kernels
from cmas_env.games.paper.kernels import BUILD

CALLEE = """
from ..machine.jit import inlined

@inlined
def answer():
    return {}
"""
CALLER = """
from .rules.callee import answer
from .machine.jit import kernel
from .machine.structs import reader
from .state import World

world_at = reader(World)

@kernel()
def ask():
    return answer()

@kernel()
def twice(number):
    return 2 * number

@kernel()
def count_at(worlds, point):
    return world_at(worlds, 0).counters[point]
"""
ASK = """
import logging, sys
import cmas_env.play.worlds
from cmas_env.core.caller import ask
logging.getLogger("cmas_env").addHandler(logging.StreamHandler(sys.stdout))
logging.getLogger("cmas_env").setLevel("INFO")
print(ask())
"""
READ_PAST_THE_END = """
from cmas_env.core.caller import count_at
from cmas_env.play.layout import pack_world
from cmas_env.rules import Rules
world = pack_world(Rules(n=10), False)[None]
print(count_at(world, 1023))
try:
    count_at(world, 1024)
except IndexError as error:
    print(error)
"""
NOTICE = "Compiling the simulator; later runs reuse it."


@pytest.fixture
def core(tmp_path):
    """The core of a copy of the package, with a few more kernels that compile in no time."""
    source, skipped = Path(cmas_env.__file__).parent, shutil.ignore_patterns("__pycache__")
    folder = shutil.copytree(source, tmp_path / "cmas_env", ignore=skipped) / "core"
    (folder / "rules/callee.py").write_text(CALLEE.format(1))
    (folder / "caller.py").write_text(CALLER)
    return folder


def printed(core, script, **environment):
    inherited = {name: value for name, value in os.environ.items() if "NUMBA" not in name}
    run = subprocess.run(
        [sys.executable, "-c", script],
        cwd=core.parents[1],
        env={**inherited, **environment},
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stderr
    return run.stdout.splitlines()


@pytest.mark.slow
def test_the_cache_is_used_until_a_function_in_another_file_changes(core):
    assert printed(core, ASK) == [NOTICE, "1"]
    assert printed(core, ASK) == ["1"]
    (core / "rules/callee.py").write_text(CALLEE.format(22))
    assert printed(core, ASK) == [NOTICE, "22"]


@pytest.mark.slow
def test_a_changed_constant_outside_the_core_compiles_again(core):
    callee = "from ...kit.answers import ANSWER\n" + CALLEE.format("ANSWER")
    (core / "rules/callee.py").write_text(callee)
    for answer in ("1", "22"):
        (core.parent / "kit/answers.py").write_text(f"ANSWER = {answer}")
        assert printed(core, ASK) == [NOTICE, answer]


@pytest.mark.slow
def test_it_runs_where_no_cache_can_be_written(core):
    blocked = core / "__pycache__"
    blocked.touch()  # a file in the folder's place stops root too
    homes = dict.fromkeys(["HOME", "XDG_CACHE_HOME"], str(blocked))
    assert printed(core, ASK, **homes) == [NOTICE, "1"]
    assert not list(core.parents[1].rglob("*.nbc"))


@pytest.mark.slow
def test_bounds_checks_catch_a_read_past_a_span(core):
    assert printed(core, READ_PAST_THE_END, NUMBA_BOUNDSCHECK="1") == ["0", "World.counters[]"]


def test_no_setting_compiles_more_than_its_case():
    for seed in range(300, 340):
        worlds = started(*random_game(seed), count=1 + seed % 3)
        worlds.step()
        worlds.probe(0, [0])
    cases = [len(signature[0]) for signature in BUILD.kernels.advance.signatures]
    assert len(cases) == len(set(cases)) <= len(BUILD.cases)
    probed = [len(signature[0]) for signature in kernels.probe.signatures]
    assert len(probed) == len(set(probed))
    assert set(probed) <= {0, 1}  # the general ones alone


def flipped_byte(content):
    return content[:-2000] + bytes([content[-2000] ^ 1]) + content[-1999:]


@pytest.mark.slow
@pytest.mark.parametrize("damage", [lambda _: b"", flipped_byte])
def test_a_damaged_cache_is_made_anew(core, damage):
    printed(core, ASK)
    (file,) = core.rglob("*.nbc")
    file.write_bytes(damage(file.read_bytes()))
    assert printed(core, ASK) == [NOTICE, "1"]
    assert printed(core, ASK) == ["1"]


@pytest.mark.slow
def test_jobs_that_compile_at_once_share_no_file(core):
    """Each job sees an empty folder, as when they race, and then their files are put together."""
    script = "from cmas_env.core.caller import twice; print(twice({}), len(twice.stats.cache_hits))"
    folders = {number: core.parents[1] / f"job-{number}" for number in ("2", "2.5")}
    for number, folder in folders.items():
        printed(core, script.format(number), NUMBA_CACHE_DIR=str(folder))
    first, second = folders.values()
    shutil.copytree(second, first, dirs_exist_ok=True)
    assert printed(core, script.format(2), NUMBA_CACHE_DIR=str(first)) == ["4 1"]
    assert printed(core, script.format(2.5), NUMBA_CACHE_DIR=str(first)) == ["5.0 1"]
    one, other = first.rglob("*.nbc")
    one.write_bytes(other.read_bytes())
    answers = [printed(core, script.format(n), NUMBA_CACHE_DIR=str(first))[0] for n in folders]
    assert [answer.split()[0] for answer in answers] == ["4", "5.0"]


@pytest.mark.slow
def test_it_runs_where_the_cache_cannot_be_saved(core):
    pytest.importorskip("resource")
    quota = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))"
    notice, warning, answer = printed(core, quota + ASK, PYTHONDONTWRITEBYTECODE="1")
    assert (notice, answer) == (NOTICE, "1") and "cannot be kept" in warning


@pytest.mark.slow
def test_a_person_in_a_notebook_is_told_of_the_wait(core):
    script = "import sys; sys.stderr = sys.stdout; {}; from cmas_env.core.caller import ask; ask()"
    assert printed(core, script.format("sys.modules['ipykernel'] = sys")) == [NOTICE]
    assert printed(core, script.format("pass"), NUMBA_CACHE_DIR=str(core / "other")) == []


def test_a_disabled_compiler_gets_one_line():
    command = [sys.executable, "-m", "cmas_baselines", "evaluate", "random"]
    run = subprocess.run(
        command, env={**os.environ, "NUMBA_DISABLE_JIT": "1"}, capture_output=True, text=True
    )
    (line,) = run.stderr.splitlines()
    assert run.returncode == 2 and "NUMBA_DISABLE_JIT" in line
