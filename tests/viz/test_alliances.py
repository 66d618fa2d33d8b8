"""Pictures of the alliance game, and of games without memories."""

import copy
import pickle

import gymnasium
import numpy as np
import pytest
from drawn_ties import GAMES, ONE_WAY_LINKS, kinds, spots_of
from matplotlib.figure import Figure
from matplotlib.path import Path
from PIL import Image
from places import ROOT

from cmas_env import InputError, viz
from cmas_env.viz.alliances.strips import StripsView
from cmas_env.viz.frames.stage import HEIGHT, WIDTH

SIGNS = {"=": ["tell each other"], ">": ["one way"], "x": ["offer did not pass"], ".": []}


def recorded(player="coin", **rules):
    return viz.record(player, "alliance", "coin", **{"steps": 6, "n": 8} | rules)


def played(mode, turns, make=gymnasium.make, **rules):
    """The world of `recorded("sharer")`."""
    env = make("CMAS-Alliance-v0", render_mode=mode, opponents="coin", steps=6, n=8, **rules)
    env.reset(seed=0)
    for _ in range(turns):
        env.step(np.ones(env.action_space.shape, np.int8))
    return env


def filled(ax, spots):
    covered = {}
    for fill in ax.collections[1:]:
        pieces = fill.get_paths()[0].to_polygons()
        inside = [Path(piece).contains_points(spots) for piece in pieces]
        covered[fill.get_gid()] = np.any([np.zeros(len(spots)), *inside], axis=0)
    return [[kind for kind in covered if covered[kind][at]] for at in range(len(spots))]


def words_on(ax):
    return {text.get_text() for text in ax.texts}


def test_the_recorded_offers_and_reports_are_those_that_the_agent_observes():
    episode, env = recorded("sharer", swaps=True), played(None, 0, swaps=True)
    assert episode.offers.shape == episode.reports.shape == (7, 8, 8)
    assert not episode.offers[0].any()
    for step in range(1, 7):
        seen = env.step(np.ones(7, np.int8))[0]
        assert seen[:, 1].tolist() == episode.reports[step, 1:, 0].tolist()
        assert seen[:, 2].tolist() == episode.offers[step, 1:, 0].tolist()
    assert np.array_equal(episode.reports, episode.offers & episode.offers.swapaxes(1, 2))


@pytest.mark.parametrize("rules", GAMES.values(), ids=GAMES)
def test_the_drawn_ties_are_the_recorded_ones(rules):
    episode = pickle.loads(pickle.dumps(recorded(**rules)))
    pairs, spots = zip(*spots_of(episode).items(), strict=True)
    for step in (5, 0, 2):
        ax = episode.draw_alliances(step)
        expected = [kinds(episode, step, *pair) for pair in pairs]
        assert filled(ax, spots) == expected
        assert {kind for each in expected for kind in each} <= words_on(ax)


@pytest.mark.parametrize("rules", GAMES.values(), ids=GAMES)
def test_the_strips_are_the_followed_seats_history(rules):
    episode, ax = recorded(**rules), Figure().add_subplot()
    recording = episode._recording
    StripsView(ax, recording.rules, 1).show(recording.tie_history(1)[:6], episode.names)
    assert len(ax.texts) > 1
    for label in ax.texts[1:]:
        seat, y = int(label.get_text().split()[-1]), label.get_position()[1]
        for way, pair in ((-0.19, (1, seat)), (0.19, (seat, 1))):
            expected = [kinds(episode, step, *pair) for step in range(1, 6)]
            assert filled(ax, [(step, y + way) for step in range(1, 7)]) == [*expected, []]


@pytest.mark.parametrize("rules", GAMES.values(), ids=GAMES)
def test_text_shows_the_recorded_ties(rules):
    episode = recorded("sharer", **rules)
    _, header, *rows, key = played("ansi", 3, **rules).render().splitlines()
    start, end = header.index("0"), header.index("tells")
    for teller, row in enumerate(rows):
        for hearer, sign in enumerate(row[start:end].replace(" ", "")):
            if teller != hearer:
                assert SIGNS[sign] == kinds(episode, 3, teller, hearer)
                assert sign == "." or f"{sign} {SIGNS[sign][0]}" in key


