"""List a polytope's vertices and facets, given points or given inequalities."""

from __future__ import annotations

from typing import Any

import numpy as np
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_latdiam.arithmetic.arrays import largest, zero_products
from sage_latdiam.arithmetic.elimination import independent
from sage_latdiam.arithmetic.rationals import exact_product, integer_array
from sage_latdiam.skeletons.hulls.engines import Rows, extreme_rays

from .incidences import FaceLattice
from .skeleton import HullPolytope

EMPTY = "the polyhedron is empty, so it has no vertices; check its points or inequalities"
UNBOUNDED = "the polyhedron is unbounded (it has a ray or a line); bound it to get a polytope"

_CROWD = 1000  # points, from which those inside the hull of a sample are dropped first


def of_points(points: Any, seconds: float = 0) -> HullPolytope:
    """Return the hull of an array of distinct points ``(q, q x)``, or time out."""
    ring = ZZ if (points[:, 0] == 1).all() else QQ
    if len(points) > _CROWD and points.shape[1] <= 6 and largest(points) < 2**1000:
        points = _outer(_outer(points, 60), 400 if points.shape[1] <= 5 else 120)
    facets, equations = extreme_rays(points.tolist(), [], seconds)
    if len(points) == 1:
        return HullPolytope(points, [], equations, FaceLattice(1, ()), ring)
    least = points.shape[1] - 1 - len(equations)
    faces = FaceLattice(len(points), zero_products(integer_array(facets), points, least))
    kept = faces.dual().true_facets()
    if len(kept) < len(points):
        points, faces = points[kept], faces.face(kept, range(len(facets)))
    return HullPolytope(points, facets, equations, faces, ring)


def _outer(points: Any, directions: int) -> Any:
    """Drop points that are proven to lie strictly inside the hull of some extreme ones."""
    flat = (points[:, 1:] / points[:, :1]).astype(float)
    flat = (flat - flat.mean(axis=0)) / (np.ptp(flat, axis=0) + 1e-300)
    guesses = np.random.default_rng(0).normal(size=(directions, flat.shape[1]))
    sample = sorted({int((flat @ c).argmax()) for c in guesses})
    facets, equations = extreme_rays(points[sample].tolist(), [])
    inner = np.ones(len(points), dtype=bool)
    inner[sample] = False
    for rows, holds in (equations, np.equal), (facets, np.greater):
        for row in integer_array(rows):
            inner[inner] = holds(exact_product(points[inner], row), 0)
    return points[~inner]


def of_constraints(
    n: int, inequalities: Rows, equations: Rows, ring: Any = QQ, rays: Rows | None = None
) -> HullPolytope:
    """Return the polytope of integer rows ``[b, a1, ..., an]``, or say why there is none.

    ``rays`` are its vertices ``(q, q x)``, if they are known.
    """
    rays, lines = (rays, []) if rays else extreme_rays([*inequalities, [1] + [0] * n], equations)
    if not any(ray[0] for ray in rays):
        raise ValueError(EMPTY)
    if lines or not all(ray[0] for ray in rays):
        raise ValueError(UNBOUNDED)
    vertices, rows = integer_array(rays), integer_array(inequalities).reshape(-1, n + 1)
    faces = FaceLattice(len(rows), zero_products(vertices, rows, n - len(equations))).dual()
    everything = (1 << len(rays)) - 1
    implied = [x for x, on in zip(inequalities, faces.facet_masks, strict=True) if on == everything]
    equations = [*equations, *implied]
    kept = faces.true_facets()
    if len(kept) < len(rows):
        faces = faces.face(np.arange(len(rays)), kept)
    basis = [equations[i] for i in independent(equations)]
    return HullPolytope(vertices, [inequalities[f] for f in kept], basis, faces, ring)
