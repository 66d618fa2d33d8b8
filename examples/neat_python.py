"""Evolve a network for the dense task with neat-python: python examples/neat_python.py [30]"""

import sys
from pathlib import Path
from typing import Any

import neat

import cmas_env

generations = int(sys.argv[1]) if len(sys.argv) > 1 else 30
config = neat.Config(
    neat.DefaultGenome,
    neat.DefaultReproduction,
    neat.DefaultSpeciesSet,
    neat.DefaultStagnation,
    str(Path(__file__).with_suffix(".ini")),
)
population = neat.Population(config)


def eval_genomes(genomes: list[tuple[int, Any]], config: Any) -> None:
    networks = [neat.nn.FeedForwardNetwork.create(genome, config) for _, genome in genomes]
    seed = 1 + population.generation  # new episodes each time, or they are learnt by heart
    result = cmas_env.evaluate_population(networks, "dense", episodes=28, seed=seed)
    for (_, genome), mean in zip(genomes, result.means.tolist(), strict=True):
        genome.fitness = mean


population.add_reporter(neat.StdOutReporter(show_species_detail=False))
winner = population.run(eval_genomes, generations)

network = neat.nn.FeedForwardNetwork.create(winner, config)
test = cmas_env.evaluate(network, "dense", episodes=1400, seed=0)
print(f"winner {test.mean:.3f} ± {test.sem:.3f} on fresh episodes")
