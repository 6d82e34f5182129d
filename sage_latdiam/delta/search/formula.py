"""The clauses that every polytope satisfies in which ``u`` and ``v`` are far apart.

A vertex's label is its distance from ``u``, cut off at that of the claim. The sets of side ``NEAR``
are the manual's S_a, the vertices whose label is at most ``a``. Those of side ``FAR`` are its T_a,
the vertices whose label is within ``a`` of the top.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from sage_latdiam.arithmetic.arrays import primitive_rows
from sage_latdiam.arithmetic.types import Counts, Indices, IntegerRows

from .pair_bounds import PairBounds, Symmetry

TRUE, FALSE = 1, -1
NEAR, FAR = 0, 1

Literals = NDArray[np.int64]
"""The numbers of variables, negative for "not"."""


class Formula:
    """Writes clauses to ``emit``. ``member[side, a, p]`` is the literal "p is in that set"."""

    def __init__(
        self, bounds: PairBounds, u: int, v: int, distance: int, emit: Callable[[list[int]], object]
    ) -> None:
        self.bounds, self.u, self.v, self.distance = bounds, u, v, distance
        self._emit, self._last = emit, TRUE
        emit([TRUE])
        low = np.maximum(distance - bounds.table[v], 1)
        high = np.minimum(bounds.table[u], distance)
        low[u] = 0
        self.possible = np.flatnonzero(low <= high)
        # By side and point: the first set that may hold it, and the first that must, as a vertex.
        self._first, self._sure = (low, distance - high), (high, distance - low)
        self.member = np.full((2, distance + 1, len(low)), FALSE)
        self.vertex = self.member[NEAR, distance]
        self.inside = self._new(0)  # see lattice_points
        for p in self.possible.tolist():
            self._label(p, int(low[p]), int(high[p]))
        self.add([self.vertex[u]])
        self.add([self.vertex[v]])

    def add(self, clause: Iterable[int]) -> None:
        """Write a clause, without its constants."""
        literals = [int(x) for x in clause if x != FALSE]
        if TRUE not in literals:
            self._emit(literals or [FALSE])

    def _add_rows(self, *columns: Literals) -> None:
        """Write a clause for each row of some arrays of literals."""
        rows = np.stack(np.broadcast_arrays(*columns), axis=-1).reshape(-1, len(columns))
        for clause in rows[(rows != TRUE).all(axis=1)].tolist():
            self._emit(clause)

    def _new(self, count: int) -> Literals:
        """Return so many new variables."""
        self._last += count
        return np.arange(self._last - count + 1, self._last + 1)

    def _variable(self) -> int:
        self._last += 1
        return self._last

    def _label(self, p: int, low: int, high: int) -> None:
        """If ``p`` is a vertex, it has exactly one label from ``low`` to ``high``."""
        (near, far), top = self.member[:, :, p], self.distance
        near[low : high + 1] = self._new(high - low + 1)
        is_vertex = near[high]
        near[high:] = far[top - low :] = is_vertex
        far[top - high : top - low] = self._new(high - low)
        for a in range(low, high):
            beyond = far[top - a - 1]
            self.add([-near[a], near[a + 1]])
            self.add([-beyond, far[top - a]])
            self.add([-near[a], -beyond])
            self.add([-is_vertex, near[a], beyond])

    def pair_bounds(self, reach: int) -> None:
        """Lemma 3: labels differ by no more than the pair's bound, where that is within reach."""
        top, (near, far) = self.distance, self.member
        for p in self.possible.tolist():
            bound = self.bounds.table[p]
            others = self.possible[bound[self.possible] <= reach]
            for a in range(self._first[NEAR][p], self._sure[NEAR][p] + 1):
                others = others[(a + bound[others] < self._sure[NEAR][others]) & (others != p)]
                self._add_rows(-near[a, p], -far[top - a - bound[others] - 1, others])

    def collinear(self) -> None:
        """No vertex lies between two others."""
        points, vertex = self.bounds.points, self.vertex
        for position, p in enumerate(self.possible.tolist()):
            later = self.possible[position + 1 :]
            steps = np.gcd.reduce(points[later] - points[p], axis=1)
            for j in range(1, int(steps.max(initial=0))):
                later, steps = later[steps > j], steps[steps > j]
                between = p + (later - p) // steps * j  # numbers are linear in the coordinates
                self._add_rows(-vertex[p], -vertex[later], -vertex[between])

    def lattice_points(self, triangles: list[IntegerRows]) -> None:
        """Give each point a variable for "it lies in the polytope"; state convexity in those."""
        points, k = self.bounds.points, self.bounds.k
        self.inside = inside = self._new(len(points))
        self._add_rows(-self.vertex[self.possible], inside[self.possible])
        for p, x in enumerate(points):
            steps = np.gcd.reduce(points - x, axis=1)
            far = np.flatnonzero(steps > 1)
            self._add_rows(-inside[p], -inside[far], inside[p + (far - p) // steps[far]])
            if self.vertex[p] != FALSE:
                has_mirror = ((2 * x - points >= 0) & (2 * x - points <= k)).all(axis=1)
                ends = np.flatnonzero(((steps == 1) & has_mirror)[:p])
                self._add_rows(-inside[ends], -inside[2 * p - ends], -self.vertex[p])
        for triangle in triangles:
            corners = points + np.array(triangle)[:, None]
            centres = np.flatnonzero(((corners >= 0) & (corners <= k)).all(axis=(0, 2)))
            some_outside = -inside[self.bounds.number(corners[:, centres])]
            self._add_rows(*some_outside, inside[centres])
            self._add_rows(*some_outside, -self.vertex[centres])

    def simplex(self, points: Sequence[int]) -> None:
        """The first point is in the hull of the others, so they are not all vertices."""
        self.add(-self.vertex[list(points)])

    def half_space(self, end: int, directions: IntegerRows) -> None:
        """Some functional is least at an end alone. Where it rises twice, it does on the sum."""
        rises: dict[tuple[int, ...], int] = {}
        for step in map(tuple, directions):
            back = tuple(-a for a in step)
            rises[step] = -rises[back] if back in rises else self._variable()

        def literals(vectors: Counts) -> Literals:
            steps = primitive_rows(vectors)
            return np.array([rises.get(x, TRUE) for x in map(tuple, steps.tolist())], dtype=int)

        self._add_rows(-self.vertex, literals(self.bounds.points - self.bounds.points[end]))
        steps, own = np.array(list(rises)), np.array(list(rises.values()))
        for i in range(len(steps)):
            self._add_rows(-own[i], -own[:i], literals(steps[i] + steps[:i]))

    def growth(self, c: Sequence[int]) -> None:
        """Lemma 2: each set reaches higher in ``c`` than the one before, until it is at the top."""
        values = self.bounds.points[self.possible] @ c
        ends = self.bounds.points[[self.u, self.v]] @ c
        keep = values >= ends.min()
        points = self.possible[keep]
        heights, levels = np.unique(values[keep], return_inverse=True)
        starts = heights.searchsorted(ends)
        on_level = [points[levels == i] for i in range(len(heights))]
        [any_vertex] = self._reaching(self.vertex[None], on_level, starts.max())
        self._add_rows(-self.vertex[points], any_vertex[levels])
        reached = []
        for side, start in enumerate(starts):
            sets = np.vstack([self._reaching(self.member[side, :-1], on_level, start), any_vertex])
            first, sure = self._first[side][points], self._sure[side][points]
            steps = np.arange(self.distance)[:, None]
            a, i = ((first <= steps) & (steps <= sure)).nonzero()
            self._add_rows(-self.member[side, a, points[i]], sets[a, levels[i]])
            self._add_rows(-sets[:-1], sets[1:])
            self._add_rows(-sets[:-1, :-1], -any_vertex[1:], sets[1:, 1:])
            reached.append(sets)
        # The sets of both sides meet the top level in one face, whose diameter is bounded.
        for i in range(starts.max(), len(heights)):
            a = np.arange(max(self.distance - self._face_bound(c, on_level[i]), 0))
            self._add_rows(-reached[NEAR][a, i], -reached[FAR][a[::-1], i], any_vertex[i + 1])

    def _reaching(self, sets: Literals, on_level: list[Indices], start: int) -> Literals:
        """Return literals "the set has a point on this level or above", with a last false one."""
        reaches = np.full((len(sets), len(on_level) + 1), FALSE)
        reaches[:, : start + 1] = TRUE
        for i in range(len(on_level) - 1, start, -1):
            for row, members in zip(reaches, sets[:, on_level[i]].tolist(), strict=True):
                row[i] = above = int(row[i + 1])
                if members := [x for x in members if x != FALSE]:
                    row[i] = here = self._variable()
                    self._emit([-here, above, *members])
                    self.add([-above, here])
        return reaches

    def _face_bound(self, c: Sequence[int], points: Indices) -> int:
        """Lemma 1: a face on a level of ``c`` is a polytope of one dimension less."""
        shadows = (self.bounds.projected(j)[points] for j, a in enumerate(c) if a)
        return min(int(self.bounds.below[np.ix_(x, x)].max()) for x in shadows)

    def long_edge(self, p: int, q: int, c: Sequence[int]) -> None:
        """Lemma 2 at one point: if ``q`` is a vertex, ``p`` has a neighbour that is higher in c."""
        values = self.bounds.points @ c
        higher = self.member[:, :, values > values[p]].tolist()
        for side in NEAR, FAR:
            for a in range(self._first[side][p], min(self._sure[side][p] + 1, self.distance)):
                self.add([-self.member[side, a, p], -self.vertex[q], *higher[side][a + 1]])

    def greatest_image(self, symmetry: Symmetry, order: Sequence[int]) -> None:
        """Read in this order, the vertices come lexicographically after those of their image."""
        images, equal = self.bounds.images(symmetry), TRUE
        for p in order:
            own, other = self.vertex[p], self.vertex[images[p]]
            if own != other:
                self.add([-equal, own, -other])
                still = self._variable()
                self.add([-equal, own, still])
                self.add([-equal, -other, still])
                equal = still

    def neighbours(self) -> Indices:
        """Return the points that may be adjacent to ``u``."""
        return self.possible[self._first[NEAR][self.possible] == 1]
