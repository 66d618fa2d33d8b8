"""The entry points for Python. `games` has one row, a packed `Game`; `worlds` has one a world."""

from typing import Any

from numpy.typing import NDArray

from .forks import split_off
from .lookups.base_fitness import base
from .lookups.counts import count
from .lookups.jumps import draw_jump
from .lookups.random import start_draws
from .machine.bits import copy_row
from .machine.jit import inlined, kernel
from .machine.packing import Bytes
from .rules.by_moves import observe, take_action, true_fitness
from .rules.figures import add_figures
from .rules.flocking import fitness
from .rules.start import begin
from .rules.step import step
from .state.cases import CASES, game_at, world_at
from .state.world import World

Array = NDArray[Any]
Case = tuple[int, ...]  # see `jit.kernel`
BY_SEED = -1


@inlined
def _open(case: Case, games: Bytes, worlds: Bytes, row: int) -> World:
    world: World = world_at(worlds, row, case)
    game = game_at(games, 0)
    world.rules, world.players, world.lookups = game.rules, game.players, game.lookups
    world.survey, world.ahead = world.scratch, 0
    if len(world.lookups.terrain.given):
        world.landscape.values = world.lookups.terrain.given
    return world


@kernel(CASES)
def advance(
    case: Case,
    games: Bytes,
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
        world = _open(case, games, worlds, row)
        rules, outside = world.rules, world.players.outside_seats
        world.survey = _open(case, games, worlds, rows[0]).scratch  # which stays in the cache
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


@kernel(CASES)
def play(
    case: Case,
    games: Bytes,
    worlds: Bytes,
    seeds: Array,
    lineups: Array,
    leads: Array,
    totals: Array,
    figures: Array,
) -> None:
    """Play an episode for each seed in the first world, with players leads[episode] seated first.

    leads and totals: (episodes, first seats). figures: (episodes, 8), the four states and then the
    sums in the order of `Figures`.
    """
    world = _open(case, games, worlds, 0)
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


@kernel(CASES)
def play_tables(
    case: Case,
    games: Bytes,
    worlds: Bytes,
    seeds: Array,
    lineups: Array,
    scratch: Array,
    totals: Array,
) -> None:
    """`play` for many tables in seat 0, by way of `forks.py`. It needs 1 + log2(tables) worlds.

    scratch: (6, at least 16 and the tables), whose first row starts with the tables' players.
    totals: (episodes, tables), in the order of those players, who follow each other.
    """
    tables, actions, firsts, outcomes = scratch[0], scratch[1], scratch[2], scratch[3:]
    count = totals.shape[1]
    lowest = tables[0]
    for episode in range(len(seeds)):
        world = _open(case, games, worlds, 0)
        begin(world, seeds[episode], lineups[episode])
        depth, end, firsts[0] = 0, count, 0
        while depth >= 0:  # world `depth` plays tables[firsts[depth] : end]
            world, first = _open(case, games, worlds, depth), firsts[depth]
            if world.step == world.rules.steps:
                for place in range(first, end):
                    totals[episode, tables[place] - lowest] = world.seats[0].total
                depth, end = depth - 1, first
                continue
            rest = (
                split_off(world, tables, first, end, actions, outcomes) if end > first + 1 else end
            )
            if rest < end:
                copy_row(worlds, depth, depth + 1)
                depth += 1
                firsts[depth] = first = rest
                world = _open(case, games, worlds, depth)
            world.seats[0].player = tables[first]
            step(world)


@kernel(CASES)
def probe(case: Case, games: Bytes, worlds: Bytes, row: int, points: Array, out: Array) -> None:
    """Write each point's base fitness, count and fitness to its row of `out`."""
    world = _open(case, games, worlds, row)
    for index in range(len(points)):
        its_base, its_count = base(world, points[index]), count(world, points[index])
        out[index, 0], out[index, 1] = its_base, its_count
        out[index, 2] = fitness(world, its_base, its_count)


@kernel(CASES)
def overview(case: Case, games: Bytes, worlds: Bytes, seen: Array, truths: Array) -> None:
    """By world and seat: its observation, and the true fitness now of the points that it knows."""
    for row in range(len(worlds)):
        world = _open(case, games, worlds, row)
        for index in range(world.rules.agents):
            observe(world, index, seen, row, index)
            true_fitness(world, index, truths[row, index])


@kernel(CASES)
def retrace(case: Case, games: Bytes, worlds: Bytes, row: int, index: int, points: Array) -> None:
    """Write the first jumps that an explorer drew in the last step, as its draws restart there."""
    world = _open(case, games, worlds, row)
    seat = world.seats[index]
    start_draws(seat, world.step - 1)
    for tried in range(len(points)):
        points[tried] = seat.start ^ draw_jump(world.lookups.jumps, seat)
