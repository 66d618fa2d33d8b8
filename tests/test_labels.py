"""pandas tables and Series are read by their labels, wherever an array is taken."""

import itertools

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from cmas_env import InputError, Landscape, Search, Strategy
from cmas_env.games.paper.strategy import S1_STATES, S2_STATES
from cmas_env.kit.network import as_network
from cmas_env.labels import by_labels
from cmas_env.rules import make_rules
from cmas_env.viz.strategies.measured import _checked_occupancy


@pytest.mark.parametrize("data", [[2, 1], np.arange(2), {"b": 1}, 3, None])
def test_anything_unlabelled_is_returned_as_it_is(data):
    assert by_labels(data, "x", "ab") is data


@pytest.mark.parametrize(
    ("index", "expected", "said"),
    [
        (["one_a", "two", "six"], [10, 20, 30], ""),
        ([0, 1, 2], [10, 20, 30], ""),
        (["Six", "One A", "TWO"], [20, 30, 10], "order of their labels"),
        ([2, 0, 1], [20, 30, 10], "order of their labels"),
        (["3", "1", "2"], [20, 30, 10], "count from 1"),
        (["x", "z", "y"], [10, 20, 30], "in the order given"),
        (["one_a", "z", "six"], [10, 20, 30], "in the order given"),
        ([17, 4, 9], [10, 20, 30], "in the order given"),
        ([0, 0, 0], [10, 20, 30], "in the order given"),
        (["total", "one_a", "two", "six"], [20, 30, 40], "dropped the entries ['total']"),
        ([0, 1, 2, 3], [10, 20, 30, 40], ""),  # the caller refuses its shape
    ],
)
def test_a_series_is_put_in_order_with_one_line(index, expected, said, caplog):
    series = pd.Series([10, 20, 30, 40][: len(index)], index, dtype="Int64")
    array = by_labels(series, "x", ["one_a", "two", "six"])
    assert array.tolist() == expected and array.dtype.kind == "i"
    assert len(caplog.records) == bool(said) and said in caplog.text


def test_labels_that_are_partly_ours_and_out_of_place_are_refused():
    with pytest.raises(InputError, match=r"lack \['c'\]; rename them, or pass its .to_numpy"):
        by_labels(pd.Series([1, 2, 3], ["b", "a", "see"]), "x", "abc")


def test_a_batch_keeps_its_rows_and_is_pointed_out_once(caplog):
    batch = pd.DataFrame({"b": [1, 2], "a": [3, 4]}, index=[1, 0])
    for _ in range(2):
        assert by_labels(batch, "batch", None, "ab", once=True).tolist() == [[3, 1], [4, 2]]
    assert len(caplog.records) == 1
    assert by_labels(batch.iloc[0], "row", None, "ab").tolist() == [3, 1]
    assert by_labels(batch[["a"]], "column", range(2)).tolist() == [[4], [3]]


ARCS = nx.DiGraph([(2, 0), (0, 1), (2, 1), (2, 3)])
TABLE = nx.to_pandas_adjacency(ARCS)  # in the order 2, 0, 1, 3
NAMED = nx.to_pandas_adjacency(ARCS, range(4)).set_axis([*"dcab"]).set_axis([*"dcab"], axis=1)


@pytest.mark.parametrize(
    "table",
    [
        TABLE,
        TABLE.sort_index(),
        TABLE.rename(columns=str),
        TABLE.rename(index=lambda seat: seat + 1, columns=lambda seat: seat + 1),
        TABLE.astype({0: bool}),
        NAMED,
        NAMED[[*"abcd"]],
        NAMED.reset_index(drop=True),
    ],
)
def test_a_network_table_is_the_graph_that_it_came_from(table):
    assert as_network(table, 4) == as_network(ARCS, 4)


@pytest.mark.parametrize(
    ("table", "mend"),
    [
        (NAMED[[*"abcd"]].rename(columns={"a": "e"}), "give both the same labels"),
        (TABLE.rename(columns=str).reset_index(drop=True), "set its .index to its .columns"),
    ],
)
def test_a_network_table_whose_axes_cannot_be_matched_is_refused(table, mend):
    with pytest.raises(InputError, match=mend):
        as_network(table, 4)


