"""A user's own columns: check their names, and call their functions on each polytope."""

from __future__ import annotations

import keyword
import traceback
import unicodedata
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache
from time import monotonic
from typing import Any, NamedTuple, TypeAlias

from sage_latdiam.processes.parcel import Parcel
from sage_latdiam.processes.task import Interim
from sage_latdiam.readers.common.entry import Entry

from .cell_text import FORMULA_AFTER_SEMICOLON
from .cells import Cell, Cells, as_cell
from .measure import measure_exactly, small_ones, warm_up
from .output import STANDARD_COLUMNS
from .row import Measures, failure

Functions: TypeAlias = Sequence[Parcel[Callable[[Any], Any]]]
"""The function of each column, ready to go to the workers."""

_LONGEST_CAUSE = 300  # characters, so that one long error does not crowd out those of other columns


class Columns(NamedTuple):
    """A user's columns, in their order."""

    names: tuple[str, ...] = ()
    functions: Functions = ()


NO_COLUMNS = Columns()


class Extended(NamedTuple):
    """The measures of a polytope, and its values in the user's columns."""

    measures: Measures
    cells: Cells


class Underway(NamedTuple):
    """What is known of a polytope when the function of a column is called."""

    column: str
    known: Extended

    def given_up(self, cause: Measures) -> Extended:
        """Return the row if the function never returns, with the error of ``cause`` first."""
        errors = [error for *_, error in (cause, self.known.measures) if error]
        return Extended(_with_errors(self.known.measures, errors), self.known.cells)


def checked_columns(columns: Any, executor: object) -> Columns:
    """Check a user's ``columns``, and pack their functions."""
    if columns is None:
        return NO_COLUMNS
    if not isinstance(columns, Mapping):
        raise TypeError(
            "columns must be a dict from names to functions, such as "
            f"{{'facets': lambda P: P.n_facets()}}, not {type(columns).__name__}"
        )
    functions = []
    for name, function in columns.items():
        _check_name(name)
        if not callable(function):
            raise TypeError(
                f"the column {name!r} needs a function of the polytope, "
                f"not {type(function).__name__}"
            )
        functions.append(Parcel(function, f"the function of the column {name!r}", executor))
    return Columns(tuple(map(str, columns)), functions)


def _check_name(name: object) -> None:
    """Refuse what cannot follow ``row.`` in Python. No name that can is a spreadsheet's formula."""
    if not isinstance(name, str):
        raise TypeError(f"a column's name must be a string, not {type(name).__name__}")
    if name in STANDARD_COLUMNS:
        raise ValueError(f"a survey has its own column {name!r}; choose another name")
    is_kept_by_python = unicodedata.normalize("NFKC", name) == name and not keyword.iskeyword(name)
    if not name.isidentifier() or name.startswith("_") or not is_kept_by_python:
        raise ValueError(
            f"the column name {name!r} cannot be an attribute of a row; use plain letters, digits "
            "and underscores, begin with a letter, and avoid Python's keywords"
        )


@cache
def warm_up_polyhedra() -> None:
    """Have Sage load what functions of a ``Polyhedron`` often need, so that no child has to."""
    warm_up()
    with suppress(ImportError):  # a modular Sage may lack it, and the user may not want it
        Entry([(0, 0), (2, 0), (0, 1)]).polyhedron().volume()


def with_columns(
    entries: Sequence[Entry], reduce: bool, seconds: float, columns: Columns
) -> Iterator[dict[int, Extended] | Interim]:
    """Yield the rows by position, one by one until the time is up.

    A polytope is given up only when it is alone, so only then is each call announced.
    """
    due = monotonic() + seconds
    functions = dict(zip(columns.names, map(Parcel.open, columns.functions), strict=True))
    small = {} if reduce else small_ones(entries)
    for i, entry in enumerate(entries):
        for step in _calls(entry, small.get(i) or measure_exactly(entry, reduce), functions):
            if isinstance(step, Extended):
                yield {i: step}
            elif len(entries) == 1:
                yield Interim(step)
        if monotonic() > due:
            return


def _calls(
    entry: Entry, measures: Measures, functions: Mapping[str, Callable[[Any], Any]]
) -> Iterator[Underway | Extended]:
    """Yield what is known before each call, and at last the whole row."""
    cells: dict[str, Cell] = dict.fromkeys(functions)
    errors: list[str] = []

    def known() -> Extended:
        return Extended(_with_errors(measures, errors), tuple(cells.values()))

    *_, cannot_be_measured = measures
    if not cannot_be_measured:
        polyhedron = None
        for name, function in functions.items():
            yield Underway(name, known())
            try:
                if polyhedron is None:
                    polyhedron = entry.polyhedron()
                cells[name] = as_cell(function(polyhedron))
            except BaseException as error:  # sys.exit() too; Ctrl-C kills a worker without one
                cause = "".join(traceback.format_exception_only(error)).strip()
                errors.append(f"column {name!r}: {cause[:_LONGEST_CAUSE]}")
    yield known()


def _with_errors(measures: Measures, errors: Sequence[str]) -> Measures:
    """Return the same numbers with these errors, as one line that holds no formula."""
    if not errors:
        return measures
    *_, line = failure(RuntimeError("; ".join(errors)))
    dim, vertices, edges, k, bound, diameter, _ = measures
    return dim, vertices, edges, k, bound, diameter, FORMULA_AFTER_SEMICOLON.sub(",", str(line))
