"""Decide whether to accept a list as the extreme rays of a cone.

The rays must satisfy every row. After that the check tries to prove, from the incidences alone,
that they are all extreme and that none is missing (``closure.py``). That always succeeds or fails
on a simple or simplicial polytope. Where it would take too long, ``spot_checks.py`` decides.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from sage_latdiam.arithmetic.arrays import primitive_rows
from sage_latdiam.arithmetic.rationals import exact_product, integer_array
from sage_latdiam.arithmetic.signs import product_signs
from sage_latdiam.arithmetic.types import Flags, IntegerArray, IntegerRows
from sage_latdiam.skeletons.incidences.face_lattice import FaceLattice

from . import closure, spot_checks
from .closure import WrongHull
from .cone import solutions


class CheckedRays(NamedTuple):
    """The rays of a cone, with what the check found out."""

    rays: IntegerArray
    """Primitive and sorted, so that it does not show which engine listed them."""

    facets: list[int]
    """The positions of the rows that are facets."""

    incidences: FaceLattice
    """Which of these facets holds which ray."""

    is_proven: bool
    """Whether the list is proven complete, and not only tested."""


def checked(rows: IntegerArray, proposed: IntegerRows) -> CheckedRays:
    """Accept the rays of a reduced cone, or raise ``WrongHull`` with the reason."""
    dim = rows.shape[1]
    if len(proposed) < dim or any(len(ray) != dim or not any(ray) for ray in proposed):
        raise WrongHull(f"a cone of dimension {dim} has at least {dim} rays of that length")
    rays = primitive_rows(integer_array(sorted(proposed)))
    incidences = _incidences(rows, rays)
    if dim == 1:
        if len(rays) > 1:
            raise WrongHull("a half-line has only one ray")
        return CheckedRays(rays, [0], incidences, is_proven=True)
    facets = incidences.true_facets()
    if len(facets) < len(rows):
        incidences = incidences.face(np.arange(len(rays)), facets)
    return CheckedRays(rays, facets, incidences, _judge(rows[facets], rays, incidences))


def check_polytope(
    vertices: IntegerArray, facets: IntegerArray, equations: IntegerRows
) -> FaceLattice:
    """Check both descriptions of a polytope that is no point, and return their incidences."""
    violates = bool(equations) and exact_product(vertices, integer_array(equations).T).any()
    if violates or not len(facets):
        raise WrongHull("a vertex violates an equation, or there are too few")
    incidences = _incidences(facets, vertices)
    if len(incidences.true_facets()) < len(facets):
        raise WrongHull("a listed inequality is not a facet")
    coordinates, basis = solutions(equations, vertices.shape[1])
    if len(coordinates) + len(equations) > vertices.shape[1]:
        raise WrongHull("the equations are not independent")
    rows = integer_array(exact_product(facets, basis.T))
    _judge(rows, vertices[:, coordinates], incidences)
    return incidences


def _judge(facets: IntegerArray, rays: IntegerArray, incidences: FaceLattice) -> bool:
    """Raise ``WrongHull`` if feasible rays are not the cone's; return whether that is a proof."""
    d = facets.shape[1] - 1
    if incidences.n_facets <= d:
        raise WrongHull(f"the vertices span fewer than {d + 1} facets, or the converse")
    closure.check_counts(incidences, d)
    if incidences.n_vertices < incidences.n_facets:
        # By duality it is as good to show that the facets are all those of the rays' hull. The
        # longer list is the less degenerate, and so the less work.
        incidences = incidences.dual()
        if len(incidences.true_facets()) < len(rays):
            raise WrongHull("a listed vertex or facet is redundant")
        closure.check_counts(incidences, d)
        facets, rays = rays, facets
    if closure.is_closed(incidences, d):
        return True
    spot_checks.run(facets, rays, incidences)
    return False


def _incidences(rows: IntegerArray, rays: IntegerArray) -> FaceLattice:
    """Return which row is tight at which ray; raise ``WrongHull`` if a ray violates a row."""
    if len(rows) <= len(rays):
        return FaceLattice(len(rays), _tight(rows, rays))
    return FaceLattice(len(rows), _tight(rays, rows)).dual()


def _tight(fewer: IntegerArray, more: IntegerArray) -> Iterator[Flags]:
    """Yield in blocks which products of a row of ``fewer`` and a row of ``more`` are zero."""
    for signs in product_signs(fewer, more):
        if signs.min() < 0:
            raise WrongHull("a vertex violates an inequality")
        yield signs == 0
