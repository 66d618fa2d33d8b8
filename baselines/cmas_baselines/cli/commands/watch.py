"""`cmas watch`."""

from pathlib import Path
from typing import Annotated

import typer

from cmas_env.players.lookup import resolve
from cmas_env.players.results import Conditions, is_comparable, marked

from ..caveats import note_strangers
from ..options import GivenRules, Json, Opponents, Preset, Seed, with_rules
from ..output import print_json, progress_bar
from ..players import find_opponents

EXAMPLES = """
cmas watch rtts --out replay.html
cmas watch modeller --preset open --last 40 --out open.gif
cmas watch tit-for-tat --preset alliance --out alliances.html
"""
_VIEWS = "sphere, or map for n up to 16. The alliance game also has alliances, its default."


@with_rules
def watch(
    player: Annotated[str, typer.Argument(help="A player's name, or a file.")],
    out: Annotated[Path, typer.Option(help="A .gif, a .png or an .html page.")],
    preset: Preset = "sparse",
    opponents: Opponents = "mixed",
    seed: Seed = 0,
    first: Annotated[int, typer.Option(help="The first step to show.")] = 0,
    last: Annotated[int | None, typer.Option(help="The last step, and a PNG's only one.")] = None,
    follow: Annotated[int, typer.Option(help="The seat to follow. PLAYER's is 0.")] = 0,
    view: Annotated[str | None, typer.Option(help=_VIEWS)] = None,
    frames_per_step: Annotated[
        int, typer.Option(help="Of a GIF of the sphere or map. More are smoother.")
    ] = 3,
    json: Json = False,
    *,
    rules: GivenRules,
) -> None:
    """Play one episode, and write it as an animation, a picture or a page."""
    from cmas_env.viz.episode.recording import Recording
    from cmas_env.viz.replay.export import Export

    checked = rules.checked(preset)
    export = Export.checked(checked, out, first, last, follow, view, frames_per_step)
    seated = resolve(player, checked), checked, find_opponents(opponents, checked)
    note_strangers({player: seated[0]}, [checked])
    recording = Recording(*seated, seed, name=player)
    with progress_bar("Drawing", len(export.steps)) as advance:
        export.write(recording, advance)
    scores = recording.scores.tolist()
    conditions, comparable = Conditions.of(checked, opponents), is_comparable(seated[0], checked)
    if json:
        settings = {"player": player, **conditions.to_json(), "seed": seed}
        seats = {"comparable": comparable, "players": recording.names, "scores": scores}
        print_json({**settings, "out": str(out), "score": scores[0], **seats})
    else:
        score = marked(f"{scores[0]:.4f}", comparable)
        print(f"Wrote {out}. {player} scored {score} in this episode, {conditions}.")
