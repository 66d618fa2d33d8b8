"""Trained players, standard tests and other tools for the tasks of `cmas_env`."""

from cmas_env.players.lookup import register_catalogue

from .notes.kinds import NoteColumn
from .notes.wrappers import with_notes
from .players.catalogue import CATALOGUE
from .players.loading import load
from .players.sampling import sampled
from .scoring.statistics import Interquartile
from .suite import (
    Normalised,
    ScenarioResult,
    ScenarioRow,
    SeedsResult,
    SuiteResult,
    SuiteRow,
    evaluate_scenarios,
    evaluate_suite,
)

__all__ = [
    "Interquartile",
    "Normalised",
    "NoteColumn",
    "ScenarioResult",
    "ScenarioRow",
    "SeedsResult",
    "SuiteResult",
    "SuiteRow",
    "evaluate_scenarios",
    "evaluate_suite",
    "load",
    "sampled",
    "with_notes",
]

register_catalogue(CATALOGUE)
