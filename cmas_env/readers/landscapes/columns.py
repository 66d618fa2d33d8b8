"""Choosing the columns that hold the points and their fitness."""

import collections
import contextlib
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ...errors import InputError, shown
from ..cells import is_empty, name_in, number_in
from .sheet import FITNESS, Sheet
from .spelling import bits_in, is_rounded_bit_string, letters_in

NAME_BITS = "name the right ones with bits= or --bit-columns"
NAME_FITNESS = "name one with fitness= or --fitness-column"
_NAMES_OF_POINTS = ("bits", "bit string", "bitstring", "genotype", "point")
_NAMES_OF_LETTERS = (*_NAMES_OF_POINTS, "variant", "sequence", "seq")
_SPREAD = re.compile(
    r"(?<![a-z])(sd|se|sem|std|stdev|stddev|stderr|var|variance|err|error|noise|ci)(?![a-z])"
)
_CENSORED = re.compile(r"[<>≤≥~].*|n\.? ?d\.?|b?lo[dq]|bdl|bld", re.IGNORECASE)
_LISTING = re.compile(r"[A-Za-z]\w*\s*[-+,;:/|_ ]\s*[A-Za-z]")
_MOST_LISTED = 12
_MOSTLY = 0.75  # a column with a few slips is still chosen, so that they are reported by line


@dataclass(frozen=True)
class Columns:
    fitness: int
    bits: list[int]  # one of strings, or one for each site from the highest bit down
    are_guessed: bool
    is_fitness_guessed: bool
    are_labels: bool  # letters or words, in place of 0 and 1

    def described(self, sheet: Sheet) -> str:
        fitness = listed(sheet, [self.fitness])
        return f"points from {listed(sheet, self.bits)}, fitness from {fitness}"

    def unread(self, sheet: Sheet) -> list[str]:
        read = {self.fitness, *self.bits, *sheet.where}
        places = [at for at in range(len(sheet.header)) if at not in read and _cells(sheet, at)]
        return [f"skipped {listed(sheet, places)}"] if places else []


def choose_columns(sheet: Sheet, fitness: str | None, bits: Sequence[str] | None) -> Columns:
    given_bits = [] if bits is None else [sheet.column(name) for name in bits]
    is_guessed = fitness is None and FITNESS not in map(name_in, sheet.header)
    if is_guessed:
        fitness_at = _guess_fitness(sheet, given_bits)
    else:
        fitness_at = sheet.column(FITNESS if fitness is None else fitness)
    if len({fitness_at, *given_bits}) <= len(given_bits):
        raise InputError("a column is named twice")
    chosen = given_bits or _guess_points(sheet, fitness_at)
    if is_guessed:
        _check_no_other_fitness(sheet, fitness_at, chosen, not given_bits)
    are_labels = not all(_mostly(_is_bits, _cells(sheet, at)) for at in chosen)
    if are_labels and len(chosen) == 1 and not _mostly(letters_in, _cells(sheet, chosen[0])):
        are_labels = False  # so that its first cell that is no bit string is reported
    return Columns(fitness_at, chosen, not given_bits, is_guessed, are_labels)


def _guess_fitness(sheet: Sheet, taken: list[int]) -> int:
    numbers = [at for at in _columns_of(sheet, _is_number) if at not in taken]
    like_bits = [] if taken else _columns_of(sheet, _is_bits)
    found = [at for at in numbers if at not in like_bits]
    # A fitness that is mostly 0, or 1 and 10, looks like bits.
    found = found or [at for at in numbers if not all(map(_is_bits, _cells(sheet, at)))]
    if not found and (len(numbers) == 1 or any(_is_named_point(sheet, at) for at in numbers)):
        found = [at for at in numbers if not _is_named_point(sheet, at)]
    if len(found) != 1:
        why = f"{listed(sheet, found)} all hold numbers" if found else "no other holds numbers"
        raise InputError(f"no column is called {FITNESS}, and {why}; {NAME_FITNESS}")
    return found[0]


