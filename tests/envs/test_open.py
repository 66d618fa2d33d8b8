"""Open moves through each API, and on scripted positions."""

import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env
from pettingzoo.test import api_test, parallel_api_test, parallel_seed_test, state_test

import cmas_env
from cmas_env import InputError, OpenActions, Source, Store, cmas_v0, viz

STILL = {"intensity_start": 1, "intensity_end": 1}
VALUES = np.arange(1, 9) / 16


def points_in(observation, n):
    """The public best, the private best and the seat's own."""
    return [int(bits @ 2 ** np.arange(n)) for bits in observation[13:].reshape(3, n)]


@pytest.mark.filterwarnings("error")
def test_gymnasium_accepts_the_id():
    env = gymnasium.make("CMAS-Open-v0")
    assert (env.action_space.n, env.observation_space.shape) == (132, (73,))
    check_env(env.unwrapped, skip_render_check=True)


@pytest.mark.filterwarnings("ignore:.*(Observation|render).*")
def test_pettingzoo_accepts_both_forms():
    parallel_api_test(cmas_v0.parallel_env("open"), 120)
    parallel_seed_test(lambda: cmas_v0.parallel_env("open"), 20)
    api_test(cmas_v0.env("open"), 120)
    state_test(cmas_v0.env("open", steps=5), cmas_v0.parallel_env("open", steps=5), 2)


def test_a_worse_point_is_visited_and_kept_or_shared():
    env, actions = (
        gymnasium.make("CMAS-Open-v0", agents=1, landscape=VALUES, **STILL),
        OpenActions(3),
    )
    start = next(seed for seed in range(99) if points_in(env.reset(seed=seed)[0], 3) == [2, 2, 2])
    env.reset(seed=start)
    for action, points, succeeds in [
        (actions.flip(Source.OWN, 1, Store.PRIVATE), [2, 2, 0], 0),
        (actions.flip(Source.OWN, 0, Store.PUBLIC), [2, 2, 1], 1),  # it beats the reward before
        (actions.flip(Source.PUBLIC, 2, Store.PRIVATE), [2, 6, 6], 1),
        (actions.stay(Source.PUBLIC, Store.PUBLIC), [2, 6, 2], 0),
        (actions.stay(Source.PRIVATE, Store.PUBLIC), [6, 6, 6], 0),
    ]:
        observation, reward, *_ = env.step(action)
        assert (points_in(observation, 3), observation[5]) == (points, succeeds)
        assert reward == VALUES[points[2]]


def test_every_api_plays_the_same_episode_at_64_bits():
    def policy(observations):
        return (observations[..., 13:].sum(axis=-1).astype(int) * 37 + 200) % 396

    result = cmas_env.evaluate(policy, "open", episodes=1, n=64, steps=20)
    seed, keywords = int(result.seeds[0]), {"n": 64, "steps": 20}
    for env in (
        gymnasium.make("CMAS-Open-v0", **keywords),
        gymnasium.make_vec("CMAS-Open-v0", 1, **keywords),
        cmas_v0.batch_env(1, "open", "mixed", **keywords),
    ):
        observation, _ = env.reset(seed=seed)
        for _ in range(20):
            observation, *_, info = env.step(policy(observation))
            assert observation in env.observation_space
        assert np.ravel(info["score"])[0] == result.mean
    episode = viz.record(policy, "open", seed=seed, **keywords)
    assert episode.scores[0] == result.mean
    assert episode.evaluated(20).tolist() == [episode.points[20, 0]]


def test_players_keep_their_own_way_in_either_game():
    for player in ("flip-in-turn", "exploit-private", "rtts"):
        paper, opened = (
            cmas_env.evaluate(player, "sparse", "imitate", 5, moves=moves).scores.tolist()
            for moves in ("paper", "open")
        )
        assert paper == opened


def test_text_says_what_each_seat_did():
    env = gymnasium.make("CMAS-Open-v0", opponents="jump-public", render_mode="ansi")
    env.reset(seed=0)
    env.step(OpenActions().flip(Source.OWN, 7, Store.PRIVATE))
    head, _, own, other, *_ = env.render().splitlines()
    assert head.endswith("open")
    assert all(words in own for words in ("own, flip 7", "kept"))
    assert all(words in other for words in ("jump-public", "public, jump", "shared"))


def test_what_has_no_meaning_is_refused(cmas):
    with pytest.raises(InputError, match="conditional_store has no meaning"):
        gymnasium.make("CMAS-Open-v0", conditional_store=True)
    with pytest.raises(InputError, match="only players of sparse and dense"):
        viz.draw_strategy("imitate")
    for words, cause in [
        ("reproduce --preset open", "nothing of other tasks"),
        ("reproduce --moves open", "nothing of other tasks"),
        ("train --preset open --conditional-store", "no meaning"),
        ("train --notes points", "open task only"),
        ("evaluate ppo --moves open", "made for another game"),
        ("evaluate random --opponents ppo --vary moves=paper,open", "made for another game"),
        ("evaluate neat --preset open", "no neat for open"),
        ("evaluate modeller", "open task only"),
        ("evaluate random --moves opne", "did you mean 'open'"),
    ]:
        assert cause in cmas(words).mistake
    assert "the paper's way" in cmas("evaluate rtts --preset open --episodes 1").err
