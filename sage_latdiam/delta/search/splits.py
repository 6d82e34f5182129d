"""Split a case by the open half-space at ``u`` that holds all other vertices."""

from __future__ import annotations

from typing import Any

import numpy as np

from sage_latdiam.arithmetic.rationals import primitive
from sage_latdiam.arithmetic.separation import positive_functional
from sage_latdiam.skeletons.hulls.engines import extreme_rays

from .formula import Formula
from .lemmas import first_functionals
from .pair_bounds import PairBounds


def half_spaces(bounds: PairBounds, u: int, v: int, distance: int) -> tuple[list[Any], list[Any]]:
    """Return short lines through ``u``, and a functional from each region of their arrangement.

    Of regions that a symmetry maps to each other one is kept. All are reached by crossing walls.
    """
    formula, at = Formula(bounds, u, v, distance, lambda clause: None), bounds.points[u]
    steps = set(map(tuple, (bounds.points[formula.neighbours()] - at).tolist()))
    both_ways = [
        c for c in first_functionals(bounds.d) if {tuple(c), tuple(-a for a in c)} <= steps
    ]
    if not both_ways:
        return [], []
    lines = np.array([c for c in both_ways if c > [0] * bounds.d])
    images = np.array(
        [lines[:, order] * (1 - 2 * np.array(f)) for order, f in bounds.symmetries(u, v)]
    )

    def name(c: Any) -> bytes:
        return min(map(bytes, np.packbits(images @ c > 0, axis=1)))

    found = [3 ** np.arange(bounds.d)]
    seen = {name(found[0])}
    for c in found:
        positive = lines * np.sign(lines @ c)[:, None]
        for wall in _walls(positive):
            crossed = positive * np.where(np.arange(len(lines)) == wall, -1, 1)[:, None]
            beyond = positive_functional(crossed)
            if beyond is not None and name(beyond) not in seen:
                seen.add(name(beyond))
                found.append(_shortened(beyond, crossed))
    return lines.tolist(), [c.tolist() for c in found]


def _walls(positive: Any) -> Any:
    """A vector that is the sum of two others is no wall of their cone."""
    codes = positive @ 5 ** np.arange(positive.shape[1])
    return (~np.isin(codes, codes[:, None] + codes)).nonzero()[0]


def _shortened(c: Any, positive: Any) -> Any:
    size = int(abs(c).max())
    rounded = ((c * n + size // 2) // size for n in range(1, 1000))
    return next((x for x in rounded if (positive @ x > 0).all()), c)


def confined(formula: Formula, lines: list[Any], c: list[int]) -> tuple[list[Any], list[int]]:
    """Return the facets of a region's cone at ``u``, and literals that keep the vertices in it."""
    vectors = formula.bounds.points - formula.bounds.points[formula.u]
    behind = {tuple(a * (-1 if np.dot(c, line) > 0 else 1) for a in line) for line in lines}
    directions = vectors // np.maximum(np.gcd.reduce(vectors, axis=1), 1)[:, None]
    outside = np.array([x in behind for x in map(tuple, directions.tolist())])
    edges = [vectors[w].tolist() for w in formula.neighbours() if not outside[w]]
    normals, equations = extreme_rays(edges or [[0] * len(c)], [])
    normals += [primitive([s * a for a in row]) for row in equations for s in (1, -1)]
    for normal in normals:
        outside |= vectors @ normal < 0
    return normals, (-formula.vertex[formula.possible[outside[formula.possible]]]).tolist()
