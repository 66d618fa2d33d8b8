"""A world as text: the `ansi` render mode."""

import sys

import numpy as np

from ...rules import Rules
from ..alliances.ties import has_ties, possible_ties
from .moment import Moment

_BLOCKS = "▁▂▃▄▅▆▇█"
_LONGEST_NAME, _LONGEST_LABEL = 20, 12
_SIGNS = ".x>="  # by `TieKind`


def heading(moment: Moment) -> str:
    rules = moment.rules
    return f"step {moment.step:,} of {rules.steps:,}    {landscape_in_words(rules)}"


def landscape_in_words(rules: Rules) -> str:
    kind = rules.interactions
    ground = "own landscape" if rules.landscape is not None else f"k = {rules.k}"
    if kind != Rules.interactions:
        ground = f"{ground} {kind}" if isinstance(kind, str) else "own interactions"
    if rules.shock_every:
        ground += f", a shock every {rules.shock_every:,}"
    return f"n = {rules.n}, {ground}, {rules.task}"


def one_line(name: str, longest: int) -> str:
    """A user's text without what would move a cursor or break a line."""
    printable = "".join(letter if letter.isprintable() else " " for letter in name[: longest + 1])
    return printable if len(printable) <= longest else printable[: longest - 1] + "…"


def short_names(names: tuple[str, ...]) -> list[str]:
    return [one_line(name, _LONGEST_LABEL) for name in names]


def describe(moment: Moment) -> str:
    """A line for each seat, with its ties or else the ground round its point."""
    rules, n = moment.rules, moment.rules.n
    title, *sketches = _tie_column(moment) if has_ties(rules) else _ground_column(moment)
    rows: list[tuple[str, ...]] = [
        ("seat", "player", "point", title, *rules.game.turn_headings, "reward", "score")
    ]
    for seat, point in enumerate(moment.points):
        figures = (moment.rewards[seat], moment.scores[seat])
        rows.append(
            (
                str(seat),
                one_line(moment.names[seat], _LONGEST_NAME),
                f"{int(point):0{n}b}",
                sketches[seat],
                *moment.choice(seat),
                *(f"{figure:.3f}" if moment.step else "" for figure in figures),
            )
        )
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    table = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    if rules.game.has_memories:
        table.append(_public_best(moment))
    if has_ties(rules):
        signs = (f"   {_SIGNS[tie]} {tie.words}" for tie in possible_ties(rules))
        table.append("from a row to a column:" + "".join(signs))
    return _printable("\n".join([heading(moment), *table, ""]))


def _ground_column(moment: Moment) -> list[str]:
    """A bar for each bit: the fitness if it were flipped."""
    flips = np.uint64(1) << np.arange(moment.rules.n, dtype=np.uint64)[::-1]
    column = ["neighbours"]
    for point in moment.points:
        levels = np.minimum(moment.ground(point ^ flips)[0] * len(_BLOCKS), len(_BLOCKS) - 1)
        column.append("".join(_BLOCKS[int(level)] for level in levels))
    return column


def _tie_column(moment: Moment) -> list[str]:
    """A sign for each other seat, under the last digit of its number."""
    signs = np.array(list(_SIGNS))[moment.ties()]
    np.fill_diagonal(signs, "\\")
    gap = " " * (len(signs) <= 16)
    return [gap.join(row) for row in ([str(seat % 10) for seat in range(len(signs))], *signs)]


def _public_best(moment: Moment) -> str:
    points, remembered = moment.bests(0)
    whose = "seat 0's " if moment.rules.network else ""
    return (
        f"{whose}public best {int(points[0]):0{moment.rules.n}b}: remembered {remembered[0]:.3f}, "
        f"true {moment.ground(points)[0][0]:.3f}"
    )


def _printable(text: str) -> str:
    """For a console that lacks the bars, they become digits, and other such letters a "?"."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    if _BLOCKS.encode(encoding, "replace").decode(encoding) != _BLOCKS:
        text = text.translate(str.maketrans(_BLOCKS, "12345678"))
    return text.encode(encoding, "replace").decode(encoding)
