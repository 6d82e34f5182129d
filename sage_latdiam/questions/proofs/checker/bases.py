"""The vertices and edges of some constraints, from bases whose cones cover every direction.

The conditions B1 to B5 are those of the manual.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from gmpy2 import mpq

from .document import Bases, Basis, Constraints, Edge
from .exact import (
    Vector,
    Watch,
    determinant_sign,
    dot,
    eliminate,
    reduced,
    require,
    require_room,
    weighted_sum,
    wrong,
)
from .storage import MOST_VALUES

MOST_RIDGE_ENTRIES = 2**28
"""In all ridges together: the number of bases times ``d^2``. Each may need a word of memory."""


class Side(NamedTuple):
    """A basis, and the position of the row without which it is a certain ridge."""

    basis: Basis
    position: int


def proven_edges(vertices: list[Vector], evidence: Bases, watch: Watch) -> set[Edge]:
    """Check that the constraints define the polytope with these vertices; return its edges."""
    tight = _tight_rows(vertices, evidence.constraints, watch)
    d, normals = _normals(evidence, len(vertices[0]) - 1)
    require_room(len(evidence.bases) * d * d, MOST_RIDGE_ENTRIES, "entries of ridges")
    _check_bases(evidence.bases, tight, d)

    @cache
    def orientation(basis: Basis) -> int:
        return determinant_sign([normals[i] for i in basis.rows])

    def sign(side: Side) -> int:
        """Tell on which side of the ridge the remaining row lies; 0 if they are dependent."""
        return orientation(side.basis) * (-1) ** side.position

    edges = set()
    for first, second in _ridges(evidence.bases, watch):  # B5
        u, v = first.basis.vertex, second.basis.vertex
        if u == v:
            require(sign(first) * sign(second) < 0, f"two bases of vertex {u} are not opposite")
        else:
            i, j = first.basis.rows[first.position], second.basis.rows[second.position]
            if i in tight[v] or j in tight[u]:
                raise wrong(f"bases of the vertices {u} and {v} are not opposite")
            edges.add((min(u, v), max(u, v)))
    return edges


def _tight_rows(vertices: list[Vector], constraints: Constraints, watch: Watch) -> list[set[int]]:
    """B1: each vertex satisfies each row. Return the inequalities that are tight at each."""
    tight, incidences = [], 0
    for v in watch("vertices", range(len(vertices))):
        x = vertices[v]
        slacks = [dot(row, x) for row in constraints.inequalities]
        least = min(slacks, default=0)
        if least < 0:
            raise wrong(f"vertex {v} violates inequality {slacks.index(least)}")
        for i, row in enumerate(constraints.equations):
            require(dot(row, x) == 0, f"vertex {v} violates equation {i}")
        tight.append({i for i, slack in enumerate(slacks) if slack == 0})
        incidences += len(tight[v])
        require_room(incidences, MOST_VALUES, "incidences")
    return tight


def _normals(evidence: Bases, n: int) -> tuple[int, list[Sequence[mpq]]]:
    """B2: the weights prove the implied equations.

    Return the dimension that all equations leave, and each inequality's normal in it.
    """
    inequalities, equations = evidence.constraints
    implied = evidence.inequality_weights
    require(all(y > 0 for y in implied.values()), "the weight of an inequality is not positive")
    weights = implied | {len(inequalities) + i: z for i, z in evidence.equation_weights.items()}
    total = weighted_sum(weights, inequalities + equations)
    require(not any(total), "the weighted rows do not sum to zero")

    pivots = eliminate(row[1:] for row in [*equations, *(inequalities[i] for i in implied)])
    solved = {pivot.column for pivot in pivots}
    normals: list[Sequence[mpq]] = [
        [a for j, a in enumerate(reduced(row[1:], pivots)) if j not in solved]
        for row in inequalities
    ]
    return n - len(pivots), normals


def _check_bases(bases: list[Basis], tight: list[set[int]], d: int) -> None:
    """B3: a basis is ``d`` rows that are tight at its vertex, and each vertex has one."""
    for v, rows in bases:
        require(len(rows) == d, f"a basis of vertex {v} has {len(rows)} rows in dimension {d}")
        require(tight[v].issuperset(rows), f"a basis of vertex {v} has a row that is not tight")
    require(len({basis.rows for basis in bases}) == len(bases), "a basis is listed twice")
    bare = set(range(len(tight))) - {basis.vertex for basis in bases}
    require(not bare, f"vertex {min(bare, default=None)} has no basis, so it may be no vertex")


def _ridges(bases: list[Basis], watch: Watch) -> Iterator[tuple[Side, Side]]:
    """B4: the bases that hold a ridge, which is a basis less one row, pair off. Yield the pairs."""
    waiting: dict[tuple[int, ...], Side] = {}
    for b in watch("bases", range(len(bases))):
        rows = bases[b].rows
        for position in range(len(rows)):
            ridge, side = rows[:position] + rows[position + 1 :], Side(bases[b], position)
            if ridge in waiting:
                yield waiting.pop(ridge), side
            else:
                waiting[ridge] = side
    for (v, rows), position in waiting.values():
        raise wrong(
            f"no basis follows on leaving inequality {rows[position]} at vertex {v}, so a vertex "
            "or a basis is missing, or the polyhedron is unbounded",
        )