def test_an_edge_of_weight_zero_is_none_and_other_weights_are_ignored(caplog):
    graph = nx.complete_graph(4)
    nx.set_edge_attributes(graph, {(1, 2): 0, (1, 3): 0.0, (2, 3): 0, (0, 1): 2.5}, "weight")
    assert as_network(graph, 4) == as_network("star", 4)
    (line,) = caplog.messages
    assert "3 edges of weight 0" in line and "ignored the weights" in line


VALUES = [0.125, 0.75, 0.375, 0.875, 0.25, 0, 0.625, 0.5]
BITS = [f"{point:03b}" for point in range(8)]
SHUFFLE = [5, 2, 7, 0, 3, 6, 1, 4]


@pytest.mark.parametrize(
    "index",
    [
        range(8),
        range(1, 9),
        np.arange(8.0),
        list(map(str, range(8))),
        BITS,
        list(map(int, BITS)),
        ["".join(each) for each in itertools.product("AG", "K", "CT", "DN")],
        pd.MultiIndex.from_product([[0, 1]] * 3),
        pd.MultiIndex.from_product([[False, True], [-1, 1], ["high", "low"]]),
        pd.MultiIndex.from_product([["run 3"], BITS]),
    ],
)
def test_a_series_is_read_by_its_points_in_any_order(index, caplog):
    series = pd.Series(VALUES, index)
    assert Landscape(series).values.tolist() == VALUES
    caplog.clear()
    assert make_rules("dense", {"landscape": series.iloc[SHUFFLE]}).landscape == Landscape(VALUES)
    assert len(caplog.records) == 1
    assert Landscape(series.iloc[SHUFFLE].to_frame()) == Landscape(VALUES)


@pytest.mark.parametrize("index", [range(8, 16), [*"hgfedcba"], [0] * 8, [9, 30, 2, 4, 5, 6, 7, 8]])
def test_values_whose_labels_are_no_points_stay_in_their_order(index, caplog):
    assert Landscape(pd.Series(VALUES, index)).values.tolist() == VALUES
    assert "in the order given" in caplog.text


@pytest.mark.parametrize("index", [range(8), BITS])
@pytest.mark.parametrize("kept", [[6, 0, 3, 5], [7, 1, 2]])
def test_points_that_a_series_lacks_are_missing(index, kept):
    values = Landscape(pd.Series(VALUES, index).iloc[kept], fill=1).values
    assert values.tolist() == [VALUES[point] if point in kept else 1 for point in range(8)]


def test_a_table_of_points_and_fitness_is_read_as_a_file_is():
    table = pd.DataFrame({"bits": BITS, "yield": VALUES}).iloc[SHUFFLE]
    assert Landscape(table) == Landscape(VALUES)
    with pytest.raises(InputError, match=r"all hold numbers; give one value.*groupby"):
        Landscape(table.assign(cost=VALUES))
    twice = pd.concat([table, table]).set_index("bits")["yield"]
    with pytest.raises(InputError, match="'000' more than once"):
        Landscape(twice)
    assert Landscape(twice.groupby(twice.index).mean()) == Landscape(VALUES)


def test_a_strategy_is_read_by_its_states_and_choices():
    s1, s2 = np.random.default_rng(0).dirichlet([1] * 4, 4), [[0.25, 0.75], [1, 0]]
    choices = [each.name.lower().replace("_", "-") for each in Search]
    first = pd.DataFrame(s1, S1_STATES, choices).sort_index().sort_index(axis=1)
    second = pd.DataFrame(s2, S2_STATES, ["public", "private"]).iloc[::-1, ::-1]
    assert Strategy(first, second) == Strategy(s1, s2)
    assert Strategy(pd.DataFrame(s1, columns=[*"dcba"]), pd.DataFrame(s2)) == Strategy(s1, s2)


def test_occupancy_is_read_by_its_states():
    shares = pd.Series([0.1, 0.2, 0.3, 0.4, 0.25, 0.75], [*S1_STATES, *S2_STATES])
    assert _checked_occupancy(shares.sort_index()).tolist() == shares.tolist()
