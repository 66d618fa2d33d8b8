"""How a file spells its points: in bits or in letters, with the one or two labels at each site."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError, shown
from .options import MOST_LISTED_BITS

_BITS = re.compile(r"""=?["']?(?:0b)?([01][01 _]*?)(?:[.,]00?)?["']?""", re.IGNORECASE)
_TRUTHS = {"true": "1", "false": "0"}
_ROUNDED = re.compile(r"1([.,][01]+)?e\+?\d+", re.IGNORECASE)
_LETTERS = re.compile(r"[A-Za-z*_+-]+")


def letters_in(cell: str) -> str | None:
    """A point that is spelled in letters, such as a sequence of amino acids."""
    text = cell.strip()
    return text if _LETTERS.fullmatch(text) and not bits_in(text) else None


def bits_in(cell: str) -> str | None:
    text = cell.strip()
    if text and not text.strip("01"):
        return text
    if match := _BITS.fullmatch(text):
        return match[1].replace(" ", "").replace("_", "")
    return _TRUTHS.get(text.lower())


def is_rounded_bit_string(cell: str) -> bool:
    """A spreadsheet shows a long string of digits as 1.01E+11, and saves just that."""
    return bool(_ROUNDED.fullmatch(cell.strip()))


@dataclass(frozen=True)
class Spelling:
    sites: tuple[tuple[str, ...], ...]  # from the left: the labels of 0 and 1, or one that stays

    @classmethod
    def of_bits(cls, n: int) -> "Spelling":
        return cls((("0", "1"),) * n)

    @classmethod
    def of_labels(cls, labels: Sequence[Sequence[str]], names: Sequence[str]) -> "Spelling":
        """From each point's label at each site. The label that is earlier in the alphabet is 0."""
        sites = []
        for name, seen in zip(names, zip(*labels, strict=True), strict=True):
            sites.append(tuple(sorted(set(seen), key=lambda label: (label.casefold(), label))))
            if len(sites[-1]) > 2:
                found = ", ".join(sites[-1][:20])
                raise InputError(
                    f"{name} has {len(sites[-1])} letters or labels ({found}), but a bit has two; "
                    "keep the rows with two of them"
                )
        return cls(tuple(sites))

    def __post_init__(self) -> None:
        if not 1 <= self.n <= MOST_LISTED_BITS:
            raise InputError(
                f"its points vary at {self.n} sites, but the limits are 1 to {MOST_LISTED_BITS}"
            )

    @property
    def n(self) -> int:
        return sum(len(site) == 2 for site in self.sites)

    def points(self, labels: Sequence[Sequence[str]]) -> NDArray[np.int64]:
        points = np.zeros(len(labels), np.int64)
        for site, seen in zip(self.sites, zip(*labels, strict=True), strict=True):
            if len(site) == 2:
                points = points << 1 | np.fromiter(map(site[1].__eq__, seen), bool, len(labels))
        return points

    def spell(self, point: int) -> str:
        bits = iter(f"{point:0{self.n}b}")
        labels = [site[int(next(bits))] if len(site) == 2 else site[0] for site in self.sites]
        return self._joiner.join(labels)

    def from_wild_type(self, wild_type: str) -> tuple["Spelling", int]:
        """The spelling in which that point is 0, and the number that it has in this one."""
        labels = [each.strip() for each in wild_type.split(",")] if "," in wild_type else wild_type
        fits = len(labels) == len(self.sites) and all(map(tuple.__contains__, self.sites, labels))
        if not fits:
            raise InputError(
                f"the wild type {shown(wild_type)} is none of its points, which run from "
                f"{shown(self.spell(0))} to {shown(self.spell((1 << self.n) - 1))}"
            )
        pairs = zip(self.sites, labels, strict=True)
        turned = tuple(site if site[0] == label else site[::-1] for site, label in pairs)
        return Spelling(turned), int(self.points([labels])[0])

    @property
    def _joiner(self) -> str:
        return "" if all(len(label) == 1 for site in self.sites for label in site) else ","
