"""An evolution that keeps its checkpoint and its results in a folder."""

import contextlib
from collections.abc import Callable
from contextlib import AbstractContextManager
from pathlib import Path

from cmas_env.files import FilePath, write_json

from ..reports.tidy import write_csv
from ..runs import episodes_done, open_workers, run_jobs
from ..runs.folder import open_run
from ..runs.records import Evolved
from .job import EvolutionJob
from .run import FIXED_PLAYERS, Champion
from .settings import EvolutionSettings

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
) -> Champion[Evolved]:
    picture = ["strategy.png"] * (settings.encoding == "continuous")
    with (
        open_workers(1, scheduler) as workers,
        open_run(out, "evolve", settings.record(), (*_OUTPUTS, *picture)) as folder,
    ):
        done = episodes_done([_CHECKPOINT], folder)
        with progress_bar(settings.total_episodes - done) as advance:
            here, there = (None, advance) if scheduler else (advance, None)
            job = EvolutionJob(_CHECKPOINT, settings, threads, here)
            (result,) = run_jobs([job], workers, folder, checkpoint_seconds, there or _ignore)
        champion = Champion.from_json(result)
        _write_results(champion, settings, folder.path)
    return champion


def _ignore(episodes: int) -> None:
    """A job in this process reports its progress by itself."""


def summary(champion: Champion[Evolved], settings: EvolutionSettings) -> dict[str, object]:
    nodes, links = champion.size
    return {
        "mean": champion.score,
        "sem": champion.sem,
        "test_episodes": settings.test_episodes,
        "nodes": nodes,
        "links": links,
        **({"leads": champion.leads} if champion.leads else {}),
    }


def _write_results(champion: Champion[Evolved], settings: EvolutionSettings, folder: Path) -> None:
    from ..reports.charts import save_figure
    from .choices_plot import choices_figure
    from .curve_plot import evolution_figure

    champion.strategy.save(folder / "strategy.json")
    if champion.network:
        champion.network.save(folder / "network.json")
    if settings.encoding == "continuous":
        opponents = FIXED_PLAYERS if settings.fixed_opponents is None else settings.fixed_opponents
        figure = choices_figure(champion.strategy, settings.rules, opponents)
        save_figure(figure, folder / "strategy.png")
    write_csv(folder / "curve.csv", champion.curve)
    write_json(folder / "result.json", {"format": FORMAT, **summary(champion, settings)})
    save_figure(evolution_figure(champion), folder / "curve.png")
