"""A command's `--help`: options in groups, the players' names, and examples."""

import textwrap
from typing import Any

from typer.core import TyperCommand

from cmas_env.games import GAMES

from ..pretrained import BUNDLED

_RUNNING = ("out", "threads", "json", "scheduler", "checkpoint_seconds", "help")
_TAKE_PLAYERS = {"player", "players", "opponents"}


class GroupedCommand(TyperCommand):
    """A command whose epilog is its module's `EXAMPLES`, a command a line."""

    def format_options(self, ctx: Any, formatter: Any) -> None:
        groups: dict[str, list[tuple[str, str]]] = {"Arguments": [], "Options": [], "Running": []}
        for parameter in self.get_params(ctx):
            if record := parameter.get_help_record(ctx):
                groups.setdefault(_group_of(parameter), []).append(record)
        for title, records in groups.items():
            if records:
                with formatter.section(title):
                    formatter.write_dl(records)
        if _TAKE_PLAYERS & {parameter.name for parameter in self.params}:
            with formatter.section("Players"):
                formatter.write("".join(_paragraph(*each, formatter.width) for each in _players()))

    def format_epilog(self, ctx: Any, formatter: Any) -> None:
        with formatter.section("Examples"):  # unwrapped, so that they can be copied
            formatter.write(textwrap.indent((self.epilog or "").strip(), "  ") + "\n")


def _group_of(parameter: Any) -> str:
    if parameter.param_type_name == "argument":
        return "Arguments"
    return getattr(parameter, "rich_help_panel", None) or (
        "Running" if parameter.name in _RUNNING else "Options"
    )


def _paragraph(title: str, text: str, width: int) -> str:
    """Click would break a name at its hyphen."""
    lines = textwrap.wrap(f"{title}: {text}", width - 4, break_on_hyphens=False)
    return "  " + "\n    ".join(lines) + "\n"


def _players() -> list[tuple[str, str]]:
    own = [(" and ".join(game.presets), ", ".join(game.own_names)) for game in GAMES]
    files = "a JSON file, module:object, or an SB3 .zip, which holds pickles and can run code"
    return [*own, ("bundled", ", ".join(BUNDLED)), ("your own", files)]
