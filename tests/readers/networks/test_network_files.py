"""Networks in the shapes that researchers save them, and what is said of each."""

import gzip
import subprocess
import sys

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io

from cmas_env import InputError, load_network
from cmas_env.rules import make_rules

USUAL = [(0, 1), (0, 2), (1, 2), (2, 3)]
MATRIX = "0,1,1,0\n1,0,1,0\n1,1,0,1\n0,0,1,0\n"
NAMED = ",a,b,c,d\na,0,1,1,0\nb,1,0,1,0\nc,1,1,0,1\nd,0,0,1,0\n"
SNAP = "# Directed graph: tiny.txt\n# FromNodeId\tToNodeId\n0\t1\n0\t2\n1\t2\n2\t3\n"
DYADS = "from,to,tie\n0,1,1\n0,2,1\n0,3,0\n1,2,1\n1,3,0\n2,3,1\n"


@pytest.fixture
def saved(tmp_path):
    def save(content, name="net.txt"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return save


def listing(form, labels=range(4), head=""):
    rows = (form.format(labels[u], labels[v], at, at + 1) for at, (u, v) in enumerate(USUAL))
    return head + "\n".join(rows) + "\n"


def edges_of(graph):
    return sorted(edge if graph.is_directed() else tuple(sorted(edge)) for edge in graph.edges)


NAMES = ["Zoë", "Bob Lee", "Cy", "Al"]
FORMS = [
    (listing("{0} {1}", range(1, 5)), "nothing ignored; seat 0 is node 1"),
    (listing("{1}\t{0}", [101, 205, 317, 440]), "seat 0 is node 101"),
    (listing("{0} {1} 1 99{2}", range(1, 5), "% sym unweighted\n% 4 4 4\n"), "the column 4"),
    (listing("{0} {1}", range(1, 5), "4 4\n"), "line 1 for the numbers of nodes and edges"),
    (listing("{2},{0},{1}", head=",0,1\n"), "nothing ignored"),
    (listing('"{3}",{0},{1}', range(1, 5), '"","V1","V2"\n'), "nothing ignored"),
    (listing('"{3}" {0} {1}', range(1, 5), '"from" "to"\n'), "nothing ignored"),
    (listing("{0},{1}", NAMES), "seat 0 is node 'Zoë'"),
    (listing('"{0}" "{1}"', NAMES), "seat 0 is node 'Zoë'"),
    (listing(";{1};{0};", NAMES, "Who asks whom\n\n;Target;Source;\n"), "line 1 as a title"),
    (listing("{0},{1},{3}", NAMES, "asker,asked,times\n"), "ignored the column 'times'"),
    (listing("{0} {1} {{'weight': {3}, 'kind': 'x'}}"), "['kind']; ignored the weights"),
    (listing("{0} {1} -{3},5"), "negative ones too"),
    (listing("{0} -- {1}  # checked", "abcd"), "nothing ignored"),
    (listing("{0},{1},-1", head="source,target,sign\n"), "ignored the column 'sign'"),
    (listing("{0},{1}") + "1,0\n3,3", "ignored 1 self-loop"),
    (str(USUAL), "a list of edges"),
    (DYADS, "left out 2 edges of weight 0"),
    (DYADS.replace("tie", "friends"), "left out 2 edges of weight 0"),
    ("0 1 2\n1 2\n2 3\n3", "a list of neighbours"),
    (MATRIX, "a matrix, with 4 nodes and 4 two-way edges"),
    ("Ties, 2020\n" + MATRIX.replace("1", "2.5"), "ignored the weights"),
    ("0,1,2,3\n" + MATRIX, "nothing ignored"),
    ("a,b,c,d\n" + MATRIX, "seat 0 is node 'a'"),
    (",1.1,1.2,2.1,2.2\n1.1,,3,2,\n1.2,3,,5,\n2.1,2,5,,4\n2.2,,,4,", "seat 0 is node '1.1'"),
    (NAMED, "seat 0 is node 'a'"),
    (NAMED.partition("\n")[2], "seat 0 is node 'a'"),
    (NAMED.replace(",", " "), "seat 0 is node 'a'"),
    (NAMED.replace("0", ""), "8 empty cells for 0"),
    (",d,c,b,a\na,0,1,1,0\nb,0,1,0,1\nc,1,0,1,1\nd,0,1,0,0", "by their labels"),
    (",2,0,1,3\n2,0,1,1,1\n0,1,0,1,0\n1,1,1,0,0\n3,1,0,0,0", "seat 0 is node 0"),
    ('*Vertices 4\n1 "a b"\n*Edges\n1 2\n1 3 1 c Red\n*Edgeslist\n3 2 4', "node 'a b'"),
    ("%MatrixMarket matrix coordinate pattern symmetric\n4 4 4\n2 1\n3 1\n3 2\n4 3", "node 1"),
]


@pytest.mark.parametrize(("text", "said"), FORMS)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
def test_a_form_reads_right_and_says_how(text, said, encoding, saved, caplog):
    caplog.set_level("INFO", "cmas_env")
    path = saved(text.replace("\n", "\r\n").encode(encoding))
    graph = load_network(path)
    assert list(graph) == [0, 1, 2, 3] and edges_of(graph) == USUAL and not graph.is_directed()
    assert said in graph.graph["reading"]
    assert caplog.messages == [f"{path}: {graph.graph['reading']}."]
    by_path = make_rules("dense", {"network": path, "agents": 4})
    assert by_path == make_rules("dense", {"network": graph})


def written(matrix, diagonal=None):
    cells = [[f"{value:g}" for value in row] for row in matrix]
    for at, row in enumerate(cells):
        row[at] = row[at] if diagonal is None else diagonal
    return "".join(",".join(row) + "\n" for row in cells)


MEETINGS = np.array([[0, 6, 2, 9], [6, 0, 4, 0], [2, 4, 0, 8], [9, 0, 8, 0]])
LETTERS_SENT = np.array([[0, 6, 2, 9], [1, 0, 4, 0], [5, 3, 0, 8], [7, 0, 2, 0]])
RANKS = np.array([[0, 1, 2, 3], [1, 0, 3, 2], [1, 3, 0, 2], [3, 2, 1, 0]])
ON_A_LINE = abs(np.arange(5)[:, None] - np.arange(5))


@pytest.mark.parametrize(
    ("matrix", "diagonal", "head", "is_doubtful"),
    [
        (MEETINGS, None, "", True),
        (MEETINGS, None, "Meetings\n", True),
        (MEETINGS, "1", "", True),
        (MEETINGS, "NA", "", True),
        (MEETINGS / 10, None, "", False),
        (MEETINGS / 10, "1", "", False),
        (MEETINGS / 10, "", "", False),
        (LETTERS_SENT, None, "", True),
        (RANKS, None, "", True),
        (ON_A_LINE, None, "", True),
        (ON_A_LINE * 5, None, "", True),
        (ON_A_LINE + 1, None, "", True),
        (ON_A_LINE**2, None, "a,b,c,d,e\n", False),
    ],
)
def test_a_matrix_of_weights_keeps_its_first_node(matrix, diagonal, head, is_doubtful, saved):
    graph = load_network(saved(head + written(matrix, diagonal)))
    tied = (matrix != 0) & ~np.eye(len(matrix), dtype=bool)
    assert np.array_equal(nx.to_numpy_array(graph), tied)
    assert ("the first column for weights" in graph.graph["reading"]) == is_doubtful


@pytest.mark.parametrize(
    "labels", [[1, 2, 3, 4], [0, 1, 2, 3], [3, 5, 8, 13], [317, 101, 440, 205]]
)
@pytest.mark.parametrize("matrix", [MEETINGS > 0, MEETINGS, MEETINGS / 4])
def test_numbers_around_a_corner_of_zero_are_labels(labels, matrix, saved):
    table = np.block([[0, np.array(labels)], [np.array(labels)[:, None], matrix]])
    graph = load_network(saved(written(table)))
    assert [label for _, label in graph.nodes(data="label")] == labels
    assert np.array_equal(nx.to_numpy_array(graph), MEETINGS > 0)
    assert "the first column for labels" in graph.graph["reading"]


def test_a_word_in_the_corner_settles_that_numbers_are_labels(saved):
    graph = load_network(saved("id" + written(ON_A_LINE)[1:]))
    assert len(graph) == 4 and "took" not in graph.graph["reading"]


@pytest.mark.parametrize("form", ["graphml", "gml", "gexf", "pajek"])
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_what_networkx_writes_comes_back(form, kind, tmp_path):
    graph = nx.relabel_nodes(kind(USUAL), dict(enumerate(NAMES)))
    graph.add_edge("Al", "Zoë", weight=0.0)
    graph.add_node("alone")
    getattr(nx, f"write_{form}")(graph, tmp_path / "net")
    loaded = load_network(tmp_path / "net")
    assert edges_of(loaded) == USUAL and loaded.is_directed() == graph.is_directed()
    assert [label for _, label in loaded.nodes(data="label")] == [*NAMES, "alone"]
    assert make_rules("dense", {"network": tmp_path / "net"}).agents == 5


@pytest.mark.parametrize("convert", [nx.to_numpy_array, nx.to_scipy_sparse_array])
def test_what_scipy_writes_comes_back(convert, tmp_path):
    scipy.io.mmwrite(tmp_path / "net.mtx", convert(nx.DiGraph(USUAL)))
    assert edges_of(load_network(tmp_path / "net.mtx")) == USUAL


@pytest.mark.parametrize(
    ("text", "arcs"),
    [
        (SNAP, USUAL),
        (listing("{0} {1}", head="% asym\n"), USUAL),
        (listing("{0} -> {1}", "abcd"), USUAL),
        (listing("{1},{0},Directed", head="Target,Source,Type\n"), USUAL),
        ("Source,Target,Type\n0,1,Directed\n1,2,Undirected", [(0, 1), (1, 2), (2, 1)]),
        ("*Vertices 3\n*Arcs\n1 2\n*Edges\n2 3", [(0, 1), (1, 2), (2, 1)]),
        ("0,1,0\n0,0,1\n0,0,0", [(0, 1), (1, 2)]),
    ],
)
def test_a_direction_is_kept(text, arcs, saved):
    graph = load_network(saved(text))
    assert graph.is_directed() and edges_of(graph) == arcs
    assert make_rules("dense", {"network": saved(text)}) == make_rules("dense", {"network": graph})


def test_the_direction_can_be_overruled(saved):
    assert not load_network(saved(SNAP), directed=False).is_directed()
    assert edges_of(load_network(saved("1 0\n1 2"), directed=True)) == [(1, 0), (1, 2)]
    assert not load_network(saved(SNAP.replace("Directed", "Undirected"))).is_directed()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("0,l\n1,2", "line 1 .*'l' is no whole number"),
        ("0,1\n-1,2", "line 2 .*'-1' is no whole number"),
        ("0,1\n1.5,2", "line 2 .*'1.5' is no whole number"),
        ("0,1\n\n2", "line 3 .*expected two"),
        ("0,1\n1,2\n2,3\na,b", "line 4 .*'a' is no whole number"),
        ("source,target\n#N/A,1\n1,2", "line 2 .*missing value"),
        ("0,1\n#REF!,#REF!", "line 2 .*missing value"),
        ("from,to,tie\n,1,1\n0,2,1", "line 2 .*expected two"),
        ("source,target\n0,1,2\n1,2,3", "one cell more than the header"),
        ("source,target\n", "lists no edge"),
        ("", "lists no edge"),
        (",V1,V2\n1,9,\n2,8,", "line 2 .*expected two"),
        ("boss,worker\nAnn,Bob\nBob,Cy", "may be a header or an edge; put the header"),
        ("from to\nAnn Bob\nBob Lee Cy\nAnn Cy", "line 3 .*in quotes"),
        ("20 1 2\n40 2 3\n40 1 3\n60 3 4", "columns 2 and 3; name the columns"),
        ("% bip\n1 1\n1 12", "bipartite"),
        (MATRIX + "0,0,1,0", "neither a square matrix"),
        ("0,1,1\n1,0,1\n1,1,0\n0,0,1", "neither a square matrix"),
        ("7,5,3,8\n" + written(MEETINGS), "neither a square matrix"),
        (NAMED + "Total,2,2,3,1", "neither a square matrix"),
        (NAMED.replace("\nd", "\ne"), r"rows \['e'\], but no such columns"),
        (MATRIX.replace("1,0,1,0", "1,0,l,0"), "line 2 .*'l' in the matrix's column 3"),
        ("*Vertices 2\n*Edges\n1 3", "line 3 .*from 1 to 2"),
        ("*Vertices 10001", "limit is 10,000"),
        ("%%MatrixMarket matrix coordinate real general\n2 3 1\n1 2 1", "a square one"),
        ("<graphml><graph>", "cannot be read as GraphML"),
        ("DL N=4\nDATA:\n" + MATRIX, "UCINET's DL format.*Pajek"),
        ("digraph G {\na -> b\n}", "DOT format.*read_dot"),
        ('{"nodes": [], "links": []}', "JSON.*node_link_graph"),
        (gzip.compress(b"0 1", mtime=0), "binary file .compressed.*unpack"),
        (b"PK\x03\x04", "workbook.*CSV"),
    ],
)
def test_a_doubtful_file_is_refused_with_its_cause(content, cause, saved):
    path = saved(content)
    for read in (load_network, lambda path: make_rules("dense", {"network": path})):
        with pytest.raises(InputError, match=cause) as refusal:
            read(path)
        assert str(refusal.value).count("net.txt") == 1 and "\n" not in str(refusal.value)


