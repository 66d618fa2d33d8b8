"""`cmas landscape`."""

from pathlib import Path
from typing import Annotated

import typer

from cmas_env import InputError, Landscape
from cmas_env.readers.landscapes.options import Options
from cmas_env.readers.landscapes.reading import read_landscape

from ...reports.landscape import LandscapeSummary
from ..options import GivenRules, Json, with_reading
from ..output import print_json, print_table

EXAMPLES = """
cmas landscape values.csv
cmas landscape values.csv --fitness-column growth --rescale
"""


@with_reading
def landscape(
    file: Annotated[str, typer.Argument(help="CSV, a workbook, JSON or .npy.")],
    out: Annotated[Path | None, typer.Option(help="The picture. Default: under runs/.")] = None,
    json: Json = False,
    *,
    rules: GivenRules,
) -> None:
    """Show how a landscape's file is understood, without playing it."""
    from ...reports.charts import save_figure
    from ...reports.landscape_plot import landscape_figure

    picture = out or Path("runs") / f"landscape-{Path(file).stem}.png"
    if picture.suffix.lower() != ".png":
        raise InputError(f"--out names a .png file, not {picture}")
    keywords = rules.reading_keywords()
    fill, rescale, minimise = (keywords.pop(name, None) for name in ("fill", "rescale", "minimise"))
    reading = read_landscape(file, Options(**keywords))
    survey, obstacle = LandscapeSummary.of(reading, bool(minimise)), None
    try:
        Landscape(reading.values, fill, bool(rescale))
    except InputError as error:
        obstacle = str(error)
    save_figure(landscape_figure(survey, reading), picture)
    if json:
        print_json({**survey.to_json(), "obstacle": obstacle, "out": str(picture)})
        return
    print(f"{file}: {survey.reading}.\n")
    print_table(("figure", "value"), survey.rows())
    print(f"\nIt cannot be played yet: {obstacle}." if obstacle else "\nIt can be played.")
    print(f"Drawn in {picture}")
