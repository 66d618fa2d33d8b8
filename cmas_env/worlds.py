"""The one door to the compiled core: a batch of worlds under the same rules."""

import itertools
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .core import kernels
from .core.layout import fastest_case, pack_game, pack_world
from .core.machine.packing import aligned_rows, view
from .core.state.game import MATCHED_TREE_SEARCH, OUTSIDE, TABLE, TREE_SEARCH
from .core.state.world import EXPLORES, NO_ACTION, STORES_PRIVATELY, SWAPS_IF_LOW, World
from .errors import InputError
from .game.actions import OBSERVATION_SIZE
from .game.players import Resolved, TreeSearch
from .game.roster import LEARNER, Roster, make_roster
from .game.rules import Rules
from .game.strategy import Strategy
from .threads import share_out

MOST_BYTES = 16 << 30
NOTHING = -1  # the search of a tree searcher, and the store of a seat that found no point
_TURNS_WORTH_A_THREAD = 1024
_TREE_KINDS = {TreeSearch.FULL: TREE_SEARCH, TreeSearch.MATCHED: MATCHED_TREE_SEARCH}


class Worlds:
    """Callers check the learners' actions; rules and roster are checked on creation.

    The *outside* seats are those of learners and then of Python policies. `actions`, `rewards`
    and `observations` have a row for each world and a column for each outside seat, and every
    step overwrites them.
    """

    def __init__(
        self, rules: Rules, roster: Roster, count: int, threads: int = 1, figures: bool = False
    ) -> None:
        empty = pack_world(rules, figures)
        if count * empty.nbytes > MOST_BYTES:
            raise InputError(
                f"{count:,} worlds of {empty.nbytes:,} bytes each pass the limit of "
                f"{MOST_BYTES >> 30} GB"
            )
        self.rules, self.roster, self.threads = rules, roster, threads
        self.learners, self._policies = roster.learners, roster.policies
        kinds = np.array([_kind(player) for player in roster.players])
        self._outside = np.flatnonzero((kinds[roster.lineups] == OUTSIDE).any(axis=0))
        tables = [_tables(player) for player in roster.players]
        s1, s2 = (np.array(table) for table in zip(*tables, strict=True))
        self._game = aligned_rows(pack_game(rules, kinds, s1, s2, roster.lineups, self._outside), 1)
        self._case = fastest_case(rules)
        self._worlds = aligned_rows(empty, count)
        self.all_rows = np.arange(count)
        self._order, self._next_order = self.all_rows[::-1].copy(), self.all_rows
        self.actions = np.zeros((count, len(self._outside)), np.int8)
        self.rewards = np.zeros(self.actions.shape)
        self.observations = np.zeros((*self.actions.shape, OBSERVATION_SIZE), np.float32)

    def __setstate__(self, attributes: dict[str, Any]) -> None:
        self.__dict__.update(attributes)
        self._game = aligned_rows(self._game, 1)
        self._worlds = aligned_rows(self._worlds, len(self._worlds))
        for name in ("all_rows", "_order", "_next_order", "actions", "rewards", "observations"):
            setattr(self, name, np.array(attributes[name]))  # Ray makes them read-only

    def field(self, *path: str | int) -> NDArray[Any]:
        """A live view of one field of `core.state.world.World`, with a row for each world."""
        return view(self._worlds, World, *path)

    def scores(self) -> NDArray[np.float64]:
        """(worlds, seats): the mean rewards of finished episodes."""
        return np.asarray(self.field("seats")["total"] / self.rules.steps)

    def reseed(self, rows: ArrayLike, seeds: ArrayLike) -> None:
        """Choose the seeds of these worlds' next episodes, which otherwise follow from the last."""
        self.field("next_seed")[np.asarray(rows)] = seeds

    def reset(self, rows: NDArray[np.int64]) -> None:
        self.field("step")[rows] = self.rules.steps
        self._advance(rows)

    def begin(self, seeds: ArrayLike, leads: Any = None, lineups: Any = kernels.BY_SEED) -> None:
        """Start an episode in every world, with the roster's players `leads` in seat 0."""
        self.reseed(self.all_rows, seeds)
        self.field("next_lineup")[:] = lineups
        self.reset(self.all_rows)
        if leads is not None:
            self.field("seats")["player"][:, 0] = leads

    def step(self) -> int:
        """Step every world, or start its next episode if it has ended. Returns how many end."""
        if self._policies:
            self._ask_policies()
        # Going back and forth starts each step with the worlds that are still in the cache.
        self._order, self._next_order = self._next_order, self._order
        return self._advance(self._order)

    def _ask_policies(self) -> None:
        seated = self.field("seats")["player"][:, self._outside]
        seated[self.field("step") == self.rules.steps] = LEARNER
        for index, policy in self._policies.items():
            its_seats = seated == index
            if its_seats.any():
                self.actions[its_seats] = policy.act(self.observations[its_seats])

    def _advance(self, rows: NDArray[np.int64]) -> int:
        if self.threads == 1:
            return kernels.advance(
                self._case,
                self._game,
                self._worlds,
                rows,
                self.actions,
                self.observations,
                self.rewards,
            )
        threads = max(1, min(self.threads, len(rows) * self.rules.agents // _TURNS_WORTH_A_THREAD))
        ended: list[int] = []
        arrays = (self.actions, self.observations, self.rewards)

        def advance(part: tuple[int, int], thread: int) -> None:
            ended.append(
                kernels.advance(self._case, self._game, self._worlds, rows[slice(*part)], *arrays)
            )

        edges = [len(rows) * part // threads for part in range(threads + 1)]
        share_out(advance, itertools.pairwise(edges), threads)
        return sum(ended)

    def play(self, row: int, *arrays: NDArray[Any]) -> None:
        """Play whole episodes in one world; see `kernels.play`. No seat may hold a policy."""
        kernels.play(self._case, self._game, self._worlds[row : row + 1], *arrays)

    def probe(self, row: int, points: ArrayLike) -> NDArray[np.float64]:
        """(3, points): their base fitness, count and fitness now."""
        words = np.array(points, np.uint64).ravel()
        if words.size and int(words.max()) >> self.rules.n:
            raise InputError(f"{words.max()} is not a point of {self.rules.n} bits")
        out = np.empty((len(words), 3))
        kernels.probe(
            (), self._game, self._worlds, int(self.all_rows[row]), words.view(np.int64), out
        )
        return out.T

    def searched_points(self, row: int, seat: int) -> NDArray[np.uint64]:
        """The points that a seat evaluated in the last step, in order."""
        record = self.field("seats")[row, seat]
        if record["action"] == NO_ACTION:
            bits = [1 << bit for bit in range(self.rules.n)]
            masks = [0, *bits, *map(sum, itertools.combinations(bits, 2))][: record["evaluations"]]
            return np.array(masks, np.uint64) ^ np.uint64(int(record["start"]) % 2**64)
        if not record["action"] & EXPLORES:
            return _neighbours_tried(record, self.rules.n)
        points = np.empty(record["evaluations"], np.int64)
        kernels.retrace(
            (), self._game, self._worlds, int(self.all_rows[row]), seat % self.rules.agents, points
        )
        return points.view(np.uint64)

    def best_points(self, row: int) -> tuple[NDArray[np.uint64], NDArray[np.float32]]:
        """Each memory's best point and the fitness remembered for it. The public one is first."""
        memories = self.field("memories")[row]
        return memories["best_point"].astype(np.uint64), memories["best_fitness"].copy()


def searches(seats: NDArray[Any]) -> NDArray[np.int8]:
    """The `Search` of these seats' last step."""
    return np.where(seats["action"] == NO_ACTION, NOTHING, seats["action"] >> 1 & 3).astype(np.int8)


def stores(seats: NDArray[Any], threshold: float) -> NDArray[np.int8]:
    """The `Store` that these seats' new points went to."""
    action = seats["action"]
    swapped = (action & SWAPS_IF_LOW != 0) & (seats["fitness"] < np.float32(threshold))
    has_stored = (seats["found"] != 0) & (action != NO_ACTION)
    return np.where(has_stored, action & STORES_PRIVATELY ^ swapped, NOTHING).astype(np.int8)


def nk_values(n: int, k: int, landscape_seed: int) -> NDArray[np.float64]:
    """The base fitness of every point."""
    world = Worlds(Rules(n, k, agents=1, landscape_seed=landscape_seed), make_roster([], 1), 1)
    world.reset(world.all_rows)
    return np.asarray(world.probe(0, np.arange(1 << n))[0])


def _neighbours_tried(seat: np.void, n: int) -> NDArray[np.uint64]:
    """The core draws only how many worse neighbours an exploiter tries, so which is drawn here."""
    worse = [1 << bit for bit in range(n) if not int(seat["better"]) >> bit & 1]
    chance = np.random.default_rng(seat["random"].astype(np.uint64))
    order = chance.permutation(np.array(worse, np.uint64))
    points = order[: seat["evaluations"] - seat["found"]] ^ seat["start"].astype(np.uint64)
    return np.append(points, seat["point"].astype(np.uint64)) if seat["found"] else points


def _kind(player: Resolved | None) -> int:
    if isinstance(player, TreeSearch):
        return _TREE_KINDS[player]
    return TABLE if isinstance(player, Strategy) else OUTSIDE


def _tables(player: Resolved | None) -> tuple[NDArray[Any], NDArray[Any]]:
    if isinstance(player, Strategy):
        return player.s1, player.s2
    return np.zeros((4, 4)), np.zeros((2, 2))
