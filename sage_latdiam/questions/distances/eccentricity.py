"""Shortest routes in the edge graph, and the exact diameter."""

from __future__ import annotations

from collections.abc import Collection
from math import lcm

import numpy as np

from sage_latdiam.arithmetic.arrays import largest
from sage_latdiam.arithmetic.types import IntegerArray
from sage_latdiam.skeletons.backends import searches
from sage_latdiam.skeletons.backends.interface import FarPair
from sage_latdiam.skeletons.face_lattice import FaceLattice
from sage_latdiam.skeletons.graph import Graph
from sage_latdiam.skeletons.points.skeleton import PointPolytope
from sage_latdiam.skeletons.vertices import VertexSkeleton

from . import partial_graphs
from .products import factors
from .symmetry import COORDINATE_LIMIT, representatives

_SMALL = 100  # vertices, up to which searching from all of them beats looking for structure
_SYMMETRIC = 1024  # vertices, above which looking for symmetry pays
_MOST_MASK_BITS = 2**29  # vertices times facets, up to which a product is looked for


def farthest(faces: Graph, source: int) -> int:
    """Return a vertex at the greatest distance from ``source``, by way of the latest neighbours."""
    faces.check_connected()
    distances = faces.distances([source])
    remaining, vertex = faces.distances(np.flatnonzero(distances == distances.max())), source
    while remaining[vertex]:
        around = faces.adjacency.of(vertex)[::-1]
        vertex = int(around[remaining[around].argmin()])
    return vertex


def shortest_route(polytope: VertexSkeleton, start: int, targets: Collection[int]) -> list[int]:
    """Return the vertices of a shortest path to the nearest target."""
    if isinstance(polytope, PointPolytope):
        return partial_graphs.shortest_route(polytope.adjacency, start, targets, _route)
    return _route(polytope.graph(), start, targets)


def _route(graph: Graph, start: int, targets: Collection[int]) -> list[int]:
    """Search outward from the targets, then walk from ``start`` to ever nearer vertices."""
    graph.check_connected()
    distances, route = graph.distances(list(targets)), [start]
    for _ in range(distances[start]):
        around = graph.adjacency.of(route[-1])
        route.append(int(around[distances[around].argmin()]))
    return route


def diametral_pair(polytope: VertexSkeleton) -> FarPair:
    """Return the diameter and two vertices that attain it."""
    if polytope.diametral is None:
        if isinstance(polytope, PointPolytope):
            polytope.diametral = partial_graphs.diametral_pair(polytope.adjacency, of_graph)
        else:
            polytope.diametral = of_graph(polytope.graph(), _small_coordinates(polytope))
    return FarPair(*polytope.diametral)


def _small_coordinates(polytope: VertexSkeleton) -> IntegerArray | None:
    """Return the vertices, scaled to integers, if machine words hold them with room to spare."""
    if not polytope.is_rational or polytope.n_vertices() <= _SYMMETRIC:
        return None
    rows = polytope.homogeneous
    denominators, numerators = rows[:, :1], rows[:, 1:]
    room = COORDINATE_LIMIT // largest(rows)
    scale = 1
    for q in set(denominators.ravel().tolist()):
        scale = lcm(scale, q)
        if scale >= room:
            return None
    return numerators * (scale // denominators)


def of_graph(graph: Graph, points: IntegerArray | None = None) -> FarPair:
    """Return a diametral pair; ``points`` are integer coordinates in which to look for symmetry.

    Every route raises :class:`DisconnectedError` if the graph is in several pieces.
    """
    n = graph.n_vertices
    if n > _SMALL and isinstance(graph, FaceLattice):
        # A product's facets add up while its vertices multiply, so it seldom has more facets.
        may_split = graph.n_facets < n and graph.n_facets * n <= _MOST_MASK_BITS
        if may_split and (parts := list(factors(graph))):
            return _of_product(graph, points, parts)
    graph.check_connected()
    if n <= _SMALL:
        return _last_pair(graph)
    if graph.is_cycle():
        return FarPair(n // 2, 0, int(graph.distances([0]).argmax()))
    sources = np.arange(n) if points is None or n <= _SYMMETRIC else representatives(points)
    return searches().far_pair(graph.adjacency, sources)


def _last_pair(graph: Graph) -> FarPair:
    """Of all diametral pairs, return the one whose start is opposite to the latest vertices."""
    if graph.n_vertices == 1:
        return FarPair(0, 0, 0)
    diameter = int(searches().eccentricities(graph.adjacency).max())
    opposite = [0] * graph.n_vertices  # as bit masks
    for pairs in searches().pairs_apart(graph.adjacency, diameter):
        for a, b in pairs.tolist():
            opposite[a] |= 1 << b
            opposite[b] |= 1 << a
    latest = max(opposite)
    return FarPair(diameter, opposite.index(latest), latest.bit_length() - 1)


def _of_product(faces: FaceLattice, points: IntegerArray | None, parts: list[list[int]]) -> FarPair:
    """Add the diameters of the factors, each taken as the face through vertex 0."""
    masks = faces.vertex_masks
    total = 0
    first = second = 0  # the two ends, each as the set of the facets through it
    for facets in parts:
        own = sum(1 << f for f in facets)
        vertices = faces.members(faces.vertices_on(masks[0] & ~own))
        factor = faces.face(vertices, facets)
        distance, a, b = of_graph(factor, None if points is None else points[vertices])
        total += distance
        first |= masks[vertices[a]] & own
        second |= masks[vertices[b]] & own
    return FarPair(total, masks.index(first), masks.index(second))
