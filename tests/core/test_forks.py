"""Tables that share their episodes score exactly as each does alone."""

import numpy as np
import pytest
from games import random_wider_game

from cmas_env import Strategy
from cmas_env.games.paper.players import constant
from cmas_env.kit.seeds import episode_seeds
from cmas_env.play import episodes
from cmas_env.play.scoring import score_players
from cmas_env.players.roster import Mixture
from cmas_env.rules import Rules


def relatives(count, seed):
    """From twins to strangers, as in a population."""
    chance = np.random.default_rng(seed)
    s1, s2 = chance.dirichlet([0.3] * 4, 4), chance.dirichlet([1] * 2, 2)
    return [
        Strategy(
            *((1 - share) * t + share * chance.dirichlet([1] * len(t), len(t)) for t in (s1, s2))
        )
        for share in chance.choice([0, 0.01, 0.1, 1], count)
    ]


def assert_shared_alike(rules, players, opponents, seeds, threads=1):
    done = []
    together = score_players(rules, players, opponents, seeds, threads, done.append)
    alone = [score_players(rules, [player], opponents, seeds)[0] for player in players]
    assert together.tolist() == np.array(alone).tolist()
    assert sum(done) == together.size


@pytest.mark.parametrize("seed", range(400, 440))
def test_random_rules(seed):
    rules, opponents, _ = random_wider_game(seed)
    opponents += ["reciprocate"] * (rules.agents - 1 - len(opponents))
    assert_shared_alike(
        rules, relatives(2 + seed % 17, seed), opponents, episode_seeds(seed, "", 3)
    )


@pytest.mark.parametrize("n", [10, 20])
@pytest.mark.parametrize("threads", [1, 3])
def test_a_population_among_other_players_against_a_mixture(n, threads):
    tables = relatives(56, n) + [constant(action) for action in range(8)]
    field = Mixture(tuple(tables[:3]), (0.2, 0.3, 0.5))
    players = ["rtts", *tables, lambda seen: np.full(len(seen), 7)]
    assert_shared_alike(Rules(n=n), players, field, episode_seeds(0, "", 5), threads)


def test_tables_take_the_shared_path(monkeypatch):
    monkeypatch.setattr(episodes, "play_episodes", None)
    assert score_players(Rules(n=10), relatives(2, 0), "mixed", np.arange(3)).shape == (2, 3)
