"""An evolution that keeps its checkpoint and its results in a folder."""

import contextlib
from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import replace
from pathlib import Path
from typing import Any

from cmas_env.aliases import FilePath
from cmas_env.files import write_json
from cmas_env.players.results import marked

from ..reports.tidy import write_csv
from ..runs import episodes_done, open_workers, run_jobs
from ..runs.folder import open_run
from ..runs.records import Evolved
from .job import EvolutionJob
from .run import Champion
from .settings import FIXED_PLAYERS, SELF, EvolutionSettings

FORMAT = 1
_CHECKPOINT = "evolution"
_OUTPUTS = ("strategy.json", "network.json", "curve.csv", "curve.png", "result.json")

# Given the episodes that are left to play, a function to tell how many more are done.
ProgressBar = Callable[[int], AbstractContextManager[Callable[[int], None] | None]]


def evolve_in_folder(
    settings: EvolutionSettings,
    out: FilePath,
    threads: int,
    checkpoint_seconds: float = 10,
    progress_bar: ProgressBar = lambda episodes: contextlib.nullcontext(),
    scheduler: str | None = None,
    record: dict[str, Any] | None = None,
) -> Champion[Evolved]:
    picture = ["strategy.png"] * (settings.encoding == "continuous")
    with (
        open_workers(1, scheduler) as workers,
        open_run(out, "evolve", record or settings.record(), (*_OUTPUTS, *picture)) as folder,
    ):
        done = episodes_done([_CHECKPOINT], folder)
        with progress_bar(settings.total_episodes - done) as advance:
            here, there = (None, advance) if scheduler else (advance, None)
            job = EvolutionJob(_CHECKPOINT, settings, threads, here)
            (result,) = run_jobs([job], workers, folder, checkpoint_seconds, there or _ignore)
        champion = Champion.from_json(result | {"comparable": settings.unfair_edge is None})
        _write_results(champion, settings, folder.path)
    return champion


def _ignore(episodes: int) -> None:
    """A job in this process reports its progress by itself."""


def summary(champion: Champion[Evolved], settings: EvolutionSettings) -> dict[str, object]:
    nodes, links = champion.size
    return {
        **settings.conditions.to_json(),
        "comparable": champion.comparable,
        "mean": champion.score,
        "sem": champion.sem,
        "test_episodes": settings.test_episodes,
        "nodes": nodes,
        "links": links,
        **({"leads": champion.leads} if champion.leads else {}),
    }


def _write_results(champion: Champion[Evolved], settings: EvolutionSettings, folder: Path) -> None:
    from ..reports.charts import add_heading, save_figure
    from .choices_plot import choices_figure
    from .curve_plot import evolution_figure

    champion.strategy.save(folder / "strategy.json")
    if champion.network:
        champion.network.save(folder / "network.json")
    if settings.encoding == "continuous":
        opponents = FIXED_PLAYERS if settings.fixed_opponents is None else settings.fixed_opponents
        figure = choices_figure(champion.strategy, settings.rules, opponents)
        add_heading(figure, f"The champion's choices {settings.conditions}")
        save_figure(figure, folder / "strategy.png")
    met = (
        replace(settings.conditions, opponents=SELF) if settings.coevolves else settings.conditions
    )
    about = {**met.cells(), "comparable": champion.comparable}
    write_csv(folder / "curve.csv", champion.curve, about)
    write_json(folder / "result.json", {"format": FORMAT, **summary(champion, settings)})
    save_figure(
        evolution_figure(champion, marked(f"Evolution {met}", champion.comparable)),
        folder / "curve.png",
    )
