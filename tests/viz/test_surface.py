import numpy as np
import pytest

from cmas_env import viz
from cmas_env.viz.ground.lattice import place_of
from cmas_env.viz.ground.scene import GroundLayer
from cmas_env.viz.ground.surface import LOWEST, RELIEF, Stencil, Surface


def level(fitness, n=8):
    return (GroundLayer(np.stack([np.full((n + 1, n), fitness), np.zeros((n + 1, n))])),)


@pytest.mark.parametrize("n", [1, 2, 5, 20, 64])
def test_the_surface_passes_through_every_node_and_each_pole_has_one_height(n):
    nodes = np.random.default_rng(n).random((n + 1, n))
    nodes[0], nodes[-1] = nodes[0, 0], nodes[-1, 0]
    rings, positions = np.indices(nodes.shape)
    heights = Stencil.at(*np.moveaxis(place_of(rings, positions, n), -1, 0), n).read(nodes)
    np.testing.assert_allclose(heights, nodes, atol=1e-3)
    for ring in (1e-6, n):
        heights = Stencil.at(*place_of(np.full(50, ring), np.linspace(0, n), n).T, n).read(nodes)
        np.testing.assert_allclose(heights, nodes[int(ring), 0], atol=0.01)


def test_fitter_ground_is_higher_and_brighter():
    brightness = []
    for fitness in (0.1, 0.5, 0.9):
        image = Surface(level(fitness), 0.5, 120).image
        radius = np.sqrt(image[..., 3].mean() / 255 * 4 / np.pi) * Surface.extent
        assert radius == pytest.approx(LOWEST + RELIEF * fitness, abs=0.01)
        brightness.append(image[60, 60, :3].mean())
    assert np.diff(brightness).min() > 50


def test_a_peak_is_drawn_where_its_place_is_projected():
    (layer,) = level(0.3)
    layer.values[:, 2, 6] = 0.6, 0.05
    surface = Surface((layer,), 0.3, 120)
    (spot,), (is_seen,) = surface.project(place_of([2], [6], 8))
    gold = (surface.image @ [1, 0, -1, 0]) * (surface.image[..., 3] > 0)
    row, column = np.argwhere(gold > 0.8 * gold.max()).mean(axis=0)
    assert is_seen
    np.testing.assert_allclose(spot / Surface.extent * 60, [column - 60, 60 - row], atol=5)


def test_the_far_side_is_out_of_sight_and_marked_outside_the_outline():
    spots, is_seen = Surface(level(0.5), 0, 120).project(place_of([0, 3, 5, 8], [0] * 4, 8))
    assert is_seen.tolist() == [True, True, False, False]
    assert (np.hypot(*spots.T) > LOWEST + RELIEF / 2).tolist() == [False, False, True, True]


def test_the_focus_follows_smoothly():
    recording = viz.record("rtts", agents=2, steps=8)._recording
    before, after = (recording.moment(step).scene(0, recording.route(step, 0)) for step in (5, 6))
    scenes = [
        before,
        *(before.towards(after, share, True) for share in np.linspace(0, 1, 9)),
        after,
    ]
    images = np.array([Surface(scene.layers, 0.5, 100).image for scene in scenes], float)
    changes = abs(np.diff(images, axis=0)).mean(axis=(1, 2, 3))
    assert max(changes[0], changes[-1]) < 0.01
    assert changes.max() < abs(images[-1] - images[0]).mean() / 3
    assert not any(scene.places.agents[0].any() for scene in scenes)
