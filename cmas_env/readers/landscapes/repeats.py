"""From a file's rows to one value for each point."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError
from .spelling import Spelling

AS_TEXT = "format that column as text before the points go in"
_SPREADSHEET_DIGITS = 15
_REMEDIES = (
    'join repeats with replicates="mean" or --replicates mean, '
    "or choose rows with where= or --where"
)


class Measurements(NamedTuple):
    lines: NDArray[np.int64]
    points: NDArray[np.int64]
    values: NDArray[np.float64]

    def by_point(
        self, spelling: Spelling, replicates: str | None, columns: str
    ) -> tuple[NDArray[np.float64], list[str]]:
        """The values, with NaN for a point that has none, and a remark if repeats were joined."""
        known = Measurements(*(each[~np.isnan(self.values)] for each in self))  # type: ignore[arg-type]
        table = np.full(1 << spelling.n, np.nan)
        table[known.points] = known.values
        if not (clashes := table[known.points] != known.values).any():
            return table, []
        is_cut = (
            spelling.n > _SPREADSHEET_DIGITS
            and not (known.points[known.points >> (spelling.n - 1) == 1] & 1).any()
        )
        if replicates is None or is_cut:
            hint = (
                f"a spreadsheet keeps 15 digits of a number, so {AS_TEXT}" if is_cut else _REMEDIES
            )
            raise InputError(f"{known._conflict(spelling, clashes, columns)}; {hint}")
        order = np.lexsort((known.values, known.points))  # so that the rows' order changes no sum
        values = known.values[order]
        points, first, counts = np.unique(
            known.points[order], return_index=True, return_counts=True
        )
        if replicates == "mean":
            table[points] = np.add.reduceat(values, first) / counts
        else:
            table[points] = (values[first + counts // 2] + values[first + (counts - 1) // 2]) / 2
        return table, [f"the {replicates} of up to {counts.max():,} rows a point"]

    def _conflict(self, spelling: Spelling, clashes: NDArray[np.bool_], columns: str) -> str:
        lines, points, values = self
        clashing, examples = np.unique(points[clashes]), []
        for point in clashing[:3].tolist():
            same = np.flatnonzero(points == point)
            other = same[values[same] != values[same[0]]][0]
            examples.append(
                f"{spelling.spell(point)} is {values[same[0]]} on line {lines[same[0]]} "
                f"and {values[other]} on line {lines[other]}"
            )
        subject = "1 point has" if len(clashing) == 1 else f"{len(clashing):,} points have"
        return f"{subject} conflicting values ({columns}): {'; '.join(examples)}"
