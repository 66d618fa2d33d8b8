"""A table of what every seat did at every step, or its summary."""

import itertools
import os
from collections.abc import Collection, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from typing_extensions import Unpack

from ..aliases import Progress
from ..errors import InputError, flag, whole_number
from ..kit.keywords import RuleKeywords
from ..players.kinds import Opponents, label_of
from ..players.results import warn_of_absent_players
from ..players.roster import Roster, make_roster
from ..rules import Rules, make_rules
from ..threads import thread_count
from .summary import Summary, Table

MOST_ROWS = 20_000_000  # about 1.3 GB


def simulate(
    players: Opponents,
    preset: str = "classic",
    episodes: int = 100,
    seed: int = 0,
    *,
    summary: bool = False,
    threads: int | None = None,
    progress: Progress | None = None,
    **rules: Unpack[RuleKeywords],
) -> Table:
    """Play episodes of any task, and return a table with a row for each episode, step and seat.

    Args:
        players: One player for all seats, or a list with a player for each. A list sets `agents`,
            unless that is given or a network has a size of its own.
        preset: The task: "sparse", "dense", "open", "alliance" or "classic".
        episodes: The number of episodes to play. A table has at most 20 million rows.
        seed: It fixes the episodes, which are those of `evaluate` with the same seed.
        summary: With True, the result has a row for each step and player, with means over the
            episodes. There is then no limit on the episodes.
        threads: The number of threads, which changes no result. The default is one for each core.
        progress: A function that is told how many more episodes are done.
        **rules: Changes to the preset's rules, such as `k=5`. See `cmas_env.RuleKeywords`.

    Returns:
        A dict of arrays of one length, which `pandas.DataFrame` takes as it is. It has these keys.

        - `episode`, `step` and `seat`. Steps count from 1, and the others from 0.
        - `player`, the name of the player in that seat.
        - `point` and `reward`, the visited point and the fitness that the agent met there.
        - `base`, that point's fitness apart from visits, and `count`, the earlier visits near it.
        - `shared`, whether the agent shared the point.
        - `top`, the landscape's highest base fitness at that step. It is NaN above n = 24.

        A summary has the keys `step`, `player`, `reward`, `performance` (reward over `top`) and
        `distinct` (the number of different points among that player's seats). `reward_sem`,
        `performance_sem` and `distinct_sem` are their standard errors over the episodes.

    Example:
        >>> table = cmas_env.simulate(["local-search", "copy-best"], episodes=3, steps=10)
        >>> table["reward"].shape
        (60,)
    """
    is_list = isinstance(players, list | tuple)
    seats = whole_number("the number of players", len(players), 1) if is_list else None  # type: ignore[arg-type]
    checked = make_rules(preset, rules, ("episodes", "seed", "summary", "threads"), seats)
    if is_list and seats != checked.agents and "agents" not in rules:
        raise InputError(f"the network has {checked.agents} nodes, but there are {seats} players")
    simulation = Simulation(players, checked)
    played = episodes, seed, thread_count(threads), progress
    if flag("summary", summary):
        return simulation.summary(*played).table()
    if excess := too_many_rows([checked], episodes):
        most = MOST_ROWS // (checked.agents * checked.steps)
        raise InputError(
            f"{excess}; ask for summary=True, or play at most {most:,} episodes at a time, each "
            "time with another seed"
        )
    return simulation.table(*played)


def too_many_rows(games: Sequence[Rules], episodes: int) -> str | None:
    turns = sum(rules.agents * rules.steps for rules in games)
    if (rows := whole_number("episodes", episodes, 1) * turns) <= MOST_ROWS:
        return None
    return f"the table would have {rows:,} rows, past the limit of {MOST_ROWS:,}"


class Simulation:
    """`words` are what the players of a list were called, where they have been found already."""

    def __init__(
        self, players: Opponents, rules: Rules, words: Sequence[Any] | None = None
    ) -> None:
        if isinstance(players, list | tuple) and len(players) != rules.agents:
            raise InputError(f"{rules.agents} agents need as many players, not {len(players)}")
        self.roster = make_roster(players, rules, first=0)
        self.names = _names(self.roster, players if words is None else words)
        warn_of_absent_players(rules, self.roster.players)

    def summary(self, episodes: int, seed: int, threads: int, progress: Progress | None) -> Summary:
        summary = Summary(self.names)
        for batch in self._batches(episodes, seed, threads, progress, ("point", "reward")):
            summary.add(batch)
        return summary

    def table(
        self,
        episodes: int,
        seed: int,
        threads: int,
        progress: Progress | None,
        summary: Summary | None = None,
    ) -> Table:
        """The same episodes are added to `summary`, if there is one."""
        rules = self.roster.rules
        shape = episodes, rules.steps, rules.agents
        point = np.uint64 if rules.n == 64 else np.int64
        kinds = {"point": point, "reward": float, "base": float, "count": np.int64, "shared": bool}
        met: Table = {name: np.empty(shape, kind) for name, kind in kinds.items()}
        lineups, tops = np.empty(episodes, int), np.empty(shape[:2])
        for batch in self._batches(episodes, seed, threads, progress, kinds):
            lineups[batch.episodes], tops[batch.episodes] = batch.lineups, batch.tops
            for name, column in met.items():
                column[batch.episodes] = batch.met[name]
            if summary:
                summary.add(batch)
        episode_of, step_of, seat_of = np.indices(shape, sparse=True)
        columns = {"episode": episode_of, "step": step_of + 1, "seat": seat_of}
        columns |= {"player": self.names[lineups][:, None], **met, "top": tops[..., None]}
        return {name: _flat(column, shape) for name, column in columns.items()}

    def _batches(
        self,
        episodes: int,
        seed: int,
        threads: int,
        progress: Progress | None,
        columns: Collection[str],
    ) -> Iterator[Any]:
        whole_number("episodes", episodes, 1)
        whole_number("seed", seed, 0)
        from .histories import played_batches  # loads Numba

        for batch in played_batches(self.roster, episodes, seed, threads, columns):
            yield batch
            for _ in batch.lineups if progress else ():
                progress(1)  # type: ignore[misc]


def _flat(column: NDArray[Any], shape: tuple[int, ...]) -> NDArray[Any]:
    return (column if column.shape == shape else np.broadcast_to(column, shape).copy()).ravel()


def _names(roster: Roster, given: Any) -> NDArray[np.object_]:
    """By line-up and seat. A seat keeps the name that it was given, even if it is a synonym."""
    labels = [label_of(player, roster.rules) for player in roster.players]
    if isinstance(given, str) and given in ("mixed", "each"):
        return np.asarray(np.array(labels, object)[roster.lineups])
    by_seat = given if isinstance(given, list | tuple) else [given] * roster.rules.agents
    wanted = [
        (os.fspath(word) if isinstance(word, str | os.PathLike) else labels[index], index)
        for word, index in zip(by_seat, roster.lineups[0].tolist(), strict=True)
    ]
    names = _told_apart([(name, roster.players[index]) for name, index in wanted])
    return np.array([names], object)


def _told_apart(players: list[tuple[str, Any]]) -> list[str]:
    """Different players of one name get numbers, or a table would merge them."""
    taken, names = {name for name, _ in players}, dict[tuple[str, Any], str]()
    firsts: set[str] = set()
    for name, player in dict.fromkeys(players):
        numbered = (f"{name} {number}" for number in itertools.count(2))
        own = next(each for each in numbered if each not in taken) if name in firsts else name
        names[name, player] = own
        firsts.add(name)
        taken.add(own)
    return [names[each] for each in players]
