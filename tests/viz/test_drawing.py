import io
import subprocess
import sys

import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.patches import Wedge
from PIL import Image

import cmas_env
from cmas_env import InputError, Strategy, viz
from cmas_env.rules import make_rules
from cmas_env.viz.ground.flat_map import grid
from cmas_env.viz.strategies.choices import measure_habits

TABLE = Strategy(
    [[0.1, 0.2, 0.3, 0.4], [0, 1, 0, 0], [0.98, 0.01, 0.005, 0.005], [0.25, 0.25, 0, 0.5]],
    [[0.25, 0.75], [0.9, 0.1]],
)


def marked(ax, shape):
    (line,) = (line for line in ax.lines if line.get_marker() == shape)
    return line.get_xydata()


def shares(ax, colours):
    """(circle, colour): the share of each circle that is drawn in each colour."""
    wedges = [patch for patch in ax.patches if isinstance(patch, Wedge)]
    centres = sorted({wedge.center[0] for wedge in wedges})
    table = np.zeros((6, len(colours)))
    for wedge in wedges:
        colour = "#" + bytes(round(255 * part) for part in wedge.get_facecolor()[:3]).hex().upper()
        if colour in colours:
            turn = (wedge.theta2 - wedge.theta1) / 360
            table[centres.index(wedge.center[0]), colours.index(colour)] = turn
    return table


def test_the_sphere_asks_any_function_once_for_each_node():
    asked = []

    def fitness(bits):
        asked.append("".join(map(str, bits[::-1])))
        return 100 * bits.sum() - 7

    ax = viz.draw_sphere(fitness, 5, "11110", evaluated=["11110", 0b11100, "10110"], tilt=0)
    assert len(asked) == len(set(asked)) == 22
    assert {"11110", "11101", "00001"} <= set(asked)
    assert ax.child_axes[0].get_ylim() == (-7, 493)
    centre, *neighbours = np.hypot(*marked(ax, "^").T)
    assert centre == pytest.approx(0) and neighbours[0] == pytest.approx(neighbours[1])
    assert [text.get_text() for text in ax.get_legend().get_texts()] == ["evaluated"]


def test_the_map_shows_each_point_in_its_cell():
    ax = viz.draw_map(lambda bits: bits @ 2 ** np.arange(5), 5, evaluated=["10110"])
    brightness = ax.images[0].get_array().sum(axis=-1)
    assert (np.argsort(brightness, axis=None) == np.argsort(grid(5), axis=None)).all()
    ((column, row),) = marked(ax, "^").astype(int)
    assert grid(5)[row, column] == 0b10110
    assert ax.get_xlabel().startswith("bits 2 to 0") and ax.get_ylabel().startswith("bits 4 to 3")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("draw", "n", "kind"),
    [(viz.draw_sphere, 1, "svg"), (viz.draw_sphere, 64, "pdf"), (viz.draw_map, 1, "png")],
)
def test_flat_functions_of_extreme_sizes_are_drawn(draw, n, kind):
    ax = draw(lambda bits: 3, n, agents=[0, 2**n - 1], trail=[1, 0])
    content = io.BytesIO()
    ax.figure.savefig(content, format=kind)
    assert kind.encode() in content.getvalue()[:200].lower()
    assert ax.child_axes[0].get_ylim() == (1.5, 4.5)


def test_an_episode_is_drawn_on_given_axes_with_its_evaluated_points():
    episode = viz.record("rtts", "dense", steps=5)
    sphere, flat = Figure().subplots(1, 2)
    assert episode.draw_sphere(5, sphere, focus=episode.starts[5, 0], tilt=0) is sphere
    assert np.isfinite(marked(sphere, "^")).all(axis=1).sum() == 56
    assert episode.draw_map(5, flat, legend=False).get_legend() is None
    columns, rows = marked(flat, "^").astype(int).T
    assert (grid(10)[rows, columns] == episode.evaluated(5)).all()


