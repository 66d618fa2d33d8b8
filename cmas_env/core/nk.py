"""The NK landscape of a seed as a whole, outside any episode: its tables, values and top."""

import functools

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..readers.landscapes.interactions import Interactions, fixed_reads, most_read
from .kernels import ANY_GAME, Array, Case, opened
from .lookups.base_fitness import draw_landscape, redraw_tables
from .lookups.random import CONTRIBUTION_BITS
from .lookups.wired import entry_at
from .lookups.wiring import find_slots
from .machine.loops import few
from .machine.packing import Bytes, aligned_rows, pack, rounded_up, view
from .state import Fixed, World

_MOST_LOW_BITS = 8
_MOST_ROW_ENTRIES = 1 << 22
_WITHOUT_CHUNKS = (0,)  # the case; chunks hold the same contributions, summed
_world_at = ANY_GAME.world_at


def wiring_fields(n: int, widest: int) -> dict[str, int]:
    slot_rows = 4 * rounded_up(n, 4) * rounded_up(n, 8)
    places = n * widest
    return {"bits": places, "first_readers": n + 1, "readers": places, "slot_rows": slot_rows}


def read_bits(interactions: Interactions, n: int, k: int) -> NDArray[np.int64]:
    """The field `fixed_reads` of `Lookups`."""
    reads = fixed_reads(interactions, n, k) or ()
    bits = np.full((len(reads), most_read(interactions, k)), -1)
    for contribution, read in enumerate(reads):
        bits[contribution, : len(read)] = read
    return bits.ravel()


class NkTables:
    """`draw` chooses a landscape, and the other methods tell of it. One thread may use it."""

    def __init__(self, n: int, k: int, interactions: Interactions, shocked: int = 1) -> None:
        self.n, self._widest = n, most_read(interactions, k)
        self._scale = np.float32(1 / (n << CONTRIBUTION_BITS))
        lookups = {"widest": self._widest, "fixed_reads": read_bits(interactions, n, k)}
        fixed = {"rules": [{"n": n, "shocked": shocked}], "lookups": [lookups], "players": 1}
        world = {
            "scratch": [{"slots": rounded_up(n, 8)}],
            "landscape": {"keys": n},
            "wiring": wiring_fields(n, self._widest),
        }
        self._world = aligned_rows(pack(World, world), 1)
        self._arguments = _WITHOUT_CHUNKS, aligned_rows(pack(Fixed, fixed), 1), self._world

    def draw(self, seed: int, shocks: int = 0) -> "NkTables":
        _draw(*self._arguments, seed, 0, shocks)
        return self

    def reads(self) -> NDArray[np.bool_]:
        """(contribution, bit): whether the one reads the other."""
        places = view(self._world, World, "wiring", "bits").reshape(self.n, self._widest)
        matrix = np.zeros((self.n, self.n), bool)
        matrix[np.nonzero(places["mask"])[0], places["index"][places["mask"] != 0]] = True
        return matrix

    def fitness(self, points: NDArray[np.int64]) -> NDArray[np.float32]:
        return self._as_fitness(self._entries(points).sum(axis=1))

    def contributions(self, points: NDArray[np.int64]) -> NDArray[np.float64]:
        return self._entries(points) / (1 << CONTRIBUTION_BITS)

    def _entries(self, points: NDArray[np.int64]) -> NDArray[np.int32]:
        """(points, contributions), as whole numbers whose sum is exact."""
        out = np.empty((len(points), self.n), np.int32)
        _write_entries(*self._arguments, points, out)
        return out

    def _as_fitness(self, totals: ArrayLike) -> NDArray[np.float32]:
        return np.asarray(np.asarray(totals).astype(np.float32) * self._scale)

    def values(self) -> NDArray[np.float32]:
        totals = np.empty(1 << self.n, np.int32)
        _scan(*self._arguments, *self._scratch, totals)
        return self._as_fitness(totals)

    def tops(self, seed: int, shocks: int) -> NDArray[np.float32]:
        """The highest value of a seed's landscape, before the first shock and after each."""
        totals, scratch, unlisted = [], self._scratch, np.empty(0, np.int32)
        for shock in range(shocks + 1):
            _draw(*self._arguments, seed, shock, shock)
            totals.append(_scan(*self._arguments, *scratch, unlisted))
        return self._as_fitness(totals)

    @functools.cached_property
    def _scratch(self) -> tuple[Array, Array, Array, Array]:
        """The arrays that `_scan` works in."""
        high_patterns = 1 << min(self._widest, max(self.n - _MOST_LOW_BITS, 0))
        low_bits = min(self.n, _MOST_LOW_BITS)
        while low_bits and self.n * high_patterns << low_bits > _MOST_ROW_ENTRIES:
            low_bits -= 1
            high_patterns = 1 << min(self._widest, self.n - low_bits)
        return (
            np.empty((self.n * high_patterns, 1 << low_bits), np.int32),
            np.empty((self.n, 1 << low_bits), np.int32),
            np.empty((2, self.n << self._widest), np.int32),
            np.empty(1 << low_bits, np.int32),
        )


