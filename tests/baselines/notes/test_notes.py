"""Notes follow from past observations alone, and say what they claim to."""

import copy
import functools

import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env

import cmas_env
from cmas_baselines import load, with_notes
from cmas_baselines.notes.notebooks import Notebooks
from cmas_env import InputError, Landscape, OpenActions, Source, Store, cmas_v0
from cmas_env.rules import make_rules

KINDS = ["points", "model"]
ACTIONS = np.random.default_rng(0).integers(132, size=(30, 3))


class Replay(gymnasium.Env):
    """Shows recorded observations, and has no game behind them."""

    def __init__(self, observations, like):
        self.rules, self._observations = like.rules, iter(observations)
        self.observation_space, self.action_space = like.observation_space, like.action_space

    def reset(self, **keywords):
        return next(self._observations), {}

    def step(self, action):
        return next(self._observations), 0.0, False, False, {}


def shown_by(env, seed, actions):
    return [env.reset(seed=seed)[0], *(env.step(action)[0] for action in actions)]


@pytest.mark.parametrize("kind", KINDS)
def test_notes_need_nothing_but_this_episodes_past_observations(kind):
    env, noted = gymnasium.make("CMAS-Open-v0"), with_notes(gymnasium.make("CMAS-Open-v0"), kind)
    shown_by(noted, 9, ACTIONS[:, 1])  # an earlier episode, which must leave no trace
    observations, notes = (shown_by(each, 0, ACTIONS[:, 0]) for each in (env, noted))
    replayed = shown_by(with_notes(Replay(observations[:20], env.unwrapped), kind), 5, [0] * 19)
    np.testing.assert_array_equal(replayed, notes[:20])
    assert all(each in noted.observation_space for each in notes)
    np.testing.assert_array_equal(copy.deepcopy(noted).step(3)[0], noted.step(3)[0])


@pytest.mark.filterwarnings("ignore:.*different from the unwrapped")
def test_gymnasium_accepts_the_wrapper_and_can_make_it_again():
    env = with_notes(gymnasium.make("CMAS-Open-v0"), "model")
    check_env(env, skip_render_check=True)
    assert gymnasium.make(env.spec).observation_space.shape == (66, 20)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("mode", ["NextStep", "SameStep"])
def test_a_batch_has_the_notes_of_its_single_environments(kind, mode):
    def single():
        return with_notes(gymnasium.make("CMAS-Open-v0", steps=7), kind)

    ours = with_notes(gymnasium.make_vec("CMAS-Open-v0", 3, steps=7, autoreset_mode=mode), kind)
    theirs = gymnasium.vector.SyncVectorEnv([single] * 3, autoreset_mode=mode)
    np.testing.assert_equal(ours.reset(seed=0), theirs.reset(seed=0))
    for step, actions in enumerate(ACTIONS):
        steps = [env.step(actions) for env in (ours, theirs)]
        finals = [list(each[4].pop("final_obs", [])) for each in steps]
        np.testing.assert_equal((steps[0], finals[0]), (steps[1], finals[1]))
        if step == 3:
            masked = [
                env.reset(options={"reset_mask": np.arange(3) == 1}) for env in (ours, theirs)
            ]
            np.testing.assert_equal(*masked)


def test_sb3s_batch_has_them_too():
    pytest.importorskip("stable_baselines3")
    ours = with_notes(cmas_env.sb3.make_vec_env("CMAS-Open-v0", 3, seed=0, steps=7))
    theirs = with_notes(gymnasium.make_vec("CMAS-Open-v0", 3, steps=7, autoreset_mode="SameStep"))
    np.testing.assert_equal(ours.reset(), theirs.reset(seed=0)[0])
    for actions in ACTIONS[:7]:
        (notes, _, _, infos), (expected, *_, info) = ours.step(actions), theirs.step(actions)
        np.testing.assert_equal(notes, expected)
    np.testing.assert_equal(infos[2]["terminal_observation"], info["final_obs"][2])


def test_every_seat_of_a_self_play_batch_has_its_own():
    games, seats = cmas_v0.batch_env(2, "open"), cmas_v0.batch_env(2, "open").by_seat()
    by_game, by_seat = (with_notes(each).reset(seed=0)[0] for each in (games, seats))
    assert by_game.shape == (2, 8, 66, 16)
    np.testing.assert_equal(by_game.reshape(by_seat.shape), by_seat)


def test_a_lone_seat_notes_the_true_change_and_count_of_a_flip():
    base = Landscape.from_nk(20, 3, 4).values
    env = with_notes(gymnasium.make("CMAS-Open-v0", agents=1, landscape_seed=4))
    bits = env.env.reset(seed=0)[0][-20:]
    start = int(bits @ 2 ** np.arange(20))
    notes = shown_by(env, 0, [OpenActions().flip(Source.OWN, 5, Store.PRIVATE)])[-1]
    back, other = notes[2 * 22 + 5], notes[2 * 22 + 6]
    assert back[2] / 20 == pytest.approx(base[start] - base[start ^ 32], abs=1e-6)
    assert back[[3, 5, 6]].tolist() == [1, 1, 1 / 4]
    assert other[[2, 3, 5]].tolist() == [0, 0, 0]


