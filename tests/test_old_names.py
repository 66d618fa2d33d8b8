"""Players and results that version 0.3.0 pickled."""

import lzma
import pickle

import numpy as np
import pytest
from places import SAMPLES

from cmas_env import Landscape, evaluate

PLAYERS, OTHERS = pickle.loads(lzma.decompress((SAMPLES / "pickles-0.3.xz").read_bytes()))


@pytest.mark.parametrize("name", PLAYERS)
def test_a_player_scores_as_it_did(name):
    task, pickled, scores = PLAYERS[name]
    assert evaluate(pickle.loads(pickled), task, episodes=2, steps=20).scores.tolist() == scores


def test_results_and_landscapes_open():
    result, group, landscape = map(pickle.loads, OTHERS.values())
    assert result.mean == evaluate("random", "dense", episodes=2).mean
    assert "mean=" in repr(result) and "mean=" in repr(group)
    assert landscape == Landscape(np.linspace(0, 1, 8))
