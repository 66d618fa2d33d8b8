"""Digests of seeded episodes. Run as a script, it prints them for whatever Numba then targets."""

import hashlib
import json
from unittest import mock

import numpy as np
from games import (
    PAPER_EXAMPLE,
    follow_reference,
    listed_rules,
    random_game,
    random_wider_game,
    started,
)
from numba import config

from cmas_env.rules import Rules

OPPONENTS = ["rtts", "rtts-matched", "random", PAPER_EXAMPLE, "exploit-either", "explore-either"]
OPEN_OPPONENTS = ["flip-in-turn", "imitate", "random", "jump-best", "flip-best", "reciprocate"]
GAMES = {
    "sparse": Rules(n=20),
    "dense": Rules(n=10),
    "long points": Rules(n=64),
    "rugged": Rules(n=30, k=12, radius=9, steps=40, memory_size=5, rechecks=3),
    "given": listed_rules(np.arange(2**14) * 7919 % 1000 / 1000),
    "open": Rules(moves="open"),
    "open ring": Rules(moves="open", network="ring"),
}


def digest(rules):
    """Of everything that the seats do and the learners see, in two episodes of three worlds."""
    opponents = OPEN_OPPONENTS if rules.moves == "open" else OPPONENTS
    worlds, seen = started(rules, opponents, seed=2023, count=3), hashlib.sha256()
    for step in range(2 * rules.steps + 1):
        worlds.actions[:] = (
            [step * 7 % 132, step % 131] if rules.moves == "open" else [step % 16, step * 5 % 13]
        )
        worlds.step()
        for name in ("point", "reward", "evaluations"):
            seen.update(worlds.field("seats")[name].tobytes())
        seen.update(worlds.observations.tobytes())
    return seen.hexdigest()[:16]


def general_case():
    """Play every game with the code that assumes nothing: all paths in one compilation."""
    return mock.patch("cmas_env.play.worlds.fastest_case", return_value=())


if __name__ == "__main__":
    with general_case():
        for seed in range(200, 230) if config.BOUNDSCHECK else ():
            follow_reference(*random_game(seed), seed)
        for seed in range(230, 245) if config.BOUNDSCHECK else ():
            rules, opponents, hears = random_wider_game(seed)
            follow_reference(rules, opponents, seed, hears=hears)
        print(json.dumps({name: digest(rules) for name, rules in GAMES.items()}))
