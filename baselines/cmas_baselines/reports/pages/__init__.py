"""Reports as single HTML files that work offline."""

import base64
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import jinja2
from matplotlib.figure import Figure

from ..charts import png_of


@dataclass(frozen=True)
class Picture:
    name: str
    title: str
    caption: str
    png: bytes

    @classmethod
    def of(cls, figure: Figure, name: str, title: str, caption: str) -> "Picture":
        return cls(name, title, caption, png_of(figure))

    @property
    def address(self) -> str:
        return "data:image/png;base64," + base64.b64encode(self.png).decode()


def render(template: str, **values: Any) -> str:
    """Every value is escaped, so that users' text stays text."""
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return templates.get_template(template).render(**values)
