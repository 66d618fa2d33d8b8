"""What the charts of studies, sweeps and arenas share."""

import io
import textwrap
from typing import Any

from matplotlib.figure import Figure

from cmas_env.aliases import FilePath
from cmas_env.drawing.colours import FAINT, SERIES
from cmas_env.files import write_atomically

MARKERS = "osD^vPX"
_LONGEST_LABEL = 28


def new_figure(
    rows: int, columns: int, size: tuple[float, float], **grid: Any
) -> tuple[Figure, Any]:
    """A figure that leaves pyplot's state alone, and its two-dimensional array of axes."""
    figure = Figure(size, layout="constrained")
    axes = figure.subplots(rows, columns, squeeze=False, **grid)
    for ax in axes.flat:
        ax.spines[["top", "right"]].set_visible(False)
        ax.set_axisbelow(True)
        ax.grid(axis="y", color=FAINT)
    return figure, axes


def series_style(index: int) -> dict[str, Any]:
    return {"color": SERIES[index % len(SERIES)], "marker": MARKERS[index % len(MARKERS)]}


def plain(text: str) -> str:
    """A user's text as a label: matplotlib would read $…$ as a formula, and hide a leading _."""
    if len(text) > _LONGEST_LABEL:
        text = "…" + text[1 - _LONGEST_LABEL :]  # paths differ at their ends
    return (" " if text.startswith("_") else "") + text.replace("$", r"\$")


def add_heading(figure: Figure, text: str) -> None:
    """A title that may hold users' words, wrapped to the figure's width."""
    lines = textwrap.wrap(
        text, int(11.5 * figure.get_figwidth()), max_lines=4, break_on_hyphens=False
    )
    figure.suptitle("\n".join(lines).replace("$", r"\$"), size=11)


def png_of(figure: Figure) -> bytes:
    content = io.BytesIO()
    figure.savefig(content, format="png", dpi=110, metadata={"Software": None})
    return content.getvalue()


def save_figure(figure: Figure, path: FilePath) -> None:
    write_atomically(path, png_of(figure))