@ANY_GAME.kernel
def _draw(case: Case, fixed: Bytes, worlds: Bytes, seed: int, first: int, last: int) -> None:
    """Apply the shocks from `first` to `last`, of which number 0 draws the seed's landscape."""
    world = opened(_world_at(worlds, 0, case), fixed)
    for shock in range(first, last + 1):
        if shock:
            redraw_tables(world, shock, world.rules.shocked)
        else:
            world.seed = seed
            draw_landscape(world)


@ANY_GAME.kernel
def _write_entries(case: Case, fixed: Bytes, worlds: Bytes, points: Array, out: Array) -> None:
    world = opened(_world_at(worlds, 0, case), fixed)
    for place in range(len(points)):
        find_slots(world, points[place])
        for bit in few(world.rules.n):
            out[place, bit] = entry_at(world, world.landscape.tables, world.survey.slots[bit])


@ANY_GAME.kernel
def _scan(
    case: Case,
    fixed: Bytes,
    worlds: Bytes,
    rows: Array,
    lows: Array,
    by_slot: Array,
    sums: Array,
    totals: Array,
) -> int:
    """The highest sum of contributions. `totals` gets every point's, unless it is empty.

    A row holds one contribution for all values of the low bits. Most values of the high bits give
    a row that is known already, so the sums are mostly additions of whole rows.
    """
    world = opened(_world_at(worlds, 0, case), fixed)
    n, size, slots = world.rules.n, len(sums), world.survey.slots
    entries, row_of, filled, highest = by_slot[0], by_slot[1], 0, np.int32(0)
    for slot in range(len(entries)):
        entries[slot], row_of[slot] = entry_at(world, world.landscape.tables, slot), -1
    for low in few(size):
        find_slots(world, low)
        for bit in few(n):
            lows[bit, low] = slots[bit]
    for high in range(0, 1 << n, size):
        find_slots(world, high)
        for low in range(size):
            sums[low] = 0
        for bit in few(n):
            slot = slots[bit]
            if row_of[slot] < 0:
                for low in few(size):
                    rows[filled, low] = entries[np.uint32(slot | lows[bit, low])]
                row_of[slot], filled = filled, filled + 1
            slots[bit] = row_of[slot]
        for bit in few(n // 3):  # three rows at once spare two trips to memory
            one, two = rows[slots[3 * bit]], rows[slots[3 * bit + 1]]
            three = rows[slots[3 * bit + 2]]
            for low in range(size):
                sums[low] += one[low] + two[low] + three[low]
        for bit in range(n - n % 3, n):
            row = rows[slots[bit]]
            for low in range(size):
                sums[low] += row[low]
        for low in range(size):
            highest = max(highest, sums[low])
        for low in few(size if len(totals) else 0):
            totals[high + low] = sums[low]
    return int(highest)
