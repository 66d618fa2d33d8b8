"""`cmas train`."""

import dataclasses
from typing import Annotated, Any, cast

import typer

from cmas_env.errors import InputError, one_of, whole_number
from cmas_env.play.evaluation import MOST_EPISODES
from cmas_env.players.kinds import Player
from cmas_env.players.results import Conditions
from cmas_env.rules import Rules
from cmas_env.threads import thread_count

from ...notes.kinds import COLUMNS
from ...rl.extra import require_extra
from ...rl.settings import TrainingSettings
from ...rl.tuning import (
    NOTES_TIMESTEPS,
    NOTES_TUNINGS,
    OFFER_TIMESTEPS,
    SHAPING_WEIGHT,
    TIMESTEPS,
    TUNINGS,
    default_timesteps,
    tuning_of,
)
from ...runs.folder import default_folder
from ...tasks import Learner, task_of
from ..console import as_typed
from ..options import (
    CheckpointSeconds,
    GivenRules,
    Json,
    Preset,
    RunOut,
    Seed,
    Threads,
    flag_of,
    with_rules,
)
from ..output import print_json, progress_bar
from ..players import find_opponents

_CHANGE_NO_POLICY = ("test_episodes", "out", "threads", "checkpoint_seconds", "json")

EXAMPLES = """
cmas train --preset open
cmas train --preset dense --self-play --team-reward 1
cmas train --preset alliance --self-play --shaping
"""


@with_rules
def train(
    context: typer.Context,
    algorithm: Annotated[
        str, typer.Option("--algorithm", "--algo", help="ppo, a2c or dqn.")
    ] = "ppo",
    preset: Preset = "sparse",
    opponents: Annotated[
        str | None, typer.Option(help="As in cmas evaluate. Default: mixed, or none in self-play.")
    ] = None,
    self_play: Annotated[
        bool, typer.Option("--self-play", help="Train all seats, with shared weights.")
    ] = False,
    team_reward: Annotated[
        float | None, typer.Option(help="The share, up to 1, of a reward that is the team's mean.")
    ] = None,
    shaping: Annotated[
        bool,
        typer.Option("--shaping", help="In self-play on alliance, add a bonus for reciprocating."),
    ] = False,
    shaping_weight: Annotated[
        float | None,
        typer.Option(
            help=f"The weight of that bonus; 0 turns it off. Default: {SHAPING_WEIGHT:g}."
        ),
    ] = None,
    timesteps: Annotated[
        int | None,
        typer.Option(
            help=f"The learner's steps, rounded up to whole rounds. Default: {TIMESTEPS:,}, "
            f"{NOTES_TIMESTEPS:,} on notes, and {OFFER_TIMESTEPS:,} on alliance."
        ),
    ] = None,
    notes: Annotated[
        str | None, typer.Option(help="On open: points (the default), model or none.")
    ] = None,
    conditional_store: Annotated[
        bool, typer.Option("--conditional-store", help="Choose from 16 actions, not 8.")
    ] = False,
    test_episodes: Annotated[int, typer.Option(help="For the final score.")] = 5000,
    out: RunOut = None,
    seed: Seed = 0,
    threads: Threads = None,
    checkpoint_seconds: CheckpointSeconds = 10,
    json: Json = False,
    *,
    rules: GivenRules,
) -> None:
    """Train a policy by reinforcement learning. The same command again resumes."""
    algorithm = one_of("algorithm", algorithm.lower(), TUNINGS)
    game = rules.checked(preset)
    kind = _kind_of_notes(notes, game, algorithm)
    if timesteps is None:
        context.params["timesteps"] = timesteps = default_timesteps(game, kind is not None)
    tuning = tuning_of(algorithm, game, kind is not None, self_play)
    if opponents is None and not self_play:
        context.params["opponents"] = opponents = "mixed"
    field = [] if opponents is None else find_opponents(opponents, game)
    if self_play and not isinstance(field, list) and opponents not in ("each", "mixed"):
        field = [cast(Player, field)]
    options = (
        conditional_store,
        kind,
        self_play,
        team_reward or 0.0,
        _weight(shaping, shaping_weight),
    )
    settings = TrainingSettings(algorithm, tuning, game, field, timesteps, seed, *options)
    whole_number("--test-episodes", test_episodes, 2, MOST_EPISODES)
    threads = thread_count(threads)
    require_extra("cmas train")
    from ...rl.run import train_in_folder
    from ...rl.shaping import TUNING as SHAPING_TUNING

    if shaping:
        settings = dataclasses.replace(settings, tuning=SHAPING_TUNING)
    record = settings.record()
    folder = out or default_folder(f"{'shaping' if shaping else algorithm}-{preset}", record)
    copies = [f"{settings.learners - 1} of its own copies"] * (settings.learners > 1)
    conditions = Conditions.of(game, " and ".join(filter(None, [*copies, opponents])) or "nobody")
    score = train_in_folder(
        settings,
        folder,
        progress_bar,
        test_episodes=test_episodes,
        threads=threads,
        checkpoint_seconds=checkpoint_seconds,
        command=_command(context),
        conditions=conditions,
        record=record,
    )
    if json:
        chosen: dict[str, Any] = {"algorithm": algorithm, "preset": preset, "seed": seed}
        chosen["opponents"] = opponents
        chosen["changed_rules"] = conditions.changed_rules
        sizes = {"timesteps": settings.timesteps, "test_episodes": test_episodes}
        print_json({**chosen, **sizes, **dataclasses.asdict(score), "out": str(folder)})
        return
    model = "" if shaping else f", and for Stable-Baselines3 as {folder / 'model.zip'}"
    print(
        f"The policy scores {score.mean:.4f} ± {score.sem:.4f} {conditions}, "
        f"over {test_episodes:,} fresh episodes.\n"
        f"Its lead over {score.best_manual}, the best hand rule, is "
        f"{score.lead:+.4f} ± {score.lead_sem:.4f}.\n"
        f"Saved as {folder / 'policy.json'}{model}"
    )


def _weight(shaping: bool, weight: float | None) -> float | None:
    if weight is not None and not shaping:
        raise InputError("--shaping-weight needs --shaping")
    return SHAPING_WEIGHT if shaping and weight is None else weight


def _kind_of_notes(word: str | None, rules: Rules, algorithm: str) -> str | None:
    if word is None:
        return (
            "points"
            if task_of(rules).learner is Learner.NOTES and algorithm in NOTES_TUNINGS
            else None
        )
    if one_of("kind of notes", word, (*COLUMNS, "none")) == "none":
        return None
    if algorithm not in NOTES_TUNINGS:
        raise InputError(f"{algorithm} does not train on notes; choose ppo or a2c")
    return word


def _command(context: typer.Context) -> str:
    """The words that make the same policy again."""
    words = ["cmas", "train"]
    for name in (option.name or "" for option in context.command.params):
        value, flag = context.params.get(name), flag_of(name)
        if value is False and getattr(Rules, name, None) is True:
            words.append(flag_of(f"no_{name}"))
        if name in _CHANGE_NO_POLICY or value is None or value is False or value == ():
            continue
        if name == "where":
            words += [word for condition in value for word in (flag, condition)]
            continue
        values = () if value is True else value if isinstance(value, tuple) else (value,)
        words += [flag, *map(str, values)]
    return as_typed(words)
