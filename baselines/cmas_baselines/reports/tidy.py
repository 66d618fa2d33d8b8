"""Tables with one observation a row, and their CSV files."""

import contextlib
import csv
import io
import logging
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from cmas_env.aliases import FilePath
from cmas_env.files import write_atomically

Row = dict[str, Any]


def write_csv(path: FilePath, rows: Iterable[Row], about: Row | None = None) -> None:
    """One line a row, under the first row's keys. None and NaN leave the cell empty.

    `about` holds last columns that are alike in all rows, and say what the rows are a result of.
    """
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    header: list[str] = []
    for row in (row | (about or {}) for row in rows):
        if not header:
            writer.writerow(header := list(row))
        writer.writerow(csv_cell(row[name]) for name in header)
    beside = Path(path).with_suffix(".new.csv")
    is_first_time = not beside.exists()
    try:
        write_atomically(path, text.getvalue(), patience=1 if is_first_time else 0)
    except PermissionError:  # on Windows, a file that is open in a spreadsheet cannot be replaced
        write_atomically(beside, text.getvalue())
        if is_first_time:
            logging.getLogger("cmas_env").warning(f"{path} is in use, so the rows go to {beside}.")
    else:
        with contextlib.suppress(OSError):
            beside.unlink()  # now out of date


def where(rows: Iterable[Row], **wanted: Any) -> list[Row]:
    return [row for row in rows if all(row[name] == value for name, value in wanted.items())]


def csv_cell(value: Any) -> Any:
    if isinstance(value, float):
        return f"{value:.9g}" if value == value else ""
    if isinstance(value, str) and value.lstrip(" ").startswith(("=", "+", "-", "@", "\t", "\r")):
        return f"'{value}"  # or a spreadsheet would run a player's name as a formula
    return value
