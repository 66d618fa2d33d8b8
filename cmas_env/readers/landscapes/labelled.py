"""From a pandas Series or table to a value for each point."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError, shown
from ...labels import say
from .options import MOST_LISTED_BITS, Options
from .reading import Reading, read_table
from .spelling import Spelling, bits_in, letters_in

_Points = tuple[NDArray[np.int64], Spelling, str]  # the last says what the labels were taken for
_FILE_ADVICE = re.compile(r"; (name (one|the right)|join repeats).*")


def read_labelled(data: Any, has_fill: bool) -> Reading:
    """One warning says what was reordered, dropped or assumed."""
    if data.ndim == 2 and data.shape[1] != 1:
        reading = _of_frame(data)
        say(f"landscape: {'; '.join([reading.columns, *reading.remarks])}.")
        return reading
    reading = _of_series(data if data.ndim == 1 else data.iloc[:, 0], has_fill)
    if reading.remarks:
        say(f"landscape: {'; '.join([reading.columns, *reading.remarks])}.")
    return reading


def _of_frame(frame: Any) -> Reading:
    has_row_numbers = frame.index.names == [None] and frame.index.dtype.kind in "iu"
    try:
        return read_table(frame.to_csv(sep="\t", index=not has_row_numbers), Options())
    except InputError as error:
        raise InputError(
            f"the landscape's table: {_FILE_ADVICE.sub('', str(error))}; give one value for each "
            "point, with the points as the index, as in table.groupby('point')['fitness'].mean()"
        ) from None


def _of_series(series: Any, has_fill: bool) -> Reading:
    try:
        values = series.to_numpy(dtype=float, na_value=np.nan)
    except (TypeError, ValueError):
        raise InputError(f"a landscape holds numbers, not {shown(series.tolist())}") from None
    index, count = series.index, len(values)
    could_be_whole = count.bit_count() == 1 and 2 <= count <= 1 << MOST_LISTED_BITS
    expects_gaps = not could_be_whole or (has_fill and not np.isnan(values).any())
    found = _points(index, expects_gaps) if count > 1 else None
    if found is None:
        if not could_be_whole:
            raise InputError(
                f"the landscape has {count:,} values, which is not 2^n for n from 1 to "
                f"{MOST_LISTED_BITS}, and its labels {shown(index[:7].tolist())} are no points; "
                "label them with numbers from 0, bit strings, or strings with two letters at "
                "each site"
            )
        remark = f"its labels {shown(index[:7].tolist())} were not read"
        spelling = Spelling.of_bits(count.bit_length() - 1)
        return Reading(values, spelling, "values in the order given", (remark,))
    points, spelling, kind = found
    if (repeats := np.bincount(points) > 1).any():
        raise InputError(
            f"the landscape gives the point {shown(spelling.spell(int(repeats.argmax())))} more "
            "than once; join the repeats, as in values.groupby(values.index).mean()"
        )
    table = np.full(1 << spelling.n, np.nan)
    table[points] = values
    remarks = []
    if (np.diff(points) < 0).any():
        remarks.append("put in the order of the points (.to_numpy() would keep the order given)")
    if count < len(table):
        remarks.append(f"{len(table) - count:,} of {len(table):,} points are not listed")
    if (zero := spelling.spell(0)) != "0" * spelling.n:
        remarks.append(f"point 0 is {shown(zero)}")
    return Reading(table, spelling, f"points from the index, as {kind}", tuple(remarks))


def _points(index: Any, expects_gaps: bool) -> _Points | None:
    levels = [index.get_level_values(at) for at in range(index.nlevels)]
    levels = [level for level in levels if len(levels) == 1 or level.nunique() > 1]
    if len(levels) != 1:
        return _of_sites(list(zip(*(map(str, level) for level in levels), strict=True)))
    labels = np.asarray(levels[0].tolist() if levels[0].dtype == object else levels[0])
    if labels.dtype.kind in "biuf":
        return _of_numbers(labels, expects_gaps)
    texts = list(map(str, levels[0]))
    strings = [bits_in(text.translate(str.maketrans("", "", "()[],"))) or "" for text in texts]
    if all(strings):
        points = [int(string, 2) for string in strings]
        spelling = Spelling.of_bits(max(map(len, strings)))
        return np.array(points), spelling, "bit strings"
    if all(text.isascii() and text.isdigit() and len(text) < 16 for text in texts):
        return _of_numbers(np.array(texts).astype(np.int64), expects_gaps)
    if all(map(letters_in, texts)) and len(set(map(len, texts))) == 1:
        return _of_sites([tuple(text) for text in texts])
    return None


def _of_sites(labels: list[tuple[str, ...]]) -> _Points | None:
    sites = [set(site) for site in zip(*labels, strict=True)]
    if not sites or any(len(site) > 2 for site in sites):
        return None
    if all(bits_in(label) in ("0", "1") for site in sites for label in site):
        labels = [tuple(bits_in(label) or "" for label in each) for each in labels]
    spelling = Spelling.of_labels(labels, [""] * len(sites))
    return spelling.points(labels), spelling, "a label for each site"


def _of_numbers(labels: NDArray[Any], expects_gaps: bool) -> _Points | None:
    """A filtered or joined table leaves its rows' old numbers, which are no points."""
    if not ((labels >= 0) & (labels < 2**63) & (labels % 1 == 0)).all():
        return None
    numbers = labels.astype(np.int64)
    low, high, count = int(numbers.min()), int(numbers.max()), len(numbers)
    if high > 1 and not any(str(number).strip("01") for number in map(int, numbers)):
        points = np.array([int(str(number), 2) for number in numbers.tolist()])
        return points, Spelling.of_bits(len(str(high))), "bit strings without their leading zeros"
    if high >> MOST_LISTED_BITS > 1 or len(np.unique(numbers)) < count:
        return None
    if high - low == count - 1 and count.bit_count() == 1:
        spelling = Spelling.of_bits(count.bit_length() - 1)
        is_counted = low == 0 or (low == 1 and (np.diff(numbers) < 0).any())
        return (numbers - low, spelling, f"numbers from {low}") if is_counted else None
    if not expects_gaps or high >> MOST_LISTED_BITS:
        return None
    return numbers, Spelling.of_bits(high.bit_length()), "numbers from 0"
