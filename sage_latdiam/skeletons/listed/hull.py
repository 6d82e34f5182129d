"""List a polytope's vertices and facets, given points or given inequalities."""

from __future__ import annotations

import numpy as np
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.rings.ring import Ring

from sage_latdiam.arithmetic.arrays import largest, primitive_rows
from sage_latdiam.arithmetic.farkas import is_positively_spanning
from sage_latdiam.arithmetic.rationals import exact_product, integer_array
from sage_latdiam.arithmetic.signs import product_signs
from sage_latdiam.arithmetic.types import HomogeneousRows, IntegerRows
from sage_latdiam.skeletons.hulls.cone import reduced
from sage_latdiam.skeletons.hulls.engines import extreme_rays, rays_of
from sage_latdiam.skeletons.hulls.limits import check_vertices
from sage_latdiam.skeletons.incidences.face_lattice import FaceLattice

from .skeleton import HullPolytope

EMPTY = "the polyhedron is empty, so it has no vertices; check its points or inequalities"
UNBOUNDED = "the polyhedron is unbounded (it has a ray or a line); bound it to get a polytope"

# Among many points in few dimensions most lie inside, and the hull of a sample shows that cheaply.
_CROWD = 1000
_CROWD_DIMENSION = 5
_LARGEST_FLOAT = 2**1000  # the sample is chosen in floats, which end at 2^1024
_TINY_RANGE = 1e-300  # keeps a constant coordinate from a division by zero
_SAMPLES = 60, 300  # directions whose extreme points form a first sample, and then a finer one


def of_points(points: HomogeneousRows, seconds: float = 0) -> HullPolytope:
    """Return the hull of distinct points ``(q, q x)``; with ``seconds``, perhaps time out."""
    ring = ZZ if (points[:, 0] == 1).all() else QQ
    is_crowd = len(points) > _CROWD and points.shape[1] - 1 <= _CROWD_DIMENSION
    if is_crowd and largest(points) < _LARGEST_FLOAT:
        outer = points
        for directions in _SAMPLES:
            outer = _outer(outer, directions)
        hull = _of_all_points(outer, ring, seconds)
        facets = integer_array(hull.facet_rows)
        # The hull of the sample was perhaps only tested, so the dropped points are checked too.
        if all(signs.min() >= 0 for signs in product_signs(facets, points)):
            return hull
    return _of_all_points(points, ring, seconds)


def _of_all_points(points: HomogeneousRows, ring: Ring, seconds: float) -> HullPolytope:
    """The points are the rows of a cone. Its rays are their facets, its lines their equations."""
    cone = reduced(points, [])
    if len(points) == 1:
        return HullPolytope(points, [], cone.lines, FaceLattice(1, ()), ring)
    found = rays_of(cone, seconds=seconds)
    vertices = points[[cone.origins[row] for row in found.facets]]
    facets = cone.lifted(found.rays).tolist()
    return HullPolytope(vertices, facets, cone.lines, found.incidences.dual(), ring)


def _outer(points: HomogeneousRows, directions: int) -> HomogeneousRows:
    """Drop the points that lie strictly inside the hull of some extreme ones."""
    flat = (points[:, 1:] / points[:, :1]).astype(float)
    flat = (flat - flat.mean(axis=0)) / (np.ptp(flat, axis=0) + _TINY_RANGE)
    guesses = np.random.default_rng(0).normal(size=(directions, flat.shape[1]))
    sample = sorted({int((flat @ c).argmax()) for c in guesses})
    facets, equations = extreme_rays(points[sample].tolist(), [])
    inner = np.ones(len(points), dtype=bool)
    inner[sample] = False
    for row in integer_array(equations):
        inner[inner] = exact_product(points[inner], row) == 0
    for row in integer_array(facets):
        inner[inner] = exact_product(points[inner], row) > 0
    return points[~inner]


def of_constraints(
    n: int, inequalities: IntegerRows, equations: IntegerRows, ring: Ring = QQ
) -> HullPolytope:
    """Return the polytope of integer rows ``[b, a1, ..., an]``, or say why there is none."""
    inequalities = [*inequalities, [1] + [0] * n]  # the q of a vertex (q, q x) is not negative
    cone = reduced(integer_array(inequalities), equations)
    if 0 not in cone.coordinates:
        raise ValueError(EMPTY)
    if cone.lines or not is_positively_spanning(cone.rows[:, 1:]):
        raise ValueError(UNBOUNDED)
    if cone.dim == 1:
        return HullPolytope(
            primitive_rows(cone.basis), [], cone.equations, FaceLattice(1, ()), ring
        )
    check_vertices(cone.rows)
    found = rays_of(cone, is_polytope=True)
    facets = [inequalities[cone.origins[row]] for row in found.facets]
    return HullPolytope(cone.lifted(found.rays), facets, cone.equations, found.incidences, ring)
