"""Fixed tests with versioned scales."""

from .comparison import Comparison, compare_methods
from .scale import Normalised
from .scenarios import ScenarioResult, ScenarioRow, evaluate_scenarios
from .standard import SeedsResult, SuiteResult, SuiteRow, evaluate_suite
from .worst_case import WorstCaseResult, WorstCaseRow, WorstCaseSeeds, evaluate_worst_case

__all__ = [
    "Comparison",
    "Normalised",
    "ScenarioResult",
    "ScenarioRow",
    "SeedsResult",
    "SuiteResult",
    "SuiteRow",
    "WorstCaseResult",
    "WorstCaseRow",
    "WorstCaseSeeds",
    "compare_methods",
    "evaluate_scenarios",
    "evaluate_suite",
    "evaluate_worst_case",
]
