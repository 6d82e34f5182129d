"""PALP and Kreuzer-Skarke text: a header with two sizes, then a matrix, any number of times."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from .entry import Entry, Rows
from .packed import PackedPoints
from .text import Line, check_size, fault, is_number, numbers

HEADER = re.compile(r"(\d{1,40})\s+(\d{1,40})(?:\s+([^\s\d+.-].*))?", re.ASCII)


def read(path: Path, lines: Iterator[Line]) -> Iterator[Entry]:
    """Yield the blocks. The longer side of a matrix runs over its points, as in PALP."""
    name = str(path)
    for start, line in lines:
        if header := HEADER.fullmatch(line):
            height, width = int(header[1]), int(header[2])
            try:
                check_size(height, width)
            except ValueError as error:
                raise fault(path, start, error) from None
            if height == width:
                cause = (
                    "a square matrix is ambiguous: its points may be rows or columns; repeat one"
                )
                raise fault(path, start, cause)
            points = _points(path, start, list(islice(lines, height)), height, width)
            yield Entry(points, (), (), "", f"{name}, line {start}")
        elif all(map(is_number, line.split()[:2])):  # anything else is a title or a trailer
            raise fault(
                path, start, "expected a header with two sizes; is the block above too long?"
            )


def _points(path: Path, start: int, block: list[Line], height: int, width: int) -> Rows:
    tokens = [text.split() for _, text in block]
    if len(block) == height and set(map(len, tokens)) == {width}:
        by_point = tokens if height > width else zip(*tokens, strict=True)
        if packed := PackedPoints.read(by_point, min(height, width)):
            return packed
    rows, at, promise = [], start, f"the header on line {start} promises"
    for at, text in block:
        try:
            rows.append(numbers(text))
        except ValueError as error:
            raise fault(path, at, error) from None
        if len(rows[-1]) != width:
            cause = (
                f"{len(rows[-1])} numbers where {promise} {width}; the row is cut short or damaged"
            )
            raise fault(path, at, cause)
    if len(rows) < height:
        raise fault(path, at, f"the file is cut short: {len(rows)} rows where {promise} {height}")
    return rows if height > width else list(zip(*rows, strict=True))