def test_a_table_is_drawn_as_it_is_with_the_given_bands():
    occupancy = [0.05, 0.1, 0.25, 0.6, 0.2, 0.8]
    ax = viz.draw_strategy(TABLE, Figure().add_subplot(), occupancy)
    np.testing.assert_allclose(shares(ax, viz.palette.SEARCH)[:4], TABLE.s1)
    np.testing.assert_allclose(shares(ax, viz.palette.STORE)[4:], TABLE.s2)
    np.testing.assert_allclose(shares(ax, [viz.palette.INK])[:, 0], occupancy)
    assert not shares(viz.draw_strategy(TABLE, occupancy=False), [viz.palette.INK]).any()


def test_measured_bands_are_the_figures_of_evaluate():
    game = {"preset": "dense", "opponents": "each", "episodes": 70, "seed": 2, "threshold": 0.4}
    result = cmas_env.evaluate(TABLE, threads=1, **game)
    low = result.low_visits.mean()
    bands = shares(viz.draw_strategy(TABLE, **game), [viz.palette.INK])[:, 0]
    np.testing.assert_allclose(bands, [*result.states.mean(axis=0), low, 1 - low])


def test_measuring_a_policy_recovers_the_table_that_it_plays():
    habits = measure_habits(TABLE.policy(0), make_rules("dense", {}), "mixed", 512, 0)
    np.testing.assert_allclose(habits.s1, TABLE.s1, atol=0.05)
    np.testing.assert_allclose(habits.s2, TABLE.s2, atol=0.02)


def test_states_without_a_choice_stay_empty():
    ax = viz.draw_strategy(lambda seen: np.full(len(seen), 5), threshold=0, episodes=2)
    drawn = shares(ax, viz.palette.SEARCH + viz.palette.STORE)
    assert np.argwhere(drawn).tolist() == [[3, 2], [5, 5]]
    assert not shares(viz.draw_strategy("rtts", episodes=2), viz.palette.SEARCH).any()


def test_a_notebook_shows_a_strategy_as_its_pies():
    image = Image.open(io.BytesIO(TABLE._repr_png_())).convert("RGB")
    colours = {"#" + bytes(colour).hex().upper() for _, colour in image.getcolors(1 << 20)}
    assert colours >= {*viz.palette.SEARCH, *viz.palette.STORE}


def test_libraries_load_only_when_they_are_needed():
    script = """
import sys, gymnasium, cmas_env
for mode in (None, "ansi", "rgb_array"):
    env = gymnasium.make("CMAS-Dense-v0", render_mode=mode)
    env.reset(), env.step(0)
    assert mode or "cmas_env.viz" not in sys.modules
assert "matplotlib" not in sys.modules
env.render()
assert "matplotlib" in sys.modules and "matplotlib.pyplot" not in sys.modules
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: viz.draw_sphere(sum, 65), "n must be from 1 to 64"),
        (lambda: viz.draw_sphere([1, 2], 3), "must be a function"),
        (lambda: viz.draw_sphere(lambda bits: np.nan, 3), "000 gave nan"),
        (lambda: viz.draw_sphere(lambda bits: bits, 3), "one finite number"),
        (lambda: viz.draw_sphere(lambda bits: [1, [2]], 3), "one finite number"),
        (lambda: viz.draw_sphere(sum, 3, 8), "focus: a point"),
        (lambda: viz.draw_sphere(sum, 3, agents="101"), "list of points"),
        (lambda: viz.draw_sphere(sum, 3, trail=[1.5]), "trail: a point"),
        (lambda: viz.draw_sphere(sum, 3, limits=(1, 0)), "the lower first"),
        (lambda: viz.draw_sphere(sum, 3, tilt=np.nan), "tilt must be"),
        (lambda: viz.draw_map(sum, 17), "n is at most 16"),
        (lambda: viz.draw_strategy(TABLE, occupancy=[0.5] * 4), "six shares"),
        (lambda: viz.draw_strategy(TABLE, occupancy=[np.nan] * 6), "six shares"),
        (lambda: viz.draw_strategy(TABLE, episodes=0), "episodes must be"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()
