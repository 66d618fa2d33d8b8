"""skrl's MAPPO on dense, on a batch of games that has an array for each agent's name."""

import argparse
from typing import Any

import torch
from skrl.envs.wrappers.torch import wrap_env
from skrl.memories.torch import RandomMemory
from skrl.multi_agents.torch.mappo import MAPPO
from skrl.trainers.torch import SequentialTrainer
from skrl.utils import set_seed
from skrl.utils.model_instantiators.torch import categorical_model, deterministic_model

import cmas_env
from cmas_env import cmas_v0

GAMES = 64


def make_models(env: Any) -> dict[str, Any]:
    """A policy that reads an agent's observation, and a critic that reads the state."""
    first = env.possible_agents[0]
    spaces = {
        "observation_space": env.observation_space(first),
        "state_space": env.state_space(first),
        "action_space": env.action_space(first),
        "device": env.device,
    }
    net = {"name": "net", "layers": [32, 32], "activations": "tanh"}
    policy = categorical_model(
        **spaces, network=[{**net, "input": "OBSERVATIONS"}], output="ACTIONS"
    )
    value = deterministic_model(**spaces, network=[{**net, "input": "STATES"}], output="ONE")
    return {"policy": policy, "value": value}


def train(env: Any, rounds: int) -> Any:
    """The policy, which all agents share. A round is an episode of each game."""
    agents, steps, models = env.possible_agents, env.rules.steps, make_models(env)
    for role, model in models.items():
        model.init_state_dict(role=role)
    settings = {
        "rollouts": steps,
        "learning_epochs": 3,  # for each agent, and they all update the same networks
        "mini_batches": 1,
        "discount_factor": 0.99,  # sharing pays off only later
        "gae_lambda": 0.95,
        "learning_rate": 3e-3,
        "entropy_loss_scale": 0.01,
        "value_clip": 0.0,
        # Rewards fall as the ground sinks, so count them from their mean at the same step.
        "rewards_shaper": lambda rewards, *_: 5 * (rewards - rewards.mean()),
        "experiment": {"write_interval": 0, "checkpoint_interval": 0},
    }
    # skrl 2.1 refuses its own defaults for these, which name no agent.
    for name in ("observation", "state", "value"):
        settings[f"{name}_preprocessor_kwargs"] = {agent: {} for agent in agents}
    settings["learning_rate_scheduler_kwargs"] = {agent: {} for agent in agents}
    mappo = MAPPO(
        possible_agents=agents,
        models=dict.fromkeys(agents, models),
        memories={
            agent: RandomMemory(memory_size=steps, num_envs=env.num_envs, device=env.device)
            for agent in agents
        },
        observation_spaces=env.observation_spaces,
        state_spaces=env.state_spaces,
        action_spaces=env.action_spaces,
        device=env.device,
        cfg=settings,
    )
    run = {"timesteps": rounds * steps, "headless": True, "close_environment_at_exit": False}
    SequentialTrainer(env=env, agents=mappo, cfg=run).train()
    return models["policy"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=100)
    parser.add_argument("--team-reward", type=float, default=0.0)
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()

    torch.set_num_threads(1)
    set_seed(args.seed)  # skrl's wrapper passes it on to the games
    games = cmas_v0.batch_env(
        GAMES, "dense", autoreset_mode="SameStep", global_state=True, team_reward=args.team_reward
    )
    env = wrap_env(games.by_agent())
    model = train(env, args.rounds)

    def policy(observations: Any) -> Any:
        inputs = {"observations": torch.as_tensor(observations, device=env.device)}
        return model.compute(inputs)[0].argmax(-1).cpu().numpy()

    for name, player in (("mappo", policy), ("random", "random")):
        group = cmas_env.evaluate_group([player] * games.num_learners, "dense")
        print(f"{name} scores {group.mean:.4f} ± {group.sem:.4f} per agent")


if __name__ == "__main__":
    main()
