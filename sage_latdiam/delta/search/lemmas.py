"""What a model of the formula gets wrong about its own hull, as lemmas that exclude it."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, lru_cache
from typing import Any

import numpy as np

from sage_latdiam.arithmetic.arrays import kernel
from sage_latdiam.arithmetic.forms import Row, sparse
from sage_latdiam.arithmetic.linear_programs import minimise
from sage_latdiam.skeletons.conversion import as_listed

_MOST_FUNCTIONALS = 5000  # that a model is held against
_MOST_DIRECTIONS = 250
_AT_ONCE = 2  # of those that it breaks


@cache
def short_functionals(d: int) -> Any:
    """Return primitive functionals, the shortest first."""
    size = max(r for r in range(1, 12) if r == 1 or (2 * r + 1) ** d <= _MOST_FUNCTIONALS)
    box = np.indices((2 * size + 1,) * d).reshape(d, -1).T - size
    box = box[np.gcd.reduce(box, axis=1) == 1]
    return box[np.argsort((box * box).sum(axis=1), kind="stable")]


def first_functionals(d: int) -> list[list[int]]:
    """Return those in ``{-1, 0, 1}^d``; in high dimension, with few entries."""
    most = d if d <= 4 else 2
    return [
        c for c in short_functionals(d).tolist() if max(map(abs, c)) == 1 and np.dot(c, c) <= most
    ]


def directions(d: int) -> list[list[int]]:
    """Return the steps from an end on which its half-space is followed."""
    size = {2: 3, 3: 2}.get(d, 1)
    return [c for c in short_functionals(d).tolist() if max(map(abs, c)) <= size][:_MOST_DIRECTIONS]


@lru_cache(maxsize=2**16)
def _surrounds_zero(vectors: tuple[tuple[int, ...], ...]) -> bool:
    """Tell whether the vectors are the vertices of a simplex with 0 inside."""
    weights = kernel(np.array(vectors).T)
    return len(weights) == 1 and min(weights[0]) > 0


def inner_points(points: Any) -> Iterator[list[int]]:
    """Yield small simplices, each after a point that it holds. Floating point may miss some."""
    from scipy.optimize import nnls  # slow to import

    n, d = points.shape
    target = np.eye(d + 1)[-1]
    centred = n * points - points.sum(axis=0)
    products = centred @ centred.T
    for p in ((products >= products.diagonal()).sum(axis=0) > 1).nonzero()[0].tolist():
        vectors = points - points[p]
        nearest = np.argsort((vectors * vectors).sum(axis=1), kind="stable")[1:]
        system, found, size = np.vstack([vectors[nearest].T, np.ones(n - 1)]), None, n - 1
        while size:
            try:
                weights, distance = nnls(system[:, :size], target)
            except (RuntimeError, np.linalg.LinAlgError):
                break
            if distance > 1e-9:
                break
            used = (weights > 1e-9).nonzero()[0]
            found, size = nearest[used], int(used[-1]) * 2 // 3
        if found is not None and _surrounds_zero(tuple(map(tuple, vectors[found].tolist()))):
            yield [p, *sorted(found.tolist())]


def stalled_functionals(points: Any, labels: Any) -> list[list[int]]:
    """Return the shortest functionals in which some set reaches no higher than the one before."""
    functionals, top = short_functionals(points.shape[1]), int(labels.max())
    values = points @ functionals.T
    floor = values.min()
    layers = np.array([values[labels == a].max(axis=0, initial=floor) for a in range(top + 1)])
    stalled = np.zeros(len(functionals), dtype=bool)
    for heights in map(np.maximum.accumulate, (layers, layers[::-1])):
        stalled |= ((heights[1:] == heights[:-1]) & (heights[1:] < heights[-1])).any(axis=0)
    return functionals[stalled][:_AT_ONCE].tolist()


def against_the_hull(points: Any, labels: Any) -> tuple[list[list[int]], list[list[int]]]:
    """Return simplices around inner points; or else long edges, as their ends and a functional."""
    polytope, k = as_listed(points.tolist()), int(points.max())
    if polytope.n_vertices() < len(points):
        inner = [p for p, x in enumerate(points.tolist()) if tuple(x) not in polytope.index]
        return [_exact_simplex(points, inner[0])], []
    edges = []
    masks, facets = polytope.faces.vertex_masks, polytope.constraints()[0]
    for ends in polytope.faces.edges:
        p, q = sorted(ends, key=labels.__getitem__)
        if labels[q] - labels[p] > 1:
            c, along = np.zeros(points.shape[1], dtype=int), points[q] - points[p]
            for f, row in enumerate(facets):
                if (masks[p] & masks[q]) >> f & 1:
                    c[list(row.terms)] -= list(row.terms.values())
            edges.append([p, q, *(c * (k * abs(along).sum() + 1) + along).tolist()])
    return [], edges


def _exact_simplex(points: Any, p: int) -> list[int]:
    others = [q for q in range(len(points)) if q != p]
    equations = [Row(0, sparse(column)) for column in (points[others] - points[p]).T.tolist()]
    columns = range(len(others))
    equations.append(Row(-1, dict.fromkeys(columns, 1)))
    weights = minimise({}, [Row(0, {j: 1}) for j in columns], equations)
    return [p, *(others[j] for j in sorted(weights))]
