"""LattE's files: two sizes, that matrix, and then the keywords linearity and nonnegative."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from sage_latdiam.readers.common.entry import (
    Entry,
    Rows,
    from_constraints,
    from_generators,
    nonnegativity,
)
from sage_latdiam.readers.common.text import (
    DEFAULTS,
    Line,
    Options,
    check_size,
    fault,
    is_number,
    number,
    uncommented,
)
from sage_latdiam.skeletons.implicit import region
from sage_latdiam.skeletons.implicit.rows import from_lists

KEYWORDS = "linearity", "nonnegative"

_SAMPLE = 500  # rows that are tried alone first: as inequalities, points soon contradict each other


def read(path: Path, lines: Iterator[Line], options: Options = DEFAULTS) -> Iterator[Entry]:
    """Yield the polytope. Only its file's name can say, by ``vrep``, that the rows are vertices."""
    if "vrep" in path.name.lower():
        yield from read_vertices(path, lines, options)
        return
    at, rows, said = _contents(path, lines, options)
    marked, width = said["linearity"], len(rows[0])
    entry = from_constraints(
        [row for r, row in enumerate(rows, start=1) if r not in marked]
        + nonnegativity(sorted(said["nonnegative"]), width),
        [rows[r - 1] for r in sorted(marked)],
    )
    if not any(said.values()) and all(row[0] == 1 for row in rows) and not is_polytope(rows):
        cure = "if they are vertices, pass format='latte-vrep'"
        entry = Entry(error=f"as inequalities these rows are unbounded; {cure}")
    yield entry._replace(place=f"{path}, line {at}", reading="LattE inequalities")


def read_vertices(
    path: Path, lines: Iterator[Line], options: Options = DEFAULTS
) -> Iterator[Entry]:
    """Yield the polytope of a file for LattE's option ``--vrep``."""
    at, rows, said = _contents(path, lines, options)
    if said["nonnegative"]:
        raise fault(path, at, "LattE does not allow 'nonnegative' with vertices; remove it")
    entry = from_generators(rows, [rows[r - 1] for r in said["linearity"]])
    yield entry._replace(place=f"{path}, line {at}", reading="LattE vertices")


def is_polytope(rows: Rows) -> bool:
    """Tell whether rows ``b + a . x >= 0`` have a non-empty bounded set of solutions."""
    try:
        if len(rows) > _SAMPLE:
            region.feasible_point(from_lists(rows[:: len(rows) // _SAMPLE], ()))
        system = from_lists(rows, ())
        region.feasible_point(system)
        region.check_bounded(system, region.propagated_limits(system))
    except ValueError:
        return False
    return True


def _contents(
    path: Path, lines: Iterator[Line], options: Options
) -> tuple[int, list[list[Any]], dict[str, set[int]]]:
    """Return the line of the sizes, the rows, and the numbers that each keyword lists."""
    tokens = _tokens(path, lines)
    sizes = list(islice(tokens, 2))
    start = at = sizes[0][0] if sizes else 1
    said: dict[str, set[int]] = {word: set() for word in KEYWORDS}
    try:
        if len(sizes) < 2 or not all(token.isdecimal() for _, token in sizes):
            raise ValueError("expected the numbers of rows and of columns")
        height, width = (int(token[:40]) for _, token in sizes)
        check_size(height, width)
        if height < 1 or width < 2:
            raise ValueError("a matrix needs a row and two columns")
        values = []
        for at, token in islice(tokens, height * width):  # noqa: B007
            values.append(number(token, options.exact_decimals))
        if len(values) < height * width:
            raise ValueError(f"the file is cut short: {height} rows of {width} were promised")
        for at, word in tokens:  # noqa: B007
            if word not in said:
                raise ValueError(
                    f"{word[:40]!r} follows the matrix, where LattE allows only linearity and "
                    "nonnegative; check the sizes, or remove it"
                )
            said[word] |= _listed(word, tokens, height if word == "linearity" else width - 1)
    except ValueError as error:
        raise fault(path, at, str(error).removeprefix(f"{path}, ")) from None
    return start, [values[i : i + width] for i in range(0, len(values), width)], said


def _tokens(path: Path, lines: Iterator[Line]) -> Iterator[Line]:
    """Yield the words from the first line of numbers on; those above are a title."""
    started = False
    for at, line in uncommented(lines):
        words = line.split()
        started = started or all(map(is_number, words[:2]))
        if started:
            yield from ((at, word) for word in words)
        elif words[0] in KEYWORDS:
            yield at, words[0]


def _listed(word: str, tokens: Iterator[Line], most: int) -> set[int]:
    count = next(tokens, (0, ""))[1]
    listed = [t for _, t in islice(tokens, int(count[:9]))] if count.isdecimal() else []
    if str(len(listed)) != count or not all(
        t.isdecimal() and 0 < int(t[:9]) <= most for t in listed
    ):
        raise ValueError(f"{word} must give a count and that many numbers from 1 to {most}")
    return set(map(int, listed))
