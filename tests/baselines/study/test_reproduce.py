import csv
import json
import re
import shutil

import pytest
from places import SAMPLES

from cmas_baselines.runs import driver
from cmas_baselines.study import report
from cmas_baselines.study.claims import CLAIMS
from cmas_baselines.study.plan import make_plan
from cmas_env import Strategy, evaluate

SAMPLE = SAMPLES / "study-1"
TINY = "reproduce --repeats 2 --population 4 --generations 4 --episodes 1 --test-episodes 7"


def table(folder, name):
    with (folder / "data" / f"{name}.csv").open() as file:
        return list(csv.DictReader(file))


@pytest.mark.slow
def test_a_study_under_changed_rules_leaves_all_its_files(cmas, tmp_path):
    outcome = cmas(f"{TINY} --k 6 --steps 30 --threads 1 --json --out", tmp_path)
    assert re.match(r"40 evolutions and [\d,]+ episodes: about", outcome.err.splitlines()[-1])
    stored = (json.loads(path.read_text())["state"] for path in tmp_path.glob("checkpoints/*"))
    assert sum(each["episodes"] for each in stored) == outcome.json["episodes"]

    claims = json.loads((tmp_path / "claims.json").read_text())
    assert [each["id"] for each in claims] == [each.id for each in CLAIMS] and len(claims) == 22
    assert all(each["measured"] and each["verdict"] == "undecided" for each in claims)

    page = (tmp_path / "report.html").read_text()
    assert "k = 6, steps = 30" in page and not re.search(r'(src|href)="(?!data:|#)', page)
    assert page.count("<img") == len(list(tmp_path.glob("figures/*.png"))) == 13

    assert len(table(tmp_path, "curves")) == 40 * 4
    champion = table(tmp_path, "champions")[0]
    cells = [float(value) for name, value in champion.items() if name.startswith(("s1_", "s2_"))]
    strategy = Strategy([cells[at : at + 4] for at in (0, 4, 8, 12)], [cells[16:18], cells[18:]])
    seed = make_plan("quick", {}, None, 0, {}).seed_of("contest-sparse-exploit-public-0")
    again = evaluate(strategy, "sparse", "exploit-public", 7, seed, k=6, steps=30)
    assert float(table(tmp_path, "contests")[0]["mean"]) == pytest.approx(again.mean)


def test_a_dry_run_counts_the_papers_episodes_and_writes_nothing(cmas, tmp_path):
    printed = cmas("reproduce --scale paper --dry-run --json --out", tmp_path / "run").json
    trials = 2 * 64 * 100 * 500 * 200 * (7 + 7 + 2)  # seven sets, `each` sevenfold, two of tables
    assert trials < printed["episodes"] < 1.01 * trials
    assert printed["evolutions"] == 1024 + 256 and printed["seconds"] > 0
    assert not (tmp_path / "run").exists()


@pytest.mark.parametrize(
    ("rules", "presets"),
    [({}, ["sparse", "dense"]), ({"n": 18}, ["sparse"]), ({"landscape": [0, 1]}, ["dense"])],
)
def test_one_game_is_not_studied_twice(rules, presets):
    assert list(make_plan("quick", {}, None, 0, rules).games) == presets


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--scale lapto", "did you mean 'laptop'"),
        ("--k 12", "k must be below n"),
        ("--repeats 0", "repeats must be"),
        ("--population 1", "population must be"),
        ("--scheduler nonsense://here", "cannot reach a Dask scheduler"),
    ],
)
def test_a_mistake_is_refused_before_the_folder_is_made(cmas, tmp_path, words, cause):
    assert cause in cmas(f"reproduce {words} --out", tmp_path / "run").mistake
    assert not (tmp_path / "run").exists()


def test_a_stored_study_opens_without_playing_again(cmas, tmp_path, monkeypatch):
    folder = shutil.copytree(SAMPLE, tmp_path / "run")
    monkeypatch.delattr(driver, "_advance")
    monkeypatch.setattr(report, "draw_figures", lambda data: [])
    assert cmas(f"{TINY} --repeats 1 --preset dense --threads 1 --out", folder).status == 0
    for name in ("fixed-players", "contests", "curves", "traces"):
        assert table(folder, name) == table(SAMPLE, name)
    written, stored = (json.loads((each / "claims.json").read_text()) for each in (folder, SAMPLE))
    assert [(each["id"], each.keys()) for each in written] == [
        (each["id"], each.keys()) for each in stored
    ]
