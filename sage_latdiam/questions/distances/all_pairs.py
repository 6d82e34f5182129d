"""The distances between all pairs of vertices, summed up batch by batch and never held at once."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import islice

import numpy as np

from sage_latdiam.arithmetic.types import Counts, Indices, Words
from sage_latdiam.display.progress import Progress
from sage_latdiam.skeletons.graph import Graph

from .word_search import WORD_BITS, WordGraph, batch_size

MOST_PAIRS = 20_000_000
"""That are listed. As Python's tuples they take over a gigabyte."""


def eccentricities_of(graph: Graph) -> Counts:
    """Return each vertex's greatest distance from another."""
    graph.check_connected()
    n = graph.n_vertices
    if _is_cycle(graph):
        return np.full(n, n // 2)
    words, everything = WordGraph(graph), np.arange(n)
    found = np.zeros(n, dtype=int)
    for batch in _batches("eccentricities", n):
        _, found[batch] = words.search(batch, everything)
    return found


def distribution_of(graph: Graph) -> dict[int, int]:
    """Return the number of unordered pairs at each positive distance, nearest first."""
    graph.check_connected()
    n = graph.n_vertices
    if _is_cycle(graph):
        return {d: n // 2 if 2 * d == n else n for d in range(1, n // 2 + 1)}
    words = WordGraph(graph)
    ordered_pairs: Counter[int] = Counter()
    for batch in _batches("distances", n):
        nearer = 0
        for distance, reached in enumerate(words.balls(batch)):
            within = _count_bits(reached)
            ordered_pairs[distance] += within - nearer
            nearer = within
            if within == n * len(batch):
                break
    return {d: ordered_pairs[d] // 2 for d in range(1, len(ordered_pairs))}


def farthest_pairs(graph: Graph, diameter: int) -> Indices:
    """Return a row ``(a, b)`` with ``a < b`` for each two vertices that are ``diameter`` apart."""
    graph.check_connected()
    n = graph.n_vertices
    if n == 1:
        return np.empty((0, 2), dtype=int)
    if _is_cycle(graph):
        return _opposite_pairs(graph)
    words = WordGraph(graph)
    parts, ordered_pairs = [], 0
    for batch in _batches("diametral pairs", n):
        # A vertex is at the diameter from a source if one step less does not reach it.
        nearer = next(islice(words.balls(batch), diameter - 1, None))
        farthest = ~nearer & np.bitwise_or.reduce(nearer, axis=0)  # the spare bits stay zero
        ordered_pairs += _count_bits(farthest)
        if ordered_pairs > 2 * MOST_PAIRS:
            raise ValueError(
                f"there are over {MOST_PAIRS:,} diametral pairs, too many to list; "
                "distance_distribution() counts them, and edge_diameter(certificate=True) gives one"
            )
        rows, bits = _set_bits(farthest)
        pairs = np.column_stack([batch[bits], words.vertices[rows]])
        parts.append(pairs[pairs[:, 0] < pairs[:, 1]])
    return np.concatenate(parts)


def _batches(what: str, n: int) -> Iterator[Indices]:
    """Yield the numbers of all ``n`` vertices, as many at a time as are searched from at once."""
    size = batch_size(n)
    with Progress(what, n, "vertices") as progress:
        for first in range(0, n, size):
            batch = np.arange(first, min(first + size, n))
            yield batch
            progress.update(len(batch))


def _is_cycle(graph: Graph) -> bool:
    """Tell whether a connected graph is a polygon's, on which a search takes the most steps."""
    return all(len(around) == 2 for around in graph.neighbours)


def _opposite_pairs(cycle: Graph) -> Indices:
    """Return the pairs of vertices that are half a turn apart, rounded down."""
    n = cycle.n_vertices
    tour = [0, cycle.neighbours[0][0]]
    while len(tour) < n:
        a, b = cycle.neighbours[tour[-1]]
        tour.append(b if a == tour[-2] else a)
    pairs = np.column_stack([tour, np.roll(tour, n // 2)])
    return np.unique(np.sort(pairs, axis=1), axis=0)


def _count_bits(words: Words) -> int:
    """Return the number of bits that are set."""
    if hasattr(np, "bitwise_count"):  # from NumPy 2 on
        return int(np.bitwise_count(words).sum())
    return int.from_bytes(words.tobytes(), "little").bit_count()


def _set_bits(words: Words) -> tuple[Indices, Indices]:
    """Return the row of each bit that is set, and its place in that row."""
    rows, columns = words.nonzero()
    bits = np.unpackbits(words[rows, columns].astype("<u8").view(np.uint8), bitorder="little")
    word, place = np.divmod(np.flatnonzero(bits), WORD_BITS)
    return rows[word], columns[word] * WORD_BITS + place
