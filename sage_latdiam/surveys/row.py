"""One polytope's line of a survey."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from sage.rings.integer_ring import ZZ

Measures = tuple[Any, ...]
"""A row without its index, in Python's own types."""


class SurveyRow(NamedTuple):
    """What a survey found for one polytope.

    ``index`` counts from 0, ``vertices`` and ``edges`` are counts, and ``bound`` is that of Del
    Pia and Michini. ``error`` is ``None``, or else the reason why all but ``index`` are.

    EXAMPLES::

        sage: from sage_latdiam import survey
        sage: next(iter(survey([polytopes.cube()])))
        SurveyRow(index=0, dim=3, vertices=8, edges=12, k=2, bound=4, diameter=3, error=None)
    """

    index: Any  # type: ignore[assignment]
    dim: Any
    vertices: Any
    edges: Any
    k: Any
    bound: Any
    diameter: Any
    error: str | None


def in_sage(values: Sequence[Any]) -> SurveyRow:
    """Return a plain row with Sage's integers."""
    return SurveyRow._make([*(None if x is None else ZZ(x) for x in values[:-1]), values[-1]])


def data_frame(rows: Iterable[Sequence[Any]]) -> Any:
    """Return plain rows as a frame of pandas, each column in the narrowest type that is exact."""
    try:
        import pandas
    except ImportError:
        raise ImportError(
            "to_pandas() needs pandas: run `sage install.py pandas` in the checkout, or install "
            "the extra [pandas] with pip"
        ) from None
    *counts, errors = list(zip(*rows, strict=True)) or [()] * len(SurveyRow._fields)
    columns = []
    for values in counts:
        numbers = [None if x is None else int(x) for x in values]
        kind = "Int64" if None in numbers else "int64"
        is_long = max(filter(None, numbers), default=0) >= 2**63
        columns.append(pandas.Series(numbers, dtype=object if is_long else kind))
    columns.append(pandas.Series(errors, dtype="string"))
    return pandas.DataFrame(dict(zip(SurveyRow._fields, columns, strict=True)))


def out_of_time(seconds: float | None, place: str) -> Measures:
    """Return the measures of a polytope that was given up at the time limit."""
    return failure(TimeoutError(f"the time limit of {seconds} seconds ran out{place}"))


def exceeded_limit(error: str) -> float | None:
    """Return the time limit that a row's error names, if it is that of :func:`out_of_time`."""
    match = re.match(r"the time limit of (\d[\d.]*(?:e[-+]\d+)?) seconds ran out", error)
    return float(match[1]) if match else None


def failure(error: Exception) -> Measures:
    """Return the measures of a polytope that could not be handled.

    The text is one line, and begins with a letter so that no spreadsheet takes it for a formula.
    """
    text = " ".join("".join(c if c.isprintable() else " " for c in str(error)).split())[:1000]
    return (None,) * 6 + (text if text[:1].isalpha() else f"error: {text or type(error).__name__}",)
