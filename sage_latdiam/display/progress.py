"""A progress bar that appears only once work has proved long."""

from __future__ import annotations

import sys
from collections.abc import Collection, Iterable, Iterator
from itertools import islice
from time import monotonic
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from tqdm import tqdm

_Row = TypeVar("_Row")

DELAY = 2.0
"""Seconds of work before a bar is drawn."""

_REDRAW = 0.5  # seconds between two drawings of a note

_MANY_ROWS = 2000  # a pass over fewer ends long before a bar is due, and is spared the counting
_ROWS_AT_ONCE = 16  # between two looks at the clock, each of which can cost as much as a row

_silent = False


def silence() -> None:
    """Draw no bar in this process: one that is killed while it draws would keep tqdm's lock."""
    global _silent
    _silent = True


class Progress:
    """A context manager that counts work, and shows it on standard error with tqdm."""

    def __init__(self, what: str, total: int | None = None, unit: str = "it") -> None:
        self._what = what
        self._label, self._total, self._unit = what, total, unit
        self._due = monotonic() + DELAY
        self._done = 0
        self._bar: tqdm | None = None

    def update(self, amount: int = 1) -> None:
        """Count ``amount`` more units as done."""
        self._done += amount
        if _silent:
            return
        if self._bar is not None:
            self._bar.update(amount)
        elif monotonic() >= self._due and not _in_doctest():
            from tqdm import tqdm

            self._bar = tqdm(
                initial=self._done,
                leave=False,
                desc=self._label,
                total=self._total,
                unit=f" {self._unit}",
            )

    def advance_to(self, done: int) -> None:
        """Count so many units as done in all."""
        self.update(done - self._done)

    def note(self, text: str = "") -> None:
        """Say what is being waited for, until the next note, and keep the bar's clock running."""
        self._label = f"{self._what}, {text}" if text else self._what
        self.update(0)
        if self._bar is not None and not _silent:
            self._bar.set_description_str(self._label, refresh=False)
            if monotonic() >= self._due:
                self._bar.refresh()
                self._due = monotonic() + _REDRAW

    def __enter__(self) -> Progress:
        return self

    def __exit__(self, *exception: object) -> None:
        # A generator may leave its bar only at exit, when this module's names are gone.
        if self._bar is not None:
            self._bar.close()

    def restart(self) -> None:
        """Remove the bar, and draw none until the work has proved long again."""
        self.__exit__()
        self._bar, self._due = None, monotonic() + DELAY


def counted(what: str, rows: Collection[_Row]) -> Iterable[_Row]:
    """Return the rows for one pass, which shows its progress if they are many."""

    def each() -> Iterator[_Row]:
        with Progress(what, len(rows), "rows") as progress:
            remaining = iter(rows)
            while some := list(islice(remaining, _ROWS_AT_ONCE)):
                yield from some
                progress.update(len(some))

    return rows if len(rows) < _MANY_ROWS else each()


def _in_doctest() -> bool:
    # Sage's doctester compares standard error too.
    return getattr(sys.modules.get("sage.doctest"), "DOCTEST_MODE", False)
