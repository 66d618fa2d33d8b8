"""How a file is to be read. docs/landscapes.md explains each option."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ...errors import InputError, one_of, shown, whole_number

MOST_LISTED_BITS = 24  # of a landscape that lists every point's value


@dataclass(frozen=True)
class Options:
    fitness: str | None = None
    bits: str | Sequence[str] | None = None
    n: int | None = None
    wild_type: str | None = None
    replicates: str | None = None
    where: Mapping[str, Any] | None = None
    sheet: str | None = None

    def __post_init__(self) -> None:
        if self.n is not None:
            whole_number("with a landscape, n", self.n, 1, MOST_LISTED_BITS)
        if self.replicates is not None:
            one_of("way to join replicates", self.replicates, ("mean", "median"))
        if not isinstance(self.wild_type, str | None):
            raise InputError(
                f"wild_type is a point as the file spells it, not {shown(self.wild_type)}"
            )
        if not isinstance(self.where, Mapping | None):
            raise InputError(f"where is a dict from column to value, not {shown(self.where)}")

    @property
    def bit_columns(self) -> Sequence[str] | None:
        return [self.bits] if isinstance(self.bits, str) else self.bits
