import csv
import json
import os
import shutil

import distributed
import numpy as np
import pytest
from places import SAMPLES

from cmas_baselines.evolution import Network, evolve, run
from cmas_baselines.evolution.settings import EvolutionSettings
from cmas_baselines.runs.folder import open_run
from cmas_env import ContinuousStrategy, Strategy, evaluate
from cmas_env.rules import make_rules

RUNS = SAMPLES / "evolve-1"
BOOKKEEPING = (".lock", "versions.txt")
SMALL = "evolve --preset dense --population 6 --generations 4 --episodes 2 --test-episodes 20"


def contents(folder):
    return {
        path.name: path.read_bytes() for path in folder.rglob("*.*") if path.name not in BOOKKEEPING
    }


@pytest.mark.slow
def test_it_finds_the_papers_surprise(cmas, tmp_path):
    command = "evolve --preset dense --opponents explore-public --generations 20 --episodes 32"
    reported = cmas(command, "--test-episodes", 500, "--out", tmp_path, "--json").json
    strategy = Strategy.load(tmp_path / "strategy.json")
    own, private = (
        evaluate(each, "dense", "explore-public", 1000) for each in (strategy, "explore-private")
    )
    assert own.mean > private.mean + 5 * private.sem
    assert own.states.mean(axis=0) @ strategy.s1[:, 2] > 0.5
    assert reported["mean"] == pytest.approx(own.mean, abs=4 * reported["sem"])
    assert Network.load(tmp_path / "network.json").strategy() == strategy
    with (tmp_path / "curve.csv").open(encoding="utf-8") as file:
        means = [float(row["mean"]) for row in csv.DictReader(file)]
    assert len(means) == 20 and means[-1] > means[0] + 0.01


def test_the_defaults_are_the_papers():
    settings = EvolutionSettings(make_rules("sparse", {}))
    assert (settings.population, settings.generations, settings.trial_episodes) == (100, 500, 200)
    assert EvolutionSettings(settings.rules, "each").trial_episodes == 1400


@pytest.mark.parametrize("opponents", ["each", "self"])
def test_no_episode_serves_twice_and_all_are_counted(opponents, monkeypatch):
    calls, score_players = [], run.score_players

    def watched(rules, players, field, seeds, *more):
        calls.append((len(players), tuple(seeds)))
        return score_players(rules, players, field, seeds, *more)

    monkeypatch.setattr(run, "score_players", watched)
    sizes = {"population": 12, "generations": 3, "episodes": 2, "test_episodes": 20}
    evolve("dense", opponents, **sizes)
    trials = [seeds for count, seeds in calls if count == 12]
    assert len(trials) == 3
    others = {seeds for count, seeds in calls if count != 12}  # the benchmark's stay the same
    everything = [seed for seeds in (*trials, *others) for seed in seeds]
    assert len(set(everything)) == len(everything)
    settings = EvolutionSettings(make_rules("dense", {}), opponents, **sizes)
    assert sum(count * len(seeds) for count, seeds in calls) == settings.total_episodes


def test_coevolution_meets_the_population_and_past_champions(monkeypatch):
    fields, score_players = [], run.score_players

    def watched(rules, players, field, *more):
        scores = score_players(rules, players, field, *more)
        if len(players) == 16:
            fields.append((list(players), field, players[scores.mean(axis=1).argmax()]))
        return scores

    monkeypatch.setattr(run, "score_players", watched)
    champion = evolve("sparse", "self", population=16, generations=8, episodes=7, test_episodes=140)
    population, field, _ = fields[-1]
    assert list(field.players) == population + [best for *_, best in fields[:-1]]
    assert sum(field.shares[:16]) == pytest.approx(sum(field.shares[16:]))
    assert champion.leads["random"]["lead"] > 5 * champion.leads["random"]["sem"]
    assert champion.curve[-1]["benchmark"] > evaluate("random").mean


@pytest.mark.parametrize(
    "more",
    [
        "",
        "--encoding table",
        "--opponents self",
        "--encoding direct --speciation adaptive",
        "--encoding continuous --opponents self --steps 20",
    ],
)
def test_checkpoints_and_threads_change_no_file(cmas, tmp_path, more):
    assert cmas(f"{SMALL} {more} --threads 1 --out", tmp_path / "a").status == 0
    assert cmas(f"{SMALL} {more} --checkpoint-seconds 0 --out", tmp_path / "b").status == 0
    assert contents(tmp_path / "a") == contents(tmp_path / "b")
    assert (tmp_path / "a" / "network.json").exists() == ("--encoding" not in more)


@pytest.mark.slow
def test_a_continuous_champion_is_the_same_on_a_cluster_and_plays_from_its_file(cmas, tmp_path):
    words = f"{SMALL} --encoding continuous --steps 20 --checkpoint-seconds 0 --json --out"
    printed = cmas(words, tmp_path / "a").json
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "protocol": "tcp"}
    with distributed.LocalCluster(n_workers=1, processes=False, **local) as cluster:
        assert cmas(words, tmp_path / "b", "--scheduler", cluster.scheduler_address).status == 0
    assert contents(tmp_path / "a") == contents(tmp_path / "b")
    assert contents(tmp_path / "a")["strategy.png"].startswith(b"\x89PNG")
    player = ContinuousStrategy.load(tmp_path / "a" / "strategy.json")
    assert player.size == (printed["nodes"], printed["links"])
    again = evaluate(player, "dense", episodes=200, steps=20)
    assert again.mean == pytest.approx(printed["mean"], abs=4 * printed["sem"])


