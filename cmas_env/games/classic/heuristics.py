"""Players of the classic task that are written as a function for one firm."""

import operator
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError, shown, whole_number
from ...kit.keywords import RuleValues
from ...kit.wrapping import FunctionWrapper
from .game import OWN_ROWS, ClassicColumn, ClassicGame
from .landscape import FirmLandscape, Lookout

_LARGEST_N = 63  # so that points fit NumPy's usual integers
_BITS_A_SUM = 21  # which single precision adds up exactly


class Insisting(NamedTuple):
    """What `Firm.insist` returns."""

    point: int


class Firm:
    """What one agent of the classic task knows. A function given to `heuristic` receives it.

    A point is a whole number, whose bit i is the point's bit i. Each step brings a new `Firm`, so
    you may keep one to compare with a later one. Only `memory` is shared between them.

    Attributes:
        n: The number of bits of a point.
        step: The number of steps played so far.
        point: The point that the firm holds.
        fitness: That point's fitness now.
        trial: The point that it tried last, or None before the first step.
        trial_fitness: The fitness that it met there, or None before the first step.
        rivals: An array of the points of the agents that it hears, from the next seat up.
        rivals_fitness: An array of those points' fitness now.
        memory: A dict for your own use, which lasts for the episode.
    """

    __slots__ = (
        "_sight",
        "fitness",
        "memory",
        "n",
        "point",
        "rivals",
        "rivals_fitness",
        "step",
        "trial",
        "trial_fitness",
    )
    n: int
    step: int
    point: int
    fitness: float
    trial: int | None
    trial_fitness: float | None
    rivals: NDArray[np.int64]
    rivals_fitness: NDArray[np.float64]
    memory: dict[Any, Any]
    _sight: tuple[Lookout, int | None]  # and the episode's seed

    @property
    def landscape(self) -> FirmLandscape:
        """The episode's landscape as it is now. A firm that looks is not ranked with others."""
        lookout, seed = self._sight
        return lookout.landscape(seed, self.step)

    def insist(self, point: int | np.integer[Any]) -> Insisting:
        """Mark `point` so that, if your function returns it, the firm moves even if it loses."""
        return Insisting(point)  # type: ignore[arg-type]


FirmRule = Callable[[Firm, np.random.Generator], int | np.integer[Any] | Insisting]
_Firms = list[tuple[dict[Any, Any], np.random.Generator, Any]]  # memory, luck and `Firm._sight`


class Heuristic(FunctionWrapper):
    """The player that `heuristic` returns. Calling it calls your function.

    It can be pickled, copied, reloaded and given to `functools.partial` as your function can.

    Args:
        rule: Your function.
        name: What tables and pictures call the player.
    """

    def __init__(self, rule: FirmRule, name: str) -> None:
        super().__init__(rule, name)

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        return self.rule(*arguments, **keywords)

    def __repr__(self) -> str:
        return f"heuristic({self.__name__})"

    def _asker(self, rules: RuleValues, task: str) -> "_FirmAsker":
        if rules.moves != ClassicGame.moves:
            raise InputError(f"{self!r} cannot play on {task}; choose the preset classic")
        whole_number("with a heuristic, n", rules.n, 1, _LARGEST_N)
        return _FirmAsker(self, rules)


class _FirmAsker:
    """A heuristic as a policy on batches. The state holds each firm's memory and generator."""

    def __init__(self, player: Heuristic, rules: RuleValues) -> None:
        self._player, self._lookout, self.__name__ = player, Lookout(rules), player.__name__

    @property
    def has_looked(self) -> bool:
        return self._lookout.has_looked

    def predict(self, observations: Any, state: Any = None, episode_start: Any = None) -> Any:
        """For rows of unknown seats, which draw by their numbers."""
        places = np.arange(len(observations))[:, None]
        return self.act_at(observations, state, episode_start, lambda: places)

    def act_at(self, observations: Any, state: Any, starts: Any, places: Callable[[], Any]) -> Any:
        seats = places() if starts.any() else None
        return _ask_firms(self._player, self._lookout, observations, state, starts, seats)


def _unpickled(rule: bytes, name: str) -> Heuristic:
    """Pickles from version 0.3 name this function."""
    import cloudpickle

    return Heuristic(cloudpickle.loads(rule), name)


