"""Measure chunks of a survey on the local cores or on an executor, and keep their order.

A chunk is stopped once one of its polytopes has taken a second. Its finished rows are kept, and
that polytope starts again as a task of its own, which holds up no earlier row.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterator
from heapq import heappop, heappush
from time import monotonic
from typing import Any, TypeAlias

from sage_latdiam.processes import Task, Workers
from sage_latdiam.processes.forked import TICK
from sage_latdiam.processes.task import Interim
from sage_latdiam.readers.common.entry import Entry

from .chunks import CHUNK_SECONDS, Chunk, Chunks
from .columns import NO_COLUMNS, Columns, Extended, Underway, warm_up_polyhedra, with_columns
from .measure import in_steps, small_ones, warm_up
from .row import Measures, failure, out_of_time
from .sources import Item

_LARGEST_CHUNK = 1000  # polytopes, which bounds the memory
_LARGEST_SENT_CHUNK = 4000  # on an executor each costs a fork
_MOST_AHEAD = 20  # chunks for each worker that are read while an earlier one is unfinished
_ALONE_SECONDS = 0.1  # of work on small polytopes, after which the other cores are worth starting
_SECONDS_WITH_IMPORTS = 5.0  # for a task whose user's function may first import much of Sage

Found: TypeAlias = Measures | Extended
"""What a worker finds for one polytope; it is extended if the survey has a user's columns."""


def measured(
    items: Iterator[Item],
    reduce: bool,
    jobs: int | None,
    executor: Any,
    time_limit: float | None = None,
    waiting: Callable[[Entry], None] | None = None,
    columns: Columns = NO_COLUMNS,
) -> Generator[tuple[Chunk, list[Found]], None, None]:
    """Yield each chunk with its measures. A fault in the source comes after all before it.

    Once nothing has come for a second, ``waiting`` is called every so often with the next entry.
    """
    chunks = Chunks(items, _LARGEST_CHUNK if executor is None else _LARGEST_SENT_CHUNK)
    prepare = warm_up_polyhedra if columns.names else warm_up
    # On an executor every task has a new child, which repeats the imports of a user's function.
    seconds = _SECONDS_WITH_IMPORTS if columns.names and executor is not None else CHUNK_SECONDS
    with Workers(jobs, executor, prepare, for_user_code=bool(columns.names)) as workers:
        alone = 0.0
        if executor is None and not reduce and not columns.names:
            if workers.capacity() == 1:
                alone = float("inf")
            elif jobs is None:
                alone = _ALONE_SECONDS
        line = _Line(chunks, workers, reduce, time_limit, alone, columns, seconds)
        due = monotonic() + CHUNK_SECONDS
        while line.items or not chunks.ended:
            line.advance()
            if finished := line.take_finished():
                yield finished
                due = monotonic() + CHUNK_SECONDS
            elif waiting is not None and line.items and monotonic() > due:
                entry, _digest = line.items[0]
                waiting(entry)
    if chunks.fault is not None:
        raise chunks.fault


