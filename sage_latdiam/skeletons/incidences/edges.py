"""The edges of a polytope from the facets through each vertex, held in machine words.

Two vertices are adjacent if no third lies on all the facets that hold both. Simple vertices, which
lie on exactly ``d`` facets, and facets that are simplices give their edges without that test.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from sage_latdiam.arithmetic.arrays import distinct, random_words
from sage_latdiam.display.progress import Progress

from .smallest_faces import Bits, Numbers, as_words, hold_no_third, members, transposed

_BLOCK_ENTRIES = 2**18  # pairs of vertices that are compared at once, so that they stay in cache
_FEWEST_ROWS = 64  # in a block, below which a product of matrices is slow
_SORTED_BYTES = 8  # of a vertex's facets, which are enough to bring like vertices together
_DENSE_WORK = 10**9  # multiplications that take less time than importing SciPy's sparse matrices
_SPARSE_COST = 200  # multiplications of a dense product that one of a sparse product is worth


def edges(packed: Bits, d: int) -> Numbers:
    """Return the edges of a ``d``-polytope, given a row of bytes with each vertex's facets."""
    vertices, facets = members(packed)
    is_simple = np.bincount(vertices, minlength=len(packed)) == d
    if is_simple.all():
        return _by_sorting(vertices[::d], facets.reshape(-1, d))
    own = is_simple[vertices]
    between_simple = _by_sorting(vertices[own][::d], facets[own].reshape(-1, d))

    # An edge lies in a simplex facet, or else the other facets alone show it to be one.
    n, is_simplex = len(packed), np.bincount(facets, minlength=8 * packed.shape[1]) == d
    own = is_simplex[facets]
    if not own.any():
        return np.concatenate([between_simple, *_at_degenerate_vertices(packed, is_simple, d)])
    known = _in_simplices(vertices[own][facets[own].argsort()].reshape(-1, d), n)
    found = [np.stack(np.divmod(known, n), axis=1)]
    found.append(
        between_simple[_is_new(_keys(between_simple[:, 0], between_simple[:, 1], n), known)]
    )
    if not own.all():
        on_others = transposed(transposed(packed, len(is_simplex))[distinct(facets[~own])], n)
        found += _at_degenerate_vertices(on_others, is_simple, d, known)
    return np.concatenate(found)


