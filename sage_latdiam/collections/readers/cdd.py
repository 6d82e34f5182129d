"""The .ext and .ine files of cdd and lrs."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from sage_latdiam.arithmetic.rationals import quotient

from .entry import Entry
from .text import Line, check_size, fault, is_number, number


def read(path: Path, lines: Iterator[Line]) -> Iterator[Entry]:
    """Yield a polytope for each ``begin`` ... ``end``. Inequalities are the default, as in cdd."""
    has_vertices, nonnegative, linearity, pending = False, False, set(), 0
    for at, line in lines:
        keyword, *rest = line.lower().split()
        if keyword in ("v-representation", "h-representation"):
            has_vertices, pending = keyword[0] == "v", at
        elif keyword == "nonnegative":
            nonnegative = True
        elif keyword in ("linearity", "equality", "partial_enum"):
            if not all(map(str.isdecimal, rest)) or not rest or int(rest[0]) != len(rest) - 1:
                raise fault(path, at, f"{keyword} must give a count and that many row numbers")
            linearity, pending = set(map(int, rest[1:])), at
        elif keyword == "begin" and not rest:
            cells, width = _cells(path, at, lines)
            if not linearity <= set(range(1, len(cells) // width + 1)):
                raise fault(path, pending, "linearity names a row that the matrix does not have")
            place = f"{path}, line {at}"
            try:
                values = []
                for at, token in cells:  # noqa: B007
                    values.append(number(token))
            except ValueError as error:
                yield Entry(error=str(error), place=f"{path}, line {at}")
            else:
                rows = [values[i : i + width] for i in range(0, len(values), width)]
                if nonnegative and not has_vertices:
                    rows += [[int(i == j) for j in range(width)] for i in range(1, width)]
                entry = _hull(rows, linearity) if has_vertices else _system(rows, linearity)
                yield entry._replace(place=place)
            has_vertices, nonnegative, linearity, pending = False, False, set(), 0
    if pending:
        raise fault(
            path, pending, "no 'begin' follows: the file is cut short, or this is misplaced"
        )


def _cells(path: Path, begin: int, lines: Iterator[Line]) -> tuple[list[Line], int]:
    """Return the tokens of a matrix, whose rows may wrap, and its width."""
    at, header = next(lines, (begin, ""))
    sizes = header.split()[:2]
    if len(sizes) < 2 or not sizes[1].isdecimal() or not (sizes[0].isdecimal() or "*" in sizes[0]):
        raise fault(path, at, "expected the numbers of rows and columns after 'begin'")
    try:
        height, width = None if "*" in sizes[0] else int(sizes[0]), int(sizes[1])
        check_size(height or 1, width)
        if width < 2:
            raise ValueError("a matrix needs at least two columns")
    except ValueError as error:
        raise fault(path, at, error) from None
    cells: list[Line] = []
    for at, line in lines:
        if line.lower() == "end":
            if len(cells) % width or height not in (None, len(cells) // width):
                cause = f"{len(cells)} numbers do not make the {sizes[0]} rows of {width} promised"
                raise fault(path, at, cause)
            return cells, width
        cells += [(at, token) for token in line.split()]
        if not is_number(cells[-1][1]):
            raise fault(path, at, f"{cells[-1][1][:40]!r} is neither a number nor 'end'")
    raise fault(path, at, "the file is cut short: 'end' is missing")


def _hull(rows: list[list[Any]], linearity: set[int]) -> Entry:
    if linearity or any(row[0] == 0 and any(row) for row in rows):
        return Entry(error="the polyhedron is unbounded: it has a ray or a line")
    if any(row[0] < 0 for row in rows):
        return Entry(error="a vertex must begin with 1; for inequalities write H-representation")
    return Entry([[quotient(a, row[0]) for a in row[1:]] for row in rows if row[0]])


def _system(rows: list[list[Any]], linearity: set[int]) -> Entry:
    if not rows:
        return Entry(error="with no inequality the polyhedron is unbounded")
    ieqs = [row for r, row in enumerate(rows, start=1) if r not in linearity]
    return Entry(ieqs=ieqs, eqns=[rows[r - 1] for r in sorted(linearity)])