@pytest.mark.parametrize(
    ("rules", "absent"),
    [
        ({}, {"offer did not pass", "link"}),
        ({"swaps": True, "network": "ring"}, {"one way"}),
        ({"swaps": True, "network": ONE_WAY_LINKS}, set()),
    ],
)
def test_the_key_names_only_what_can_happen(rules, absent):
    every = {"tell each other", "one way", "offer did not pass", "link"}
    assert every - words_on(recorded(**rules).draw_alliances(1)) == absent


def test_render_gives_the_saved_picture_which_is_of_the_alliances(tmp_path):
    episode, pictures = recorded("sharer", name="learner"), {}
    for view in (None, "alliances", "sphere", "map"):
        episode.save(tmp_path / "still.png", last=4, view=view)
        pictures[view] = np.array(Image.open(tmp_path / "still.png"))
    env = played("rgb_array", 6)
    env.render()
    env.reset(seed=0)
    for _ in range(4):
        env.step(np.ones(7, np.int8))
    for frame in (env.render(), copy.deepcopy(env).render()):
        alike = [np.array_equal(frame, picture) for picture in pictures.values()]
        assert alike == [True, True, False, False]


def test_each_world_of_a_batch_has_its_own_history():
    batch = played("rgb_array", 0, lambda name, **rules: gymnasium.make_vec(name, 2, **rules))
    single = played("rgb_array", 0)
    single.reset(seed=1)
    for _ in range(3):
        batch.step(np.array([[0] * 7, [1] * 7], np.int8))
        single.step(np.ones(7, np.int8))
    assert np.array_equal(batch.render()[1], single.render())


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "rules", [{"agents": 1, "steps": 1}, {"network": "clubs:1"}, {}, {"agents": 128, "steps": 2}]
)
def test_extreme_games_and_odd_names_make_a_gif_with_a_frame_a_step(rules, tmp_path):
    episode = recorded(name="$\\frac{ 戦\n$", **rules)
    episode.save(tmp_path / "film.gif", follow=len(episode.names) - 1)
    with Image.open(tmp_path / "film.gif") as film:
        assert (film.size, film.n_frames) == ((WIDTH, HEIGHT), len(episode.points))


@pytest.mark.parametrize("draw", [viz.Episode.draw_sphere, viz.Episode.draw_map])
def test_without_memories_a_key_names_only_what_is_there(draw):
    marks = ["agent", "other agents", "trail"]
    moving, still = recorded(), recorded(intensity_start=1, intensity_end=1)
    legends = [draw(episode, 3).get_legend() for episode in (moving, still)]
    keys = [[text.get_text() for text in legend.texts] for legend in legends]
    assert keys == [[*marks, "raised by visits", "sunk by crowding"], marks]


@pytest.mark.parametrize("intensity", [1, 0.9])
def test_without_memories_a_frame_has_none_of_their_colours(intensity, tmp_path):
    episode = recorded(intensity_start=intensity, intensity_end=intensity)
    episode.save(tmp_path / "still.png", view="sphere")
    frame = np.array(Image.open(tmp_path / "still.png"))
    for colour in viz.palette.SEARCH:
        assert not (frame == list(bytes.fromhex(colour[1:]))).all(axis=-1).any()


def test_other_games_have_no_alliances(tmp_path):
    episode = viz.record("random", steps=2)
    assert episode.offers is None and episode.reports is None
    with pytest.raises(InputError, match="the preset 'alliance' has it"):
        episode.draw_alliances(1)
    with pytest.raises(InputError, match="no meaning on sparse"):
        episode.save(tmp_path / "still.png", view="alliances")


def test_the_docs_animation_is_under_1_mb():
    assert (ROOT / "docs/images/alliances.gif").stat().st_size < 1_000_000
