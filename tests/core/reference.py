"""The rules in plain Python, with no regard for speed. The compiled core is checked against this.

Chance is left to the caller, who says where the seats start and which points a search would try.
Fitness is held in single precision, as in the core, so that both see the same ties.
"""

import functools
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import ROUND_HALF_UP, Decimal

import numpy as np


def distance(point, other):
    return (point ^ other).bit_count()


def neighbours(point, n):
    return [point ^ 1 << bit for bit in range(n)]


def nk_base(point, n, k, table):
    """`table(i, pattern)` is bit i's contribution when bits i … i + k spell `pattern`."""
    patterns = (sum((point >> (i + j) % n & 1) << j for j in range(k + 1)) for i in range(n))
    return sum(table(i, pattern) for i, pattern in enumerate(patterns)) / n


def intensity(rules, visit):
    if visit >= rules.intensity_visits:
        return rules.intensity_end
    progress = (visit - 1) / (rules.intensity_visits - 1)
    return rules.intensity_start + (rules.intensity_end - rules.intensity_start) * progress


@dataclass
class Reading:
    fitness: float
    step: int  # the steps whose visits had counted when it was read


class Memory(dict):
    """From points to their readings."""

    def ranked(self):
        return sorted(self, key=lambda point: (-self[point].fitness, point))

    @property
    def best(self):
        return self.ranked()[0]

    @property
    def remembered(self):
        return self[self.best].fitness


@dataclass
class Turn:
    """What a seat did in one step."""

    point: int
    reward: float
    evaluations: int = 0
    used: Memory | None = None
    start: int | None = None
    found: bool = False
    shares: bool = False  # its choice, whether or not it had a point to share
    destinations: Sequence[Memory] = ()
    state: int = 0
    prior_self: int = 0
    prior_all: int = 0
    visits: bool = True


@dataclass(eq=False)
class Seat:
    index: int
    hears: frozenset[int]
    public: Memory
    private: Memory
    last: Turn
    turns: list[Turn] = field(default_factory=list)


class Ground:
    """The landscape as visits move it, which every game has."""

    def __init__(self, rules, landscape):
        self.rules, self.landscape, self.base = rules, landscape, landscape.base
        self.step, self.visits, self.gains = 0, [], [1.0]

    def count(self, point):
        return sum(distance(point, visit) <= self.rules.radius for visit in self.visits)

    def gain(self, count):
        while len(self.gains) <= count:
            self.gains.append(min(self.gains[-1] * intensity(self.rules, len(self.gains)), 1e300))
        return np.float32(min(self.gains[count], np.finfo(np.float32).max.item()))

    def fitness(self, point):
        return min(1.0, float(np.float32(self.base(point)) * self.gain(self.count(point))))

    def count_visits(self, points):
        self.visits += points
        self.step += 1


