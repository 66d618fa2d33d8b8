"""What the study's driver spends on a slice, and its peak memory with the paper's runs queued.

    python benchmarks/driver.py [--scheduler ADDRESS]

Without an address it starts a Dask cluster of two worker processes on this machine.
"""

import argparse
import contextlib
import json
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import distributed

from cmas_baselines.runs import Slice, open_workers, run_jobs
from cmas_baselines.runs.folder import RunFolder

TINY_PAPER = (
    "--scale paper --population 4 --generations 2 --episodes 1 --test-episodes 2 --steps 10"
)
SLICES = 200


@dataclass(frozen=True)
class Idle:
    """Slices that do nothing but carry a state of a given size."""

    name: str
    size: int
    episodes: int = SLICES // 4

    def advance(self, state: Any, seconds: float) -> Slice:
        done = state[0] + 1 if state else 1
        return Slice(done, done == self.episodes, [done, "x" * self.size])


@contextlib.contextmanager
def scheduler_at(address: str | None) -> Iterator[str]:
    if address:
        yield address
        return
    with distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    ) as cluster:
        yield cluster.scheduler_address


def measure_slices(address: str, size: int) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as folder, open_workers(scheduler=address) as workers:
        run_jobs([Idle("warm", 1, 2)], workers)
        jobs = [Idle(f"idle-{index}", size) for index in range(4)]
        cpu, wall = time.process_time(), time.perf_counter()
        run_jobs(jobs, workers, RunFolder(Path(folder)))
        cpu, wall = time.process_time() - cpu, time.perf_counter() - wall
    return {"cpu_ms": 1000 * cpu / SLICES, "wall_ms": 1000 * wall / SLICES}


def measure_queue(address: str) -> dict[str, float]:
    from cmas_baselines.cli import main

    with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(sys.stderr):
        status = main(f"reproduce {TINY_PAPER} --scheduler {address} --out {folder}".split())
    if status:
        raise SystemExit(status)
    return {"peak_mb": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scheduler")
    parser.add_argument("--state-bytes", type=int, default=600_000, help="of a late checkpoint")
    parser.add_argument("--only", choices=("slices", "queue"), help="measure in this process")
    options = parser.parse_args()
    if options.only == "slices":
        print(json.dumps(measure_slices(options.scheduler, options.state_bytes)))
    elif options.only == "queue":
        print(json.dumps(measure_queue(options.scheduler)))
    else:
        with scheduler_at(options.scheduler) as address:
            for part in ("slices", "queue"):  # each in a process that is only the driver
                more = ["--scheduler", address, "--only", part]
                subprocess.run([sys.executable, *sys.argv, *more], check=True)


if __name__ == "__main__":
    main()
