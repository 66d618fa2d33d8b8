"""The one door to the compiled core: a batch of worlds under the same rules."""

import functools
import itertools
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..core.kernels import probe
from ..core.machine.packing import aligned_rows, view
from ..core.state import BY_SEED
from ..errors import InputError
from ..players.roster import Roster
from ..threads import share_out
from .layout import engine_of, fastest_case, general_case, layout_digest, pack_fixed, pack_world_for

MOST_BYTES = 16 << 30
_TURNS_WORTH_A_THREAD = 1024


class Worlds:
    """Callers check the learners' actions; rules and roster are checked on creation.

    The *outside* seats are those of learners and then of Python policies. `actions`, `rewards`
    and `observations` have a row for each world and a column for each outside seat, and every
    step overwrites them. Unless the worlds are `watched`, only these arrays and the seats' records
    may be read, and the game may skip whatever else no player reads.
    """

    def __init__(
        self,
        roster: Roster,
        count: int,
        threads: int = 1,
        figures: bool = False,
        watched: bool = True,
    ) -> None:
        rules = roster.rules
        empty = pack_world_for(roster, figures, watched)
        size = empty.nbytes + 4 * rules.observation_size * len(roster.outside_seats)
        if count * size > MOST_BYTES:
            raise InputError(
                f"{count:,} worlds of {size:,} bytes each pass the limit of {MOST_BYTES >> 30} GB"
            )
        self.rules, self.roster, self.threads = rules, roster, threads
        self.learners, self._networks = roster.learners, roster.networks
        self._policies = {at: each for at, each in roster.policies.items() if not each.packed}
        self._states: dict[int, Any] = {}  # of the policies that remember
        self._outside = roster.outside_seats
        self._fixed, self._case = aligned_rows(pack_fixed(roster), 1), fastest_case(rules)
        self.engine = engine_of(rules.game)
        self._kernel = self.engine.build.kernels.advance
        self._worlds = aligned_rows(empty, count)
        self.all_rows = np.arange(count)
        self._order, self._next_order = self.all_rows[::-1].copy(), self.all_rows
        seats = count, len(self._outside)
        self.actions = np.zeros((*seats, *rules.game.action_format(rules).core_shape), np.int16)
        self.rewards = np.zeros(seats)
        self.observations = np.zeros((*seats, *rules.observation_shape), np.float32)
        self._layout = layout_digest(rules.game)

    @functools.cached_property
    def _seated(self) -> NDArray[np.int32]:
        """A live view of the player in each seat of each world."""
        return np.asarray(self.field("seats")["player"])

    def __getstate__(self) -> dict[str, Any]:
        return {
            key: value for key, value in vars(self).items() if key not in ("_seated", "_kernel")
        }

    def __setstate__(self, attributes: dict[str, Any]) -> None:
        if attributes.get("_layout") != layout_digest(attributes["rules"].game):
            raise InputError("this environment was pickled by another version of cmas-env")
        self.__dict__.update(attributes)
        self._fixed, self._kernel = aligned_rows(self._fixed, 1), self.engine.build.kernels.advance
        self._worlds = aligned_rows(self._worlds, len(self._worlds))
        for name in ("all_rows", "_order", "_next_order", "actions", "rewards", "observations"):
            setattr(self, name, np.array(attributes[name]))  # Ray makes them read-only

    def field(self, *path: str | int) -> NDArray[Any]:
        """A live view of one field of the world's struct, with a row for each world."""
        return view(self._worlds, self.engine.build.world, *path)

    def scores(self) -> NDArray[np.float64]:
        """(worlds, seats): the mean rewards of finished episodes."""
        return np.asarray(self.field("seats")["total"] / self.rules.steps)

    def reseed(self, rows: ArrayLike, seeds: ArrayLike) -> None:
        """Choose the seeds of these worlds' next episodes, which otherwise follow from the last."""
        self.field("next_seed")[np.asarray(rows)] = seeds

    def finish(self, rows: NDArray[Any]) -> None:
        """Give these worlds' episodes up, so that their next step starts another."""
        self.field("step")[rows] = self.rules.steps

    def reset(self, rows: NDArray[np.int64]) -> None:
        self.finish(rows)
        self._advance(rows)

    def begin(self, seeds: ArrayLike, leads: Any = None, lineups: Any = BY_SEED) -> None:
        """Start an episode in every world, with the roster's players `leads` in the first seats."""
        self._states = {}
        self.reseed(self.all_rows, seeds)
        self.field("next_lineup")[:] = lineups
        self.reset(self.all_rows)
        if leads is not None:
            seated = np.atleast_1d(leads)
            self.field("seats")["player"][:, : seated.shape[-1]] = seated

    def step(self) -> int:
        """Step every world, or start its next episode if it has ended. Returns how many end."""
        if self._policies:
            self._ask_policies()
        if self._networks and self.actions.size:
            self._networks.act(self._seated[:, self._outside], self.observations, self.actions)
        # Going back and forth starts each step with the worlds that are still in the cache.
        self._order, self._next_order = self._next_order, self._order
        return self._advance(self._order)

    def _ask_policies(self) -> None:
        seated = self._seated[:, self._outside]
        steps = np.broadcast_to(self.field("step")[:, None], seated.shape)
        is_playing, states = steps < self.rules.steps, {}
        present = np.bincount(seated[is_playing]).nonzero()[0].tolist()
        for index in filter(self._policies.__contains__, present):
            policy, its_seats = self._policies[index], seated == index
            # Only `begin` moves a policy, so one that remembers keeps its rows by keeping all.
            asked = its_seats if policy.may_remember else its_seats & is_playing
            self.actions[asked], states[index] = policy.act(
                self.observations[asked],
                self._states.get(index),
                steps[asked] == 0,
                functools.partial(self._places, asked),
            )
        self._states |= states  # only now, so that a refused answer changes nothing

    def _places(self, asked: NDArray[np.bool_]) -> NDArray[np.int64]:
        rows, columns = asked.nonzero()
        seeds, steps = self.field("seed")[rows], self.field("step")[rows]
        return np.column_stack([seeds, self._outside[columns], steps])

    def _advance(self, rows: NDArray[np.int64]) -> int:
        kernel = self._kernel
        if self.threads == 1:
            return kernel(
                self._case,
                self._fixed,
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
            ended.append(kernel(self._case, self._fixed, self._worlds, rows[slice(*part)], *arrays))

        edges = [len(rows) * part // threads for part in range(threads + 1)]
        share_out(advance, itertools.pairwise(edges), threads)
        return sum(ended)

    def play(self, row: int, *arrays: NDArray[Any]) -> None:
        """Play whole episodes in one world; see `kernels.play`. No seat may hold a policy."""
        self.run(self.engine.build.kernels.play, slice(row, row + 1), *arrays)

    def run(self, kernel: Callable[..., Any], rows: slice, *arguments: Any) -> Any:
        return kernel(self._case, self._fixed, self._worlds[rows], *arguments)

    def probe(self, row: int, points: ArrayLike) -> NDArray[np.float64]:
        """(3, points): their base fitness, count and fitness now."""
        words = np.array(points, np.uint64).ravel()
        if words.size and int(words.max()) >> self.rules.n:
            raise InputError(f"{words.max()} is not a point of {self.rules.n} bits")
        out = np.empty((len(words), 3))
        probe(
            general_case(self.rules),
            self._fixed,
            self._worlds,
            int(self.all_rows[row]),
            words.view(np.int64),
            out,
        )
        return out.T

    def overview(self) -> tuple[NDArray[np.float32], NDArray[np.float32]]:
        """(worlds, seats, values): every seat's observation, and its points' true fitness."""
        rules, seats = self.rules, (len(self._worlds), self.rules.agents)
        seen = np.zeros((*seats, *rules.observation_shape), np.float32)
        truths = np.empty((*seats, rules.game.true_values), np.float32)
        self.engine.build.kernels.overview(
            general_case(rules), self._fixed, self._worlds, seen, truths
        )
        return seen.reshape(*seats, -1), truths
