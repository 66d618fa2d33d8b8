"""Standard output and error: notices, and stand-ins for letters that a console lacks."""

import codecs
import contextlib
import logging
import re
import shlex
import sys
from collections.abc import Iterable, Iterator

_STAND_INS = {"±": "+/-", "×": "x", "−": "-", "–": "-", "…": "...", "’": "'"}
_held: list[str] = []


def as_typed(words: Iterable[str]) -> str:
    """A command for this system's shell. Windows' shells know only double quotes."""
    if sys.platform != "win32":
        return shlex.join(words)
    return " ".join(word if re.fullmatch(r"[\w.:/\\=+-]+", word) else f'"{word}"' for word in words)


def notice(text: str) -> None:
    release_notices()
    print(text, file=sys.stderr)


def hold_notice(text: str) -> None:
    """Keep it until the work starts, so that a mistake found meanwhile stays a single line."""
    if text not in _held:
        _held.append(text)


def release_notices() -> None:
    while _held:
        print(_held.pop(0), file=sys.stderr)


class _Notices(logging.Handler):
    """Looks up standard error each time, since a progress bar redirects it."""

    def __init__(self) -> None:
        super().__init__()
        self._said: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        if (text := record.getMessage()) not in self._said:
            self._said.add(text)
            (hold_notice if getattr(record, "can_wait", False) else notice)(text)


def _stand_in(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    letters = error.object[error.start : error.end]
    return "".join(_STAND_INS.get(letter, "?") for letter in letters), error.end


@contextlib.contextmanager
def prepared_console() -> Iterator[None]:
    codecs.register_error("cmas", _stand_in)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="cmas")
    logger, notices = logging.getLogger("cmas_env"), _Notices()
    logger.setLevel(logging.INFO)
    logger.addHandler(notices)
    try:
        yield
        release_notices()
    finally:
        _held.clear()
        logger.removeHandler(notices)
