"""What Windows and network file systems do, stood in for."""

import errno
import sys
from pathlib import Path

import filelock
import pytest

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
    rows = (tmp_path / "sweep.new.csv").read_text()
    cmas(SWEEP, tmp_path)
    assert [path.read_text() for path in tmp_path.glob("*.csv")] == [rows]


def test_a_pool_on_windows_has_at_most_61_workers(monkeypatch):
    monkeypatch.setattr(pool, "sys", type(sys)("windows"))
    pool.sys.platform = "win32"
    with open_workers(128) as workers:
        assert workers.cores() == 61
