"""What learns or studies the game of `cmas_env`, and the `cmas` command."""

from .notes.wrappers import with_notes
from .players.lookup import load
from .suite import evaluate_scenarios, evaluate_suite

__all__ = ["evaluate_scenarios", "evaluate_suite", "load", "with_notes"]
