"""PPO in one file, in CleanRL's manner: plain PyTorch on the native batch, read top to bottom."""

import argparse
from typing import Any

import gymnasium
import torch
from torch import nn
from torch.distributions import Categorical

import cmas_env

GAMES, STEPS, EPOCHS, MINIBATCHES = 128, 100, 4, 8
GAMMA, LAMBDA, CLIP, ENTROPY, LEARNING_RATE = 0.98, 0.9, 0.2, 0.01, 3e-3


def network(inputs: int, outputs: int) -> Any:
    last = nn.Linear(64, outputs)
    last.weight.data *= 0.01  # start with every action about equally likely
    return nn.Sequential(nn.Linear(inputs, 64), nn.Tanh(), nn.Linear(64, 64), nn.Tanh(), last)


def play(envs: Any, actor: Any, critic: Any) -> list[Any]:
    """One whole episode of each game, so no step falls on a reset and no value is bootstrapped."""
    observations, steps = envs.reset()[0], []
    for _ in range(STEPS):
        seen = torch.as_tensor(observations)
        choices = Categorical(logits=actor(seen))
        actions = choices.sample()
        observations, rewards, *_ = envs.step(actions.numpy())
        # All games are at the same step, so their mean reward is a baseline that costs nothing.
        centred = torch.as_tensor(5 * (rewards - rewards.mean()), dtype=torch.float32)
        steps.append((seen, actions, choices.log_prob(actions), critic(seen)[:, 0], centred))
    seen, actions, log_chances, values, rewards = map(torch.stack, zip(*steps, strict=True))
    advantages, advantage, next_value = torch.zeros_like(rewards), 0.0, 0.0
    for step in reversed(range(STEPS)):
        advantage = rewards[step] + GAMMA * (next_value + LAMBDA * advantage) - values[step]
        advantages[step], next_value = advantage, values[step]
    returns = advantages + values
    advantages = (advantages - advantages.mean()) / advantages.std()
    return [each.flatten(0, 1) for each in (seen, actions, log_chances, advantages, returns)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--preset", default="dense")
    parser.add_argument("--rounds", type=int, default=100)
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()

    torch.set_num_threads(1)
    torch.manual_seed(args.seed)
    envs: Any = gymnasium.make_vec(f"CMAS-{args.preset.title()}-v0", GAMES)
    envs.reset(seed=args.seed * GAMES)
    inputs = envs.single_observation_space.shape[0]
    actor, critic = network(inputs, envs.single_action_space.n), network(inputs, 1)
    optimizer = torch.optim.Adam([*actor.parameters(), *critic.parameters()])

    for done in range(args.rounds):
        optimizer.param_groups[0]["lr"] = LEARNING_RATE * (1 - done / args.rounds)
        with torch.no_grad():
            played = play(envs, actor, critic)
        for _ in range(EPOCHS):
            for rows in torch.randperm(GAMES * STEPS).chunk(MINIBATCHES):
                seen, actions, log_chances, advantages, returns = (each[rows] for each in played)
                choices = Categorical(logits=actor(seen))
                ratio = (choices.log_prob(actions) - log_chances).exp()
                gain = torch.min(ratio * advantages, ratio.clamp(1 - CLIP, 1 + CLIP) * advantages)
                error = (critic(seen)[:, 0] - returns) ** 2
                optimizer.zero_grad()
                (error / 2 - gain - ENTROPY * choices.entropy()).mean().backward()
                optimizer.step()

    def policy(observations: Any) -> Any:
        return actor(torch.as_tensor(observations)).argmax(-1).numpy()

    for name, player in (("ppo", policy), ("random", "random")):
        print(f"{name} scores {cmas_env.evaluate(player, args.preset).mean:.4f}")


if __name__ == "__main__":
    main()
