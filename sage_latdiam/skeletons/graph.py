"""A graph whose vertices are numbered."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import chain, pairwise
from typing import Any

import numpy as np


class Graph:
    """``pairs`` are the edges: a sequence of tuples, or an array with two columns."""

    def __init__(self, n_vertices: int, pairs: Any) -> None:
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

    def edge_array(self) -> Any:
        """Return the edges as an array with two columns."""
        if isinstance(self._pairs, np.ndarray):
            return self._pairs
        flat = np.fromiter(chain.from_iterable(self._pairs), np.int64, 2 * self.n_edges)
        return flat.reshape(-1, 2)

    @cached_property
    def adjacency(self) -> tuple[Any, Any]:
        """Arrays in which the neighbours of ``x`` are ``heads[starts[x] : starts[x + 1]]``."""
        edges = self.edge_array()
        degrees = np.bincount(edges.ravel(), minlength=self.n_vertices)
        heads = edges[:, ::-1].ravel()[np.argsort(edges.ravel(), kind="stable")]
        return np.concatenate([[0], np.cumsum(degrees)]), heads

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

    def distances(self, sources: Any) -> Any:
        """Return each vertex's distance from the nearest source; -1 if none is reached."""
        starts, heads = self.adjacency
        found = np.full(self.n_vertices, -1)
        layer, distance = np.array(sources, dtype=int), 0
        while len(layer):
            found[layer] = distance
            sizes = starts[layer + 1] - starts[layer]
            ends = np.cumsum(sizes)
            around = heads[np.arange(ends[-1]) + np.repeat(starts[layer] - ends + sizes, sizes)]
            layer, distance = np.unique(around[found[around] < 0]), distance + 1
        return found
