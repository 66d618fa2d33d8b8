"""Which bits each contribution of an NK landscape reads."""

import os
import re
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...errors import InputError, shown, unknown
from ...labels import as_matrix, is_labelled
from ..marks import marks_of_file, marks_of_frame

MOST_K, MOST_N = 16, 64
_NAMES = ("adjacent", "random", "blocks")
Reads = tuple[tuple[int, ...], ...]  # by contribution: its bits, its own first


@dataclass(frozen=True)
class InteractionMatrix:
    reads: Reads = field(repr=False)
    name: str = field(compare=False)


Interactions = str | InteractionMatrix


def as_interactions(source: Any) -> Interactions:
    """What the keyword `interactions` accepts: a name, an array of 0 and 1, a table or a file."""
    if isinstance(source, InteractionMatrix):
        return source
    if not isinstance(source, str | os.PathLike):
        return _of_matrix(source, "matrix")
    if isinstance(source, str) and source.strip().lower() in _NAMES:
        return source.strip().lower()
    if isinstance(source, str) and not re.search(r"[./\\]", source) and not os.path.isfile(source):
        raise unknown("kind of interactions", source, _NAMES)
    return _of_matrix(marks_of_file(source), os.path.basename(source))


def fixed_reads(interactions: Interactions, n: int, k: int) -> Reads | None:
    """The bits that each contribution reads, or None if each landscape draws its own."""
    if isinstance(interactions, InteractionMatrix):
        return interactions.reads
    if interactions == "adjacent":
        return tuple(tuple((bit + place) % n for place in range(k + 1)) for bit in range(n))
    if interactions == "blocks":
        blocks = np.arange(n) // (k + 1)
        return _reads_of(blocks[:, None] == blocks)
    return None


def most_read(interactions: Interactions, k: int) -> int:
    """The most bits that one contribution reads."""
    if isinstance(interactions, InteractionMatrix):
        return max(map(len, interactions.reads))
    return k + 1


def check_sizes(interactions: Interactions, n: int, k: int) -> None:
    if isinstance(interactions, InteractionMatrix):
        if len(interactions.reads) != n:
            size = len(interactions.reads)
            raise InputError(f"the matrix of interactions has {size} rows, but n is {n}")
    elif k >= n:
        raise InputError(f"k must be below n, but k = {k} and n = {n}")


def _of_matrix(source: Any, name: str) -> InteractionMatrix:
    if is_labelled(source):
        source = marks_of_frame(source) if source.ndim == 2 else source
    if (matrix := as_matrix(source)) is None:
        raise InputError(
            f"interactions are {', '.join(map(repr, _NAMES))}, a square matrix of 0 and 1, or the "
            f"path of one, not {shown(source)}"
        )
    if not 1 <= len(matrix) == matrix.shape[1] <= MOST_N:
        raise InputError(
            f"a matrix of interactions is n × n, for n up to {MOST_N}, not of shape {matrix.shape}"
        )
    if (is_odd := (matrix != 0) & (matrix != 1)).any():
        row, column = np.argwhere(is_odd)[0]
        raise InputError(
            f"interactions[{row}][{column}] is {matrix[row, column]}, not 0 or 1; to drop the "
            "weights of an array, pass array != 0"
        )
    reads = _reads_of(matrix)
    if len(widest := max(reads, key=len)) > MOST_K + 1:
        raise InputError(
            f"row {widest[0]} of the interactions reads {len(widest)} bits, its own included, "
            f"but the limit is {MOST_K + 1}"
        )
    return InteractionMatrix(reads, name)


def _reads_of(matrix: Any) -> Reads:
    return tuple(
        (own, *(bit for bit in np.flatnonzero(row).tolist() if bit != own))
        for own, row in enumerate(matrix)
    )
