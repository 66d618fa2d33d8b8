"""Choosing the columns that hold the points and their fitness."""

import collections
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ..errors import InputError, shown, unknown
from .cells import bits_in, is_rounded_bit_string, name_in, number_in
from .sheet import Sheet, is_blank

FITNESS = "fitness"
NAME_BITS = "name the right ones with bits= or --bit-columns"
_NAMES_OF_POINTS = ("bits", "bit string", "bitstring", "genotype", "point")
_MOSTLY = 0.75  # a column with a few slips is still chosen, so that they are reported by line


@dataclass(frozen=True)
class Columns:
    fitness: int
    bits: list[int]  # one of bit strings, or one for each bit from the highest down
    are_guessed: bool

    def described(self, sheet: Sheet) -> str:
        fitness = _listed(sheet, [self.fitness])
        return f"points from {_listed(sheet, self.bits)}, fitness from {fitness}"


def choose_columns(sheet: Sheet, fitness: str | None, bits: Sequence[str] | None) -> Columns:
    names = [name_in(cell) for cell in sheet.header]
    given_bits = [] if bits is None else [_named(sheet, name) for name in bits]
    if fitness is not None or FITNESS in names:
        fitness_at = _named(sheet, FITNESS if fitness is None else fitness)
    else:
        fitness_at = _guess_fitness(sheet, given_bits)
    if len({fitness_at, *given_bits}) <= len(given_bits):
        raise InputError("a column is named twice")
    return Columns(fitness_at, given_bits or _guess_bits(sheet, fitness_at), not given_bits)


def _named(sheet: Sheet, name: str) -> int:
    places = [at for at, cell in enumerate(sheet.header) if name_in(cell) == name_in(str(name))]
    if not places:
        raise unknown("column", name, filter(None, map(name_in, sheet.header)))
    if len(places) > 1:
        raise InputError(f"{len(places)} columns are called {shown(name)}; rename all but one")
    return places[0]


def _guess_fitness(sheet: Sheet, taken: list[int]) -> int:
    others = {*taken, *([] if taken else _columns_of(sheet, _is_bits))}
    numbers = [at for at in _columns_of(sheet, _is_number) if at not in others]
    if len(numbers) == 1:
        return numbers[0]
    why = f"{_listed(sheet, numbers)} all hold numbers" if numbers else "no other holds numbers"
    raise InputError(
        f"no column is called {FITNESS}, and {why}; name one with fitness= or --fitness-column"
    )


def _guess_bits(sheet: Sheet, fitness_at: int) -> list[int]:
    found = [at for at in _columns_of(sheet, _is_bits) if at != fitness_at]
    singles = _columns_of(sheet, lambda cell: len(bits_in(cell) or "") == 1)
    strings = [at for at in found if at not in singles]
    if not found:
        raise InputError(f"none of {_listed(sheet, range(len(sheet.header)))} holds bits")
    if len(found) == 1:
        return found
    if strings:
        named = [at for at in strings if name_in(sheet.header[at]) in _NAMES_OF_POINTS]
        if len(named) == 1:
            return named
        raise InputError(f"each of {_listed(sheet, found)} could give the points; {NAME_BITS}")
    if found[-1] - found[0] >= len(found):
        raise InputError(f"the 0/1 {_listed(sheet, found)} are not side by side; {NAME_BITS}")
    stems = [re.sub(r"\d+", "#", name_in(sheet.header[at])) for at in found]
    stem, count = collections.Counter(stems).most_common(1)[0]
    if len(found) / 2 < count < len(found):
        odd = [at for at, each in zip(found, stems, strict=True) if each != stem]
        raise InputError(
            f"the 0/1 {_listed(sheet, odd)} may be no bit, by the others' names; {NAME_BITS}"
        )
    return found


def _is_bits(cell: str) -> bool:
    return bool(bits_in(cell)) or is_rounded_bit_string(cell)


def _is_number(cell: str) -> bool:
    return number_in(cell) is not None


def _columns_of(sheet: Sheet, fits: Callable[[str], bool]) -> list[int]:
    rows = [row for row in sheet.sample if not is_blank(row) and row != sheet.header]
    chosen = []
    for at in range(len(sheet.header)):
        cells = [row[at] for row in rows if at < len(row) and row[at].strip()]
        if sum(map(fits, cells)) > _MOSTLY * len(cells):
            chosen.append(at)
    return chosen


def _listed(sheet: Sheet, places: Sequence[int]) -> str:
    names = [shown(sheet.header[at].strip() or str(at + 1)) for at in places]
    return ("column " if len(names) == 1 else "columns ") + ", ".join(names)
