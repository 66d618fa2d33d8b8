import copy
import pickle

import gymnasium
import numpy as np
import pytest
from gymnasium.error import ResetNeeded
from matplotlib import pyplot
from matplotlib.backends.backend_agg import FigureCanvasAgg
from pettingzoo.test import render_test

from cmas_env import InputError, cmas_v0, viz
from cmas_env.viz.frames.stage import HEIGHT, WIDTH

MAKERS = {
    "single": lambda **keywords: gymnasium.make("CMAS-Dense-v0", **keywords).unwrapped,
    "vector": lambda **keywords: gymnasium.make_vec("CMAS-Dense-v0", 2, **keywords),
    "parallel": cmas_v0.parallel_env,
    "turns": cmas_v0.env,
    "batch": cmas_v0.batch_env,
}


def started(mode, steps=3, seed=0, **rules):
    env = gymnasium.make("CMAS-Sparse-v0", render_mode=mode, **rules)
    env.reset(seed=seed)
    for _ in range(steps):
        env.step(3)
    return env


@pytest.mark.parametrize("mode", ["rgb_array", "ansi", "human"])
def test_rendering_changes_no_trajectory(mode):
    games = [
        cmas_v0.parallel_env(opponents=["rtts", "random"], steps=3, render_mode=each)
        for each in (None, mode)
    ]
    for seed in (4, None):
        np.testing.assert_equal(*(game.reset(seed=seed) for game in games))
        for step in range(3):
            games[1].render()
            actions = {agent: (step + seat) % 8 for seat, agent in enumerate(games[0].agents)}
            np.testing.assert_equal(*(game.step(actions) for game in games))


def test_a_frame_depends_on_the_episode_alone():
    env = started("rgb_array", seed=1)
    other = env.render()
    env.reset(seed=0)
    for _ in range(3):
        env.render()
        env.step(3)
    frame = env.render()
    assert (frame.shape, frame.dtype) == ((HEIGHT, WIDTH, 3), np.uint8)
    with pyplot.style.context("dark_background"):
        assert np.array_equal(frame, started("rgb_array").render())
    assert not np.array_equal(frame, other)


def test_a_frame_shows_each_seats_choice_and_the_ground_that_visits_moved():
    env = started("rgb_array", steps=0, opponents="explore-public")
    first = env.render().astype(int)
    env.step(3)
    second = env.render().astype(int)
    swatches = [
        (second[:240, 490:] == list(bytes.fromhex(each[1:]))).all(-1).sum()
        for each in viz.palette.SEARCH
    ]
    assert swatches == [0, 81, 7 * 81, 0]
    golden = [(frame[30:460, :430] @ [1, 0, -1] > 60).sum() for frame in (first, second)]
    assert golden[1] > golden[0] + 3000


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "rules", [{"n": 1, "k": 0, "agents": 1}, {"n": 64, "agents": 40, "intensity_end": 3}]
)
def test_extreme_games_render(rules):
    assert started("rgb_array", **rules).render()[30:460, :430].mean() < 240
    assert len(started("ansi", **rules).render().splitlines()) == rules["agents"] + 3


def test_text_gives_each_seats_point_choice_and_score():
    episode = viz.record("exploit-private")
    heading, _, *rows, public = started("ansi", steps=5).render().splitlines()
    assert heading.startswith("step 5 of 100") and public.startswith("public best")
    assert "exploit private" in rows[0]
    for seat, row in enumerate(rows):
        _, name, point, _, *_, reward, score = row.split()
        assert (name, int(point, 2)) == (
            episode.names[seat] if seat else "learner",
            episode.points[5, seat],
        )
        assert reward == f"{episode.rewards[4, seat]:.3f}"
        assert score == f"{episode.rewards[:5, seat].mean():.3f}"


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda env: pickle.loads(pickle.dumps(env))])
def test_a_copy_of_an_environment_that_has_rendered_renders_alike(clone):
    env = started("rgb_array")
    frame = env.render()
    twin = clone(env)
    env.step(0)
    assert np.array_equal(twin.render(), frame)


@pytest.mark.parametrize("autoreset", ["NextStep", "SameStep"])
def test_each_world_of_a_batch_renders_as_a_single_environment(autoreset):
    batch = MAKERS["vector"](render_mode="rgb_array", steps=2, autoreset_mode=autoreset)
    single = MAKERS["single"](render_mode="rgb_array", steps=2)
    batch.reset(seed=6)
    single.reset(seed=7)
    for _ in range(4 if autoreset == "NextStep" else 3):
        batch.step(np.array([1, 6]))
    single.step(6), single.step(6), single.reset(), single.step(6)
    assert np.array_equal(batch.render()[1], single.render())


def test_pettingzoos_render_test():
    render_test(lambda render_mode=None: cmas_v0.env(agents=2, render_mode=render_mode))


def test_record_video(tmp_path):
    from moviepy import VideoFileClip

    env = gymnasium.make("CMAS-Dense-v0", render_mode="rgb_array", steps=4)
    env = gymnasium.wrappers.RecordVideo(env, str(tmp_path / "videos"))
    env.reset(seed=0)
    for _ in range(4):
        env.step(7)
    last = env.render().astype(int)
    env.close()
    (path,) = (tmp_path / "videos").glob("*.mp4")
    with VideoFileClip(path) as clip:
        frames = list(clip.iter_frames())
    assert len(frames) == 5
    assert abs(frames[-1] - last).mean() < 4 < abs(frames[0] - last).mean()


def test_the_window_shows_every_step_until_it_is_closed(monkeypatch):
    monkeypatch.setattr(FigureCanvasAgg, "required_interactive_framework", "headless")
    monkeypatch.setattr(FigureCanvasAgg.manager_class, "show", lambda manager: None)
    before = pyplot.get_fignums()
    env = started("human", steps=1)
    assert np.array_equal(
        pyplot.gcf().axes[0].images[0].get_array(), started("rgb_array", 1).render()
    )
    env.close()
    assert pyplot.get_fignums() == before


def test_without_a_screen_the_user_is_told_once(caplog):
    assert started("human").render() is None
    assert caplog.text.count("found no screen") == 1


@pytest.mark.filterwarnings("ignore:.*not in the possible render_modes")
@pytest.mark.parametrize("make", MAKERS.values(), ids=MAKERS)
def test_mistakes(make):
    with pytest.raises(InputError, match="did you mean 'rgb_array'"):
        make(render_mode="rgb-array")
    with pytest.raises(ResetNeeded, match=r"render\(\) was called before"):
        make(render_mode="ansi").render()
    with pytest.warns(UserWarning, match="render_mode"):
        assert make().render() is None


def test_a_batch_that_is_too_large_to_render_is_refused():
    with pytest.raises(InputError, match="at most 256 worlds"):
        cmas_v0.batch_env(257, render_mode="rgb_array")
