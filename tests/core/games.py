"""Worlds for the core's tests, and a walk through one in step with the reference."""

import dataclasses
import functools
import itertools
import random

import numpy as np
import reference
from luck import LandscapesLuck, derive

from cmas_env import Landscape, Strategy
from cmas_env.games.open.players import OpenRule
from cmas_env.games.paper.game import PaperGame
from cmas_env.games.paper.players import PAPER_PLAYERS, Routine
from cmas_env.play.worlds import Worlds
from cmas_env.players.kinds import name_of
from cmas_env.players.roster import make_roster
from cmas_env.rules import Rules

PAPER_EXAMPLE = Strategy(
    s1=[[0.1, 0.2, 0.3, 0.4], [0, 1, 0, 0], [0.005, 0.995, 0, 0], [0, 0, 0.9, 0.1]],
    s2=[[0.25, 0.75], [0.7, 0.3]],
)


def listed_rules(values, **keywords):
    landscape = Landscape(values)
    return Rules(n=landscape.n, k=0, landscape=landscape, **keywords)


def started(rules, opponents=(), seed=0, count=1):
    """Worlds at the start of the episodes with seeds `seed`, `seed` + 1, …"""
    worlds = Worlds(make_roster(opponents, rules, True), count, figures=True)
    worlds.reseed(worlds.all_rows, seed + worlds.all_rows)
    worlds.reset(worlds.all_rows)
    return worlds


def seat_points(worlds, name="point"):
    """(worlds, seats)."""
    return worlds.field("seats")[name].astype(np.uint64)


def landscape_of(worlds):
    """The plain statement of the first world's landscape, at the start of its episode."""
    rules, seed = worlds.rules, int(worlds.field("seed")[0])
    if rules.landscape is not None:
        return reference.GivenValues(rules)
    fixed = rules.landscape_seed
    return reference.NkTables(rules, LandscapesLuck(seed if fixed is None else fixed))


def random_wiring(chance, n):
    """Keywords for interactions and shocks."""
    matrix = chance.random((n, n)) < min(0.5, 3 / n)
    return {
        "interactions": ["adjacent", "random", "random", "blocks", matrix][chance.integers(5)],
        "shock_every": [None, 1, 2, 7][chance.integers(4)],
        "shock_share": [1, 0, 0.25, 0.5][chance.integers(4)],
    }


