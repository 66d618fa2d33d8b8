"""The render modes. Without one, an environment has no renderer and does no work for it."""

from typing import TYPE_CHECKING, Any

import gymnasium

from ..errors import one_of
from ..play.worlds import Worlds
from .common import needs_reset

if TYPE_CHECKING:
    from ..viz.frames.renderer import Renderer

RENDER_METADATA: dict[str, Any] = {"render_modes": ["human", "rgb_array", "ansi"], "render_fps": 4}


def make_renderer(mode: str | None, count: int = 1) -> "Renderer | None":
    if mode is None:
        return None
    from ..viz.frames.renderer import Renderer

    mode = one_of("render_mode", mode, RENDER_METADATA["render_modes"])
    return Renderer(mode, count, RENDER_METADATA["render_fps"])


def render_world(
    renderer: "Renderer | None", worlds: Worlds, has_started: bool, row: int = 0
) -> Any:
    if renderer is None:
        gymnasium.logger.warn("render() does nothing unless the environment has a render_mode")
        return None
    if not has_started:
        raise needs_reset(False, "render()")
    return renderer.render(worlds, row)
