"""The alliances as the page draws them: Python's own shapes, as SVG paths."""

from typing import Any

import numpy as np

from ...rules import Rules
from .. import palette
from ..alliances.layout import DISC, SIZE, GridLayout, Layout, layout_of
from ..alliances.strips import BANDS
from ..alliances.ties import TieKind, possible_ties
from ..episode.text import short_names
from ..ground.lattice import Floats


def alliance_data(rules: Rules, names: tuple[str, ...]) -> dict[str, Any]:
    layout = layout_of(rules)
    return {
        "size": SIZE,
        "pitch": layout.pitch if isinstance(layout, GridLayout) else None,
        "kinds": [_kind(layout, tie) for tie in sorted(possible_ties(rules))],
        "backdrop": {"path": _path(layout.backdrop()), "colour": palette.NO_TIE},
        "discs": {"spots": layout.discs.tolist(), "radius": DISC},
        "names": short_names(names),
        "labels": [label._asdict() for label in layout.labels(short_names(names))],
        "neighbours": [np.flatnonzero(row).tolist() for row in layout.links],
    }


def _kind(layout: Layout, tie: TieKind) -> dict[str, Any]:
    kind = {
        "code": tie.value,
        "words": tie.words,
        "colour": tie.colour,
        "bands": BANDS[tie],
        "isMutual": tie == TieKind.MUTUAL,
        "sample": _path(layout.sample(tie)),
    }
    if isinstance(layout, GridLayout):  # one cell, which the page moves to each place
        return {**kind, "cell": layout.between(np.zeros((1, 2), np.intp), tie)[0].tolist()}
    places = zip(np.flatnonzero(layout.links).tolist(), np.argwhere(layout.links), strict=True)
    return {**kind, "paths": {at: _path(layout.between(pair[None], tie)) for at, pair in places}}


def _path(shapes: Floats) -> str:
    corners = shapes.reshape(-1, 8).round(2).tolist()
    return "".join(f"M{' '.join(f'{x:g}' for x in each)}Z" for each in corners)
