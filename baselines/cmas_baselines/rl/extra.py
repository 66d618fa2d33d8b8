"""The `rl` extra, which may be missing."""

import importlib

from cmas_env.errors import InputError


def require_extra(purpose: str) -> None:
    try:
        importlib.import_module("cmas_env.sb3")
    except ModuleNotFoundError as error:
        raise InputError(f"{purpose} needs Stable-Baselines3: {error}") from None
