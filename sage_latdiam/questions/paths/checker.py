"""Check a path against a polytope's inequalities or points, with none of the logic that built it.

A feasible point is a vertex if the rows tight at it have rank n, and two vertices are adjacent
if the rows tight at both have rank n - 1. Vertex ``t`` of the path has position ``2t`` and the
edge after it position ``2t + 1``; each row gets the bit mask of the positions where it is tight.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from operator import sub
from typing import Any

from sage_latdiam.arithmetic import elimination
from sage_latdiam.arithmetic.elimination import LinearSystem
from sage_latdiam.arithmetic.forms import Row, dot, sparse
from sage_latdiam.arithmetic.rationals import common_denominator, quotient, show_point
from sage_latdiam.arithmetic.types import Point, Terms
from sage_latdiam.display.progress import Progress

from .compact_points import Trace


def check_edges(trace: Trace, inequalities: Sequence[Row], equations: Sequence[Row]) -> int:
    """Raise a ``ValueError`` unless each point is a vertex and each move an edge.

    Return the dimension of the smallest face that holds the whole path.
    """
    n, rows = len(trace.start), [*inequalities, *equations]
    tight = _tight_positions(trace, rows, len(inequalities))
    forms = {r: rows[r].terms for r in range(len(rows))}
    count = 2 * len(trace.moves) + 1
    with Progress("verifying", count, "ranks") as progress:
        ranks = list(_ranks(forms, tight, 0, count, 0, progress))
    for t, rank in enumerate(ranks[::2]):
        if rank != n:
            raise ValueError(f"{_name(trace, t)} is not a vertex: its tight rows have rank {rank}")
    for t, rank in enumerate(ranks[1::2]):
        if rank != n - 1:
            raise ValueError(
                f"the step from {_name(trace, t)} to {_name(trace, t + 1)} is not an edge: "
                f"the smallest face that holds both has dimension {n - rank}"
            )
    return n - elimination.rank([forms[r] for r in forms if tight[r] == (1 << count) - 1])


def check_exposed(
    trace: Trace, points: Sequence[Point], propose: Callable[[Sequence[Point]], Any]
) -> int:
    """Do the same for the hull of some points; return the dimension of the path's affine hull.

    For each vertex and edge ``propose`` gives a functional, which is believed only if it is least
    there and at no given point off it.
    """
    route, given = list(trace.points()), set(points)

    def lowest(ends: Sequence[Point]) -> set[Point]:
        c = propose(ends) if given.issuperset(ends) else None
        if c is None:
            return set()
        terms = sparse(c)
        values = [dot(terms, x) for x in points]
        least = min(values)
        return {x for x, value in zip(points, values, strict=True) if value == least}

    with Progress("verifying", 2 * len(route) - 1, "functionals") as progress:
        for t, x in enumerate(route):
            if lowest([x]) != {x}:
                raise ValueError(f"{_name(trace, t)} is not a vertex: no functional exposes it")
            progress.update()
        for t, ends in enumerate(pairwise(route)):
            face = lowest(ends)
            if not face.issuperset(ends) or not _dimension(ends) == _dimension(list(face)) == 1:
                raise ValueError(
                    f"the step from {_name(trace, t)} to {_name(trace, t + 1)} is not an edge: "
                    "no functional exposes it"
                )
            progress.update()
    return _dimension(route)


def _dimension(points: Sequence[Point]) -> int:
    return elimination.rank([sparse(map(sub, x, points[0])) for x in points])


def k_of_points(trace: Trace) -> int:
    """Return the k of the path's own points, which is at most that of the polytope."""
    offsets: defaultdict[int, set[Any]] = defaultdict(lambda: {0})
    for move in trace.moves:
        for j, value in move.items():
            offsets[j].add(quotient(value - trace.start[j], trace.denominator))
    scale = common_denominator(a for values in offsets.values() for a in values)
    return int(scale * max((max(v) - min(v) for v in offsets.values()), default=0))


def _name(trace: Trace, t: int) -> str:
    return f"point {t}, {show_point(next(trace.points(t)))},"


def _tight_positions(trace: Trace, rows: Sequence[Row], n_inequalities: int) -> list[int]:
    """Check that each point is feasible, and return the mask of each row."""
    rows_of = defaultdict(list)
    for r, row in enumerate(rows):
        for j in row.terms:
            rows_of[j].append(r)
    x = list(trace.start)
    masks = [0] * len(rows)
    since: dict[int, int] = {}  # the rows now tight, and the position from which they have been
    for t, move in enumerate(({}, *trace.moves)):
        for j, value in move.items():
            x[j] = value
        for r in {r for j in move for r in rows_of[j]} if t else range(len(rows)):
            slack = rows[r].constant * trace.denominator + dot(rows[r].terms, x)
            if slack == 0:
                since.setdefault(r, 2 * t)
            elif slack < 0 or r >= n_inequalities:
                raise ValueError(f"{_name(trace, t)} is not a vertex: it is outside the polytope")
            elif r in since:
                masks[r] |= (1 << 2 * t - 1) - (1 << since.pop(r))
    for r, start in since.items():
        masks[r] |= (1 << 2 * len(trace.moves) + 1) - (1 << start)
    return masks


def _ranks(
    forms: dict[int, Terms], tight: list[int], start: int, stop: int, rank: int, progress: Progress
) -> Iterator[int]:
    """Yield the rank of the tight rows at each position from ``start`` to before ``stop``.

    Rows that are tight throughout are eliminated once for both halves, so the work follows the
    number of changes along the path rather than its length times the size of the system.
    """
    window = (1 << stop) - (1 << start)
    system = LinearSystem((r, terms) for r, terms in forms.items() if tight[r] & window)
    rank += system.eliminate([r for r in system.rows if tight[r] & window == window])
    if stop - start == 1:
        progress.update()
        yield rank
    else:
        middle = (start + stop) // 2
        yield from _ranks(system.rows, tight, start, middle, rank, progress)
        yield from _ranks(system.rows, tight, middle, stop, rank, progress)
