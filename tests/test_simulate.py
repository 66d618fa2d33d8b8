"""`heuristic`, `simulate` and `cmas simulate`."""

import copy
import csv
import pickle
import traceback
from pathlib import Path

import gymnasium
import numpy as np
import pytest

import cmas_env
from cmas_env import InputError, evaluate, evaluate_group, heuristic, simulate
from cmas_env.rules import PRESETS

COLUMNS = ["episode", "step", "seat", "player", "point", "reward", "base", "count", "shared", "top"]


@heuristic
def tinkerer(firm, rng):
    return firm.point ^ 1 << rng.integers(firm.n)


@pytest.mark.parametrize("preset", PRESETS)
def test_its_episodes_are_those_of_evaluate(preset):
    table = simulate("random", preset, episodes=3, seed=5, steps=6)
    assert list(table) == COLUMNS and {len(column) for column in table.values()} == {3 * 6 * 8}
    wanted = evaluate_group(["random"] * 8, preset, [], 3, 5, steps=6).scores
    np.testing.assert_allclose(table["reward"].reshape(3, 6, 8).mean(axis=1), wanted)
    assert [table[name][-1] for name in COLUMNS[:4]] == [2, 6, 7, "random"]
    assert (table["base"] <= table["top"]).all() and table["count"][:8].tolist() == [0] * 8


@pytest.mark.parametrize(
    ("preset", "players", "shared"),
    [
        ("open", ["flip-public", "flip-private"], [True, False]),
        ("sparse", ["exploit-private", "rtts"], [False, False]),
        ("alliance", ["hider", "sharer"], [False, True]),
        ("classic", ["copy-best", "long-jump"], [True, True]),
    ],
)
def test_shared_says_whether_others_could_learn_of_a_visit(preset, players, shared):
    table = simulate(players, preset, episodes=1, steps=3)
    assert table["shared"].tolist() == shared * 3 and table["player"].tolist() == players * 3


def test_the_largest_points_and_tables():
    table = simulate("long-jump", episodes=1, n=64)
    assert table["point"].max() >= 2**63 and np.isnan(table["top"]).all()
    with pytest.raises(InputError, match="at most 25,000 episodes"):
        simulate("random", episodes=25_001)


def test_namesakes_get_numbers_and_pandas_takes_the_table():
    pandas = pytest.importorskip("pandas")
    twins = [heuristic(lambda firm, rng, point=point: point) for point in (1, 2)]
    table = pandas.DataFrame(simulate([*twins, twins[0], tinkerer], episodes=1, steps=1))
    assert table["player"].tolist() == ["heuristic", "heuristic 2", "heuristic", "tinkerer"]


def test_a_firm_knows_what_its_seat_sees():
    seen = []

    @heuristic
    def watcher(firm, rng):
        firm.memory["calls"] = firm.memory.get("calls", 0) + 1
        names = "step", "point", "fitness", "trial", "trial_fitness", "rivals", "rivals_fitness"
        seen.append({name: getattr(firm, name) for name in names} | firm.memory)
        return firm.insist(2**62 + firm.step)

    rules = {"n": 63, "steps": 3, "network": "line", "agents": 4}
    table = simulate(["local-search", watcher, "long-jump", "random"], episodes=2, **rules)
    points, rewards = (table[name].reshape(2, 3, 4) for name in ("point", "reward"))
    assert [each["calls"] for each in seen] == [1, 1, 2, 2, 3, 3] and seen[0]["trial"] is None
    last = seen[-1]
    assert last["step"] == 2 and last["point"] == last["trial"] == points[1, 1, 1] == 2**62 + 1
    assert last["fitness"] == last["trial_fitness"] == rewards[1, 1, 1]
    assert last["rivals"].tolist() == points[1, 1, [2, 0]].tolist()
    assert last["rivals_fitness"].tolist() == rewards[1, 1, [2, 0]].tolist()


def test_a_seed_gives_a_heuristic_the_same_luck_in_any_batch():
    few, many = (evaluate(tinkerer, "classic", tinkerer, count, steps=5) for count in (3, 600))
    assert few.scores.tolist() == many.scores[:3].tolist() and len(set(many.scores)) == 600
    table = simulate(tinkerer, episodes=3, steps=5)
    np.testing.assert_allclose(table["reward"].reshape(3, 5, 8)[..., 0].mean(axis=1), few.scores)


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda env: pickle.loads(pickle.dumps(env))])
def test_heuristic_opponents_go_on_through_copies_and_autoresets(clone):
    envs = gymnasium.make_vec("CMAS-Classic-v0", 2, opponents=tinkerer, steps=4)
    single = gymnasium.make("CMAS-Classic-v0", opponents=tinkerer, steps=4)
    envs.reset(seed=0)
    single.reset(seed=1)
    for step in range(12):
        envs = clone(envs)
        wanted = single.reset()[0] if step % 5 == 4 else single.step(np.zeros(16))[0]
        np.testing.assert_array_equal(envs.step(np.zeros((2, 16)))[0][1], wanted)


@pytest.mark.parametrize("answer", [None, -1, 2**15, 1.0, True, "101", np.arange(2)])
def test_what_is_no_point_is_refused_with_the_functions_place(answer):
    with pytest.raises(InputError, match=r"test_simulate.py:\d+\) returned"):
        simulate(heuristic(lambda firm, rng: answer), episodes=1)


def test_an_error_shows_the_users_own_line():
    with pytest.raises(KeyError) as caught:
        simulate(heuristic(lambda firm, rng: firm.memory["absent"]), episodes=1)
    assert 'firm.memory["absent"]' in traceback.extract_tb(caught.tb)[-1].line
    with pytest.raises(InputError, match="choose the preset classic"):
        evaluate(tinkerer)


def test_the_command_writes_the_same_table_with_names_as_text(cmas, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("=own.py").write_text(
        "import cmas_env\nstay = cmas_env.heuristic(lambda f, rng: f.point)\n"
    )
    words = "simulate copy-best =own.py:stay --episodes 2 --steps 3 --vary k=1,4 --out run --json"
    assert [row["player"] for row in cmas(words).json["rows"]] == ["copy-best", "=own.py:stay"] * 2
    rows = list(csv.DictReader(Path("run/table.csv").read_text("utf-8").splitlines()))
    assert list(rows[0]) == ["k", *COLUMNS, "preset", "changed_rules"]
    assert rows[1]["player"] == "'=own.py:stay"
    stay = cmas_env.heuristic(lambda firm, rng: firm.point)
    wanted = simulate(["copy-best", stay] * 4, episodes=2, steps=3, k=4)
    for name in ("point", "reward", "top"):
        written = np.float32([row[name] for row in rows if row["k"] == "4"])
        assert written.tolist() == wanted[name].tolist()
    assert Path("run/table.png").stat().st_size > 10_000
    assert "other settings" in cmas(words, "--seed", 1).mistake


def test_a_seat_keeps_the_name_that_it_was_given():
    own = [heuristic(lambda firm, rng: 0, name) for name in ("own", "own", "own 2")]
    table = simulate(["random", "long-jump", *own], episodes=1, steps=1)
    assert table["player"].tolist() == ["random", "long-jump", "own", "own 3", "own 2"]


@pytest.mark.parametrize("network", ["ring", "clubs:4", "full"])
def test_a_list_of_players_sizes_a_named_network(network):
    sized, told = (
        simulate(["copy-best"] * 12, episodes=1, steps=3, network=network, **more)
        for more in ({}, {"agents": 12})
    )
    assert sized["seat"].max() == 11 and sized["point"].tolist() == told["point"].tolist()
