"""One call, and what came of it."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Literal, NamedTuple, TypeAlias

State: TypeAlias = Literal["pending", "done", "failed", "timed out", "died", "cancelled"]
"""How far a task has come; :class:`Task` explains each."""


class Warned(NamedTuple):
    """A warning that a task raised in its own process."""

    message: str
    category: type[Warning]


class Interim(NamedTuple):
    """A value that a task yields to tell how far it is. Unlike any other, it earns no more time."""

    news: Any


class Task:
    """A call of ``function(*arguments)``.

    ``values`` holds what it returned, or for a generator all that it yielded, however it ended.
    ``state`` is ``'pending'``, and then ``'done'``, ``'failed'`` (it raised), ``'timed out'``,
    ``'died'`` (its process did) or ``'cancelled'``. All but the first two come with an ``error``.
    ``seconds`` is how long it ran, and ``warnings`` holds those that it raised.
    """

    def __init__(
        self,
        function: Callable[..., object],
        arguments: tuple[object, ...],
        time_limit: float | None,
    ) -> None:
        self.function, self.arguments, self.time_limit = function, arguments, time_limit
        self.state: State = "pending"
        self.values: list[Any] = []
        self.error: BaseException | None = None
        self.seconds = 0.0
        self.warnings: list[Warned] = []

    def end(self, state: State, error: BaseException | None = None) -> None:
        """Record how it ended."""
        self.state, self.error = state, error

    def result(self) -> Any:
        """Return the last value, or raise the error."""
        if self.state != "done":
            raise self.error or RuntimeError("the task has not ended; wait for it first")
        return self.values[-1] if self.values else None
