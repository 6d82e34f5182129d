"""Pack the function of a user's column, if it gives the same values in every worker."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from io import IOBase
from typing import Any

from sage_latdiam.processes.pickling import WorkPickler


class _ColumnPickler(WorkPickler):
    def reducer_override(self, value: Any) -> object:
        # Each worker would read a copy of its own from the start, and get other values.
        if issubclass(type(value), (IOBase, Iterator)):
            raise TypeError(f"it uses a {type(value).__name__}, which has a position")
        return super().reducer_override(value)


def packed(function: Callable[[Any], Any]) -> bytes:
    """Return the pickle of a function, or raise the reason why it cannot be sent."""
    return _ColumnPickler.dumps(function)
