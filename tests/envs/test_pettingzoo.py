import copy
import pickle

import numpy as np
import pettingzoo
import pytest
from gymnasium.error import ResetNeeded
from pettingzoo import test as checks

from cmas_env import InputError, Strategy, cmas_v0, evaluate

TABLE = Strategy(
    [[0.1, 0.2, 0.3, 0.4], [0, 1, 0, 0], [0.5, 0, 0.5, 0], [0, 0, 0.9, 0.1]],
    [[0.25, 0.75], [0.7, 0.3]],
)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("preset", ["sparse", "dense"])
@pytest.mark.parametrize("opponents", [None, ["rtts", "random"]])
def test_pettingzoos_own_checks(preset, opponents):
    def parallel():
        return cmas_v0.parallel_env(preset, opponents)

    def in_turn():
        return cmas_v0.env(preset, opponents)

    checks.parallel_api_test(parallel(), num_cycles=150)
    checks.parallel_seed_test(parallel)
    checks.api_test(in_turn(), num_cycles=150)
    checks.seed_test(in_turn)
    checks.state_test(in_turn(), parallel())


@pytest.mark.filterwarnings("error")
def test_max_cycles():
    checks.max_cycles_test(cmas_v0)
    with pytest.raises(InputError, match="another name for steps"):
        cmas_v0.parallel_env(max_cycles=5, steps=6)


def test_a_list_of_opponents_leaves_the_other_seats_to_learners():
    game = cmas_v0.parallel_env(opponents=["rtts", "rtts"], steps=2)
    observations, infos = game.reset(seed=0, options={"unknown": 1})
    assert game.agents == [f"agent_{seat}" for seat in range(6)]
    assert infos == {agent: {} for agent in game.agents}
    assert np.array_equal(game.state(), np.concatenate(list(observations.values())))
    for _ in range(2):
        *_, infos = game.step(dict.fromkeys(game.agents, 0))
    assert game.agents == []
    assert [{key: type(value) for key, value in info.items()} for info in infos.values()] == [
        {"score": float}
    ] * 6
    game.reset()
    assert game.agents == game.possible_agents


def score_through_the_api(strategy, seeds):
    game = cmas_v0.parallel_env("dense", "mixed", conditional_store=True)
    policy, scores = strategy.policy(0), []
    for seed in seeds.tolist():
        observations, infos = game.reset(seed=seed)
        while game.agents:
            observations, *_, infos = game.step({"agent_0": policy(observations["agent_0"])})
        scores.append(infos["agent_0"]["score"])
    return np.array(scores)


def test_a_table_without_chance_scores_exactly_as_in_evaluate():
    table = Strategy(np.eye(4)[[3, 1, 2, 0]], [[1, 0], [0, 1]])
    result = evaluate(table, "dense", episodes=14)
    assert np.array_equal(score_through_the_api(table, result.seeds), result.scores)


def test_a_table_with_chance_scores_as_in_evaluate():
    result = evaluate(TABLE, "dense", episodes=280)
    gaps = score_through_the_api(TABLE, result.seeds) - result.scores
    assert abs(gaps.mean()) < 4 * gaps.std() / np.sqrt(len(gaps))


def test_a_table_that_needs_conditional_store_says_so():
    game = cmas_v0.parallel_env("dense", "mixed")
    observations, _ = game.reset(seed=0)
    policy = Strategy(TABLE.s1, [[1, 0], [0, 1]]).policy(0)
    with pytest.raises(InputError, match="conditional_store=True"):
        game.step({"agent_0": policy(observations["agent_0"])})


@pytest.mark.parametrize(
    ("actions", "cause"),
    [
        ({"agent_0": 1}, "no action for agent_1"),
        ({"agent_0": 1, "agent_1": 8}, "agent_1's action"),
        ({"agent_0": 1, "agent1": 1}, "did you mean 'agent_1'"),
        ([1, 1], "must be a dict"),
    ],
)
def test_refused_actions_change_nothing(actions, cause):
    game = cmas_v0.parallel_env(agents=2)
    game.reset(seed=0)
    twin = pickle.loads(pickle.dumps(game))
    with pytest.raises(InputError, match=cause):
        game.step(actions)
    good = dict.fromkeys(game.agents, 4)
    assert game.step(good)[1] == twin.step(good)[1]


def test_a_refused_turn_stays_with_its_agent():
    game = cmas_v0.env(agents=2, steps=1)
    with pytest.raises(ResetNeeded):
        game.step(0)
    game.reset(seed=0)
    game.step(0)
    twin = copy.deepcopy(game)
    with pytest.raises(InputError, match="agent_1's action"):
        game.step(99)
    for each in (game, twin):
        each.step(1)
    assert game.rewards == twin.rewards
    with pytest.raises(InputError, match="has finished"):
        game.step(0)
    game.step(None)
    game.step(None)
    with pytest.raises(ResetNeeded, match="after the episode's end"):
        game.step(None)


@pytest.mark.skipif(not hasattr(pettingzoo, "register"), reason="this release has no registry")
def test_it_is_registered():
    assert len(pettingzoo.make("parallel", "cmas-v0", agents=3).possible_agents) == 3
