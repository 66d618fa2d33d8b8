"""Fixed tests with versioned scales."""

from .standard import Normalised, SuiteResult, SuiteRow, evaluate_suite

__all__ = ["Normalised", "SuiteResult", "SuiteRow", "evaluate_suite"]