def _by_sorting(vertices: Numbers, facets: Numbers) -> Numbers:
    """Join the simple vertices whose facets, less one, are the same; at most two share those."""
    d = facets.shape[1]
    m = int(facets.max(initial=0)) + 1
    is_exact = m <= 64  # then a set of facets is one word, and needs no hash
    for seed in range(100):
        if is_exact:
            weights = np.uint64(1) << np.arange(m, dtype=np.uint64)
        else:
            weights = random_words(m, seed)
        hashes = weights[facets]
        keys = (hashes.sum(axis=1, keepdims=True) - hashes).ravel()
        order = keys.argsort()
        same = (np.diff(keys[order]) == 0).nonzero()[0]
        ends = np.stack([order[same], order[same + 1]], axis=1)
        if is_exact or np.array_equal(*(_less_one(facets, end) for end in ends.T)):
            return vertices[ends // d]
    raise AssertionError("a hundred hashes have collided")


def _less_one(facets: Numbers, places: Numbers) -> Numbers:
    """Return the rest of the row of each of some places in the flattened array."""
    d = facets.shape[1]
    rows, dropped = np.divmod(places, d)
    rest = np.arange(d - 1) + (np.arange(d - 1) >= np.arange(d)[:, None])
    return facets.take(d * rows[:, None] + rest.take(dropped, axis=0))


def _in_simplices(simplices: Numbers, n: int) -> Numbers:
    """Return the keys, in order, of all pairs of vertices that share a row."""
    corners, (first, second) = simplices.T.copy(), np.triu_indices(simplices.shape[1], 1)
    keys = _keys(corners[first], corners[second], n).ravel()
    return np.bincount(keys).nonzero()[0] if n * n < len(keys) else distinct(keys)


def _keys(tails: Numbers, heads: Numbers, n: int) -> Numbers:
    """Return a number for each unordered pair of ``n`` vertices."""
    return np.minimum(tails, heads) * n + np.maximum(tails, heads)


def _is_new(keys: Numbers, known: Numbers) -> NDArray[np.bool_]:
    """Tell for each key whether it is missing from some that are in order."""
    return known.take(known.searchsorted(keys), mode="clip") != keys


def _at_degenerate_vertices(
    packed: Bits, is_simple: NDArray[np.bool_], d: int, known: Numbers | None = None
) -> Iterator[Numbers]:
    """Yield in blocks the edges with an end that is not simple, except those whose keys are known.

    The ends share at least ``d - 1`` facets. So many facets through a simple vertex meet in an
    edge, and up to dimension 4 any do. Only other pairs need the test, and no simple vertex can
    be the third on their face.
    """
    n, n_degenerate = len(packed), len(packed) - np.count_nonzero(is_simple)
    # The degenerate vertices come first, and like ones together, so a block has few partners.
    order = np.lexsort([*packed.T[:_SORTED_BYTES], is_simple])
    packed = packed[order]
    words = as_words(packed[:n_degenerate])
    for tails, heads in _sharing(packed, n_degenerate, d - 1):
        meetings = np.bincount(heads, minlength=n)[:n_degenerate]
        is_new = tails < heads
        tails, heads = tails[is_new], heads[is_new]
        if known is not None:
            is_new = _is_new(_keys(order[tails], order[heads], n), known)
            tails, heads = tails[is_new], heads[is_new]
        is_edge = (heads >= n_degenerate) | (d <= 4)
        if not is_edge.all():
            # A third vertex on a pair's face shares as many facets with the tail.
            partners = np.flatnonzero(meetings)
            partners = partners[np.argsort(-meetings[partners])]
            places = np.empty(n_degenerate, dtype=np.int64)
            places[partners] = np.arange(len(partners))
            doubtful = np.flatnonzero(~is_edge)
            is_edge[doubtful] = hold_no_third(
                words[partners], places[tails[doubtful]], places[heads[doubtful]]
            )
        yield np.stack([order[tails[is_edge]], order[heads[is_edge]]], axis=1)


def _sharing(packed: Bits, n_tails: int, least: int) -> Iterator[tuple[Numbers, Numbers]]:
    """Yield in blocks the pairs ``(a, b)``, with ``a < n_tails``, that share ``least`` facets.

    The pairs ``(a, a)`` are among them.
    """
    n = len(packed)
    is_sparse = _is_sparse(packed, n_tails)
    if is_sparse:
        from scipy.sparse import csr_matrix  # slow to import

        ones = members(packed)
        on = csr_matrix((np.ones(len(ones[0]), dtype=np.int32), ones))
        by_facet = on.T.tocsr()
    else:
        on = np.unpackbits(packed, axis=1).astype(np.float32)  # its counts, below 2^24, are exact
    size = max(_FEWEST_ROWS, _BLOCK_ENTRIES // n)
    with Progress("edges", n_tails, "vertices") as progress:
        for start in range(0, n_tails, size):
            stop = min(start + size, n_tails)
            if is_sparse:
                shared = (on[start:stop] @ by_facet).tocoo()
                tails, heads = np.stack([shared.row, shared.col])[:, shared.data >= least]
            else:
                places = np.flatnonzero(on[start:stop] @ on.T >= least)
                tails = places // n
                heads = places - tails * n
            yield tails + start, heads
            progress.update(stop - start)


def _is_sparse(packed: Bits, n_tails: int) -> bool:
    """Tell whether the pairs within each facet are far fewer than the work of a dense product."""
    dense_work = n_tails * 8 * packed.size
    if dense_work <= _DENSE_WORK:
        return False
    sizes = np.bincount(members(packed)[1])
    return _SPARSE_COST * int(sizes @ sizes) < dense_work
