"""Continuous strategies: a network rates the eight actions at every step."""

import math

from ..machine.jit import compiled, inlined
from ..state.game import GAUSSIAN, SIGMOID, SINE, PackedNode
from ..state.world import EXPLORES, STARTS_PRIVATELY, STORES_PRIVATELY, World
from .observation import observed_values

ACTIONS = 8
_COORDINATES = (EXPLORES, STARTS_PRIVATELY, STORES_PRIVATELY)


@compiled
def continuous_action(world: World, index: int) -> int:
    """In place of parts 1 and 2. Of actions that are rated alike, the lowest wins."""
    values, best = world.node_values, 0
    ratings = run_network(world, world.seats[index].player, _write_inputs(world, index))
    for action in range(ACTIONS):
        if values[ratings + action] > values[ratings + best]:
            best = action
    return best


@inlined
def run_network(world: World, player: int, inputs: int) -> int:
    """Work out eight patterns of inputs in `node_values`, and say where their outputs start."""
    players, place = world.players, inputs
    for node in range(players.first_nodes[player], players.first_nodes[player + 1]):
        _write_node(world, players.nodes[node], ACTIONS * place)
        place += 1
    return ACTIONS * (place - 1)


@inlined
def _write_inputs(world: World, index: int) -> int:
    """The observation's values and the action's coordinates, from −1 to 1. Returns their number."""
    values, place = world.node_values, 0
    for value in observed_values(world, index):
        for action in range(ACTIONS):
            values[ACTIONS * place + action] = 2.0 * value - 1.0
        place += 1
    for flag in _COORDINATES:
        for action in range(ACTIONS):
            values[ACTIONS * place + action] = 1.0 if action & flag else -1.0
        place += 1
    return place


@inlined
def _write_node(world: World, node: PackedNode, at: int) -> None:
    values = world.node_values
    for action in range(ACTIONS):
        values[at + action] = node.bias
    for each in range(node.first_link, node.first_link + node.links):
        link = world.players.links[each]
        for action in range(ACTIONS):
            values[at + action] += link.weight * values[ACTIONS * link.source + action]
    for action in range(ACTIONS):
        values[at + action] = _activated(node.activation, values[at + action])


@inlined
def _activated(activation: int, z: float) -> float:
    """As in `game/cppn.py`."""
    if activation == SIGMOID:
        return 0.5 + 0.5 * math.tanh(z / 2)
    if activation == GAUSSIAN:
        return math.exp(-z * z)
    if activation == SINE:
        return 0.5 + 0.5 * math.sin(z)
    return 0.5 + 0.5 * max(-1.0, min(z, 1.0))
