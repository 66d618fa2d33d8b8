import csv
import json
import re
import shutil

import pytest
from places import SAMPLES

from cmas_baselines.runs import driver
from cmas_baselines.study import census, report, scales
from cmas_baselines.study.claims import CLAIMS
from cmas_baselines.study.plan import make_plan
from cmas_baselines.tasks import PAPER_PRESETS
from cmas_env import Strategy, evaluate

SAMPLE = SAMPLES / "study-1"
TINY = "reproduce --repeats 2 --population 4 --generations 4 --episodes 1 --test-episodes 7"
SECOND = f"{TINY} --repeats 1 --preset sparse --steps 20 --threads 1 --out"  # made study-2


@pytest.fixture
def judges_evolution(monkeypatch):
    """A tiny study then has every kind of job, as the later samples do, and a tiny census."""
    monkeypatch.setattr(scales, "FEWEST_REPEATS", 1)
    monkeypatch.setattr(scales, "LEAST_BUDGET", 1)
    monkeypatch.setattr(census, "ROUNDS", (census.Round(1020, 1), census.Round(4, 7)))
    monkeypatch.setattr(census, "FINAL_EPISODES", 14)
    monkeypatch.setattr(report, "draw_figures", lambda data: [])


def table(folder, name):
    with (folder / "data" / f"{name}.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


@pytest.mark.slow
def test_a_study_under_changed_rules_leaves_all_its_files(cmas, tmp_path):
    outcome = cmas(f"{TINY} --k 6 --steps 30 --threads 1 --json --out", tmp_path)
    assert re.match(r"40 evolutions and [\d,]+ episodes: about", outcome.err.splitlines()[-1])
    stored = (json.loads(path.read_text())["state"] for path in tmp_path.glob("checkpoints/*"))
    assert sum(each["episodes"] for each in stored) == outcome.json["episodes"]

    claims = json.loads((tmp_path / "claims.json").read_text())
    assert [each["id"] for each in claims] == [each.id for each in CLAIMS] and len(claims) == 22
    assert all(each["criteria"] == 3 and each["readings"] for each in claims)
    small = [each["id"] for each in claims if each["reason"] != "needs a larger scale"]
    pooled, replayed = {"evaluations", "rtts", "rtts-matched", "wave-riding"}, {"sparse-tie"}
    assert set(small) <= pooled | replayed  # only these reach 100 episodes

    page = (tmp_path / "report.html").read_text()
    assert "k = 6, steps = 30" in page and not re.search(r'(src|href)="(?!data:|#)', page)
    assert page.count("<img") == len(list(tmp_path.glob("figures/*.png"))) == 14
    assert "version 3 of our criteria" in page and "Not measured here" in page
    assert page.count("was rewritten after we had seen") == 17 and "We rewrote 17 of" in page
    assert Strategy.load(tmp_path / "data" / "champion.json")

    assert outcome.json["tasks"] == [f"{each} with k = 6, steps = 30" for each in PAPER_PRESETS]
    for file in tmp_path.glob("data/*.csv"):
        assert {row["changed_rules"] for row in table(tmp_path, file.stem)} == {"k = 6, steps = 30"}
    other_reading = table(tmp_path, "rechecks/fixed-players")[0]
    assert other_reading["changed_rules"] == "k = 6, steps = 30, rechecks = 0"

    assert len(table(tmp_path, "curves")) == 40 * 4
    champion = table(tmp_path, "champions")[0]
    cells = [float(value) for name, value in champion.items() if name.startswith(("s1_", "s2_"))]
    strategy = Strategy([cells[at : at + 4] for at in (0, 4, 8, 12)], [cells[16:18], cells[18:]])
    seed = make_plan("quick", {}, None, 0, {}).seed_of("contest-sparse-exploit-public-0")
    again = evaluate(strategy, "sparse", "exploit-public", 7, seed, k=6, steps=30)
    assert float(table(tmp_path, "contests")[0]["mean"]) == pytest.approx(again.mean)


def test_a_dry_run_counts_the_papers_episodes_and_writes_nothing(cmas, tmp_path):
    words = "reproduce --scale paper --no-readings --dry-run --json --out"
    printed = cmas(words, tmp_path / "run").json
    trials = 2 * 64 * 100 * 500 * 200 * (7 + 7 + 4)  # seven sets, `each` sevenfold, four of tables
    assert trials < printed["episodes"] < 1.01 * trials
    assert printed["evolutions"] == 1024 + 512 and printed["seconds"] > 0
    assert not (tmp_path / "run").exists()


def test_the_papers_scale_can_judge_every_claim_under_every_reading():
    readings = make_plan("paper", {}, None, 0, {}).readings()
    assert min(each.scale.repeats for each in readings) >= max(
        each.fewest_repeats for each in CLAIMS
    )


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
    assert all(
        new["id"] == old["id"] and new.keys() >= old.keys()
        for new, old in zip(written, stored, strict=True)
    )
    assert json.loads((folder / "claims-criteria-1.json").read_text()) == stored
    assert "was not run under the other readings" in (folder / "report.html").read_text()
    assert "--complete" in {each["id"]: each for each in written}["dense-sinks"]["note"]


@pytest.mark.parametrize("lost", [None, "*-mixed*"], ids=["finished", "interrupted"])
@pytest.mark.usefixtures("judges_evolution")
def test_a_study_under_the_second_criteria_opens_and_resumes(cmas, tmp_path, monkeypatch, lost):
    shutil.unpack_archive(SAMPLES / "study-2.tar.xz", tmp_path)
    sample = tmp_path / "study-2"
    folder = shutil.copytree(sample, tmp_path / "run")
    if lost:
        for checkpoint in list(folder.glob(f"checkpoints/{lost}")):
            if "evolve" not in checkpoint.name:  # breeding may change with a library's version
                checkpoint.unlink()
    else:
        monkeypatch.delattr(driver, "_advance")
    assert cmas(SECOND, folder).status == 0
    assert "It lacks the census" in (folder / "report.html").read_text("utf-8")
    for name in ("contests", "traces", "rematches", "rechecks/contests", "rechecks/fixed-players"):
        rows = table(folder, name)
        assert all(row.pop("changed_rules").startswith("steps = 20") for row in rows)
        assert rows == table(sample, name)
    assert (folder / "claims-criteria-2.json").read_text() == (sample / "claims.json").read_text()
    written, stored = (json.loads((each / "claims.json").read_text()) for each in (folder, sample))
    for new, old in zip(written, stored, strict=True):
        assert new["criteria"] == 3 and new.keys() >= old.keys()


@pytest.mark.parametrize("is_stored", [False, True], ids=["added", "stored"])
@pytest.mark.usefixtures("judges_evolution")
def test_a_census_is_added_when_asked_and_opens_again(cmas, tmp_path, monkeypatch, is_stored):
    """study-3 holds the files that --complete adds to study-2."""
    shutil.unpack_archive(SAMPLES / "study-2.tar.xz", tmp_path)
    folder, sample = tmp_path / "study-2", SAMPLES / "study-3"
    if is_stored:
        shutil.copytree(sample, folder, dirs_exist_ok=True, ignore=shutil.ignore_patterns("data"))
        monkeypatch.delattr(driver, "_advance")
    outcome = cmas(SECOND, folder, *["--complete"] * (not is_stored))
    assert "On sparse with steps = 20, a census of all 1,024 pure tables" in outcome.out
    assert table(folder, "census") == table(sample, "census")
    for each in (folder, sample):
        assert json.loads((each / "plan.json").read_text("utf-8"))["format"] == 2
    assert "It lacks" not in (folder / "report.html").read_text("utf-8")


def test_a_plan_from_a_later_release_is_refused(cmas, tmp_path):
    (tmp_path / "plan.json").write_text('{"format": 3, "complete": true}', "utf-8")
    assert "has format 3" in cmas(f"{TINY} --out", tmp_path).mistake


@pytest.mark.slow
@pytest.mark.usefixtures("judges_evolution")
def test_a_stored_study_is_completed_when_asked(cmas, tmp_path, monkeypatch):
    old, new = shutil.copytree(SAMPLE, tmp_path / "old"), tmp_path / "new"
    words = f"{TINY} --repeats 1 --preset dense --threads 1 --out"
    assert cmas(words, old, "--complete").status == cmas(words, new).status == 0
    monkeypatch.delattr(driver, "_advance")
    assert cmas(words, old).status == 0  # it stays complete
    for name in ("fixed-traces", "traces", "contests", "census", "rechecks/fixed-players"):
        assert table(old, name) == table(new, name)


@pytest.mark.slow
@pytest.mark.usefixtures("judges_evolution")
def test_a_study_that_judges_evolution_evolves_again_under_each_reading(cmas, tmp_path):
    words = f"{TINY} --repeats 1 --preset dense --rechecks 0 --steps 20 --threads 1 --json --out"
    outcome = cmas(words, tmp_path).json
    stored = (json.loads(path.read_text())["state"] for path in tmp_path.glob("checkpoints/*"))
    assert sum(each["episodes"] for each in stored) == outcome["episodes"]
    assert outcome["evolutions"] == 12 + 2 * 10
    own, other = table(tmp_path, "champions"), table(tmp_path, "memory_starts/champions")
    assert {row["encoding"] for row in own} == {"cppn", "table", "direct"}
    assert own[0]["seed"] == other[0]["seed"] and own[0]["mean"] != other[0]["mean"]
    claims = {each["id"]: each for each in json.loads((tmp_path / "claims.json").read_text())}
    readings = claims["rtts-matched"]["readings"]
    values = {name: each["value"] for name, each in readings.items()}
    assert values == {"memory_starts": 1, "rechecks": 1, "waiting_visits": False}
    gaps = [
        each["measured"][0]["value"]
        for each in (claims["rtts-matched"], readings["waiting_visits"])
    ]
    assert gaps[0] < gaps[1]