class Episode(Ground):
    def __init__(self, rules, landscape, starts, hears=None, drawn=None):
        """Seat v hears seat u if `hears[u][v]`, and by default all hear all.

        With `memory_starts`, `drawn(seat, is_public)` gives a memory's random points, in order.
        """
        super().__init__(rules, landscape)
        self.publics, self.seats = {}, []
        for v, point in enumerate(starts):
            heard = frozenset(
                u for u in range(len(starts)) if hears is None or u == v or hears[u][v]
            )
            if heard not in self.publics:
                shared = [] if rules.memory_starts else [starts[u] for u in heard]
                self.publics[heard] = self.first_memory(shared, drawn and drawn(v, True))
            private = self.first_memory([point], drawn and drawn(v, False))
            turn = Turn(point, self.fitness(point))
            self.seats.append(Seat(v, heard, self.publics[heard], private, turn))
        self.drop_surplus()

    def first_memory(self, points, drawn):
        points = set(points)
        while len(points) < (self.rules.memory_starts or 0):
            points.add(next(drawn))
        return Memory({point: self.read(point) for point in points})

    def listeners(self, seat):
        return [memory for heard, memory in self.publics.items() if seat.index in heard]

    def is_high(self, fitness):
        return fitness >= float(np.float32(self.rules.threshold))

    def read(self, point):
        return Reading(self.fitness(point), self.step)

    def state(self, seat):
        return 2 * self.is_high(seat.public.remembered) + self.is_high(seat.private.remembered)

    def search(self, seat, action, tries):
        """`tries` are the points that the search would evaluate, in order."""
        swaps_if_low, choice, stores_privately = action // 8, action % 8 // 2, action % 2
        used = seat.private if choice in (1, 3) else seat.public
        limit = self.rules.explore_attempts if choice in (2, 3) else self.rules.n
        turn = Turn(used.best, self.fitness(used.best), limit, used, used.best)
        for tried, point in enumerate(tries[:limit], 1):
            if self.fitness(point) > used.remembered:
                turn = Turn(point, self.fitness(point), tried, used, used.best, found=True)
                break
        if swaps_if_low and not self.is_high(turn.reward):
            stores_privately = not stores_privately
        turn.shares = not stores_privately
        if turn.found:
            turn.destinations = self.listeners(seat) if turn.shares else [seat.private]
        return turn

    def open_move(self, seat, action, landing):
        """`landing` is where a jump would lead."""
        n = self.rules.n
        source, move, shares = action // 2 // (n + 2), action // 2 % (n + 2), action % 2 == 0
        used = (seat.public, seat.private, None)[source]
        start = seat.last.point if used is None else used.best
        to_beat = seat.last.reward if used is None else used.remembered
        point = start ^ 1 << move if move < n else landing if move == n else start
        reward, stores = self.fitness(point), [seat.private, *shares * self.listeners(seat)]
        return Turn(point, reward, 1, used, start, reward > to_beat, shares, stores)

    def open_choices(self, seat, name):
        """The sources, moves and stores that a built-in player of open moves may choose now."""
        n, is_ahead = self.rules.n, seat.public.remembered > seat.private.remembered
        flip, jump, stay, best = range(n), [n], [n + 1], [0 if is_ahead else 1]
        return {
            "flip-public": ([0], flip, [0]),
            "jump-public": ([0], jump, [0]),
            "flip-private": ([1], flip, [1]),
            "jump-private": ([1], jump, [1]),
            "flip-best": (best, flip, [0, 1]),
            "jump-best": (best, jump, [0, 1]),
            "imitate": (best, stay if is_ahead else flip, [0]),
            "flip-in-turn": (best, flip, [1]),
            "random": (range(3), range(n + 2), [0, 1]),
        }[name]

    def reciprocal_action(self, seat):
        others = [self.seats[u].last.shares for u in seat.hears - {seat.index}]
        return 4 if self.step == 0 or sum(others) >= len(others) / 2 else 7

    def tree_search(self, seat, matched):
        n, here = self.rules.n, seat.last.point
        evaluations = 1 + n * (n + 1) // 2
        if matched and self.step % max(1, round(evaluations / 8)):
            return Turn(here, self.fitness(here), visits=self.rules.waiting_visits)

        def value(point):
            return self.fitness(point) + max(map(self.fitness, neighbours(point, n)))

        point = max(neighbours(here, n), key=value)
        return Turn(point, self.fitness(point), evaluations)

    def finish_step(self, turns):
        """Apply the seats' turns, all of which were taken on the same frozen world."""
        for seat, turn in zip(self.seats, turns, strict=True):
            own = [distance(turn.point, earlier.point) for earlier in seat.turns if earlier.visits]
            turn.prior_self = sum(each <= self.rules.radius for each in own)
            turn.prior_all, turn.state = self.count(turn.point), self.state(seat)
            seat.turns.append(turn)
            seat.last = turn
        self.count_visits([turn.point for turn in turns if turn.visits])
        searches = {id(turn.used): turn for turn in turns if turn.used is not None}.values()
        for turn in searches:
            turn.used[turn.start] = self.read(turn.start)
        for turn in turns:
            for memory in turn.destinations:
                memory[turn.point] = Reading(turn.reward, self.step - 1)
        for turn in searches:
            for _ in range(self.rules.rechecks):
                turn.used[turn.used.best] = self.read(turn.used.best)
        self.drop_surplus()
        self.landscape.end_step(self.step)

    def drop_surplus(self):
        if self.rules.memory_size is not None:
            for memory in (*self.publics.values(), *(seat.private for seat in self.seats)):
                for point in memory.ranked()[self.rules.memory_size :]:
                    del memory[point]

    def observation(self, seat):
        memories, here, n = (seat.public, seat.private), seat.last.point, self.rules.n
        shown = [seat.public.best, seat.private.best, here] if self.rules.moves == "open" else []
        ages = [self.step - memory[memory.best].step for memory in memories]
        return [
            *(memory.remembered for memory in memories),
            *(self.is_high(memory.remembered) for memory in memories),
            seat.last.reward,
            seat.last.found,
            self.step / self.rules.steps,
            *(age / (age + 1) for age in ages),
            self.count(here) / (self.count(here) + self.rules.intensity_visits),
            distance(seat.public.best, seat.private.best) / n,
            *(distance(here, memory.best) / n for memory in memories),
            *(point >> bit & 1 for point in shown for bit in range(n)),
        ]

    def score(self, seat):
        return np.mean([turn.reward for turn in seat.turns])

    def figures(self, seat):
        """The shares of the four states, low visits, evaluations, own and all prior visits."""
        by_step = [
            [
                *(turn.state == state for state in range(4)),
                not self.is_high(turn.reward),
                turn.evaluations,
                turn.prior_self,
                turn.prior_all,
            ]
            for turn in seat.turns
        ]
        return np.mean(by_step, axis=0)


