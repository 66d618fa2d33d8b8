"""Pictures of any fitness function over bit strings."""

import math
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray
from typing_extensions import TypeAliasType

from ...drawing.canvas import checked_axes
from ...errors import InputError, flag, real_number, shown, whole_number
from .flat_map import MapView, check_fits_map, grid
from .lattice import Floats, Lattice, Points, bits_of
from .points import Point, checked_point, checked_points
from .scene import Ground, Marks, Scene
from .sphere import STILL_PIXELS, TILT, SphereView

Fitness = TypeAliasType("Fitness", Callable[[NDArray[np.int64]], Any])
SomePoints = TypeAliasType("SomePoints", Iterable[Point])
Limits = tuple[float, float]


def draw_sphere(
    fitness: Fitness,
    n: int,
    focus: Point = 0,
    ax: Axes | None = None,
    *,
    agents: SomePoints = (),
    trail: SomePoints = (),
    evaluated: SomePoints = (),
    limits: Limits | None = None,
    tilt: float = TILT,
    legend: bool = True,
) -> Axes:
    """Draw the paper's sphere of a function of n bits, n up to 64. Returns the axes.

    `fitness` gets one point as an array of n zeros and ones, bit i at index i, and returns a
    number. It is called once for each of the lattice's n(n − 1) + 2 nodes.
    A point is a whole number, or a string such as "01111" with bit 0 on the right. `focus` is the
    pole, the first of `agents` is drawn dark, and `trail` runs from old to new.
    `limits` are the fitness of the lowest, darkest ground and of the highest, brightest; by
    default those of the nodes. `tilt` is the degrees from the line of sight up to the pole.
    """
    n = whole_number("n", n, 1, 64)
    lattice = Lattice.around(checked_point("focus", focus, n), n)
    marks = _checked_marks(n, agents, trail, evaluated)
    tilt, legend = real_number("tilt", tilt, 0, 180), flag("legend", legend)
    ax = checked_axes(ax, (6, 5.6))
    ground, limits = _survey(fitness, n, lattice.nodes, limits)
    view, scene = (
        SphereView(ax, n, len(marks.agents), 0, STILL_PIXELS, tilt),
        Scene.of(lattice, ground, marks),
    )
    view.show(scene)
    if legend:
        view.add_key(scene, limits)
    return ax


def draw_map(
    fitness: Fitness,
    n: int,
    ax: Axes | None = None,
    *,
    agents: SomePoints = (),
    trail: SomePoints = (),
    evaluated: SomePoints = (),
    limits: Limits | None = None,
    legend: bool = True,
) -> Axes:
    """Draw all 2^n points in Gray-code order, n up to 16. The arguments are `draw_sphere`'s."""
    n = whole_number("n", n, 1)
    check_fits_map(n)
    marks, legend = _checked_marks(n, agents, trail, evaluated), flag("legend", legend)
    ax = checked_axes(ax, (6, 5.6))
    ground, limits = _survey(fitness, n, grid(n), limits)
    view = MapView(ax, n, len(marks.agents), 0)
    view.show(ground, marks)
    if legend:
        view.add_key(marks, limits)
    return ax


def _checked_marks(n: int, agents: SomePoints, trail: SomePoints, evaluated: SomePoints) -> Marks:
    return Marks(
        agents=checked_points("agents", agents, n),
        trail=checked_points("trail", trail, n)[::-1],
        evaluated=checked_points("evaluated", evaluated, n),
        bests=np.empty(0, np.uint64),
    )


def _survey(
    fitness: Fitness, n: int, points: Points, limits: Limits | None
) -> tuple[Ground, Limits]:
    """The ground at `points`, scaled to run from 0 to 1, and the fitness at those two ends."""
    if not callable(fitness):
        raise InputError(f"fitness must be a function of an array of bits, not {shown(fitness)}")
    limits = None if limits is None else _checked_limits(limits)
    known = np.unique(points)
    values = np.array([_fitness_of(fitness, bits) for bits in bits_of(known, n).astype(np.int64)])
    low, high = limits or (float(values.min()), float(values.max()))
    if low == high:
        margin = max(abs(low), 1) / 2
        low, high = low - margin, high + margin
    heights = np.clip((values - low) / (high - low), 0, 1)

    def ground(asked: Points) -> tuple[Floats, Floats]:
        return heights[np.searchsorted(known, asked)], np.zeros(len(asked))

    return ground, (low, high)


def _fitness_of(fitness: Fitness, bits: NDArray[np.int64]) -> float:
    point, answer = "".join(map(str, bits[::-1].tolist())), fitness(bits)
    try:
        value = np.asarray(answer)
    except ValueError:
        value = np.empty(0)
    if value.size != 1 or value.dtype.kind not in "biuf" or not np.isfinite(value).all():
        raise InputError(f"fitness must return one finite number, but {point} gave {shown(answer)}")
    return float(value.item())


def _checked_limits(limits: Any) -> Limits:
    try:
        low, high = map(float, limits)
    except (TypeError, ValueError):
        low = high = math.nan
    if not 0 < high - low < math.inf:
        raise InputError(f"limits must be two finite numbers, the lower first, not {shown(limits)}")
    return low, high
