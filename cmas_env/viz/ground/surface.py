"""The sphere's surface as pixels.

The camera is far away, so each of its rays stays in one half-plane around the line of sight. In
such a half-plane the surface is a curve, and the ray at a distance from the centre meets the first
point of the curve that is so far out. A running maximum finds it, with no triangles and no sorting.
"""

import functools
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .lattice import Floats
from .scene import GroundLayer
from .shading import ground_colours

LOWEST, RELIEF = 0.62, 0.43  # the radius at fitness 0, and what fitness 1 adds
FURTHEST = 2.0  # radians from the line of sight, past which the near side hides all
LIGHT = (-0.45, 0.55, 0.70)  # right, up, towards the viewer
FACING = 0.4  # what faces the viewer more than this counts as seen, even behind a hill
AMBIENT, DIFFUSE = 0.64, 0.42

Indices = NDArray[np.integer[Any]]


@dataclass(frozen=True)
class Stencil:
    """How to interpolate between a lattice's nodes at some places."""

    corners: Indices  # (4, …) into the padded table of nodes
    weights: Floats

    @classmethod
    def at(cls, x: Floats, y: Floats, n: int) -> "Stencil":
        # The lattice is a square grid in the first and the last of the bits that a node flips.
        ring = np.minimum(np.sqrt(x * x + y * y) * (n / np.pi), n - 1e-3)
        first = np.arctan2(y, x) * (n / (2 * np.pi)) - ring / 2 + 2 * n
        last = first + ring
        column, end = np.floor(first), np.floor(last)
        across, down = _eased(first - column), _eased(last - end)
        width = 3 * n + 2
        left = ((end - column + 1) * width + column).astype(np.intp)
        corners = np.stack([left, left + 1 - width, left + width, left + 1])
        both = across * down
        return cls(corners, np.stack([1 - across - down + both, across - both, down - both, both]))

    def read(self, nodes: Floats) -> Floats:
        # A ring beyond each pole mirrors the one before it, so that a pole has a single height.
        above = 2 * nodes[0] - np.roll(nodes[1], 1)
        below = 2 * nodes[-1] - np.roll(nodes[-2], -1)
        table = np.tile(np.vstack([above, nodes, below]), 5)[:, : 3 * nodes.shape[1] + 2]
        values = table.astype(np.float32).take(self.corners)
        return np.asarray(np.einsum("i...,i...->...", values, self.weights))


class Surface:
    """The ground, seen with the focus tipped `tilt` radians up from the line of sight.

    `image` is (size, size, RGBA), and spans `extent` to each side of the sphere's centre.
    """

    extent = LOWEST + RELIEF

    def __init__(self, layers: tuple[GroundLayer, ...], tilt: float, size: int) -> None:
        self._layers, self._tilt, self._rays = layers, tilt, _rays(size)
        self._n, rays = layers[0].values.shape[-1], self._rays
        fitness, change = np.zeros((2, *rays.directions[0].shape), np.float32)
        for layer in layers:
            stencil = _view_stencil(self._n, tilt, size, layer.shift)
            fitness += stencil.read(layer.weight * layer.values[0])
            change += stencil.read(layer.weight * layer.values[1])
        radius = LOWEST + RELIEF * fitness
        self._reach = np.maximum.accumulate(radius * rays.sine, axis=1)
        seen = rays.first_hits(self._reach)
        colours = ground_colours(fitness.take(seen), change.take(seen))
        self.image = np.empty((size, size, 4), np.uint8)
        self.image[..., :3] = np.minimum(colours * rays.light(radius).take(seen)[..., None], 255)
        inside = (self._reach[:, -1].take(rays.pixel_azimuth) - rays.pixel_distance) / rays.pixel
        self.image[..., 3] = 255 * np.clip(inside + 0.5, 0, 1)

    def project(self, places: Floats) -> tuple[Floats, NDArray[np.bool_]]:
        """Where places on the ground appear, and whether they are in sight.

        A place on the far side is put just outside the outline, on the side where it is nearest.
        """
        x, y = places[..., 0], places[..., 1]
        fitness = sum(
            layer.weight * Stencil.at(*_shifted(x, y, layer.shift), self._n).read(layer.values[0])
            for layer in self._layers
        )
        angle = np.hypot(x, y)
        scale = np.sinc(angle / np.pi)
        right, (up, near) = x * scale, _turned(y * scale, np.cos(angle), self._tilt)
        distance = np.hypot(right, up) * (LOWEST + RELIEF * fitness)
        azimuths, slopes = self._reach.shape
        slope = (np.arccos(np.clip(near, -1, 1)) / FURTHEST * slopes).astype(int)
        azimuth = _azimuth_index(right, up, azimuths)
        cover = self._reach[azimuth, np.minimum(slope, slopes - 1)]
        is_seen = (distance > cover - 0.015) & (slope < slopes) | (near > FACING)
        distance = np.where(is_seen, distance, self._reach[azimuth, -1] + 0.06)
        bearing = np.arctan2(up, right)
        return np.stack([np.cos(bearing), np.sin(bearing)], -1) * distance[..., None], is_seen


