"""Progress on standard error, once work has proved long: a bar, or else a line now and then."""

from __future__ import annotations

import os
import sys
from collections.abc import Collection, Iterable, Iterator
from itertools import islice
from math import inf
from time import monotonic
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from tqdm import tqdm

_Row = TypeVar("_Row")

DELAY = 2.0
"""Seconds of work before anything is shown."""

TICK = 0.2
"""Seconds between two looks at work that is being waited for."""

_REDRAW = 0.5  # seconds between two drawings of a note
_LINE_SECONDS = 30.0  # between two lines in a file

_MANY_ROWS = 2000  # a pass over fewer ends long before a bar is due, and is spared the counting
_ROWS_AT_ONCE = 16  # between two looks at the clock, each of which can cost as much as a row


class Progress:
    """A context manager that counts work in some ``unit``, and shows it."""

    def __init__(self, what: str, total: int | None = None, unit: str = "steps") -> None:
        self._what = what
        self._label, self._total, self._unit = what, total, unit
        self._began = monotonic()
        self._due = self._began + DELAY
        self._done = 0
        self._bar: tqdm | None = None

    def update(self, amount: int = 1) -> None:
        """Count ``amount`` more units as done."""
        self._done += amount
        if self._bar is not None:
            self._bar.update(amount)
        elif monotonic() >= self._due:
            self._show()

    def _show(self) -> None:
        if _is_switched_off():
            self._due = inf
        elif _has_screen():
            from tqdm import tqdm

            unit = f" {self._unit}"
            self._bar = tqdm(
                initial=self._done, leave=False, desc=self._label, total=self._total, unit=unit
            )
        else:
            count = f"{self._done:,}" + ("" if self._total is None else f" of {self._total:,}")
            line = f"{self._label}: {count} {self._unit} after {monotonic() - self._began:.0f} s"
            print(line, file=sys.stderr, flush=True)
            self._due = monotonic() + _LINE_SECONDS

    def advance_to(self, done: int) -> None:
        """Count so many units as done in all."""
        self.update(done - self._done)

    def note(self, text: str = "") -> None:
        """Say what is being waited for, until the next note, and keep the bar's clock running."""
        self._label = f"{self._what}, {text}" if text else self._what
        self.update(0)
        if self._bar is not None:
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


def _is_switched_off() -> bool:
    in_doctest = getattr(sys.modules.get("sage.doctest"), "DOCTEST_MODE", False)  # it compares all
    return in_doctest or sys.stderr is None or os.environ.get("SAGE_LATDIAM_PROGRESS") == "0"


def _has_screen() -> bool:
    """Tell whether standard error is a terminal or a notebook, where a line can be redrawn."""
    is_notebook = type(sys.stderr).__module__.startswith("ipykernel")
    return is_notebook or (hasattr(sys.stderr, "isatty") and sys.stderr.isatty())
