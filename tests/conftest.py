import json
import os
import sys
from dataclasses import dataclass

import pytest

from cmas_baselines.cli import main

os.environ.setdefault("MPLBACKEND", "Agg")
os.environ.setdefault("OMP_NUM_THREADS", "1")  # the tests already fill the cores
os.environ.setdefault("SDL_VIDEODRIVER", "dummy")


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)

    @property
    def mistake(self):
        """The one line that a user's mistake gets."""
        assert (self.status, self.out) == (2, "")
        (line,) = self.err.splitlines()
        return line


@pytest.fixture(autouse=True)
def own_import_path(monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))  # a player's file adds its folder


@pytest.fixture
def cmas(capsys):
    """Runs the command line in this process: `cmas("evaluate random --out", path)`."""

    def run(words, *more):
        capsys.readouterr()
        status = main([*words.split(), *map(str, more)])
        return Outcome(status, *capsys.readouterr())

    return run
