"""Random numbers that depend on a row's episode, seat and step, and not on its batch."""

import contextlib
import functools
import math
import random
import sys
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cmas_env.kit.seeds import GOLDEN_STEP, derived_seed, scrambled

Shape = tuple[int, ...]


class Luck:
    """Within `at`, each row of a batch draws from a stream of its own."""

    def __init__(self, seed: int) -> None:
        self._seed = np.uint64(derived_seed(seed, "sample"))
        self._streams: NDArray[np.uint64] | None = None

    @contextlib.contextmanager
    def at(self, places: NDArray[np.int64]) -> Iterator[NDArray[np.uint64]]:
        """`places` has a row of whole numbers for each row of the batch. Yields a key for each."""
        keys = np.full(len(places), self._seed)
        for column in places.astype(np.uint64).T:
            keys = scrambled(keys + (column + np.uint64(1)) * GOLDEN_STEP)
            keys ^= keys >> np.uint64(31)
        self._streams = keys
        try:
            yield keys
        finally:
            self._streams = None

    def fits(self, shape: Shape) -> bool:
        """Whether an array of this shape starts with the batch's rows."""
        return self._streams is not None and bool(shape) and shape[0] % len(self._streams) == 0

    def uniform(self, shape: Shape) -> NDArray[np.float64]:
        """Numbers strictly between 0 and 1."""
        assert self._streams is not None
        counts = np.arange(1, math.prod(shape) // len(self._streams) + 1, dtype=np.uint64)
        words = self._streams[:, None] + counts * GOLDEN_STEP
        self._streams = words[:, -1]
        return np.asarray(((scrambled(words) >> np.uint64(12)) + 0.5) / 2**52).reshape(shape)

    def gumbel(self, size: Shape) -> NDArray[np.float64]:
        if not self.fits(size):
            return np.random.gumbel(size=size)
        return np.asarray(-np.log(-np.log(self.uniform(size))))

    def logistic(self, size: Shape) -> NDArray[np.float64]:
        if not self.fits(size):
            return np.random.logistic(size=size)
        return np.asarray(np.log(1 / self.uniform(size) - 1))


@contextlib.contextmanager
def global_generators() -> Iterator[Callable[[int], None]]:
    """A function that seeds NumPy, torch and `random`, whose states are put back afterwards."""
    torch = sys.modules.get("torch")

    def seed_all(seed: int) -> None:
        np.random.seed(seed % 2**32)
        random.seed(seed)
        if torch:
            torch.default_generator.manual_seed(seed % 2**32)

    numpys, pythons = np.random.get_state(), random.getstate()
    with torch.random.fork_rng([]) if torch else contextlib.nullcontext():
        try:
            yield seed_all
        finally:
            np.random.set_state(numpys)
            random.setstate(pythons)


def torch_draws(luck: Luck) -> contextlib.AbstractContextManager[Any]:
    """Within this context, torch's categorical and Bernoulli distributions draw from `luck`."""
    return _torch_mode()(luck) if "torch" in sys.modules else contextlib.nullcontext()


@functools.cache
def _torch_mode() -> Any:
    import torch

    class DrawingMode(torch.overrides.TorchFunctionMode):  # type: ignore[misc]
        def __init__(self, luck: Luck) -> None:
            super().__init__()
            self._luck = luck

        def __torch_function__(
            self, function: Any, types: Any, arguments: Any = (), keywords: Any = None
        ) -> Any:
            is_bit = function is torch.bernoulli and len(arguments) == 1
            is_choice = function is torch.multinomial and arguments[1:2] == (1,)
            if not ((is_bit or is_choice) and self._luck.fits(tuple(arguments[0].shape))):
                return function(*arguments, **keywords or {})
            chances = arguments[0]
            shape = tuple(chances.shape) if is_bit else (*chances.shape[:-1], 1)
            draws = torch.from_numpy(self._luck.uniform(shape))
            if is_bit:
                return (draws < chances.cpu()).to(chances)
            bars = chances.cpu().double().cumsum(-1)
            return (bars < draws * bars[..., -1:]).sum(-1, keepdim=True).to(chances.device)

    return DrawingMode
