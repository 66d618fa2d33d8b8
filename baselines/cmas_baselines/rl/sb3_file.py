"""The policy in a file that Stable-Baselines3 saved. That format holds pickles, which run code."""

import io
import json
import pickle
import zipfile
import zlib
from typing import Any

from cmas_env.aliases import FilePath
from cmas_env.errors import InputError
from cmas_env.files import read_bytes
from cmas_env.games import game_with_spaces
from cmas_env.players.rescaling import (
    check_bounds,
    in_unit_range,
    restore_statistics,
    was_rescaled,
    with_statistics,
)

from ..notes.kinds import LARGEST_NOTE, are_notes, kind_of_notes
from ..notes.wrappers import with_notes
from .extra import require_extra

_LARGEST_FILE = 1 << 30
_ARGUMENTS = ("observation_space", "action_space")
_NEEDED = (
    "policy_class",
    "policy_kwargs",
    "_last_obs",
    "_last_original_obs",
    "buffer_size",
    *_ARGUMENTS,
)


def load_sb3_policy(path: FilePath, statistics: FilePath | None = None) -> Any:
    """Whichever algorithm trained it, an object with `predict`.

    `statistics` is the file of its `VecNormalize`.
    """
    content = read_bytes(path, _LARGEST_FILE)
    stored = _stored_names(content, path)
    require_extra(f"playing {path}")
    from stable_baselines3.common.save_util import load_from_zip_file

    # Schedules are pickled functions, which can crash another version of Python.
    skipped = dict.fromkeys(stored - set(_NEEDED))
    try:
        loaded: Any = load_from_zip_file(io.BytesIO(content), custom_objects=skipped, device="cpu")
        data, parameters, _ = loaded
        reads_notes = kind_of_notes(data["observation_space"]) is not None
        if reads_notes:
            check_bounds(data["observation_space"], -LARGEST_NOTE, LARGEST_NOTE)
        else:
            _check_fit(data, path)
            check_bounds(data["observation_space"])
        if statistics is None and was_rescaled(data, are_notes if reads_notes else in_unit_range):
            raise InputError(
                f"{path} was trained on rescaled observations, as by VecNormalize; name the file "
                f"of their statistics too, as in {path}+vecnormalize.pkl"
            )
        arguments = (data[name] for name in _ARGUMENTS)
        policy = data["policy_class"](*arguments, lambda _: 0.0, **data["policy_kwargs"])
        policy.load_state_dict(parameters["policy"])
    except InputError:
        raise
    except Exception as error:  # unpickling can raise anything
        raise InputError(f"cannot load {path}: {type(error).__name__}: {error}") from error
    if statistics is not None:
        policy = with_statistics(policy, _statistics_in(statistics))
    return with_notes(policy) if reads_notes else policy


def _statistics_in(path: FilePath) -> Any:
    content = read_bytes(path, _LARGEST_FILE)
    try:
        statistics = pickle.loads(content)  # `VecNormalize.save` has no other format
    except Exception as error:  # unpickling can raise anything
        raise InputError(f"{path} is no file of VecNormalize: {type(error).__name__}") from error
    if "norm_obs" not in getattr(statistics, "__dict__", ()):
        raise InputError(f"{path} is no file of VecNormalize")
    restore_statistics(statistics)
    return statistics


def _stored_names(content: bytes, path: FilePath) -> set[str]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            return set(json.loads(archive.read("data")))
    except (zipfile.BadZipFile, zlib.error, KeyError, ValueError, TypeError, RuntimeError):
        raise InputError(f"{path} is damaged, or is no Stable-Baselines3 model") from None


def _check_fit(data: dict[str, Any], path: FilePath) -> None:
    observations, actions = (data[name] for name in _ARGUMENTS)
    if game_with_spaces(observations.shape or (), actions) is None:
        raise InputError(
            f"{path} was trained on another environment, with observations of shape "
            f"{observations.shape} and actions {actions}"
        )
