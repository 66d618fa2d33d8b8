"""Trial moves follow their plain statement, and NK landscapes the textbook's figures."""

import numpy as np
import pytest
from classic_reference import ClassicEpisode
from games import landscape_of, random_wiring, seat_points, started
from luck import SeatsLuck

from cmas_env import Landscape
from cmas_env.core.nk import NkTables
from cmas_env.games.classic.game import TRIALS
from cmas_env.rules import make_rules


def random_game(seed):
    chance = np.random.default_rng(seed)

    def pick(*options):
        return options[chance.integers(len(options))]

    n, agents = pick(1, 2, 6, 12, 15, 20, 33, 64), pick(1, 2, 3, 8, 12)
    hears = pick(None, chance.random((agents, agents)) < 0.4)
    keywords = {"agents": agents, "steps": 60 // agents, "network": hears, "radius": pick(0, 2, 4)}
    keywords |= pick({}, {"intensity_start": 1.05, "intensity_end": 0.9}, {"intensity_start": 3})
    if n <= 12 and seed % 3 == 0:  # few levels make many ties
        keywords["landscape"] = Landscape(chance.integers(3, size=1 << n) / 2)
    else:
        keywords |= {"n": n, "k": min(n - 1, pick(0, 1, 7, 16)), **random_wiring(chance, n)}
    return keywords, [pick(*TRIALS) for _ in range(chance.integers(agents))], hears


def follow_reference(keywords, opponents, seed, hears=None, episodes=1):
    rules, chance = make_rules("classic", keywords), np.random.default_rng(seed)
    worlds = started(rules, opponents, seed)
    for _ in range(episodes):
        episode = ClassicEpisode(
            rules, landscape_of(worlds), seat_points(worlds)[0].tolist(), hears
        )
        for _ in range(rules.steps):
            compare(worlds, episode)
            worlds.actions[:] = chance.random(worlds.actions.shape) < [0.5] * rules.n + [0.2]
            turns = [turn(worlds, episode, seat) for seat in episode.seats]
            episode.finish_step(*zip(*turns, strict=True))
            worlds.step()
            assert worlds.field("seats")["reward"][0].tolist() == episode.rewards[-1]
        compare(worlds, episode)
        worlds.step()


def turn(worlds, episode, seat):
    player = worlds.roster.players[worlds.field("seats")["player"][0, seat]]
    if player is None:
        *bits, insists = worlds.actions[0, seat].tolist()
        return sum(bit << place for place, bit in enumerate(bits)), insists
    luck = SeatsLuck(int(worlds.field("seed")[0]), seat, episode.step)
    return episode.trial_by_rule(player.trial, seat, luck), False


def compare(worlds, episode):
    assert seat_points(worlds)[0].tolist() == episode.points
    seen = np.array([episode.observation(seat) for seat in range(worlds.learners)], np.float32)
    assert worlds.observations[0].tolist() == seen.tolist()
    assert worlds.probe(0, episode.points)[1].tolist() == list(map(episode.count, episode.points))


@pytest.mark.parametrize("seed", range(60))
def test_random_rules(seed):
    keywords, opponents, hears = random_game(seed)
    follow_reference(keywords, opponents, seed, hears, episodes=1 + (seed % 5 == 0))


@pytest.mark.parametrize("opponents", ["mixed", "each", []])
def test_the_preset(opponents):
    follow_reference({}, opponents, seed=4)


@pytest.mark.parametrize("seed", range(20))
def test_listed_values_are_the_plain_ones_through_shocks(seed):
    chance, n = np.random.default_rng(seed), 1 + seed % 9
    wiring = random_wiring(chance, n) | {"shock_every": 1}
    rules = make_rules("classic", {"n": n, "k": int(chance.integers(n)), **wiring})
    plain, listed = (
        landscape_of(started(rules, seed=seed)),
        NkTables(n, rules.k, rules.interactions, rules.shocked),
    )
    for step in range(1, 4):
        wanted = list(map(plain.base, range(1 << n)))
        assert listed.draw(seed, step - 1).values().tolist() == wanted
        assert listed.tops(seed, step - 1)[-1] == max(wanted)
        plain.end_step(step)


def test_random_partners_and_shocked_tables_are_uniform():
    partners, shocked = np.zeros((5, 5)), np.zeros(5)
    landscape, alone = NkTables(5, 2, "random"), NkTables(5, 0, "adjacent", shocked=2)
    for seed in range(1500):
        reads = landscape.draw(seed).reads()
        assert reads.diagonal().all() and (reads.sum(axis=1) == 3).all()
        partners += reads
        change = (alone.draw(seed, 1).values() - alone.draw(seed).values()).astype(float)
        shocked += (is_new := np.abs(change[1 << np.arange(5)] - change[0]) > 1e-6)
        assert is_new.sum() == 2
    assert np.abs(partners[~np.eye(5, dtype=bool)] / 1500 - 0.5).max() < 0.06
    assert np.abs(shocked / 1500 - 0.4).max() < 0.06


@pytest.mark.parametrize(
    ("share", "n", "count"),
    [(0, 10, 1), (0.25, 10, 3), (0.35, 10, 4), (0.24, 10, 2), (0.58, 25, 15), (1, 9, 9)],
)
def test_a_shocks_share_is_rounded_half_up(share, n, count):
    assert make_rules("classic", {"n": n, "shock_share": share}).shocked == count


def peaks(values):
    points = np.arange(len(values))
    flips = 1 << np.arange(len(values).bit_length() - 1)
    return (values[:, None] > values[points[:, None] ^ flips]).all(axis=1).sum()


# A separate simulator's mean peaks and highest value; the errors are about 1% and 0.002.
@pytest.mark.parametrize(
    ("n", "k", "interactions", "its_peaks", "its_top"),
    [
        (6, 0, "random", 1, 0.671),
        (6, 2, "random", 3.52, 0.740),
        (6, 5, "random", 9.15, 0.770),
        (6, 2, "blocks", 3.97, None),
        (10, 4, "adjacent", 25.0, None),
    ],
)
def test_peaks_agree_with_a_separate_simulator(n, k, interactions, its_peaks, its_top):
    landscapes = [Landscape.from_nk(n, k, seed, interactions).values for seed in range(500)]
    figures = [(list(map(peaks, landscapes)), its_peaks, 0.01 * its_peaks)]
    figures += [(np.max(landscapes, axis=1), its_top, 0.002)] * (its_top is not None)
    for ours, theirs, error in figures:
        assert abs(np.mean(ours) - theirs) < 5 * np.hypot(np.std(ours) / 500**0.5, error)
