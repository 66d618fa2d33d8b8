import pickle

import numpy as np
import pytest
from gymnasium.error import ResetNeeded

import cmas_env
from cmas_env import Column, InputError, cmas_v0

envs = pytest.importorskip("torchrl.envs")
torch = pytest.importorskip("torch")
make_env = cmas_env.torchrl.make_env
OBSERVATION = "agents", "observation"
GAMES = [
    ("dense", {}),
    ("open", {"opponents": "mixed", "step_info": True}),
    ("alliance", {"step_info": True, "global_state": True, "team_reward": 0.5}),
    ("alliance", {"flat_actions": True, "agents": 3}),
    ("classic", {"step_info": True, "global_state": True}),
]


@pytest.mark.parametrize("count", [1, 3])
@pytest.mark.parametrize(("preset", "keywords"), GAMES)
def test_torchrls_checks_pass(preset, keywords, count):
    env = make_env(count, preset, steps=2, **keywords)
    envs.check_env_specs(env, break_when_any_done="both")
    envs.check_marl_grouping(env.group_map, env.games.by_agent().possible_agents)


@pytest.mark.parametrize(("preset", "keywords"), GAMES)
def test_it_plays_as_the_batch_across_resets(preset, keywords):
    played = make_env(2, preset, seed=5, steps=3, **keywords).rollout(7, break_when_any_done=False)
    games = cmas_v0.batch_env(2, preset, steps=3, **keywords)
    seen, _ = games.reset(seed=5)
    for step in played.unbind(1):
        np.testing.assert_array_equal(step[OBSERVATION], seen)
        seen, rewards, terminated, _, info = games.step(step["agents", "action"].numpy())
        after = step["next"]
        np.testing.assert_array_equal(after[OBSERVATION], seen)
        np.testing.assert_array_equal(after["state"], games.state())
        np.testing.assert_array_equal(after["terminated"], terminated[:, :1])
        np.testing.assert_allclose(after["agents", "reward"][..., 0], rewards, 1e-6)
        for key in games._blank_infos():
            np.testing.assert_allclose(
                after["agents", "info", key].ravel(), info[key].ravel(), 1e-6
            )
        if terminated.all():
            seen, _ = games.reset()


def test_seeds():
    def first(env, **keywords):
        return env.reset(**keywords)[OBSERVATION]

    env, seeded = make_env(2), first(make_env(2, seed=3))
    assert not first(env).equal(first(make_env(2)))
    env.set_seed(3)
    assert first(env).equal(seeded) and not first(env).equal(seeded)
    assert first(env, seed=3).equal(seeded)
    assert first(make_env(2, seed=[4, 3])).equal(seeded.flip(0))


def test_after_a_masked_reset_games_end_on_their_own_steps():
    env = make_env(2, "dense", seed=0, steps=4, step_info=True)
    now = env.step_mdp(env.rollout(2)[:, -1])
    before = now.clone()
    now = env.reset(now.set("_reset", torch.tensor([[False], [True]])))
    assert (now[0] == before[0]).all()
    assert now[OBSERVATION][:, 0, Column.TIME].tolist() == [0.5, 0]
    played = env.rollout(4, auto_reset=False, tensordict=now, break_when_any_done=False)
    assert played["next", "done"][..., 0].tolist() == [[0, 1, 0, 0], [0, 0, 0, 1]]


def test_a_time_limit_truncates():
    last = make_env(2, max_episode_steps=2).rollout(9)["next"][:, 1]
    assert last["done"].all() and last["truncated"].all() and not last["terminated"].any()


def test_a_collector_sums_an_episodes_rewards_to_its_score():
    from torchrl.collectors import Collector

    env = make_env(2, "dense", steps=3, step_info=True).append_transform(envs.RewardSum())
    (played,) = Collector(env, frames_per_batch=12, total_frames=12)
    last = played["next", "agents"][:, [2, 5]]
    torch.testing.assert_close(last["episode_reward"] / 3, last["info", "score_so_far"])


def test_a_refused_step_changes_nothing():
    env = make_env(2, "dense", steps=1)
    now = env.rand_action(env.reset())
    twin = pickle.loads(pickle.dumps(env))
    with pytest.raises(InputError, match="8 is not a whole number"):
        env.step(now.clone().set(env.action_key, torch.full((2, 8), 8)))
    with pytest.raises(InputError, match="step together"):
        env.step(now.clone().set("_step", torch.tensor([True, False])))
    assert (env.step(now.clone()) == twin.step(now.clone())).all()
    with pytest.raises(ResetNeeded):
        env.step(now)


@pytest.mark.parametrize(
    "keywords", [{"autoreset_mode": "SameStep"}, {"seed": -1}, {"num_envs": 2}, {"num_games": 0}]
)
def test_a_bad_argument_is_named(keywords):
    with pytest.raises(InputError, match=next(iter(keywords))):
        make_env(**keywords)