@pytest.mark.parametrize("encoding", ["cppn", "table", "continuous"])
def test_stored_checkpoints_resume(cmas, tmp_path, encoding):
    folder = shutil.copytree(RUNS / f"halfway-{encoding}", tmp_path / "run")
    stored = json.loads((folder / "checkpoints/evolution.json").read_text("utf-8"))["state"][
        "state"
    ]
    assert cmas(f"{SMALL} --encoding {encoding} --out", folder).status == 0
    with (folder / "curve.csv").open(encoding="utf-8") as file:
        best = [float(row["best"]) for row in csv.DictReader(file)]
    assert len(best) == 4
    assert best[:2] == pytest.approx([row["best"] for row in stored["curve"]])


def test_a_stored_result_opens_without_playing(cmas, tmp_path, monkeypatch):
    folder = shutil.copytree(RUNS / "finished", tmp_path / "run")
    monkeypatch.delattr(run, "score_players")
    printed = cmas(f"{SMALL} --json --out", folder).json
    assert printed["mean"] == json.loads((RUNS / "finished/result.json").read_text("utf-8"))["mean"]
    assert np.array_equal(printed["s1"], Strategy.load(RUNS / "finished/strategy.json").s1)


def test_a_folder_of_another_run_is_left_as_it_is(cmas, tmp_path):
    folder = shutil.copytree(RUNS / "finished", tmp_path / "run")
    before = contents(folder)
    assert "rules.k is 3 there and 4 here" in cmas(f"{SMALL} --k 4 --out", folder).mistake
    assert "command is 'evolve' there" in cmas("reproduce --out", folder).mistake
    with open_run(folder, "evolve", json.loads(before["run.json"])):
        assert "another run is using" in cmas(f"{SMALL} --out", folder).mistake
    assert contents(folder) == before
    (folder / "run.json").unlink()
    assert "but no run.json" in cmas(f"{SMALL} --out", folder).mistake
    assert "is a file" in cmas(f"{SMALL} --out", folder / "strategy.json").mistake


@pytest.mark.parametrize(
    "damage", [lambda text: text[:-50], lambda text: text.replace("0.3", "0.4"), lambda text: ""]
)
def test_a_damaged_checkpoint_is_named_and_kept(cmas, tmp_path, damage):
    folder = shutil.copytree(RUNS / "halfway-cppn", tmp_path / "run")
    checkpoint = folder / "checkpoints" / "evolution.json"
    checkpoint.write_text(damage(checkpoint.read_text("utf-8")))
    before = contents(folder)
    assert f"{checkpoint} is damaged" in cmas(f"{SMALL} --out", folder).mistake
    assert contents(folder) == before


def test_a_full_disk_loses_no_finished_work(cmas, tmp_path, monkeypatch):
    writes = iter(range(4))  # settings, versions and two generations

    def fill_up(descriptor):
        if next(writes, None) is None:
            raise OSError(28, "No space left on device")

    command = f"{SMALL} --checkpoint-seconds 0 --out"
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", fill_up)
        failed = cmas(command, tmp_path / "a")
    assert failed.status == 1 and "evolution.json: No space left" in failed.err.splitlines()[-1]
    assert "244 of 268 episodes are left" in cmas(command, tmp_path / "a").err
    cmas(command, tmp_path / "b")
    assert contents(tmp_path / "a") == contents(tmp_path / "b")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--population 3", "population must be from 4"),
        ("--generations 0", "generations must be"),
        ("--encoding tabel", "did you mean 'table'"),
        ("--encoding table --speciation adaptive", "evolves by CMA-ES"),
        ("--opponents slef", "did you mean 'self'"),
        ("--opponents rtts,rtts", "7 entries"),
        ("--population 10000 --episodes 1000000", "a generation plays at most"),
        ("--checkpoint-seconds -1", "--checkpoint-seconds"),
    ],
)
def test_a_mistake_is_refused_before_the_folder_is_made(cmas, tmp_path, words, cause):
    assert cause in cmas(f"evolve {words} --out", tmp_path / "run").mistake
    assert not (tmp_path / "run").exists()


def test_work_from_other_versions_is_kept_and_pointed_out(cmas, tmp_path):
    folder = shutil.copytree(RUNS / "halfway-cppn", tmp_path / "run")
    (folder / "versions.txt").write_text("cmas-env 0.0.1\n")
    assert "is from other versions" in cmas(f"{SMALL} --out", folder).err
    assert "is from other versions" not in cmas(f"{SMALL} --out", folder).err
    old, new = (folder / "versions.txt").read_text("utf-8").splitlines()
    assert old == "cmas-env 0.0.1" and "neat-python" in new
