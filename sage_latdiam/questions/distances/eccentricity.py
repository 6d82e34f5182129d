"""Breadth-first searches on the edge graph, and the exact diameter."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from math import lcm

import numpy as np

from sage_latdiam.arithmetic.arrays import largest
from sage_latdiam.arithmetic.types import IntegerArray
from sage_latdiam.skeletons.graph import DisconnectedError, Graph
from sage_latdiam.skeletons.incidences.face_lattice import FaceLattice
from sage_latdiam.skeletons.points.skeleton import PointPolytope
from sage_latdiam.skeletons.vertices import VertexSkeleton

from . import partial_graphs
from .far_pair import FarPair
from .products import factors
from .symmetry import COORDINATE_LIMIT, representatives
from .word_search import in_batches

Pair = FarPair
"""The name under which the first release had it."""

_SMALL = 100  # vertices, up to which searching from all of them beats looking for structure
_SYMMETRIC = 1024  # vertices, above which looking for symmetry pays


def layers(faces: Graph, sources: Iterable[int]) -> Iterator[list[int]]:
    """Yield the vertices at distance 0, 1, 2, ... from the sources."""
    neighbours, layer = faces.neighbours, list(sources)
    unseen = [True] * faces.n_vertices
    for x in layer:
        unseen[x] = False
    while layer:
        yield layer
        previous, layer = layer, []
        for x in previous:
            for w in neighbours[x]:
                if unseen[w]:
                    unseen[w] = False
                    layer.append(w)


def farthest(faces: Graph, source: int) -> int:
    """Return a vertex at the greatest distance from ``source``."""
    return _pair_from(faces, source).end


def shortest_route(polytope: VertexSkeleton, start: int, targets: Collection[int]) -> list[int]:
    """Return the vertices of a shortest path to the nearest target."""
    if isinstance(polytope, PointPolytope):
        return partial_graphs.shortest_route(polytope.adjacency, start, targets, _route)
    return _route(polytope.graph(), start, targets)


def _route(graph: Graph, start: int, targets: Collection[int]) -> list[int]:
    """Search outward from the targets, then walk back from ``start`` through the layers."""
    graph.check_connected()
    nearer = []
    for layer in layers(graph, targets):
        if start in layer:
            break
        nearer.append(layer)
    route = [start]
    for layer in reversed(nearer):
        route.append(min(set(layer).intersection(graph.neighbours[route[-1]])))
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
    if graph.n_vertices <= _SMALL:
        return _all_at_once(graph)
    if isinstance(graph, FaceLattice):
        if graph.facet_masks[0].bit_count() == 2:  # a polygon
            return _pair_from(graph, 0)
        # A product's facets add up while its vertices multiply, so it seldom has more facets.
        if graph.n_facets <= graph.n_vertices and (parts := list(factors(graph))):
            return _of_product(graph, points, parts)
    sources = np.arange(graph.n_vertices)
    if points is not None and graph.n_vertices > _SYMMETRIC:
        sources = representatives(points)
    return in_batches(graph, sources)


def _pair_from(graph: Graph, source: int) -> FarPair:
    """Return the source with a vertex farthest from it."""
    *nearer, last = layers(graph, [source])
    if sum(map(len, nearer)) + len(last) < graph.n_vertices:
        raise DisconnectedError
    return FarPair(len(nearer), source, last[0])


def _all_at_once(graph: Graph) -> FarPair:
    """Grow the ball around every vertex, as a bit mask, until each holds all vertices."""
    n = graph.n_vertices
    everything = (1 << n) - 1
    balls = [1 << x for x in range(n)]
    radius = centre = outside = 0
    while (unfinished := min(balls)) != everything:
        centre = balls.index(unfinished)
        outside = (everything ^ unfinished).bit_length() - 1
        radius += 1
        grown = balls.copy()
        for a, b in graph.edges:
            grown[a] |= balls[b]
            grown[b] |= balls[a]
        if grown == balls:
            raise DisconnectedError
        balls = grown
    return FarPair(radius, centre, outside)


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
