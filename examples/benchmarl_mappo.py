"""BenchMARL's MAPPO on dense. docs/multi-agent-trainers.md says how to install BenchMARL."""

import argparse
from pathlib import Path
from typing import Any

import torch
from benchmarl.algorithms import MappoConfig
from benchmarl.environments import TaskClass
from benchmarl.experiment import Callback, Experiment, ExperimentConfig
from benchmarl.models import MlpConfig
from tensordict import TensorDict
from torchrl.data import Composite

import cmas_env
from cmas_env.torchrl import make_env

GAMES, STEPS = 32, 100
REWARD = ("next", "agents", "reward")


class CmasTask(TaskClass):  # type: ignore[misc]
    """Its name is a preset, and its config holds the keywords of `make_env`."""

    @staticmethod
    def env_name() -> str:
        return "cmas"

    def get_env_fun(self, num_envs: int, continuous_actions: bool, seed: int, device: str) -> Any:
        return lambda: make_env(num_envs, self.name, seed=seed, device=device, **self.config)

    def supports_continuous_actions(self) -> bool:
        return False

    def supports_discrete_actions(self) -> bool:
        return True

    def has_render(self, env: Any) -> bool:
        return False

    def max_steps(self, env: Any) -> Any:
        return env.rules.steps

    def group_map(self, env: Any) -> Any:
        return env.group_map

    def observation_spec(self, env: Any) -> Any:
        spec = env.full_observation_spec_unbatched["agents"]
        return Composite(agents=Composite(observation=spec["observation"], shape=spec.shape))

    def state_spec(self, env: Any) -> Any:
        return Composite(state=env.full_observation_spec_unbatched["state"])

    def action_spec(self, env: Any) -> Any:
        return env.full_action_spec_unbatched

    def info_spec(self, env: Any) -> None:
        return None

    def action_mask_spec(self, env: Any) -> None:
        return None


class CentreRewards(Callback):  # type: ignore[misc]
    """Rewards fall as the ground sinks, so count them from their mean at the same step."""

    def on_batch_collected(self, batch: Any) -> None:
        batch[REWARD] = 5 * (batch[REWARD] - batch[REWARD].mean((0, 2), keepdim=True))


def make_config(rounds: int, folder: Path) -> Any:
    """A round is an episode of each game."""
    config = ExperimentConfig.get_from_yaml()
    config.max_n_frames = rounds * GAMES * STEPS
    config.on_policy_n_envs_per_worker = GAMES
    config.on_policy_collected_frames_per_batch = GAMES * STEPS
    config.on_policy_n_minibatch_iters, config.on_policy_minibatch_size = 4, 800
    config.gamma, config.lr = 0.99, 3e-3  # sharing pays off only later
    config.evaluation = False
    config.loggers, config.save_folder = ["csv"], str(folder)  # the default also logs to wandb
    return config


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=150)
    parser.add_argument("--team-reward", type=float, default=0.0)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--out", type=Path, default=Path("runs/benchmarl"))
    args = parser.parse_args()

    torch.set_num_threads(1)
    args.out.mkdir(parents=True, exist_ok=True)
    algorithm, model = MappoConfig.get_from_yaml(), MlpConfig.get_from_yaml()
    algorithm.lmbda, model.num_cells = 0.95, [32, 32]
    experiment = Experiment(
        task=CmasTask("dense", {"global_state": True, "team_reward": args.team_reward}),
        algorithm_config=algorithm,
        model_config=model,
        seed=args.seed,
        config=make_config(args.rounds, args.out),
        callbacks=[CentreRewards()],
    )
    experiment.run()
    agents = len(experiment.group_map["agents"])

    def policy(observations: Any) -> Any:
        """BenchMARL's network wants whole games, so each observation fills a game's seats."""
        games = torch.as_tensor(observations)[:, None].expand(-1, agents, -1)
        seen = TensorDict({"agents": TensorDict(observation=games, batch_size=games.shape[:2])})
        return experiment.policy(seen)["agents", "logits"][:, 0].argmax(-1).numpy()

    for name, player in (("mappo", policy), ("random", "random")):
        group = cmas_env.evaluate_group([player] * agents, "dense")
        print(f"{name} scores {group.mean:.4f} ± {group.sem:.4f} per agent")


if __name__ == "__main__":
    main()
