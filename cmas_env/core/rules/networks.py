"""Working out an evolved network for eight patterns of inputs at once."""

import math

from ..machine.jit import inlined
from ..state import GAUSSIAN, SIGMOID, SINE, PackedNode, World

PATTERNS = 8


@inlined
def run_network(world: World, player: int, inputs: int) -> int:
    """Work out eight patterns of inputs in `node_values`, and say where their outputs start."""
    players, place = world.players, inputs
    for node in range(players.first_nodes[player], players.first_nodes[player + 1]):
        _write_node(world, players.nodes[node], PATTERNS * place)
        place += 1
    return PATTERNS * (place - 1)


@inlined
def _write_node(world: World, node: PackedNode, at: int) -> None:
    values = world.node_values
    for pattern in range(PATTERNS):
        values[at + pattern] = node.bias
    for each in range(node.first_link, node.first_link + node.links):
        link = world.players.links[each]
        for pattern in range(PATTERNS):
            values[at + pattern] += link.weight * values[PATTERNS * link.source + pattern]
    for pattern in range(PATTERNS):
        values[at + pattern] = activated(node.activation, values[at + pattern])


@inlined
def activated(activation: int, z: float) -> float:
    """As in `kit/cppn.py`."""
    if activation == SIGMOID:
        return 0.5 + 0.5 * math.tanh(z / 2)
    if activation == GAUSSIAN:
        return math.exp(-z * z)
    if activation == SINE:
        return 0.5 + 0.5 * math.sin(z)
    return 0.5 + 0.5 * max(-1.0, min(z, 1.0))
