"""The edges of a polytope from the facets through each vertex, held in machine words.

Two vertices are adjacent if no third lies on all the facets that hold both. Simple vertices, which
lie on exactly ``d`` facets, and facets that are simplices give their edges without that test.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from sage_latdiam.arithmetic.arrays import distinct, random_words, rows_per_block
from sage_latdiam.arithmetic.types import Flags, Indices, PackedBits
from sage_latdiam.display.progress import Progress

from .smallest_faces import as_words, hold_no_third, members, transposed

_BLOCK_ENTRIES = 2**18  # pairs of vertices that are compared at once, so that they stay in cache
_FEWEST_ROWS = 64  # in a block, below which a product of matrices is slow
_SORTED_BYTES = 8  # of a vertex's facets, which are enough to bring like vertices together
_DENSE_WORK = 10**9  # multiplications that take less time than importing SciPy's sparse matrices
_SPARSE_COST = 200  # multiplications of a dense product that one of a sparse product is worth
_WORD_BITS = 64
_HASHES = 100  # tried in turn; even one collision of 64 random bits is very unlikely
_LOW_DIMENSION = 4  # up to which any two vertices on d - 1 common facets are adjacent


def edges(packed: PackedBits, d: int) -> Indices:
    """Return the edges of a ``d``-polytope, given a row of bytes with each vertex's facets."""
    vertices, facets = members(packed)
    is_simple = np.bincount(vertices, minlength=len(packed)) == d
    # A simple vertex stands d times running in ``vertices``, so every d-th entry names each once.
    if is_simple.all():
        return _by_sorting(vertices[::d], facets.reshape(-1, d))
    at_simple = is_simple[vertices]
    between_simple = _by_sorting(vertices[at_simple][::d], facets[at_simple].reshape(-1, d))

    # An edge lies in a simplex facet, or else the other facets alone show it to be one.
    n = len(packed)
    is_simplex = np.bincount(facets, minlength=8 * packed.shape[1]) == d
    in_simplex = is_simplex[facets]
    if not in_simplex.any():
        return np.concatenate([between_simple, *_at_degenerate_vertices(packed, is_simple, d)])
    by_facet = facets[in_simplex].argsort()
    known = _in_simplices(vertices[in_simplex][by_facet].reshape(-1, d), n)
    tails, heads = between_simple.T
    is_new = _is_new(_keys(tails, heads, n), known)
    found = [np.stack(np.divmod(known, n), axis=1), between_simple[is_new]]
    if not in_simplex.all():
        other_facets = transposed(packed, len(is_simplex))[distinct(facets[~in_simplex])]
        found += _at_degenerate_vertices(transposed(other_facets, n), is_simple, d, known)
    return np.concatenate(found)


def _by_sorting(vertices: Indices, facets: Indices) -> Indices:
    """Join the simple vertices whose facets, less one, are the same; at most two share those."""
    d = facets.shape[1]
    m = int(facets.max(initial=0)) + 1
    is_exact = m <= _WORD_BITS  # then a set of facets is one word, and needs no hash
    for seed in range(_HASHES):
        if is_exact:
            weights = np.uint64(1) << np.arange(m, dtype=np.uint64)
        else:
            weights = random_words(m, seed)
        hashes = weights[facets]
        keys = (hashes.sum(axis=1, keepdims=True) - hashes).ravel()
        order = keys.argsort()
        same = np.flatnonzero(np.diff(keys[order]) == 0)
        first, second = order[same], order[same + 1]
        if is_exact or _agree(facets, first, second):
            return vertices[np.stack([first, second], axis=1) // d]
    raise AssertionError(f"{_HASHES} hashes have collided")


def _agree(facets: Indices, first: Indices, second: Indices) -> bool:
    """Tell whether each first place leaves the same rest of its row as its second place does."""
    size = rows_per_block(facets.shape[1])
    blocks = (slice(start, start + size) for start in range(0, len(first), size))
    return all(
        np.array_equal(_less_one(facets, first[block]), _less_one(facets, second[block]))
        for block in blocks
    )


def _less_one(facets: Indices, places: Indices) -> Indices:
    """Return the rest of the row of each of some places in the flattened array."""
    d = facets.shape[1]
    rows, dropped = np.divmod(places, d)
    columns = np.arange(d - 1)
    rest = np.where(columns < np.arange(d)[:, None], columns, columns + 1)  # row j lacks column j
    return facets.take(d * rows[:, None] + rest.take(dropped, axis=0))


def _in_simplices(simplices: Indices, n: int) -> Indices:
    """Return the keys, in order, of all pairs of vertices that share a row."""
    corners = simplices.T.copy()
    first, second = np.triu_indices(simplices.shape[1], 1)
    keys = _keys(corners[first], corners[second], n).ravel()
    if n * n < len(keys):  # then a table of all pairs is shorter than the list to be sorted
        return np.flatnonzero(np.bincount(keys))
    return distinct(keys)


def _keys(tails: Indices, heads: Indices, n: int) -> Indices:
    """Return a number for each unordered pair of ``n`` vertices."""
    return np.minimum(tails, heads) * n + np.maximum(tails, heads)


def _is_new(keys: Indices, known: Indices) -> Flags:
    """Tell for each key whether it is missing from some that are in order."""
    return known.take(known.searchsorted(keys), mode="clip") != keys


def _at_degenerate_vertices(
    packed: PackedBits, is_simple: Flags, d: int, known: Indices | None = None
) -> Iterator[Indices]:
    """Yield in blocks the edges with an end that is not simple, except those whose keys are known.

    The ends share at least ``d - 1`` facets. So many facets through a simple vertex meet in an
    edge, and up to dimension 4 any do. Only other pairs need the test, and no simple vertex can
    be the third on their face.
    """
    n, n_degenerate = len(packed), len(packed) - int(np.count_nonzero(is_simple))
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
        is_edge = (heads >= n_degenerate) | (d <= _LOW_DIMENSION)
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


def _sharing(packed: PackedBits, n_tails: int, least: int) -> Iterator[tuple[Indices, Indices]]:
    """Yield in blocks the pairs ``(a, b)``, with ``a < n_tails``, that share ``least`` facets.

    The pairs ``(a, a)`` are among them.
    """
    n = len(packed)
    is_sparse = _is_sparse(packed, n_tails)
    if is_sparse:
        from scipy.sparse import csr_matrix  # slow to import

        vertices, facets = members(packed)
        on = csr_matrix((np.ones(len(vertices), dtype=np.int32), (vertices, facets)))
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


def _is_sparse(packed: PackedBits, n_tails: int) -> bool:
    """Tell whether the pairs within each facet are far fewer than the work of a dense product."""
    dense_work = n_tails * 8 * packed.size
    if dense_work <= _DENSE_WORK:
        return False
    _, facets = members(packed)
    sizes = np.bincount(facets)
    return _SPARSE_COST * int(sizes @ sizes) < dense_work
