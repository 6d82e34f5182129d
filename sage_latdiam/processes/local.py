"""Tasks on forked children of this process, which are kept from one task to the next."""

from __future__ import annotations

import pickle
import warnings
from collections import deque
from collections.abc import Callable
from inspect import isgenerator
from math import inf
from multiprocessing.connection import Connection, wait
from time import monotonic
from typing import Any

from .forked import Child, ChildDied, with_trace
from .task import Task, Warned


class LocalPool:
    """Up to ``size`` children, each forked when it is first needed."""

    def __init__(self, size: int, prepare: Callable[[], Any] | None) -> None:
        self._size, self._prepare = size, prepare
        self._queue: deque[Task] = deque()
        self._children: list[Child] = []
        self._running: dict[Child, Task] = {}
        self._heard: dict[Child, float] = {}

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
        self._children.append(Child(_serve))
        return self._children[-1]

    def _due(self, child: Child) -> float:
        limit = self._running[child].time_limit
        return inf if limit is None else self._heard[child] + limit

    def _listen(self, child: Child, task: Task) -> None:
        """Take in what a child has sent, and stop it if it has been silent for too long."""
        try:
            for _ in range(1000):  # a talkative child must not keep the others waiting
                if task.state != "pending" or not child.connection.poll():
                    break
                kind, content, seconds = child.receive()
                if kind == "warning":  # which is no result, and so earns no more time
                    task.warnings.append(content)
                    continue
                self._heard[child], task.seconds = monotonic(), seconds
                if kind == "value":
                    task.values.append(content)
                else:
                    task.end(kind, content)
        except ChildDied as error:
            task.end("died", error)
            self._discard(child)
        if task.state == "pending" and monotonic() >= self._due(child):
            task.seconds += monotonic() - self._heard[child]
            task.end("timed out", TimeoutError(f"no result within {task.time_limit:g} seconds"))
            self._discard(child)

    def _discard(self, child: Child) -> None:
        child.kill()
        self._children.remove(child)
        self._heard.pop(child, None)


def _serve(connection: Connection) -> None:
    def send_warning(message: Warning | str, category: type[Warning], *place: Any) -> None:
        try:
            connection.send(("warning", Warned(str(message), category), None))
        except (pickle.PicklingError, AttributeError):  # a class that cannot be imported
            connection.send(("warning", Warned(str(message), UserWarning), None))

    warnings.showwarning = send_warning  # type: ignore[assignment]
    while True:
        connection.poll(None)
        start = monotonic()
        try:
            function, arguments = connection.recv()
            result = function(*arguments)
            for value in result if isgenerator(result) else [result]:
                connection.send(("value", value, monotonic() - start))
            connection.send(("done", None, monotonic() - start))
        except Exception as error:
            connection.send(("failed", with_trace(error), monotonic() - start))
