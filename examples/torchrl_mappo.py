"""TorchRL's MAPPO on dense: each agent acts on its observation, and the critic sees the state."""

import argparse
from typing import Any

import torch
from tensordict.nn import TensorDictModule
from torchrl.envs import ExplorationType
from torchrl.modules import MLP, ProbabilisticActor
from torchrl.objectives.multiagent import MAPPOLoss

import cmas_env
from cmas_env.torchrl import make_env

GAMES = 32
OBSERVATION, LOGITS, VALUE = (("agents", name) for name in ("observation", "logits", "value"))


def train(env: Any, rounds: int) -> Any:
    """The network of action logits, which all agents share. A round is an episode of each game."""
    actions = env.full_action_spec[env.action_key].n
    network = MLP(env.observation_spec[OBSERVATION].shape[-1], actions, num_cells=[32, 32])
    for parameter in network[-1].parameters():  # start with every action equally likely
        torch.nn.init.zeros_(parameter)
    actor = ProbabilisticActor(
        TensorDictModule(network, [OBSERVATION], [LOGITS]),
        in_keys={"logits": LOGITS},
        out_keys=[env.action_key],
        distribution_class=torch.distributions.Categorical,
        default_interaction_type=ExplorationType.RANDOM,
        return_log_prob=True,
    )
    agents = len(env.group_map["agents"])
    values = MLP(env.observation_spec["state"].shape[-1], (agents, 1), num_cells=[64, 64])
    loss = MAPPOLoss(actor, TensorDictModule(values, ["state"], [VALUE]))
    loss.set_keys(action=env.action_key, value=VALUE, reward=env.reward_key)
    loss.make_value_estimator(gamma=0.99, lmbda=0.95)  # sharing pays off only later
    optimizer = torch.optim.Adam(loss.parameters(), 3e-3)

    for _ in range(rounds):
        with torch.no_grad():
            played = env.rollout(env.rules.steps, actor)  # (games, steps)
            rewards = played["next", env.reward_key]
            # Rewards fall as the ground sinks, so count them from their mean at the same step.
            played["next", env.reward_key] = 5 * (rewards - rewards.mean((0, 2), keepdim=True))
            loss.value_estimator(played)
        for _ in range(8):
            parts = loss(played)
            optimizer.zero_grad()
            (parts["loss_objective"] + parts["loss_critic"] + parts["loss_entropy"]).backward()
            optimizer.step()
    return network


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=150)
    parser.add_argument("--team-reward", type=float, default=0.0)
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()

    torch.set_num_threads(1)
    torch.manual_seed(args.seed)
    env = make_env(GAMES, "dense", seed=args.seed, global_state=True, team_reward=args.team_reward)
    network = train(env, args.rounds)

    def policy(observations: Any) -> Any:
        return network(torch.as_tensor(observations)).argmax(-1).numpy()

    for name, player in (("mappo", policy), ("random", "random")):
        group = cmas_env.evaluate_group([player] * env.rules.agents, "dense")
        print(f"{name} scores {group.mean:.4f} ± {group.sem:.4f} per agent")


if __name__ == "__main__":
    main()
