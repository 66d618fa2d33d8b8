"""Reading users' files with care, and writing ours atomically."""

import codecs
import contextlib
import json
import os
import secrets
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, TypeVar

from .aliases import FilePath
from .errors import InputError, shown

Content = TypeVar("Content", covariant=True)

_LARGEST_TYPED = 20_000
PATIENCE = 5.0  # seconds to wait for a file that another program holds
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


@contextlib.contextmanager
def _reading(path: FilePath) -> Iterator[Path]:
    try:
        yield Path(path).expanduser()
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {path}: {getattr(error, 'strerror', error)}") from None


def check_size(path: FilePath, limit: int, size: int | None = None) -> int:
    """The file's size, which for a pipe is 0."""
    if size is None:
        with _reading(path) as file:
            size = file.stat().st_size
    if size > limit:
        raise InputError(f"{path} is larger than the limit of {limit >> 20:,} MB")
    return size


def read_bytes(path: FilePath, limit: int) -> bytes:
    size = check_size(path, limit)
    with _reading(path) as place, place.open("rb") as file:
        pieces = [file.read(size)]  # a pipe comes in pieces, since read(limit) would reserve it all
        size = len(pieces[0])
        while size <= limit and (piece := file.read(1 << 20)):
            pieces.append(piece)
            size += len(piece)
    check_size(path, limit, size)
    return b"".join(pieces)


def read_pieces(path: FilePath) -> Iterator[bytes]:
    with _reading(path) as place, place.open("rb") as file:
        while piece := file.read(1 << 20):
            yield piece


def read_ends(path: FilePath, size: int) -> tuple[bytes, bytes]:
    """About that many bytes from each end. Of a pipe nothing, since they would be lost."""
    with _reading(path) as place:
        if not place.is_file():
            return b"", b""
        with place.open("rb") as file:
            head = file.read(size)
            file.seek(max(len(head), place.stat().st_size - size & -4))  # at a whole character
            return head, file.read()


def read_text(path: FilePath, limit: int) -> str:
    content = read_bytes(path, limit)
    try:
        return decoded(content)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def decoded(content: bytes, errors: str = "strict") -> str:
    """A file's text in whichever encoding it was saved, with plain line ends."""
    encoding = _encoding_of(content)
    try:
        text = content.decode(encoding, errors)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise InputError(f"it starts as {encoding} text but is damaged") from None
        # Numbers are spelled alike in all legacy code pages, so a wrong guess only garbles labels.
        text = content.decode("cp1252", errors="replace")
    text = text.strip("\ufeff\x00\x1a").replace("\r\n", "\n").replace("\r", "\n")
    if text.startswith("```"):  # pasted with its Markdown fence; the lines keep their numbers
        text = "\n" + text.partition("\n")[2].rstrip().removesuffix("```")
    return text


def _encoding_of(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:400]
    for encoding, high_bytes in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if high_bytes.count(0) > len(head) / 4:
            return encoding
    return "utf-8"


@dataclass(frozen=True)
class JsonKind(Generic[Content]):
    """A kind of file that holds one JSON object, with a "format"."""

    what: str  # as in "a strategy"
    mark: str  # a key that no other kind has
    newest_format: int
    most_bytes: int
    build: Callable[[dict[str, Any]], Content]


def read_json(path: FilePath, *kinds: JsonKind[Content]) -> Content:
    """What a file holds, taken for the first kind unless it has another's mark.

    Keys match in any letter case.
    """

    def as_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        members: dict[str, Any] = {}
        for key, value in pairs:
            if members.setdefault(key.strip().lower(), value) is not value:
                raise InputError(f"{path} gives {shown(key)} twice")
        return members

    text = read_text(path, max(each.most_bytes for each in kinds)).translate(
        str.maketrans("“”„\u00a0\u2212", '""" -')
    )
    if not text.strip():
        raise InputError(f"{path} is empty")
    try:
        content = parsed_json(text, as_object)
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not valid JSON: {error}") from None
    if not isinstance(content, dict) or "format" not in content:
        what = " or ".join(each.what for each in kinds)
        raise InputError(f'{path} is not {what}: expected a JSON object with a "format"')
    kind = next((each for each in kinds if each.mark in content), kinds[0])
    version = str(content["format"]).removesuffix(".0")
    if version not in map(str, range(1, kind.newest_format + 1)):
        raise InputError(
            f"{path} has format {shown(content['format'])}, but this release of cmas-env reads "
            f"{kind.what} up to format {kind.newest_format}"
        )
    try:
        return kind.build(content | {"format": int(version)})
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def parsed_json(text: str, as_object: Callable[[Any], Any]) -> Any:
    """A file small enough to be typed may have comments, trailing commas or numbers like .5."""
    try:
        return json.loads(text, object_pairs_hook=as_object)
    except json.JSONDecodeError as error:
        if len(text) > _LARGEST_TYPED:
            raise
        import json5

        try:
            return json5.loads(text, object_pairs_hook=as_object)
        except ValueError:
            raise error from None


def patiently(change: Callable[[], object], seconds: float = PATIENCE) -> None:
    """Windows refuses to replace or delete a file while a virus scanner or a backup has it open."""
    deadline = time.monotonic() + seconds
    while True:
        try:
            change()
            return
        except PermissionError:
            if time.monotonic() >= deadline:
                raise
            time.sleep(0.02)


def write_atomically(
    path: FilePath, content: str | bytes | Iterator[bytes], patience: float = PATIENCE
) -> None:
    """Whatever happens, `path` holds all of its old content or all of the new."""
    target = Path(os.path.realpath(Path(path).expanduser()))
    draft = target.with_name(f".{target.name[:100]}.{secrets.token_hex(4)}.part")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            with draft.open("xb") as file:
                whole = content.encode() if isinstance(content, str) else content
                file.writelines([whole] if isinstance(whole, bytes) else whole)
                file.flush()
                os.fsync(file.fileno())
            patiently(lambda: draft.replace(target), 0 if target.is_dir() else patience)
        finally:
            with contextlib.suppress(PermissionError):  # a draft that stays behind does no harm
                draft.unlink(missing_ok=True)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None


def write_json(path: FilePath, content: Any, indent: int | None = 1) -> None:
    write_atomically(path, json.dumps(content, indent=indent, allow_nan=False) + "\n")


def write_json_by_rows(path: FilePath, content: dict[str, Any]) -> None:
    """For files that people read and edit: each item of a list gets one line."""

    def text(value: Any) -> str:
        if not isinstance(value, list):
            return json.dumps(value)
        return "[\n" + ",\n".join(f"  {json.dumps(row)}" for row in value) + "\n ]"

    members = ",\n".join(f' "{name}": {text(value)}' for name, value in content.items())
    write_atomically(path, f"{{\n{members}\n}}\n")
