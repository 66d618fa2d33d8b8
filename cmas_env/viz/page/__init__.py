"""The replay page: one HTML file that holds its data, its scripts and its styles."""

from collections.abc import Callable

import jinja2

from ..episode.recording import Recording
from .data import check_page_size, page_data

__all__ = ["check_page_size", "page_of"]


def page_of(
    recording: Recording, steps: range, follow: int, view: str, progress: Callable[[int], None]
) -> str:
    loader = jinja2.PackageLoader(__name__, "")
    templates = jinja2.Environment(loader=loader, autoescape=True, undefined=jinja2.StrictUndefined)
    templates.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    return templates.get_template("page.html").render(
        data=page_data(recording, steps, follow, view, progress),
        source=lambda name: loader.get_source(templates, name)[0],
    )