class _Rays:
    """A grid of directions around the line of sight, by (azimuth, slope), and the pixels on it."""

    def __init__(self, size: int) -> None:
        azimuths, slopes = 3 * size // 2, size // 2
        self.pixel = 2 * Surface.extent / size
        self._steps = (2 * np.pi / azimuths, FURTHEST / slopes)
        azimuth = (np.arange(azimuths, dtype=np.float32)[:, None] + 0.5) * self._steps[0]
        slope = (np.arange(slopes, dtype=np.float32) + 0.5) * self._steps[1]
        self.sine, cosine = np.sin(slope), np.cos(slope)
        self.directions = (np.cos(azimuth) * self.sine, np.sin(azimuth) * self.sine, cosine)

        right, up, near = LIGHT
        outward = right * np.cos(azimuth) + up * np.sin(azimuth)
        self._light_above = outward * self.sine + near * cosine
        self._light_down_slope = outward * cosine - near * self.sine
        self._light_around = up * np.cos(azimuth) - right * np.sin(azimuth)

        x = (np.arange(size, dtype=np.float32) + 0.5) * self.pixel - Surface.extent
        self.pixel_distance = np.hypot(x, x[:, None])
        self.pixel_azimuth = _azimuth_index(x, -x[:, None], azimuths)
        self._bins = size // 2 + 2  # of a pixel each, out from the centre
        self._pixel_bin = self._bin(self.pixel_azimuth, self.pixel_distance)
        self._last_slope = self.pixel_azimuth * slopes + slopes - 1

    def _bin(self, azimuth: Indices, distance: Floats) -> Indices:
        pixels = np.minimum(distance / self.pixel, self._bins - 1).astype(np.intp)
        return np.asarray(azimuth * self._bins + pixels)

    def first_hits(self, reach: Floats) -> Indices:
        """For each pixel, the flat index of the first direction that reaches out to it."""
        bins = self._bin(np.arange(len(reach))[:, None], reach)
        passed = np.cumsum(np.bincount(bins.ravel(), minlength=len(reach) * self._bins))
        return np.asarray(np.minimum(passed.take(self._pixel_bin), self._last_slope))

    def light(self, radius: Floats) -> Floats:
        around = np.roll(radius, -1, axis=0) - np.roll(radius, 1, axis=0)
        around /= radius * (2 * self._steps[0] * self.sine)
        down = np.gradient(radius, self._steps[1], axis=1) / radius
        facing = self._light_above - down * self._light_down_slope - around * self._light_around
        facing /= np.sqrt(1 + down * down + around * around)
        return np.asarray(AMBIENT + DIFFUSE * np.maximum(facing, 0))


_rays = functools.lru_cache(maxsize=2)(_Rays)


@functools.lru_cache(maxsize=2)
def _view_places(tilt: float, size: int) -> tuple[Floats, Floats]:
    x, up, near = _rays(size).directions
    y, z = _turned(up, near, -tilt)
    stretch = np.arccos(np.clip(z, -1, 1)) / np.maximum(np.hypot(x, y), 1e-9)
    return x * stretch, y * stretch


@functools.lru_cache(maxsize=2)
def _view_stencil(n: int, tilt: float, size: int, shift: tuple[float, float]) -> Stencil:
    return Stencil.at(*_shifted(*_view_places(tilt, size), shift), n)


def _shifted(x: Floats, y: Floats, shift: tuple[float, float]) -> tuple[Floats, Floats]:
    """The shift dies away towards the far pole, which has no direction to move in."""
    strength = 1 - (x * x + y * y) / np.pi**2
    return x + float(shift[0]) * strength, y + float(shift[1]) * strength


def _turned(y: Floats, z: Floats, angle: float) -> tuple[Floats, Floats]:
    cosine, sine = float(np.cos(angle)), float(np.sin(angle))
    return y * cosine + z * sine, z * cosine - y * sine


def _azimuth_index(x: Floats, y: Floats, azimuths: int) -> Indices:
    return np.asarray(np.floor(np.arctan2(y, x) / (2 * np.pi) * azimuths), np.intp) % azimuths


def _eased(share: Floats) -> Floats:
    return share * share * (3 - 2 * share)
