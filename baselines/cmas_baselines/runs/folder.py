"""The folder of a long run, which one process owns and the same command resumes."""

import contextlib
import errno
import hashlib
import json
import logging
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import filelock

from cmas_env.aliases import FilePath
from cmas_env.errors import InputError, shown
from cmas_env.files import read_bytes, read_text, write_atomically, write_json

from .marks import PolicyMark, as_stored, marks_in, respelled
from .versions import all_versions

FORMAT = 1
_SETTINGS, _POLICIES = "run.json", "policies"
_LARGEST_FILE = 1 << 30
_NO_LOCKS = (errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP)
_HEAD = re.compile(rb'\{"format": (\d+), "sha256": "(\w+)", "state": ')


@dataclass(frozen=True)
class RunFolder:
    """Checkpoints are JSON text, stored under a checksum so that damage cannot pass unseen."""

    path: Path
    versions: tuple[str, ...] = ()  # of the code that has worked here, oldest first

    def save(self, name: str, state: str) -> None:
        checksum = _checksum(name, state.encode())
        content = f'{{"format": {FORMAT}, "sha256": "{checksum}", "state": {state}}}\n'
        write_atomically(self._file(name), content)

    def load(self, name: str) -> str | None:
        """What `save` last stored under this name, if anything."""
        file = self._file(name)
        if not file.exists():
            return None
        content = read_bytes(file, _LARGEST_FILE)
        head = _HEAD.match(content)
        if head and int(head[1]) > FORMAT:
            raise InputError(f"{file} was written by a later release of cmas-env")
        state = content[head.end() :].rstrip()[:-1] if head else b""
        if not head or head[2].decode() != _checksum(name, state):
            raise InputError(
                f"the checkpoint {file} is damaged; restore it, or delete it to redo only its work"
            )
        return state.decode()

    def _file(self, name: str) -> Path:
        return self.path / "checkpoints" / f"{name}.json"


@contextlib.contextmanager
def open_run(
    path: FilePath, command: str, settings: dict[str, Any], outputs: Iterable[str] = ()
) -> Iterator[RunFolder]:
    """Own `path` for a run, unless it holds another. `outputs` are the names that it will write."""
    folder = Path(path).expanduser()
    identity = respelled({"format": FORMAT, "command": command, **settings}, lambda mark: mark)
    outputs = (*outputs, "checkpoints", "versions.txt")
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file, but a run needs a folder")
    _is_resumed(folder, identity, outputs)  # before the lock, whose file would change the folder
    folder.mkdir(parents=True, exist_ok=True)
    lock = filelock.FileLock(folder / ".lock")
    try:
        lock.acquire(blocking=False)
    except filelock.Timeout:
        raise InputError(f"another run is using {folder}") from None
    except (NotImplementedError, OSError) as error:  # which one depends on filelock's version
        if getattr(error, "errno", errno.ENOSYS) not in _NO_LOCKS:
            raise
        logging.getLogger("cmas_env").warning(
            f"The file system of {folder} has no locks, so start no second run there."
        )
    try:
        if _is_resumed(folder, identity, outputs):
            _remove_drafts(folder, outputs)
        else:
            write_json(folder / _SETTINGS, identity)
        _check_policies(RunFolder(folder), list(marks_in(identity)))
        yield RunFolder(folder, _note_versions(folder / "versions.txt"))
    finally:
        lock.release()


def default_folder(label: str, settings: dict[str, Any]) -> Path:
    """A place under runs/ that the same settings find again."""
    digest = hashlib.sha256(json.dumps(settings, sort_keys=True).encode()).hexdigest()
    folder = Path("runs") / f"{label}-{digest[:8]}"
    if not folder.exists() and any(marks_in(settings)):
        wanted = respelled(settings, lambda mark: mark)
        for file in sorted(folder.parent.glob(f"{label}-????????/{_SETTINGS}")):
            with contextlib.suppress(ValueError, TypeError, KeyError):  # a damaged one is not ours
                stored = json.loads(read_bytes(file, _LARGEST_FILE))
                del stored["format"], stored["command"]
                if stored == as_stored(wanted, stored) and not _is_edited(file.parent, wanted):
                    return file.parent  # an earlier version named it
    return folder


def _is_edited(folder: Path, settings: dict[str, Any]) -> bool:
    noted = json.loads(RunFolder(folder).load(_POLICIES) or "null")
    return noted is not None and [mark for mark, _ in noted] != list(marks_in(settings))


def _check_policies(folder: RunFolder, marks: list[PolicyMark]) -> None:
    """The note also catches later edits in a folder whose settings hold earlier versions' marks."""
    if not marks:
        return
    if (text := folder.load(_POLICIES)) is None:
        folder.save(_POLICIES, json.dumps([[mark, mark.held] for mark in marks]))
        return
    for mark, (noted, held) in zip(marks, json.loads(text), strict=True):
        if mark != noted:
            raise InputError(
                f"{folder.path} holds a run with other settings: the player {mark.name} has "
                "changed; choose another folder"
            )
        if mark.held != held:
            logging.getLogger("cmas_env").warning(
                f"The player {mark.name} holds other values than when the run in {folder.path} "
                "began, though it plays a few trial episodes alike. If you have changed it, choose "
                "another folder."
            )


def _is_resumed(folder: Path, identity: dict[str, Any], outputs: tuple[str, ...]) -> bool:
    file = folder / _SETTINGS
    if not file.exists():
        for name in outputs:
            if (folder / name).exists():
                raise InputError(
                    f"{folder} holds {name}, but no {_SETTINGS}; choose another folder"
                )
        return False
    try:
        stored = json.loads(read_bytes(file, _LARGEST_FILE))
        version = int(stored["format"])
    except (ValueError, TypeError, KeyError):
        raise InputError(f"{file} is damaged; restore it, or choose another folder") from None
    if version > FORMAT:
        raise InputError(f"{folder} was written by a later release of cmas-env")
    for name, there, here in _differences(stored, as_stored(identity, stored)):
        raise InputError(
            f"{folder} holds a run with other settings: {name} is {shown(there)} there and "
            f"{shown(here)} here; choose another folder"
        )
    return True


def _differences(stored: dict[str, Any], wanted: dict[str, Any]) -> Iterator[tuple[str, Any, Any]]:
    for name in {**wanted, **stored}:
        there, here = stored.get(name), wanted.get(name)
        if isinstance(there, dict) and isinstance(here, dict):
            for key, old, new in _differences(there, here):
                yield f"{name}.{key}", old, new
        elif there != here:
            yield name, there, here


def _note_versions(file: Path) -> tuple[str, ...]:
    earlier = read_text(file, _LARGEST_FILE).splitlines() if file.exists() else []
    if (current := all_versions()) in earlier:
        return tuple(earlier)
    if earlier:
        logging.getLogger("cmas_env").warning(
            f"The work stored in {file.parent} is from other versions, which {file.name} lists."
        )
    write_atomically(file, "\n".join([*earlier, current, ""]))
    return (*earlier, current)


def _remove_drafts(folder: Path, outputs: tuple[str, ...]) -> None:
    """A kill in mid-write leaves the draft of an atomic write behind."""
    for place in (folder, *(folder / name for name in outputs)):
        for draft in place.glob(".*.????????.part"):
            with contextlib.suppress(PermissionError):  # another program may have it open
                draft.unlink()


def _checksum(name: str, state: bytes) -> str:
    return hashlib.sha256(name.encode() + b"\n" + state).hexdigest()
