"""The edges of a polytope from the facets through each vertex, held in machine words."""

from __future__ import annotations

from functools import reduce
from operator import and_
from typing import Any

import numpy as np

from sage_latdiam.display.progress import Progress

_BLOCK_ENTRIES = 2**20
_FIRST = 24  # candidates that are tried against all others first


def edges(packed: Any, d: int) -> Any:
    """Return the edges of a ``d``-polytope, given a row of bytes with each vertex's facets."""
    words = np.ascontiguousarray(np.pad(packed, ((0, 0), (0, -packed.shape[1] % 8)))).view("<u8")
    vertices, facets = _members(packed)
    is_simple = np.bincount(vertices) == d
    own = is_simple[vertices]
    found = _by_sorting(vertices[own][::d], facets[own].reshape(-1, d))
    if is_simple.all():
        return found
    return np.concatenate([found, _at_degenerate_vertices(packed, words, is_simple, d)])


def _members(packed: Any) -> tuple[Any, Any]:
    """Return the row and the place of each bit that is set, row by row."""
    rows, places = packed.nonzero()
    bits = np.unpackbits(packed[rows, places][:, None], axis=1, bitorder="little")
    which, bit = bits.nonzero()
    return rows[which], 8 * places[which] + bit


def _by_sorting(vertices: Any, facets: Any) -> Any:
    """Join the simple vertices whose facets, less one, are the same; at most two share those."""
    count, d = facets.shape
    m = int(facets.max(initial=0)) + 1
    for seed in range(100):
        weights = np.random.default_rng(seed).integers(2**64, size=m, dtype=np.uint64)
        if m <= 64:
            weights = np.uint64(1) << np.arange(m, dtype=np.uint64)
        hashes = weights[facets]
        keys = (hashes.sum(axis=1, keepdims=True) - hashes).ravel()
        order = keys.argsort()
        same = (np.diff(keys[order]) == 0).nonzero()[0]
        ends = np.stack([order[same], order[same + 1]], axis=1)
        if m <= 64 or np.array_equal(*(_less_one(facets, end) for end in ends.T)):
            return vertices[ends // d]
    raise AssertionError("a hundred hashes have collided")


def _less_one(facets: Any, places: Any) -> Any:
    rows, dropped = np.divmod(places, facets.shape[1])
    return facets[rows][np.arange(facets.shape[1]) != dropped[:, None]]


def _at_degenerate_vertices(packed: Any, words: Any, is_simple: Any, d: int) -> Any:
    """A neighbour is a vertex whose facets in common are maximal; they are at least ``d - 1``."""
    on = np.unpackbits(packed, axis=1).astype(np.float32)  # its counts, below 2^24, are exact
    degenerate, size = (~is_simple).nonzero()[0], max(1, _BLOCK_ENTRIES // len(on))
    found = []
    with Progress("edges", len(degenerate), "vertices") as progress:
        for start in range(0, len(degenerate), size):
            block = degenerate[start : start + size]
            shared = on[block] @ on.T
            shared[np.arange(len(block)), block] = 0
            for u, row in zip(block.tolist(), shared, strict=True):
                others = (row >= d - 1).nonzero()[0]
                if d > 4:  # up to there, any larger face is on fewer than d - 1 facets
                    others = _maximal(words, u, others, row[others])
                found.append(others)
                progress.update()
    tails, heads = degenerate.repeat(list(map(len, found))), np.concatenate(found)
    return np.stack([tails, heads], axis=1)[(tails < heads) | is_simple[heads]]


def _maximal(words: Any, u: int, others: Any, counts: Any) -> Any:
    """Take the others by falling count, a few at a time; each rules out those within it."""
    others, used = others[(-counts).argsort()], words[u].nonzero()[0]
    common = [words[:, w].take(others) & words[u, w] for w in used]
    kept, size = [], _FIRST
    while len(others):
        top = min(size, len(others), _BLOCK_ENTRIES // len(others) + 1)
        within = reduce(and_, (word & ~word[:top, None] == 0 for word in common))
        np.fill_diagonal(within, False)
        left = (~within.any(axis=0)).nonzero()[0]
        done = left.searchsorted(top)
        kept.append(others[left[:done]])
        others, common, size = others[left[done:]], [x[left[done:]] for x in common], 4 * size
    return np.concatenate(kept)
