"""The alliance game through every API."""

import copy
import pickle

import gymnasium
import numpy as np
import pytest
from gymnasium import spaces
from library_checks import run_library_checks

import cmas_env
from cmas_env import AllianceColumn, InputError, cmas_v0, evaluate
from cmas_env.play.layout import pack_world
from cmas_env.rules import make_rules

ID = "CMAS-Alliance-v0"
BITS = np.random.default_rng(0).integers(2, size=(12, 3, 7))


def reciprocate(rows):
    return (rows[..., AllianceColumn.ITS_OFFER] > 0) | (rows[..., AllianceColumn.TIME] == 0)


@pytest.mark.filterwarnings("ignore:.*(unconventional|recommend|different from the unwrapped)")
@pytest.mark.parametrize(
    "keywords", [{}, {"flat_actions": True}, {"network": "star", "swaps": True}]
)
def test_the_libraries_checks_pass(keywords):
    run_library_checks(ID, "alliance", keywords)


@pytest.mark.filterwarnings("ignore:.*unconventional")
@pytest.mark.parametrize("flat", [False, True])
def test_sb3_checks_it_trains_on_it_and_the_scorer_knows_the_model(flat):
    sb3 = pytest.importorskip("stable_baselines3")
    from stable_baselines3.common.env_checker import check_env

    check_env(gymnasium.make(ID, flat_actions=flat))
    batch = cmas_env.sb3.make_vec_env(ID, 8, self_play=True, flat_actions=flat, step_info=True)
    for env in (gymnasium.make(ID, flat_actions=flat), batch):
        model = sb3.PPO("MlpPolicy", env, n_steps=8, batch_size=8, n_epochs=1, seed=0).learn(16)

    def bits(rows):
        actions = model.predict(rows, deterministic=True)[0]
        return actions[:, None] >> np.arange(7) & 1 if flat else actions

    assert len({evaluate(each, "alliance", episodes=2).mean for each in (model, bits)}) == 1
    with pytest.raises(InputError, match="choose the preset alliance"):
        evaluate(model, "dense")


def test_every_form_plays_the_same_episode():
    single, flat = gymnasium.make(ID), gymnasium.make(ID, flat_actions=True)
    joint, batch = cmas_v0.parallel_env("alliance", "mixed"), gymnasium.make_vec(ID, 3)
    seats = cmas_v0.batch_env(3, "alliance", "mixed", flat_actions=True).by_seat()
    assert single.action_space == spaces.MultiBinary(7) and flat.action_space == spaces.Discrete(
        128
    )
    for env in (single, flat, joint, batch, seats):
        env.reset(seed=4)
    for step, bits in enumerate(BITS):
        numbers = bits @ 2 ** np.arange(7)
        single = pickle.loads(pickle.dumps(single)) if step == 5 else copy.deepcopy(single)
        seen = single.step(bits[0].astype(bool))[0]
        assert seen in single.observation_space
        assert seen[:, AllianceColumn.MY_OFFER].tolist() == bits[0].tolist()
        others = flat.step(numbers[0])[0], joint.step({"agent_0": bits[0].tolist()})[0]["agent_0"]
        for other in (*others, batch.step(bits)[0][0], seats.step(numbers)[0][0]):
            np.testing.assert_array_equal(other, seen)


def test_a_policy_in_python_plays_as_the_built_in_rule():
    one, other = (
        evaluate(each, "alliance", [each, "coin", each, "poacher"], 5, agents=5, network="line")
        for each in (reciprocate, "tit-for-tat")
    )
    assert one.scores.tolist() == other.scores.tolist() and np.isnan(one.states).all()


