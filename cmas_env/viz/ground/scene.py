"""What one picture of a landscape holds, ready to be drawn."""

import dataclasses
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .lattice import Floats, Lattice, Points

# From points to their fitness, and to how much of it is due to visits.
Ground = Callable[[Points], tuple[Floats, Floats]]
LONGEST_SLIDE = 0.5  # radians. Past this a move is a jump, and the ground fades rather than slides.


@dataclass(frozen=True)
class Marks:
    """What is marked on the ground: as points, or as (points, 2) in a picture's coordinates."""

    agents: NDArray[Any]
    trail: NDArray[Any]  # of the followed agent: the newest first
    evaluated: NDArray[Any]
    bests: NDArray[Any]  # of the public and the private memory, or empty
    followed: int = 0

    @property
    def groups(self) -> tuple[NDArray[Any], ...]:
        return self.agents, self.trail, self.evaluated, self.bests

    def placed(self, place: Callable[[Any], Floats]) -> "Marks":
        ends = np.cumsum([len(group) for group in self.groups])
        agents, trail, evaluated, bests = np.split(place(np.concatenate(self.groups)), ends[:-1])
        return Marks(agents, trail, evaluated, bests, self.followed)


@dataclass(frozen=True)
class GroundLayer:
    """The ground at a lattice's nodes, as (fitness, change) by ring and node."""

    values: Floats  # (2, n + 1, n)
    weight: float = 1.0
    shift: tuple[float, float] = (0.0, 0.0)  # the place that is drawn at the pole


@dataclass(frozen=True)
class Scene:
    """A sphere. While the focus moves it has two layers, of which one fades into the other."""

    layers: tuple[GroundLayer, ...]
    places: Marks

    @classmethod
    def of(cls, lattice: Lattice, ground: Ground, marks: Marks) -> "Scene":
        values = np.reshape(ground(lattice.nodes.ravel()), (2, *lattice.nodes.shape))
        return cls((GroundLayer(values),), marks.placed(lattice.places))

    @property
    def n(self) -> int:
        return int(self.layers[0].values.shape[-1])

    def towards(self, later: "Scene", share: float, has_moved: bool) -> "Scene":
        """The scene that is `share` of the way to the next step's."""
        before, after = self.places, later.places
        back = after.trail[1] if has_moved else np.zeros(2)
        back = back * LONGEST_SLIDE / max(float(np.hypot(*back)), LONGEST_SLIDE)
        layers = (
            GroundLayer(self.layers[0].values, 1 - share, tuple(-share * back)),
            GroundLayer(later.layers[0].values, share, tuple((1 - share) * back)),
        )
        # After a move the trail has a new head, which grows out of the old one.
        earlier_trail = np.vstack([before.trail[: int(has_moved)], before.trail])
        places = dataclasses.replace(
            after if share >= 0.5 else before,
            agents=before.agents + share * (after.agents - before.agents),
            trail=share * after.trail + (1 - share) * earlier_trail[: len(after.trail)],
            bests=before.bests + share * (after.bests - before.bests),
        )
        return Scene(layers, places)
