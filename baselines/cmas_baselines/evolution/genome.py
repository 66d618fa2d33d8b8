"""neat-python's genome, changed where the paper's CPPNs differ from its networks."""

from types import SimpleNamespace
from typing import Any

import neat
from neat.attributes import FloatAttribute, StringAttribute
from neat.genes import DefaultConnectionGene, DefaultNodeGene
from neat.genome import DefaultGenomeConfig

from .network import OUTPUTS, Link, Network, Node

_AS_OUTPUT = {"linear": "sigmoid", "sine": "gaussian"}


class NodeGene(DefaultNodeGene):  # type: ignore[misc]
    _gene_attributes = (FloatAttribute("bias"), StringAttribute("activation"))


class LinkGene(DefaultConnectionGene):  # type: ignore[misc]
    _gene_attributes = (FloatAttribute("weight"),)
    enabled = True


class Genome(neat.DefaultGenome):  # type: ignore[misc]
    @classmethod
    def parse_config(cls, param_dict: dict[str, Any]) -> Any:
        genes = {"node_gene_type": NodeGene, "connection_gene_type": LinkGene}
        return DefaultGenomeConfig({**param_dict, **genes}, cls.__name__)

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

    def network(self) -> Network:
        return Network(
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
        for key in OUTPUTS:
            node = self.nodes[key]
            node.activation = _AS_OUTPUT.get(node.activation, node.activation)
