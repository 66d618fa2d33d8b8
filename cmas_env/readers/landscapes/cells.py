"""Bits and numbers, as spreadsheets and people spell them."""

import math
import re

_BITS = re.compile(r"""=?["']?(?:0b)?([01][01 _]*?)(?:[.,]00?)?["']?""", re.IGNORECASE)
_TRUTHS = {"true": "1", "false": "0"}
_NO_VALUE = {"", "na", "n/a", "#n/a", "nan", "null", "none", "-"}
_NUMBER = re.compile(r"([+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[+-]?\d+)?)\s*(%?)", re.ASCII)
_ROUNDED = re.compile(r"1([.,][01]+)?e\+?\d+", re.IGNORECASE)
_LETTERS = re.compile(r"[A-Za-z*_+-]+")
_TOTAL = re.compile(r"(grand )?(totals?|sum|summe|mean|average|median|min|max|count|std|sd)\b")
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")


def letters_in(cell: str) -> str | None:
    """A point that is spelled in letters, such as a sequence of amino acids."""
    text = cell.strip()
    return text if _LETTERS.fullmatch(text) and not bits_in(text) else None


def is_total(cell: str) -> bool:
    return bool(_TOTAL.match(name_in(cell)))


def is_empty(cell: str) -> bool:
    return cell.strip().lower() in _NO_VALUE


def bits_in(cell: str) -> str | None:
    text = cell.strip()
    if text and not text.strip("01"):
        return text
    if match := _BITS.fullmatch(text):
        return match[1].replace(" ", "").replace("_", "")
    return _TRUTHS.get(text.lower())


def number_in(cell: str) -> float | None:
    """NaN for a cell that says it has no value, and None for one that is no number."""
    text = cell.strip().lower().replace("\u2212", "-").removeprefix("'")
    if text in _NO_VALUE:
        return math.nan
    if match := _NUMBER.fullmatch(text):
        return float(match[1].replace(",", ".")) / (100 if match[2] else 1)
    return None


def is_rounded_bit_string(cell: str) -> bool:
    """A spreadsheet shows a long string of digits as 1.01E+11, and saves just that."""
    return bool(_ROUNDED.fullmatch(cell.strip()))


def may_be_thousands(cell: str) -> bool:
    return bool(_THOUSANDS.fullmatch(cell.strip()))


def name_in(cell: str) -> str:
    return " ".join(cell.strip().lstrip("#").split()).casefold()
