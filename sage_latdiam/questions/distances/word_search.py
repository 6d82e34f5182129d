"""The diameter of a large graph, by searches that run 64 to a machine word and bound each other."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from sage_latdiam.arithmetic.arrays import random_words
from sage_latdiam.arithmetic.types import Counts, Indices, Words
from sage_latdiam.display.progress import Progress
from sage_latdiam.skeletons.graph import DisconnectedError, Graph

from .far_pair import FarPair

WORD_BITS = 64
_BATCH_WORDS = 2**15  # machine words in a batch of searches, so that it stays in the cache
_LEAST_WORDS = 4  # for each vertex in a batch, however large the graph

_Entry = TypeVar("_Entry", bound=np.integer)


def batch_size(n_vertices: int) -> int:
    """Return the number of sources to search from at once."""
    return WORD_BITS * max(_LEAST_WORDS, _BATCH_WORDS // n_vertices)


def in_batches(graph: Graph, sources: Indices) -> FarPair:
    """Search from as few as possible of ``sources``, which hold an end of some diametral pair.

    A vertex is closed once no open one can be farther from it than the best distance so far: by
    way of a source, or of a central vertex. Of a longer pair, neither could be closed first.
    """
    from_first = graph.distances([0])
    if from_first.min() < 0:
        raise DisconnectedError
    n, words = graph.n_vertices, WordGraph(graph)
    size = batch_size(n)
    if len(sources) <= 2 * size:  # too few batches for one to spare another
        pair, _ = words.search(sources, np.arange(n))
        return pair
    best, depth = _double_sweep(graph, int(from_first.argmax()))
    sources = sources[random_words(len(sources)).argsort()]
    # If most vertices are near the centre, those far from it soon close the rest.
    if 2 * np.count_nonzero(2 * depth <= best.distance) > n:
        sources = sources[np.argsort(-depth[sources], kind="stable")]
    upper = np.full(n, n)  # for each vertex, a bound on its distance from any open one
    is_open = np.ones(n, dtype=bool)
    with Progress("diameter", len(sources), "vertices") as progress:
        while True:
            is_open &= upper > best.distance
            is_open &= depth + depth[is_open].max(initial=0) > best.distance
            progress.update(int(np.count_nonzero(~is_open[sources])))
            sources = sources[is_open[sources]]
            if not len(sources):
                return best
            batch = sources[:size]
            pair, greatest = words.search(batch, np.flatnonzero(is_open))
            upper[batch] = greatest
            best = max(best, pair)
            upper = words.spread(upper, best.distance - int(greatest.min()))


def _double_sweep(graph: Graph, a: int) -> tuple[FarPair, Counts]:
    """Return a farthest pair from ``a``, and all distances from a vertex midway between them."""
    from_a = graph.distances([a])
    b = int(from_a.argmax())
    centre = int(np.maximum(from_a, graph.distances([b])).argmin())
    return FarPair(int(from_a[b]), a, b), graph.distances([centre])


class WordGraph:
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

    def _gather(
        self, combine: np.ufunc, values: NDArray[_Entry], own: NDArray[_Entry]
    ) -> NDArray[_Entry]:
        """Combine into ``own`` the values of each vertex's neighbours."""
        for column in self.columns:
            combine(own[: len(column)], values.take(column, axis=0), out=own[: len(column)])
        for x, others in enumerate(self.hubs):
            own[x] = combine(own[x], combine.reduce(values[others], axis=0))
        return own

    def spread(self, upper: Counts, steps: int) -> Counts:
        """Lower each bound to one more than a neighbour's, some number of times."""
        upper = upper[self.vertices]
        for _ in range(steps):
            upper = self._gather(np.minimum, upper + 1, upper)
        return upper[self.numbers]

    def balls(self, sources: Indices) -> Iterator[Words]:
        """Yield what the sources reach in 0, 1, 2, ... steps, without end.

        Row ``i`` is for ``self.vertices[i]``. It has a bit for each source that has reached it.
        """
        word_of, bit_of = np.divmod(np.arange(len(sources)), WORD_BITS)
        mask_of = np.uint64(1) << bit_of.astype(np.uint64)
        reached = np.zeros((len(self.vertices), word_of[-1] + 1), dtype="<u8")
        np.bitwise_or.at(reached, (self.numbers[sources], word_of), mask_of)
        while True:
            yield reached
            reached = self._gather(np.bitwise_or, reached, reached.copy())

    def search(self, sources: Indices, targets: Indices) -> tuple[FarPair, Counts]:
        """Return a farthest pair of a source and a target, and each source's greatest distance."""
        count, targets = len(sources), self.numbers[targets]
        n_words = (count + WORD_BITS - 1) // WORD_BITS
        sources = np.resize(sources, n_words * WORD_BITS)  # repeats fill the last word

        distances = np.zeros(len(sources), dtype=int)
        balls = self.balls(sources)
        before = reached = next(balls)
        while (behind := _lacking(reached.take(targets, axis=0))).any():
            distances += behind
            before, reached = reached, next(balls)

        # The slowest source is farthest from a target that it lacked before the last step.
        slowest = int(distances.argmax())
        word, bit = divmod(slowest, WORD_BITS)
        last = (before[targets, word] & np.uint64(1 << bit)).argmin()
        end = int(self.vertices[targets[last]])
        return FarPair(int(distances[slowest]), int(sources[slowest]), end), distances[:count]


def _lacking(rows: Words) -> NDArray[np.uint8]:
    """Return, for each bit, whether some row lacks it."""
    while len(rows) > 1:  # halving is many times quicker than NumPy's reduction of narrow rows
        half = (len(rows) + 1) // 2
        rows = rows[:half] & rows[-half:]
    return np.unpackbits((~rows[0]).view(np.uint8), bitorder="little")
