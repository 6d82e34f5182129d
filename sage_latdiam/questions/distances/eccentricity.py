"""Breadth-first searches on the edge graph, and the exact diameter."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from math import lcm
from typing import Any

import numpy as np

from sage_latdiam.arithmetic.arrays import largest
from sage_latdiam.skeletons.graph import DisconnectedError, Graph
from sage_latdiam.skeletons.incidences.face_lattice import FaceLattice
from sage_latdiam.skeletons.points.skeleton import PointPolytope
from sage_latdiam.skeletons.vertices import VertexSkeleton

from . import partial_graphs
from .products import factors
from .symmetry import representatives
from .word_search import Pair, in_batches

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
    return _pair_from(faces, source)[2]


def shortest_route(polytope: VertexSkeleton, start: int, targets: Collection[int]) -> list[int]:
    """Return the vertices of a shortest path to the nearest target."""
    if isinstance(polytope, PointPolytope):
        return partial_graphs.shortest_route(polytope.adjacency, start, targets, _route)
    return _route(polytope.graph(), start, targets)


def _route(graph: Graph, start: int, targets: Collection[int]) -> list[int]:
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


def diametral_pair(polytope: VertexSkeleton) -> Pair:
    """Return the diameter and two vertices that attain it."""
    if polytope.diametral is None:
        if isinstance(polytope, PointPolytope):
            polytope.diametral = partial_graphs.diametral_pair(polytope.adjacency, of_graph)
        else:
            polytope.diametral = of_graph(polytope.graph(), _small_coordinates(polytope))
    return polytope.diametral


def _small_coordinates(polytope: VertexSkeleton) -> Any:
    """Return the vertices, scaled to integers, if machine words hold them with room to spare."""
    if not polytope.is_rational or polytope.n_vertices() <= _SYMMETRIC:
        return None
    rows, scale = polytope.homogeneous, 1
    room = 2**60 // largest(rows)
    for q in set(rows[:, 0].tolist()):
        if (scale := lcm(scale, q)) >= room:
            return None
    return rows[:, 1:] * (scale // rows[:, :1])


def of_graph(graph: Graph, points: Any = None) -> Pair:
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


def _pair_from(faces: Graph, source: int) -> Pair:
    *nearer, last = layers(faces, [source])
    if sum(map(len, nearer)) + len(last) < faces.n_vertices:
        raise DisconnectedError
    return len(nearer), source, last[0]


def _all_at_once(faces: Graph) -> Pair:
    """Grow the ball around every vertex, as a bit mask, until each holds all vertices."""
    n = faces.n_vertices
    everything, balls = (1 << n) - 1, [1 << x for x in range(n)]
    pair = 0, 0, 0
    while (smallest := min(balls)) != everything:
        pair = pair[0] + 1, balls.index(smallest), (everything ^ smallest).bit_length() - 1
        grown = balls.copy()
        for a, b in faces.edges:
            grown[a] |= balls[b]
            grown[b] |= balls[a]
        if grown == balls:
            raise DisconnectedError
        balls = grown
    return pair


def _of_product(faces: FaceLattice, points: Any, parts: list[list[int]]) -> Pair:
    """Add the diameters of the factors, each taken as the face through vertex 0."""
    masks = faces.vertex_masks
    total = first = second = 0
    for facets in parts:
        own = sum(1 << f for f in facets)
        vertices = faces.members(faces.vertices_on(masks[0] & ~own))
        factor = faces.face(vertices, facets)
        distance, a, b = of_graph(factor, None if points is None else points[vertices])
        total += distance
        first |= masks[vertices[a]] & own
        second |= masks[vertices[b]] & own
    return total, masks.index(first), masks.index(second)
