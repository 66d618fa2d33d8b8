"""Continuous strategies in the core, against their plain Python, and as files."""

import json
import pickle

import gymnasium
import numpy as np
import pytest
from places import SAMPLES

from cmas_env import ContinuousStrategy, InputError, evaluate, viz
from cmas_env.kit.cppn import ACTIVATIONS, Link, Node

PUBLIC_BEST, PRIVATE_BEST, EXPLORES, STARTS_PRIVATELY, STORES_PRIVATELY = -1, -2, -14, -15, -16


def random_network(seed):
    """Links run from higher ids to lower ones. Some nodes reach no output."""
    chance = np.random.default_rng(seed)
    nodes = [Node(key, chance.normal(), str(chance.choice(list(ACTIVATIONS)))) for key in range(7)]
    links = [
        Link(source, target, chance.normal(0, 0.7))
        for target in range(7)
        for source in [*ContinuousStrategy.inputs, *range(target + 1, 7)]
        if chance.random() < 0.5
    ]
    return ContinuousStrategy(tuple(nodes), tuple(links))


def better_of_both():
    """It explores from the better memory, and keeps its finds."""
    nodes = Node(0, 0, "sigmoid"), Node(1, 0, "gaussian")
    links = [(PUBLIC_BEST, 1, 1), (PRIVATE_BEST, 1, -1), (STARTS_PRIVATELY, 1, 1), (1, 0, 1)]
    links += [(EXPLORES, 0, 1), (STORES_PRIVATELY, 0, 1)]
    return ContinuousStrategy(nodes, tuple(Link(*each) for each in links))


def test_a_network_can_weigh_both_memories():
    def by_hand(observations):
        return np.where(observations[:, 0] >= observations[:, 1], 5, 7)

    scores = [evaluate(each, "dense", episodes=20).scores for each in (better_of_both(), by_hand)]
    assert scores[0].tolist() == scores[1].tolist()


@pytest.mark.parametrize("preset", ["dense", "sparse"])
@pytest.mark.parametrize("seed", range(4))
def test_the_core_plays_as_plain_python_does(preset, seed):
    one, other = random_network(seed), random_network(seed + 10)
    compiled, plain = (
        evaluate(player, preset, [rival, "random", rival], 6, agents=4, steps=30).scores.tolist()
        for player, rival in ((one, other), (one.policy(), other.policy()))
    )
    assert compiled == plain


def test_its_file_plays_everywhere(tmp_path, cmas):
    path, player = tmp_path / "strategy.json", random_network(1)
    player.save(path)
    assert ContinuousStrategy.load(path) == player
    expected = evaluate(player, "dense", player, 5)
    assert evaluate(path, "dense", str(path), 5).mean == expected.mean
    printed = cmas(f"evaluate {path} --preset dense --opponents {path} --episodes 5 --json").json
    assert printed["mean"] == expected.mean
    seed = int(expected.seeds[0])
    assert viz.record(path, "dense", path, seed).scores[0] == expected.scores[0]
    env = gymnasium.make("CMAS-Dense-v0", opponents=str(path))
    observation, total = env.reset(seed=seed)[0], 0
    for step in range(100):
        env = pickle.loads(pickle.dumps(env)) if step == 50 else env
        observation, reward, *_ = env.step(player.policy()(observation))
        total += reward
    assert total / 100 == pytest.approx(expected.scores[0])


def test_a_stored_one_still_opens():
    assert ContinuousStrategy.load(SAMPLES / "continuous-1.json") == better_of_both()


def test_numbers_may_have_a_point_or_quotes(tmp_path):
    text = (SAMPLES / "continuous-1.json").read_text("utf-8").replace('"id": 1', '"id": 1.0')
    (tmp_path / "saved.json").write_text(text.replace('"weight": 1', '"weight": "1"'))
    assert ContinuousStrategy.load(tmp_path / "saved.json") == better_of_both()


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda file: file["inputs"].reverse(), 'lists its 16 "inputs"'),
        (lambda file: file["nodes"].pop(0), "node 0 is missing"),
        (lambda file: file["links"].append({"source": 0, "target": 1, "weight": 1}), "circle"),
        (lambda file: file["links"][0].update(source=-17), "source must be"),
        (lambda file: file.update(format=2), "up to format 1"),
    ],
)
def test_a_wrong_file_is_named(change, cause, tmp_path):
    content = {"format": 1, **better_of_both().to_json()}
    change(content)
    (tmp_path / "wrong.json").write_text(json.dumps(content))
    with pytest.raises(InputError, match=cause):
        evaluate(tmp_path / "wrong.json")


def test_a_circle_that_was_built_in_python_is_refused():
    nodes = Node(0, 0, "sine"), Node(1, 0, "sine")
    with pytest.raises(InputError, match="circle"):
        evaluate(ContinuousStrategy(nodes, (Link(0, 1, 1), Link(1, 0, 1))), episodes=1)
