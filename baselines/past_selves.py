"""An attempt at the alliance task's open problem: a selfish learner among its own past selves.

Each rival's seat goes, for an episode, to one policy of a pool. The pool starts with the founders,
and every few rounds the learner's greedy policy joins it. At the end eight copies play together.
"""

import argparse
from typing import Any

import numpy as np

import cmas_baselines
import cmas_env
from cmas_baselines.rl.network_policy import OfferPolicy
from cmas_baselines.rl.settings import TrainingSettings
from cmas_baselines.rl.trainer import Trainer
from cmas_baselines.rl.tuning import OFFER_TUNINGS
from cmas_env import AllianceColumn
from cmas_env.rules import make_rules

ROUNDS_A_SELF, RECENT_SELVES, RANDOM_FOUNDERS = 5, 16, 16


class Pool:
    def __init__(self, founders: list[Any], random: np.random.Generator) -> None:
        self.members, self._random = founders, random

    def predict(self, rows: Any, state: Any, episode_start: Any) -> tuple[Any, Any]:
        if episode_start.all():  # the trainer's games begin together
            state = self._random.integers(len(self.members), size=len(rows))
        offers = np.empty(rows.shape[:2], np.int8)
        for index, member in enumerate(self.members):
            offers[state == index] = member(rows[state == index])
        return offers, state


def random_policy(random: np.random.Generator) -> OfferPolicy:
    """Some of these answer an offer with an offer, by chance."""
    weights = random.normal(size=(len(AllianceColumn), 1))
    return OfferPolicy([(2 * weights, -weights.sum(axis=0))], "relu")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("founders", choices=("none", "random", "ppo"))
    parser.add_argument("--timesteps", type=int, default=1_536_000)
    parser.add_argument("--episodes", type=int, default=500, help="for the final scores")
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()

    random = np.random.default_rng(args.seed)
    pool = Pool([], random)
    rules = make_rules("alliance", {})
    settings = TrainingSettings("ppo", OFFER_TUNINGS["ppo"], rules, pool, args.timesteps, args.seed)
    trainer = Trainer(settings)
    if args.founders == "random":
        pool.members = [random_policy(random) for _ in range(RANDOM_FOUNDERS)]
    else:
        is_taught = args.founders == "ppo"
        pool.members = [cmas_baselines.load("ppo", "alliance") if is_taught else trainer.policy()]
    for number in range(1, settings.rounds + 1):
        trainer.play_round()
        if number % ROUNDS_A_SELF == 0:  # so the founders have left after a third of the run
            pool.members = [*pool.members, trainer.policy()][-RECENT_SELVES:]

    policy, episodes = trainer.policy(), args.episodes
    together = cmas_env.evaluate_group([policy] * rules.agents, "alliance", [], episodes, threads=1)
    hider = cmas_env.evaluate("hider", "alliance", policy, episodes, threads=1)
    print(f"eight copies score {together.mean:.4f} ± {together.sem:.4f} per agent")
    print(f"a hider among seven scores {hider.mean:.4f} ± {hider.sem:.4f}")


if __name__ == "__main__":
    main()
