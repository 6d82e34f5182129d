"""Prove that some valid inequalities are exactly the facets, for many polytopes at once.

The proof sees only which point lies on which row. Call a point a *corner* if no other point lies
on all of its rows and more; of points with the same rows, one is kept. No corner is in the hull of
the others, so the corners are the vertices of their hull C, and each row cuts out a face of C. We
prove that C has full dimension and that these faces are its facets, each once. Every given point
satisfies the rows, so C is then the whole polytope.
"""

from __future__ import annotations

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from sage_latdiam.arithmetic.types import Flags, Words

Incidences: TypeAlias = NDArray[np.bool_]
"""Whether a point is a corner that lies on a row, by polytope, point and row."""

_EULER_DIMENSION = 4  # up to which the number of shared corners tells a ridge
_AT_ONCE = 32  # polytopes that are triangulated together, which bounds the memory


def are_the_facets(on: Incidences, is_row: Flags, d: int) -> Flags:
    """Return for each polytope whether its rows are its facets. ``is_row`` is false on padding."""
    as_numbers = on.astype(np.float32)  # counts up to 64 are exact
    shared = (as_numbers.transpose(0, 2, 1) @ as_numbers).astype(np.int16)
    sizes = shared.diagonal(axis1=1, axis2=2)
    is_same_row = np.identity(is_row.shape[1], dtype=bool)
    shared = np.where(is_same_row, np.int16(0), shared)
    # A facet has at least d vertices, and lies in no other facet.
    could_be_facet = (sizes >= d) & (shared.max(axis=1) < sizes)
    proven = (could_be_facet | ~is_row).all(axis=1) & (is_row.sum(axis=1) > d)
    if d <= _EULER_DIMENSION:
        return proven & (_have_all_ridges(shared, sizes, d) | ~is_row).all(axis=1)
    candidates = proven.nonzero()[0]
    for start in range(0, len(candidates), _AT_ONCE):
        some = candidates[start : start + _AT_ONCE]
        proven[some] = _triangulation_closes(on[some], d)
    return proven


def _have_all_ridges(shared: NDArray[np.int16], sizes: NDArray[np.int16], d: int) -> Flags:
    """Return whether each face is a facet, all of whose ridges lie on other rows; d is at most 4.

    No face lies in another, so two faces with ``d - 1`` common corners are both facets and meet in
    a ridge. A segment or polygon has as many ridges as corners. By Euler's relation, the ridges of
    a 3-polytope with v corners split into ``2 v - 4`` triangles. Any facet can be reached from any
    other across ridges, so if no ridge is missing then no facet is.
    """
    if d < _EULER_DIMENSION:
        return (shared >= d - 1).sum(axis=1) == sizes
    triangles = np.maximum(shared - 2, 0).sum(axis=1, dtype=np.int16)
    return triangles == 2 * sizes - 4


def _triangulation_closes(on: Incidences, d: int) -> Flags:
    """Return whether the rows yield the whole of a triangulation of each polytope's boundary.

    Take a facet and its first corner, then a facet of that facet without this corner, and so on.
    The d first corners span a simplex, and all such simplices triangulate the boundary. We follow
    the chains that the rows can cut out. A chain of d ever smaller faces skips no dimension, so it
    gives one of these simplices. Any of them can be reached from any other across sides, so if
    each side that we find is found twice, we have them all, and with them every facet.
    """
    count, n, _ = on.shape
    one = np.uint64(1)
    bits = one << np.arange(n, dtype=np.uint64)
    rows = np.where(on, bits[:, None], np.uint64(0)).sum(axis=1)  # each as the set of its corners
    owners, places = rows.nonzero()
    faces = rows[owners, places]
    corners = [_first(faces)]
    for needed in range(d - 1, 0, -1):
        smaller = rows[owners] & faces[:, None]
        smaller[(smaller & corners[-1][:, None]) != 0] = 0
        smaller.sort(axis=1)
        is_new = smaller != 0
        is_new[:, 1:] &= smaller[:, 1:] != smaller[:, :-1]
        chains, places = is_new.nonzero()
        faces = smaller[chains, places]
        is_large = _has_at_least(faces, needed)
        chains, faces = chains[is_large], faces[is_large]
        owners = owners[chains]
        corners = [corner[chains] for corner in corners]
        corners.append(_first(faces))
    simplices = np.bitwise_or.reduce(corners)
    sides = np.concatenate([simplices ^ corner for corner in corners])
    owners = np.tile(owners, d)
    closes = np.zeros(count, dtype=bool)
    for polytope in range(count):
        _, times = np.unique(sides[owners == polytope], return_counts=True)
        closes[polytope] = len(times) > 0 and (times == 2).all()
    return closes


def _first(sets: Words) -> Words:
    """Return the lowest bit of each word."""
    return sets & (~sets + np.uint64(1))


def _has_at_least(sets: Words, size: int) -> Flags:
    """Return whether each word has at least ``size`` bits set."""
    for _ in range(size - 1):
        sets = sets ^ _first(sets)
    return sets != 0
