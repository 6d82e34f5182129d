"""Tell apart the formats that hold little but numbers: PALP, LattE, weight systems and tables."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice, tee
from pathlib import Path

from .common.text import MAX_ROWS, Line, fault, is_number, numbers, uncommented, warn
from .formats import latte
from .formats.palp import matrices, weights

_NOT_POINTS = re.compile(
    r"(?<![a-z])(?:inequalit(?:y|ies)|ieqs|eqns|equations?|facets|half-?spaces|hyperplanes|normals"
    r"|constraints|rays|lineality|linearity|h-?rep[a-z]*)(?![a-z])|[<>]=",
    re.IGNORECASE,
)
_POINTS = re.compile(r"vertices|vertex|points|with \d+ facets", re.IGNORECASE)


def check_title(path: Path, head: list[Line]) -> None:
    """Refuse to read numbers as points under a title or comment that says they are not."""
    for at, line in head:
        if re.match(r"""[\s"'\[({]*(?:[-+.]?\d|$)""", line) and line.strip():
            return
        if (word := _NOT_POINTS.search(line)) and not _POINTS.search(line):
            cause = (
                f"{word[0]!r} says that the numbers below may not be points; if they are, pass the "
                "format, and if they are rows b a1 ... an, put their sizes above for format='latte'"
            )
            raise fault(path, at, cause)


def plain_format(path: Path, head: list[Line], lines: Iterator[Line]) -> str:
    """Return the format of a file that has no keyword in its head, the first of its ``lines``."""
    content = list(uncommented(head))
    name = path.name.lower()
    for position, (_, line) in enumerate(content):
        header = matrices.HEADER.fullmatch(line)
        if header and header["remark"]:
            return "palp"
        if header and re.search(r"\.(?:latte|[vh]rep)(?:\.|$)", name):
            return "latte"
        if header:
            return _under_two_sizes(path, content[position:], lines)
        if weights.parse(line):
            return _weights_or_table(path, content[position:])
        if all(map(is_number, line.split())):
            break
    return "table"


def _weights_or_table(path: Path, head: list[Line]) -> str:
    """Decide for a file whose first line of numbers is a weight system."""
    texts = [text for _, text in head if is_number(text.split()[0])]
    if any((header := matrices.HEADER.fullmatch(text)) and header["remark"] for text in texts):
        return "palp"
    systems = list(map(weights.parse, texts))
    if re.search(r"weight|\.c?ws(?:\.|$)", path.name.lower()):
        return "weights"
    if any(system and system.is_marked for system in systems):
        return "weights"
    if not all(systems):
        return "table"
    if len(texts) == 1 or len({len(text.split()) for text in texts}) > 1:
        return "weights"
    cause = (
        "the lines are ambiguous: each is a PALP weight system, or else a point; "
        "pass the format, 'weights' or 'table'"
    )
    at, _ = head[0]
    raise fault(path, at, cause)


def _under_two_sizes(path: Path, head: list[Line], lines: Iterator[Line]) -> str:
    """Decide for a file whose first line of numbers is two bare integers."""
    at, line = head[0]
    height, width = map(int, line.split())
    texts, again = tee(text for number, text in uncommented(lines) if number >= at)
    rows, following = _matrix(islice(texts, 1, None), height, width)
    if following.strip() and following.split()[0] in latte.KEYWORDS:
        return "latte"
    format = _palp_or_table(path, head, again)
    if not following and len(rows) == height >= width > 1 and ".palp" not in path.suffixes:
        try:
            is_system = latte.is_polytope(list(map(numbers, rows)))
        except ValueError:
            is_system = False
        if is_system and height == width and format == "palp":
            return "latte"  # PALP has no square matrices
        if is_system:
            points = "PALP points" if format == "palp" else "a table of points"
            cause = (
                f"read as {points}, but the matrix is also a polytope as LattE inequalities; "
                f"pass format={format!r} or format='latte' (--format) to say which"
            )
            warn(path, at, cause)
    return format


def _matrix(texts: Iterator[str], height: int, width: int) -> tuple[list[str], str]:
    """Return the lines of the matrix under a header, and the line after them."""
    rows: list[str] = []
    count = 0
    for text in texts:
        if count >= height * width or not is_number(text.split()[0]):
            return rows, text
        rows.append(text)
        count += len(text.split())
    return rows, ""


def _palp_or_table(path: Path, head: list[Line], rest: Iterator[str]) -> str:
    """Decide whether a first line of two integers is a header or a point of the plane."""
    at, line = head[0]
    height, width = map(int, line.split())
    lengths = [len(text.split()) for _, text in head[1:]]
    if (lengths and lengths[0] != 2) or ".palp" in path.suffixes:
        return "palp"
    if width != 2 or height <= 2:
        return "table"
    if height < len(lengths) and any(length != 2 for length in lengths):
        return "palp"
    # It is a table unless the whole file divides into blocks of two columns under their headers.
    for text in rest:
        header = matrices.HEADER.fullmatch(text)
        if not header or int(header["width"]) != 2:
            return "table"
        promised = int(header["height"])
        if not 2 < promised < MAX_ROWS or sum(1 for _ in islice(rest, promised)) < promised:
            return "table"
    cause = (
        f"{line!r} is ambiguous: the sizes of a matrix, or a point; "
        "pass the format, 'palp', 'latte' or 'table'"
    )
    raise fault(path, at, cause)
