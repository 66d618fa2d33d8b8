"""The engine of the games with memories: the sizes of its structs, and what its seats did."""

import itertools
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...core.lookups.visit_log import TALLIED_AT_ONCE
from ...core.machine.packing import rounded_up
from ...core.machine.scans import RUN
from ...core.rules.ground import gains
from ...drawing.colours import SEARCH_NAMES, STORE_NAMES
from ...kit.engine import Engine, Fields, WorldsView, lists_values, uses_counters
from ...kit.game import NOTHING, BuiltIn
from ...kit.keywords import RuleValues
from ..open.game import OpenGame
from ..open.players import OpenRule
from ..open.spaces import Source
from . import state
from .game import jump_flips, tree_evaluations, tree_period
from .kernels import ACTIONS, BUILD, play_tables, retrace
from .lookups.jumps import jump_tables, miss_tables
from .lookups.neighbours import JUMPS_AT_ONCE
from .players import ContinuousStrategy, Routine
from .state import EXPLORES, NO_LIMIT, OPEN_MOVE, OWN_POINT, PAPER_SEARCH, TREE_MOVE
from .strategy import Strategy

_KINDS: dict[object, int] = {
    Strategy: state.TABLE,
    OpenRule: state.OPEN_RULE,
    ContinuousStrategy: state.CONTINUOUS,
    Routine.TREE_SEARCH: state.TREE_SEARCH,
    Routine.MATCHED_TREE_SEARCH: state.MATCHED_TREE_SEARCH,
    Routine.RECIPROCATE: state.RECIPROCATE,
}
_HABITS = {
    "source": {"public": 0, "private": 1, "own": 2, "best": state.BY_LEAD, "any": state.BY_CHANCE},
    "move": {
        "flip": state.FLIP,
        "jump": state.JUMP,
        "imitate": state.IMITATE,
        "flip in turn": state.FLIP_IN_TURN,
        "any": state.ANY_MOVE,
    },
    "store": {"share": 0, "keep": 1, "any": state.BY_CHANCE},
}


