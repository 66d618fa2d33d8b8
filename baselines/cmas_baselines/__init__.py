"""What learns or studies the game of `cmas_env`, and the `cmas` command."""

from .pretrained import load
from .suite import evaluate_suite

__all__ = ["evaluate_suite", "load"]
