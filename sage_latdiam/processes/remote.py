"""Tasks on a Dask client or another executor, where each runs in a child that can be killed."""

from __future__ import annotations

import os
import socket
import tempfile
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, CancelledError, Future
from contextlib import closing, suppress
from functools import partial
from math import inf
from queue import Empty, SimpleQueue
from time import monotonic
from typing import Any, NamedTuple

from .forked import TICK
from .local import LocalPool
from .task import State, Task, Warned

_RECOUNT_SECONDS = 1.0  # between two counts of a cluster's threads


class _Outcome(NamedTuple):
    """What came of a task, sent back from the executor without the task's arguments."""

    state: State
    values: list[object]
    error: BaseException | None
    seconds: float
    warnings: list[Warned]


class _Submission(NamedTuple):
    """A task that the executor holds. Dask's futures act like Python's, and need no lease."""

    future: Future[_Outcome]
    lease: _Lease | None


class ExecutorPool:
    """An executor that belongs to the user, and is left running."""

    def __init__(
        self,
        executor: Any,
        size: int,
        prepare: Callable[[], object] | None,
        for_user_code: bool = False,
    ) -> None:
        self._executor, self._size, self._prepare = executor, size, prepare
        self._is_dask = hasattr(executor, "nthreads")
        self._forks_on_loop = False
        client = getattr(executor, "_client", executor)  # Dask's get_executor() wraps its client
        if hasattr(client, "nthreads"):
            from .dask_plugin import import_on_workers  # Dask is optional

            import_on_workers(client)
            self._forks_on_loop = for_user_code
        self._counted = -inf
        self._submitted: dict[Task, _Submission] = {}
        self._ended: SimpleQueue[Task] = SimpleQueue()

    def capacity(self) -> int:
        """Return how many tasks run at once, which on a cluster may change."""
        if not self._is_dask:
            return getattr(self._executor, "_max_workers", self._size)
        if monotonic() > self._counted + _RECOUNT_SECONDS:
            self._size = max(sum(self._executor.nthreads().values()), 1)
            self._counted = monotonic()
        return self._size

    def submit(self, task: Task) -> None:
        """Hand a task to the executor."""
        lease = None if self._is_dask else _Lease()
        is_wanted = lease.is_held if lease else _dask_wants_it
        errand = _Errand(task, self._prepare, is_wanted, self._forks_on_loop)
        # Dask would otherwise hash the errand.
        options = {"pure": False} if self._is_dask else {}
        try:
            future = self._executor.submit(_Errand.run, errand, **options)
        except BaseException:
            if lease:
                lease.end()
            raise
        self._submitted[task] = _Submission(future, lease)
        future.add_done_callback(partial(_announce, self._ended, task))

    def poll(self, timeout: float) -> list[Task]:
        """Wait at most so long for news, and return the tasks that have ended."""
        try:
            task = self._ended.get(timeout=timeout)
        except Empty:
            return []
        if task not in self._submitted:
            return []
        try:
            outcome = self._submitted[task].future.result()
        except BrokenExecutor as error:
            raise RuntimeError(f"a worker of the executor died: {error}") from error
        task.end(outcome.state, outcome.error)
        task.values, task.seconds, task.warnings = outcome.values, outcome.seconds, outcome.warnings
        self.cancel(task)
        if isinstance(task.error, KeyboardInterrupt):
            raise task.error
        return [task]

    def cancel(self, task: Task) -> None:
        """Give up a task. If it is running, its errand notices and kills it."""
        if task in self._submitted:
            future, lease = self._submitted.pop(task)
            if lease:
                lease.end()
            if not future.done():
                future.cancel()

    def close(self) -> None:
        """Give up every task."""
        for task in list(self._submitted):
            self.cancel(task)


def _announce(ended: SimpleQueue[Task], task: Task, future: Future[_Outcome]) -> None:
    ended.put(task)


class _Errand:
    """What the executor runs: it watches a child do the task. Dask cannot look inside it."""

    def __init__(
        self,
        task: Task,
        prepare: Callable[[], object] | None,
        is_wanted: Callable[[], bool],
        forks_on_loop: bool,
    ) -> None:
        self._call = task.function, task.arguments, task.time_limit
        self._prepare, self._is_wanted = prepare, is_wanted
        self._forks_on_loop = forks_on_loop

    def run(self) -> _Outcome:
        """Do the task in a child, and kill that as soon as the task is no longer wanted."""
        task = Task(*self._call)
        try:
            with closing(LocalPool(1, self._prepare)) as pool:
                if self._forks_on_loop:
                    _submit_on_dask_loop(pool, task)
                else:
                    pool.submit(task)
                while not pool.poll(TICK):
                    if not self._is_wanted():
                        task.end("cancelled", CancelledError("the task was given up"))
                        break
        except KeyboardInterrupt as interrupt:  # raised here, it would end the executor's worker
            task.end("cancelled", interrupt)
        return _Outcome(task.state, task.values, task.error, task.seconds, task.warnings)


def _submit_on_dask_loop(pool: LocalPool, task: Task) -> None:
    """Fork from the event loop of this Dask worker, which runs on the main thread of its process.

    PARI crashes in a child that was forked from any other thread.
    """
    from distributed import get_worker
    from distributed.utils import sync

    async def submit() -> None:
        pool.submit(task)

    sync(get_worker().loop, submit)


def _dask_wants_it() -> bool:
    """Dask cannot stop a running task, but marks it once its future or its client is gone."""
    from distributed import get_worker

    worker = get_worker()
    own = worker.state.tasks.get(worker.get_current_task())
    closing_down = worker.status.name in ("closing", "closed")
    return own is not None and own.state != "cancelled" and not closing_down


class _Lease:
    """A file that stands while a task is wanted: executors have no word for "stop"."""

    def __init__(self) -> None:
        try:
            descriptor, self._path = tempfile.mkstemp(prefix="latdiam-task-")
        except OSError as error:
            raise OSError(
                f"tasks on this executor need a temporary file ({error}); "
                "set TMPDIR to a folder that can be written, or use jobs= instead"
            ) from error
        os.close(descriptor)
        self._host, self._pid = socket.gethostname(), os.getpid()

    def is_held(self) -> bool:
        """Tell whether the task is still wanted, by a process that is still alive."""
        if socket.gethostname() != self._host:
            return True  # another machine cannot tell
        try:
            os.kill(self._pid, 0)
        except ProcessLookupError:
            self.end()
        return os.path.exists(self._path)

    def end(self) -> None:
        with suppress(FileNotFoundError):
            os.remove(self._path)
