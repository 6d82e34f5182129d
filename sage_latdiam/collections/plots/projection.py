"""Choose a view of a polytope in the plane. Floating point is enough for a drawing."""

from __future__ import annotations

from typing import Any

import numpy as np

from sage_latdiam.questions.bounds.embedding import projection
from sage_latdiam.skeletons.listed.skeleton import ListedPolytope
from sage_latdiam.skeletons.vertices import VertexSkeleton

_VIEWS = 200


def own_coordinates(polytope: VertexSkeleton) -> tuple[Any, list[str] | None]:
    """Return the vertices in the polytope's dimension, and the axes' names if it has a grid."""
    if not polytope.is_rational or polytope.scale() > 2**64:
        points = _floats(polytope)
        points -= points.mean(axis=0)
        return points @ np.linalg.svd(points, full_matrices=False)[2][: polytope.dim()].T, None
    embedding = projection(polytope)
    kept = [j for c in embedding.functionals for j in c]
    small = embedding.k() <= 40 and polytope.scale() < 10**6
    if small and all(abs(x[j]) < 10**6 for x in polytope.points for j in kept):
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


def readable_view(points: Any, route: list[int]) -> tuple[Any, Any]:
    """Return the points in the plane and the direction of sight.

    Of many seeded views it takes the one that best keeps the path's vertices off other vertices
    and off its other edges.
    """
    rng = np.random.default_rng(0)
    points = (points - points.mean(axis=0)) / np.ptp(points, axis=0).max()
    shown = route + [x for x in range(min(len(points), 60)) if x not in route]
    frames = [np.linalg.qr(rng.normal(size=(points.shape[1], 3)))[0] for _ in range(_VIEWS)]
    frame = max(frames, key=lambda f: _clearance(points[shown] @ f[:, :2], len(route), f.shape[0]))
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


def hidden_edges(polytope: ListedPolytope, points: Any, sight: Any) -> set[tuple[int, int]]:
    """Return the edges of a 3-polytope that lie on no facet turned to the viewer."""
    facing, centre = 0, points.mean(axis=0)
    for f, vertices in enumerate(polytope.faces.facets):
        middle = points[vertices].mean(axis=0)
        normal = np.linalg.svd(points[vertices] - middle, full_matrices=False)[2][-1]
        facing |= int((normal @ (middle - centre)) * (normal @ sight) > 0) << f
    masks = polytope.faces.vertex_masks
    return {(a, b) for a, b in polytope.faces.edges if not masks[a] & masks[b] & facing}