@pytest.mark.parametrize(("swaps", "heard"), [(False, [[0], [1]]), (True, [[0], [0]])])
def test_a_one_sided_offer_passes_unless_swaps_bind(swaps, heard):
    game = cmas_v0.parallel_env(
        "alliance", agents=2, swaps=swaps, step_info=True, global_state=True
    )
    game.reset(seed=0)
    seen, rewards, _, _, infos = game.step({"agent_0": [1], "agent_1": [0]})
    assert [rows[:, AllianceColumn.HEARD].tolist() for rows in seen.values()] == heard
    assert seen["agent_1"][0, AllianceColumn.ITS_REWARD] == rewards["agent_0"] * (not swaps)
    assert [info["shared"] for info in infos.values()] == [not swaps, False]
    assert infos["agent_1"]["offers"].tolist() == [[0, 1], [0, 0]]
    assert game.state().reshape(2, 15)[:, -2:].tolist() == [[0, 1], [0, 0]]


def test_an_offer_against_a_one_way_link_is_seen_and_counts_for_swaps():
    game = cmas_v0.parallel_env("alliance", network=[[0, 1], [0, 0]], swaps=True)
    game.reset(seed=0)
    seen = game.step({"agent_0": [1], "agent_1": [1]})[0]
    assert [rows[0, 1:4].tolist() for rows in seen.values()] == [[0, 1, 1], [1, 1, 1]]


def test_a_batch_shows_offers_in_every_autoreset_mode():
    games = cmas_v0.batch_env(
        2, "alliance", ["hider"] * 6, steps=1, step_info=True, autoreset_mode="SameStep"
    )
    games.reset(seed=0)
    info = games.step(np.ones((2, 2, 7), np.int8))[4]
    assert info["final_info"]["offers"].shape == (2, 2, 8, 8) and not info["offers"].any()
    assert info["final_info"]["offers"][1, 0].sum(axis=1).tolist() == [7, 7, 0, 0, 0, 0, 0, 0]


@pytest.mark.parametrize(
    "action", [3, [1] * 6, [2] * 7, np.full(7, -1, np.int8), [0.5] * 7, "all", None]
)
def test_a_wrong_action_is_refused_and_changes_nothing(action):
    env, twin = (gymnasium.make(ID).unwrapped for _ in range(2))
    for each in (env, twin):
        each.reset(seed=0)
    with pytest.raises(InputError, match="the action"):
        env.step(action)
    np.testing.assert_array_equal(env.step(BITS[0, 0])[0], twin.step(BITS[0, 0])[0])


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: gymnasium.make(ID, n=31), "n must be from 1 to 30"),
        (lambda: gymnasium.make(ID, agents=10_000), "agents must be from 1 to 128"),
        (lambda: gymnasium.make(ID, steps=20_000), "agents × steps must be"),
        (lambda: gymnasium.make(ID, n=20, k=16, agents=32), "scouts' models"),
        (lambda: gymnasium.make(ID, agents=14, flat_actions=True), "from 1 to 12"),
        (lambda: gymnasium.make(ID, memory_size=3), "memory_size has no meaning"),
        (lambda: gymnasium.make(ID, conditional_store=True), "conditional_store has no meaning"),
        (lambda: gymnasium.make("CMAS-Open-v0", swaps=True), "swaps has no meaning"),
        (lambda: gymnasium.make("CMAS-Dense-v0", flat_actions=True), "flat_actions has no meaning"),
        (lambda: evaluate("rtts", "alliance"), "another game.*preset sparse"),
        (lambda: evaluate("flip-in-turn", "alliance"), "another game.*preset open"),
        (lambda: evaluate(cmas_env.Strategy(np.eye(4), np.eye(2)), "alliance"), "another game"),
        (lambda: evaluate("tit-for-tat"), "another game.*preset alliance"),
        (lambda: evaluate("modeller", "alliance"), "open task only"),
        (lambda: cmas_env.viz.draw_strategy("sharer", preset="alliance"), "paper's choices"),
    ],
)
def test_what_is_too_large_or_has_no_meaning_is_refused(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def test_a_world_of_the_preset_takes_under_a_megabyte():
    assert pack_world(make_rules("alliance", {}), True).nbytes < 1 << 20