def heuristic(rule: FirmRule, name: str | None = None) -> Heuristic:
    """Turn a function for one firm into a player of the classic task. It works as a decorator.

    Args:
        rule: A function of a `Firm` and a NumPy generator, which returns the point to try next. The
            generator belongs to that seat and episode, so a seed fixes the result.
        name: What tables and pictures call the player. By default it is the function's name.

    Example:
        >>> @cmas_env.heuristic
        ... def tinkerer(firm, rng):
        ...     return firm.point ^ (1 << rng.integers(firm.n))  # flips one random bit
        >>> result = cmas_env.evaluate(tinkerer, "classic", episodes=5)
    """
    if not callable(rule) or not isinstance(name, str | None):
        raise InputError(
            "heuristic takes a function of a firm and a generator, and a name, "
            f"not {shown(rule)} and {shown(name)}"
        )
    own = str(getattr(rule, "__name__", ""))
    return Heuristic(rule, name or (own if own.isidentifier() else "heuristic"))


def _ask_firms(
    player: Heuristic,
    lookout: Lookout,
    observations: NDArray[np.float32],
    firms: _Firms | None,
    starts: NDArray[np.bool_],
    places: Any,
) -> tuple[NDArray[np.int8], _Firms]:
    """Each row's action, and the firms to pass back. `places` starts with seed and seat."""
    n, steps, rule = lookout.rules.n, lookout.rules.steps, player.rule
    firms = list(firms or [None] * len(starts))  # type: ignore[list-item]
    for row in np.flatnonzero(starts).tolist():
        place = places[row, :2].tolist()
        firms[row] = {}, np.random.default_rng(place), (lookout, place[0] if place[1:] else None)
    points, fitness = (
        _points_in(observations),
        observations[..., ClassicColumn.FITNESS].astype(float),
    )
    played = np.rint(observations[:, 0, ClassicColumn.TIME] * float(steps)).astype(int)
    ends = OWN_ROWS + (observations[:, OWN_ROWS:, ClassicColumn.PRESENT] > 0).sum(axis=1)
    own_points, own_fitness = points[:, :OWN_ROWS].tolist(), fitness[:, :OWN_ROWS].tolist()
    trials, insists = [0] * len(firms), np.zeros(len(firms), np.int8)
    for row, (step, end) in enumerate(zip(played.tolist(), ends.tolist(), strict=True)):
        if step == steps and not starts[row]:  # its episode is over
            continue
        firm = Firm()
        firm.n, (firm.memory, rng, firm._sight) = n, firms[row]
        firm.step, (firm.point, firm.trial) = step, own_points[row]
        firm.fitness, firm.trial_fitness = own_fitness[row]
        if not step:
            firm.trial = firm.trial_fitness = None
        firm.rivals, firm.rivals_fitness = points[row, OWN_ROWS:end], fitness[row, OWN_ROWS:end]
        answer = rule(firm, rng)
        if type(answer) is Insisting:
            insists[row], answer = 1, answer.point
        is_plain = type(answer) is int and not answer >> n
        trials[row] = answer if is_plain else _checked_point(player, answer, n)
    bits = np.array(trials)[:, None] >> np.arange(n) & 1
    return np.column_stack([bits.astype(np.int8), insists]), firms


def _points_in(observations: NDArray[np.float32]) -> NDArray[np.int64]:
    bits = observations[..., ClassicColumn.BITS :]
    points = np.zeros(bits.shape[:-1], np.int64)
    for first in range(0, bits.shape[-1], _BITS_A_SUM):
        part = bits[..., first : first + _BITS_A_SUM]
        worth = 2 ** np.arange(part.shape[-1], dtype=np.float32)
        points |= (part @ worth).astype(np.int64) << first
    return points


def _checked_point(player: Heuristic, answer: Any, n: int) -> int:
    try:
        point = -1 if isinstance(answer, bool) else operator.index(answer)
    except TypeError:
        point = -1
    if point >> n:
        code = getattr(player.rule, "__code__", None)
        place = f" ({code.co_filename}:{code.co_firstlineno})" if code else ""
        raise InputError(
            f"the heuristic {player.__name__}{place} returned {shown(answer)}, but a point is a "
            f"whole number from 0 to 2^{n} − 1"
        )
    return point
