"""This checkout's speed beside another's, such as the last release. They take turns."""

import argparse
import json
import os
import subprocess
import sys
from pathlib import Path

from timing import Figure, Rate, Settings, interleave, ratios

# Each is an expression in the public API, which both checkouts have.
WORK = {
    "sparse": "evaluate('exploit-private', 'sparse', 'mixed', 280, threads=1)",
    "sparse explorers": "evaluate('explore-private', 'sparse', 'explore-either', 280, threads=1)",
    "dense": "evaluate('explore-private', 'dense', 'mixed', 700, threads=1)",
    "dense explorers": "evaluate('explore-private', 'dense', 'explore-either', 700, threads=1)",
    "dense exploiters": "evaluate('exploit-private', 'dense', 'exploit-either', 700, threads=1)",
    "sparse crowd": "evaluate('exploit-private', 'sparse', 'mixed', 21, threads=1, agents=80)",
    "Gymnasium step": "single_episodes('CMAS-Sparse-v0')",
    "PettingZoo step": "joint_episodes('sparse')",
    "sparse batch": "episode_of('CMAS-Sparse-v0')",
    "dense batch": "episode_of('CMAS-Dense-v0')",
    "open": "evaluate('flip-in-turn', 'open', 'mixed', 700, threads=1)",
    "open batch": "episode_of('CMAS-Open-v0')",
    "alliance": "evaluate('tit-for-tat', 'alliance', 'mixed', 140, threads=1)",
    "classic": "evaluate('copy-best', 'classic', 'mixed', 2100, threads=1)",
    "classic batch": "episode_of('CMAS-Classic-v0')",
    "heuristic": "evaluate(tinkerer, 'classic', 'mixed', 280, threads=1)",
    "modeller": "evaluate('modeller', 'open', 'mixed', 42, threads=1)",
}
EVOLUTIONS = {"sparse evolution": "sparse", "dense evolution": "dense"}
GENERATIONS = 100
_SERVER = """
import functools, hashlib, json, sys, time
import gymnasium, numpy
from cmas_env import cmas_v0, evaluate, heuristic
from cmas_baselines.evolution.run import Evolution
from cmas_baselines.evolution import settings
try:  # the older home first, or an editable install would lend the other checkout its module
    from cmas_env.game.rules import make_rules
except ImportError:
    from cmas_env.rules import make_rules

Settings = getattr(settings, "EvolutionSettings", None) or settings.Settings
evolution = functools.cache(
    lambda preset, generations: Evolution(Settings(make_rules(preset, {}), generations=generations))
)

def generation_of(*run):
    if champion := evolution(*run).step():  # its JSON holds the curve too
        return hashlib.sha256(json.dumps(champion.to_json()).encode()).hexdigest()

batch = functools.cache(lambda name: gymnasium.make_vec(name, 1024, threads=1))
actions = numpy.random.default_rng(0).integers(8, size=(100, 1024))
bits = numpy.random.default_rng(0).integers(2, size=(100, 1024, 16), dtype=numpy.int8)
tinkerer = heuristic(lambda firm, rng: firm.point ^ 1 << firm.step % firm.n)

def episode_of(name):
    batch(name).reset(seed=0)
    for each in bits if "Classic" in name else actions:
        batch(name).step(each)

single, parallel = functools.cache(gymnasium.make), functools.cache(cmas_v0.parallel_env)

def single_episodes(name):
    env = single(name)
    for seed in range(100):
        env.reset(seed=seed)
        for action in actions[:, seed].tolist():
            env.step(action)

def joint_episodes(preset):
    env = parallel(preset)
    for seed in range(30):
        env.reset(seed=seed)
        for row in actions[:, seed : seed + 8].tolist():
            env.step(dict(zip(env.agents, row)))

for line in sys.stdin:
    start = time.thread_time()
    answer = eval(line)
    seconds = time.thread_time() - start
    print(json.dumps([seconds, answer if isinstance(answer, str) else None]), flush=True)
"""


def _server(checkout: Path) -> "subprocess.Popen[str]":
    path = os.pathsep.join(map(str, (checkout, checkout / "baselines")))
    return subprocess.Popen(
        [sys.executable, "-c", _SERVER],
        cwd=checkout,
        env={**os.environ, "PYTHONPATH": path},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    )


def _ask(server: "subprocess.Popen[str]", work: str) -> tuple[float, str | None]:
    """The processor time that it took, and its answer if that is text."""
    assert server.stdin and server.stdout
    print(work, file=server.stdin, flush=True)
    seconds, answer = json.loads(server.stdout.readline())
    return seconds, answer


def _rate(server: "subprocess.Popen[str]", work: str) -> Rate:
    return lambda: 1 / _ask(server, work)[0]


def _race(ours: "subprocess.Popen[str]", theirs: "subprocess.Popen[str]", preset: str) -> str:
    """A whole evolution at the paper's other sizes, a generation each in turn."""
    for server in (ours, theirs):
        _ask(server, f"generation_of({preset!r}, 2)")  # compiles
    work = f"generation_of({preset!r}, {GENERATIONS})"
    turns = [(_ask(ours, work), _ask(theirs, work)) for _ in range(GENERATIONS)]
    own, other = (sum(turn[side][0] for turn in turns) for side in (0, 1))
    outcome = "the same" if turns[-1][0][1] == turns[-1][1][1] else "ANOTHER"
    return (
        f"{other / own:.2f} times as fast ({own:.0f} s against {other:.0f} s), "
        f"with {outcome} champion and curve"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", type=Path, help="the other checkout")
    parser.add_argument(
        "--only", action="append", choices=WORK | EVOLUTIONS, help="may be repeated"
    )
    parser.add_argument("--rounds", type=int, default=9)
    options = parser.parse_args()
    if not (options.other / "cmas_env").is_dir():
        parser.error(f"{options.other} is no checkout of cmas-env")
    with (
        _server(Path(__file__).resolve().parents[1]) as ours,
        _server(options.other.resolve()) as theirs,
    ):
        for name in options.only or WORK:
            if name in EVOLUTIONS:
                print(f"{name}: {_race(ours, theirs, EVOLUTIONS[name])}", flush=True)
                continue
            rates = [_rate(server, WORK[name]) for server in (ours, theirs)]
            figure = Figure(name, ratios(*interleave(rates, Settings(options.rounds, 1, {}))))
            spread = f"{min(figure.values):.2f} to {max(figure.values):.2f}"
            print(f"{name}: {figure.value:.2f} times as fast ({spread})", flush=True)


if __name__ == "__main__":
    main()