def heard(path, **rules):
    hearing = make_rules("dense", {"network": path, **rules}).seat_network
    return [list(hearing.heard_by(seat)) for seat in range(len(hearing.group_of))]


def test_a_list_of_seats_keeps_its_numbers_and_the_advice_mends_it(saved, caplog):
    path = saved("1 2\n2 3\n")
    assert heard(path) == [[0], [1, 2], [1, 2, 3], [2, 3], [4], [5], [6], [7]]
    (line,) = caplog.messages
    assert "no edge to 5 of the seats" in line and "load_network" in line
    assert heard(load_network(path)) == heard(path, agents=3) == [[0, 1], [0, 1, 2], [1, 2]]


def test_what_only_looks_like_a_list_of_seats_is_read_for_what_it_is(saved):
    assert heard(saved("1,0\n0,1"), agents=2) == [[0], [1]]
    assert heard(saved("1,0\n0,1"), agents=3) == [[0, 1], [0, 1], [2]]
    assert heard(saved(SNAP), agents=5) == [[0], [0, 1], [0, 1, 2], [2, 3], [4]]
    assert heard(saved(DYADS), agents=5)[3:] == [[2, 3], [4]]


def test_a_command_takes_its_agents_from_the_file_and_says_so_once(cmas, saved):
    path = saved(listing("{0},{1}", NAMES))
    outcome = cmas("evaluate random --preset dense --episodes 1 --json --network", path)
    assert outcome.json["rules"]["agents"] == 4 and outcome.err.count("seat 0 is node") == 1
    assert "set agents to 4" in cmas("evaluate random --agents 5 --network", path).mistake
    assert "below n" in cmas("evaluate random --n 2 --network", path).mistake


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (listing("{0},{1}", NAMES, "source,target\n"), {}),
        (listing("{0},{1}", head="from,to\n"), {}),
        (listing("{1},{3},{0},Directed", NAMES, "Target,Weight,Source,Type\n"), {}),
        (listing("{0},{1}", NAMES, "source,target\n"), {"index_col": [0, 1]}),
        (listing("{0},{1}", NAMES), {"header": None}),
        (listing("{0},{1}", [101, 205, 317, 440]), {"header": None}),
        ("source,target\n0,1\n1,1\n", {}),
        (DYADS, {}),
    ],
)
def test_a_pandas_list_of_edges_is_read_as_its_file_is(text, options, saved):
    table = pd.read_csv(saved(text), **options)
    assert heard(table) == heard(saved(text))


def test_a_pandas_list_of_edges_is_refused_as_its_file_is():
    edges = nx.to_pandas_edgelist(nx.relabel_nodes(nx.Graph(USUAL), dict(enumerate(NAMES))))
    with pytest.raises(InputError, match="table has 4 nodes, but there are 5 agents"):
        heard(edges, agents=5)
    with pytest.raises(InputError, match=r"table: line 5 .*expected two nodes"):
        heard(edges.replace("Al", None))


def test_a_plain_file_is_played_without_networkx_or_scipy(saved):
    code = (
        "import sys; from cmas_env.kit.network import as_network; as_network(sys.argv[1], 4);"
        "assert not {'networkx', 'scipy.io', 'pandas'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code, saved(NAMED)], check=True)
