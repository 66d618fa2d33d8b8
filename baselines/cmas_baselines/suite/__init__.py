"""Fixed tests with versioned scales."""

from .scale import Normalised
from .scenarios import ScenarioResult, ScenarioRow, evaluate_scenarios
from .standard import SeedsResult, SuiteResult, SuiteRow, evaluate_suite

__all__ = [
    "Normalised",
    "ScenarioResult",
    "ScenarioRow",
    "SeedsResult",
    "SuiteResult",
    "SuiteRow",
    "evaluate_scenarios",
    "evaluate_suite",
]