class _Line:
    """The items that were read and not yet handed on. A piece is a list of their numbers."""

    def __init__(
        self,
        chunks: Chunks,
        workers: Workers,
        reduce: bool,
        limit: float | None,
        alone: float,
        columns: Columns,
        seconds: float,
    ) -> None:
        self._chunks, self._workers, self._reduce, self._limit = chunks, workers, reduce, limit
        self._alone = alone  # seconds for which small polytopes are still measured here
        self._columns = columns
        self._seconds = seconds  # that a task should take
        self.items: list[Item] = []
        self._measures: list[Found | None] = []  # of each item; None until they are found
        self._first = 0  # the number of items[0]
        self._ends: list[int] = []  # of the chunks in the line
        self._pieces: list[list[int]] = []  # a heap, so that a free worker takes the earliest
        self._running: dict[Task, list[int]] = {}

    def advance(self) -> None:
        """Read a chunk if there is room, give each free worker a piece, and take in results."""
        if self._has_room():
            self._read()
        self._submit()
        for task in self._workers.wait(0 if self._has_room() else TICK):
            self._settle(task)
        self._submit()

    def take_finished(self) -> tuple[Chunk, list[Found]] | None:
        """Remove and return the items before the first that has no measures."""
        measures = self._measures
        count = measures.index(None) if None in measures else len(measures)
        if not count:
            return None
        last = count == len(measures) and self._chunks.ended and self._chunks.fault is None
        finished = Chunk(self.items[:count], last), list(filter(None, measures[:count]))
        del self.items[:count], measures[:count]
        self._first += count
        self._ends = [end for end in self._ends if end > self._first]
        return finished

    def _has_room(self) -> bool:
        """Tell whether to read on: workers may soon be idle, and the line is not too long."""
        capacity = self._workers.capacity()
        wanted = len(self._pieces) < capacity and len(self._ends) < _MOST_AHEAD * capacity
        return wanted and not self._chunks.ended

    def _read(self) -> None:
        """Put a chunk in line. What is not measured here at once becomes a piece."""
        items, start = self._chunks.next().items, self._first + len(self.items)
        found: dict[int, Measures] = {}
        if self._alone > 0:
            began = monotonic()
            found = small_ones([entry for entry, _ in items])
            seconds = monotonic() - began
            self._alone -= seconds
            if len(found) == len(items):
                self._chunks.adapt(len(items), seconds)
        self.items += items
        self._measures += map(found.get, range(len(items)))
        self._ends.append(start + len(items))
        if len(found) < len(items):
            heappush(self._pieces, [start + i for i in range(len(items)) if i not in found])

    def _submit(self) -> None:
        while self._pieces and len(self._running) < self._workers.capacity():
            piece, limit = heappop(self._pieces), self._limit
            if len(piece) > 1:
                patience = _SECONDS_WITH_IMPORTS if self._columns.names else CHUNK_SECONDS
                limit = min(limit or patience, patience)
            items = (self.items[number - self._first] for number in piece)
            entries = [entry for entry, _digest in items]
            work = entries, self._reduce, 2 * self._seconds
            if self._columns.names:
                task = self._workers.submit(with_columns, *work, self._columns, time_limit=limit)
            else:
                task = self._workers.submit(in_steps, *work, time_limit=limit)
            self._running[task] = piece

    def _settle(self, task: Task) -> None:
        """Keep what a task found, and put what it left back in line."""
        piece = self._running.pop(task)
        if task.state in ("failed", "cancelled"):
            task.result()
        steps = (step for step in task.values if not isinstance(step, Interim))
        found = {piece[i]: measures for step in steps for i, measures in step.items()}
        self._chunks.adapt(len(found), task.seconds, self._seconds)
        left = [number for number in piece if number not in found]
        if left and len(piece) == 1:
            found[left.pop()] = self._given_up(task, piece)
        for number, measures in found.items():
            self._measures[number - self._first] = measures
        # The first that is left may be the hard one, so it goes alone. The others are halved.
        suspect, others = left[:1], left[1:]
        half = len(left) - len(left) // 2
        for part in suspect, others[:half], others[half:]:
            if part:
                heappush(self._pieces, part)

    def _given_up(self, task: Task, piece: list[int]) -> Found:
        """Return the error of a polytope whose own task ran out of time or died."""
        [number] = piece
        entry, _digest = self.items[number - self._first]
        place = f" at {entry.place}" if entry.place else ""
        underway: Underway | None = task.values[-1].news if task.values else None
        if underway:
            place = f" in column {underway.column!r}{place}"
        if task.state == "timed out":
            cause = out_of_time(self._limit, place)
        else:
            cause = failure(RuntimeError(f"{task.error}{place}"))
        if underway:
            return underway.given_up(cause)
        names = self._columns.names
        return Extended(cause, (None,) * len(names)) if names else cause
