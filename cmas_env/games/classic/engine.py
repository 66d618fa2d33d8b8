"""The classic task's compiled parts, and the sizes of its structs."""

import numpy as np
from numpy.typing import NDArray

from ...core.kernels import Build
from ...core.parts import Parts
from ...kit.engine import Engine, Fields, WorldsView
from ...kit.game import BuiltIn
from ...kit.keywords import RuleValues
from .game import TRIAL_RULES
from .rules import (
    COPY_BEST,
    LOCAL_SEARCH,
    LONG_JUMP,
    ClassicWorld,
    choose_trials,
    look_at_held_points,
    observe_points,
    take_trial,
    trial_move,
)

_PARTS = Parts(
    take_action=take_trial,
    choose=choose_trials,
    move=trial_move,
    observe=observe_points,
    prepare=look_at_held_points,
    look_again=look_at_held_points,
)
_PRESET = {"has_chunks": 0, "n": 15, "radius": 2, "widest": 8, "planes": 16}
_PRESET |= {"has_values": 0, "has_tables": 0, "has_counters": 0}
_KINDS: dict[BuiltIn, int] = {
    TRIAL_RULES["local-search"]: LOCAL_SEARCH,
    TRIAL_RULES["long-jump"]: LONG_JUMP,
    TRIAL_RULES["copy-best"]: COPY_BEST,
}


class ClassicEngine(Engine):
    build = Build(ClassicWorld, _PARTS, [_PRESET])
    busy_fields = (("firms",), ("wiring", "slot_rows"))
    most_table_entries = 1024  # a firm evaluates only one point a step

    def kind_of(self, player: BuiltIn) -> int:
        return _KINDS[player]

    def world_fields(self, rules: RuleValues, is_watched: bool) -> Fields:
        return {"firms": rules.agents}

    def turn_in_words(self, worlds: WorldsView, row: int, seat: int) -> tuple[str, str]:
        record, firm = (worlds.field(name)[row, seat] for name in ("seats", "firms"))
        flips = (int(firm["trial"] ^ record["start"]) % 2**64).bit_count()
        trial = f"{flips} bit{'s' * (flips > 1)} away" if flips else "its own point"
        return trial, "insisted" if firm["insists"] else "moved" if record["found"] else "stayed"

    def evaluated(self, worlds: WorldsView, row: int, seat: int) -> NDArray[np.uint64]:
        return worlds.field("firms")["trial"][row, [seat]].astype(np.uint64)


ENGINE = ClassicEngine()
