"""Policies with a state, as players and as opponents."""

import copy
import functools
import pickle

import gymnasium
import numpy as np
import pytest

import cmas_env
from cmas_env import InputError, cmas_v0

STEPS = 6
IDS = ["CMAS-Dense-v0", "CMAS-Open-v0"]


class Counter:
    """Plays the step's number, which it knows from its state alone, and watches its rows."""

    def predict(self, observation, state=None, episode_start=None, deterministic=False):
        count, clock = state or (np.zeros(len(observation), int), None)
        assert deterministic and len(count) == len(observation)
        assert (episode_start == (observation[:, 6] == 0)).all()
        count = np.where(episode_start, 0, count)
        return count % 8, (count + 1, clock)


class Forwarding:
    def predict(self, observation, **keywords):
        return Counter().predict(
            observation, **{"episode_start": observation[:, 6] == 0} | keywords
        )


def clock(observations):
    return np.rint(observations[:, 6] * STEPS).astype(int) % 8


@pytest.mark.parametrize("preset", ["dense", "open"])
@pytest.mark.parametrize("policy", [Counter(), Forwarding(), Counter().predict])
@pytest.mark.parametrize("opponents", ["each", "self"])
def test_evaluate_carries_the_state(preset, policy, opponents):
    remembering, twin = (
        cmas_env.evaluate(
            each, preset, each if opponents == "self" else opponents, 520, steps=STEPS
        )
        for each in (policy, clock)
    )
    assert remembering.scores.tolist() == twin.scores.tolist()


@pytest.mark.parametrize("name", IDS)
@pytest.mark.parametrize("mode", ["NextStep", "SameStep"])
def test_rows_stay_through_autoresets_and_masked_resets(name, mode):
    def rewards(policy):
        opponents = [policy, "random", policy]
        envs = gymnasium.make_vec(
            name, 3, opponents=opponents, agents=4, steps=STEPS, autoreset_mode=mode
        )
        envs.reset(seed=0)
        for step in range(25):
            if step in (2, 11):
                envs.reset(options={"reset_mask": np.arange(3) == step % 2})
            yield envs.step(np.zeros(3, int))[0].tolist()

    assert list(rewards(Counter())) == list(rewards(clock))


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda env: pickle.loads(pickle.dumps(env))])
def test_a_copy_carries_the_state_along(clone):
    def play(env, steps):
        return [env.step({"agent_0": 4})[0]["agent_0"].tolist() for _ in range(steps)]

    env, twin = (cmas_v0.parallel_env("dense", each, steps=STEPS) for each in (Counter(), clock))
    for each in (env, twin):
        each.reset(seed=0)
        play(each, 3)
    assert play(clone(env), 3) == play(env, 3) == play(twin, 3)


def test_a_state_that_cannot_be_restarted_is_refused():
    class Half:
        def predict(self, observation, state=None, deterministic=False):
            return clock(observation), 1

    with pytest.raises(InputError, match="episode_start"):
        cmas_env.evaluate(Half(), "dense", episodes=1)


def test_a_second_answer_that_is_no_state_is_ignored():
    class WithValues:
        def predict(self, observation, deterministic=False):
            return clock(observation), observation[:, 0]

    scores = [cmas_env.evaluate(each, "dense", episodes=3).mean for each in (WithValues(), clock)]
    assert scores[0] == scores[1]


def test_a_bound_deterministic_is_left_as_it_is():
    def predict(observation, state=None, episode_start=None, deterministic=True):
        assert not deterministic
        return clock(observation), None

    sampled = functools.partial(predict, deterministic=False)
    scores = [cmas_env.evaluate(each, "dense", episodes=3).mean for each in (sampled, clock)]
    assert scores[0] == scores[1]


def test_a_predict_without_keywords_is_given_none():
    class Classifier:
        def predict(self, rows):
            return clock(rows)

    players = Classifier(), Classifier().predict, clock
    assert len({cmas_env.evaluate(each, "dense", episodes=3).mean for each in players}) == 1


@pytest.mark.parametrize("name", ["hidden", "lstm_states", "rnn_state", "carry"])
@pytest.mark.parametrize("rest", ["", ", **others"])
def test_a_state_under_another_name_is_refused(name, rest):
    predict = eval(f"lambda self, rows, {name}=None{rest}: (clock(rows), 1)")
    with pytest.raises(InputError, match=f"cannot get it back as {name}"):
        cmas_env.evaluate(type("Own", (), {"predict": predict})(), "dense", episodes=1)


def test_an_argument_that_we_cannot_supply_is_pointed_out_unless_it_is_bound(caplog):
    class Masked:
        def predict(self, rows, state=None, episode_start=None, action_masks=None):
            return clock(rows), None

    cmas_env.evaluate(functools.partial(Masked().predict, action_masks=1), "dense", episodes=1)
    cmas_env.evaluate(lambda rows, helper=clock: helper(rows), "dense", episodes=1)
    assert "argument" not in caplog.text
    cmas_env.evaluate(Masked(), "dense", episodes=1)
    assert "without its argument action_masks" in caplog.text
    with pytest.raises(InputError, match="needs the argument masks"):
        cmas_env.evaluate(lambda rows, masks: clock(rows), "dense", episodes=1)


def test_a_policy_that_keeps_its_own_state_is_told_of_new_episodes():
    class Inward:
        count = 0

        def predict(self, rows, episode_start=None):
            self.count = np.where(episode_start, 0, self.count + 1)
            return self.count % 8

    one, other = (cmas_env.evaluate(p, "dense", episodes=3, steps=STEPS) for p in (Inward(), clock))
    assert one.scores.tolist() == other.scores.tolist()


def test_a_space_that_is_not_the_games_own_is_pointed_out(caplog):
    policy = Counter()
    policy.observation_space = gymnasium.spaces.Box(-np.inf, np.inf, (13,))
    cmas_env.evaluate(policy, "dense", episodes=1)
    assert "gets the game's own" in caplog.text
