"""Score a policy that EPyMARL has trained, as docs/multi-agent-trainers.md describes."""

import argparse
from pathlib import Path
from typing import Any

import torch
from torch.nn.functional import linear

import cmas_env

AGENTS = 8


def load_policy(path: Path) -> Any:
    """The greedy policy of a run with `use_rnn=False` and `obs_agent_id=False`."""
    weights = torch.load(path, map_location="cpu", weights_only=True)
    if "rnn.weight" not in weights:
        raise SystemExit(f"{path} holds no plain shared network; train with use_rnn=False")

    def policy(observations: Any) -> Any:
        values = torch.as_tensor(observations).flatten(1)
        if values.shape[1] != weights["fc1.weight"].shape[1]:
            raise SystemExit(
                "the network takes other inputs; check --preset and obs_agent_id=False"
            )
        for layer in ("fc1", "rnn"):
            values = linear(values, weights[f"{layer}.weight"], weights[f"{layer}.bias"]).relu()
        return linear(values, weights["fc2.weight"], weights["fc2.bias"]).argmax(-1).numpy()

    return policy


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path, help="an agent.th under EPyMARL's results/models")
    parser.add_argument("--preset", choices=("dense", "sparse", "open"), default="dense")
    args = parser.parse_args()

    torch.set_num_threads(1)
    for name, player in (("epymarl", load_policy(args.file)), ("random", "random")):
        group = cmas_env.evaluate_group([player] * AGENTS, args.preset)
        print(f"{name} scores {group.mean:.4f} ± {group.sem:.4f} per agent")


if __name__ == "__main__":
    main()
