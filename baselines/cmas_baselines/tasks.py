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
    learner: Learner | None = None
    is_papers: bool = False  # the study and the default suite play these
    evolution_sizes: Mapping[str, int] = field(default_factory=dict)  # where not the paper's


TASKS = {
    "sparse": Task(Learner.OBSERVATION, is_papers=True),
    "dense": Task(Learner.OBSERVATION, is_papers=True),
    "open": Task(Learner.NOTES),
    "alliance": Task(
        Learner.NEIGHBOUR_ROWS,
        # Alliance episodes take longer, and few of them tell players apart.
        evolution_sizes={
            "population": 50,
            "generations": 50,
            "episodes": 56,
            "test_episodes": 1400,
        },
    ),
    "classic": Task(),
}
PAPER_PRESETS = tuple(name for name, task in TASKS.items() if task.is_papers)


def task_of(rules: Rules) -> Task:
    return TASKS.get(rules.task, Task())
