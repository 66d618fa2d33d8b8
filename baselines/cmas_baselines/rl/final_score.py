"""A trained policy beside the best manual strategy, on episodes that chose neither."""

from collections.abc import Callable
from dataclasses import dataclass

from cmas_env.evaluation import standard_error
from cmas_env.players import MANUAL, Player
from cmas_env.seeds import episode_seeds

from ..scoring import score_players
from .settings import Settings

_MOST_TO_CHOOSE = 1000


@dataclass(frozen=True)
class FinalScore:
    mean: float
    sem: float
    best_manual: str
    best_manual_mean: float
    lead: float
    lead_sem: float  # from paired episodes
    test_episodes: int


def episodes_to_score(test_episodes: int) -> int:
    return len(MANUAL) * min(test_episodes, _MOST_TO_CHOOSE) + 2 * test_episodes


def final_score(
    policy: Player, settings: Settings, episodes: int, threads: int, progress: Callable[[int], None]
) -> FinalScore:
    """The test episodes are those of `evaluate` with the run's seed."""
    rules, opponents, names = settings.rules, settings.opponents, list(MANUAL)
    trials = episode_seeds(settings.seed, "choose manual", min(episodes, _MOST_TO_CHOOSE))
    best = names[score_players(rules, names, opponents, trials, threads, progress).mean(1).argmax()]
    tests = episode_seeds(settings.seed, "evaluate", episodes)
    own, manual = score_players(rules, [policy, best], opponents, tests, threads, progress)
    return FinalScore(
        mean=float(own.mean()),
        sem=standard_error(own),
        best_manual=best,
        best_manual_mean=float(manual.mean()),
        lead=float((own - manual).mean()),
        lead_sem=standard_error(own - manual),
        test_episodes=episodes,
    )
