"""Players by the words that name them on the command line."""

import importlib
import operator
import os
import re
import sys
import traceback
from pathlib import Path
from typing import Any

import cloudpickle

from cmas_env.errors import InputError
from cmas_env.files import FilePath, read_json
from cmas_env.game.continuous import CONTINUOUS_FILE
from cmas_env.game.players import BUILT_IN, Player, is_policy, resolve
from cmas_env.game.roster import OPPONENT_SETS
from cmas_env.game.rules import Rules, make_rules
from cmas_env.game.strategy import STRATEGY_FILE

from .. import pretrained
from ..evolution.network import NETWORK_FILE, Network
from ..pretrained import BUNDLED, by_name
from ..rl.network_policy import POLICY_FILE
from ..rl.sb3_file import load_sb3_policy
from ..runs.records import is_users_own

_WITH_STATISTICS = re.compile(r"(?P<model>.+\.zip)\+(?P<statistics>.+)", re.IGNORECASE)
_IMPORT = re.compile(r"(?P<module>.+\.py|[^\W\d][\w.]+|\w):(?P<name>[^\W\d][\w.]*)")


def load(name: FilePath, preset: str | None = None, **rules: Any) -> Any:
    """A bundled player of `preset`, by default sparse; or the player in a file.

    `neat` is a `Strategy`, `neat-continuous` a `ContinuousStrategy`, and the others have SB3's
    `predict`. An SB3 `.zip` holds pickles, so loading one can run any code.

    Those that keep notes must know the game. `evaluate` and the environments tell them; for a loop
    of your own under changed rules, give the preset and the keywords here.
    """
    is_file = isinstance(name, os.PathLike) or (
        isinstance(name, str) and re.search(r"[./\\]", name)
    )
    if not is_file:
        return pretrained.load(name, preset or "sparse", **rules)  # type: ignore[arg-type]
    player = _player_in_file(os.fspath(name))
    if (preset or rules) and hasattr(player, "fitted_to"):
        return player.fitted_to(make_rules(preset or "sparse", rules))
    return player


def find_player(word: str, preset: str, other_names: tuple[str, ...] = ()) -> Player:
    """A built-in or bundled name, a file, or `module:object`."""
    if word in BUILT_IN:
        return word  # what `random` plays depends on the game
    if word in BUNDLED:
        return by_name(word, preset)
    path = os.path.expanduser(word)
    if not os.path.isfile(path) and (match := _WITH_STATISTICS.fullmatch(word)):
        return load_sb3_policy(match["model"], match["statistics"])
    if os.path.isfile(path) or word.lower().endswith(".zip"):
        return _player_in_file(word)
    if os.path.isfile(f"{path}.zip"):  # SB3's save and load add the ending too
        return load_sb3_policy(f"{word}.zip")
    if match := _IMPORT.fullmatch(word):
        return _imported_player(match["module"], match["name"])
    return resolve(word, Rules(), other_names)  # which says what is wrong with it


def find_opponents(words: str, preset: str, other_names: tuple[str, ...] = ()) -> Player:
    """A set's name, one player, or a player for each seat with commas between."""
    if words in OPPONENT_SETS:
        return words
    if "," not in words or os.path.exists(words):
        return find_player(words, preset, (*OPPONENT_SETS, *other_names))
    seats = [word.strip() for word in words.split(",")]
    players = {word: find_player(word, preset) for word in dict.fromkeys(seats)}
    return [players[word] for word in seats]


def _player_in_file(path: str) -> Player:
    if path.lower().endswith(".zip"):
        return load_sb3_policy(path)
    if path.lower().endswith(".py"):
        raise InputError(f"name the player in that module, as in {path}:policy")
    player = read_json(path, STRATEGY_FILE, POLICY_FILE, CONTINUOUS_FILE, NETWORK_FILE)
    return player.strategy() if isinstance(player, Network) else player


def _imported_player(module: str, name: str) -> Player:
    word = f"{module}:{name}"
    try:
        found = _import(module)
    except InputError:
        raise
    except Exception as error:  # the user's own code has run
        frame = traceback.extract_tb(error.__traceback__)[-1]
        place = "" if frame.filename.startswith("<") else f" ({frame.filename}:{frame.lineno})"
        raise InputError(f"cannot import {word}: {type(error).__name__}: {error}{place}") from error
    try:
        player = operator.attrgetter(name)(found)
        if not is_policy(player):  # whether that fits is told once the game is known
            resolve(player, Rules())
    except (AttributeError, InputError) as error:
        raise InputError(f"{word}: {error}") from None
    return player


def _import(module: str) -> object:
    """Like `python -m`, it also looks in the current folder. The path stays for later imports."""
    file = Path(module).expanduser().resolve() if module.endswith(".py") else None
    if file and not file.is_file():
        raise InputError(f"cannot import {module}: there is no such file")
    folder = str(file.parent if file else Path.cwd())
    if folder not in sys.path:
        sys.path.append(folder)
    importlib.invalidate_caches()
    found = importlib.import_module(file.stem if file else module)
    if file and Path(getattr(found, "__file__", None) or "").resolve() != file:
        raise InputError(f"cannot import {module}: another module has the name {file.stem!r}")
    if is_users_own(found):
        cloudpickle.register_pickle_by_value(found)  # a cluster's workers do not have this file
    return found
