"""The core's random numbers, worked out from an episode's seed."""

WORD = 2**64


def derive(key, index):
    """SplitMix64."""
    word = (key + (index + 1) * 0x9E3779B97F4A7C15) % WORD
    word = (word ^ word >> 30) * 0xBF58476D1CE4E5B9 % WORD
    word = (word ^ word >> 27) * 0x94D049BB133111EB % WORD
    return word ^ word >> 31


class SeatsLuck:
    """A seat's draws in one step: wyrand, whose first word is for the player's own choice."""

    STRIDE = 0x2D358DCCAA6C78A5

    def __init__(self, seed, seat, step):
        self.state = derive(seed, 3 + seat) + step * 1_000_003 * self.STRIDE
        self.first_word = self.word()

    def word(self):
        self.state = (self.state + self.STRIDE) % WORD
        product = self.state * (self.state ^ 0x8BB84B93962EACC9)
        return (product ^ product >> 64) % WORD

    def below(self, limit):
        return (self.word() >> 32) * limit >> 32

    def point(self, n):
        return self.word() >> 64 - n

    def coin(self, toss):
        return derive(self.first_word, toss) >= WORD // 2


class LandscapesLuck:
    def __init__(self, seed):
        self.key = derive(seed, 1)

    def key_after(self, shock):
        return derive(derive(self.key, -3), shock) if shock else self.key

    def entry(self, shock, slot):
        return derive(self.key_after(shock), slot) >> 40

    def partners(self, contribution, others, k):
        return sample(derive(derive(self.key, -2), contribution), others, k)

    def shocked(self, shock, n, count):
        return sample(derive(self.key_after(shock), -2), list(range(n)), count)


def sample(key, free, count):
    return [free.pop((derive(key, draw) >> 32) * len(free) >> 32) for draw in range(count)]
