"""What the baselines know of each task. A task without a record has no suite and no trainer."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto

from cmas_env.rules import Rules


class Learner(Enum):
    """What the network of `cmas train` reads."""

    OBSERVATION = auto()
    NOTES = auto()  # by default; it can read the observation too
    NEIGHBOUR_ROWS = auto()  # one at a time, each for one bit of the action


@dataclass(frozen=True)
class Task:
    """`best_rule` is the top of the suite's scale, but against the sets in `best_rule_against`.

    Those were chosen on other episodes than the suite's, so luck does not raise the scale.
    """

    best_rule: str | None = None
    best_rule_against: Mapping[str, str] = field(default_factory=dict)
    fixed_unit: float | None = None  # of the scale, where `random` can tie with the best rule
    bundled: tuple[str, ...] = ()
    learner: Learner | None = None
    is_papers: bool = False  # the study and the default suite play these
    evolution_sizes: Mapping[str, int] = field(default_factory=dict)  # where not the paper's


_PAPERS_PLAYERS = "neat", "neat-continuous", "ppo", "ppo-general"
TASKS = {
    "sparse": Task(
        "exploit-private",
        dict.fromkeys(("exploit-private", "explore-private"), "exploit-public"),
        bundled=_PAPERS_PLAYERS,
        learner=Learner.OBSERVATION,
        is_papers=True,
    ),
    "dense": Task(
        "explore-private",
        {"explore-public": "explore-public"},
        bundled=(*_PAPERS_PLAYERS, "ppo-selfish", "ppo-team"),
        learner=Learner.OBSERVATION,
        is_papers=True,
    ),
    "open": Task(
        "flip-in-turn",
        {"flip-public": "flip-private"},
        bundled=("modeller", "neat-notes", "ppo"),
        learner=Learner.NOTES,
    ),
    "alliance": Task(
        "tit-for-tat",
        {"sharer": "hider", "hider": "hider", "coin": "hider", "each": "grudger"},
        fixed_unit=0.08,  # about what a seat gains when all share, over when all hide
        bundled=("neat", "ppo", "ppo-selfish", "ppo-shaped", "ppo-swaps", "ppo-team"),
        learner=Learner.NEIGHBOUR_ROWS,
        # Alliance episodes take longer, and few of them tell players apart.
        evolution_sizes={
            "population": 50,
            "generations": 50,
            "episodes": 56,
            "test_episodes": 1400,
        },
    ),
    "classic": Task("copy-best"),
}
PAPER_PRESETS = tuple(name for name, task in TASKS.items() if task.is_papers)


def task_of(rules: Rules) -> Task:
    return TASKS.get(rules.task, Task())
