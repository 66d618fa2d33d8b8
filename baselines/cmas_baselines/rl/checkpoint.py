"""A trainer between rounds, as JSON. Its arrays are in NumPy's format, and hold no pickle."""

import base64
import io
import json
from typing import Any

import numpy as np
import torch

from cmas_env.errors import InputError

from .conditioning import Calibration
from .shaping import ShapingTrainer
from .trainer import Trainer

FORMAT = 1
_REPLAY = ("observations", "next_observations", "actions", "rewards", "dones")


def checkpoint_of(trainer: Trainer | ShapingTrainer) -> str:
    networks, optimizer = _learned_parts(trainer)
    groups = {"policy": networks.state_dict()}
    for index, moments in optimizer.state_dict()["state"].items():
        groups[f"optimizer-{index}"] = moments
    if isinstance(trainer, Trainer):
        if trainer.env.calibration:
            groups["calibration"] = vars(trainer.env.calibration)
        if hasattr(trainer.model, "replay_buffer") and len(trainer.curve) < trainer.settings.rounds:
            replay = trainer.model.replay_buffer
            groups["replay"] = {name: getattr(replay, name)[: replay.size()] for name in _REPLAY}
    arrays: dict[str, Any] = {
        f"{group}/{name}": array.numpy() if torch.is_tensor(array) else array
        for group, members in groups.items()
        for name, array in members.items()
    }
    packed = io.BytesIO()
    np.savez(packed, **arrays)
    encoded = base64.b64encode(packed.getvalue()).decode()
    return json.dumps({"format": FORMAT, "curve": trainer.curve, "arrays": encoded})


def restore(trainer: Trainer | ShapingTrainer, checkpoint: str) -> None:
    state = json.loads(checkpoint)
    if state["format"] > FORMAT:
        raise InputError("the checkpoint was written by a later release of cmas-env")
    groups: dict[str, dict[str, Any]] = {}
    with np.load(io.BytesIO(base64.b64decode(state["arrays"])), allow_pickle=False) as arrays:
        for key, array in arrays.items():
            group, name = key.split("/")
            groups.setdefault(group, {})[name] = array

    networks, optimizer = _learned_parts(trainer)
    trainer.curve = state["curve"]
    networks.load_state_dict(_tensors(groups["policy"]))
    moments = {
        int(group.removeprefix("optimizer-")): _tensors(members)
        for group, members in groups.items()
        if group.startswith("optimizer-")
    }
    optimizer.load_state_dict({**optimizer.state_dict(), "state": moments})
    if isinstance(trainer, ShapingTrainer):
        return
    model = trainer.model
    model.num_timesteps = trainer.curve[-1]["timesteps"]
    if "calibration" in groups:
        trainer.env.calibration = Calibration(**groups["calibration"])
    if "replay" in groups:
        replay, calls = model.replay_buffer, model.num_timesteps // model.n_envs
        for name, rows in groups["replay"].items():
            getattr(replay, name)[: len(rows)] = rows
        replay.pos, replay.full = calls % replay.buffer_size, calls >= replay.buffer_size
        model._n_calls = calls  # it times the target network's updates


def _learned_parts(trainer: Trainer | ShapingTrainer) -> tuple[Any, Any]:
    if isinstance(trainer, ShapingTrainer):
        return trainer.networks, trainer.optimizer
    return trainer.model.policy, trainer.model.policy.optimizer


def _tensors(arrays: dict[str, Any]) -> dict[str, Any]:
    return {name: torch.tensor(array) for name, array in arrays.items()}
