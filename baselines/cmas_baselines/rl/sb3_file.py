"""The policy in a file that Stable-Baselines3 saved. That format holds pickles, which run code."""

import io
import json
import pickle
import zipfile
import zlib
from typing import Any

from cmas_env.errors import InputError
from cmas_env.files import FilePath, read_bytes
from cmas_env.game.actions import ALL_ACTIONS, OBSERVATION_SIZE, PLAIN_ACTIONS
from cmas_env.game.rescaling import Rescaled, was_rescaled

from ..notes.kinds import COLUMNS
from ..notes.wrappers import with_notes
from .extra import require_extra

_LARGEST_FILE = 1 << 30
_ARGUMENTS = ("observation_space", "action_space")
_NEEDED = ("policy_class", "policy_kwargs", "_last_obs", "_last_original_obs", *_ARGUMENTS)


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
        _check_fit(data, path)
        if statistics is None and was_rescaled(data):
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
        policy = Rescaled(policy, _statistics_in(statistics))
    return with_notes(policy) if len(policy.observation_space.shape) == 2 else policy


def _statistics_in(path: FilePath) -> Any:
    content = read_bytes(path, _LARGEST_FILE)
    try:
        statistics = pickle.loads(content)  # `VecNormalize.save` has no other format
    except Exception as error:  # unpickling can raise anything
        raise InputError(f"{path} is no file of VecNormalize: {type(error).__name__}") from error
    if "norm_obs" not in getattr(statistics, "__dict__", ()):
        raise InputError(f"{path} is no file of VecNormalize")
    statistics.__dict__.update(class_attributes={}, returns=None)  # which saving has dropped
    return statistics


def _stored_names(content: bytes, path: FilePath) -> set[str]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            return set(json.loads(archive.read("data")))
    except (zipfile.BadZipFile, zlib.error, KeyError, ValueError, TypeError, RuntimeError):
        raise InputError(f"{path} is damaged, or is no Stable-Baselines3 model") from None


def _check_fit(data: dict[str, Any], path: FilePath) -> None:
    observations, actions = (data[name] for name in _ARGUMENTS)
    shape, count = observations.shape or (), getattr(actions, "n", 0)
    bits = count // 6 - 2
    if shape in [(count // 2, columns) for columns in COLUMNS.values()]:
        return
    is_open = shape == (OBSERVATION_SIZE + 3 * bits,) and bits > 0
    if not is_open and (shape != (OBSERVATION_SIZE,) or count not in (PLAIN_ACTIONS, ALL_ACTIONS)):
        raise InputError(
            f"{path} was trained on another environment, with observations of shape "
            f"{observations.shape} and actions {actions}"
        )
