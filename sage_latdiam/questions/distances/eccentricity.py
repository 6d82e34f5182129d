"""Breadth-first searches on the edge graph, and the exact diameter."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import lcm
from typing import Any

import numpy as np

from sage_latdiam.display.progress import Progress
from sage_latdiam.skeletons.listed.incidences import FaceLattice
from sage_latdiam.skeletons.listed.skeleton import ListedPolytope

from .products import factors
from .symmetry import representatives

Pair = tuple[int, int, int]
"""A distance, and two vertices that far apart."""

_SMALL = 100  # vertices, up to which searching from all of them beats looking for structure
_SYMMETRIC = 1024  # vertices, above which looking for symmetry and for a centre pays
_BATCH_WORDS = 2**16  # machine words in a batch of searches, so that it stays in the cache


def layers(faces: FaceLattice, sources: Iterable[int]) -> Iterator[list[int]]:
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


def farthest(faces: FaceLattice, source: int) -> int:
    """Return a vertex at the greatest distance from ``source``."""
    return _pair_from(faces, source)[2]


def diametral_pair(polytope: ListedPolytope) -> Pair:
    """Return the diameter and two vertices that attain it."""
    if polytope.diametral is None:
        polytope.diametral = _diametral_pair(polytope.faces, _small_coordinates(polytope))
    return polytope.diametral


def _small_coordinates(polytope: ListedPolytope) -> Any:
    """Return the vertices, scaled to integers, if machine words hold them with room to spare."""
    if polytope.is_rational and len(polytope.points) > _SYMMETRIC:
        rows = polytope.homogeneous
        scale = lcm(*set(rows[:, 0].tolist()))
        if scale * int(abs(rows).max()) < 2**60:
            return rows[:, 1:] * (scale // rows[:, :1])
    return None


def _diametral_pair(faces: FaceLattice, points: Any) -> Pair:
    """``points`` are integer coordinates of the vertices in which to look for symmetry, if any."""
    if faces.n_vertices <= _SMALL:
        return _all_at_once(faces)
    if len(faces.facets[0]) == 2:  # a polygon
        return _pair_from(faces, 0)
    if parts := list(factors(faces)):
        return _of_product(faces, points, parts)
    sources = np.arange(faces.n_vertices)
    if points is not None and faces.n_vertices > _SYMMETRIC:
        sources = representatives(points)
    if len(sources) <= 2:
        return max(_pair_from(faces, int(source)) for source in sources)
    return _in_batches(faces, sources)


def _pair_from(faces: FaceLattice, source: int) -> Pair:
    *nearer, last = layers(faces, [source])
    return len(nearer), source, last[0]


def _all_at_once(faces: FaceLattice) -> Pair:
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
        distance, a, b = _diametral_pair(factor, None if points is None else points[vertices])
        total += distance
        first |= masks[vertices[a]] & own
        second |= masks[vertices[b]] & own
    return total, masks.index(first), masks.index(second)


def _in_batches(faces: FaceLattice, sources: Any) -> Pair:
    """Search from ``sources``, which hold an end of some diametral pair, 64 to a word."""
    best, depth = (0, 0, 0), np.full(faces.n_vertices, faces.n_vertices)
    if len(sources) == faces.n_vertices > _SYMMETRIC:
        best, depth = _double_sweep(faces)
        sources = np.argsort(-depth, kind="stable")
    graph = _WordGraph(faces)
    size = 64 * max(4, _BATCH_WORDS // faces.n_vertices)
    with Progress("diameter", len(sources), "vertices") as progress:
        for start in range(0, len(sources), size):
            # Two vertices not yet searched from are joined through the centre.
            batch = sources[start : start + size]
            batch = batch[2 * depth[batch] > best[0]]
            if not len(batch):
                break
            best = max(best, graph.farthest_pair(batch))
            progress.update(len(batch))
    return best


def _double_sweep(faces: FaceLattice) -> tuple[Pair, Any]:
    """Return a distant pair, and every vertex's distance from a vertex midway between them."""

    def distances(source: int) -> Any:
        result = np.empty(faces.n_vertices, dtype=np.int64)
        for distance, layer in enumerate(layers(faces, [source])):
            result[layer] = distance
        return result

    a = farthest(faces, 0)
    from_a = distances(a)
    b = int(from_a.argmax())
    return (int(from_a[b]), a, b), distances(int(np.maximum(from_a, distances(b)).argmin()))


class _WordGraph:
    """The graph, numbered by falling degree so that the j-th neighbours form one array."""

    def __init__(self, faces: FaceLattice) -> None:
        edges = faces.edge_array()
        degrees = np.bincount(edges.ravel())
        self.vertices = np.argsort(-degrees, kind="stable")
        self.numbers = np.argsort(self.vertices)
        degrees, edges = degrees[self.vertices], self.numbers[edges]
        heads = edges[:, ::-1].ravel()[np.argsort(edges.ravel(), kind="stable")]
        starts = np.cumsum(degrees) - degrees
        # A few vertices of high degree, such as an apex, have their other neighbours apart.
        depth = int((degrees > np.arange(len(degrees))).sum())
        self.columns = [heads[starts[degrees > j] + j] for j in range(depth)]
        self.hubs = [
            heads[starts[x] + depth : starts[x] + degrees[x]]
            for x in range((degrees > depth).sum())
        ]

    def farthest_pair(self, sources: Any) -> Pair:
        """Return the greatest distance from any of the sources, with a pair at that distance."""
        sources = np.resize(sources, -(-len(sources) // 64) * 64)
        bits = np.arange(len(sources), dtype=np.uint64)
        reached = np.zeros((len(self.vertices), len(sources) // 64), dtype=np.uint64)
        cells = self.numbers[sources], np.arange(len(sources)) // 64
        np.bitwise_or.at(reached, cells, np.uint64(1) << bits % np.uint64(64))
        distance, before, full = 0, reached, np.iinfo(np.uint64).max
        while reached.min() != full:
            distance, before, reached = distance + 1, reached, reached.copy()
            for column in self.columns:
                reached[: len(column)] |= before.take(column, axis=0)
            for x, others in enumerate(self.hubs):
                reached[x] |= np.bitwise_or.reduce(before[others], axis=0)
        x, word = divmod(int(before.argmin()), before.shape[1])
        bit = int(~before[x, word]).bit_length() - 1
        return distance, int(sources[64 * word + bit]), int(self.vertices[x])
