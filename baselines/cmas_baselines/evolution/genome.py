"""neat-python's genome, changed where the paper's CPPNs differ from its networks, by encoding."""

import configparser
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import neat
from neat.attributes import FloatAttribute, StringAttribute
from neat.genes import DefaultConnectionGene, DefaultNodeGene
from neat.genome import DefaultGenomeConfig

from cmas_env import AllianceStrategy
from cmas_env.games.paper.players import ContinuousStrategy
from cmas_env.games.paper.spaces import OBSERVATION_SIZE
from cmas_env.kit.cppn import ACTIVATIONS, Cppn, Link, Node

from ..notes.evolved import NotesStrategy, RowRater
from .candidate import Candidate
from .network import Network, strategy_of

CONFIG_FILE = Path(__file__).with_name("neat.ini")
_AS_OUTPUT = {"linear": "sigmoid", "sine": "gaussian"}


class NodeGene(DefaultNodeGene):  # type: ignore[misc]
    _gene_attributes = (FloatAttribute("bias"), StringAttribute("activation"))


class LinkGene(DefaultConnectionGene):  # type: ignore[misc]
    _gene_attributes = (FloatAttribute("weight"),)
    enabled = True


class Genome(neat.DefaultGenome):  # type: ignore[misc]
    _network_kind: type[Cppn] = Network

    @classmethod
    def parse_config(cls, param_dict: dict[str, Any]) -> Any:
        shared = configparser.ConfigParser()
        shared.read(CONFIG_FILE)
        genes = {"node_gene_type": NodeGene, "connection_gene_type": LinkGene}
        return DefaultGenomeConfig({**shared["Genome"], **param_dict, **genes}, cls.__name__)

    def configure_new(self, config: Any) -> None:
        super().configure_new(config)
        self._restrict_outputs()

    def configure_crossover(self, genome1: "Genome", genome2: "Genome", config: Any) -> None:
        # A child has the fitter parent's links, so the costly search for cycles would find none.
        super().configure_crossover(genome1, genome2, SimpleNamespace(feed_forward=False))

    def mutate(self, config: Any) -> None:
        super().mutate(config)
        self._restrict_outputs()

    def mutate_add_node(self, config: Any) -> None:
        super().mutate_add_node(config)
        for link in self.connections.values():  # the link that was split stays, as in the paper
            link.enabled = True

    def distance(self, other: "Genome", config: Any) -> float:
        """The paper's threshold counts links that differ, where neat-python takes their share."""
        mine, theirs = self.connections, other.connections
        gaps = [
            abs(link.weight - theirs[key].weight) for key, link in mine.items() if key in theirs
        ]
        disjoint = len(mine) + len(theirs) - 2 * len(gaps)
        return float(
            config.compatibility_disjoint_coefficient * disjoint
            + config.compatibility_weight_coefficient * sum(gaps) / len(gaps)
        )

    def candidate(self) -> Candidate:
        network = Network(*self._genes())
        return Candidate(network.strategy(), network)

    def _genes(self) -> tuple[tuple[Node, ...], tuple[Link, ...]]:
        return (
            tuple(Node(key, node.bias, node.activation) for key, node in self.nodes.items()),
            tuple(Link(key[0], key[1], link.weight) for key, link in self.connections.items()),
        )

    def to_json(self) -> dict[str, Any]:
        """Genes stay in their order, on which later mutations depend."""
        return {
            "key": self.key,
            "nodes": [[key, node.bias, node.activation] for key, node in self.nodes.items()],
            "links": [
                [*key, link.weight, link.innovation] for key, link in self.connections.items()
            ],
        }

    @classmethod
    def from_json(cls, content: dict[str, Any]) -> "Genome":
        genome = cls(content["key"])
        for key, bias, activation in content["nodes"]:
            node = genome.nodes[key] = NodeGene(key)
            node.bias, node.activation = bias, activation
        for source, target, weight, innovation in content["links"]:
            link = genome.connections[source, target] = LinkGene((source, target), innovation)
            link.weight = weight
        return genome

    def _restrict_outputs(self) -> None:
        for key in self._network_kind.output_ids:
            node = self.nodes[key]
            node.activation = _AS_OUTPUT.get(node.activation, node.activation)


class DirectGenome(Genome):
    """A gene for each of the twenty cells, which mutates as a weight does and can reach 0."""

    def distance(self, other: Genome, config: Any) -> float:
        gaps = [abs(node.bias - other.nodes[key].bias) for key, node in self.nodes.items()]
        return float(config.compatibility_weight_coefficient * sum(gaps) / len(gaps))

    def candidate(self) -> Candidate:
        cells = [ACTIVATIONS["linear"](node.bias) for _, node in sorted(self.nodes.items())]
        return Candidate(strategy_of(cells))

    def _restrict_outputs(self) -> None:
        """A direct genome's outputs are all linear."""


class ContinuousGenome(Genome):
    """A new genome has a Gaussian node for each coordinate of an action, fed the observation.

    Each of them decides one of the action's three parts, which a single node could not.
    """

    def configure_new(self, config: Any) -> None:
        super().configure_new(config)
        inputs, (output,) = ContinuousStrategy.inputs, ContinuousStrategy.output_ids
        self.nodes = {key: self.create_node(config, key) for key in range(1 + config.num_hidden)}
        self.nodes[output].activation = "sigmoid"
        for hidden, coordinate in enumerate(inputs[OBSERVATION_SIZE:], 1):
            self.nodes[hidden].activation = "gaussian"
            for source in inputs[:OBSERVATION_SIZE]:
                number = config.innovation_tracker.get_innovation_number(source, hidden, "start")
                self.connections[source, hidden] = self.create_connection(
                    config, source, hidden, number
                )
            self.add_connection(config, coordinate, hidden, 1.0, True)
            self.add_connection(config, hidden, output, 1.0, True)

    def candidate(self) -> Candidate:
        return Candidate(ContinuousStrategy(*self._genes()))

    def _restrict_outputs(self) -> None:
        """Only the order of its ratings matters, so any activation will do."""


class AllianceGenome(Genome):
    _network_kind = AllianceStrategy

    def candidate(self) -> Candidate:
        return Candidate(AllianceStrategy(*self._genes()))


class NotesGenome(Genome):
    _network_kind = RowRater

    def candidate(self) -> Candidate:
        return Candidate(NotesStrategy(RowRater(*self._genes())))

    def mutate_add_node(self, config: Any) -> None:
        """A new node's link starts weak, since at full weight the node would spoil every rating."""
        known = set(self.nodes)
        super().mutate_add_node(config)
        for (source, _), link in self.connections.items():
            link.weight *= 0.1 if source >= 0 and source not in known else 1


GENOMES = {
    "alliance": AllianceGenome,
    "cppn": Genome,
    "direct": DirectGenome,
    "notes": NotesGenome,
    "continuous": ContinuousGenome,
}
