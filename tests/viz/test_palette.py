import itertools

import numpy as np
import pytest
from matplotlib.colors import to_rgb

from cmas_env.viz import palette
from cmas_env.viz.ground.shading import colour_table

# Full dichromacy in linear RGB, after Machado, Oliveira and Fernandes (2009).
EYES = {
    "usual": np.eye(3),
    "protanopia": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deuteranopia": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritanopia": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}
TO_XYZ = np.array([[0.412, 0.358, 0.180], [0.213, 0.715, 0.072], [0.019, 0.119, 0.950]])
GROUPS = {
    "choices": (*palette.SEARCH, *palette.STORE, palette.TREE_SEARCH),
    "ground": (palette.RAISED, palette.SUNK, palette.MUTED),
    "ties": (*palette.TIES, palette.NO_TIE),
    "series": palette.SERIES,
}


def cielab(colour, eye):
    seen = np.clip(np.dot(eye, np.array(to_rgb(colour)) ** 2.2), 0, 1)
    x, y, z = np.cbrt(np.maximum(TO_XYZ @ seen / TO_XYZ.sum(axis=1), 0.0026))
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


@pytest.mark.parametrize("eye", EYES)
@pytest.mark.parametrize("group", GROUPS)
def test_colours_that_appear_together_stay_apart(group, eye):
    for one, other in itertools.combinations(GROUPS[group], 2):
        assert np.linalg.norm(cielab(one, EYES[eye]) - cielab(other, EYES[eye])) > 15, (one, other)


def test_brightness_follows_fitness_whatever_the_tint():
    brightness = colour_table() @ [0.299, 0.587, 0.114]
    assert (np.diff(brightness[:, ::5]) > 0).all()
    assert np.ptp(brightness, axis=0).max() < 1
