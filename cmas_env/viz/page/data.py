"""What the page knows of an episode. It computes no rule and no place on the lattice itself."""

import base64
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from ...errors import InputError
from ...rules import Rules
from .. import palette
from ..alliances.ties import has_ties
from ..episode.features import shows_visits
from ..episode.moment import BEHIND, Moment, Route
from ..episode.recording import Recording
from ..episode.text import landscape_in_words
from ..ground import flat_map, markers, scene, shading, sphere, surface
from ..ground.lattice import Floats
from .alliance_data import alliance_data

MOST_FOLLOWED = 16
_MOST_SEATS_DRAWN = 128  # of a network
MOST_BYTES = 100_000_000
_PLACE_UNIT = 1e-4  # radians
_CHANGE_UNIT = 1 / 400


def check_page_size(rules: Rules, steps: int) -> None:
    """By an upper estimate, since the number of evaluated points is not known yet."""
    n = rules.n
    marks = rules.agents + BEHIND + max(n * n // 2 + n, rules.explore_attempts)
    views = min(rules.agents, MOST_FOLLOWED + 1) * (2 * n * (n + 1) + 6 * marks + 250)
    flat = 2 << n if n <= flat_map.MOST_MAPPED_BITS else 0
    ties = rules.agents**2 * has_ties(rules)
    size = steps * ((views + flat + ties) * 4 // 3 + rules.agents * (n + 130))
    if size > MOST_BYTES:
        raise InputError(
            f"this page could take {size / 1e6:,.0f} MB, past the limit of {MOST_BYTES // 10**6}; "
            "choose fewer steps with first and last"
        )


def page_data(
    recording: Recording, steps: range, follow: int, view: str, progress: Callable[[int], None]
) -> dict[str, Any]:
    rules = recording.rules
    followed = sorted({*range(min(rules.agents, MOST_FOLLOWED)), follow})
    grid = flat_map.grid(rules.n) if rules.n <= flat_map.MOST_MAPPED_BITS else None
    moments = []
    earlier: NDArray[np.uint8] | None = None
    for step in steps:
        moment = recording.moment(step)
        cells = None if grid is None else _levels(*moment.ground(grid.ravel()))
        moments.append(
            {
                "step": step,
                "seats": [_seat(moment, seat) for seat in range(rules.agents)],
                "views": {
                    seat: _view(moment, seat, recording.route(step, seat)) for seat in followed
                },
                "map": None if cells is None else _map(cells, earlier),
                "ties": _packed(moment.ties(), "u1") if has_ties(rules) else None,
            }
        )
        earlier = cells
        progress(1)
    opens_later = view == "alliances" and 0 in steps and 1 in steps  # step 0 has no ties to show
    return {
        "rules": {"n": rules.n, "landscape": landscape_in_words(rules), "steps": rules.steps},
        "seed": str(recording.seed),  # JavaScript's numbers lose digits past 2^53
        "names": recording.names,
        "followed": followed,
        "network": _network(rules, followed),
        "game": {
            "views": [each for each in rules.game.views if each != "map" or grid is not None],
            "headings": rules.game.turn_headings,
            "hasMemories": rules.game.has_memories,
            "showsVisits": shows_visits(rules),
            "triesPoints": rules.game.tries_points,
        },
        "alliances": alliance_data(rules, recording.names) if has_ties(rules) else None,
        "opening": {"follow": follow, "view": view, "time": int(opens_later)},
        "moments": moments,
        "grid": grid if grid is None else {"shape": grid.shape, "points": _packed(grid, "<u2")},
        "look": _look(),
    }


def _network(rules: Rules, followed: list[int]) -> dict[str, Any] | None:
    if rules.network is None:
        return None
    is_whole = rules.agents <= _MOST_SEATS_DRAWN
    seats = range(rules.agents) if is_whole else followed
    hears = {seat: rules.network.heard_by(seat) for seat in seats}
    return {"name": rules.network.name, "isWhole": is_whole, "hears": hears}


def _seat(moment: Moment, seat: int) -> dict[str, Any]:
    search, outcome = moment.choice(seat)
    return {
        "search": search,
        "colour": moment.colour(seat),
        "outcome": outcome,
        "evaluations": int(moment.evaluations[seat]),
        "reward": float(moment.rewards[seat]) if moment.step else None,
        "score": float(moment.scores[seat]) if moment.step else None,
    }


def _view(moment: Moment, seat: int, route: Route) -> dict[str, Any]:
    """The world as it looks when `seat` is followed."""
    n, sphere_scene = moment.rules.n, moment.scene(seat, route)
    bests, remembered = moment.bests(seat)
    places = sphere_scene.places.groups
    view = {
        "point": f"{int(moment.points[seat]):0{n}b}",
        "ground": _packed(_levels(*sphere_scene.layers[0].values), "u1"),
        "counts": [len(group) for group in places],
        "places": _packed(np.round(np.vstack(places) / _PLACE_UNIT), "<i2"),
        "bests": [
            {"point": f"{point:0{n}b}", "remembered": then, "true": now}
            for point, then, now in zip(
                bests.tolist(), remembered.tolist(), moment.ground(bests)[0].tolist(), strict=True
            )
        ],
    }
    if n <= flat_map.MOST_MAPPED_BITS:
        view["points"] = _packed(np.concatenate(moment.marks(seat, route).groups), "<u2")
    return view


def _levels(fitness: Floats, change: Floats) -> NDArray[np.uint8]:
    """A byte for each fitness, and then one for each change, with 128 for none."""
    levels = np.round([255 * fitness, change / _CHANGE_UNIT + 128])
    return np.asarray(np.clip(levels, 0, 255), np.uint8).ravel()


def _map(cells: NDArray[np.uint8], earlier: NDArray[np.uint8] | None) -> dict[str, str]:
    """Only the bytes that changed, where that is shorter: at n = 16, a step moves few cells."""
    if earlier is not None and 5 * len(changed := np.flatnonzero(cells != earlier)) < len(cells):
        return {"at": _packed(changed, "<u4"), "bytes": _packed(cells[changed], "u1")}
    return {"bytes": _packed(cells, "u1")}


def _packed(values: ArrayLike, dtype: DTypeLike) -> str:
    return base64.b64encode(np.asarray(values).astype(dtype).tobytes()).decode()


def _look() -> dict[str, Any]:
    """The constants that make the page's sphere the same as Python's."""
    return {
        "palette": {name.lower(): getattr(palette, name) for name in palette.__all__},
        "colours": _packed(shading.colour_table(), "u1"),
        "tints": shading.TINTS,
        "fullRise": shading.FULL_RISE,
        "fullFall": shading.FULL_FALL,
        "lowest": surface.LOWEST,
        "relief": surface.RELIEF,
        "furthest": surface.FURTHEST,
        "facing": surface.FACING,
        "farSideAlpha": markers.FAR_SIDE_ALPHA,
        "fan": markers.FAN,
        "mostNumbered": markers.MOST_NUMBERED,
        "light": surface.LIGHT,
        "ambient": surface.AMBIENT,
        "diffuse": surface.DIFFUSE,
        "tilt": sphere.TILT,
        "longestSlide": scene.LONGEST_SLIDE,
        "placeUnit": _PLACE_UNIT,
        "changeUnit": _CHANGE_UNIT,
    }
