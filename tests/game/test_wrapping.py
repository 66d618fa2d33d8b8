"""A heuristic behaves as the function that it wraps."""

import copy
import functools
import importlib
import os
import pickle
import subprocess
import sys
import threading

import cloudpickle
import pytest

import cmas_env
from cmas_env import InputError, heuristic

SCRIPT = """
import functools, multiprocessing, pickle, sys
import cloudpickle, cmas_env

BIT = 0

@cmas_env.heuristic
def decorated(firm, rng, shift=0):
    return BIT + shift if firm is None else decorated(None, rng, shift)

def bare(firm, rng):
    return BIT

PLAYERS = [decorated, cmas_env.heuristic(bare), cmas_env.heuristic(functools.partial(decorated))]
unnamed = cmas_env.heuristic(lambda firm, rng: BIT)

def job(bit, players=(*PLAYERS, unnamed)):
    global BIT
    BIT = bit
    return [player(1, None) for player in players]

if __name__ == "__main__":
    print(pickle.loads(cloudpickle.dumps(job))(5))
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        print(pool.apply(job, (7, [*PLAYERS, unnamed])))
    with open("kept.pkl", "wb") as file:
        pickle.dump(decorated, file)
"""
FIRMS = "import cmas_env\n\n@cmas_env.heuristic\ndef own(firm, rng):\n    return {}\n"


class Counting:
    def __init__(self):
        self.calls = 0

    def __call__(self, firm, rng):
        self.calls += 1
        return self.calls


@pytest.mark.slow
def test_it_reads_the_globals_of_the_job_that_plays_it(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT, "utf-8")
    done = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True)
    assert done.stdout.decode().splitlines() == ["[5, 5, 5, 5]", "[7, 7, 7, 7]"], done.stderr
    elsewhere = pickle.loads((tmp_path / "kept.pkl").read_bytes())  # this script lacks the name
    assert elsewhere(1, None, shift=2) == 2


@pytest.mark.parametrize(
    "twin_of",
    [
        copy.copy,
        copy.deepcopy,
        *(lambda x, p=p: pickle.loads(p.dumps(x)) for p in (pickle, cloudpickle)),
    ],
)
def test_a_copy_has_a_state_of_its_own(twin_of):
    player = heuristic(Counting(), "counter")
    player(None, None)
    twin = twin_of(player)
    assert [twin(None, None), twin(None, None), player(None, None)] == [2, 3, 2]
    assert repr(twin) == "heuristic(counter)"


def test_what_cannot_be_copied_is_shared_with_a_warning(caplog):
    rule = Counting()
    rule.lock = threading.Lock()
    player = heuristic(rule)
    assert copy.deepcopy(player) is player and "cannot be copied" in caplog.text


def test_a_plain_reload_leaves_it_alone_and_autoreload_updates_it(tmp_path, monkeypatch):
    autoreload = pytest.importorskip("IPython.extensions.autoreload")
    monkeypatch.syspath_prepend(tmp_path)

    def write(answer):
        (file := tmp_path / "reloaded_firms.py").write_text(FIRMS.format(answer), "utf-8")
        os.utime(file, (answer * 10**8,) * 2)

    write(1)
    module = importlib.import_module("reloaded_firms")
    first = module.own
    write(2)
    second = importlib.reload(module).own
    write(3)
    autoreload.superreload(module)
    assert [first(None, None), second(None, None)] == [1, 3]


def test_a_partial_of_it_is_a_heuristic_of_that_name():
    stay = heuristic(lambda firm, rng, point: firm.insist(point), "stay")
    table = cmas_env.simulate([functools.partial(stay, point=9)], episodes=1, steps=1)
    assert (table["player"][0], table["point"][0]) == ("stay", 9)


def test_a_firm_that_is_kept_stays_as_it_was():
    kept = []
    cmas_env.simulate([heuristic(lambda firm, rng: kept.append(firm) or 0)], episodes=1, steps=3)
    assert [firm.step for firm in kept] == [0, 1, 2] and kept[0].trial is None


def test_a_forgotten_decorator_is_named():
    with pytest.raises(InputError, match=r"@cmas_env\.heuristic"):
        cmas_env.simulate(lambda firm, rng: firm.point, episodes=1)
