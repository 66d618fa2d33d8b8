"""What Windows and network file systems do, stood in for."""

import errno
import shlex
import sys
from collections import Counter
from importlib import metadata
from pathlib import Path
from types import SimpleNamespace

import filelock
import pytest
from packaging.requirements import Requirement
from places import ROOT

from cmas_baselines.cli import console
from cmas_baselines.runs import open_workers, pool

SWEEP = "evaluate random --preset dense --episodes 2 --out"


@pytest.mark.parametrize("error", [NotImplementedError("no flock"), OSError(errno.ENOLCK, "none")])
def test_a_file_system_without_locks_gets_a_warning(error, cmas, tmp_path, monkeypatch):
    def refuse(*arguments, **keywords):
        raise error

    monkeypatch.setattr(filelock.FileLock, "acquire", refuse)
    outcome = cmas(SWEEP, tmp_path)
    assert outcome.status == 0 and "has no locks" in outcome.err


def test_a_csv_that_a_spreadsheet_holds_stops_nothing(cmas, tmp_path, monkeypatch):
    replace = Path.replace

    def held(draft, target):
        if target.name == "sweep.csv":
            raise PermissionError(errno.EACCES, "Access is denied")
        return replace(draft, target)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", held)
        outcome = cmas(SWEEP, tmp_path)
    assert outcome.status == 0 and "sweep.new.csv" in outcome.err
    rows = (tmp_path / "sweep.new.csv").read_text("utf-8")
    cmas(SWEEP, tmp_path)
    assert [path.read_text("utf-8") for path in tmp_path.glob("*.csv")] == [rows]


def test_a_pool_on_windows_has_at_most_61_workers(monkeypatch):
    monkeypatch.setattr(pool, "sys", type(sys)("windows"))
    pool.sys.platform = "win32"
    with open_workers(128) as workers:
        assert workers.cores() == 61


def test_a_checkpoint_that_another_program_holds_for_a_moment_is_waited_for(
    cmas, tmp_path, monkeypatch
):
    replace, attempts = Path.replace, Counter()

    def held_at_first(draft, target):
        attempts[target.name] += 1
        if attempts[target.name] < 3:
            raise PermissionError(errno.EACCES, "Access is denied")
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", held_at_first)
    assert cmas(SWEEP, tmp_path).status == 0 and attempts["setting-0.json"] == 3
    assert [path.name for path in tmp_path.glob("*.csv")] == ["sweep.csv"]


def test_a_printed_command_is_quoted_for_the_systems_shell(monkeypatch):
    words = ["cmas", r"runs\a.json", "Zoë's R&D"]
    monkeypatch.setattr(console, "sys", SimpleNamespace(platform="win32"))
    assert console.as_typed(words) == 'cmas runs\\a.json "Zoë\'s R&D"'
    console.sys.platform = "linux"
    assert shlex.split(console.as_typed(words)) == words


def test_an_intel_mac_is_asked_for_a_numba_that_has_a_wheel_there():
    mac = {"sys_platform": "darwin", "platform_machine": "x86_64", "extra": ""}
    pins = (ROOT / "constraints.txt").read_text("utf-8").splitlines()
    wanted = map(Requirement, [*metadata.requires("cmas-env"), *(p for p in pins if p[0] != "#")])
    there = [each for each in wanted if not each.marker or each.marker.evaluate(mac)]
    for name, version in {"numba": "0.62.1", "llvmlite": "0.45.1", "numpy": "2.3.5"}.items():
        assert all(version in each.specifier for each in there if each.name == name)
