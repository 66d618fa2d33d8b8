"""Options that several commands share."""

import functools
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

from cmas_env import InputError, Landscape
from cmas_env.errors import real_number
from cmas_env.games import GAMES
from cmas_env.kit.keywords import KEYWORDS
from cmas_env.rules import PRESETS, Rules, make_rules

from .console import hold_notice

Preset = Annotated[str, typer.Option(help=f"The task: {', '.join(PRESETS)}.")]
Opponents = Annotated[
    str, typer.Option(help="mixed, each, one player, or a player for each seat with commas.")
]
Seed = Annotated[int, typer.Option(help="The same seed gives the same result.")]
Threads = Annotated[int | None, typer.Option(help="Default: all cores. Changes no result.")]
RunOut = Annotated[Path | None, typer.Option(help="Default: a folder under runs/.")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
CheckpointSeconds = Annotated[
    float,
    typer.Option(
        help="The work between checkpoints. Changes no result.",
        callback=lambda seconds: real_number("--checkpoint-seconds", seconds, 0, 86_400),
    ),
]
Scheduler = Annotated[
    str | None, typer.Option(help="A Dask scheduler's address. Default: this machine's cores.")
]


def _option_of(name: str) -> tuple[Any, str]:
    keyword = KEYWORDS[name]
    usual = keyword.unset or str(keyword.default).strip("()").replace(",", "")
    others = (
        f"{rules[name]} on {preset}"
        for preset, rules in PRESETS.items()
        if rules.get(name, keyword.default) != keyword.default
    )
    takers = [preset for game in GAMES if name in game.keywords for preset in game.presets]
    only = f" Only on {', '.join(takers)}." * (0 < len(takers) < len(PRESETS))
    return keyword.kind, f"{keyword.help}{only} Default: {', or '.join([usual, *others])}."


RULE_OPTIONS = {name: _option_of(name) for name in KEYWORDS if name != "landscape"}
_LANDSCAPE = {"landscape": (str, "A file of your own landscape, in place of NK.")}
_READING_OPTIONS: dict[str, tuple[Any, str]] = {
    "fitness_column": (str, "The landscape's column of values."),
    "bit_columns": (str, "Its column of points, or a column for each bit with commas between."),
    "fill": (float, "The value of points that the landscape lacks."),
    "rescale": (bool, "Map the landscape's values onto [0, 1]."),
    "minimise": (bool, "Its lower values are better."),
    "wild_type": (str, "The point, as the file spells it, that becomes 0."),
    "replicates": (str, "mean or median: how to join a point's several rows."),
    "where": (list[str], "Read only the rows with COLUMN=VALUE. Repeatable."),
    "sheet": (str, "The sheet of a workbook that has several."),
}


class GivenRules(dict[str, Any]):
    """The rules that a command's user gave, and the options that say how to read a landscape."""

    def __init__(self, rules: dict[str, Any], reading: dict[str, Any]) -> None:
        super().__init__(rules)
        self._reading = reading
        if "landscape" in reading:
            self["landscape"] = self.read_landscape(reading.pop("landscape"))

    def reading_keywords(self) -> dict[str, Any]:
        """As `Landscape.load` takes them."""
        keywords = {**self._reading, "n": self.get("n")}
        keywords["fitness"] = keywords.pop("fitness_column", None)
        if columns := keywords.pop("bit_columns", None):
            keywords["bits"] = columns.split(",")
        pairs = [condition.partition("=") for condition in keywords.get("where", ())]
        keywords["where"] = {column: value for column, equals, value in pairs if equals} or None
        if len(keywords["where"] or ()) < len(pairs):
            raise InputError("--where takes COLUMN=VALUE, and each column once")
        return keywords

    def read_landscape(self, path: str) -> Landscape:
        landscape = Landscape.load(path, **self.reading_keywords())
        hold_notice(f"{path}: {landscape.reading}.")
        return landscape

    def require_landscape(self) -> None:
        """Refuse reading options that have no landscape to read."""
        if self._reading and "landscape" not in self:
            raise InputError(f"{flag_of(next(iter(self._reading)))} needs --landscape")

    def checked(self, preset: str) -> Rules:
        self.require_landscape()
        return make_rules(preset, self)


def with_rules(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command an option for each rule. Its `rules` argument gets them as `GivenRules`."""
    return _with_options(command, RULE_OPTIONS, _LANDSCAPE | _READING_OPTIONS)


def with_reading(command: Callable[..., None]) -> Callable[..., None]:
    """`with_rules` for a command that only reads a landscape."""
    return _with_options(command, {"n": RULE_OPTIONS["n"]}, _READING_OPTIONS)


def _with_options(
    command: Callable[..., None], of_rules: dict[str, Any], of_reading: dict[str, Any]
) -> Callable[..., None]:
    @functools.wraps(command)
    def with_options(**arguments: Any) -> None:
        rules = GivenRules(_take(arguments, of_rules), _take(arguments, of_reading))
        command(**arguments, rules=rules)

    own = [each for each in inspect.signature(command).parameters.values() if each.name != "rules"]
    added = [
        inspect.Parameter(
            name,
            inspect.Parameter.KEYWORD_ONLY,
            default=None,
            annotation=Annotated[
                kind | None, typer.Option(_switch_of(name), help=text, rich_help_panel=group)
            ],
        )
        for group, options in (("Rules", of_rules), ("Your own landscape", of_reading))
        for name, (kind, text) in options.items()
    ]
    with_options.__signature__ = inspect.Signature([*own, *added])  # type: ignore[attr-defined]
    with_options.__annotations__ = {each.name: each.annotation for each in (*own, *added)}
    return with_options


def flag_of(name: str) -> str:
    return "--" + name.replace("_", "-")


def _switch_of(name: str) -> str:
    """A rule that is on by default needs a way to be turned off."""
    is_on = getattr(Rules, name, None) is True
    return f"{flag_of(name)}/{flag_of(f'no_{name}')}" if is_on else flag_of(name)


def _take(arguments: dict[str, Any], options: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name in options if (value := arguments.pop(name)) not in (None, [])}
