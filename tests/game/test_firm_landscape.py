"""`Firm.landscape`, and the mark on the scores of a firm that looked."""

import functools
import pickle
from pathlib import Path

import gymnasium
import numpy as np
import pytest

from cmas_baselines import evaluate_suite
from cmas_env import (
    InputError,
    Landscape,
    evaluate,
    evaluate_group,
    evaluate_population,
    heuristic,
    simulate,
)


@heuristic
def late_looker(firm, rng, when=3):
    return firm.landscape.best_point if firm.step == when else firm.point


def firms_of(episodes=2, **rules):
    """By step and episode: what a firm that jumps about knew, and the table of its steps."""
    firms = []

    def jumper(firm, rng):
        firms.append(firm)
        return firm.insist(int(rng.integers(1 << firm.n, dtype=np.uint64)))

    table = simulate([heuristic(jumper)], episodes=episodes, **{"steps": 6} | rules)
    by_step = {name: column.reshape(episodes, -1).T.ravel() for name, column in table.items()}
    return firms, by_step


@pytest.mark.parametrize("seed", range(32))
def test_it_is_the_landscape_that_is_played(seed):
    chance = np.random.default_rng(seed)
    n, k = [(6, 2), (10, 4), (4, 3), (12, 1), (1, 0)][seed % 5]
    matrix = (chance.random((n, n)) < 0.3) | np.eye(n, dtype=bool)
    wiring = {"k": k, "interactions": ["adjacent", "random", "blocks", matrix][seed % 4]}
    rules = {"n": n, **wiring, "landscape_seed": [None, None, seed][seed % 3]}
    rules |= {"k": 0} if seed % 4 == 3 else {}
    rules |= [{}, {"shock_every": 2}, {"shock_every": 1, "shock_share": 0.6}][seed // 4 % 3]
    rules |= {"intensity_start": 1.2} if seed > 26 else {}
    firms, table = firms_of(**rules)
    points = np.arange(1 << n)
    for row, firm in enumerate(firms):
        landscape = firm.landscape
        values, parts = landscape.fitness(points), landscape.contributions(points)
        np.testing.assert_allclose(parts.mean(axis=1), values, rtol=2e-7)
        assert landscape.top == values.max() == table["top"][row]
        assert landscape.best_point == values.argmax()
        assert landscape.fitness(table["point"][row]) == table["base"][row]
        assert seed > 26 or landscape.fitness(firm.point) == firm.fitness
        reads = [(parts != parts[points ^ 1 << bit]).any(axis=0) for bit in range(n)]
        np.testing.assert_array_equal(landscape.interactions, np.transpose(reads))
        assert seed % 4 < 3 or (landscape.interactions == matrix).all()


def test_points_come_alone_or_in_arrays_of_any_shape():
    landscape = firms_of()[0][0].landscape
    assert type(landscape.fitness(np.uint8(5))) is float
    assert landscape.fitness([[5, 6]]).tolist() == [[landscape.fitness(5), landscape.fitness(6)]]
    assert landscape.contributions(5).shape == (15,)
    assert landscape.contributions([[5, 6]]).shape == (1, 2, 15)
    assert landscape.fitness([]).shape == (0,)
    for wrong in (-1, 1 << 15, 1 << 70, 1.0, True, [1, -1], [[1], []], "1", np.uint64(2**63)):
        with pytest.raises(InputError, match=r"from 0 to 2\^15"):
            landscape.fitness(wrong)


def test_what_has_no_meaning_is_refused():
    own = firms_of(landscape=Landscape([0.25, 0.5, 0.75, 0.0]))[0][0].landscape
    assert (own.top, own.best_point, own.fitness([1, 3]).tolist()) == (0.75, 2, [0.5, 0])
    with pytest.raises(InputError, match="table of values has no contributions"):
        own.contributions(0)
    with pytest.raises(InputError, match="table of values has no interactions"):
        _ = own.interactions
    large = firms_of(n=63)[0][-1]
    assert large.landscape.fitness(large.point) == large.fitness
    with pytest.raises(InputError, match="n is at most 24 for them, not 63"):
        _ = large.landscape.top


def test_a_preset_gives_from_nk_the_landscape_that_simulate_plays():
    played = firms_of(n=8, k=3, landscape_seed=5)[0][0].landscape.fitness(np.arange(256))
    assert Landscape.from_nk(8, 3, 5, preset="classic").values.tolist() == played.tolist()
    assert Landscape.from_nk(8, landscape_seed=5) == Landscape.from_nk(8, 3, 5, "adjacent")
    assert Landscape.from_nk(preset="classic") == Landscape.from_nk(15, 7, 0, "random")
    with pytest.raises(InputError, match="classic"):
        Landscape.from_nk(preset="clasic")


def test_a_rival_that_looks_goes_on_through_a_pickle_and_an_autoreset():
    envs = gymnasium.make_vec("CMAS-Classic-v0", 2, opponents=late_looker, steps=5)
    envs.reset(seed=0)
    silent, tops = np.zeros((2, 16), np.int8), []
    for step in range(11):
        envs = pickle.loads(pickle.dumps(envs)) if step in (2, 4) else envs
        tops.append(envs.step(silent)[0][:, 2:, 1])
    for end in (4, 10):
        assert (tops[end] == tops[end][:, :1]).all() and (tops[end] > 0.7).all()
    assert (tops[4] != tops[10]).all()


@pytest.mark.parametrize(("when", "comparable"), [(99, False), (100, True)])
def test_only_a_firm_that_looked_is_not_comparable(when, comparable):
    player, game = functools.partial(late_looker, when=when), {"preset": "classic", "episodes": 2}
    assert evaluate(player, **game).comparable is comparable
    assert evaluate_group(["copy-best", player], **game).comparable is comparable
    assert evaluate_population(["copy-best", player], **game).comparable is comparable
    assert evaluate_suite({"classic": player}, episodes=7).comparable is comparable
    assert evaluate("copy-best", opponents=player, **game).comparable


@pytest.mark.parametrize(
    "command",
    [
        "evaluate {}",
        "evaluate {} random --out run",
        "evaluate {} --vary k=1,2 --out run",
        "simulate {} random --out run",
        "arena {} random --out run",
        "arena {} random --schelling --out run",
    ],
)
def test_every_command_marks_it_also_when_run_again(command, cmas, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    words = command.format(f"{Path(__file__).stem}:last_looker")
    for _ in range(2):
        outcome = cmas(f"{words} --preset classic --episodes 2 --steps 40 --agents 2 --n 8")
        assert "not comparable" in outcome.out


last_looker = functools.partial(late_looker, when=39)