def test_the_model_is_the_exact_posterior_of_its_readings():
    keywords = {"n": 7, "k": 2, "agents": 1, "intensity_start": 1, "intensity_end": 1}
    env, books = (
        gymnasium.make("CMAS-Open-v0", **keywords),
        Notebooks("model", make_rules("open", keywords), 1),
    )
    jumps = [OpenActions(7).jump(Source.OWN, Store.PRIVATE)] * 12
    observations = shown_by(env, 0, jumps)
    for observation in observations:
        books.read(observation)

    def entries(point):
        windows = [(point | point << 7) >> bit & 7 for bit in range(7)]
        return np.eye(8)[windows].ravel() / 7

    seen = np.array([entries(int(each[-7:] @ 2 ** np.arange(7))) for each in observations])
    rows = books.rows()[0, 18:25]
    asked = np.array([entries(point) for point in rows["point"].tolist()])
    weights = np.linalg.solve(seen @ seen.T / 12 + 0.002**2 * np.eye(13), seen @ asked.T / 12)
    means = 0.5 + (np.array(observations)[:, 4] - 0.5) @ weights
    variances = (asked**2).sum(axis=1) / 12 - (seen @ asked.T / 12 * weights).sum(axis=0)
    np.testing.assert_allclose(rows["mean"], means, atol=0.01)
    np.testing.assert_allclose(rows["deviation"], np.sqrt(variances), atol=0.02)


def test_what_cannot_have_notes_is_refused():
    scaled = gymnasium.wrappers.NormalizeObservation(gymnasium.make("CMAS-Open-v0"))
    for call, cause in [
        (lambda: with_notes(gymnasium.make("CMAS-Dense-v0")), "open task only"),
        (lambda: with_notes(gymnasium.make("CartPole-v1")), "none of this package's"),
        (lambda: with_notes(gymnasium.make("CMAS-Open-v0"), "modle"), "did you mean 'model'"),
        (lambda: shown_by(with_notes(scaled), 0, ACTIONS[:, 0]), "own observations"),
        (lambda: with_notes(3), "takes a Gymnasium environment"),
    ]:
        with pytest.raises(InputError, match=cause):
            call()


def test_a_model_on_notes_can_be_sampled_and_still_learns_the_rules():
    class Model:
        observation_space = with_notes(gymnasium.make("CMAS-Open-v0")).observation_space

        def predict(self, notes, state, episode_start, deterministic):
            asked.add((deterministic, float(notes[0, 0, 15])))
            return np.zeros(len(notes), int), None

    asked = set()
    sampling = functools.partial(with_notes(Model()).predict, deterministic=False)
    cmas_env.evaluate(sampling, "open", episodes=1, steps=2)
    assert asked == {(False, 0), (False, 0.5)}


def test_a_lost_state_is_pointed_out_once(caplog):
    player = load("modeller", "open")
    for observation in shown_by(gymnasium.make("CMAS-Open-v0"), 0, ACTIONS[:5, 0]):
        player.predict(observation)
    assert caplog.text.count("needs the state") == 1


def own_loop(player, env, observation, state=None, steps=10):
    rewards = []
    for _ in range(steps):
        action, state = player.predict(observation, state)
        observation, reward, *_ = env.step(action)
        rewards.append(reward)
    return rewards, observation, state


@pytest.mark.parametrize("name", ["modeller", "ppo"])
def test_every_branch_from_one_state_plays_alike(name, caplog):
    player, env = load(name, "open"), gymnasium.make("CMAS-Open-v0")
    _, *position = own_loop(player, env, env.reset(seed=0)[0])
    branches = [own_loop(player, copy.deepcopy(env), *position)[0] for _ in range(2)]
    unbranched = own_loop(player, env, env.reset(seed=0)[0], steps=20)[0]
    assert branches == [unbranched[10:]] * 2 and "clock" not in caplog.text


@pytest.mark.parametrize("steps", [50, 99, 200])
def test_notes_under_another_length_of_episode_say_so(steps, caplog):
    env = gymnasium.make("CMAS-Open-v0", steps=steps)
    own_loop(load("ppo", "open", steps=steps), env, env.reset(seed=0)[0])
    assert "clock" not in caplog.text
    own_loop(load("ppo", "open"), env, env.reset(seed=0)[0])
    assert caplog.text.count("the clock has jumped") == 1


def test_a_model_on_notes_takes_the_rules_that_it_holds_or_is_given(caplog):
    sb3, rules = pytest.importorskip("stable_baselines3"), {"radius": 4, "steps": 20}
    model = sb3.A2C("MlpPolicy", with_notes(cmas_env.sb3.make_vec_env("CMAS-Open-v0", **rules)))
    env = gymnasium.make("CMAS-Open-v0", **rules)
    wanted = make_rules("open", rules)
    assert with_notes(model).rules == with_notes(model.policy, **rules).rules == wanted
    own_loop(with_notes(model), env, env.reset(seed=0)[0])
    assert "rules" not in caplog.text
    own_loop(with_notes(model.policy), env, env.reset(seed=0)[0])
    assert "takes the rules for the open preset's" in caplog.text


def test_each_environment_of_a_mixed_sb3_batch_has_its_own_rules():
    sb3 = pytest.importorskip("stable_baselines3")
    makers = [
        functools.partial(gymnasium.make, "CMAS-Open-v0", **rules)
        for rules in ({}, {"radius": 4, "steps": 7}, {})
    ]
    batch = sb3.common.vec_env.DummyVecEnv
    ours, theirs = with_notes(batch(makers)), batch([lambda m=m: with_notes(m()) for m in makers])
    for env in (ours, theirs):
        env.seed(0)
        env.reset()
    for actions in ACTIONS[:10]:
        np.testing.assert_array_equal(ours.step(actions)[0], theirs.step(actions)[0])


@pytest.mark.parametrize(("scale", "shift"), [(0.5, 0), (0.1, 0), (0.5, 0.4)])
def test_the_modeller_learns_the_level_of_a_users_landscape(scale, shift):
    ground = Landscape(Landscape.from_nk(16, 3, 4).values * scale + shift)
    modeller, rule = (
        cmas_env.evaluate(name, "open", episodes=28, landscape=ground).mean
        for name in ("modeller", "random")
    )
    assert modeller > rule
