"""A study's measurements in tidy form."""

from collections.abc import Iterable, Iterator

from cmas_env import Strategy

from ..reports.tidy import Row
from ..runs.records import cells_of
from .components import CELLS
from .data import Data
from .plan import Run, Visit
from .trace import COLUMNS, FIRST_COLUMNS


def tidy_tables(data: Data) -> dict[str, list[Row]]:
    """By file name. The other readings have folders of their own."""
    tables, is_changed = {}, bool(data.plan.changed_rules())
    for part in (data, *data.readings):
        plan = part.plan
        folder = f"{plan.reading.keyword}/" if plan.reading else ""
        # A study of the paper's own rules has no such column, as in earlier releases.
        last_cells = {
            preset: {"changed_rules": plan.changed_rules(preset)} if is_changed else {}
            for preset in plan.games
        }
        for name, table in _own_tables(part).items():
            if rows := [row | last_cells[row["preset"]] for row in table]:
                tables[folder + name] = rows
    return tables


def _own_tables(data: Data) -> dict[str, Iterable[Row]]:
    def place(key: tuple[str, str]) -> Row:
        return {"preset": key[0], "opponents": key[1]}

    fixed, traced = data.fixed.items(), COLUMNS if data.plan.is_complete else FIRST_COLUMNS
    return {
        "fixed-players": (place(key) | row for key, each in fixed for row in each["players"]),
        "fixed-pairs": (place(key) | row for key, each in fixed for row in each["pairs"]),
        "rematches": (place(key) | each["pairs"][0] for key, each in data.rematches.items()),
        "fixed-traces": (
            place(key) | {"player": data.best_manual(*key)} | row for key, row in data.walks.items()
        ),
        "census": (place(key) | _census_row(row) for key, row in data.censuses.items()),
        "champions": (_champion_row(data, run) for run in data.champions),
        "curves": (
            run._asdict() | row for run, each in data.champions.items() for row in each.curve
        ),
        "contests": (
            contest._asdict() | row
            for contest, each in data.contests.items()
            for row in each["players"]
        ),
        "traces": (
            contest._asdict() | {name: row[name] for name in traced}
            for contest, row in data.traces.items()
        ),
        "prior-visits": (_visit_row(data, visit) for visit in data.visits),
        "components": _component_rows(data),
    }


def _champion_row(data: Data, run: Run) -> Row:
    champion = data.champions[run]
    position = data.positions[run].tolist() if run in data.positions else (None, None)
    return {
        **run._asdict(),
        "seed": data.plan.seed_of("evolve", *run),
        "mean": champion.score,
        "sem": champion.sem,
        **dict(zip(("nodes", "links", "pc1", "pc2"), (*champion.size, *position), strict=True)),
        "private_searches": data.private_searches(run),
        **_named_cells(champion.strategy),
    }


def _census_row(result: Row) -> Row:
    figures = {name: value for name, value in result.items() if name != "winner"}
    return figures | _named_cells(Strategy(**result["winner"]))


def _named_cells(strategy: Strategy) -> Row:
    return dict(zip(CELLS, cells_of(strategy).tolist(), strict=True))


def _visit_row(data: Data, visit: Visit) -> Row:
    run, row = data.visitor(visit), data.visits[visit]["players"][0]
    figures = {name: row[name] for name in ("episodes", "mean", "prior_self", "prior_others")}
    return {**visit._asdict(), "evolved_against": run.opponents, "repeat": run.repeat, **figures}


def _component_rows(data: Data) -> Iterator[Row]:
    for preset, components in data.components.items():
        for number, explained in enumerate(components.explained.tolist(), 1):
            yield {"preset": preset, "component": number, "explained": explained}
