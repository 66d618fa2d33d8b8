"""The alliance game in plain Python. The compiled core is checked against this.

Chance is left to the caller. A scout's entries are whole numbers of 2^-20, and promises are held
in single precision, as in the core, so that both see the same ties.
"""

import math
from dataclasses import dataclass

import numpy as np
from reference import Ground, distance

UNIT = 2**20
TAGALONGS = ("follower", "poacher")


@dataclass(frozen=True)
class Report:
    point: int
    base: float
    count: int
    reward: float


class Searcher:
    """It knows the rules, and the reports that have reached its seat."""

    def __init__(self, ground, reads):
        """`reads[i]` are the bits that contribution i reads."""
        self.ground, self.rules, self.reads = ground, ground.rules, reads
        self.reports, self.believed_visits, self.entries = [], [], {}

    def count(self, point):
        return sum(distance(point, visit) <= self.rules.radius for visit in self.believed_visits)

    def take_in(self, reports):
        for report in reports:
            missing = max(report.count - self.count(report.point), 0)
            self.believed_visits += [report.point] * math.ceil(missing / 2)
        self.believed_visits += [report.point for report in reports]
        self.reports += reports
        for report in reports:
            self.learn(report)

    def used_entries(self, point):
        return [(i, *(point >> bit & 1 for bit in bits)) for i, bits in enumerate(self.reads)]

    def total(self, point):
        return sum(self.entries.get(entry, UNIT // 2) for entry in self.used_entries(point))

    def learn(self, report):
        miss = int(report.base * UNIT) - self.total(report.point) // self.rules.n
        for entry in self.used_entries(report.point):
            self.entries[entry] = self.entries.get(entry, UNIT // 2) + miss

    def times_gain(self, value, point):
        with np.errstate(over="ignore"):
            return np.float32(value) * self.ground.gain(self.count(point))

    def promise(self, point):
        return self.times_gain(self.total(point), point)

    def climb(self, point):
        promise, before = self.promise(point), None
        while point != before:
            before = point
            for bit in range(self.rules.n):
                if (other := self.promise(point ^ 1 << bit)) > promise:
                    point, promise = point ^ 1 << bit, other
        return point

    def scout(self, here, anywhere, pick):
        """`pick(limit)` is a uniform whole number."""
        for _ in range(8 if self.reports else 0):
            self.learn(self.reports[pick(len(self.reports))])
        near, far = self.climb(here), self.climb(anywhere)
        return far if self.promise(far) > self.promise(near) else near

    def tag_along(self, here, anywhere, pick):
        flip = 1 << pick(self.rules.n)
        if not self.reports:
            return here ^ flip
        best = max(self.reports, key=lambda report: self.times_gain(report.base, report.point))
        is_low = self.times_gain(best.base, best.point) < np.float32(self.rules.threshold)
        return anywhere if is_low else best.point ^ flip


class AllianceEpisode(Ground):
    def __init__(self, rules, landscape, starts, hears=None):
        """Seat v hears seat u if `hears[u][v]`, and by default all hear all."""
        super().__init__(rules, landscape)
        self.seats = range(rules.agents)
        self.hears = np.ones((rules.agents,) * 2) if hears is None else hears
        self.points, self.searchers = (
            list(starts),
            [Searcher(self, landscape.reads) for _ in starts],
        )
        self.offers, self.reports, self.reached = [], [], set()  # the first two by step

    def neighbours(self, seat):
        others = [(seat + shift) % len(self.seats) for shift in self.seats[1:]]
        return [other for other in others if self.hears[seat][other] or self.hears[other][seat]]

    @property
    def rows(self):
        return max(1, *(len(self.neighbours(seat)) for seat in self.seats))

    def offers_by_rule(self, name, seat, other):
        theirs = [(other, seat) in offers for offers in self.offers]
        rewards = [reports[seat].reward for reports in self.reports]
        return {
            "sharer": True,
            "hider": False,
            "poacher": False,
            "tit-for-tat": all(theirs[-1:]),
            "follower": all(theirs[-1:]),
            "grudger": all(theirs),
            "forgiver": theirs[-2:] != [False, False],
            "turncoat": self.step < self.rules.steps / 2,
            "bluffer": bool(rewards) and rewards[-1] * len(rewards) < sum(rewards),
            "sceptic": any(theirs[-1:]),
            "teaser": self.step == 0,
        }[name]

    def search(self, seat, name, anywhere, pick):
        searcher = self.searchers[seat]
        search = searcher.tag_along if name in TAGALONGS else searcher.scout
        return search(self.points[seat], anywhere, pick)

    def finish_step(self, offers, points):
        """`offers` are pairs: from whom, and to whom."""
        reports = [Report(p, self.base(p), self.count(p), self.fitness(p)) for p in points]
        self.reached = {
            (one, other)
            for one, other in offers
            if self.hears[one][other] and (not self.rules.swaps or (other, one) in offers)
        }
        for seat, searcher in enumerate(self.searchers):
            senders = [one for one in self.seats if one == seat or (one, seat) in self.reached]
            searcher.take_in([reports[one] for one in senders])
        self.points = points
        self.offers.append(offers)
        self.reports.append(reports)
        self.count_visits(points)
        self.landscape.end_step(self.step)

    def observation(self, seat):
        rows = [self.row(seat, other) for other in self.neighbours(seat)]
        return rows + [[0] * 12] * (self.rows - len(rows))

    def row(self, seat, other):
        if self.step == 0:
            return [1] + [0] * 11
        own, its, heard = (
            self.reports[-1][seat],
            self.reports[-1][other],
            (other, seat) in self.reached,
        )
        theirs = [(other, seat) in offers for offers in self.offers]
        mine = [(seat, other) in offers for offers in self.offers]

        def crowding(report):
            return report.count / (report.count + self.rules.intensity_visits)

        told = its.reward, crowding(its), distance(own.point, its.point) / self.rules.n
        return [
            *(1, heard, theirs[-1], mine[-1], np.mean(theirs), np.mean(mine)),
            *(value * heard for value in told),
            *(self.step / self.rules.steps, own.reward, crowding(own)),
        ]
