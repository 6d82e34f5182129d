"""The checker's formula for a part of a certificate, each clause justified as it is written."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations, count, pairwise
from math import gcd
from operator import add
from typing import Any

from .cube import Cube, Point, difference, direction, dot, hold_origin, require

_TRUE = 1


class Clauses:
    """``rows`` hold for some polytope, if any has vertices ``u`` and ``v`` at least so far apart.

    ``near[p][a]`` says that p is a vertex whose distance from ``u``, cut off at ``top``, is at most
    ``a``; ``far[p][b]`` that it is at least ``top - b``. ``cases`` are the splits' assumptions.
    """

    def __init__(self, cube: Cube, step: dict[str, Any], part: dict[str, Any]) -> None:
        self.cube, self.u, self.v, self.top = cube, step["u"], step["v"], step["distance"]
        self.rows: list[list[int]] = [[_TRUE]]
        self.fresh = count(_TRUE + 1)
        self._labels()
        self._pair_bounds(part["reach"])
        self._segments()
        for end in self.u, self.v:
            self._half_space(self.cube.points[end], part["directions"])
        for points in part["simplices"]:
            self._simplex(points)
        for c in part["functionals"]:
            self._growth(self._heights(c), c)
        for edge in part["edges"]:
            self._improvement(edge)
        require(not (part["symmetries"] and part["splits"]), "a split comes with symmetries")
        for symmetry in part["symmetries"]:
            self._greatest_image(symmetry, part["order"])
        self.cases = [self._cone(step["lines"], split) for split in part["splits"]]

    def _add(self, *literals: int) -> None:
        if _TRUE not in literals:
            self.rows.append([x for x in literals if x != -_TRUE] or [-_TRUE])

    def _point(self, p: int) -> Point:
        require(0 <= p < len(self.cube.points), f"the cube has no point {p}")
        return self.cube.points[p]

    def _heights(self, c: Sequence[int]) -> list[int]:
        require(len(c) == self.cube.d and any(c), f"{c} is not a functional")
        return [dot(c, x) for x in self.cube.points]

    def _labels(self) -> None:
        """A label lies between what the bounds to ``v`` and to ``u`` allow; only ``u`` has 0."""
        top, bounds = self.top, self.cube.bound[[self.u, self.v]].T.tolist()
        self.ranges = [
            range(max(top - to_v, p != self.u), min(to_u, top) + 1)
            for p, (to_u, to_v) in enumerate(bounds)
        ]
        self.alive = [p for p, labels in enumerate(self.ranges) if labels]
        self.near = [[-_TRUE] * (top + 1) for _ in bounds]
        self.far = [[-_TRUE] * (top + 1) for _ in bounds]
        for p in self.alive:
            near, far, labels, vertex = self.near[p], self.far[p], self.ranges[p], next(self.fresh)
            near[labels[-1] :] = [vertex] * (top + 1 - labels[-1])
            far[top - labels[0] :] = [vertex] * (labels[0] + 1)
            for a in labels[:-1]:
                near[a], far[top - a - 1] = next(self.fresh), next(self.fresh)
                self._add(-vertex, near[a], far[top - a - 1])
                self._add(-near[a], -far[top - a - 1])
            for sets in near, far:
                for smaller, larger in pairwise(sets):
                    if smaller != larger:
                        self._add(-smaller, larger)
        self.vertex = [sets[top] for sets in self.near]
        self._add(self.vertex[self.u])
        self._add(self.vertex[self.v])

    def _pair_bounds(self, reach: int) -> None:
        """Two labels differ by at most the distance of their vertices."""
        for p in self.alive:
            bounds, near, own = self.cube.bound[p].tolist(), self.near[p], self.ranges[p]
            for q in self.alive:
                if q != p and bounds[q] <= reach:
                    for a in range(own.start, min(own.stop, self.ranges[q][-1] - bounds[q])):
                        self.rows.append([-near[a], -self.far[q][self.top - a - bounds[q] - 1]])

    def _segments(self) -> None:
        """A lattice point strictly between two vertices is no vertex."""
        points, vertex = self.cube.points, self.vertex
        for i, p in enumerate(self.alive):
            for q in self.alive[:i]:
                if (steps := gcd(*map(int.__sub__, points[p], points[q]))) > 1:
                    # A point's number is linear in its coordinates.
                    for between in range(q, p, (p - q) // steps)[1:]:
                        self._add(-vertex[p], -vertex[q], -vertex[between])

    def _simplex(self, points: list[int]) -> None:
        """Nor is a point in the hull of other vertices."""
        require(
            len(set(points)) == len(points) > 2, f"the simplex {points} repeats or lacks points"
        )
        inner, *corners = map(self._point, points)
        vectors = tuple(difference(x, inner) for x in corners)
        require(hold_origin(vectors), f"a false simplex: {inner} is not inside {corners}")
        self._add(*(-self.vertex[p] for p in points))

    def _half_space(self, end: Point, directions: list[list[int]]) -> None:
        """A generic functional is positive from a vertex to all others, and on sums where it is."""
        positive: dict[Point, int] = {}
        for x in map(direction, directions):
            require(len(x) == self.cube.d and any(x), f"{x} is not a direction")
            if x not in positive:
                positive[x] = next(self.fresh)
                positive[tuple(-a for a in x)] = -positive[x]
        for p in self.alive:
            ray = direction(difference(self.cube.points[p], end))
            self._add(-self.vertex[p], positive.get(ray, _TRUE))
        for x, y in combinations(positive, 2):
            total = direction(list(map(add, x, y)))
            self._add(-positive[x], -positive[y], positive.get(total, _TRUE))

    def _growth(self, heights: list[int], c: Sequence[int]) -> None:
        """A vertex that is not on top has a higher neighbour; those on top are in one face."""
        on = defaultdict(list)
        for p in self.alive:
            on[heights[p]].append(p)
        starts, top = (heights[self.u], heights[self.v]), self.top
        levels = sorted(t for t in on if t >= min(starts))
        anything = self._attains(self.near, top, on, levels, max(starts))
        sides = []
        for sets, start in zip((self.near, self.far), starts, strict=True):
            attains = [self._attains(sets, a, on, levels, start) for a in range(top)] + [anything]
            for smaller, larger in pairwise(attains):
                for i in range(len(levels)):
                    self._add(-smaller[i], larger[i])
                    self._add(-smaller[i], -anything[i + 1], larger[i + 1])
            sides.append(attains)
        for i, t in enumerate(levels):
            if t >= max(starts):
                spare = top - self._diameter_on(on[t], c) - 1
                for a in range(spare + 1):
                    self._add(-sides[0][a][i], -sides[1][spare - a][i], anything[i + 1])

    def _attains(self, sets: Any, a: int, on: Any, levels: list[int], start: int) -> list[int]:
        """Define, for each level and one more, "the set has a point that high"."""
        literals = [-_TRUE]
        for t in reversed(levels):
            members = [sets[p][a] for p in on[t] if sets[p][a] != -_TRUE]
            if t <= start:  # the set holds its own end
                literals.append(_TRUE)
            elif members:
                literals.append(next(self.fresh))
                self._add(-literals[-1], literals[-2], *members)
                self._add(-literals[-2], literals[-1])
                # A point that was sure to be in the set before implies this through that set.
                new = (p for p in on[t] if a in (0, self.top) or sets[p][a] != sets[p][a - 1])
                self.rows += [[-sets[p][a], literals[-1]] for p in new if sets[p][a] != -_TRUE]
            else:
                literals.append(literals[-1])
        return literals[::-1]

    def _diameter_on(self, points: list[int], c: Sequence[int]) -> int:
        """Dropping a coordinate that ``c`` uses maps a level one to one into the facet."""
        facet: Any = self.cube.facet
        shadows = (self.cube.shadows(points, axis) for axis, a in enumerate(c) if a)
        return min(int(facet.bound[x][:, x].max()) for x in shadows)

    def _improvement(self, edge: list[int]) -> None:
        """If the higher ``q`` is a vertex too, the vertex ``p`` has a higher neighbour."""
        heights, (p, q) = self._heights(edge[2:]), edge[:2]
        require(
            dot(edge[2:], self._point(q)) > dot(edge[2:], self._point(p)), f"{edge} does not rise"
        )
        higher = [r for r in self.alive if heights[r] > heights[p]]
        for sets in self.near, self.far:
            for a in range(self.top):
                self._add(-sets[p][a], -self.vertex[q], *(sets[r][a + 1] for r in higher))

    def _greatest_image(self, symmetry: list[list[int]], order: list[int]) -> None:
        """Of a polytope's images that keep ``u`` and ``v``, take the greatest in this order."""
        d, ends = self.cube.d, {self.u, self.v}
        is_symmetry = list(map(len, symmetry)) == [d, d] and sorted(symmetry[0]) == list(range(d))
        require(is_symmetry, f"{symmetry} is no symmetry of the cube")
        require({self.cube.moved(p, *symmetry) for p in ends} == ends, f"{symmetry} moves the pair")
        tied = _TRUE
        for p in order:
            self._point(p)
            mine, theirs = self.vertex[p], self.vertex[self.cube.moved(p, *symmetry)]
            if mine != theirs:
                self._add(-tied, mine, -theirs)
                tied, before = next(self.fresh), tied
                self._add(-before, mine, tied)
                self._add(-before, -theirs, tied)

    def _cone(self, lines: list[list[int]], split: list[list[int]]) -> list[int]:
        """No vertex is behind ``u`` on a line, and all are in the cone of the edges at ``u``."""
        c, *normals = split
        back = {direction([a if dot(c, x) < 0 else -a for a in x]) for x in lines}
        vectors = {p: difference(self.cube.points[p], self.cube.points[self.u]) for p in self.alive}
        excluded = {p for p, x in vectors.items() if direction(x) in back}
        edges = [x for p, x in vectors.items() if 1 in self.ranges[p] and p not in excluded]
        for normal in normals:
            require(all(dot(normal, x) >= 0 for x in edges), f"{normal} cuts off a possible edge")
            excluded |= {p for p, x in vectors.items() if dot(normal, x) < 0}
        return [-self.vertex[p] for p in sorted(excluded)]
