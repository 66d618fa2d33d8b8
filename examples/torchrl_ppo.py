"""TorchRL's PPO, on the native Gymnasium batch or on PettingZoo with shared weights."""

import argparse
from typing import Any

import gymnasium
import torch
from tensordict.nn import TensorDictModule
from torchrl.envs import EnvBase, ExplorationType, GymWrapper, PettingZooWrapper
from torchrl.modules import MLP, ProbabilisticActor
from torchrl.objectives import ClipPPOLoss

import cmas_env
from cmas_env import cmas_v0

EPISODE_STEPS = 100


def make_env(api: str) -> EnvBase:
    if api == "pettingzoo":
        return PettingZooWrapper(cmas_v0.parallel_env(preset="dense"))
    # TorchRL cannot use Gymnasium's default, which resets on the step after the last.
    batch = gymnasium.make_vec("CMAS-Dense-v0", num_envs=64, autoreset_mode="SameStep")
    return GymWrapper(batch, categorical_action_encoding=True)


def train(env: EnvBase, group: tuple[str, ...], episodes: int) -> Any:
    """The network of action logits. `group` is where the environment keeps its learners' data."""
    observation, action = (*group, "observation"), (*group, "action")
    reward, done, terminated = ((*group, name) for name in ("reward", "done", "terminated"))
    logits, value = (*group, "logits"), (*group, "value")
    network = MLP(13, 8, num_cells=[32, 32])
    for parameter in network[-1].parameters():  # start with every action equally likely
        torch.nn.init.zeros_(parameter)
    actor = ProbabilisticActor(
        TensorDictModule(network, [observation], [logits]),
        in_keys={"logits": logits},
        out_keys=[action],
        distribution_class=torch.distributions.Categorical,
        default_interaction_type=ExplorationType.RANDOM,
        return_log_prob=True,
    )
    critic = TensorDictModule(MLP(13, 1, num_cells=[32, 32]), [observation], [value])
    loss = ClipPPOLoss(actor, critic)
    loss.set_keys(action=action, reward=reward, done=done, terminated=terminated, value=value)
    loss.make_value_estimator(gamma=0.8, lmbda=0.8)
    optimizer = torch.optim.Adam(loss.parameters(), 3e-3)

    for _ in range(episodes):
        with torch.no_grad():
            played = env.rollout(EPISODE_STEPS, actor)
            rewards = played["next", reward]
            learners = -2 if group else 0  # their mean reward at each step is a free baseline
            played["next", reward] = 5 * (rewards - rewards.mean(learners, keepdim=True))
            loss.value_estimator(played)
            played["advantage"] /= played["advantage"].std()
        for _ in range(8):
            parts = loss(played)
            optimizer.zero_grad()
            (parts["loss_objective"] + parts["loss_critic"] + parts["loss_entropy"]).backward()
            optimizer.step()
    return network


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--api", choices=("gymnasium", "pettingzoo"), default="gymnasium")
    parser.add_argument("--episodes", type=int, default=50, help="of each environment")
    args = parser.parse_args()

    torch.set_num_threads(1)
    torch.manual_seed(0)
    env = make_env(args.api)
    env.set_seed(0)
    network = train(env, ("agent",) if args.api == "pettingzoo" else (), args.episodes)
    env.close()

    def policy(observations: Any) -> Any:
        return network(torch.as_tensor(observations)).argmax(-1).numpy()

    opponents = policy if args.api == "pettingzoo" else "mixed"
    for name, player in (("ppo", policy), ("random", "random")):
        print(f"{name} scores {cmas_env.evaluate(player, 'dense', opponents).mean:.4f}")


if __name__ == "__main__":
    main()
