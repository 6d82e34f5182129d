"""PALP and Kreuzer-Skarke text: a header with two sizes, then a matrix, any number of times."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from .entry import Entry
from .text import Line, check_size, fault, is_number, numbers

HEADER = re.compile(r"(\d{1,40})\s+(\d{1,40})(?:\s+([^\s\d+.-].*))?", re.ASCII)


def read(path: Path, lines: Iterator[Line]) -> Iterator[Entry]:
    """Yield the blocks. The longer side of a matrix runs over its points, as in PALP."""
    name = str(path)
    for start, line in lines:
        header = HEADER.fullmatch(line)
        if header is None and not all(map(is_number, line.split()[:2])):
            continue  # a title or a trailer
        at = start
        try:
            if header is None:
                raise ValueError(
                    "expected a header with two sizes; the block before may be too long"
                )
            height, width = int(header[1]), int(header[2])
            check_size(height, width)
            if height == width:
                raise ValueError(
                    "a square matrix is ambiguous, as its points may be rows or columns; "
                    "repeat one point"
                )
            rows = []
            for at, text in islice(lines, height):  # noqa: B007
                rows.append(numbers(text))
                if len(rows[-1]) != width:
                    raise ValueError(
                        f"{len(rows[-1])} numbers where the header on line {start} promises "
                        f"{width}; the row is cut short or damaged"
                    )
            if len(rows) < height:
                raise ValueError(
                    f"the file is cut short: {len(rows)} of the {height} rows "
                    f"that the header on line {start} promises"
                )
        except ValueError as error:
            raise fault(path, at, error) from None
        points = rows if height > width else list(zip(*rows, strict=True))
        yield Entry(points, (), (), "", f"{name}, line {start}")
