"""How large a study is."""

from dataclasses import dataclass

FEWEST_REPEATS = 5
LEAST_BUDGET = 50_000  # episodes of an evolution, below which its champion says little
_MOST_TRACED = 200


@dataclass(frozen=True)
class Scale:
    repeats: int
    population: int
    generations: int
    episodes: int
    test_episodes: int  # for each finalist, and for each player of a contest

    @property
    def fixed_episodes(self) -> int:
        """For a fixed player in one environment: as many as all repeats give an evolved one."""
        return self.repeats * self.test_episodes

    @property
    def traced_episodes(self) -> int:
        return min(self.test_episodes, _MOST_TRACED)

    @property
    def budget(self) -> int:
        """The episodes of one evolution."""
        return self.population * self.generations * self.episodes

    @property
    def judges_evolution(self) -> bool:
        return self.repeats >= FEWEST_REPEATS and self.budget >= LEAST_BUDGET


SCALES = {
    "quick": Scale(repeats=3, population=24, generations=15, episodes=10, test_episodes=210),
    "laptop": Scale(repeats=8, population=50, generations=80, episodes=20, test_episodes=1050),
    "large": Scale(repeats=32, population=50, generations=80, episodes=20, test_episodes=700),
    "paper": Scale(repeats=64, population=100, generations=500, episodes=200, test_episodes=4200),
}