class NkTables:
    """An NK landscape under any interactions. `luck` says who reads whom, and what is drawn."""

    def __init__(self, rules, luck):
        self.rules, self.luck, n, k = rules, luck, rules.n, rules.k
        self.drawn_at = [0] * n  # by contribution: the shock that last drew its table
        if rules.interactions == "adjacent":
            others = [[(i + j) % n for j in range(1, k + 1)] for i in range(n)]
        elif rules.interactions == "blocks":
            others = [
                [j for j in range(n) if j != i and j // (k + 1) == i // (k + 1)] for i in range(n)
            ]
        elif rules.interactions == "random":
            others = [luck.partners(i, [j for j in range(n) if j != i], k) for i in range(n)]
        else:
            others = [bits[1:] for bits in rules.interactions.reads]
        self.reads = [[i, *bits] for i, bits in enumerate(others)]
        self.base = functools.cache(self._base)

    def _base(self, point):
        """Entries are whole numbers of 2^-24."""
        widest, total = max(map(len, self.reads)), 0
        for i, bits in enumerate(self.reads):
            pattern = sum((point >> bit & 1) << place for place, bit in enumerate(bits))
            total += self.luck.entry(self.drawn_at[i], i << widest | pattern)
        return float(np.float32(total) * np.float32(1 / (self.rules.n << 24)))

    def end_step(self, step):
        rules = self.rules
        if rules.shock_every and step % rules.shock_every == 0:
            shock = step // rules.shock_every
            share = Decimal(str(rules.shock_share)) * rules.n
            for i in self.luck.shocked(
                shock, rules.n, max(1, int(share.quantize(1, ROUND_HALF_UP)))
            ):
                self.drawn_at[i] = shock
            self.base.cache_clear()


class GivenValues:
    """A user's own landscape. A scout takes it for one with adjacent bits."""

    def __init__(self, rules):
        n, self.base = rules.n, rules.landscape.values.item
        self.reads = [[(i + j) % n for j in range(min(4, n))] for i in range(n)]

    def end_step(self, step):
        pass
