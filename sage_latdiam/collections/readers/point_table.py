"""A plain table with one point a row."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from .entry import Entry
from .text import Line, fault, is_number, number

_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}\.000")


def read(path: Path, lines: Iterator[Line]) -> Iterator[Entry]:
    """Yield the one polytope. Lines of words before the first point are its title and header."""
    points: list[list[Any]] = []
    first, names = 0, [""]
    for at, line in lines:
        try:
            cells = _cells(line)
            if not points and _is_heading(cells):
                names = cells
                continue
            first = first or at
            if len(names) > 1 and names[0].lower() in ("", "id", "index"):
                raise ValueError(
                    "the first column seems to number the rows; remove it or name it x"
                )
            if ";" in line and any(map(_THOUSANDS.fullmatch, cells)):
                raise ValueError("a number such as 1.000 is ambiguous; write 1 or 1000")
            if "" in cells or (line[-1] in ",;" and len(cells) < len(names)):
                raise ValueError("a cell is empty; fill it in")
            points.append(list(map(number, cells)))
            if len(cells) != len(points[0]):
                raise ValueError(
                    f"{len(cells)} coordinates where line {first} has {len(points[0])}; "
                    "the row is cut short or damaged"
                )
        except (ValueError, csv.Error) as error:
            raise fault(path, at, error) from None
    if points:
        yield Entry(points, place=f"{path}, line {first}")


def _cells(line: str) -> list[str]:
    if line[0] in "([" and line.rstrip(",")[-1] in ")]":
        line = line.rstrip(",")[1:-1]
    separator = next((s for s in ";\t|," if s in line), None)
    if separator is None or (separator == "\t" and "," not in line):
        return [cell.strip('"') for cell in line.split()]
    row = next(csv.reader([line.rstrip(separator)], delimiter=separator, skipinitialspace=True))
    return [cell.strip() for cell in row]


def _is_heading(cells: list[str]) -> bool:
    """Tell a title or header from a damaged first point, which must not be dropped."""
    numeric = sum(map(is_number, cells))
    if not any(c.isalpha() for cell in cells if not is_number(cell) for c in cell):
        return False
    missing = any(cell.lower() in ("na", "nan", "n/a", "null", "inf", "-inf") for cell in cells)
    missing = missing or any(cell.startswith("#") for cell in cells)
    return not missing and (not numeric or (2 * numeric < len(cells) and len(cells) > 2))
