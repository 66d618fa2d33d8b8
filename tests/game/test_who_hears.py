"""The forms of a network, and what is refused."""

import networkx as nx
import numpy as np
import pytest

from cmas_env import InputError, evaluate
from cmas_env.kit.network import as_network
from cmas_env.play.layout import pack_world
from cmas_env.rules import Rules


def heard(network, agents=4):
    hearing = Rules(agents=agents, network=network).seat_network
    return [list(hearing.heard_by(seat)) for seat in range(agents)]


LINE = [[0, 1], [0, 1, 2], [1, 2, 3], [2, 3]]


@pytest.mark.parametrize(
    ("network", "expected"),
    [
        ("line", LINE),
        (nx.path_graph(4), LINE),
        (nx.Graph([(2, 3), (4, 3), (1, 2)]), LINE),
        (nx.path_graph("dbca"), LINE),
        (nx.grid_2d_graph(1, 4), LINE),
        (nx.MultiGraph([(0, 1), (0, 1), (1, 2), (2, 3)]), LINE),
        (nx.to_scipy_sparse_array(nx.path_graph(4)), LINE),
        (" Ring", [[0, 1, 3], [0, 1, 2], [1, 2, 3], [0, 2, 3]]),
        ("star", [[0, 1, 2, 3], [0, 1], [0, 2], [0, 3]]),
        ("clubs:3", [[0, 1, 2]] * 3 + [[3]]),
        (nx.path_graph(4, nx.DiGraph), [[0], [0, 1], [1, 2], [2, 3]]),
        (nx.to_numpy_array(nx.path_graph(4, nx.DiGraph)), [[0], [0, 1], [1, 2], [2, 3]]),
    ],
)
def test_who_hears_whom(network, expected):
    assert heard(network) == expected


@pytest.mark.parametrize("full", ["full", "clubs:8", np.ones((8, 8)), nx.complete_graph(8)])
def test_a_full_network_in_any_form_is_the_default_game(full):
    assert Rules(network=full) == Rules()
    scores = [evaluate("random", "dense", episodes=7, network=each).scores for each in (full, None)]
    assert scores[0].tolist() == scores[1].tolist()


@pytest.mark.parametrize(
    "text",
    [
        "0 1\n1 2\n2 3",
        "\ufeffsource,target\r\n0,1\r\n\r\n1,2\r\n3,2\r\n2,3\r\n,\r\n",
        'sep=;\nMy network, 4 seats\n"a";"b"\n"0";"1";\n1.0;2,0\n2,0;3,0',
        "# made by NetworkX\n0 1 {}\n1 2 {}\n2 3 {}  # the last",
        "0\t1\n1\t2\n2\t3\n3\t3",
        ",source,target,weight\n0,0,1,1.0\n1,1,2,1.0\n2,2,3,1.0",
        "(0, 1),\n(1, 2),\n(2, 3)",
        "0-1\n1 -- 2\n2 - 3",
        "0.000000000000000000e+00 1.000000000000000000e+00\n1e+00 2e+00\n2 3",
        "0 1 1\n1 2 1.0\n2 3 {'weight': 1}",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_list_of_edges_reads_alike_however_it_is_saved(text, encoding, tmp_path):
    (tmp_path / "edges.txt").write_bytes(text.encode(encoding))
    assert heard(tmp_path / "edges.txt") == heard(str(tmp_path / "edges.txt")) == LINE


@pytest.mark.parametrize(
    ("heading", "line"),
    [
        ("source,target", "{0},{1},1"),
        ('"from" "to"', '"{1}" {0} {1}'),
        ("Source,Target,Type,Id,Label,timeset,Weight", "{0},{1},Undirected,{0},,,1.0"),
    ],
)
def test_further_columns_are_told_by_the_heading(heading, line, tmp_path):
    lines = [heading, *(line.format(seat, seat + 1) for seat in range(3))]
    (tmp_path / "edges.csv").write_text("\n".join(lines))
    assert heard(tmp_path / "edges.csv") == LINE


@pytest.mark.parametrize(
    ("network", "cause"),
    [
        ("rnig", "did you mean 'ring'"),
        ("clubs:0", "at least 1"),
        ("clubs", "as in clubs:4"),
        ("absent.csv", "cannot read absent.csv"),
        (np.ones((3, 3)), r"\(4, 4\), not \(3, 3\)"),
        (np.eye(4) * 2, r"network\[0\]\[0\] is 2"),
        (nx.path_graph(3), "3 nodes, but there are 4"),
        (5, "a network is"),
    ],
)
def test_a_wrong_network_is_named(network, cause):
    with pytest.raises(InputError, match=cause):
        heard(network)


def test_memory_grows_with_the_edges_up_to_a_limit():
    small, large = (
        pack_world(Rules(n=64, agents=a, network="ring"), False).nbytes for a in (100, 1000)
    )
    assert large < 10.5 * small
    with pytest.raises(InputError, match="1,000,000 edges"):
        heard(np.tri(1500), 1500)


@pytest.mark.parametrize(
    ("network", "is_alike"),
    [
        ("full", True),
        ("ring", True),
        ("clubs:1", True),
        ("clubs:4", True),
        (nx.cycle_graph(8, nx.DiGraph), True),
        ("clubs:3", False),
        ("line", False),
        ("star", False),
        (nx.disjoint_union(nx.cycle_graph(3), nx.cycle_graph(5)), False),
    ],
)
def test_whether_one_seat_can_stand_for_all(network, is_alike):
    assert as_network(network, 8).has_like_seats == is_alike


def test_edges_that_were_numbered_from_one_are_pointed_out(tmp_path, caplog):
    (tmp_path / "edges.txt").write_text("1 2\n2 3\n")
    as_network(tmp_path / "edges.txt", 4)
    assert "no edge to 1 of the seats 0 to 3, such as seat 0" in caplog.text
    assert "load_network" in caplog.text
