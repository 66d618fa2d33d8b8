"""TorchRL's MAPPO on dense: each seat acts on its observation, and the critic sees `state()`."""

import argparse
from typing import Any

import torch
from tensordict import TensorDict
from tensordict.nn import TensorDictModule
from torchrl.envs import ExplorationType
from torchrl.modules import MLP, ProbabilisticActor
from torchrl.objectives.multiagent import MAPPOLoss

import cmas_env
from cmas_env import cmas_v0

GAMES, SEATS, STEPS = 16, 8, 100
OBSERVATION, ACTION, VALUE = (("agents", name) for name in ("observation", "action", "value"))


def seen(games: Any, observations: Any) -> Any:
    agents = TensorDict({"observation": observations}, [GAMES, SEATS])
    return TensorDict({"agents": agents, "state": games.state()}, [GAMES])


def rollout(games: Any, actor: Any) -> Any:
    """An episode of each game, as (games, steps). Rewards are counted from the games' mean."""
    now, steps = seen(games, games.reset()[0]), []
    for _ in range(STEPS):
        observations, rewards, ended, _, _ = games.step(actor(now)[ACTION].numpy())
        following = seen(games, observations)
        centred = torch.tensor(5 * (rewards - rewards.mean()), dtype=torch.float32)
        now["next"] = following.clone()
        now["next", "agents", "reward"] = centred[..., None]
        now["next", "done"] = now["next", "terminated"] = torch.tensor(ended[:, :1])
        steps.append(now)
        now = following
    return torch.stack(steps, 1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=60)
    parser.add_argument("--team-reward", type=float, default=0.0)
    args = parser.parse_args()

    torch.set_num_threads(1)
    torch.manual_seed(0)
    games = cmas_v0.batch_env(GAMES, "dense", global_state=True, team_reward=args.team_reward)
    games.reset(seed=0)
    network = MLP(13, 8, num_cells=[32, 32])
    for parameter in network[-1].parameters():  # start with every action equally likely
        torch.nn.init.zeros_(parameter)
    actor = ProbabilisticActor(
        TensorDictModule(network, [OBSERVATION], [("agents", "logits")]),
        in_keys={"logits": ("agents", "logits")},
        out_keys=[ACTION],
        distribution_class=torch.distributions.Categorical,
        default_interaction_type=ExplorationType.RANDOM,
        return_log_prob=True,
    )
    values = MLP(games.state().shape[1], (SEATS, 1), num_cells=[64, 64])
    loss = MAPPOLoss(actor, TensorDictModule(values, ["state"], [VALUE]))
    loss.set_keys(action=ACTION, value=VALUE, reward=("agents", "reward"))
    loss.make_value_estimator(gamma=0.8, lmbda=0.8)
    optimizer = torch.optim.Adam(loss.parameters(), 3e-3)

    for _ in range(args.rounds):
        with torch.no_grad():
            played = loss.value_estimator(rollout(games, actor))
        for _ in range(8):
            parts = loss(played)
            optimizer.zero_grad()
            (parts["loss_objective"] + parts["loss_critic"] + parts["loss_entropy"]).backward()
            optimizer.step()

    def policy(observations: Any) -> Any:
        return network(torch.as_tensor(observations)).argmax(-1).numpy()

    for name, player in (("mappo", policy), ("random", "random")):
        print(f"{name} scores {cmas_env.evaluate_group([player] * SEATS, 'dense').mean:.4f} a head")


if __name__ == "__main__":
    main()
