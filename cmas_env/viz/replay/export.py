"""An episode as a file."""

import io
import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from PIL import Image

from ...aliases import FilePath, Progress
from ...errors import InputError, one_of, shown, whole_number
from ...files import write_atomically
from ...games import GAMES
from ...rules import Rules
from ..episode.recording import Recording
from ..frames.alliance_camera import AllianceCamera
from ..frames.camera import Camera, Shot
from ..ground.flat_map import check_fits_map
from ..page import check_page_size, page_of
from .gif import alliance_palette, gif_of, ground_palette

MOST_FRAMES = 2000
FRAMES_PER_STEP = 3
_STEP_MS = 420
_KINDS = {".gif": "gif", ".png": "png", ".html": "html", ".htm": "html"}


@dataclass(frozen=True)
class Export:
    """The checked arguments of `Episode.save`."""

    path: Path
    steps: range
    follow: int
    view: str
    frames_per_step: int

    @classmethod
    def checked(
        cls,
        rules: Rules,
        path: FilePath,
        first: int,
        last: int | None,
        follow: int,
        view: str | None,
        frames_per_step: int,
    ) -> "Export":
        if not isinstance(path, str | os.PathLike) or Path(path).suffix.lower() not in _KINDS:
            named = os.fspath(path) if isinstance(path, os.PathLike) else path
            raise InputError(f"the file's name must end in .gif, .png or .html, not {shown(named)}")
        _check_writable(Path(os.path.expanduser(path)))
        last = rules.steps if last is None else whole_number("last", last, 0, rules.steps)
        view = checked_view(rules, view)
        frames_per_step = whole_number("frames_per_step", frames_per_step, 1, 20)
        export = cls(
            path=Path(path),
            steps=range(whole_number("first", first, 0, last), last + 1),
            follow=whole_number("follow", follow, 0, rules.agents - 1),
            view=view,
            frames_per_step=1 if view == "alliances" else frames_per_step,  # ties do not glide
        )
        if view == "map":
            check_fits_map(rules.n)
        if export.kind == "html":
            check_page_size(rules, len(export.steps))
        if export.kind == "gif" and export.frames > MOST_FRAMES:
            raise InputError(
                f"a GIF holds at most {MOST_FRAMES:,} frames, not {export.frames:,}; "
                "choose fewer steps with first and last, or fewer frames a step"
            )
        return export

    @property
    def kind(self) -> str:
        return _KINDS[self.path.suffix.lower()]

    @property
    def frames(self) -> int:
        return 1 + (len(self.steps) - 1) * self.frames_per_step

    def write(self, recording: Recording, progress: Progress = lambda done: None) -> None:
        """`progress` is told of each step that is done."""
        content: str | bytes
        if self.kind == "html":
            content = page_of(recording, self.steps, self.follow, self.view, progress)
        elif self.kind == "gif":
            pause = 10 * round(_STEP_MS / self.frames_per_step / 10)  # GIF counts in hundredths
            colours = alliance_palette() if self.view == "alliances" else ground_palette()
            content = gif_of(self._film(recording, self.steps, progress), pause, colours)
        else:
            image = io.BytesIO()
            next(self._film(recording, self.steps[-1:], progress)).save(image, "PNG")
            content = image.getvalue()
        write_atomically(self.path, content)

    def _film(
        self, recording: Recording, steps: range, progress: Progress
    ) -> Iterator[Image.Image]:
        film = self._alliance_film if self.view == "alliances" else self._ground_film
        return film(recording, steps, progress)

    def _alliance_film(
        self, recording: Recording, steps: range, progress: Progress
    ) -> Iterator[Image.Image]:
        camera = AllianceCamera(recording.rules, self.follow)
        history = recording.tie_history(self.follow)
        for step in steps:
            yield camera.frame(recording.moment(step), history[: step + 1])
            progress(1)

    def _ground_film(
        self, recording: Recording, steps: range, progress: Progress
    ) -> Iterator[Image.Image]:
        camera, earlier = Camera(recording.rules, self.follow, True, self.view == "map"), None
        for step in steps:
            moment, route = recording.moment(step), recording.route(step, self.follow)
            shot = Shot.of(moment, self.follow, route)
            if earlier is not None:
                for frame in range(1, self.frames_per_step):
                    between = earlier.towards(shot, frame / self.frames_per_step)
                    yield camera.frame(moment, route, between)
            yield camera.frame(moment, route, shot)
            earlier = shot
            progress(1)


def checked_view(rules: Rules, view: str | None) -> str:
    """None is the game's own first view."""
    views = rules.game.views
    if view is None:
        return views[0]
    owner = next((game for game in GAMES if isinstance(view, str) and view in game.views), None)
    if owner and view not in views:
        raise InputError(
            f"the view {view!r} has no meaning on {rules.task}; the preset {owner.preset!r} has it"
        )
    return one_of("view", view, views)


def _check_writable(path: Path) -> None:
    """Drawing can take a minute, so a wrong path should not show only at its end."""
    if os.path.isdir(path):
        raise InputError(f"{path} is a folder")
    folder = next(parent for parent in path.absolute().parents if os.path.exists(parent))
    if not folder.is_dir():
        raise InputError(f"cannot write {path}: {folder} is not a folder")
    if not os.access(folder, os.W_OK):
        raise InputError(f"cannot write {path}: {folder} is read-only")
