"""The built-in players of the classic game."""

from dataclasses import dataclass

TRIALS = ("local-search", "long-jump", "copy-best")  # the core numbers them in this order


@dataclass(frozen=True)
class TrialRule:
    trial: str

    def __str__(self) -> str:
        return self.trial


TRIAL_RULES = {name: TrialRule(name) for name in TRIALS}
