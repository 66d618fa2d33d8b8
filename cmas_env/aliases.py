"""Types that `help()` shows by their names, and not spelled out over hundreds of characters."""

import os
from collections.abc import Callable

import numpy as np
from numpy import typing as npt
from typing_extensions import TypeAliasType

ArrayLike = TypeAliasType("ArrayLike", npt.ArrayLike)
FloatArray = TypeAliasType("FloatArray", npt.NDArray[np.float64])
IntArray = TypeAliasType("IntArray", npt.NDArray[np.int64])
FilePath = TypeAliasType("FilePath", str | os.PathLike[str])
Progress = TypeAliasType("Progress", Callable[[int], None])  # is told how many more are done
