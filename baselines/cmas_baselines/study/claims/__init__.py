"""The paper's claims, in the order of the report."""

from typing import Any

import numpy as np

from ..data import Data
from . import behaviour, manual, scores, shapes, tree_search

CLAIMS = (
    manual.sparse_exploit_private,
    manual.sparse_tie,
    manual.dense_explore,
    manual.dense_memory,
    behaviour.dense_sinks,
    behaviour.evaluations,
    scores.evolved_vs_manual,
    scores.specialists,
    scores.generalists,
    shapes.diversity,
    scores.plateau,
    scores.slivers,
    behaviour.memory_preference,
    shapes.bimodal,
    shapes.pca,
    behaviour.prior_visits,
    behaviour.occupancy,
    scores.cppn_vs_table,
    shapes.network_size,
    tree_search.rtts,
    tree_search.rtts_matched,
    behaviour.wave_riding,
)


def judge_claims(data: Data) -> list[dict[str, Any]]:
    """The content of claims.json."""
    with np.errstate(invalid="ignore", divide="ignore"):  # some rules give scores of 0
        return [each.judge(data) for each in CLAIMS]
