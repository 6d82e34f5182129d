"""The diameter of a large graph, by searches that run 64 to a machine word and bound each other."""

from __future__ import annotations

from typing import Any

import numpy as np

from sage_latdiam.arithmetic.arrays import random_words
from sage_latdiam.display.progress import Progress
from sage_latdiam.skeletons.graph import DisconnectedError, Graph

Pair = tuple[int, int, int]
"""A distance, and two vertices that far apart."""

_BATCH_WORDS = 2**15  # machine words in a batch of searches, so that it stays in the cache


def in_batches(graph: Graph, sources: Any) -> Pair:
    """Search from as few as possible of ``sources``, which hold an end of some diametral pair.

    A vertex is closed once no open one can be farther from it than the best distance so far: by
    way of a source, or of a central vertex. Of a longer pair, neither could be closed first.
    """
    from_first = graph.distances([0])
    if from_first.min() < 0:
        raise DisconnectedError
    n, words = graph.n_vertices, _WordGraph(graph)
    size = 64 * max(4, _BATCH_WORDS // n)
    if len(sources) <= 2 * size:
        return words.search(sources, np.arange(n))[0]
    best, depth = _double_sweep(graph, int(from_first.argmax()))
    sources = sources[random_words(len(sources)).argsort()]
    # If most vertices are near the centre, those far from it soon close the rest.
    if 2 * np.count_nonzero(2 * depth <= best[0]) > n:
        sources = sources[np.argsort(-depth[sources], kind="stable")]
    upper, is_open = np.full(n, n), np.ones(n, dtype=bool)
    with Progress("diameter", len(sources), "vertices") as progress:
        while True:
            is_open &= upper > best[0]
            is_open &= depth + depth[is_open].max(initial=0) > best[0]
            progress.update(int(np.count_nonzero(~is_open[sources])))
            sources = sources[is_open[sources]]
            if not len(sources):
                return best
            pair, upper[sources[:size]] = words.search(sources[:size], is_open.nonzero()[0])
            best = max(best, pair)
            upper = words.spread(upper, best[0] - int(upper[sources[:size]].min()))


def _double_sweep(graph: Graph, a: int) -> tuple[Pair, Any]:
    """Return a farthest pair from ``a``, and all distances from a vertex midway between them."""
    from_a = graph.distances([a])
    b = int(from_a.argmax())
    centre = np.maximum(from_a, graph.distances([b])).argmin()
    return (int(from_a[b]), a, b), graph.distances([centre])


class _WordGraph:
    """The graph, numbered by falling degree so that the j-th neighbours form one array."""

    def __init__(self, graph: Graph) -> None:
        starts, heads = graph.adjacency
        degrees = np.diff(starts)
        self.vertices = np.argsort(-degrees, kind="stable")
        self.numbers = np.argsort(self.vertices)
        degrees, starts, heads = degrees[self.vertices], starts[self.vertices], self.numbers[heads]
        # A few vertices of high degree, such as an apex, have their other neighbours apart.
        depth = int((degrees > np.arange(len(degrees))).sum())
        self.columns = [heads[starts[degrees > j] + j] for j in range(depth)]
        self.hubs = [
            heads[starts[x] + depth : starts[x] + degrees[x]]
            for x in range((degrees > depth).sum())
        ]

    def _gather(self, combine: Any, values: Any, own: Any) -> Any:
        """Combine into ``own`` the values of each vertex's neighbours."""
        for column in self.columns:
            combine(own[: len(column)], values.take(column, axis=0), out=own[: len(column)])
        for x, others in enumerate(self.hubs):
            own[x] = combine(own[x], combine.reduce(values[others], axis=0))
        return own

    def spread(self, upper: Any, steps: int) -> Any:
        """Lower each bound to one more than a neighbour's, some number of times."""
        upper = upper[self.vertices]
        for _ in range(steps):
            upper = self._gather(np.minimum, upper + 1, upper)
        return upper[self.numbers]

    def search(self, sources: Any, targets: Any) -> tuple[Pair, Any]:
        """Return a farthest pair of a source and a target, and each source's greatest distance."""
        count, targets = len(sources), self.numbers[targets]
        sources = np.resize(sources, -(-count // 64) * 64)
        bits = np.arange(len(sources), dtype=np.uint64)
        reached = np.zeros((len(self.vertices), len(sources) // 64), dtype="<u8")
        cells = self.numbers[sources], np.arange(len(sources)) // 64
        np.bitwise_or.at(reached, cells, np.uint64(1) << bits % np.uint64(64))
        distances, before = np.zeros(len(sources), dtype=int), reached
        while (behind := _lacking(reached.take(targets, axis=0))).any():
            distances += behind
            before, reached = reached, self._gather(np.bitwise_or, reached, reached.copy())
        i = int(distances.argmax())
        last = (before[targets, i // 64] >> np.uint64(i % 64) & np.uint64(1)).argmin()
        pair = int(distances[i]), int(sources[i]), int(self.vertices[targets[last]])
        return pair, distances[:count]


def _lacking(rows: Any) -> Any:
    """Return, for each bit, whether some row lacks it."""
    while len(rows) > 1:  # halving is many times quicker than NumPy's reduction of narrow rows
        half = (len(rows) + 1) // 2
        rows = rows[:half] & rows[-half:]
    return np.unpackbits((~rows[0]).view(np.uint8), bitorder="little")
