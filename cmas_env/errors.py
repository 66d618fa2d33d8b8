"""Errors that a user can cause, and the checks that raise them."""

import difflib
import math
import numbers
import reprlib
from collections.abc import Iterable
from typing import Any

from gymnasium.error import ResetNeeded


class InputError(ValueError):
    """An argument, action or file cannot be used. It is a `ValueError`, and nothing has changed."""


class NeedsResetError(ResetNeeded, RuntimeError):
    """A step before the first reset, or after the end of an episode."""


def shown(value: Any) -> str:
    """A value as a message quotes it: short, and on one line."""
    short = reprlib.Repr()
    short.maxstring = short.maxother = 80
    return " ".join(short.repr(value).split("\n"))


def unknown(what: str, name: Any, known: Iterable[str]) -> InputError:
    choices = list(known)
    nearest = difflib.get_close_matches(str(name).lower(), choices, n=1, cutoff=0.55)
    hint = f"did you mean {nearest[0]!r}?" if nearest else f"choose from {', '.join(choices)}"
    return InputError(f"unknown {what} {shown(name)}; {hint}")


def one_of(what: str, name: Any, known: Iterable[str]) -> str:
    choices = list(known)
    if not isinstance(name, str) or name not in choices:
        raise unknown(what, name, choices)
    return name


def whole_number(name: str, value: Any, low: int, high: float = math.inf) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise InputError(f"{name} must be a whole number, not {shown(value)}")
    if not low <= int(value) <= high:
        limits = f"at least {low}" if high == math.inf else f"from {low} to {high:,}"
        raise InputError(f"{name} must be {limits}, not {shown(int(value))}")
    return int(value)


def real_number(name: str, value: Any, low: float, high: float) -> float:
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise InputError(f"{name} must be a number, not {shown(value)}")
    if not (low <= value and value <= high):  # type: ignore[operator]
        raise InputError(f"{name} must be from {low:g} to {high:g}, not {shown(value)}")
    return float(value)


def flag(name: str, value: Any) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"{name} must be True or False, not {shown(value)}")
    return value
