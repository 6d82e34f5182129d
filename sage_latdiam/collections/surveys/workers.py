"""Measure chunks of a survey here, on the local cores or on an executor, and keep their order."""

from __future__ import annotations

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from time import monotonic
from typing import Any, NamedTuple

from .measure import measure
from .row import Measures
from .sources import Item

_LARGEST_CHUNK = 1000
_CHUNK_SECONDS = 1.0
_ALONE_SECONDS = 0.1  # of work, after which the other cores are worth starting


class Chunk(NamedTuple):
    """Consecutive items, and whether the source ends with them."""

    items: list[Item]
    last: bool


def measured(
    items: Iterator[Item], reduce: bool, jobs: int | None, executor: Any
) -> Iterator[tuple[Chunk, list[Measures]]]:
    """Yield each chunk with its measures. A fault in the source comes after all before it."""
    chunks = _Chunks(items)
    if executor is not None:
        threads = sum(executor.nthreads().values()) if hasattr(executor, "nthreads") else _cores()
        yield from _on_executor(chunks, reduce, executor, jobs or max(threads, 1))
    else:
        workers, busy = jobs or _cores(), 0.0
        while (workers == 1 or (jobs is None and busy < _ALONE_SECONDS)) and (
            chunk := chunks.next()
        ):
            results, seconds = _Task(chunk, reduce).run()
            chunks.adapt(len(results), seconds)
            busy += seconds
            yield chunk, results
        if not chunks.ended:
            with _local_pool(workers) as pool:
                yield from _on_executor(chunks, reduce, pool, workers)
    if chunks.fault is not None:
        raise chunks.fault


class _Chunks:
    """Cuts the items into chunks that take about a second each."""

    def __init__(self, items: Iterator[Item]) -> None:
        self._items = items
        self._ahead: list[Item] = []
        self._size = 16
        self.ended = False
        self.fault: Exception | None = None

    def next(self) -> Chunk | None:
        """Return the next chunk. One item is read ahead, to know which is the last."""
        if self.ended:
            return None
        taken, due = self._ahead, monotonic() + _CHUNK_SECONDS
        try:
            for item in self._items:
                if len(taken) >= self._size or (taken and monotonic() > due):
                    self._ahead = [item]
                    return Chunk(taken, False)
                taken.append(item)
        except Exception as fault:
            self.fault = fault
        self.ended = True
        return Chunk(taken, self.fault is None) if taken else None

    def adapt(self, count: int, seconds: float) -> None:
        """Size the coming chunks by how long one took."""
        fitting = int(count * _CHUNK_SECONDS / max(seconds, 1e-6))
        self._size = max(1, min(fitting, 8 * count, _LARGEST_CHUNK))


def _on_executor(
    chunks: _Chunks, reduce: bool, executor: Any, workers: int
) -> Iterator[tuple[Chunk, list[Measures]]]:
    # Dask would otherwise hash each task's arguments, and look inside them for other tasks.
    options = {"pure": False} if hasattr(executor, "nthreads") else {}
    pending: deque[tuple[Chunk, Any]] = deque()
    try:
        while True:
            while len(pending) < 3 * workers and (chunk := chunks.next()):
                task = _Task(chunk, reduce)
                pending.append((chunk, executor.submit(_Task.run, task, **options)))
                if pending[0][1].done():
                    break
            if not pending:
                return
            results, seconds = pending[0][1].result()
            chunks.adapt(len(results), seconds)
            yield pending.popleft()[0], results
    except BrokenProcessPool:
        raise RuntimeError(
            "a worker process died, perhaps out of memory; with output= the same call resumes, "
            "and jobs=1 uses least memory"
        ) from None
    finally:
        if options:
            for _, future in pending:
                future.cancel()


class _Task:
    def __init__(self, chunk: Chunk, reduce: bool) -> None:
        self.entries, self.reduce = [entry for entry, _ in chunk.items], reduce

    def run(self) -> tuple[list[Measures], float]:
        """Return the measures, and the seconds that they took."""
        start = monotonic()
        return measure(self.entries, self.reduce), monotonic() - start


def _cores() -> int:
    if multiprocessing.current_process().daemon:
        return 1  # such a process may have no children
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def _local_pool(workers: int) -> Iterator[Any]:
    """Fork workers, which needs no importable main module and so works at any prompt.

    Each watches a pipe and exits when it closes, be it on Ctrl-C or because this process is killed.
    """
    read, write = os.pipe()
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("fork"), _watch, (read, write))
    try:
        yield pool
        pool.shutdown()
    finally:
        os.close(write)
        os.close(read)
        pool.shutdown(wait=False)


def _watch(read: int, write: int) -> None:
    def wait() -> None:
        os.read(read, 1)
        os._exit(0)

    os.close(write)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=wait, daemon=True).start()
