import numpy as np
import pytest

from cmas_env.viz.ground import flat_map
from cmas_env.viz.ground.lattice import Lattice, edges, place_of

SIZES = [1, 2, 3, 5, 10, 20, 63, 64]


def distance(one, other):
    return (int(one) ^ int(other)).bit_count()


def random_points(n, count, seed=0):
    return np.random.default_rng(seed).integers(2**n, size=count, dtype=np.uint64)


def lattices(n):
    focus, *route = random_points(n, 9, seed=n)
    yield Lattice.around(int(focus), n)
    yield Lattice.along(int(focus), n, np.array(route[:5]), np.array(route[5:]))


def test_the_papers_five_bit_example():
    rings = [{f"{node:05b}" for node in ring} for ring in Lattice.around(0b11111, 5).nodes]
    assert rings[0] == {"11111"}
    assert rings[1] == {"01111", "10111", "11011", "11101", "11110"}
    assert rings[2] == {"00111", "10011", "11001", "11100", "01110"}
    assert [len(ring) for ring in rings[3:5]] == [5, 5]
    assert rings[5] == {"00000"}


@pytest.mark.parametrize("n", SIZES)
def test_every_edge_joins_points_one_bit_apart(n):
    for lattice in lattices(n):
        ends = lattice.nodes[edges(n)[..., 0], edges(n)[..., 1] % n].tolist()
        assert {distance(*pair) for pair in ends} == {1}
        assert len(set(map(tuple, ends))) == len(ends) == max(2 * n * (n - 1), 1)
        assert len(np.unique(lattice.nodes)) == n * (n - 1) + 2


@pytest.mark.parametrize("n", SIZES)
def test_a_node_is_placed_where_the_lattice_has_it(n):
    rings, positions = np.divmod(np.arange(n * n), n)
    for lattice in lattices(n):
        places = lattice.places(lattice.nodes[:-1].ravel())
        np.testing.assert_allclose(places, place_of(rings, positions, n), atol=1e-9)


@pytest.mark.parametrize("n", SIZES)
def test_any_point_lies_at_its_hamming_latitude(n):
    for lattice in lattices(n):
        points = np.append(random_points(n, 200), lattice.nodes[[0, -1], 0])
        latitudes = [np.pi * distance(point, lattice.focus) / n for point in points]
        np.testing.assert_allclose(np.hypot(*lattice.places(points).T), latitudes)


@pytest.mark.parametrize("n", [4, 5, 10, 20, 64])
def test_a_point_off_the_lattice_lies_in_the_cell_with_the_nearest_corners(n):
    for lattice in lattices(n):
        nodes = lattice.nodes
        points = np.setdiff1d(random_points(n, 60), nodes)
        assert len(points)
        for point, ring, position in zip(points, *lattice.locate(points), strict=True):
            right = np.roll(nodes, -1, axis=1)
            cells = zip(nodes[ring], right[ring], right[ring - 1], nodes[ring + 1], strict=True)
            sums = [sum(distance(point, corner) for corner in cell) for cell in cells]
            assert position % 1 > 0
            assert sums[int(position)] == min(sums)


def test_a_route_runs_over_nodes_from_left_to_right():
    route = np.bitwise_xor.accumulate(1 << np.array([3, 17, 8, 12, 0, 5, 19])).astype(np.uint64)
    lattice = Lattice.along(int(route[3]), 20, route[2::-1], route[4:])
    assert np.isin(route, lattice.nodes).all()
    assert (np.diff(lattice.places(route)[:, 0]) > 0).all()


@pytest.mark.parametrize("n", [1, 2, 5, 10])
def test_the_map_holds_every_point_once_and_touching_cells_are_one_bit_apart(n):
    grid = flat_map.grid(n)
    assert sorted(grid.ravel()) == list(range(2**n))
    for axis in range(min(n, 2)):
        assert set(map(distance, grid.flat, np.roll(grid, 1, 1 - axis).flat)) == {1}
