"""Real processes, killed with SIGKILL, and a real Dask cluster on this machine."""

import contextlib
import json
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import distributed
import psutil
import pytest

import cmas_baselines
import cmas_env
from cmas_baselines.runs import open_workers, run_jobs

pytestmark = pytest.mark.slow
SIZES = "--preset dense --steps 20 --population 4 --episodes 1 --test-episodes 7"
STUDY = f"reproduce {SIZES} --repeats 2 --generations 8"
EVOLVE = f"evolve {SIZES} --generations 300"
EVERY_GENERATION = "--checkpoint-seconds 0"


@pytest.fixture
def start(tmp_path):
    """Starts a Python module in an empty folder, and ends it after the test."""
    started = []

    def run(words, *more, **environment):
        folder = tmp_path / f"process-{len(started)}"
        folder.mkdir()
        command = [sys.executable, "-m", *words.split(), *map(str, more)]
        started.append(subprocess.Popen(command, cwd=folder, env=os.environ | environment))
        return started[-1]

    yield run
    for process in started:
        process.kill()
        process.wait()


def wait_until(condition):
    deadline = time.monotonic() + 240
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return value


def checkpoints(folder):
    return [
        json.loads(path.read_text("utf-8"))["state"] for path in folder.glob("checkpoints/*.json")
    ]


def episodes_stored(folder):
    return sum(each["episodes"] for each in checkpoints(folder))


def files(folder):
    paths = (path for path in folder.rglob("*") if path.is_file() and path.name != ".lock")
    return {str(path.relative_to(folder)): path.read_bytes() for path in paths}


def kill_at(start, command, folder, marks):
    for mark in marks:
        process = start(f"cmas_baselines {command} {EVERY_GENERATION} --threads 2 --out", folder)
        wait_until(lambda: episodes_stored(folder) >= mark or process.poll() is not None)  # noqa: B023
        workers = psutil.Process(process.pid).children()
        process.kill()
        assert process.wait() == -9
        wait_until(lambda: not any(map(is_alive, workers)))  # noqa: B023
        yield checkpoints(folder)


def is_alive(process):
    with contextlib.suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE
    return False


def test_a_killed_evolution_resumes_to_the_same_bytes(start, cmas, tmp_path):
    assert cmas(f"{EVOLVE} --out", tmp_path / "alone").status == 0
    for (stored,) in kill_at(start, EVOLVE, tmp_path / "killed", (40, 300, 600)):
        assert not stored["is_finished"]
    assert cmas(f"{EVOLVE} --out", tmp_path / "killed").status == 0
    assert files(tmp_path / "killed") == files(tmp_path / "alone")


@contextlib.contextmanager
def cluster(start, tmp_path, workers, **environment):
    local = "--host 127.0.0.1 --no-dashboard"
    card = tmp_path / "scheduler.json"
    scheduler = f"distributed.cli.dask_scheduler {local} --port 0 --dashboard-address 127.0.0.1:0"
    processes = [start(scheduler, "--scheduler-file", card)]
    wait_until(lambda: card.exists() and card.read_text("utf-8").rstrip().endswith("}"))
    address = json.loads(card.read_text("utf-8"))["address"]
    worker = f"distributed.cli.dask_worker {address} {local} --nthreads 1 --no-nanny"
    worker += " --dashboard-address 127.0.0.1:0"
    processes += [start(worker, **environment) for _ in range(workers)]
    with distributed.Client(address, set_as_default=False) as client:
        client.wait_for_workers(workers, timeout=120)
    yield address, processes


@pytest.mark.thorough
def test_a_study_gives_the_same_bytes_after_kills_and_on_a_cluster(start, cmas, tmp_path):
    alone, killed, spread = (tmp_path / name for name in ("alone", "killed", "spread"))
    assert cmas(f"{STUDY} --threads 1 --out", alone).status == 0
    total = episodes_stored(alone)
    marks = (total * share for share in (0.05, 0.3, 0.7))
    stored = list(kill_at(start, STUDY, killed, marks))
    assert not all(each["is_finished"] for at_kill in stored for each in at_kill)
    assert cmas(f"{STUDY} --threads 1 --out", killed).status == 0
    assert files(killed) == files(alone)

    with cluster(start, tmp_path, workers=2) as (address, (_, *workers)):
        driver = start(
            f"cmas_baselines {STUDY} {EVERY_GENERATION} --scheduler {address} --out", spread
        )
        wait_until(lambda: episodes_stored(spread) > total / 10 or driver.poll() is not None)
        workers[0].kill()
        assert episodes_stored(spread) < total
        assert driver.wait(240) == 0
    assert files(spread) == files(alone)


def test_a_sweep_sends_a_users_policy_to_the_cluster(start, cmas, tmp_path):
    (tmp_path / "only_here.py").write_text(
        "def act(seen):\n    return (seen[:, 4] * 8).astype(int)\n"
    )
    command = f"evaluate {tmp_path}/only_here.py:act rtts --vary steps=5,9 --json --out"
    with cluster(start, tmp_path, workers=1) as (address, _):
        remote = cmas(command, tmp_path / "remote", "--scheduler", address).json
    assert remote["rows"] == cmas(command, tmp_path / "local").json["rows"]


def test_a_worker_of_another_version_is_refused(start, cmas, tmp_path):
    other = tmp_path / "other"
    for package in (cmas_env, cmas_baselines):
        source, unwanted = Path(package.__file__).parent, shutil.ignore_patterns("__pycache__")
        shutil.copytree(source, other / source.name, ignore=unwanted)
    with (other / "cmas_env" / "__init__.py").open("a") as file:
        file.write('__version__ = "0.0.1"\n')
    with cluster(start, tmp_path, workers=1, PYTHONPATH=str(other)) as (address, _):
        refusal = cmas(f"{STUDY} --scheduler {address} --out", tmp_path / "run").mistake
    assert "is refused: it has cmas-env 0.0.1" in refusal
    assert not (tmp_path / "run").exists()


def test_a_lost_scheduler_gets_one_line(start, tmp_path):
    command = [sys.executable, "-m", "cmas_baselines", "evaluate", "random", "--preset", "dense"]
    command += ["--episodes", "3000", "--vary", f"steps={','.join(map(str, range(50, 99)))}"]
    with cluster(start, tmp_path, workers=1) as (address, (scheduler, _)):
        command += ["--scheduler", address, "--out", tmp_path / "run"]
        with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as driver:
            wait_until(lambda: episodes_stored(tmp_path / "run") or driver.poll() is not None)
            scheduler.kill()
            complaint = driver.communicate(timeout=120)[1]
    assert driver.returncode == 1
    assert complaint.splitlines() == [
        f"cmas: the Dask scheduler at {address} was lost; the same command goes on from here"
    ]


class Dying:
    name, episodes = "dying", 1

    def advance(self, state, seconds):
        os._exit(1)


def test_a_dead_local_worker_gets_a_clear_message():
    with pytest.raises(OSError, match="a worker process died"), open_workers(2) as workers:
        run_jobs([Dying()], workers)
