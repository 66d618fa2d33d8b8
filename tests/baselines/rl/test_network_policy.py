import json
import pickle

import gymnasium
import numpy as np
import pytest
from places import SAMPLES

from cmas_baselines import load
from cmas_baselines.rl.network_policy import NetworkPolicy
from cmas_env import InputError, OpenActions, Source, Store, evaluate

SAMPLE = SAMPLES / "policy-1.json"
OBSERVATIONS = np.random.default_rng(0).random((300, 13), np.float32)


def test_the_sample_explores_from_the_memory_that_is_remembered_higher():
    expected = np.where(OBSERVATIONS[:, 0] > OBSERVATIONS[:, 1], 5, 7)
    np.testing.assert_array_equal(NetworkPolicy.load(SAMPLE)(OBSERVATIONS), expected)


def test_a_file_from_windows_with_torchs_spelling_loads(tmp_path):
    (tmp_path / "policy.json").write_text(
        SAMPLE.read_text("utf-8").replace("relu", "ReLU"), "utf-16"
    )
    assert NetworkPolicy.load(tmp_path / "policy.json").activation == "relu"


@pytest.mark.parametrize(("name", "function"), [("tanh", np.tanh), ("relu", lambda x: x * (x > 0))])
def test_any_batch_and_any_copy_gives_the_networks_actions(name, function, tmp_path):
    normal = np.random.default_rng(1).normal
    layers = [(normal(size=(13, 9)), normal(size=9)), (normal(size=(9, 16)), normal(size=16))]
    hidden = function(OBSERVATIONS @ layers[0][0] + layers[0][1])
    expected = (hidden @ layers[1][0] + layers[1][1]).argmax(axis=1)
    policy = NetworkPolicy(layers, name)
    policy.save(tmp_path / "policy.json")
    for each in (
        policy,
        NetworkPolicy.load(tmp_path / "policy.json"),
        pickle.loads(pickle.dumps(policy)),
    ):
        np.testing.assert_array_equal(each(OBSERVATIONS), expected)
    assert [policy(one) for one in OBSERVATIONS] == expected.tolist()
    np.testing.assert_array_equal(
        policy(OBSERVATIONS.reshape(30, 10, 13)), expected.reshape(30, 10)
    )
    with pytest.raises(InputError, match="13 values"):
        policy(OBSERVATIONS.T)


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda content: content.update(format=3), 'format 3 needs "rows"'),
        (lambda content: content.update(format=4), "format 4"),
        (lambda content: content.update(activation="rellu"), "did you mean 'relu'"),
        (lambda content: content.pop("activation"), '"activation"'),
        (lambda content: content.update(layers=3), '"layers"'),
        (lambda content: content["layers"].pop(), "last layer needs 8 or 16"),
        (lambda content: content["layers"][0]["weights"].pop(), r"layer 1 needs .* \(13,"),
        (lambda content: content["layers"][0]["weights"][0].pop(), "different lengths"),
        (lambda content: content["layers"][1].update(biases=[np.nan] * 8), "layer 2's biases"),
        (lambda content: content["layers"][1].update(biases=["1"] * 8), "must be numbers"),
    ],
)
def test_a_broken_file_is_named_with_its_fault(damage, message, tmp_path):
    content = json.loads(SAMPLE.read_text("utf-8"))
    damage(content)
    (tmp_path / "broken.json").write_text(json.dumps(content))
    with pytest.raises(InputError, match=f"broken.json.*{message}"):
        NetworkPolicy.load(tmp_path / "broken.json")


def test_the_sample_of_format_2_flips_a_bit_that_it_has_no_note_on():
    policy = NetworkPolicy.load(SAMPLES / "policy-2.json")
    env, state, bits = gymnasium.make("CMAS-Open-v0"), None, []
    observation, _ = env.reset(seed=0)
    for _ in range(3):
        action, state = policy.predict(observation, state)
        observation = env.step(action)[0]
        bits.append(OpenActions().read(action))
    assert bits == [(Source.OWN, bit, Store.PRIVATE) for bit in range(3)]


def test_load_reads_a_file_and_so_does_evaluate():
    assert (load(SAMPLE)(OBSERVATIONS) == NetworkPolicy.load(SAMPLE)(OBSERVATIONS)).all()
    with pytest.raises(InputError, match="made for another game"):
        load(str(SAMPLE), "open")
    assert evaluate(SAMPLE, episodes=3).mean == evaluate(load(SAMPLE), episodes=3).mean
