"""Playing many episodes to their end."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .core.layout import pack_world
from .game.roster import Roster
from .game.rules import Rules
from .threads import share_out
from .worlds import MOST_BYTES, Worlds

Progress = Callable[[int], None]
_SUMS = ("low_visits", "evaluations", "prior_self", "prior_all")
_TURNS_A_JOB = 200_000  # a few hundredths of a second, so that Ctrl-C is heard
_POLICY_BATCH = 512
_POLICY_BATCH_BYTES = 256 << 20


@dataclass(frozen=True)
class Played:
    """By episode. `figures` holds seat 0's means a step: the four states, and then `_SUMS`."""

    scores: NDArray[np.float64]
    figures: NDArray[np.float64]  # (episodes, 8), or empty


def play_episodes(
    rules: Rules,
    roster: Roster,
    leads: NDArray[Any] | int,
    seeds: NDArray[np.int64],
    *,
    lineups: NDArray[Any] | None = None,
    figures: bool = False,
    threads: int = 1,
    progress: Progress | None = None,
) -> Played:
    """Episode i has seeds[i], and the roster's player leads[i] in seat 0.

    The other seats follow the roster's line-up number lineups[i], or the one that the seed picks.
    `progress` is told how many more episodes are done, from any thread.
    """
    count = len(seeds)
    columns = (seeds, seeds % len(roster.lineups) if lineups is None else lineups, leads)
    plan = np.array(np.broadcast_arrays(*columns), np.int64)
    if (
        plan.min() < 0
        or plan[1].max() >= len(roster.lineups)
        or plan[2].max() >= len(roster.players)
    ):
        raise IndexError("an episode names a seed, line-up or player that does not exist")
    if roster.learners > 1:
        raise IndexError("only the first seat may be left free")
    sums = Played(np.empty(count), np.empty((count if figures else 0, 8)))
    play = _play_in_batches if roster.policies else _play_compiled
    play(rules, roster, plan, sums, threads, progress or (lambda done: None))
    return Played(sums.scores / rules.steps, sums.figures / rules.steps)


def _play_compiled(
    rules: Rules, roster: Roster, plan: NDArray[Any], sums: Played, threads: int, progress: Progress
) -> None:
    count, figures = plan.shape[1], len(sums.figures) > 0
    threads = min(threads, count, max(1, MOST_BYTES // pack_world(rules, figures).nbytes))
    worlds = Worlds(rules, roster, threads, figures=figures)
    size = max(1, min(_TURNS_A_JOB // (rules.agents * rules.steps), count // (8 * threads)))

    def play(job: slice, thread: int) -> None:
        worlds.play(thread, *plan[:, job], sums.scores[job], sums.figures[job])
        progress(len(sums.scores[job]))

    share_out(play, (slice(start, start + size) for start in range(0, count, size)), threads)


def _play_in_batches(
    rules: Rules, roster: Roster, plan: NDArray[Any], sums: Played, threads: int, progress: Progress
) -> None:
    figures = len(sums.figures) > 0
    size = max(1, min(_POLICY_BATCH, _POLICY_BATCH_BYTES // pack_world(rules, figures).nbytes))
    for start in range(0, plan.shape[1], size):
        job = slice(start, start + size)
        seeds, lineups, leads = plan[:, job]
        worlds = Worlds(rules, roster, len(seeds), threads, figures)
        worlds.begin(seeds, leads, lineups)
        for _ in range(rules.steps):
            worlds.step()
        sums.scores[job] = worlds.field("seats")["total"][:, 0]
        if figures:
            names = ("states", *_SUMS)
            sums.figures[job] = np.column_stack([worlds.field("figures", name) for name in names])
        progress(len(seeds))
