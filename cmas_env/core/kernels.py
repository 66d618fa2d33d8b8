"""The entry points for Python. `fixed` has one row, a packed `Fixed`; `worlds` has one a world."""

import dataclasses
import functools
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from numpy.typing import NDArray

from .lookups.base_fitness import base
from .lookups.counts import count
from .machine.jit import Function, inlined, kernel
from .machine.packing import Bytes
from .machine.structs import reader
from .parts import Parts, observe, take_action, true_fitness
from .rules.ground import fitness, true_fitness_of_point
from .rules.step import add_figures, begin, step
from .state import BY_SEED, Fixed, World

Array = NDArray[Any]
Case = tuple[int, ...]  # see `jit.kernel`
GENERAL_CASES = ({"has_chunks": 1}, {"has_chunks": 0})  # which assume nothing else
_fixed_at = reader(Fixed)


class Kernels(NamedTuple):
    advance: Callable[..., int]
    play: Callable[..., None]
    overview: Callable[..., None]


class Build:
    """What is compiled for one game.

    Each of `shapes` gives values to some `Known` fields, and says whether the landscape
    `has_chunks`. Rules that fit one get code of their own, whose inner loops are unrolled. The last
    shape that fits is taken.
    """

    def __init__(
        self, world: type[World], parts: Parts | None, shapes: Sequence[dict[str, int]] = ()
    ) -> None:
        self.world, self.cases = world, (*GENERAL_CASES, *shapes)
        self._modules = [world.__module__]
        if parts:
            parts = dataclasses.replace(
                parts, true_fitness=parts.true_fitness or true_fitness_of_point
            )
            self._modules += [part.__module__ for part in vars(parts).values()]
        traits = [{"has_chunks": case["has_chunks"]} for case in self.cases]
        self.world_at = reader(world, traits, parts)

    def kernel(self, function: Function) -> Function:
        function.__qualname__ = f"{function.__name__}_{self.world.__name__}"
        return kernel(self.cases, self._modules)(function)

    @functools.cached_property
    def kernels(self) -> Kernels:
        return _kernels_of(self)


@inlined
def opened(world: World, fixed: Bytes) -> Any:
    """The world, with its pointers set."""
    parts = _fixed_at(fixed, 0)
    world.rules, world.players, world.lookups = parts.rules[0], parts.players[0], parts.lookups[0]
    world.survey, world.ahead = world.scratch[0], 0
    if len(world.lookups.terrain.given):
        world.landscape.values = world.lookups.terrain.given
    return world


def _kernels_of(build: Build) -> Kernels:
    world_at = build.world_at

    @build.kernel
    def advance(
        case: Case,
        fixed: Bytes,
        worlds: Bytes,
        rows: Array,
        actions: Array,
        observations: Array,
        rewards: Array,
    ) -> int:
        """Step the worlds in `rows`; one whose episode is over starts the next one instead.

        actions, observations and rewards start with the axes (worlds, outside seats).
        Returns how many episodes have just ended.
        """
        ended = 0
        for turn in range(len(rows)):
            row = rows[turn]
            world = opened(world_at(worlds, row, case), fixed)
            rules, outside = world.rules, world.players.outside_seats
            world.survey = world_at(worlds, rows[0], case).scratch[0]  # which stays in the cache
            world.ahead = (rows[min(turn + 1, len(rows) - 1)] - row) * worlds.shape[1]
            if world.step == rules.steps:
                lineup = world.next_lineup
                if lineup == BY_SEED:
                    lineup = world.next_seed % (len(world.players.lineups) // rules.agents)
                begin(world, world.next_seed, lineup)
            else:
                for column in range(len(outside)):
                    take_action(world, outside[column], actions, row, column)
                step(world)
                add_figures(world)
                ended += world.step == rules.steps
            for column in range(len(outside)):
                observe(world, outside[column], observations, row, column)
                rewards[row, column] = world.seats[outside[column]].reward if world.step else 0.0
        return ended

    @build.kernel
    def play(
        case: Case,
        fixed: Bytes,
        worlds: Bytes,
        seeds: Array,
        lineups: Array,
        leads: Array,
        totals: Array,
        figures: Array,
    ) -> None:
        """Play an episode for each seed in the first world, with leads[episode] seated first.

        leads and totals: (episodes, first seats). figures: (episodes, 11), the four states and then
        the sums in the order of `Figures`.
        """
        world = opened(world_at(worlds, 0, case), fixed)
        for episode in range(len(seeds)):
            begin(world, seeds[episode], lineups[episode])
            for index in range(leads.shape[1]):
                world.seats[index].player = leads[episode, index]
            while world.step < world.rules.steps:
                step(world)
                add_figures(world)
            for index in range(leads.shape[1]):
                totals[episode, index] = world.seats[index].total
            if len(world.figures.trail):
                for state in range(4):
                    figures[episode, state] = world.figures.states[state]
                figures[episode, 4] = world.figures.low_visits
                figures[episode, 5] = world.figures.evaluations
                figures[episode, 6] = world.figures.prior_self
                figures[episode, 7] = world.figures.prior_all
                figures[episode, 8] = world.figures.explored
                figures[episode, 9] = world.figures.finds
                figures[episode, 10] = world.figures.shared_finds

    @build.kernel
    def overview(case: Case, fixed: Bytes, worlds: Bytes, seen: Array, truths: Array) -> None:
        """By world and seat: its observation, and the true fitness now of the points it knows."""
        for row in range(len(worlds)):
            world = opened(world_at(worlds, row, case), fixed)
            for index in range(world.rules.agents):
                observe(world, index, seen, row, index)
                true_fitness(world, index, truths[row, index])

    return Kernels(advance, play, overview)


ANY_GAME = Build(World, None)  # for kernels that read only what every game's world starts with
_any_world_at = ANY_GAME.world_at


@ANY_GAME.kernel
def probe(case: Case, fixed: Bytes, worlds: Bytes, row: int, points: Array, out: Array) -> None:
    """Write each point's base fitness, count and fitness to its row of `out`."""
    world = opened(_any_world_at(worlds, row, case), fixed)
    for index in range(len(points)):
        its_base, its_count = base(world, points[index]), count(world, points[index])
        out[index, 0], out[index, 1] = its_base, its_count
        out[index, 2] = fitness(world, its_base, its_count)
