"""A graph whose vertices are numbered."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from sage_latdiam.arithmetic.arrays import distinct
from sage_latdiam.arithmetic.types import Counts, Indices


class DisconnectedError(ValueError):
    """A graph is in several pieces, which that of a polytope never is."""

    def __init__(self, cause: str = "the graph is not connected") -> None:
        super().__init__(cause)

    def __str__(self) -> str:
        return (
            f"{self.args[0]}, so it is not that of a polytope: the vertices and facets are wrong "
            "or incomplete. Build the polyhedron again from your exact data, with backend='ppl'"
        )


class NeighbourArrays(NamedTuple):
    """The neighbours of vertex ``x`` are ``heads[starts[x] : starts[x + 1]]``."""

    starts: Indices
    heads: Indices


class Graph:
    """``pairs`` are the edges: a sequence of tuples, or an array with two columns."""

    def __init__(self, n_vertices: int, pairs: Sequence[tuple[int, int]] | Indices) -> None:
        self.n_vertices, self._pairs = n_vertices, pairs

    @cached_property
    def edges(self) -> Sequence[tuple[int, int]]:
        """The edges, as pairs of vertex numbers."""
        if isinstance(self._pairs, np.ndarray):
            return list(zip(*self._pairs.T.tolist(), strict=True))
        return self._pairs

    @property
    def n_edges(self) -> int:
        """The number of edges."""
        return len(self._pairs)

    def edge_array(self) -> Indices:
        """Return the edges as an array with two columns."""
        if isinstance(self._pairs, np.ndarray):
            return self._pairs
        flat = np.fromiter(chain.from_iterable(self._pairs), np.int64, 2 * self.n_edges)
        return flat.reshape(-1, 2)

    @cached_property
    def adjacency(self) -> NeighbourArrays:
        """The neighbours of all vertices, in two arrays."""
        edges = self.edge_array()
        degrees = np.bincount(edges.ravel(), minlength=self.n_vertices)
        # NumPy sorts short integers by their digits, which is several times quicker.
        tails = edges.ravel().astype(np.min_scalar_type(self.n_vertices))
        heads = edges[:, ::-1].ravel()[tails.argsort(kind="stable")]
        return NeighbourArrays(np.concatenate([[0], np.cumsum(degrees)]), heads)

    @cached_property
    def neighbours(self) -> list[list[int]]:
        """For each vertex, the vertices adjacent to it."""
        if isinstance(self._pairs, np.ndarray):
            starts, heads = (x.tolist() for x in self.adjacency)
            return [heads[a:b] for a, b in pairwise(starts)]
        neighbours: list[list[int]] = [[] for _ in range(self.n_vertices)]
        for a, b in self._pairs:
            neighbours[a].append(b)
            neighbours[b].append(a)
        return neighbours

    def check_connected(self) -> None:
        """Raise :class:`DisconnectedError` unless a path joins any two vertices."""
        if not self._is_connected:
            raise DisconnectedError

    @cached_property
    def _is_connected(self) -> bool:
        neighbours, reached = self.neighbours, [0]
        unseen = [x != 0 for x in range(self.n_vertices)]
        for x in reached:
            for w in neighbours[x]:
                if unseen[w]:
                    unseen[w] = False
                    reached.append(w)
        return len(reached) == self.n_vertices

    def distances(self, sources: Sequence[int] | Indices) -> Counts:
        """Return each vertex's distance from the nearest source; -1 if none is reached."""
        starts, heads = self.adjacency
        found = np.full(self.n_vertices, -1)
        layer, distance = np.array(sources, dtype=int), 0
        while len(layer):
            found[layer] = distance
            degrees = starts[layer + 1] - starts[layer]
            # Lay the layer's lists of neighbours end to end; each is shifted from its own place.
            ends = np.cumsum(degrees)
            shifts = starts[layer] - (ends - degrees)
            around = heads[np.arange(ends[-1]) + np.repeat(shifts, degrees)]
            layer = distinct(around[found[around] < 0])
            distance += 1
        return found
