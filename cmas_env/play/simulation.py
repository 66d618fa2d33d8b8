"""A table of what every seat did at every step."""

import functools
import itertools
import os
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from typing_extensions import Unpack

from ..aliases import Progress
from ..errors import InputError, whole_number
from ..kit.keywords import RuleKeywords
from ..kit.seeds import episode_seeds
from ..kit.spaces import Store
from ..players.kinds import Opponents, label_of
from ..players.results import warn_of_absent_players
from ..players.roster import Roster, make_roster
from ..readers.landscapes.options import MOST_LISTED_BITS
from ..rules import Rules, make_rules
from ..threads import thread_count

MOST_ROWS = 20_000_000  # about 1.3 GB
Table = dict[str, NDArray[Any]]
_SEATS_A_BATCH = 2048


def simulate(
    players: Opponents,
    preset: str = "classic",
    episodes: int = 100,
    seed: int = 0,
    *,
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

    Example:
        >>> table = cmas_env.simulate(["local-search", "copy-best"], episodes=3, steps=10)
        >>> table["reward"].shape
        (60,)
    """
    is_list = isinstance(players, list | tuple)
    seats = whole_number("the number of players", len(players), 1) if is_list else None  # type: ignore[arg-type]
    checked = make_rules(preset, rules, ("episodes", "seed", "threads"), seats)
    if is_list and seats != checked.agents and "agents" not in rules:
        raise InputError(f"the network has {checked.agents} nodes, but there are {seats} players")
    return simulated(players, checked, episodes, seed, thread_count(threads), progress)


def check_rows(games: Sequence[Rules], episodes: int) -> None:
    turns = sum(rules.agents * rules.steps for rules in games)
    if (rows := whole_number("episodes", episodes, 1) * turns) > MOST_ROWS:
        raise InputError(
            f"the table would have {rows:,} rows, past the limit of {MOST_ROWS:,}; play at most "
            f"{MOST_ROWS // turns:,} episodes at a time, each time with another seed"
        )


def simulated(
    players: Opponents,
    rules: Rules,
    episodes: int,
    seed: int,
    threads: int,
    progress: Progress | None,
    words: Sequence[Any] | None = None,
) -> Table:
    """`words` are what the players of a list were called, where they have been found already."""
    from .worlds import Worlds  # loads Numba

    check_rows([rules], episodes)
    seeds, roster = episode_seeds(seed, "evaluate", episodes), _roster(players, rules)
    warn_of_absent_players(rules, roster.players)
    shape = episodes, rules.steps, rules.agents
    kinds = {
        "point": np.uint64 if rules.n == 64 else np.int64,
        "reward": float,
        "base": float,
        "count": np.int64,
    }
    met: Table = {name: np.empty(shape, kind) for name, kind in kinds.items()}
    shared, seated, tops = np.empty(shape, bool), np.empty(shape[::2], int), np.empty(shape[:2])
    tops_of = functools.lru_cache(maxsize=1)(functools.partial(_tops, rules))
    size = max(1, min(_SEATS_A_BATCH // rules.agents, 32))
    for first in range(0, episodes, size):
        batch = slice(first, first + size)
        worlds = Worlds(roster, len(seeds[batch]), threads)
        worlds.begin(seeds[batch])
        seats = worlds.field("seats")
        seated[batch] = seats["player"]
        for step in range(rules.steps):
            worlds.step()
            for name, column in met.items():
                column[batch, step] = seats[name]
            shared[batch, step] = worlds.engine.stores(seats) == Store.PUBLIC
        for episode, its_seed in enumerate(seeds[batch].tolist(), first):
            is_fixed = rules.landscape is not None or rules.landscape_seed is not None
            tops[episode] = tops_of((rules.landscape_seed or 0) if is_fixed else its_seed)
            if progress:
                progress(1)
    episode_of, step_of, seat_of = np.indices(shape, sparse=True)
    columns = {
        "episode": episode_of,
        "step": step_of + 1,
        "seat": seat_of,
        "player": _names(roster, players if words is None else words, seated)[:, None],
        **met,
        "shared": shared,
        "top": tops[..., None],
    }
    return {name: _flat(column, shape) for name, column in columns.items()}


def _flat(column: NDArray[Any], shape: tuple[int, ...]) -> NDArray[Any]:
    return (column if column.shape == shape else np.broadcast_to(column, shape).copy()).ravel()


def _roster(players: Opponents, rules: Rules) -> Roster:
    if isinstance(players, list | tuple) and len(players) != rules.agents:
        raise InputError(f"{rules.agents} agents need as many players, not {len(players)}")
    return make_roster(players, rules, first=0)


def _names(roster: Roster, given: Any, seated: NDArray[Any]) -> NDArray[np.object_]:
    """By episode and seat. A seat keeps the name that it was given, even if it is a synonym."""
    labels = [label_of(player, roster.rules) for player in roster.players]
    if isinstance(given, str) and given in ("mixed", "each"):
        return np.asarray(np.array(labels, object)[seated])
    by_seat = given if isinstance(given, list | tuple) else [given] * roster.rules.agents
    wanted = [
        (os.fspath(word) if isinstance(word, str | os.PathLike) else labels[index], index)
        for word, index in zip(by_seat, roster.lineups[0].tolist(), strict=True)
    ]
    names = _told_apart([(name, roster.players[index]) for name, index in wanted])
    return np.broadcast_to(np.array(names, object), seated.shape)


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


def _tops(rules: Rules, landscape_seed: int) -> NDArray[np.float64]:
    """By step: the highest base fitness of the landscape on which it was played."""
    if rules.landscape is not None:
        return np.full(rules.steps, rules.landscape.values.max(), float)
    tops, period = np.full(rules.steps, np.nan), rules.shock_every or rules.steps
    if rules.n <= MOST_LISTED_BITS:
        from ..core.nk import NkTables  # loads Numba

        tables = NkTables(rules.n, rules.k, rules.interactions, rules.shocked)
        tops[:] = tables.tops(landscape_seed, (rules.steps - 1) // period)[
            np.arange(rules.steps) // period
        ]
    return tops
