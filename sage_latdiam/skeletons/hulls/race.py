"""Let the engines take turns on one cone, because no rule can tell which will be quickest.

Each runs in a child process, which is paused between its turns, so that no work is lost. The turns
grow longer with time. Where there are several cores, as many engines run at once.
"""

from __future__ import annotations

import signal
from collections.abc import Callable, Iterator
from contextlib import ExitStack, suppress
from functools import partial
from multiprocessing.connection import Connection, wait
from pathlib import Path
from tempfile import TemporaryDirectory
from time import monotonic
from typing import NamedTuple

from sage_latdiam.arithmetic.types import IntegerRows
from sage_latdiam.display.progress import Progress
from sage_latdiam.processes.forked import Child, become_program, usable_cores

from . import libraries, lrs

PPL, NORMALIZ, LRS = "PPL", "Normaliz", "lrs"

Shares = dict[str, int]
"""For each engine, its part of the time."""

_FIRST_TURN = 0.05  # seconds; several times what it costs to start a process
_LONGEST_TURN = 0.5  # seconds; so that the progress bar stays alive
_TURNS = 20  # between those limits, a turn is this part of the time so far

_CRASHES = signal.SIGFPE, signal.SIGABRT, signal.SIGSEGV


class Proposal(NamedTuple):
    """What an engine says that the rays are, or else why it says nothing."""

    engine: str
    rays: IntegerRows
    failure: str = ""


def proposals(
    rows: IntegerRows, engines: list[str], shares: Callable[[float], Shares], seconds: float = 0
) -> Iterator[Proposal]:
    """Yield each engine's proposal as it ends. Close the iterator to stop the others.

    ``shares`` is asked before each turn, with the time so far. With ``seconds``, an engine that
    has had so long drops out, and ``TimeoutError`` is raised if the last one does.
    """
    elapsed = 0.0
    with ExitStack() as resources, Progress("convex hull") as progress:
        runners = [_Runner(engine, rows, resources) for engine in engines]
        while runners:
            turn = _turn_length(elapsed, seconds)
            share = shares(elapsed)
            # The engine that is furthest behind its share goes first.
            runners.sort(key=lambda runner: (runner.seconds + turn) / share[runner.engine])
            start = monotonic()
            _take_turn(runners, turn)
            elapsed += monotonic() - start
            progress.note()
            for runner in runners.copy():
                if runner.has_ended():
                    runners.remove(runner)
                    for other in runners:
                        other.pause()
                    yield runner.proposal()
                elif seconds and runner.seconds >= seconds:
                    runners.remove(runner)
                    runner.pause()
                    if not runners:
                        raise TimeoutError


def _turn_length(elapsed: float, limit: float) -> float:
    """Return the seconds of the next turn. A ``limit`` of 0 is none."""
    turn = min(max(elapsed / _TURNS, _FIRST_TURN), _LONGEST_TURN)
    return min(turn, limit) if limit else turn


def _take_turn(runners: list[_Runner], seconds: float) -> None:
    """Run the first runners, one on each core, until the time is up or one of them ends."""
    cores = usable_cores()
    active, resting = runners[:cores], runners[cores:]
    for runner in resting:
        runner.pause()
    for runner in active:
        runner.run()
    connections = [runner.child.connection for runner in active if runner.child is not None]
    start = monotonic()
    if not any(runner.has_ended() for runner in active):
        wait(connections, seconds)
    for runner in active:
        runner.seconds += monotonic() - start


class _Runner:
    """One engine. Its process starts at its first turn, and ends with ``resources``."""

    def __init__(self, engine: str, rows: IntegerRows, resources: ExitStack) -> None:
        self.engine, self._rows, self._resources = engine, rows, resources
        self.seconds = 0.0
        self.child: Child | None = None
        self._failure = ""

    def run(self) -> None:
        if self.child is not None:
            self.child.resume()
            return
        try:
            self.child = self._resources.enter_context(Child(self._work()))
        except OSError as error:
            self._failure = str(error)

    def _work(self) -> Callable[[Connection], None]:
        """Return what the child process is to do."""
        if self.engine == LRS:
            folder = TemporaryDirectory(ignore_cleanup_errors=True)
            self._folder = Path(self._resources.enter_context(folder))
            return partial(become_program, lrs.prepare(self._rows, self._folder))
        library = libraries.by_ppl if self.engine == PPL else libraries.by_normaliz
        return partial(_serve, self.engine, library, self._rows)

    def pause(self) -> None:
        if self.child is not None:
            self.child.pause()

    def has_ended(self) -> bool:
        return bool(self._failure) or (self.child is not None and self.child.connection.poll())

    def proposal(self) -> Proposal:
        if self.child is None:
            return Proposal(self.engine, [], self._failure)
        self.child.resume()  # it may be in the middle of a long message
        try:
            if self.engine == LRS:
                with suppress(EOFError):  # which is how a program that did start ends
                    raise self.child.connection.recv()
                return Proposal(LRS, lrs.vertices(self._folder))
            return self.child.receive()
        except (RuntimeError, OSError, ValueError, ZeroDivisionError) as error:
            return Proposal(self.engine, [], str(error))
        finally:
            self.child.kill()


def _serve(
    engine: str,
    library: Callable[[IntegerRows], IntegerRows],
    rows: IntegerRows,
    parent: Connection,
) -> None:
    """In a child process, run a library and send its proposal to the parent."""
    for number in _CRASHES:  # Sage's own handlers would print a page
        signal.signal(number, signal.SIG_DFL)
    try:
        parent.send(Proposal(engine, library(rows)))
    except Exception as error:  # as text, since Normaliz's exceptions cannot be pickled
        parent.send(Proposal(engine, [], f"{type(error).__name__}: {error}"))
