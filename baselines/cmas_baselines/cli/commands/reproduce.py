"""`cmas reproduce`."""

import contextlib
import dataclasses
import functools
from typing import TYPE_CHECKING, Annotated

import typer

from ...runs import episodes_done, open_workers, run_jobs
from ...runs.folder import default_folder, open_run
from ...study.folder import OUTPUTS, mark_folder, plan_for
from ...study.plan import make_plan
from ..console import as_typed, notice
from ..options import (
    CheckpointSeconds,
    GivenRules,
    Json,
    RunOut,
    Scheduler,
    Seed,
    Threads,
    with_rules,
)
from ..output import print_json, print_table, progress_bar

if TYPE_CHECKING:
    from ...study.data import Data

Size = Annotated[int | None, typer.Option(help="Default: the scale's.")]

EXAMPLES = """
cmas reproduce --scale quick
cmas reproduce --scale laptop --dry-run
"""


@with_rules
def reproduce(
    scale: Annotated[str, typer.Option(help="quick, laptop, large or paper.")] = "quick",
    out: RunOut = None,
    preset: Annotated[str | None, typer.Option(help="Only this one. Default: both.")] = None,
    repeats: Size = None,
    population: Size = None,
    generations: Size = None,
    episodes: Size = None,
    test_episodes: Size = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Only say what it takes.")] = False,
    scheduler: Scheduler = None,
    seed: Seed = 0,
    threads: Threads = None,
    checkpoint_seconds: CheckpointSeconds = 30,
    json: Json = False,
    readings: Annotated[
        bool, typer.Option(help="Also judge the claims under the other readings of the paper.")
    ] = True,
    complete: Annotated[
        bool, typer.Option("--complete", help="Add the runs that an older folder lacks.")
    ] = False,
    *,
    rules: GivenRules,
) -> None:
    """Run the paper's study and judge its claims. The same command again resumes."""
    sizes = {
        "repeats": repeats,
        "population": population,
        "generations": generations,
        "episodes": episodes,
        "test_episodes": test_episodes,
    }
    rules.require_landscape()
    plan = make_plan(scale, sizes, preset, seed, rules)
    path = out or default_folder(f"study-{scale}", plan.record())
    plan = plan_for(path, dataclasses.replace(plan, tries_readings=readings), complete)
    jobs = plan.episodes_by_job()
    left = total = sum(jobs.values())
    with contextlib.ExitStack() as stack:
        workers = stack.enter_context(open_workers(threads, scheduler))
        if not dry_run:
            folder = stack.enter_context(open_run(path, "reproduce", plan.record(), OUTPUTS))
            mark_folder(folder.path, plan)
            left -= episodes_done(jobs, folder)

        from ...study.experiments import run_experiments
        from ...study.forecast import seconds_needed, spoken
        from ...study.trace import compile_tracing

        cores = workers.cores()
        if left and cores > 1 and not (dry_run or scheduler):
            # The forecast compiles the other kernels, and would leave the workers idle.
            workers.submit(compile_tracing, list(plan.games.values()))
        seconds = seconds_needed(plan, left, cores)
        forecast = (
            f"{plan.evolutions():,} evolutions and {total:,} episodes"
            f"{'' if left == total else f', of which {left:,} are left'}: "
            f"about {spoken(seconds)} on {cores} core{'s' * (cores > 1)}."
        )
        facts = {
            "scale": scale,
            "tasks": list(map(plan.task, plan.games)),
            "evolutions": plan.evolutions(),
            "episodes": total,
        }
        if dry_run:
            print_json({**facts, "cores": cores, "seconds": seconds}) if json else print(forecast)
            return
        notice(forecast)
        with progress_bar("Playing", left) as advance:
            run = functools.partial(
                run_jobs,
                workers=workers,
                folder=folder,
                slice_seconds=checkpoint_seconds,
                progress=advance,
            )
            data = run_experiments(plan, run)

        from ...study.report import replay_options, write_report
        from ...study.summary import findings, tally

        claims = write_report(data, folder)
    verdicts = {claim["id"]: claim["verdict"] for claim in claims}
    if json:
        print_json({**facts, "verdicts": verdicts, "report": str(path / "report.html")})
        return
    _print_scores(data)
    print()
    for finding in findings(data, claims):
        print(finding)
    champion = as_typed([str(path / "data" / "champion.json")])
    print(
        f"Of the paper's {len(claims)} claims, {tally(claims)}. See {path / 'report.html'}\n\n"
        f"Watch a champion:  cmas watch {champion} {replay_options(plan)} --out replay.html\n"
        "Try the open task: cmas evaluate random flip-in-turn ppo modeller --preset open"
    )


def _print_scores(data: "Data") -> None:
    from ...study.evidence import Estimate
    from ...study.plan import FIXED_PLAYERS

    def fixed(preset: str, player: str) -> str:
        return "{mean:.4f} ± {sem:.4f}".format(**data.fixed_row(preset, "mixed", player))

    def evolved(preset: str, role: str) -> str:
        score = Estimate.of(data.played(preset, ["mixed"], role)[0])
        return f"{score.value:.4f} ± {score.sem:.4f}"

    presets = list(data.plan.games)
    rows = [[name, *(fixed(preset, name) for preset in presets)] for name in FIXED_PLAYERS]
    for name, role in (("evolved CPPN", "specialist"), ("evolved table", "table")):
        rows.append([name, *(evolved(preset, role) for preset in presets)])
    print_table(["score against mixed", *map(data.plan.task, presets)], rows)
