"""What an optimiser proposes, and what a run asks of an optimiser."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Protocol

from cmas_env.game.strategy import Strategy

from ..runs.records import tables_of
from .network import Network


@dataclass(frozen=True)
class Candidate:
    strategy: Strategy
    network: Network | None = None  # a directly encoded table has none

    def to_json(self) -> dict[str, Any]:
        return {
            "strategy": tables_of(self.strategy),
            "network": self.network.to_json() if self.network else None,
        }

    @classmethod
    def from_json(cls, content: dict[str, Any]) -> "Candidate":
        network = content["network"]
        return cls(Strategy(**content["strategy"]), Network.from_json(network) if network else None)


class Optimiser(Protocol):
    """Its random numbers follow from its seed and the generation, so it stores no generator."""

    def ask(self, generation: int) -> list[Candidate]: ...

    def tell(self, generation: int, scores: Sequence[float]) -> None: ...

    def to_json(self) -> dict[str, Any]: ...
