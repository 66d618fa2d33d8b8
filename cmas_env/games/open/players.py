"""The built-in players of the open task, which are short rules."""

import itertools
from dataclasses import dataclass

from ...kit.game import BuiltIn

SOURCES = ("public", "private", "own", "best", "any")  # best: the public one if it is ahead
MOVES = ("flip", "jump", "imitate", "flip in turn", "any")  # imitate: stay if ahead, else flip
STORES = ("share", "keep", "any")


@dataclass(frozen=True)
class OpenRule(BuiltIn):
    """What it does at every step. "any" draws that part anew each time."""

    source: str
    move: str
    store: str

    @property
    def reads_private(self) -> bool:
        return self.source not in ("public", "own") or self.move == "imitate"

    def __str__(self) -> str:
        return f"source {self.source}, move {self.move}, store {self.store}"


OPEN_KINDS = {
    "flip-public": OpenRule("public", "flip", "share"),
    "jump-public": OpenRule("public", "jump", "share"),
    "flip-private": OpenRule("private", "flip", "keep"),
    "jump-private": OpenRule("private", "jump", "keep"),
    "flip-best": OpenRule("best", "flip", "any"),
    "jump-best": OpenRule("best", "jump", "any"),
    "imitate": OpenRule("best", "imitate", "share"),
}
OPEN_RULES = {**OPEN_KINDS, "flip-in-turn": OpenRule("best", "flip in turn", "keep")}
RANDOM_MOVES = OpenRule("any", "any", "any")
EVERY_OPEN_RULE = tuple(itertools.starmap(OpenRule, itertools.product(SOURCES, MOVES, STORES)))
