import dataclasses

import numpy as np
import pytest
from made_up import data_of
from matplotlib.text import Text

from cmas_baselines.study.figures import Picture, draw_figures
from cmas_baselines.study.plan import make_plan


@pytest.fixture(scope="module")
def figures():
    """By name, for a study with k = 5. They are not painted, which would be slow."""
    data = data_of(make_plan("laptop", {"repeats": 5}, None, 0, {"k": 5}), 1)
    for run, champion in data.champions.items():
        level = 0.7 if run.preset == "sparse" else 0.4
        curve = [{"generation": 1, "best": level, "mean": level, "sem": 0}]
        score = level + 0.001 * run.repeat * len(run.opponents)
        data.champions[run] = dataclasses.replace(champion, score=score, curve=curve)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Picture, "of", lambda figure, name, *words: (name, figure))
        return dict(draw_figures(data))


def words_in(figure):
    return " ".join(each.get_text() for each in figure.findobj(Text))


def test_every_figure_names_its_task_its_changed_rules_and_its_opponents(figures):
    for name, figure in figures.items():
        words = words_in(figure)
        assert "sparse" in words or "dense" in words, name
        assert "Changed rules: k = 5" in words, name
        assert "against" in words or "opponent" in words, name


def test_the_panels_of_the_two_tasks_share_their_axis(figures):
    sparse, dense = figures["overview"].axes
    assert sparse.get_shared_x_axes().joined(sparse, dense)
    for name in ("manual", "evolved", "census", "tree-search", "curves", "prior-visits"):
        sparse, dense = figures[name].axes
        assert sparse.get_shared_y_axes().joined(sparse, dense), name


def test_the_strips_of_champions_have_one_scale(figures):
    heights = [np.ptp(strip.get_ylim()) for strip in figures["components-dense"].axes[::3]]
    assert heights == pytest.approx([heights[0]] * 8)
