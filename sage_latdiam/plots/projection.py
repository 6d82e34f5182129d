"""Choose a view of a polytope in the plane. Floating point is enough for a drawing."""

from __future__ import annotations

from itertools import pairwise
from typing import Any

import numpy as np

from sage_latdiam.questions.bounds.embedding import projection
from sage_latdiam.skeletons.listed.skeleton import ListedPolytope
from sage_latdiam.skeletons.vertices import VertexSkeleton

_VIEWS = 400


def has_grid(polytope: VertexSkeleton) -> bool:
    """Tell whether the lattice is coarse enough to draw."""
    return polytope.is_rational and polytope.scale() < 10**6 and polytope.k() <= 40


def own_coordinates(polytope: VertexSkeleton) -> tuple[Any, list[str] | None]:
    """Return the vertices in few dimensions, and the axes' names if these are the user's own.

    In the plane they stay where Sage draws them, unless floats cannot tell them apart.
    """
    if polytope.ambient_dim <= 2:
        given = np.array(polytope.points, dtype=object)
        size, spread = abs(given).max(initial=0), abs(given - given[0]).max(initial=0)
        if size < 10**100 and (not spread or spread * 10**100 > 1 and spread * 10**9 > size):
            return given.astype(float), [f"$x_{j}$" for j in range(polytope.ambient_dim)]
    if not polytope.is_rational or polytope.scale() > 2**64:
        points = _floats(polytope)
        points -= points.mean(axis=0)
        return points @ np.linalg.svd(points, full_matrices=False)[2][: polytope.dim()].T, None
    embedding = projection(polytope)
    kept = [j for c in embedding.functionals for j in c]
    if has_grid(polytope) and all(abs(x[j]) < 10**6 for x in polytope.points for j in kept):
        points = np.array([[float(x[j]) for j in kept] for x in polytope.points])
        return points, [f"$x_{{{j}}}$" for j in kept]
    rows = [
        [a / w for a, w in zip(x, embedding.widths, strict=True)] for x in embedding.lattice.points
    ]
    return np.array(rows), None


def _floats(polytope: VertexSkeleton) -> Any:
    points = np.array(polytope.points, dtype=object)
    points = points - points[0]
    return (points / abs(points).max()).astype(float)


def readable_view(points: Any, route: list[int], normals: Any = None) -> tuple[Any, Any]:
    """Return the points in the plane and the direction of sight.

    Of many seeded views it takes the one that best keeps the path's vertices off other vertices
    and off its other edges. With the ``normals`` of :func:`flanks`, it also crosses the front.
    """
    rng = np.random.default_rng(0)
    points = (points - points.mean(axis=0)) / np.ptp(points, axis=0).max()
    shown = points[route + [x for x in range(min(len(points), 60)) if x not in route]]

    def merit(frame: Any) -> float:
        clearance = _clearance(shown @ frame[:, :2], len(route), len(frame))
        if normals is None or not len(normals):
            return clearance
        facing = (normals @ frame[:, 2] > 0.1).sum(axis=1)
        return min(clearance, 0.05) * (0.05 + np.array([0, 0.3, 1])[facing].mean()) ** 4

    draws = rng.normal(size=(_VIEWS, points.shape[1], 3))
    frames = (q * np.sign(r.diagonal()) for q, r in map(np.linalg.qr, draws))
    frame = max(frames, key=merit)
    return points @ frame[:, :2], frame[:, 2]


def _clearance(flat: Any, length: int, dimension: int) -> float:
    others = flat if dimension == 3 else flat[:length]
    weights = np.where(np.arange(len(others)) < length, 1, 8)  # the path's own vertices matter most
    least = np.inf
    for i in range(length - 1):
        a, along = flat[i], flat[i + 1] - flat[i]
        rest = np.delete(others, [i, i + 1], axis=0) - a
        feet = np.clip(rest @ along / (along @ along + 1e-12), 0, 1)[:, None] * along
        gaps = np.hypot(*(rest - feet).T) * np.delete(weights, [i, i + 1])
        least = min(least, np.hypot(*along) / 2, *gaps)
    return float(least / np.ptp(flat, axis=0).max())


def flanks(polytope: ListedPolytope, points: Any, route: list[int]) -> Any:
    """Return the outward normals of the two facets of a 3-polytope at each edge of a route."""
    normals, masks = _normals(polytope, points), polytope.faces.vertex_masks
    pairs = (
        [f for f in range(len(normals)) if (masks[a] & masks[b]) >> f & 1]
        for a, b in pairwise(route)
    )
    return np.array([normals[pair] for pair in pairs if len(pair) == 2])


def hidden_edges(polytope: ListedPolytope, points: Any, sight: Any) -> set[tuple[int, int]]:
    """Return the edges of a 3-polytope that lie on no facet turned to the viewer."""
    facing = sum(1 << int(f) for f in (_normals(polytope, points) @ sight > 0).nonzero()[0])
    masks = polytope.faces.vertex_masks
    return {(a, b) for a, b in polytope.faces.edges if not masks[a] & masks[b] & facing}


def _normals(polytope: ListedPolytope, points: Any) -> Any:
    normals, centre = [], points.mean(axis=0)
    for vertices in polytope.faces.facets:
        middle = points[vertices].mean(axis=0)
        normal = np.linalg.svd(points[vertices] - middle, full_matrices=False)[2][-1]
        normals.append(normal * np.sign(normal @ (middle - centre)))
    return np.array(normals)
