"""The one interface to local cores and to executors."""

from __future__ import annotations

import multiprocessing
import re
import warnings
from collections.abc import Callable
from concurrent.futures import CancelledError
from math import inf
from time import monotonic
from typing import Any

from .forked import TICK, usable_cores
from .local import LocalPool
from .remote import ExecutorPool
from .task import Task

_ENDLESS_SECONDS = 10**300  # a longer time might not fit in a float, and is as good as no limit
_LARGEST_SHOWN = 10**60  # Python refuses to print an integer of thousands of digits


class Workers:
    """A context manager that runs tasks in other processes, and kills those left when it ends.

    ``jobs`` is the number of tasks at once; by default the cores, or what the ``executor`` has.
    ``prepare()`` is called before each fork, in the process that forks, to load what tasks need.
    ``for_user_code`` says that tasks may call any part of Sage, such as PARI.
    The warnings of a task are raised again in this process when it has ended.
    """

    def __init__(
        self,
        jobs: object = None,
        executor: object = None,
        prepare: Callable[[], object] | None = None,
        for_user_code: bool = False,
    ) -> None:
        self._jobs = checked_jobs(jobs, executor)
        self._pool: LocalPool | ExecutorPool
        if executor is None:
            self._pool = LocalPool(self._jobs or _cores(), prepare)
        else:
            self._pool = ExecutorPool(executor, _cores(), prepare, for_user_code)
        self._pending: set[Task] = set()
        self._warned: set[str] = set()

    def __enter__(self) -> Workers:
        return self

    def __exit__(self, *exception: object) -> None:
        self._pool.close()
        for task in self._pending:
            task.end("cancelled", CancelledError("the task was given up"))
        self._pending.clear()

    def capacity(self) -> int:
        """Return how many tasks can run at once now; at least 1."""
        return self._jobs or self._pool.capacity()

    def pending(self) -> int:
        """Return how many tasks were submitted, and neither cancelled nor returned by a wait."""
        return len(self._pending)

    def submit(
        self, function: Callable[..., object], *arguments: object, time_limit: float | None = None
    ) -> Task:
        """Start or queue ``function(*arguments)``, all of which must pickle.

        It is killed ``time_limit`` seconds after it starts, or after it last yielded a value.
        """
        task = Task(function, arguments, time_limit)
        self._pool.submit(task)
        self._pending.add(task)
        return task

    def wait(self, timeout: float | None = None) -> list[Task]:
        """Return tasks that have ended, each once; none if none is pending or the time passes.

        Local tasks are taken off the queue and held to their time limits only during this call.
        """
        due = inf if timeout is None else monotonic() + timeout
        ended: list[Task] = []
        while self._pending:
            ended = self._pool.poll(max(min(due - monotonic(), TICK), 0))
            if ended or monotonic() >= due:
                break
        self._pending.difference_update(ended)
        for task in ended:
            for warning in task.warnings:
                self.warn(warning.message, warning.category)
        return ended

    def warn(self, message: str, category: type[Warning] = UserWarning) -> None:
        """Raise a warning, unless one that differs at most in its numbers was raised before."""
        wording = re.sub(r"\d+", "", message)
        if wording not in self._warned:
            self._warned.add(wording)
            warnings.warn(message, category, stacklevel=2)

    def cancel(self, task: Task) -> None:
        """Kill or unqueue a task, which no wait then returns."""
        if task in self._pending:
            self._pending.remove(task)
            self._pool.cancel(task)
            task.end("cancelled", CancelledError("the task was given up"))


def checked_jobs(jobs: Any, executor: object) -> int | None:
    """Check a user's ``jobs`` and ``executor``, and return the first."""
    if executor is not None and not hasattr(executor, "submit"):
        raise TypeError("executor must be a Dask client or a concurrent.futures executor")
    if jobs is None:
        return None
    if not hasattr(jobs, "__float__"):
        raise TypeError(f"jobs must be an integer, not {type(jobs).__name__}")
    if not 1 <= jobs < inf or jobs != int(jobs):
        raise ValueError(f"jobs must be an integer of at least 1, not {_shown(jobs)}")
    return int(jobs)


def checked_seconds(time_limit: Any) -> float | None:
    """Return a user's ``time_limit`` as a positive float, or ``None`` if there is none."""
    if time_limit is None:
        return None
    if isinstance(time_limit, bool) or not hasattr(time_limit, "__float__"):
        raise TypeError(f"time_limit must be a number of seconds, not {type(time_limit).__name__}")
    seconds = inf if time_limit > _ENDLESS_SECONDS else float(max(time_limit, 0))
    if not seconds > 0:
        shown = _shown(time_limit)
        raise ValueError(f"time_limit must be a positive number of seconds, not {shown}")
    return None if seconds == inf else seconds


def _shown(number: float) -> str:
    return "a hugely negative number" if number < -_LARGEST_SHOWN else str(number)


def _cores() -> int:
    if multiprocessing.current_process().daemon:
        return 1  # it is itself one of a pool's workers
    return usable_cores()
