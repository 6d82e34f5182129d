"""PALP's weight systems, one a line, which PALP turns into polytopes that are then checked."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import groupby, islice
from pathlib import Path
from typing import NamedTuple

from sage_latdiam.display.progress import Progress
from sage_latdiam.readers.common.entry import Entry
from sage_latdiam.readers.common.text import (
    DEFAULTS,
    Line,
    Options,
    fault,
    is_number,
    uncommented,
    warn,
)

from . import newton_polytope
from . import program as palp_program
from .newton_polytope import Points, Quotient

MAX_DEGREE = 10**6

_BATCH = 256
_LINE = re.compile(
    r"(?P<numbers>\d{1,18}(?:\s+\d{1,18}){3,})"
    r"(?P<quotients>(?:\s*/Z\d{1,6}:(?:\s*\b\d{1,6})+)*)(?P<remark>\s+[A-Za-z=][^/]*)?",
    re.ASCII,
)
_BLOCK = re.compile(rb"(\d+) (\d+) +Vertices of P\n((?:[-\d ]+\n)+)(?=\d+ \d+ +V|[^-\d ]|\Z)")

_WRONG_VERTICES = (
    "PALP's vertices of this weight system failed the exact check. Here, and wherever else they "
    "fail in this file, the polytope is computed without PALP. Its lattice basis may then differ "
    "from PALP's, and so may k"
)


class WeightSystem(NamedTuple):
    """A line as PALP is given it, and what it says; ``degree`` is the largest of its degrees."""

    text: str
    dimension: int
    degree: int
    is_marked: bool
    weights: Points
    quotients: list[Quotient]


def parse(line: str) -> WeightSystem | None:
    """Read ``d w1 ... wn``, once or several times, or ``w1 ... wn d``; each ``d`` is the sum."""
    match = _LINE.fullmatch(line)
    if match is None:
        return None
    values = list(map(int, match["numbers"].split()))
    if min(values) > 0 and 2 * values[-1] == sum(values):
        values.insert(0, values.pop())
    quotients = [
        Quotient(int(order), tuple(map(int, phases.split())))
        for order, phases in re.findall(r"/Z(\d+):([^/]*)", match["quotients"])
    ]
    for size in range(4, len(values) + 1):
        systems = [values[i : i + size] for i in range(0, len(values), size)]
        if all(len(w) == size and 0 < 2 * w[0] == sum(w) for w in systems):
            dimension = size - 1 - len(systems)
            whole = all(order > 0 and len(phases) == size - 1 for order, phases in quotients)
            if dimension > 0 and whole and all(map(any, zip(*systems, strict=True))):
                text = " ".join([*map(str, values), *match["quotients"].split()])
                marked = bool(match["quotients"] or match["remark"])
                weights = [system[1:] for system in systems]
                return WeightSystem(text, dimension, max(values), marked, weights, quotients)
    return None


def read(path: Path, lines: Iterator[Line], options: Options = DEFAULTS) -> Iterator[Entry]:
    """Yield the Newton polytope of each line; a faulty line spoils only its own."""
    numeric = (x for x in uncommented(lines) if not _is_title(x[1]))
    has_warned = False
    with Progress("weight systems", unit="polytopes") as progress:
        while batch := [(at, parse(line)) for at, line in islice(numeric, _BATCH)]:
            for cause, run in groupby(batch, key=lambda item: _objection(item[1])):
                ats, systems = zip(*run, strict=True)
                entries = (
                    [Entry(error=cause)] * len(ats) if cause else _polytopes(path, ats[0], systems)
                )
                for at, system, proposed in zip(ats, systems, entries, strict=True):
                    entry = proposed if proposed.error else _checked(proposed, system)
                    if entry is not proposed and not entry.error and not has_warned:
                        warn(path, at, _WRONG_VERTICES)
                        has_warned = True
                    yield entry._replace(place=f"{path}, line {at}", reading="a PALP weight system")
                    progress.update()


def _checked(proposed: Entry, system: WeightSystem) -> Entry:
    """Return PALP's entry if it has the vertices of the Newton polytope, and otherwise our own."""
    try:
        vertices = newton_polytope.vertices(system.weights, system.quotients)
    except newton_polytope.TooManyMonomials:
        return Entry(
            error="this weight system has too many monomials to check PALP's vertices; "
            "give the vertices instead"
        )
    if newton_polytope.differ_by_a_basis(vertices, proposed.points):
        return proposed
    return Entry(vertices)


def _is_title(line: str) -> bool:
    words = line.split()
    return not is_number(words[0]) and 2 * sum(map(is_number, words)) <= len(words)


def _objection(system: WeightSystem | None) -> str:
    if system is None:
        return "expected a weight system such as 6 1 2 3: a degree, then weights with that sum"
    if system.degree > MAX_DEGREE or system.dimension > 11:
        return f"PALP is used up to degree {MAX_DEGREE} and dimension 11; give the vertices instead"
    return ""


def _polytopes(path: Path, at: int, systems: tuple[WeightSystem, ...]) -> Iterator[Entry]:
    """Run PALP, which stops at a system that it cannot handle, and again after that one."""
    wide = max(system.dimension for system in systems) > 6
    program = palp_program.executable(11 if wide else None)
    if program is None:
        raise fault(path, at, "weight systems need PALP; install passagemath-palp or Sage's palp")
    done = 0
    while done < len(systems):
        data = "".join(f"{system.text}\n" for system in systems[done:])
        output, position = palp_program.run(program, "-fv", data.encode()), 0
        while done < len(systems) and (block := _BLOCK.match(output, position)):
            rows = [list(map(int, line.split())) for line in block[3].splitlines()]
            height, width, d = int(block[1]), int(block[2]), systems[done].dimension
            if list(map(len, rows)) != [width] * height or min(height, width) != d:
                break
            yield Entry(rows if height > width else list(zip(*rows, strict=True)))
            position, done = block.end(), done + 1
        if done < len(systems):
            said = " ".join(output[position:].decode(errors="replace").split())[:200]
            yield Entry(
                error=f"PALP makes no polytope of this weight system: {said or 'it failed'}"
            )
            done += 1
