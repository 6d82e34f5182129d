"""Recognise a file's format from its content and name, and hand it to that format's reader."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import chain, tee
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from sage_latdiam.display.progress import Progress
from sage_latdiam.processes.streams import STDIN, located

from .common.entry import Entry
from .common.text import Line, Options, fault, raw_lines, split_comment
from .formats import cdd, latte, normaliz, point_table, polymake, porta, vertex_lists
from .formats.palp import matrices, weights
from .formats.solvers import lp, mps
from .recognition import check_title, plain_format

if TYPE_CHECKING:
    from sage.geometry.polyhedron.base import Polyhedron_base

READERS: dict[str, Callable[[Path, Iterator[Line], Options], Iterator[Entry]]] = {
    "palp": matrices.read,
    "cdd": cdd.read,
    "lists": vertex_lists.read,
    "table": point_table.read,
    "weights": weights.read,
    "latte": latte.read,
    "latte-vrep": latte.read_vertices,
    "normaliz": normaliz.read,
    "polymake": polymake.read,
    "porta": porta.read,
    "lp": lp.read,
    "mps": mps.read,
}

# The formats that their keywords give away, in the order in which they are tried.
_WITH_KEYWORDS = {
    "cdd": cdd.recognise,
    "porta": porta.recognise,
    "polymake": polymake.recognise,
    "normaliz": normaliz.recognise,
    "mps": mps.recognise,
    "lp": lp.recognise,
}

_HEAD = 200  # lines with content that decide the format
_HEAD_SIZE = 2**22  # and the characters after which fewer lines do
_LINE_START = 80  # characters that tell content from a comment, however long the line is


def read_polytopes(
    path: str | PathLike[str], format: str | None = None, exact_decimals: bool = False
) -> Iterator[Polyhedron_base]:
    """Return an iterator over the polytopes of a file, which reads as it goes.

    INPUT:

    - ``path`` -- a file or pipe in one of the :doc:`formats </formats>`, gzipped or not

    - ``format`` -- ``'palp'``, ``'weights'``, ``'cdd'``, ``'latte'``, ``'latte-vrep'``,
      ``'normaliz'``, ``'polymake'``, ``'porta'``, ``'lp'``, ``'mps'``, ``'lists'`` or
      ``'table'``; needed only where content and name are ambiguous

    - ``exact_decimals`` -- boolean (default: ``False``); whether a decimal such as 0.333, which
      may have been rounded, counts as written

    A fault, or a polyhedron that is no polytope, raises a ``ValueError`` with the file and line.

    EXAMPLES::

        sage: from sage_latdiam import read_polytopes
        sage: path = tmp_filename()
        sage: with open(path, "w") as file:
        ....:     print("[[0,0],[1,0],[0,1]]", file=file)
        ....:     print("[[0,0],[1,0],[0,0.5],[1,1]]", file=file)
        sage: [P.edge_diameter() for P in read_polytopes(path)]
        [1, 2]
    """
    return map(Entry.polyhedron, read_entries(path, format, exact_decimals))


def read_entries(
    path: str | PathLike[str], format: str | None = None, exact_decimals: bool = False
) -> Iterator[Entry]:
    """Return an iterator over the polytopes of a file as plain data."""
    if not isinstance(path, (str, PathLike)):
        raise TypeError(f"expected the path of a file, not {type(path).__name__}")
    if format is not None and format not in READERS:
        raise ValueError(f"unknown format {format!r}; choose from {', '.join(READERS)}")
    if exact_decimals not in (True, False):
        raise TypeError(f"exact_decimals must be True or False, not {exact_decimals!r}")
    file = located(path)
    if file is not STDIN:
        file.stat()  # a missing file is reported now, not at the first polytope
    return _entries(file, format, Options(bool(exact_decimals), chosen=format is not None))


def _entries(path: Path, format: str | None, options: Options) -> Iterator[Entry]:
    with Progress(f"reading {path.name}", unit="lines") as progress:
        rest, entry = raw_lines(path, progress), None
        head = _head(rest)
        rest = chain(head, rest)
        if format is None:
            format, rest = _recognise(path, head, rest)
        for entry in READERS[format](path, rest, options):
            progress.restart()
            yield entry
            progress.restart()
    if entry is None:
        cause = f"no polytope found; the formats are {', '.join(READERS)}"
        last_line = max((at for at, _ in head), default=1)
        raise fault(path, last_line, cause)


def _head(lines: Iterator[Line]) -> list[Line]:
    """Take the first lines of a file, by which its format is recognised."""
    head, counted, size = [], 0, 0
    for at, line in lines:
        head.append((at, line))
        content, _ = split_comment(line[:_LINE_START])
        if content:
            counted += 1
        size += len(line) + 1
        if counted >= _HEAD or (size > _HEAD_SIZE and counted > 1):
            break
    return head


def _recognise(path: Path, head: list[Line], lines: Iterator[Line]) -> tuple[str, Iterator[Line]]:
    """Return the format, and all the lines again. A pipe cannot be opened twice to look ahead."""
    suffix = Path(path.name.lower().removesuffix(".gz")).suffix
    for format, recognise in _WITH_KEYWORDS.items():
        if recognise(suffix, head):
            return format, lines
    lines, ahead = tee(lines)
    format = "lists" if vertex_lists.recognise(suffix, head) else plain_format(path, head, ahead)
    if format != "latte":
        check_title(path, head)
    return format, lines
