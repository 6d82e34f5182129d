"""Tasks on forked children of this process, which are kept from one task to the next."""

from __future__ import annotations

import os
import pickle
import sys
import warnings
from collections import deque
from collections.abc import Callable
from inspect import isgenerator
from math import inf
from multiprocessing.connection import Connection, wait
from time import monotonic
from typing import NamedTuple

from sage_latdiam.display import progress

from .errors import portable
from .forked import Child, ChildDied
from .task import Interim, State, Task, Warned

_MESSAGES_AT_ONCE = 1000  # from one child, so that a talkative one does not keep the others waiting

# Tasks use NumPy, and so on macOS Accelerate, which must not be used after a fork.
_STARTS_AFRESH = sys.platform == "darwin"

_FRESH_WORKER = """
import signal, sys
sys.path[:] = sys.argv[2:]
from sage_latdiam.processes.local import _serve_afresh
signal.signal(signal.SIGINT, signal.SIG_DFL)
_serve_afresh(int(sys.argv[1]))
"""


class _Result(NamedTuple):
    """A child's message that its task returned or yielded a value, so long after it began."""

    value: object
    seconds: float


class _Ending(NamedTuple):
    """A child's last message about a task."""

    state: State
    error: Exception | None
    seconds: float


class LocalPool:
    """Up to ``size`` children, each forked when it is first needed."""

    def __init__(self, size: int, prepare: Callable[[], object] | None) -> None:
        self._size, self._prepare = size, prepare
        self._queue: deque[Task] = deque()
        self._children: list[Child] = []
        self._running: dict[Child, Task] = {}
        self._heard: dict[Child, float] = {}  # when each began its task, or last sent a result

    def capacity(self) -> int:
        """Return how many tasks run at once."""
        return self._size

    def submit(self, task: Task) -> None:
        """Start a task, or queue it."""
        self._queue.append(task)
        self._start()

    def poll(self, timeout: float) -> list[Task]:
        """Wait at most so long for news, and return the tasks that have ended."""
        self._start()
        first_due = min(map(self._due, self._running), default=inf)
        connections = [child.connection for child in self._running]
        wait(connections, max(min(timeout, first_due - monotonic()), 0))
        ended = []
        for child, task in list(self._running.items()):
            self._listen(child, task)
            if task.state != "pending":
                ended.append(self._running.pop(child))
        self._start()
        return ended

    def cancel(self, task: Task) -> None:
        """Kill a task, or take it off the queue."""
        if task in self._queue:
            self._queue.remove(task)
        for child in [child for child, own in self._running.items() if own is task]:
            del self._running[child]
            self._discard(child)

    def close(self) -> None:
        """Kill every child."""
        for child in list(self._children):
            self._discard(child)

    def _start(self) -> None:
        while self._queue and len(self._running) < self._size:
            child = self._idle_child()
            task = self._queue.popleft()
            child.send((task.function, task.arguments))
            self._running[child], self._heard[child] = task, monotonic()

    def _idle_child(self) -> Child:
        for child in [child for child in self._children if child not in self._running]:
            if not child.connection.poll():
                return child
            self._discard(child)  # it died while idle, which is no task's fault
        if self._prepare is not None:
            self._prepare()
        child = Child(_become_fresh_worker if _STARTS_AFRESH else _serve)
        self._children.append(child)
        if _STARTS_AFRESH:
            child.send(self._prepare)
            child.receive()  # so that no task's time goes on loading Sage
        return child

    def _due(self, child: Child) -> float:
        """Return the time at which a child is stopped, unless it sends a result first."""
        limit = self._running[child].time_limit
        return inf if limit is None else self._heard[child] + limit

    def _listen(self, child: Child, task: Task) -> None:
        """Take in what a child has sent, and stop it if it has been silent for too long."""
        try:
            for _ in range(_MESSAGES_AT_ONCE):
                if task.state != "pending" or not child.connection.poll():
                    break
                message: Warned | _Result | _Ending = child.receive()
                if isinstance(message, Warned):  # which is no result, and so earns no more time
                    task.warnings.append(message)
                    continue
                if isinstance(message, _Result) and isinstance(message.value, Interim):
                    task.values.append(message.value)
                    continue
                self._heard[child], task.seconds = monotonic(), message.seconds
                if isinstance(message, _Result):
                    task.values.append(message.value)
                else:
                    task.end(message.state, message.error)
        except ChildDied as error:
            task.end("died", error)
            self._discard(child)
        except pickle.UnpicklingError as error:
            task.end("failed", error)
            self._discard(child)
        if task.state == "pending" and monotonic() >= self._due(child):
            task.seconds += monotonic() - self._heard[child]
            task.end("timed out", TimeoutError(f"no result within {task.time_limit:g} seconds"))
            self._discard(child)

    def _discard(self, child: Child) -> None:
        child.kill()
        self._children.remove(child)
        self._heard.pop(child, None)


def _become_fresh_worker(connection: Connection) -> None:
    """Turn a child into a new Python, which shares no library's state with its parent."""
    os.set_inheritable(connection.fileno(), True)
    arguments = [str(connection.fileno()), *map(str, sys.path)]
    os.execv(sys.executable, [sys.executable, "-c", _FRESH_WORKER, *arguments])


def _serve_afresh(descriptor: int) -> None:
    """In a new Python, load what tasks need, say so, and serve."""
    os.set_inheritable(descriptor, False)
    connection = Connection(descriptor)
    progress.silence()
    prepare = connection.recv()
    if prepare is not None:
        prepare()
    connection.send(None)
    _serve(connection)


def _serve(connection: Connection) -> None:
    """In a child, run one task after another, and report on each to the parent."""

    def send_warning(
        message: Warning | str, category: type[Warning], *place: object, **how: object
    ) -> None:
        try:
            connection.send(Warned(str(message), category))
        except (pickle.PicklingError, AttributeError):  # a class that cannot be imported
            connection.send(Warned(str(message), UserWarning))

    warnings.showwarning = send_warning
    while True:
        connection.poll(None)
        start = monotonic()
        try:
            function, arguments = connection.recv()
            result = function(*arguments)
            for value in result if isgenerator(result) else [result]:
                connection.send(_Result(value, monotonic() - start))
            connection.send(_Ending("done", None, monotonic() - start))
        except BaseException as error:  # Sage's SignalError is no Exception
            connection.send(_Ending("failed", portable(error), monotonic() - start))
