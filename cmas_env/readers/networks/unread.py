"""Formats that are not read: what each is called, and how to convert it."""

import re
from pathlib import Path

from ...aliases import FilePath
from ...errors import InputError
from ...files import decoded, read_bytes
from .ties import LARGEST_FILE

_AS_CSV = "save the edges or the matrix as a CSV file"
_R_DATA = ("R data", f"load it in R, and {_AS_CSV} with write.csv")
_BY_SUFFIX = {
    ".rdata": _R_DATA,
    ".rda": _R_DATA,
    ".rds": _R_DATA,
    ".mat": ("MATLAB data", f"load it in MATLAB, and {_AS_CSV} with writematrix"),
    ".npz": ("a NumPy archive", "load it with numpy.load or scipy.sparse.load_npz, and pass that"),
    ".gephi": ("a Gephi project", "export the graph from Gephi as GraphML"),
    ".xlsx": ("a workbook", _AS_CSV),
    ".xls": ("a workbook", _AS_CSV),
    ".ods": ("a workbook", _AS_CSV),
}
_BY_MARK = {
    (b"\x93NUMPY",): ("a NumPy array", "load it with numpy.load, and pass the array"),
    (b"PK\x03\x04", b"\xd0\xcf\x11\xe0"): ("a workbook or an archive", f"unpack it, or {_AS_CSV}"),
    (b"\x1f\x8b", b"BZh9", b"\xfd7zXZ"): ("compressed", f"unpack it, or {_AS_CSV}"),
    (b"\x80\x02", b"\x80\x03", b"\x80\x04", b"\x80\x05"): (
        "a pickle",
        "if you trust it, load it with pickle.load, and pass the graph or the array",
    ),
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_TEXTS = {
    r"\s*dl\b[\s,]*(n[rcm]?\b|format)": (
        "UCINET's DL format",
        "export it from UCINET as a Pajek file, or keep only the matrix or the edges below DATA:",
    ),
    r"\s*\*node (data|properties)": ("NetDraw's VNA format", "save it from NetDraw as Pajek"),
    r'(\s*(//|#).*\n)*\s*(strict\s+)?(di)?graph\b[\s\w"]*\{': (
        "Graphviz's DOT format",
        "install pydot, and pass networkx.nx_pydot.read_dot(path) as network=",
    ),
    r'\s*(\[\s*)?\{\s*"': (
        "JSON",
        "build a graph from it, as with networkx.node_link_graph, and pass that as network=",
    ),
    r"\s*nodedef>": ("the GDF format", "open it in Gephi, and export it as GraphML"),
    r"\s*\(tlp\b": ("Tulip's format", "open it in Gephi, and export it as GraphML"),
    r"\s*LEDA\.GRAPH": ("LEDA's format", "pass networkx.read_leda(path) as network="),
    r"\s*<[?!\w]": ("XML, but neither GraphML nor GEXF", "export it as one of those, or as CSV"),
}
_TEXT_SUFFIXES = {
    ".g6": ("the graph6 format", "pass networkx.read_graph6(path) as network="),
    ".s6": ("the sparse6 format", "pass networkx.read_sparse6(path) as network="),
    ".sif": ("Cytoscape's SIF format", "export it from Cytoscape as GraphML"),
}


def text_in(path: FilePath) -> str:
    """The text of a file. A binary one is refused by its kind."""
    content = read_bytes(path, LARGEST_FILE)
    known = next((each for marks, each in _BY_MARK.items() if content.startswith(marks)), None)
    try:
        text = "" if known else decoded(content)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    if known or _CONTROL.search(text[:4000]):
        kind, mend = _BY_SUFFIX.get(Path(path).suffix.lower()) or known or ("", _AS_CSV)
        raise InputError(f"{path} is a binary file{kind and f' ({kind})'}, and not text; {mend}")
    return text


def check_format(text: str, suffix: str) -> None:
    found = (each for start, each in _TEXTS.items() if re.match(start, text[:2000], re.IGNORECASE))
    if known := next(found, _TEXT_SUFFIXES.get(suffix)):
        raise InputError(f"it is in {known[0]}, which is not read; {known[1]}")
