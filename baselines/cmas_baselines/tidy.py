"""Tables as CSV."""

import csv
import io
from collections.abc import Sequence
from typing import Any

from cmas_env.files import FilePath, write_atomically

Row = dict[str, Any]


def write_csv(path: FilePath, rows: Sequence[Row]) -> None:
    """One line a row, under the first row's keys. None and NaN leave the cell empty."""
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]), lineterminator="\n")
    writer.writeheader()
    writer.writerows({name: _cell(value) for name, value in row.items()} for row in rows)
    write_atomically(path, text.getvalue())


def _cell(value: Any) -> Any:
    if isinstance(value, float):
        return f"{value:.9g}" if value == value else ""
    if isinstance(value, str) and value.lstrip(" ").startswith(("=", "+", "-", "@", "\t", "\r")):
        return f"'{value}"  # or a spreadsheet would run a player's name as a formula
    return value
