"""neat-python's own networks, from random genomes."""

import random
import re
import tempfile
from pathlib import Path

import neat
import numpy as np
from places import ROOT


def networks(count, inputs, outputs, seed=0, mutations=5, **settings):
    """Fully connected, with three hidden nodes. `settings` change the example's config."""
    text = (ROOT / "examples/neat_python.ini").read_text("utf-8")
    usual = {"num_hidden": 3, "response_init_stdev": 0.1, "activation_default": "random"}
    for name, value in {"num_inputs": inputs, "num_outputs": outputs, **usual, **settings}.items():
        text, found = re.subn(rf"(?m)^{name} .*", f"{name} = {value}", text)
        assert found == 1
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "config").write_text(text, "utf-8")
        parts = neat.DefaultReproduction, neat.DefaultSpeciesSet, neat.DefaultStagnation
        config = neat.Config(neat.DefaultGenome, *parts, str(Path(folder, "config")))
    config.genome_config.innovation_tracker = neat.InnovationTracker()
    random.seed(seed)
    kind = neat.nn.FeedForwardNetwork if config.genome_config.feed_forward else None
    found = []
    for key in range(count):
        genome = neat.DefaultGenome(key)
        genome.configure_new(config.genome_config)
        for _ in range(mutations):
            genome.mutate(config.genome_config)
        found.append((kind or neat.nn.RecurrentNetwork).create(genome, config))
    return found


def outputs_of(network, observations):
    rows = observations.reshape(-1, len(network.input_nodes)).tolist()
    return np.array([network.activate(row) for row in rows]).reshape(len(observations), -1)
