"""`cmas train`."""

import dataclasses
import shlex
from typing import Annotated

import typer

from cmas_env.errors import one_of, whole_number
from cmas_env.evaluation import MOST_EPISODES
from cmas_env.threads import thread_count

from ...players.lookup import find_opponents
from ...rl.extra import require_extra
from ...rl.settings import Settings
from ...rl.tuning import TUNINGS
from ...runs.folder import default_folder
from ..options import (
    CheckpointSeconds,
    GivenRules,
    Json,
    Opponents,
    Preset,
    RunOut,
    Seed,
    Threads,
    flag_of,
    with_rules,
)
from ..output import print_json, progress_bar

_CHANGE_NO_POLICY = ("test_episodes", "out", "threads", "checkpoint_seconds", "json")


@with_rules
def train(
    context: typer.Context,
    algorithm: Annotated[
        str, typer.Option("--algorithm", "--algo", help="ppo, a2c or dqn.")
    ] = "ppo",
    preset: Preset = "sparse",
    opponents: Opponents = "mixed",
    timesteps: Annotated[
        int, typer.Option(help="The learner's steps, rounded up to whole rounds of episodes.")
    ] = 3_072_000,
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
    """Train a policy with Stable-Baselines3. The same command again resumes."""
    algorithm = one_of("algorithm", algorithm.lower(), TUNINGS)
    game = rules.checked(preset), find_opponents(opponents, preset)
    settings = Settings(algorithm, TUNINGS[algorithm], *game, timesteps, seed, conditional_store)
    whole_number("--test-episodes", test_episodes, 2, MOST_EPISODES)
    threads = thread_count(threads)
    require_extra("cmas train")
    from ...rl.run import train_in_folder

    folder = out or default_folder(f"{algorithm}-{preset}", settings.record())
    score = train_in_folder(
        settings,
        folder,
        progress_bar,
        test_episodes=test_episodes,
        threads=threads,
        checkpoint_seconds=checkpoint_seconds,
        command=_command(context),
    )
    if json:
        chosen = {"algorithm": algorithm, "preset": preset, "opponents": opponents, "seed": seed}
        sizes = {"timesteps": settings.timesteps, "test_episodes": test_episodes}
        print_json({**chosen, **sizes, **dataclasses.asdict(score), "out": str(folder)})
        return
    print(
        f"The policy scores {score.mean:.4f} ± {score.sem:.4f} on {preset} against {opponents}, "
        f"over {test_episodes:,} fresh episodes.\n"
        f"Its lead over {score.best_manual}, the best manual strategy, is "
        f"{score.lead:+.4f} ± {score.lead_sem:.4f}.\n"
        f"Saved as {folder / 'policy.json'}, and for Stable-Baselines3 as {folder / 'model.zip'}"
    )


def _command(context: typer.Context) -> str:
    """The words that make the same policy again."""
    words = ["cmas", "train"]
    for name in (option.name or "" for option in context.command.params):
        value, flag = context.params.get(name), flag_of(name)
        if name in _CHANGE_NO_POLICY or value is None or value is False or value == ():
            continue
        values = () if value is True else value if isinstance(value, tuple) else (value,)
        words += [flag, *map(str, values)]
    return shlex.join(words)
