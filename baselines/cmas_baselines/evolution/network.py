"""The paper's CPPN, and the tables that it draws."""

import itertools
import math
from collections.abc import Sequence

from cmas_env.aliases import FilePath
from cmas_env.files import JsonKind, read_json, write_json_by_rows
from cmas_env.games.paper.strategy import Strategy
from cmas_env.kit.cppn import MOST_BYTES, Cppn, Link, Node

__all__ = ["NETWORK_FILE", "Link", "Network", "Node", "strategy_of"]

FORMAT = 1
_S1_CELLS = tuple(itertools.product((-1.0, 1.0), repeat=4))
_S2_CELLS = tuple((state, 0.0, 0.0, store) for state in (-1.0, 1.0) for store in (-1.0, 1.0))
_TINY = 1e-6


class Network(Cppn):
    """The paper's evolved network, or CPPN, whose outputs fill the two tables of a `Strategy`.

    It is asked once for each cell. Its four inputs say which cell is meant. Output 0 fills the
    table `s1`, and output 1 fills `s2`.

    Attributes:
        nodes: The output and hidden nodes, each with an `id`, a `bias` and an `activation`.
        links: The links, each with a `source`, a `target` and a `weight`. Inputs have negative ids.
    """

    inputs = (-1, -2, -3, -4)  # public low/high, private low/high, exploit/explore, public/private
    output_ids = (0, 1)  # the first fills S1, and the second S2

    def strategy(self) -> Strategy:
        """Return the `Strategy` whose tables the network fills."""
        first, second = self.outputs(_S1_CELLS + _S2_CELLS)
        return strategy_of([*first[:16], *second[16:]])

    def save(self, path: FilePath) -> None:
        """Write the network to the JSON file `path`."""
        write_json_by_rows(path, {"format": FORMAT, **self.to_json()})

    @classmethod
    def load(cls, path: FilePath) -> "Network":
        """Read a network from the JSON file `path`."""
        return read_json(path, NETWORK_FILE)


NETWORK_FILE = JsonKind("a network", "nodes", FORMAT, MOST_BYTES, Network.from_json)


def strategy_of(cells: Sequence[float]) -> Strategy:
    """From the weights of its twenty cells, none of them negative."""
    return Strategy._unchecked(
        [_shares(cells[start : start + 4]) for start in range(0, 16, 4)],
        [_shares(cells[16:18]), _shares(cells[18:])],
    )


def _shares(row: Sequence[float]) -> list[float]:
    if max(row) < _TINY:
        return [1 / len(row)] * len(row)
    total = math.fsum(row)
    return [value / total for value in row]
