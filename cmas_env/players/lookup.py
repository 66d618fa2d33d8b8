"""The one path from a name, a file or an object to a player. Every entry point takes it."""

import functools
import logging
import os
import re
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from importlib import metadata
from typing import Any

from ..errors import InputError, shown, unknown
from ..files import JsonKind, read_json
from ..games import GAMES
from ..kit.game import BuiltIn
from ..rules import Rules
from .kinds import Player, Resolved
from .neat_networks import is_neat_network
from .policies import Policy
from .user_modules import IMPORT_WORD, imported

_GROUP, _OWN_PACKAGE = "cmas_env.players", "cmas_baselines."
_WITH_STATISTICS = re.compile(r"(?P<model>.+\.zip)\+(?P<statistics>.+)", re.IGNORECASE)


@dataclass(frozen=True)
class Catalogue:
    """The players that the baselines add: the bundled ones, and those in their kinds of file."""

    names: Collection[str]
    bundled: Callable[[str, Rules], Player]
    json_kinds: tuple[JsonKind[Player], ...]
    model: Callable[[str, str | None], Player]  # from an SB3 file, and that of its statistics


_registered: list[Catalogue] = []


def register_catalogue(catalogue: Catalogue) -> None:
    """The baselines do so on import, as a package registers its Gymnasium ids."""
    _registered[:] = [catalogue]


def resolve(player: Player, rules: Rules, other_names: Iterable[str] = ()) -> Resolved:
    """The player, ready for a seat under these rules."""
    found = find_player(player, rules, other_names)
    if isinstance(found, str):
        return rules.game.built_in[found]
    if isinstance(found, BuiltIn) and not isinstance(found, rules.game.player_types):
        home = next(each for each in GAMES if isinstance(found, each.player_types))
        raise _of_another_game(shown(player), home.preset, rules)
    return found if isinstance(found, Resolved) else Policy(found, rules)


def find_player(player: Player, rules: Rules, other_names: Iterable[str] = ()) -> Player:
    """What a word or a path stands for, as an object that needs its file no longer.

    A built-in name stays as it is, since what `random` plays depends on the game. `other_names`
    are valid where the player was given, and are suggested for a typo.
    """
    if isinstance(player, os.PathLike):
        return _in_file(os.fspath(player))
    if isinstance(player, str):
        return player if player in rules.game.built_in else _named(player, rules, other_names)
    owner: Any = getattr(player, "__self__", None)  # `network.activate` stands for its network
    is_policy = callable(getattr(player, "predict", player)) and not isinstance(player, type)
    if getattr(player, "__name__", None) == "activate" and is_neat_network(owner):
        return owner  # type: ignore[no-any-return]
    if is_policy or isinstance(player, Resolved) or is_neat_network(player):
        return player
    given: Any = player  # neat-python hands out genomes in pairs with their keys
    if any(hasattr(each, "connections") for each in (given if type(given) is tuple else [given])):
        raise InputError(
            "a genome is no player; give neat.nn.FeedForwardNetwork.create(genome, config)"
        )
    raise InputError(
        "a player is a built-in name, a Strategy, a path to one, a function of observations, "
        f"an object with predict() or a neat-python network with activate(), not {shown(player)}"
    )


def bundled_names() -> Collection[str]:
    return _catalogue().names


def _named(word: str, rules: Rules, other_names: Iterable[str]) -> Player:
    offers = _offered().get(word, [])
    meanings = [f"a player of {entry.module}" for entry in offers]
    if word in bundled_names():
        if offers:
            logging.getLogger("cmas_env").warning(
                f"{word} is the bundled player. {offers[0].module} offers that name too, and its "
                "player needs another."
            )
        return _catalogue().bundled(word, rules)
    path = _existing_file(word)
    if len(meanings := meanings + [f"the file ./{path}"] * bool(path)) > 1:
        raise InputError(f"{shown(word)} is ambiguous: it names {' and '.join(meanings)}")
    if offers:
        return _given_by(word, offers[0].load()(word, rules.preset), rules)
    if path:
        return _in_file(path)
    if match := _WITH_STATISTICS.fullmatch(word):
        return _catalogue().model(match["model"], match["statistics"])
    if not word.lower().endswith(".zip") and (match := IMPORT_WORD.fullmatch(word)):
        return _given_by(word, imported(match["module"], match["name"]), rules)
    if re.search(r"[./\\]", word):
        return _in_file(word)  # which says why it cannot be read
    for game in GAMES:
        if word in game.own_names:
            raise _of_another_game(word, game.preset, rules)
    known = (*rules.game.built_in, *bundled_names(), *_offered(), *other_names)
    raise unknown("player", word, tuple(dict.fromkeys(known)))


def _given_by(word: str, given: Any, rules: Rules) -> Player:
    if isinstance(given, str) and given == word:
        raise InputError(f"{word} leads back to itself")
    try:
        return find_player(given, rules)
    except InputError as error:
        raise InputError(f"{word}: {error}") from None


def _existing_file(word: str) -> str | None:
    """SB3's save and load add the ending .zip, so a word may lack it."""
    names = (word, f"{word}.zip")
    return next((name for name in names if os.path.isfile(os.path.expanduser(name))), None)


def _in_file(path: str) -> Player:
    if path.lower().endswith(".zip"):
        return _catalogue().model(path, None)
    if path.lower().endswith(".py"):
        raise InputError(f"name the player in that module, as in {path}:policy")
    if not os.path.isfile(path) and (match := _WITH_STATISTICS.fullmatch(path)):
        return _catalogue().model(match["model"], match["statistics"])
    kinds: list[JsonKind[Player]] = [kind for game in GAMES for kind in game.player_files]
    return read_json(path, *kinds, *_catalogue().json_kinds)


def _of_another_game(what: str, preset: str, rules: Rules) -> InputError:
    return InputError(
        f"{what} is a player of another game, and cannot play on {rules.task}; "
        f"choose the preset {preset}"
    )


def _catalogue() -> Catalogue:
    if not _registered:
        own = [entry for entry in _entry_points() if entry.module.startswith(_OWN_PACKAGE)]
        if not own:
            raise InputError("cmas-env is not installed whole; in its folder, run pip install .")
        own[0].load()
    return _registered[0]


def _offered() -> dict[str, list[metadata.EntryPoint]]:
    """Other packages' players, by name. Each entry is a function of a name and a preset."""
    offered: dict[str, list[metadata.EntryPoint]] = {}
    for entry in _entry_points():
        if not entry.module.startswith(_OWN_PACKAGE):
            offered.setdefault(entry.name, []).append(entry)
    return offered


@functools.cache
def _entry_points() -> list[metadata.EntryPoint]:
    entries = metadata.entry_points(group=_GROUP)
    return list({(entry.name, entry.value): entry for entry in entries}.values())
