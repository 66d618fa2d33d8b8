"""Fixed tests with versioned scales."""

from .scale import Normalised
from .scenarios import evaluate_scenarios
from .standard import SuiteResult, SuiteRow, evaluate_suite

__all__ = ["Normalised", "SuiteResult", "SuiteRow", "evaluate_scenarios", "evaluate_suite"]
