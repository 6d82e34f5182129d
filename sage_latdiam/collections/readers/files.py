"""Recognise a file's format from its content, and hand it to that format's reader."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, islice
from os import PathLike
from pathlib import Path
from typing import Any

from . import cdd, palp, point_table, vertex_lists
from .entry import Entry
from .text import Line, fault, is_number, lines

READERS = {
    "palp": palp.read,
    "cdd": cdd.read,
    "lists": vertex_lists.read,
    "table": point_table.read,
}

_HEAD = 200  # lines that decide the format


def read_polytopes(path: str | PathLike[str], format: str | None = None) -> Iterator[Any]:
    """Return an iterator over the polytopes of a file, which reads as it goes.

    INPUT:

    - ``path`` -- a file, gzipped or not, of PALP or Kreuzer-Skarke text, cdd or lrs matrices,
      one vertex list a line, or a table of points

    - ``format`` -- ``'palp'``, ``'cdd'``, ``'lists'`` or ``'table'``; needed only where the
      content is ambiguous

    A fault, or a polyhedron that is no polytope, raises a ``ValueError`` with the file and line.

    EXAMPLES::

        sage: from sage_latdiam import read_polytopes
        sage: path = tmp_filename()
        sage: with open(path, "w") as file:
        ....:     print("[[0,0],[1,0],[0,1]]", file=file)
        ....:     print("[[0,0],[1,0],[0,1/2],[1,1]]", file=file)
        sage: [P.edge_diameter() for P in read_polytopes(path)]
        [1, 2]
    """
    return map(Entry.polyhedron, read_entries(path, format))


def read_entries(
    path: str | PathLike[str], format: str | None = None, exact_decimals: bool = False
) -> Iterator[Entry]:
    """Return an iterator over the polytopes of a file as plain data."""
    if not isinstance(path, (str, PathLike)):
        raise TypeError(f"expected the path of a file, not {type(path).__name__}")
    if format is not None and format not in READERS:
        raise ValueError(f"unknown format {format!r}; choose from {', '.join(READERS)}")
    file = Path(path).expanduser()
    file.stat()  # a missing file is reported now, not at the first polytope
    return _entries(file, format)


def _entries(path: Path, format: str | None) -> Iterator[Entry]:
    rest = lines(path)
    head = list(islice(rest, _HEAD))
    entries = READERS[format or _recognise(path, head)](path, chain(head, rest))
    first = next(entries, None)
    if first is None:
        cause = "no polytope found; expected PALP, cdd, vertex lists or a table of points"
        raise fault(path, head[-1][0] if head else 1, cause)
    yield first
    yield from entries


def _recognise(path: Path, head: list[Line]) -> str:
    for position, (_, line) in enumerate(head):
        if line.lower() in ("begin", "v-representation", "h-representation"):
            return "cdd"
        if vertex_lists.START.match(line):
            return "lists"
        header = palp.HEADER.fullmatch(line)
        if header and header[3]:
            return "palp"
        if all(map(is_number, line.split())):
            if any(text.lower() == "begin" for _, text in head):
                return "cdd"  # whose name line may be a number
            return _palp_or_table(path, head[position:]) if header else "table"
    return "table"


def _palp_or_table(path: Path, head: list[Line]) -> str:
    """Decide whether a first line of two integers is a header or a point of the plane."""
    at, line = head[0]
    height, width = map(int, line.split())
    lengths = [len(text.split()) for _, text in head[1:]]
    if lengths and lengths[0] != 2:
        return "palp"
    if width != 2 or height <= 2:
        return "table"
    if height < len(lengths) and any(length != 2 for length in lengths):
        return "palp"
    rest = (text for number, text in lines(path) if number >= at)
    for text in rest:
        header = palp.HEADER.fullmatch(text)
        if not header or int(header[2]) != 2 or not 2 < int(header[1]) < 10**7:
            return "table"
        if sum(1 for _ in islice(rest, int(header[1]))) < int(header[1]):
            return "table"
    cause = f"{line!r} is ambiguous: a PALP header or a point; pass the format, 'palp' or 'table'"
    raise fault(path, at, cause)
