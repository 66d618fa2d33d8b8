"""What an optimiser proposes, and what a run asks of an optimiser."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Protocol

from cmas_env.kit.cppn import Cppn

from ..runs.records import Evolved, strategy_from, strategy_record
from .network import Network


@dataclass(frozen=True)
class Candidate:
    strategy: Evolved
    network: Network | None = None  # which drew the tables, if any did

    @property
    def size(self) -> tuple[int, int] | tuple[None, None]:
        """The nodes and links of its network."""
        network: object = self.network or getattr(self.strategy, "network", self.strategy)
        return network.size if isinstance(network, Cppn) else (None, None)

    def to_json(self) -> dict[str, Any]:
        return {
            "strategy": strategy_record(self.strategy),
            "network": self.network.to_json() if self.network else None,
        }

    @classmethod
    def from_json(cls, content: dict[str, Any]) -> "Candidate":
        network = content["network"]
        return cls(
            strategy_from(content["strategy"]), Network.from_json(network) if network else None
        )


class Optimiser(Protocol):
    """An optimiser's luck follows from its seed and the generation, so it stores no generator."""

    def ask(self, generation: int) -> list[Candidate]: ...

    def tell(self, generation: int, scores: Sequence[float]) -> None: ...

    def to_json(self) -> dict[str, Any]: ...
