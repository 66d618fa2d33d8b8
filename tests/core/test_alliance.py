"""The alliance game follows its plain statement step for step, and a separate simulator."""

import math

import numpy as np
import pytest
from alliance_reference import AllianceEpisode
from games import landscape_of, random_wiring, seat_points, started
from luck import SeatsLuck

from cmas_env import AllianceStrategy, Landscape, evaluate
from cmas_env.games.alliance.game import AllianceGame
from cmas_env.kit.cppn import Link, Node
from cmas_env.players.kinds import name_of
from cmas_env.rules import make_rules

WEIGHTS = np.random.default_rng(0).normal(size=13).tolist()
NETWORK = AllianceStrategy(
    (Node(0, 0.1, "sigmoid"), Node(1, -0.2, "sine")),
    (*(Link(-1 - i, i % 2, weight) for i, weight in enumerate(WEIGHTS[:12])), Link(1, 0, 0.7)),
)
# Seat 0's score and its standard error in a separate simulator of the rules.
SEPARATE = [
    ("sharer", "mixed", {}, 0.6697, 0.0007),
    ("hider", "mixed", {}, 0.6124, 0.0011),
    ("coin", "mixed", {}, 0.6319, 0.0007),
    ("tit-for-tat", "mixed", {}, 0.6892, 0.0008),
    ("grudger", "mixed", {}, 0.6892, 0.0008),
    ("follower", "mixed", {}, 0.6283, 0.0007),
    ("poacher", "mixed", {}, 0.5813, 0.0008),
    ("sharer", "sharer", {}, 0.7086, 0.0007),
    ("hider", "sharer", {}, 0.7128, 0.0007),
    ("hider", "hider", {}, 0.6298, 0.001),
    ("sharer", "hider", {}, 0.5318, 0.0008),
    ("hider", "tit-for-tat", {}, 0.5804, 0.0011),
    ("follower", "follower", {}, 0.5688, 0.0007),
    ("sharer", "hider", {"swaps": True}, 0.6298, 0.001),
    ("coin", "coin", {"swaps": True}, 0.6333, 0.0007),
    ("sharer", "sharer", {"network": "clubs:2"}, 0.6417, 0.001),
    ("sharer", "sharer", {"network": "clubs:4"}, 0.6693, 0.0008),
]


def random_game(seed):
    chance = np.random.default_rng(seed)

    def pick(*options):
        return options[chance.integers(len(options))]

    n, agents = pick(1, 3, 6, 9, 12, 16, 17, 24, 25, 30), pick(1, 2, 3, 5, 8, 11)
    hears = pick(None, chance.random((agents, agents)) < 0.4)
    keywords = {
        "agents": agents,
        "steps": int(chance.integers(1, 100 // agents + 2)) if n < 20 else 5,
        "radius": pick(0, 1, 2, 2, 3, n),
        "intensity_start": pick(1.05, 1.05, 1, 0, 10),
        "intensity_end": pick(0.9, 0.9, 1, 0.5, 1.02),
        "intensity_visits": pick(1, 10, 50),
        "threshold": pick(0.5, 0, 0.7),
        "swaps": pick(False, True),
        "network": hears,
    }
    if n <= 12 and seed % 3 == 0:  # few levels make many ties
        keywords["landscape"] = Landscape(chance.integers(5, size=1 << n) / 4)
    else:
        keywords |= {"n": n, "k": min(n - 1, pick(0, 1, 3, 3, 9))}
        keywords |= random_wiring(chance, n) if seed % 2 else {}
    players = [*AllianceGame.built_in, NETWORK]
    return keywords, [pick(*players) for _ in range(chance.integers(agents))], hears


def follow_reference(keywords, opponents, seed, hears=None, episodes=1):
    rules, chance = make_rules("alliance", keywords), np.random.default_rng(seed)
    worlds = started(rules, opponents, seed)
    for _ in range(episodes):
        seed = int(worlds.field("seed")[0])
        starts = seat_points(worlds)[0].tolist()
        episode = AllianceEpisode(rules, landscape_of(worlds), starts, hears)
        for _ in range(rules.steps):
            compare(worlds, episode)
            worlds.actions[:] = chance.integers(2, size=worlds.actions.shape)
            turns = [turn(worlds, episode, seat, seed) for seat in episode.seats]
            episode.finish_step(set().union(*(made for made, _ in turns)), [p for _, p in turns])
            worlds.step()
        compare(worlds, episode)
        rewards = [[report.reward for report in step] for step in episode.reports]
        np.testing.assert_allclose(worlds.scores()[0], np.mean(rewards, axis=0), rtol=1e-12)
        worlds.step()


def turn(worlds, episode, seat, seed):
    player = worlds.roster.players[worlds.field("seats")["player"][0, seat]]
    luck, others = SeatsLuck(seed, seat, episode.step), episode.neighbours(seat)
    name = name_of(player, worlds.rules)
    if player is None:
        bits = worlds.actions[0, seat]
    elif player is NETWORK:
        bits = NETWORK.policy()(episode.observation(seat))
    elif name == "coin":
        bits = map(luck.coin, range(len(others)))
    else:
        bits = (episode.offers_by_rule(name, seat, other) for other in others)
    made = {(seat, other) for other, bit in zip(others, bits, strict=False) if bit}
    return made, episode.search(seat, name, luck.point(worlds.rules.n), luck.below)


def compare(worlds, episode):
    assert seat_points(worlds)[0].tolist() == episode.points
    seen = np.array([episode.observation(seat) for seat in episode.seats], np.float32)
    assert worlds.observations[0].tolist() == seen[: worlds.learners].tolist()
    assert worlds.overview()[0].ravel().tolist() == seen.ravel().tolist()
    assert worlds.overview()[1].ravel().tolist() == list(map(episode.fitness, episode.points))
    made, reached = (
        {*map(tuple, np.argwhere(each[0]).tolist())}
        for each in worlds.engine.between_seats(worlds).values()
    )
    assert (made, reached) == (episode.offers[-1] if episode.step else set(), episode.reached)


@pytest.mark.parametrize("seed", range(60))
def test_random_rules(seed):
    keywords, opponents, hears = random_game(seed)
    follow_reference(keywords, opponents, seed, hears, episodes=1 + (seed % 6 == 0))


@pytest.mark.parametrize(("opponents", "steps"), [("mixed", 100), ("sharer", 30), ([], 30)])
def test_the_preset(opponents, steps):
    follow_reference({"steps": steps}, opponents, seed=5)


def test_a_teaser():
    follow_reference({"steps": 4}, ["teaser", "sceptic", "teaser"], seed=2)


def test_many_agents_on_twenty_bits():
    follow_reference({"n": 20, "agents": 32, "steps": 4}, [NETWORK, "follower"] * 8, seed=1)


@pytest.mark.parametrize(("player", "opponents", "rules", "score", "sem"), SEPARATE)
def test_a_separate_simulator_agrees(player, opponents, rules, score, sem):
    ours = evaluate(player, "alliance", opponents, episodes=280, threads=1, **rules)
    assert abs(ours.mean - score) < 5 * math.hypot(ours.sem, sem)