def sounds_like_spread(sheet: Sheet, at: int) -> bool:
    return bool(_SPREAD.search(name_in(sheet.header[at])))


def _check_no_other_fitness(sheet: Sheet, fitness_at: int, bits: list[int], guessed: bool) -> None:
    """Numbers that look like bits, or that stand among words, may be the fitness."""
    rivals = [at for at in _columns_of(sheet, _is_number) if at != fitness_at]
    unread = [at for at in rivals if at not in bits]
    if len(bits) == 1 and unread and _spell_alike(sheet, bits[0], unread):
        unread = []
    if not sounds_like_spread(sheet, fitness_at):  # then a column of only 0 and 1 is a flag
        unread = [at for at in unread if not all(map(_is_one_bit, _cells(sheet, at)))]
    # One slip among many bits is reported by its line instead.
    odd = [
        at
        for at in rivals
        if guessed
        and len(bits) > 1
        and any("." in each and not _is_bits(each) for each in _cells(sheet, at))
    ]
    others = set(range(len(sheet.header))) - {fitness_at, *rivals, *bits, *sheet.where}
    partly = [at for at in others if _is_partly_measured(_cells(sheet, at))]
    if unread or odd or partly:
        found = listed(sheet, sorted({*unread, *odd, *partly, fitness_at}))
        raise InputError(
            f"no column is called {FITNESS}, and {found} all hold numbers; {NAME_FITNESS}"
        )


def _is_partly_measured(cells: list[str]) -> bool:
    """Whether the cells are numbers with words such as "<0.01" or "ND" between them."""
    numbers = [cell for cell in cells if _is_number(cell) and not is_empty(cell)]
    if not numbers or _mostly(_is_number, cells) or _mostly(_is_bits, cells):
        return False
    censored = sum(bool(_CENSORED.fullmatch(cell.strip())) for cell in cells)
    return max(3 * len(numbers), len(numbers) + censored) > _MOSTLY * len(cells)


def _guess_points(sheet: Sheet, fitness_at: int) -> list[int]:
    """Letters go before 0/1 columns that tell fewer rows apart, such as a replicate's number."""

    def spellings(places: list[int]) -> set[str]:
        rows = (row for row in sheet.data if max(places) < len(row))
        return {"".join(row[at].strip() for at in places) for row in rows}

    if not (bits := _guess_bits(sheet, fitness_at)):
        return _guess_letters(sheet, fitness_at)
    with contextlib.suppress(InputError):
        spelled = spellings(letters := _guess_letters(sheet, fitness_at))
        is_binary = all(len(set(site)) <= 2 for site in zip(*spelled, strict=False))
        if is_binary and len(spelled) > len(spellings(bits)):
            return letters
    return bits


def _guess_letters(sheet: Sheet, fitness_at: int) -> list[int]:
    lengths = {}
    for at in _columns_of(sheet, letters_in):
        cells = _cells(sheet, at)
        length, count = collections.Counter(len(cell.strip()) for cell in cells).most_common(1)[0]
        if at != fitness_at and count > _MOSTLY * len(cells):
            lengths[at] = length
    strings = [at for at, length in lengths.items() if length > 1]
    named = [at for at in strings if name_in(sheet.header[at]) in _NAMES_OF_LETTERS]
    if not lengths:
        return _guess_alleles(sheet, fitness_at)
    if len(named) == 1 or len(strings) == 1:
        return named or strings
    if strings or max(lengths) - min(lengths) >= len(lengths):
        raise InputError(
            f"each of {listed(sheet, list(lengths))} could give the points; {NAME_BITS}"
        )
    return list(lengths)


