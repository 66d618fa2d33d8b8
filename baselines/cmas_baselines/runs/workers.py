"""Where slices run."""

from collections.abc import Callable
from concurrent.futures import Future
from typing import Any, TypeVar

Value = TypeVar("Value")


class Workers:
    """Runs each slice at once, in this process."""

    def cores(self) -> int:
        return 1

    def slots(self) -> int:
        """How many slices to keep under way."""
        return self.cores()

    def submit(self, work: Callable[..., Value], *arguments: Any) -> "Future[Value]":
        future: Future[Value] = Future()
        future.set_result(work(*arguments))
        return future

    def result(self, future: "Future[Value]") -> Value:
        return future.result()
