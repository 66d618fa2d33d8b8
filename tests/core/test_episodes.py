"""Whole episodes: their figures, and what must not change them."""

import copy
import pickle

import numpy as np
import pytest
from games import PAPER_EXAMPLE, started

import cmas_env
from cmas_env.play.episodes import play_episodes
from cmas_env.play.layout import pack_world
from cmas_env.players.roster import make_roster
from cmas_env.rules import Rules

# From a separate simulator of the rules, at 4,000 episodes a row. The columns are the score, the
# four states, low visits, evaluations, and the seat's own and the others' prior visits.
EXPECTED = """
sparse exploit-public exploit-either 0.5784 0.0001 0.0001 0.1215 0.8783 0.2619 9.01 1.94 4.57
sparse explore-private rtts 0.7797 0.0110 0.0000 0.4723 0.5168 0.0010 211.00 3.60 0.02
sparse mixed paper-example 0.6251 0.0001 0.0000 0.0211 0.9788 0.1247 9.25 1.28 4.59
dense exploit-public explore-private 0.5320 0.3957 0.3408 0.0102 0.2533 0.3820 9.05 4.92 1.97
dense explore-private rtts-matched 0.1412 0.0080 0.0000 0.4903 0.5018 0.9256 8.40 15.85 8.95
dense mixed random 0.3463 0.6203 0.0110 0.1363 0.2323 0.7312 8.68 3.25 9.75
"""


@pytest.mark.parametrize(
    "row", EXPECTED.strip().splitlines(), ids=lambda row: "/".join(row.split()[:3])
)
def test_figures_agree_with_a_separate_simulator(row):
    preset, opponents, name, *cells = row.split()
    player = PAPER_EXAMPLE if name == "paper-example" else name
    played = cmas_env.evaluate(player, preset, opponents, episodes=4000)
    rest = (played.low_visits, played.evaluations, played.prior_self, played.prior_others)
    for cell, column in zip(cells, (played.scores, *played.states.T, *rest), strict=True):
        error_of_difference = column.std(ddof=1) * (2 / 4000) ** 0.5
        rounding = 0.5 * 10.0 ** -len(cell.partition(".")[2])
        assert column.mean() == pytest.approx(float(cell), abs=5 * error_of_difference + rounding)


# From a separate simulator too, at 2,000 episodes a row: the score and its standard error.
EXPECTED_BEYOND = """
open flip-public mixed full 0.6052 0.0005
open jump-public mixed full 0.5008 0.0005
open flip-private mixed full 0.6300 0.0006
open jump-private mixed full 0.4855 0.0007
open flip-best mixed full 0.6221 0.0005
open jump-best mixed full 0.4984 0.0005
open imitate mixed full 0.5579 0.0005
open random mixed full 0.5937 0.0005
open flip-in-turn mixed full 0.6619 0.0006
open flip-public flip-public full 0.5636 0.0006
open flip-best flip-best full 0.6214 0.0005
open imitate imitate full 0.2144 0.0004
open exploit-private mixed full 0.7491 0.0008
open imitate imitate ring 0.3639 0.0005
open flip-public mixed star 0.6286 0.0005
dense explore-public explore-public clubs:4 0.4211 0.0006
dense explore-public explore-public ring 0.3843 0.0005
sparse exploit-public exploit-public clubs:2 0.7285 0.0005
sparse exploit-public exploit-public star 0.6487 0.0006
"""


@pytest.mark.parametrize("row", EXPECTED_BEYOND.strip().splitlines())
def test_open_moves_and_networks_agree_with_a_separate_simulator(row):
    preset, player, opponents, network, score, sem = row.split()
    played = cmas_env.evaluate(player, preset, opponents, episodes=1000, network=network)
    assert played.mean == pytest.approx(float(score), abs=5 * np.hypot(played.sem, float(sem)))


@pytest.mark.parametrize("n", [10, 20])
def test_whole_episodes_equal_stepped_ones_on_any_threads(n):
    rules, seeds = Rules(n=n), np.arange(300)
    roster, (lead,) = make_roster("mixed", rules).with_players(["explore-private"])
    asked, (policy,) = roster.with_players([lambda seen: np.full(len(seen), 7)])
    first, *others = (
        play_episodes(*players, seeds, figures=True, threads=threads)
        for players in ((roster, lead), (asked, policy))
        for threads in (1, 3)
    )
    assert len(np.unique(first.scores)) == len(seeds)
    for other in others:
        assert (other.scores == first.scores).all()
        assert (other.figures == first.figures).all()


@pytest.mark.parametrize("wrong", [{"leads": 9}, {"leads": -1}, {"lineups": np.array([7])}])
def test_a_plan_outside_the_roster_is_refused(wrong):
    with pytest.raises(IndexError):
        play_episodes(make_roster("mixed", Rules()), seeds=np.arange(1), **{"leads": 1, **wrong})


@pytest.mark.parametrize("n", [10, 20])
@pytest.mark.parametrize(
    "clone", [copy.deepcopy, lambda worlds: pickle.loads(pickle.dumps(worlds))]
)
def test_a_copy_continues_alike_and_looking_changes_nothing(n, clone):
    worlds = started(Rules(n=n), "mixed", count=2)
    for _ in range(30):
        worlds.step()
    watched = clone(worlds)
    for _ in range(100):
        worlds.step()
    for _ in range(100):
        watched.step()
        for seat in range(8):
            watched.probe(1, watched.engine.evaluated(watched, 1, seat))
    assert (watched.field("seats")["total"] == worlds.field("seats")["total"]).all()
    assert (watched.observations == worlds.observations).all()


def test_a_default_world_takes_at_most_64_kilobytes():
    assert max(pack_world(Rules(n=n), False).nbytes for n in (10, 20)) <= 64 * 1024
