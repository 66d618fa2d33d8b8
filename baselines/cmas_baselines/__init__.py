"""Trained players, standard tests and other tools for the tasks of `cmas_env`."""

from cmas_env.players.lookup import register_catalogue

from .notes.kinds import NoteColumn
from .notes.wrappers import with_notes
from .players.catalogue import CATALOGUE
from .players.loading import load
from .players.sampling import sampled
from .scoring.offers import OfferChances
from .scoring.statistics import Interquartile
from .suite import (
    Comparison,
    Normalised,
    ScenarioResult,
    ScenarioRow,
    SeedsResult,
    SuiteResult,
    SuiteRow,
    WorstCaseResult,
    WorstCaseRow,
    WorstCaseSeeds,
    compare_methods,
    evaluate_scenarios,
    evaluate_suite,
    evaluate_worst_case,
)

__all__ = [
    "Comparison",
    "Interquartile",
    "Normalised",
    "NoteColumn",
    "OfferChances",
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
    "load",
    "sampled",
    "with_notes",
]

register_catalogue(CATALOGUE)
