"""A training run that keeps its checkpoint and its results in a folder."""

import dataclasses
import logging
import math
import time
from collections.abc import Callable
from contextlib import AbstractContextManager

from cmas_env.files import FilePath, write_atomically, write_json

from ..charts import save_figure
from ..run_folder import RunFolder, open_run
from ..tidy import write_csv
from .checkpoint import checkpoint_of, restore
from .curve import curve_figure
from .final_score import FinalScore, episodes_to_score, final_score
from .settings import Settings
from .trainer import Trainer

FORMAT = 1
_OUTPUTS = ("policy.json", "model.zip", "curve.csv", "curve.png", "result.json")
_CHECKPOINT = "training"
_log = logging.getLogger("cmas_env")

# Given a label and an amount of work, a function to tell how much more is done.
ProgressBar = Callable[[str, int], AbstractContextManager[Callable[[int], None]]]


def train_in_folder(
    settings: Settings,
    out: FilePath,
    progress_bar: ProgressBar,
    *,
    test_episodes: int,
    threads: int,
    checkpoint_seconds: float,
    command: str,
) -> FinalScore:
    trainer = Trainer(settings, threads)  # first, since it may refuse the sizes or an opponent
    with open_run(out, "train", settings.record(), _OUTPUTS) as folder:
        if checkpoint := folder.load(_CHECKPOINT):
            restore(trainer, checkpoint)
        _train(trainer, folder, progress_bar, checkpoint_seconds)
        policy, model = trainer.export(command)
        policy.save(folder.path / "policy.json")
        write_atomically(folder.path / "model.zip", model)
        write_csv(folder.path / "curve.csv", trainer.curve)
        with progress_bar("Scoring", episodes_to_score(test_episodes)) as advance:
            score = final_score(policy, settings, test_episodes, threads, advance)
        write_json(folder.path / "result.json", {"format": FORMAT, **dataclasses.asdict(score)})
        save_figure(curve_figure(trainer.curve, score), folder.path / "curve.png")
    return score


def _train(trainer: Trainer, folder: RunFolder, progress_bar: ProgressBar, seconds: float) -> None:
    settings, curve = trainer.settings, trainer.curve
    left = settings.rounds - len(curve)
    _log.info(
        f"{left * settings.round_steps:,} of {settings.timesteps:,} timesteps are left to train "
        f"in {folder.path}."
    )
    rounds_a_report, saved = math.ceil(settings.rounds / 10), time.monotonic()
    with progress_bar("Training", left) as advance:
        while len(curve) < settings.rounds:
            trainer.play_round()
            if time.monotonic() - saved >= seconds or len(curve) == settings.rounds:
                folder.save(_CHECKPOINT, checkpoint_of(trainer))
                write_csv(folder.path / "curve.csv", curve)
                saved = time.monotonic()
            if len(curve) % rounds_a_report == 0:
                mean = sum(row["mean"] for row in curve[-rounds_a_report:]) / rounds_a_report
                _log.info(f"{curve[-1]['timesteps']:>13,} timesteps: training score {mean:.4f}")
            advance(1)
