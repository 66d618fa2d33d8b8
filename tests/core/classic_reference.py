"""Trial moves in plain Python. The compiled core is checked against this."""

import numpy as np
from reference import Ground


class ClassicEpisode(Ground):
    def __init__(self, rules, landscape, starts, hears=None):
        """Seat v hears seat u if `hears[u][v]`, and by default all hear all."""
        super().__init__(rules, landscape)
        self.seats = range(rules.agents)
        self.hears = np.ones((rules.agents,) * 2) if hears is None else hears
        self.points, self.trials, self.rewards = list(starts), [], []

    def heard_by(self, seat):
        others = [(seat + shift) % len(self.seats) for shift in self.seats[1:]]
        return [other for other in others if self.hears[other][seat]]

    def trial_by_rule(self, name, seat, luck):
        here, n = self.points[seat], self.rules.n
        if name == "long-jump":
            return luck.point(n)
        best = max([here, *(self.points[other] for other in self.heard_by(seat))], key=self.fitness)
        return best if name == "copy-best" and best != here else here ^ 1 << luck.below(n)

    def finish_step(self, trials, insists):
        self.trials = [(trial, self.fitness(trial)) for trial in trials]
        for seat, (trial, fitness) in enumerate(self.trials):
            if insists[seat] or fitness > self.fitness(self.points[seat]):
                self.points[seat] = trial
        self.rewards.append([self.fitness(point) for point in self.points])
        self.count_visits(self.points)
        self.landscape.end_step(self.step)

    def observation(self, seat):
        n, held = self.rules.n, [(point, self.fitness(point)) for point in self.points]

        def row(point, fitness):
            return [
                1,
                fitness,
                self.step / self.rules.steps,
                *(point >> bit & 1 for bit in range(n)),
            ]

        empty, heard = [0] * (3 + n), [row(*held[other]) for other in self.heard_by(seat)]
        most = max(len(self.heard_by(each)) for each in self.seats)
        trial = row(*self.trials[seat]) if self.step else empty
        return [row(*held[seat]), trial, *heard, *[empty] * (most - len(heard))]
