"""Cut a survey's items into chunks that are worth sending to another process."""

from __future__ import annotations

from collections.abc import Iterator
from time import monotonic
from typing import NamedTuple

from .sources import Item

CHUNK_SECONDS = 1.0
"""The time that a chunk should take, and so about the time between two writes of rows."""

_FIRST_SIZE = 16  # small, since nothing is known yet of how long a polytope takes
_MOST_GROWTH = 8  # from one chunk to the next, since a few quick polytopes say little of the rest
_LEAST_SECONDS = 1e-6  # keeps a time of zero from being divided by


class Chunk(NamedTuple):
    """Consecutive items, and whether the source ends with them."""

    items: list[Item]
    last: bool


class Chunks:
    """Cuts the items into chunks that take about a second each."""

    def __init__(self, items: Iterator[Item], largest: int) -> None:
        self._items, self._largest = items, largest
        self._ahead: list[Item] = []
        self._size = _FIRST_SIZE
        self.ended = False
        self.fault: Exception | None = None

    def next(self) -> Chunk:
        """Return the next chunk, empty only at the end. Reading one item ahead tells the last."""
        taken, due = self._ahead, monotonic() + CHUNK_SECONDS
        try:
            for item in self._items:
                if len(taken) >= self._size or (taken and monotonic() > due):
                    self._ahead = [item]
                    return Chunk(taken, last=False)
                taken.append(item)
        except Exception as fault:
            self.fault = fault
        self.ended = True
        return Chunk(taken, last=self.fault is None)

    def adapt(self, count: int, seconds: float, wanted: float = CHUNK_SECONDS) -> None:
        """Size the coming chunks to take ``wanted`` seconds, by how long so many items took."""
        fitting = int(count * wanted / max(seconds, _LEAST_SECONDS))
        self._size = max(1, min(fitting, _MOST_GROWTH * max(count, self._size), self._largest))