class PaperEngine(Engine):
    build = BUILD
    busy_fields = (("changed",), ("finders",), ("memories",))

    def kind_of(self, player: BuiltIn) -> int:
        if isinstance(player, Routine):
            return _KINDS[player]
        return next(_KINDS[kind] for kind in type(player).__mro__ if kind in _KINDS)

    def rule_fields(self, rules: RuleValues) -> Fields:
        listening: list[list[int]] = [[] for _ in range(rules.agents)]
        for memory, heard in enumerate(rules.seat_network.groups, rules.agents):
            for seat in heard:
                listening[seat].append(memory)
        rows = [row for at, public in enumerate(listening) for row in (public, [at], [at, *public])]
        return {
            "memory_size": rules.memory_size or NO_LIMIT,
            "has_open_moves": rules.moves == OpenGame.moves,
            "tree_evaluations": tree_evaluations(rules),
            "tree_period": tree_period(rules),
            "public_of": np.add(rules.seat_network.group_of, rules.agents),
            "first_receivers": np.cumsum([0, *map(len, rows)]),
            "receivers": np.concatenate(rows),
        }

    def lookup_fields(self, rules: RuleValues) -> Fields:
        schedule = rules.intensity_start, rules.intensity_end, rules.intensity_visits
        return {
            "peak_gain": gains(*schedule, rules.agents * rules.steps).max(),
            **miss_tables(rules.n),
            "jumps": jump_tables(rules.n, *jump_flips(rules)),
        }

    def player_fields(self, players: Sequence[object]) -> Fields:
        habits = np.zeros(len(players), state.OpenHabits.dtype)
        s1, s2 = np.zeros((len(players), 4, 4)), np.zeros((len(players), 2, 2))
        for index, player in enumerate(players):
            if isinstance(player, Strategy):
                s1[index], s2[index] = player.s1, player.s2
            elif isinstance(player, OpenRule):
                codes = (codes[getattr(player, name)] for name, codes in _HABITS.items())
                habits[index] = *codes, player.reads_private
        return {
            "any_reciprocates": any(player is Routine.RECIPROCATE for player in players),
            "habits": habits,
            "s1_bars": np.rint(np.cumsum(s1, axis=2)[:, :, :3] * 2**32).ravel(),
            "s2_bars": np.rint(s2[:, :, 0] * 2**32).ravel(),
        }

    def world_fields(self, rules: RuleValues, is_watched: bool) -> Fields:
        def memory(seats: int) -> Fields:
            starts = rules.memory_starts or seats
            kept = max(starts, (rules.memory_size or NO_LIMIT) + seats)
            slots = min(starts + seats * rules.steps, 1 << rules.n, kept)
            runs = rounded_up(slots, RUN)
            return {"remembered": runs, "tags": runs, "slots": slots, "tally": _tally(rules)}

        publics = [memory(len(heard)) for heard in rules.seat_network.groups]
        memories = [memory(1)] * rules.agents + publics
        return {
            "is_watched": is_watched,
            "changed": len(memories) + 1,
            "finders": rules.agents,
            "memories": memories,
            "orders": rules.agents * rules.n,
        }

    def survey_fields(self, rules: RuleValues) -> Fields:
        return {
            "jumps": JUMPS_AT_ONCE,
            **dict.fromkeys(("first_ply", "bounds"), rules.n),
            **dict.fromkeys(("tally", "second_tally"), _tally(rules)),
            "second_changes": 0 if lists_values(rules) else rules.n * rounded_up(rules.n, RUN),
        }

    def turn_in_words(self, worlds: WorldsView, row: int, seat: int) -> tuple[str, str]:
        record, n = worlds.field("seats")[row, seat], worlds.rules.n
        if record["way"] == OPEN_MOVE:
            move = {n: "jump", n + 1: "stay"}.get(record["move"], f"flip {record['move']}")
            source = Source(record["source"]).name.lower()
            return f"{source}, {move}", ("shared", "kept")[record["keeps"]]
        if record["way"] == TREE_MOVE:
            return "tree search", "moved" if record["evaluations"] else "waited"
        outcome = STORE_NAMES[record["keeps"]] if record["found"] else "no find"
        return SEARCH_NAMES[record["action"] >> 1 & 3], outcome

    def evaluated(self, worlds: WorldsView, row: int, seat: int) -> NDArray[np.uint64]:
        record, n = worlds.field("seats")[row, seat], worlds.rules.n
        if record["way"] == OPEN_MOVE:
            return super().evaluated(worlds, row, seat)
        if record["way"] == TREE_MOVE:
            bits = [1 << bit for bit in range(n)]
            masks = [0, *bits, *map(sum, itertools.combinations(bits, 2))][: record["evaluations"]]
            return np.array(masks, np.uint64) ^ np.uint64(int(record["start"]) % 2**64)
        if record["action"] & EXPLORES:
            points = np.empty(record["evaluations"], np.int64)
            worlds.run(retrace, slice(row, row + 1 or None), seat % worlds.rules.agents, points)
            return points.view(np.uint64)
        return _neighbours_tried(record, n)

    def stores(self, seats: NDArray[Any]) -> NDArray[np.int8]:
        has_stored = (seats["way"] == OPEN_MOVE) | (seats["found"] != 0)
        return np.where(has_stored, seats["keeps"], NOTHING).astype(np.int8)

    def searches(self, seats: NDArray[Any], n: int) -> NDArray[np.int8]:
        """An open jump counts as exploring, and any other open move as exploiting."""
        ways = [
            seats["way"] == PAPER_SEARCH,
            (seats["way"] == OPEN_MOVE) & (seats["source"] != OWN_POINT),
        ]
        kinds = [seats["action"] >> 1 & 3, 2 * (seats["move"] == n) + seats["source"]]
        return np.asarray(np.select(ways, kinds, NOTHING), np.int8)

    def best_points(self, worlds: WorldsView, row: int, seat: int) -> tuple[NDArray[Any], ...]:
        public = worlds.rules.agents + worlds.rules.seat_network.group_of[seat]
        memories = worlds.field("memories")[row, [public, seat]]
        return memories["best_point"].astype(np.uint64), memories["best_fitness"]

    def shares_episodes(self, player: object) -> bool:
        return isinstance(player, Strategy)

    def play_together(
        self, worlds: WorldsView, rows: slice, players: range, *arrays: NDArray[Any]
    ) -> None:
        scratch = np.zeros((6, max(len(players), ACTIONS)), np.int64)
        scratch[0, : len(players)] = players
        worlds.run(play_tables, rows, scratch, *arrays)


def _tally(rules: RuleValues) -> Fields:
    return {"by_bit": 0 if uses_counters(rules) else rounded_up(rules.n, TALLIED_AT_ONCE)}


def _neighbours_tried(seat: np.void, n: int) -> NDArray[np.uint64]:
    """The core draws only how many worse neighbours an exploiter tries, so which is drawn here."""
    worse = [1 << bit for bit in range(n) if not int(seat["better"]) >> bit & 1]
    chance = np.random.default_rng(seat["random"].astype(np.uint64))
    order = chance.permutation(np.array(worse, np.uint64))
    points = order[: seat["evaluations"] - seat["found"]] ^ seat["start"].astype(np.uint64)
    return np.append(points, seat["point"].astype(np.uint64)) if seat["found"] else points


ENGINE = PaperEngine()