def _guess_alleles(sheet: Sheet, fitness_at: int) -> list[int]:
    """The last resort: columns side by side whose alleles are coded 1 and 2."""
    others = [at for at in range(len(sheet.header)) if at != fitness_at and at not in sheet.where]
    labels = {at: {cell.strip() for cell in _cells(sheet, at)} for at in others}
    coded = [at for at in others if labels[at] == {"1", "2"}]
    if len(coded) > 1 and coded[-1] - coded[0] < len(coded):
        return coded
    if sum(len(labels[at]) == 2 for at in others) > 1:
        mend = NAME_BITS
    elif any(_LISTING.search(label) for at in others for label in labels[at]):
        mend = "lists of members or mutations are not read, so give each a column of 0 and 1"
    else:
        mend = "write each point as a string such as 0110, or give each bit a column of 0 and 1"
    everything = listed(sheet, range(len(sheet.header)))
    raise InputError(f"none of {everything} holds bits, or strings of letters; {mend}")


def _guess_bits(sheet: Sheet, fitness_at: int) -> list[int]:
    found = [at for at in _columns_of(sheet, _is_bits) if at != fitness_at]
    singles = _columns_of(sheet, _is_one_bit)
    strings = [at for at in found if at not in singles]
    if not found:
        return []
    if len(found) == 1:
        return found
    if strings:
        named = [at for at in strings if _is_named_point(sheet, at)]
        if len(named) == 1:
            return named
        if len(strings) == 1 and _spell_alike(
            sheet, strings[0], [at for at in found if at in singles]
        ):
            return strings
        raise InputError(f"each of {listed(sheet, found)} could give the points; {NAME_BITS}")
    if found[-1] - found[0] >= len(found):
        raise InputError(f"the 0/1 {listed(sheet, found)} are not side by side; {NAME_BITS}")
    stems = [re.sub(r"\d+", "#", name_in(sheet.header[at])) for at in found]
    stem, count = collections.Counter(stems).most_common(1)[0]
    if len(found) / 2 < count < len(found):
        odd = [at for at, each in zip(found, stems, strict=True) if each != stem]
        raise InputError(
            f"the 0/1 {listed(sheet, odd)} may be no bit, by the others' names; {NAME_BITS}"
        )
    return found


def _is_bits(cell: str) -> bool:
    return bool(bits_in(cell)) or is_rounded_bit_string(cell)


def _is_one_bit(cell: str) -> bool:
    return len(bits_in(cell) or "") == 1


def _is_number(cell: str) -> bool:
    return number_in(cell) is not None


def _is_named_point(sheet: Sheet, at: int) -> bool:
    return name_in(sheet.header[at]) in _NAMES_OF_POINTS


def _spell_alike(sheet: Sheet, string_at: int, singles: list[int]) -> bool:
    """Whether a column of bit strings and these 0/1 columns give the same points."""
    pairs = [
        (bits_in(row[string_at]), [bits_in(row[at]) for at in singles])
        for row in sheet.data
        if max(string_at, *singles) < len(row) and not is_empty(row[string_at])
    ]
    return all(list((string or "").zfill(len(singles))) == bits for string, bits in pairs)


def _cells(sheet: Sheet, at: int) -> list[str]:
    return [row[at] for row in sheet.data if at < len(row) and row[at].strip()]


def _mostly(fits: Callable[[str], object], cells: list[str]) -> bool:
    return sum(map(bool, map(fits, cells))) > _MOSTLY * len(cells)


def _columns_of(sheet: Sheet, fits: Callable[[str], object]) -> list[int]:
    """The columns whose cells mostly fit. Constant ones count only if no other fits."""
    rows = sheet.data
    cells = {
        at: [row[at] for row in rows if at < len(row) and row[at].strip()]
        for at in range(len(sheet.header))
        if at not in sheet.where
    }
    chosen = [at for at in cells if _mostly(fits, cells[at])]
    if fits is _is_number and len(chosen) < 3:
        return chosen  # the points and a flat fitness
    return [at for at in chosen if not sheet.is_whole or len(set(cells[at])) > 1] or chosen


def listed(sheet: Sheet, places: Sequence[int]) -> str:
    names = [shown(sheet.header[at].strip() or str(at + 1)) for at in places]
    if len(names) > _MOST_LISTED:
        names[_MOST_LISTED - 2 : -1] = [f"{len(names) - _MOST_LISTED + 1} more"]
    return ("column " if len(names) == 1 else "columns ") + ", ".join(names)
