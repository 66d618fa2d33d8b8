"""The modules that pickles from earlier versions name, made from today's when one is imported."""

import importlib
import sys
from importlib import abc, machinery
from types import ModuleType
from typing import Any

from .errors import InputError

# By old module: the modules that now hold its names.
_HOMES = {
    "actions": "games.paper.spaces kit.spaces",
    "strategy": "games.paper.strategy",
    "evaluation": "play.evaluation",
    "simulation": "play.simulation",
    "game": "",
    "game.action_formats": "kit.spaces",
    "game.actions": "games.paper.spaces games.open.spaces kit.spaces",
    "game.alliance_players": "games.alliance.players",
    "game.asking": "players.asking",
    "game.columns": "games.paper.spaces games.alliance.players games.classic.game",
    "game.continuous": "games.paper.players",
    "game.cppn": "kit.cppn",
    "game.heuristics": "games.classic.heuristics",
    "game.network": "kit.network",
    "game.open_rules": "games.open.players",
    "game.paper_players": "games.paper.players",
    "game.policies": "players.policies",
    "game.rescaling": "players.rescaling",
    "game.rules": "rules",
    "game.strategy": "games.paper.strategy",
    "game.trial_players": "games.classic.game",
    "landscapes": "",
    "landscapes.interactions": "readers.landscapes.interactions",
    "landscapes.landscape": "kit.landscape",
    "landscapes.spelling": "readers.landscapes.spelling",
}
_RENAMED = {"Hearing": "SeatNetwork"}


class _OldModules(abc.MetaPathFinder, abc.Loader):
    def find_spec(self, name: str, path: Any, target: Any = None) -> machinery.ModuleSpec | None:
        package, _, old = name.partition(".")
        if package == __package__ and old == "worlds":  # only a pickled environment names it
            raise InputError("this environment was pickled by another version of cmas-env")
        if package != __package__ or old not in _HOMES:
            return None
        return machinery.ModuleSpec(name, self, is_package=not _HOMES[old])

    def exec_module(self, module: ModuleType) -> None:
        for home in _HOMES[module.__name__.partition(".")[2]].split():
            names = vars(importlib.import_module(f"{__package__}.{home}"))
            vars(module).update({key: names[key] for key in names if not key.startswith("__")})
            vars(module).update({old: names[new] for old, new in _RENAMED.items() if new in names})


def install_old_names() -> None:
    sys.meta_path.append(_OldModules())
