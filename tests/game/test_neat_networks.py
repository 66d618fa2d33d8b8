"""A neat-python network is a player, and the compiled code acts as its `activate` does."""

import copy
import subprocess
import sys

import neat
import numpy as np
import pytest
from neat_nets import networks, outputs_of

from cmas_env import InputError, evaluate, evaluate_population
from cmas_env.players import neat_networks
from cmas_env.players.lookup import resolve
from cmas_env.players.roster import Roster
from cmas_env.rules import make_rules

ACTIVATIONS = sorted(neat.activations.ActivationFunctionSet().functions)
DENSE, OPEN = (make_rules(task, {}).observation_size for task in ("dense", "open"))


def highest(outputs):
    return outputs.argmax(axis=1)


def above_a_half(outputs):
    return outputs > 0.5


def as_bits(outputs):
    return highest(outputs)[:, None] >> np.arange(7) & 1


def compiled_actions(network, rules, observations):
    roster = Roster(rules, (None, resolve(network, rules)), np.zeros((1, rules.agents), np.int32))
    actions = np.zeros((len(observations), *rules.game.action_format(rules).core_shape), np.int16)
    roster.networks.act(np.ones(len(observations), int), observations, actions)
    return actions


@pytest.mark.parametrize("activation", [*ACTIVATIONS, " ".join(ACTIVATIONS)])
def test_it_chooses_as_activate_does_with_every_activation(activation):
    chance = np.random.default_rng(0)
    dense, alliance = make_rules("dense", {}), make_rules("alliance", {})
    form = dense.game.action_format(dense)
    cores = form.for_core(np.arange(8), (8,), "")
    for network in networks(4, DENSE, 8, activation_options=activation):
        seen = chance.random((60, DENSE), np.float32) * chance.choice([1, 30], (60, 1)).astype("f4")
        outputs = outputs_of(network, seen)
        chosen = (compiled_actions(network, dense, seen)[:, None] == cores).argmax(axis=1)
        np.testing.assert_allclose(outputs[np.arange(60), chosen], outputs.max(axis=1), 1e-9, 1e-12)
    # A threshold tells apart formulas that rank their inputs alike.
    for network in networks(4, 12, 1, activation_options=activation, response_init_mean=0.5):
        seen = chance.random((30, 7, 12), np.float32) * 2 - 1
        wanted = above_a_half(outputs_of(network, seen))
        np.testing.assert_array_equal(compiled_actions(network, alliance, seen), wanted)


@pytest.mark.parametrize(
    ("task", "inputs", "outputs", "decide"),
    [
        ("sparse", DENSE, 8, highest),
        ("dense", DENSE, 8, highest),
        ("open", OPEN, 132, highest),
        ("alliance", 12, 1, above_a_half),
        ("alliance", 84, 7, above_a_half),
        ("alliance", 84, 128, as_bits),
        ("classic", 162, 16, above_a_half),
    ],
)
def test_it_scores_as_a_policy_that_calls_activate(task, inputs, outputs, decide, caplog):
    both = networks(3, inputs, outputs, activation_options="sin tanh", response_init_mean=2)
    slow = [lambda seen, each=each: decide(outputs_of(each, seen)) for each in both]
    game = {"episodes": 2, "steps": 12, "opponents": "mixed"}
    wanted = evaluate_population(slow, task, **game).scores
    np.testing.assert_array_equal(evaluate_population(both, task, **game).scores, wanted)
    np.testing.assert_array_equal(evaluate(both[1].activate, task, **game).scores, wanted[1])
    assert "slower" not in caplog.text and (wanted[0] != wanted).any()


def test_any_other_network_plays_through_activate_with_a_state_for_each_seat(caplog):
    neat_networks._say_slower.cache_clear()
    (recurrent,) = networks(1, DENSE, 8, seed=1, mutations=30, feed_forward=False)

    def by_hand(seen, state, episode_start):
        state = [copy.deepcopy(recurrent) for _ in seen] if episode_start.all() else state
        rows = zip(state, seen.tolist(), strict=True)
        return highest(np.array([each.activate(row) for each, row in rows])), state

    game = {"preset": "dense", "episodes": 3, "steps": 20}
    wanted = evaluate(by_hand, opponents=by_hand, **game).scores
    np.testing.assert_array_equal(evaluate(recurrent, opponents=recurrent, **game).scores, wanted)
    assert caplog.text.count("far slower") == 1


def test_a_product_or_an_own_activation_is_not_mistaken_for_a_built_in():
    (product,) = networks(1, DENSE, 8, aggregation_default="max", aggregation_options="max")
    (own,) = networks(1, DENSE, 8)

    def sigmoid_activation(z):
        return -z

    own.node_evals = [(key, sigmoid_activation, *rest) for key, _, *rest in own.node_evals]
    for network in (product, own):
        wanted = evaluate(lambda seen, n=network: highest(outputs_of(n, seen)), "dense", episodes=2)
        np.testing.assert_array_equal(evaluate(network, "dense", episodes=2).scores, wanted.scores)


def test_a_wrong_size_and_a_genome_are_refused_with_what_would_fit():
    with pytest.raises(InputError, match=f"3 inputs and 8 outputs.* must be {DENSE} and 8"):
        evaluate(networks(1, 3, 8)[0], "dense")
    with pytest.raises(InputError, match=r"FeedForwardNetwork\.create"):
        evaluate(neat.DefaultGenome(0))


def test_the_package_loads_no_neat():
    code = "import sys, cmas_env; sys.exit('neat' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
