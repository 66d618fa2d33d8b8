"""NEAT, by neat-python, a generation at a time and with a state that is plain JSON."""

import contextlib
import itertools
import random
import threading
from collections.abc import Iterator, Sequence
from typing import Any

import neat
from neat.reporting import ReporterSet
from neat.species import Species

from cmas_env.kit.seeds import derived_seed

from .candidate import Candidate
from .genome import CONFIG_FILE, GENOMES

_GENOMES_A_SPECIES = 20  # that adaptive speciation aims at
_FIRST_THRESHOLD = 3.0  # a high start, as species never merge once they have parted
_THRESHOLD_STEP = 1.15
_BREEDING = threading.Lock()


class Reproduction(neat.DefaultReproduction):  # type: ignore[misc]
    def _adjust_spawn_exact(self, amounts: list[int], total: int, least: int) -> list[int]:
        """neat-python's own version raises when many species are down to one member."""
        while sum(amounts) > total:
            amounts[amounts.index(max(amounts))] -= 1
        while sum(amounts) < total:
            amounts[amounts.index(min(amounts))] += 1
        return amounts


class NeatSearch:
    def __init__(
        self,
        population: int,
        seed: int,
        state: dict[str, Any] | None = None,
        encoding: str = "cppn",
        speciation: str = "fixed",
    ) -> None:
        self._size, self._seed, self._adapts = population, seed, speciation == "adaptive"
        self._kind = kind = GENOMES[encoding]
        self._config = config = neat.Config(
            kind, Reproduction, neat.DefaultSpeciesSet, neat.DefaultStagnation, str(CONFIG_FILE)
        )
        silence = ReporterSet()
        stagnation = neat.DefaultStagnation(config.stagnation_config, silence)
        self._breeder = Reproduction(config.reproduction_config, silence, stagnation)
        self._species = neat.DefaultSpeciesSet(config.species_set_config, silence)
        if self._adapts:
            threshold = state["threshold"] if state else _FIRST_THRESHOLD
            config.species_set_config.compatibility_threshold = threshold
        if state is not None:
            self._restore(state)
            return
        config.genome_config.node_indexer = itertools.count(config.genome_config.num_outputs)
        with _own_random(derived_seed(seed, "found")):
            self._genomes = self._breeder.create_new(kind, config.genome_config, population)
        self._speciate(0)

    def ask(self, generation: int) -> list[Candidate]:
        return [genome.candidate() for genome in self._genomes.values()]

    def tell(self, generation: int, scores: Sequence[float]) -> None:
        for genome, score in zip(self._genomes.values(), scores, strict=True):
            genome.fitness = score
        with _own_random(derived_seed(self._seed, "breed", generation)):
            self._genomes = self._breeder.reproduce(
                self._config, self._species, self._size, generation
            )
        self._breeder.ancestors.clear()
        self._speciate(generation + 1)

    def to_json(self) -> dict[str, Any]:
        threshold = self._config.species_set_config.compatibility_threshold
        return {
            "genomes": [genome.to_json() for genome in self._genomes.values()],
            "species": [
                {
                    "key": species.key,
                    "created": species.created,
                    "last_improved": species.last_improved,
                    "record": max(species.fitness_history, default=None),
                    "representative": species.representative.key,
                    "members": list(species.members),
                }
                for species in self._species.species.values()
            ],
            "next": {name: _peek(*counter) for name, counter in self._counters().items()},
            "innovations": self._breeder.innovation_tracker.global_counter,
            **({"threshold": threshold} if self._adapts else {}),
        }

    def _speciate(self, generation: int) -> None:
        self._species.speciate(self._config, self._genomes, generation)
        surplus = len(self._species.species) - max(2, self._size // _GENOMES_A_SPECIES)
        if self._adapts and surplus:
            step = _THRESHOLD_STEP if surplus > 0 else 1 / _THRESHOLD_STEP
            self._config.species_set_config.compatibility_threshold *= step

    def _restore(self, state: dict[str, Any]) -> None:
        self._genomes = {each["key"]: self._kind.from_json(each) for each in state["genomes"]}
        for each in state["species"]:
            species = self._species.species[each["key"]] = Species(each["key"], each["created"])
            species.last_improved = each["last_improved"]
            species.fitness_history = [] if each["record"] is None else [each["record"]]
            members = {key: self._genomes[key] for key in each["members"]}
            species.update(self._genomes[each["representative"]], members)
        for name, (owner, attribute) in self._counters().items():
            setattr(owner, attribute, itertools.count(state["next"][name]))
        self._breeder.innovation_tracker.global_counter = state["innovations"]

    def _counters(self) -> dict[str, tuple[Any, str]]:
        return {
            "genome": (self._breeder, "genome_indexer"),
            "species": (self._species, "indexer"),
            "node": (self._config.genome_config, "node_indexer"),
        }


def _peek(owner: Any, attribute: str) -> int:
    """A counter's next number, put back so that saving does not change the run."""
    number: int = next(getattr(owner, attribute))
    setattr(owner, attribute, itertools.count(number))
    return number


@contextlib.contextmanager
def _own_random(seed: int) -> Iterator[None]:
    """Point neat-python at a generator of ours.

    Seeding the global one would not do: a Dask worker's other threads draw from it too.
    """
    generator, shared = random.Random(seed), random.choice.__self__  # type: ignore[attr-defined]
    with _BREEDING:
        names = [
            (module, name, value)
            for module in (neat.attributes, neat.genes, neat.genome, neat.reproduction)
            for name, value in vars(module).items()
            if value is random or getattr(value, "__self__", None) is shared
        ]
        try:
            for module, name, value in names:
                ours = generator if value is random else getattr(generator, value.__name__)
                setattr(module, name, ours)
            yield
        finally:
            for module, name, value in names:
                setattr(module, name, value)
