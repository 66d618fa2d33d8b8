import numpy as np
import pytest
import scipy.optimize

from cmas_baselines.arena.equilibrium import find_equilibrium
from cmas_baselines.arena.settings import ITERATIONS

PRIZES = np.array([1.0, 0.8, 0.5, 0.1])


def matrix_game(*rows):
    return lambda shares: np.array(rows) @ shares


def prize_shared_among_eight(shares):
    """Each of eight players picks a prize, which those who picked it split."""
    return PRIZES * np.mean([(1 - shares) ** power for power in range(8)], axis=0)


def congestion_answer():
    def shares_at(payoff):
        def share(index):
            def excess(x):
                return prize_shared_among_eight(np.full(4, x))[index] - payoff

            return scipy.optimize.brentq(excess, 0, 1) if excess(0) > 0 else 0

        return np.array([share(index) for index in range(4)])

    return shares_at(scipy.optimize.brentq(lambda payoff: shares_at(payoff).sum() - 1, 0.2, 0.9))


GAMES = {
    "prisoner's dilemma": (matrix_game([3, 0], [5, 1]), [0, 1]),
    "hawk and dove": (matrix_game([-2, 2], [0, 1]), [1 / 3, 2 / 3]),
    "biased rock, paper, scissors": (
        matrix_game([0, -1, 2], [1, 0, -1], [-2, 1, 0]),
        [0.25, 0.5, 0.25],
    ),
    "a close race and a hopeless player": (
        matrix_game([0.48, 0.52, 0.5], [0.5, 0.51, 0.5], [-9, -9, -9]),
        [1 / 3, 2 / 3, 0],
    ),
    "eight-player congestion": (prize_shared_among_eight, congestion_answer()),
    "one player": (matrix_game([1]), [1]),
}


@pytest.mark.parametrize("name", GAMES)
@pytest.mark.parametrize("scale", [1, 0.001])
def test_it_recovers_the_known_answer(name, scale):
    payoffs, answer = GAMES[name]
    found = find_equilibrium(lambda shares, _: scale * payoffs(shares), len(answer), ITERATIONS)
    assert found == pytest.approx(answer, abs=0.01)
    assert (found == 0).tolist() == [share == 0 for share in answer]


def test_it_recovers_the_congestion_game_from_played_rounds():
    def sampled(shares, sample):
        rivals = np.random.default_rng(sample).multinomial(7, shares / shares.sum(), 125)
        return (PRIZES / (1 + rivals)).mean(axis=0)

    assert find_equilibrium(sampled, 4, ITERATIONS) == pytest.approx(congestion_answer(), abs=0.02)