def random_game(seed):
    """Rules and opponents that favour the edges of what is allowed."""
    chance = random.Random(seed)
    pick = chance.choice
    n = pick([chance.randint(1, 12), chance.randint(13, 24), chance.randint(1, 64), 10, 20, 64])
    fewest = chance.randint(0, n)
    agents = pick([1, 2, 3, 5, 8, 8, 30])
    keywords = {
        "agents": agents,
        "steps": chance.randint(1, min(40, 400 // agents)),
        "radius": pick([0, 1, 2, 2, 2, 3, 5, 6, n, n // 2, chance.randint(0, n)]),
        "intensity_start": pick([1.05, 1.05, 1, 0.8, 1.5, 0, 10]),
        "intensity_end": pick([0.9, 0.9, 1, 0.5, 1.02, 0]),
        "intensity_visits": pick([1, 2, 10, 10, 50]),
        "explore_range": pick([(0.5, 1), (0, 1), (fewest / n, chance.randint(fewest, n) / n)]),
        "explore_attempts": pick([1, 3, 10, 10, 13, 40]),
        "threshold": pick([0.5, 0.5, 0, 1, chance.random()]),
        "memory_size": pick([None, None, 1, 2, 3, 10]),
        "rechecks": pick([0, 1, 1, 2, 7]),
        "landscape_seed": pick([None, None, 0, chance.getrandbits(63)]),
    }
    if seed % 4 == 0:  # the shapes that are compiled apart
        n = pick([10, 20, chance.randint(17, 64)]) if seed % 40 else 64
        shape = {"radius": 2, "explore_attempts": 10, "explore_range": pick([(0.5, 1), (0, 0.3)])}
        rules = Rules(n=n, **keywords | shape)
    elif n <= 18 and chance.random() < 0.3:
        levels = pick([2, 5, 1000])  # few levels make many ties
        values = np.random.default_rng(seed).integers(levels + 1, size=1 << n) / levels
        rules = listed_rules(values, **keywords)
    else:
        rules = Rules(n=n, k=min(n - 1, pick([0, 1, 3, 3, chance.randint(0, 16)])), **keywords)
    tree_work = n * n * rules.steps**2 * agents
    names = [name for name in PAPER_PLAYERS if "rtts" not in name]
    opponents = [pick([*names, PAPER_EXAMPLE]) for _ in range(chance.randint(0, agents - 1))]
    for seat in range(min(len(opponents), 2, 2_000_000 // tree_work)):
        opponents[seat] = pick(["rtts", "rtts", "rtts-matched"])
    return rules, opponents


def random_wider_game(seed):
    """`random_game` with either kind of moves, every built-in player, and who hears whom."""
    (rules, opponents), chance = random_game(seed), np.random.default_rng(seed)
    for seat in range(1, len(opponents)):
        opponents[seat] = str(
            chance.choice([name for name in PaperGame.built_in if "rtts" not in name])
        )
    seats = np.arange(rules.agents)
    hears = [
        None,
        chance.random((rules.agents,) * 2) < chance.random(),
        seats[:, None] // 3 == seats // 3,
    ][seed % 3]
    moves = "open" if seed % 5 > 1 else "paper"
    starts = [None, None, 1, min(3, 1 << rules.n), min(40, 1 << rules.n)][chance.integers(5)]
    readings = {"memory_starts": starts, "waiting_visits": bool(chance.integers(2))}
    if opponents and opponents[0] == "rtts" and not readings["waiting_visits"]:
        opponents[0] = "rtts-matched"
    return dataclasses.replace(rules, moves=moves, network=hears, **readings), opponents, hears


def follow_reference(rules, opponents, seed, episodes=1, hears=None):
    """Play random actions, and hold everything that the core shows against the reference."""
    worlds, chance = started(rules, opponents, seed), np.random.default_rng(seed)
    actions = 6 * (rules.n + 2) if rules.moves == "open" else 16
    for _ in range(episodes):
        drawn = functools.partial(_memory_starts, rules, int(worlds.field("seed")[0]))
        episode = reference.Episode(
            rules, landscape_of(worlds), seat_points(worlds)[0].tolist(), hears, drawn
        )
        _compare_worlds(worlds, episode)
        for step in range(rules.steps):
            worlds.actions[:] = chance.integers(actions, size=worlds.actions.shape)
            assert worlds.step() == (step == rules.steps - 1)
            episode.finish_step([_turn(worlds, episode, seat) for seat in range(rules.agents)])
            _compare_worlds(worlds, episode)
        scores = [episode.score(seat) for seat in episode.seats]
        np.testing.assert_allclose(worlds.scores()[0], scores, rtol=1e-12)
        names = ("states", "low_visits", "evaluations", "prior_self", "prior_all")
        sums = np.hstack([worlds.field("figures", name)[0] for name in names])
        np.testing.assert_allclose(sums / rules.steps, episode.figures(episode.seats[0]))
        worlds.step()


def _memory_starts(rules, seed, seat, is_public):
    """The core's luck for one memory, worked out from the episode's seed."""

    memory = rules.agents + int(rules.seat_network.group_of[seat]) if is_public else seat
    stream = derive(derive(seed, -2), memory)
    return (derive(stream, attempt) >> 64 - rules.n for attempt in itertools.count())


def _turn(worlds, episode, index):
    """The reference's turn for a seat, with the luck that the core had."""
    rules, seat, record = worlds.rules, episode.seats[index], worlds.field("seats")[0, index]
    player = worlds.roster.players[record["player"]]
    tries = worlds.engine.evaluated(worlds, 0, index).tolist()
    if player in (Routine.TREE_SEARCH, Routine.MATCHED_TREE_SEARCH):
        assert len(set(tries)) == record["evaluations"]
        assert all(reference.distance(seat.last.point, point) <= 2 for point in tries)
        return episode.tree_search(seat, matched=player is Routine.MATCHED_TREE_SEARCH)
    action = int(worlds.actions[0, index] if player is None else record["action"])
    if isinstance(player, OpenRule):
        source, move, store = (int(record[name]) for name in ("source", "move", "keeps"))
        allowed = episode.open_choices(seat, name_of(player, rules))
        assert (source, move, store) in itertools.product(*allowed)
        action = (source * (rules.n + 2) + move) * 2 + store
    if isinstance(player, OpenRule) or (player is None and rules.moves == "open"):
        turn = episode.open_move(seat, action, *tries)
        _check_jumps(rules, turn.start, tries if action // 2 % (rules.n + 2) == rules.n else [])
        return turn
    if player is Routine.RECIPROCATE:
        assert action == episode.reciprocal_action(seat)
    elif player is not None:
        assert player.s1[episode.state(seat), action % 8 // 2] > 0
        assert player.s2[1, action % 2] > 0
        assert player.s2[0, (action + action // 8) % 2] > 0
    turn = episode.search(seat, action, tries)
    if action % 8 < 4:
        assert len(set(tries) & set(reference.neighbours(turn.start, rules.n))) == len(tries)
    else:
        _check_jumps(rules, turn.start, tries)
    return turn


def _check_jumps(rules, start, points):
    low, high = (share * rules.n for share in rules.explore_range)
    for point in points:
        assert point >> rules.n == 0
        assert low - 1e-9 <= reference.distance(start, point) <= high + 1e-9


def _compare_worlds(worlds, episode):
    records, points = worlds.field("seats")[0], seat_points(worlds)[0].tolist()
    turns = [seat.last for seat in episode.seats]
    assert points == [turn.point for turn in turns]
    assert records["reward"].tolist() == [turn.reward for turn in turns]
    assert records["evaluations"].tolist() == [turn.evaluations for turn in turns]
    learners = episode.seats[: worlds.learners]
    rewards = [seat.last.reward if episode.step else 0 for seat in learners]
    assert worlds.rewards[0].tolist() == rewards
    seen = np.array([episode.observation(seat) for seat in learners], np.float32)
    assert worlds.observations[0].tolist() == seen.tolist()
    for seat in episode.seats:
        bests = [(memory.best, memory.remembered) for memory in (seat.public, seat.private)]
        assert list(zip(*worlds.engine.best_points(worlds, 0, seat.index), strict=True)) == bests
    nearby = [point ^ 1 for point in points[:4]]
    _, counts, fitnesses = worlds.probe(0, nearby).tolist()
    assert counts == [episode.count(point) for point in nearby]
    assert fitnesses == [episode.fitness(point) for point in nearby]
