"""Playing many episodes to their end."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..aliases import Progress
from ..players.kinds import Resolved
from ..players.roster import Roster
from ..threads import share_out
from .layout import pack_world_for
from .worlds import MOST_BYTES, Worlds

_SUMS = (
    "low_visits",
    "evaluations",
    "prior_self",
    "prior_all",
    "explored",
    "finds",
    "shared_finds",
)
_TURNS_A_JOB = 200_000  # a few hundredths of a second, so that Ctrl-C is heard
_FORKS_BYTES = 32 << 20  # of a thread's worlds; in a larger game one seed's tables take too long
_POLICY_BATCH = 512
_NETWORK_BATCH = 64  # worlds that stay in the cache, where no Python policy needs a large batch
_POLICY_BATCH_BYTES = 256 << 20
_STATE_BYTES = 32 << 20  # of a batch's policies that remember; more would wait on memory


@dataclass(frozen=True)
class Played:
    """By episode. `figures` holds seat 0's means a step: the four states, and then `_SUMS`."""

    scores: NDArray[np.float64]  # (episodes, first seats)
    figures: NDArray[np.float64]  # (episodes, 11), or empty


class _Plan(NamedTuple):
    seeds: NDArray[np.int64]
    lineups: NDArray[np.int64]
    leads: NDArray[np.int64]

    def part(self, job: slice) -> "_Plan":
        return _Plan(*(column[job] for column in self))


def play_episodes(
    roster: Roster,
    leads: ArrayLike,
    seeds: NDArray[np.int64],
    *,
    lineups: NDArray[Any] | None = None,
    figures: bool = False,
    threads: int = 1,
    progress: Progress | None = None,
) -> Played:
    """Episode i has seeds[i], and the roster's players leads[i] in the seats that it leaves free.

    The other seats follow the roster's line-up number lineups[i], or the one that the seed picks.
    `progress` is told how many more episodes are done, from any thread.
    """
    count, steps = len(seeds), roster.rules.steps
    lineups = seeds % len(roster.lineups) if lineups is None else lineups
    columns = seeds, lineups, np.broadcast_to(leads, (count, roster.learners))
    plan = _Plan(*(np.array(column, np.int64, order="C") for column in columns))
    if (
        min(column.min() for column in plan) < 0
        or plan.lineups.max() >= len(roster.lineups)
        or plan.leads.max() >= len(roster.players)
    ):
        raise IndexError("an episode names a seed, line-up or player that does not exist")
    sums = Played(np.empty(plan.leads.shape), np.empty((count if figures else 0, 4 + len(_SUMS))))
    play = _play_in_batches if roster.policies else _play_compiled
    play(roster, plan, sums, threads, progress or (lambda done: None))
    return Played(sums.scores / steps, sums.figures / steps)


def can_share(roster: Roster, tables: int) -> bool:
    """Whether `play_together` applies, and its worlds fit."""
    size = tables.bit_length() * pack_world_for(roster, False).nbytes
    return tables > 1 and roster.learners == 1 and not roster.policies and size <= _FORKS_BYTES


def play_together(
    field: Roster,
    tables: Sequence[Resolved],
    seeds: NDArray[np.int64],
    lineups: NDArray[Any],
    threads: int,
    progress: Progress | None,
) -> NDArray[np.float64]:
    """(episodes, tables): what `play_episodes` gives for each, with no episode played twice."""
    rules, depth = field.rules, len(tables).bit_length()
    players = range(len(field.players), len(field.players) + len(tables))
    threads = min(threads, len(seeds), MOST_BYTES // _FORKS_BYTES)
    worlds = Worlds(
        Roster(rules, (*field.players, *tables), field.lineups), threads * depth, watched=False
    )
    totals, lineups = np.empty((len(seeds), len(tables))), np.array(lineups, np.int64)
    turns = rules.agents * rules.steps * len(tables)
    size = max(1, min(4 * _TURNS_A_JOB // turns, len(seeds) // (8 * threads)))

    def play(job: slice, thread: int) -> None:
        rows = slice(thread * depth, (thread + 1) * depth)
        worlds.engine.play_together(worlds, rows, players, seeds[job], lineups[job], totals[job])
        if progress:
            progress(totals[job].size)

    share_out(play, (slice(start, start + size) for start in range(0, len(seeds), size)), threads)
    return totals / rules.steps


def _play_compiled(
    roster: Roster, plan: _Plan, sums: Played, threads: int, progress: Progress
) -> None:
    rules, count, figures = roster.rules, len(plan.seeds), len(sums.figures) > 0
    threads = min(threads, count, max(1, MOST_BYTES // pack_world_for(roster, figures).nbytes))
    worlds = Worlds(roster, threads, figures=figures, watched=False)
    size = max(1, min(_TURNS_A_JOB // (rules.agents * rules.steps), count // (8 * threads)))

    def play(job: slice, thread: int) -> None:
        worlds.play(thread, *plan.part(job), sums.scores[job], sums.figures[job])
        progress(len(sums.scores[job]))

    share_out(play, (slice(start, start + size) for start in range(0, count, size)), threads)


def _play_in_batches(
    roster: Roster, plan: _Plan, sums: Played, threads: int, progress: Progress
) -> None:
    rules, figures = roster.rules, len(sums.figures) > 0
    a_seat = max(policy.bytes_a_seat for policy in roster.policies.values())
    most_states = _STATE_BYTES // max(1, a_seat * len(roster.outside_seats))
    seen = 4 * rules.observation_size * len(roster.outside_seats)
    most_worlds = _POLICY_BATCH_BYTES // (pack_world_for(roster, figures).nbytes + 2 * seen)
    is_compiled = all(policy.packed for policy in roster.policies.values())
    size = max(1, min(_NETWORK_BATCH if is_compiled else _POLICY_BATCH, most_worlds, most_states))
    # Users' code is called from one thread, and so only the worlds of its batch are shared out.
    among, within = (min(threads, max(1, most_worlds // size)), 1) if is_compiled else (1, threads)
    kept: dict[int, Worlds] = {}

    def play(job: slice, thread: int) -> None:
        seeds, lineups, leads = plan.part(job)
        if thread not in kept or len(kept[thread].all_rows) != len(seeds):
            kept[thread] = Worlds(roster, len(seeds), within, figures, watched=False)
        worlds = kept[thread]
        worlds.begin(seeds, leads, lineups)
        for _ in range(rules.steps):
            worlds.step()
        sums.scores[job] = worlds.field("seats")["total"][:, : roster.learners]
        if figures:
            names = ("states", *_SUMS)
            sums.figures[job] = np.column_stack([worlds.field("figures", name) for name in names])
        progress(len(seeds))

    share_out(
        play, (slice(start, start + size) for start in range(0, len(plan.seeds), size)), among
    )
