"""Feed-forward networks of any shape, which act on observations outside the step.

A pool is packed `FeedForward` structs end to end, as rows of one cache line. A network is named
by the row at which it starts. All sums are in double precision and in a fixed order.
"""

import math
from typing import Any

from .machine.jit import compiled, inlined, kernel
from .machine.loops import few
from .machine.packing import Bytes
from .machine.structs import Float64, Int32, Span, Struct, reader
from .rules.networks import activated

# neat-python's built-in activations, and then those of our own evolved networks.
NEAT_ACTIVATIONS = (
    *("identity", "sigmoid", "tanh", "relu", "sin", "gauss", "elu", "lelu", "selu", "softplus"),
    *("clamped", "inv", "log", "exp", "abs", "hat", "square", "cube"),
)
OWN_ACTIVATIONS = len(NEAT_ACTIVATIONS)  # plus a number of `state.py`
_IDENTITY, _SIGMOID, _TANH, _RELU, _SIN, _GAUSS, _ELU, _LELU, _SELU, _SOFTPLUS = range(10)
_CLAMPED, _INV, _LOG, _EXP, _ABS, _HAT, _SQUARE, _CUBE = range(10, OWN_ACTIVATIONS)
_SELU_SCALE, _SELU_ALPHA = 1.0507009873554805, 1.6732632423543772

# How outputs become an action.
HIGHEST, HIGHEST_AS_BITS, ABOVE_A_HALF, ONE_BIT_A_ROW = range(4)
NO_NETWORK = -1


class Neuron(Struct):
    bias: Float64
    response: Float64
    activation: Int32
    links_end: Int32  # its links from other neurons start where the last neuron's end


class Synapse(Struct):
    weight: Float64
    source: Int32


class FeedForward(Struct):
    inputs: Int32
    decision: Int32
    neurons: Span[Neuron]  # each after its sources
    input_weights: Span[Float64]  # (input, neuron)
    links: Span[Synapse]
    outputs: Span[Int32]  # their neurons


_network_at = reader(FeedForward)


@inlined
def _clamp(z: float, limit: float) -> float:
    return max(-limit, min(limit, z))


@compiled
def _activation(kind: int, z: float) -> float:
    if kind == _SIGMOID:
        return 1 / (1 + math.exp(-_clamp(5 * z, 60.0)))
    if kind == _IDENTITY:
        return z
    if kind == _TANH:
        return math.tanh(_clamp(2.5 * z, 60.0))
    if kind == _RELU:
        return max(z, 0.0)
    if kind == _SIN:
        return math.sin(_clamp(5 * z, 60.0))
    if kind == _GAUSS:
        return math.exp(-5 * _clamp(z, 3.4) ** 2)
    if kind == _ELU:
        return z if z > 0 else math.exp(z) - 1
    if kind == _LELU:
        return z if z > 0 else 0.005 * z
    if kind == _SELU:
        return _SELU_SCALE * z if z > 0 else _SELU_SCALE * _SELU_ALPHA * (math.exp(z) - 1)
    if kind == _SOFTPLUS:
        return 0.2 * math.log(1 + math.exp(_clamp(5 * z, 60.0)))
    if kind == _CLAMPED:
        return _clamp(z, 1.0)
    if kind == _INV:
        return 1 / z if z else 0.0
    if kind == _LOG:
        return math.log(max(1e-7, z))
    if kind == _EXP:
        return math.exp(_clamp(z, 60.0))
    if kind == _ABS:
        return abs(z)
    if kind == _HAT:
        return max(0.0, 1 - abs(z))
    if kind == _SQUARE:
        return z * z
    if kind == _CUBE:
        return z * z * z
    return activated(kind - OWN_ACTIVATIONS, z)


@compiled
def _activate(network: FeedForward, seen: Any, first: int, values: Any) -> None:
    """Fill `values` by neuron, from the inputs that start at `seen[first]`."""
    size, weights, link = len(network.neurons), network.input_weights, 0
    for neuron in range(size):
        values[neuron] = 0.0
    for place in few(network.inputs):
        value = float(seen[first + place])
        if value:  # half of a point's bits are 0
            for neuron in range(size):
                values[neuron] += value * weights[place * size + neuron]
    for neuron in few(size):
        own, total = network.neurons[neuron], values[neuron]
        for _ in few(own.links_end - link):
            total += network.links[link].weight * values[network.links[link].source]
            link += 1
        values[neuron] = _activation(own.activation, own.bias + own.response * total)


@inlined
def _highest_output(network: FeedForward, values: Any) -> int:
    """The first of the highest outputs."""
    best, highest = 0, values[network.outputs[0]]
    for place in few(len(network.outputs)):
        if values[network.outputs[place]] > highest:
            best, highest = place, values[network.outputs[place]]
    return best


@kernel()
def act(pool: Bytes, networks: Any, observations: Any, actions: Any, values: Any) -> None:
    """Write the action of each row that has a network. `values` has room for any one's neurons.

    networks: (rows,). observations: (rows, values). actions: (rows, numbers).
    """
    for row in range(len(networks)):
        if networks[row] == NO_NETWORK:
            continue
        network, seen, chosen = _network_at(pool, networks[row]), observations[row], actions[row]
        for line in few(len(chosen) if network.decision == ONE_BIT_A_ROW else 1):
            _activate(network, seen, line * network.inputs, values)
            chosen[line] = values[network.outputs[0]] > 0.5
        if network.decision == HIGHEST:
            chosen[0] = _highest_output(network, values)
        elif network.decision == HIGHEST_AS_BITS:
            number = _highest_output(network, values)
            for bit in few(len(chosen)):
                chosen[bit] = number >> bit & 1
        elif network.decision == ABOVE_A_HALF:
            for bit in few(len(chosen)):
                chosen[bit] = values[network.outputs[bit]] > 0.5


@kernel()
def pick_rows(pool: Bytes, tables: Any, picked: Any, values: Any) -> None:
    """For each of the flattened `tables`: the first row that the pool's one network rates best."""
    network = _network_at(pool, 0)
    for table in range(len(tables)):
        seen, highest = tables[table], -math.inf
        for row in few(len(seen) // network.inputs):
            _activate(network, seen, row * network.inputs, values)
            if values[network.outputs[0]] > highest or not row:
                picked[table], highest = row, values[network.outputs[0]]
