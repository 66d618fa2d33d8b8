"""neat-python's networks as players, told by their attributes, so that neat is never imported."""

import contextlib
import copy
import functools
import logging
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError
from ..kit.spaces import ActionFormat, Choice, Decision, NumberedSwitches
from ..rules import Rules


def is_neat_network(player: Any) -> bool:
    """A subclass that has a `predict`, or can be called, plays in that way."""
    marks = ("activate", "input_nodes", "output_nodes")
    is_policy = callable(getattr(player, "predict", player))
    return not is_policy and all(hasattr(player, mark) for mark in marks)


class NeatPlayer:
    """A network under given rules. If it is `packed`, the compiled code plays it."""

    def __init__(self, network: Any, rules: Rules) -> None:
        from ..kit.feed_forward import PackedNetwork, neat_nodes  # loads Numba

        self._network, self.__name__ = network, type(network).__name__
        self.format, self._decision = _reading_of(network, rules)
        self.packed = None
        if (nodes := neat_nodes(network)) is not None:
            inputs, outputs = network.input_nodes, network.output_nodes
            self.packed = PackedNetwork(inputs, nodes, outputs, self._decision)
        else:
            _say_slower(self.__name__)

    def predict(self, observations: NDArray[Any], state: Any, episode_start: Any) -> Any:
        """Through `activate`. The state is a copy of the network for each seat, or neighbour."""
        lines = observations.shape[1] if self._decision is Decision.ONE_BIT_A_ROW else 1
        copies = list(state or [None] * len(observations))
        outputs = []
        for seat, rows in enumerate(observations.reshape(len(copies), lines, -1).tolist()):
            if episode_start[seat] or copies[seat] is None:
                copies[seat] = [self._fresh_copy() for _ in range(lines)]
            outputs.append(
                [each.activate(row) for each, row in zip(copies[seat], rows, strict=True)]
            )
        values = np.array(outputs, float).reshape(len(copies), -1)
        is_choice = isinstance(self.format, Choice)
        return values.argmax(axis=1) if is_choice else values > 0.5, copies

    def _fresh_copy(self) -> Any:
        wiring = getattr(self._network, "node_evals", None)  # large, and never changed
        twin = copy.deepcopy(self._network, {id(wiring): wiring} if wiring else {})
        if hasattr(twin, "reset"):
            twin.reset()
        return twin


@functools.cache
def _say_slower(kind: str) -> None:
    """Once, since an optimiser brings thousands of networks."""
    logging.getLogger("cmas_env").warning(
        f"This {kind} plays through its own activate(), which is far slower. Only a "
        "FeedForwardNetwork with built-in activations and sums is compiled."
    )


def _reading_of(network: Any, rules: Rules) -> tuple[ActionFormat, Decision]:
    sizes = len(network.input_nodes), len(network.output_nodes)
    readings: dict[tuple[int, int], tuple[ActionFormat, Decision]] = {}
    for option in (None, "conditional_store", "flat_actions"):
        with contextlib.suppress(InputError):  # too many combinations to number
            form = rules.game.action_formats(rules, option)
            if isinstance(form, Choice):
                as_bits = isinstance(form, NumberedSwitches)
                decision = Decision.HIGHEST_AS_BITS if as_bits else Decision.HIGHEST
                readings[rules.observation_size, form.count] = form, decision
            elif form is not None:
                readings[rules.observation_size, form.size] = form, Decision.ABOVE_A_HALF
    if rules.game.has_bit_for_each_row:
        readings[rules.observation_shape[-1], 1] = (
            rules.game.action_format(rules),
            Decision.ONE_BIT_A_ROW,
        )
    if sizes not in readings:
        fitting = ", or ".join(f"{inputs} and {outputs}" for inputs, outputs in readings)
        raise InputError(
            f"the network has {sizes[0]} inputs and {sizes[1]} outputs, but on {rules.task} with "
            f"these rules num_inputs and num_outputs must be {fitting}"
        )
    return readings[sizes]
