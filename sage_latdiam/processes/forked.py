"""Run work in a forked child, which can be stopped even inside C code that holds the GIL."""

from __future__ import annotations

import ctypes
import gc
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection, Pipe
from typing import Any, TypeVar

from sage_latdiam.display import progress

from . import threads
from .errors import cause_of_death, portable

TICK = 0.2
"""Seconds between two looks at work that is being waited for."""

_Value = TypeVar("_Value")

_PR_SET_PDEATHSIG = 1  # Linux's request for a signal when the parent dies
_prctl = getattr(ctypes.CDLL(None), "prctl", None) if sys.platform == "linux" else None

_forking = threading.Lock()  # so that no child inherits another's end of a connection
_lifelines: set[int] = set()  # pipes to the guards, which this process alone may hold open


class ChildDied(RuntimeError):
    """A child ended without an answer: it crashed, or was killed from outside."""

    code = 0
    """Its exit status, or the negative of its signal."""


class Child:
    """A forked process that runs ``serve(connection)``, until it is killed or its parent dies.

    Forking needs no importable main module, and works in daemon processes and on any thread.
    """

    def __init__(self, serve: Callable[[Connection], None]) -> None:
        # Linux signals a child when the thread that forked it ends, so only the main one will do.
        by_kernel = _prctl is not None and threading.current_thread() is threading.main_thread()
        self._guard: _Guard | None = None
        self._code: int | None = None
        with _forking:
            self.connection, theirs = Pipe()
            with theirs:
                self.pid = threads.fork()
                if not self.pid:
                    _live(serve, theirs, self.connection, by_kernel)
        try:
            self._guard = None if by_kernel else _Guard(self.pid)
            self.receive()
            self.send(None)
        except BaseException:
            self.kill()
            raise

    def send(self, message: object) -> None:
        """Send a message. If the child is dead, it is :meth:`receive` that says so."""
        with suppress(ConnectionError):
            self.connection.send(message)

    def receive(self) -> Any:
        """Wait for a message. Raise ``ChildDied``, or ``KeyboardInterrupt`` if Ctrl-C ended it."""
        try:
            message = self.connection.recv_bytes()
        except (EOFError, OSError):
            raise self._death() from None
        try:
            return pickle.loads(message)
        except Exception as error:
            cause = f"{type(error).__name__}: {error}"
            raise pickle.UnpicklingError(f"a worker's answer cannot be read ({cause})") from error

    def _death(self) -> BaseException:
        code = self.kill()
        if code == -signal.SIGINT:
            return KeyboardInterrupt()
        death = ChildDied(f"a worker process died with {cause_of_death(code)}")
        death.code = code
        return death

    def _signal(self, number: int) -> None:
        if self._code is None:
            with suppress(ProcessLookupError):
                os.kill(self.pid, number)

    def kill(self) -> int:
        """End the child, if it has not ended, and return its exit code."""
        if self._code is None:
            self._signal(signal.SIGKILL)
            self._code = -signal.SIGKILL
            if self._guard is not None:
                self._guard.dismiss()  # while the child's number cannot yet be another's
            with suppress(ChildProcessError):  # a program that ignores SIGCHLD gets no status
                _, status = os.waitpid(self.pid, 0)
                self._code = os.waitstatus_to_exitcode(status)
            self.connection.close()
        return self._code

    def __enter__(self) -> Child:
        return self

    def __exit__(self, *exception: object) -> None:
        self.kill()


def run_forked(
    function: Callable[..., _Value], *arguments: object, waiting: Callable[[], object] | None = None
) -> _Value:
    """Return ``function(*arguments)`` from a child, or raise its error; only those are pickled.

    ``waiting()`` is called every ``TICK`` seconds. If it raises, the child is killed.
    """

    def serve(connection: Connection) -> None:
        try:
            connection.send((function(*arguments), None))
        except BaseException as error:  # Sage's SignalError is no Exception
            connection.send((None, portable(error)))

    with Child(serve) as child:
        while not child.connection.poll(TICK):
            if waiting is not None:
                waiting()
        value, error = child.receive()
    if error is not None:
        raise error
    return value


def patiently(what: str, function: Callable[..., _Value], *arguments: object) -> _Value:
    """Return the value of a long call into C, showing meanwhile that it is alive."""
    with progress.Progress(what) as bar:
        return run_forked(function, *arguments, waiting=bar.note)


def usable_cores() -> int:
    """Return the number of cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _live(
    serve: Callable[[Connection], None], own: Connection, parents: Connection, by_kernel: bool
) -> None:
    """Be the child. It never returns into its parent's code, nor runs its parent's clean-up."""
    status = 1
    try:
        gc.freeze()
        parents.close()
        if by_kernel and _prctl is not None:
            _prctl(_PR_SET_PDEATHSIG, ctypes.c_ulong(signal.SIGKILL))
        signal.set_wakeup_fd(-1)
        for number in signal.SIGINT, signal.SIGTERM:
            if signal.getsignal(number) != signal.SIG_IGN:
                signal.signal(number, signal.SIG_DFL)
        progress.silence()
        own.send(None)  # the parent's answer shows that it was alive once the tie was made
        own.recv()
        serve(own)
        status = 0
    finally:
        os._exit(status)


class _Guard:
    """A shell that kills a process when a pipe from this one closes, as it does on any death."""

    def __init__(self, pid: int) -> None:
        with _forking:
            read, self._write = os.pipe()
            _lifelines.add(self._write)
        try:
            self._shell = subprocess.Popen(
                ["/bin/sh", "-c", f"read line; kill -9 {pid}"],
                stdin=read,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                start_new_session=True,
            )
        finally:
            os.close(read)

    def dismiss(self) -> None:
        """End the shell without letting it kill anything."""
        self._shell.kill()
        self._shell.wait()
        _lifelines.discard(self._write)
        os.close(self._write)


def _after_fork() -> None:
    """In a new child, drop the lock and the pipes that belong to its parent."""
    global _forking
    _forking = threading.Lock()
    while _lifelines:
        os.close(_lifelines.pop())


os.register_at_fork(after_in_child=_after_fork)
