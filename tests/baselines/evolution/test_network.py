import json
import math

import numpy as np
import pytest
from places import SAMPLES

from cmas_baselines.evolution.network import Network
from cmas_env import InputError, Strategy
from cmas_env.kit.cppn import Link, Node

RUN = SAMPLES / "evolve-1" / "finished"
OUTPUTS = (Node(0, 0, "sigmoid"), Node(1, 0, "sigmoid"))


def sigmoid(z):
    return 1 / (1 + math.exp(-z))


def test_the_last_two_inputs_pick_the_column():
    strategy = Network(OUTPUTS, (Link(-3, 0, 1), Link(-4, 0, 0.5), Link(-4, 1, 2))).strategy()
    row = np.array([sigmoid(z) for z in (-1.5, -0.5, 0.5, 1.5)])
    assert strategy.s1 == pytest.approx(np.tile(row / row.sum(), (4, 1)))
    assert strategy.s2 == pytest.approx(np.tile([sigmoid(-2), sigmoid(2)], (2, 1)))


@pytest.mark.parametrize(("source", "rows"), [(-1, [0, 0, 1, 1]), (-2, [0, 1, 0, 1])])
def test_the_first_two_inputs_pick_the_row(source, rows):
    # A Gaussian peaks where the state's input equals the destination's.
    nodes = (Node(0, 0, "gaussian"), Node(1, 0, "gaussian"))
    links = tuple(Link(*each) for out in (0, 1) for each in ((source, out, 3), (-4, out, -3)))
    strategy = Network(nodes, links).strategy()
    assert strategy.s1[:, 1::2].sum(axis=1) == pytest.approx(rows)
    assert strategy.s2[:, 1] == pytest.approx([0, 1] if source == -1 else [0.5, 0.5])


def test_hidden_nodes_feed_forward_in_any_order():
    nodes = (*OUTPUTS, Node(7, 0.5, "linear"), Node(3, 0, "sine"))
    links = (Link(7, 0, 2), Link(3, 7, -1), Link(-1, 3, 0.3))
    linear = (1 + 0.5 - (1 + math.sin(0.3)) / 2) / 2
    first, second = Network(nodes, links).outputs([(1, 0, 0, 0)])
    assert (first[0], second[0]) == pytest.approx((sigmoid(2 * linear), 0.5))


def test_a_row_of_tiny_values_becomes_uniform():
    network = Network((Node(0, 9, "gaussian"), OUTPUTS[1]), (Link(-3, 0, 1),))
    assert (network.strategy().s1 == 0.25).all()


def test_the_stored_sample_draws_its_strategy():
    drawn, stored = (
        Network.load(RUN / "network.json").strategy(),
        Strategy.load(RUN / "strategy.json"),
    )
    assert drawn.s1 == pytest.approx(stored.s1) and drawn.s2 == pytest.approx(stored.s2)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"links": [{"source": 0, "target": 0, "weight": 1}]}, "circle"),
        ({"links": [{"source": 9, "target": 0, "weight": 1}]}, "node 9 is missing"),
        ({"links": [{"source": -1, "target": 0, "weight": math.nan}]}, "a weight"),
        ({"links": [{"source": -1}]}, "each with source, target, weight"),
        ({"nodes": [{"id": 0, "bias": 0, "activation": "sigmod"}]}, "did you mean 'sigmoid'"),
        ({"nodes": [node._asdict() for node in OUTPUTS * 2]}, "same id"),
        ({"format": 2}, "up to format 1"),
    ],
)
def test_a_broken_file_is_refused(change, cause, tmp_path):
    content = {"format": 1, **Network(OUTPUTS, ()).to_json(), **change}
    (tmp_path / "n.json").write_text(json.dumps(content))
    with pytest.raises(InputError, match=cause):
        Network.load(tmp_path / "n.json")
