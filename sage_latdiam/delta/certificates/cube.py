"""The checker's own geometry, in integers alone."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import permutations, product
from math import gcd
from typing import Any

import numpy as np

Point = tuple[int, ...]


class Rejected(ValueError):
    """A certificate does not prove what it claims."""


def require(condition: Any, fault: str) -> None:
    """Reject the certificate unless a condition holds."""
    if not condition:
        raise Rejected(fault)


def dot(c: Sequence[int], x: Sequence[int]) -> int:
    """Return the scalar product."""
    return sum(a * b for a, b in zip(c, x, strict=True))


def difference(x: Sequence[int], y: Sequence[int]) -> Point:
    """Return ``x - y``."""
    return tuple(a - b for a, b in zip(x, y, strict=True))


class Cube:
    """The points of ``[0, k]^d``, and for each two a proven ``bound`` on their distance."""

    def __init__(self, k: int, facet: Cube | None) -> None:
        self.k, self.facet = k, facet
        self.d: int = facet.d + 1 if facet else 1
        self.points = list(product(range(k + 1), repeat=self.d))
        self.index = {x: p for p, x in enumerate(self.points)}
        n = len(self.points)
        self.bound = np.full((n, n), k * self.d if facet else 1, dtype=np.int32)
        if facet:
            for axis, level in product(range(self.d), (0, k)):
                self._descend(facet, axis, level)
        self.bound[range(n), range(n)] = 0

    def shadows(self, points: Sequence[int], axis: int) -> list[int]:
        """Return the points, without one coordinate, as points of the facet."""
        assert self.facet is not None
        return [
            self.facet.index[x[:axis] + x[axis + 1 :]] for x in map(self.points.__getitem__, points)
        ]

    def _descend(self, facet: Cube, axis: int, level: int) -> None:
        """Both points descend as far as the polytope goes, and are joined in that face."""
        cost = np.array([abs(x[axis] - level) for x in self.points])
        shadows = np.array(self.shadows(range(len(cost)), axis))
        worst = facet.bound.max(axis=0)
        for p, shadow in enumerate(shadows):
            arrivals = worst if cost[p] else facet.bound[shadow]
            inside = np.where(cost == 0, arrivals[shadows], arrivals.max())
            self.bound[p] = np.minimum(self.bound[p], cost[p] + cost + inside)

    def moved(self, p: int, order: Sequence[int], flips: Sequence[int]) -> int:
        """Return a point's image under a symmetry of the cube."""
        x = self.points[p]
        return self.index[
            tuple(self.k - x[j] if f else x[j] for j, f in zip(order, flips, strict=True))
        ]

    def tighten(self, u: int, v: int, bound: int) -> None:
        """Lower the bound of a pair and of all its images."""
        same, none = list(range(self.d)), [0] * self.d
        moves = (same[1:] + same[:1], none), (same[1::-1] + same[2:], none), (same, [1, *none[1:]])
        pending = [(u, v)]
        while pending:
            p, q = pending.pop()
            if self.bound[p, q] > bound:
                self.bound[p, q] = self.bound[q, p] = bound
                pending += [(self.moved(p, *move), self.moved(q, *move)) for move in moves]


@lru_cache(maxsize=2**16)
def hold_origin(vectors: tuple[Point, ...]) -> bool:
    """Tell whether 0 is a convex combination of some vectors, by solving for the weights."""
    rows = [[*map(Fraction, row), Fraction(0)] for row in zip(*vectors, strict=True)]
    rows.append([Fraction(1)] * (len(vectors) + 1))
    for j in range(len(vectors)):
        below = [i for i in range(j, len(rows)) if rows[i][j]]
        if not below:
            return False
        rows[j], rows[below[0]] = rows[below[0]], rows[j]
        pivot = [a / rows[j][j] for a in rows[j]]
        rows = [[a - row[j] * b for a, b in zip(row, pivot, strict=True)] for row in rows]
        rows[j] = pivot
    return all(row[-1] >= 0 if i < len(vectors) else row[-1] == 0 for i, row in enumerate(rows))


def direction(x: Sequence[int]) -> Point:
    """Return the primitive vector along ``x``, or 0."""
    divisor = gcd(*x) or 1
    return tuple(a // divisor for a in x)


def sign_patterns(lines: Sequence[Point]) -> set[int]:
    """Return, as bit masks, all sets of lines on which one generic functional is positive.

    Within a flat, such a functional can be moved until it vanishes on a flat of one rank less. It
    then has one sign on each side of that flat, and on the flat itself it had one of its patterns.
    """
    flats = {0: (list(lines), {0})}
    while len(lines) > (next(iter(flats))).bit_count():
        higher: dict[int, tuple[list[Point], set[int]]] = {}
        for flat, (residues, patterns) in flats.items():
            sides: dict[Point, int] = {}
            for i, x in enumerate(residues):
                sides[direction(x)] = sides.get(direction(x), 0) | 1 << i
            for x in filter(any, sides):
                opposite = sides.get(tuple(-a for a in x), 0)
                if (cover := flat | sides[x] | opposite) not in higher:
                    j = next(j for j, a in enumerate(x) if a)
                    reduced = [
                        tuple(x[j] * a - y[j] * b for a, b in zip(y, x, strict=True))
                        for y in residues
                    ]
                    higher[cover] = reduced, set()
                higher[cover][1].update(
                    old | side for old in patterns for side in (sides[x], opposite)
                )
        flats = higher
    return next(iter(flats.values()))[1]


def check_cover(cube: Cube, u: int, v: int, lines: list[Point], functionals: list[Point]) -> None:
    """Reject a split unless every region is that of a functional, up to symmetry."""
    require(all(len(x) == cube.d and any(x) for x in lines), "a line is not a direction")
    require(all(dot(c, x) for c in functionals for x in lines), "a split lies on a wall")
    both_ways = {tuple(sign * a for a in x) for x in lines for sign in (1, -1)}
    covered = set()
    for order, flips in product(permutations(range(cube.d)), product((0, 1), repeat=cube.d)):
        if (cube.moved(u, order, flips), cube.moved(v, order, flips)) == (u, v):
            turned = [
                tuple(-x[j] if f else x[j] for j, f in zip(order, flips, strict=True))
                for x in lines
            ]
            if both_ways.issuperset(turned):
                covered |= {
                    sum((dot(c, x) > 0) << i for i, x in enumerate(turned)) for c in functionals
                }
    require(sign_patterns(lines) <= covered, "a split is missing: some half-space is not covered")
