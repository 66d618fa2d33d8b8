"""A training run that keeps its checkpoint and its results in a folder."""

import dataclasses
import logging
import math
import time
from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any

from cmas_env.aliases import FilePath
from cmas_env.files import write_atomically, write_json
from cmas_env.players.kinds import Player
from cmas_env.players.results import Conditions
from cmas_env.rules import Rules

from ..reports.charts import add_heading, save_figure
from ..reports.tidy import write_csv
from ..runs.folder import RunFolder, open_run
from ..scoring.offers import offer_chances
from ..scoring.offers_plot import offers_figure
from .checkpoint import checkpoint_of, restore
from .curve_plot import training_figure
from .judge import Judge, Score
from .settings import TrainingSettings
from .shaping import ShapingTrainer
from .trainer import Trainer

FORMAT = 1
_OUTPUTS = ("policy.json", "model.zip", "curve.csv", "curve.png", "result.json", "offers.png")
_CHECKPOINT = "training"
_CHECKS = 10
_log = logging.getLogger("cmas_env")

# Given a label and an amount of work, a function to tell how much more is done.
ProgressBar = Callable[[str, int], AbstractContextManager[Callable[[int], None]]]


def train_in_folder(
    settings: TrainingSettings,
    out: FilePath,
    progress_bar: ProgressBar,
    *,
    test_episodes: int,
    threads: int,
    checkpoint_seconds: float,
    command: str,
    conditions: Conditions,
    record: dict[str, Any],
) -> Score:
    # The trainer comes first, since it may refuse the sizes or an opponent.
    trainer = (Trainer if settings.shaping is None else ShapingTrainer)(settings, threads)
    with open_run(out, "train", record, _OUTPUTS) as folder:
        if checkpoint := folder.load(_CHECKPOINT):
            restore(trainer, checkpoint)
        judge, left = Judge(settings, threads), settings.rounds - len(trainer.curve)
        _log.info(
            f"{left * settings.round_steps:,} of {settings.timesteps:,} timesteps are left to "
            f"train in {folder.path}."
        )
        with progress_bar("Training", left) as advance:
            _train(trainer, judge, folder, checkpoint_seconds, advance, conditions)
        policy = trainer.policy(command)
        policy.save(folder.path / "policy.json")
        if isinstance(trainer, Trainer):
            write_atomically(folder.path / "model.zip", trainer.sb3_file())
        write_csv(folder.path / "curve.csv", trainer.curve, conditions.cells())
        with progress_bar("Scoring", 2 * test_episodes) as advance:
            score = judge.test(policy, test_episodes, advance)
        result: dict[str, Any] = {
            "format": FORMAT,
            **dataclasses.asdict(score),
            "test_episodes": test_episodes,
        }
        if settings.rates_neighbours:
            result["offers"] = _show_offers(policy, settings.rules, threads, folder)
        write_json(folder.path / "result.json", result | conditions.to_json())
        figure = training_figure(trainer.curve, score)
        shaped = f" with a shaping weight of {settings.shaping:g}" if settings.shaping else ""
        add_heading(figure, f"{settings.algorithm.upper()}{shaped} {conditions}")
        save_figure(figure, folder.path / "curve.png")
    return score


def _show_offers(policy: Player, rules: Rules, threads: int, folder: RunFolder) -> dict[str, Any]:
    """Draw what the policy does beside two hand rules, and return its chances as JSON."""
    players = {"the policy": policy, "tit-for-tat": "tit-for-tat", "forgiver": "forgiver"}
    chances = [offer_chances(player, rules, threads) for player in players.values()]
    figure = offers_figure(list(players), chances)
    save_figure(figure, folder.path / "offers.png")
    return {case: None if math.isnan(each) else each for case, each in chances[0]._asdict().items()}


def _train(
    trainer: Trainer | ShapingTrainer,
    judge: Judge,
    folder: RunFolder,
    checkpoint_seconds: float,
    advance: Callable[[int], None],
    conditions: Conditions,
) -> None:
    rounds, curve, saved = trainer.settings.rounds, trainer.curve, time.monotonic()
    checks = {math.ceil(rounds * (check + 1) / _CHECKS) for check in range(_CHECKS)}
    while len(curve) < rounds:
        row = trainer.play_round()
        row.update(validation=None, lead=None, lead_sem=None)
        if len(curve) in checks:
            score = judge.validate(trainer.policy())
            row.update(validation=score.mean, lead=score.lead, lead_sem=score.lead_sem)
            _log.info(
                f"{row['timesteps']:>13,} timesteps: {score.mean:.4f}, "
                f"a lead of {score.lead:+.4f} ± {score.lead_sem:.4f} over {score.best_manual}"
            )
        if time.monotonic() - saved >= checkpoint_seconds or len(curve) == rounds:
            folder.save(_CHECKPOINT, checkpoint_of(trainer))
            write_csv(folder.path / "curve.csv", curve, conditions.cells())
            saved = time.monotonic()
        advance(1)
    if isinstance(trainer, Trainer) and (seconds := trainer.stopwatch.seconds)["training"]:
        share = seconds["environment"] / seconds["training"]
        _log.info(f"Training took {seconds['training']:,.0f} s, {share:.0%} in the environment.")
