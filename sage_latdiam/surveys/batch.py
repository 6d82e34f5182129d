"""Edge graphs of many small lattice polytopes at once, as bit masks in NumPy arrays."""

from __future__ import annotations

import warnings
from array import array
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, compress
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from sage_latdiam.arithmetic.arrays import kernel
from sage_latdiam.arithmetic.types import Counts, Flags, Indices
from sage_latdiam.readers.common.entry import Rows
from sage_latdiam.readers.common.packed import TYPECODE, PackedPoints

from . import palp_facets
from .completeness import Incidences, are_the_facets

FacetMasks: TypeAlias = NDArray[np.unsignedinteger]
"""The facets through a point as the bits of one word, by polytope and point."""

_WORD, _HALF_WORD = 64, 32  # bits

# Coordinates are below 2^15, so with smaller entries every sum is below 2^53 and exact in doubles.
_ENTRY_LIMIT = 2**31

_WRONG_FACETS = (
    "PALP's facets of a polytope failed the exact check, so it is measured without PALP. The rows "
    "are right, but the survey is slower; this installation of PALP may be faulty"
)


def measure(
    polytopes: Sequence[Rows], warn: Callable[[str], None] = warnings.warn
) -> Iterator[tuple[int, tuple[int, ...]]]:
    """Yield the position and ``(d, vertices, edges, k, diameter)`` of those that can be proven.

    They must be integral, full-dimensional and within PALP's limits. If PALP gives wrong facets
    for such a polytope, it is left out too, and ``warn`` is called.
    """
    d, n = len(polytopes[0][0]), max(map(len, polytopes))
    if not 2 <= d <= palp_facets.MAX_DIMENSION or not d < n <= palp_facets.MAX_POINTS:
        return
    positions, points = _pack(polytopes, n, d)
    points = points - points.min(axis=1, keepdims=True)
    k = points.max(axis=(1, 2))
    keep = (k <= palp_facets.largest_range(d)) & _seems_full_dimensional(points)
    if not keep.any():
        return
    positions, points, k = positions[keep], points[keep], k[keep]
    facets = palp_facets.facets(points)
    # A polytope with more facets than a word has bits is beyond this route, through no fault.
    is_answered = np.array([rows is not None and len(rows) <= _WORD for rows in facets])
    if not is_answered.any():
        return
    positions, points, k = positions[is_answered], points[is_answered], k[is_answered]
    answers = [rows for rows in compress(facets, is_answered) if rows is not None]
    on, is_row, is_valid = _incidences(points, answers)
    masks = _words(on)
    is_vertex = _vertices(masks)
    proven = is_valid & are_the_facets(on & is_vertex[:, :, None], is_row, d)
    if any(map(_is_full_dimensional, points[~proven])):
        warn(_WRONG_FACETS)
    if not proven.any():
        return
    masks, is_vertex = masks[proven], is_vertex[proven]
    adjacent = _adjacency(np.where(is_vertex, masks, masks.dtype.type(0)), d)
    edges = np.count_nonzero(adjacent, axis=(1, 2)) // 2
    diameters = _diameters(adjacent, is_vertex)
    columns = positions[proven], is_vertex.sum(axis=1), edges, k[proven], diameters
    for position, *values in zip(*(column.tolist() for column in columns), strict=True):
        yield position, (d, *values)


def _pack(polytopes: Sequence[Rows], n: int, d: int) -> tuple[Indices, Counts]:
    """Return the positions and points of those with small integers.

    The points have an axis each for polytopes, points and coordinates. A polytope with fewer than
    ``n`` points repeats its first.
    """
    positions, flat = [], array(TYPECODE)
    for position, points in enumerate(polytopes):
        if type(points) is PackedPoints:
            flat.frombytes(points.data)
            if missing := n - len(points):
                flat.extend(points[0] * missing)
            positions.append(position)
        elif set(map(len, points)) == {d}:
            padding = list(points[0]) * (n - len(points))
            coordinates = [*chain.from_iterable(points), *padding]
            try:  # the array itself refuses a fraction or a large integer
                flat.fromlist(coordinates)  # type: ignore[arg-type]
            except (TypeError, OverflowError):
                continue
            positions.append(position)
    return np.array(positions, dtype=int), np.array(flat, dtype=np.int64).reshape(-1, n, d)


def _seems_full_dimensional(points: Counts) -> Flags:
    """Guess, to spare PALP a restart; whatever it gets wrong fails there and goes to Sage."""
    differences = (points - points[:, :1]).astype(float)
    gram = differences.transpose(0, 2, 1) @ differences
    return np.linalg.det(gram) > 0.5  # but for rounding, it is 0 or a positive integer


def _is_full_dimensional(points: Counts) -> bool:
    return not kernel(points - points[0])


def _incidences(
    points: Counts, facets: list[palp_facets.FacetRows]
) -> tuple[Incidences, Flags, Flags]:
    """Return which point is on which row, which rows are not padding, and if all rows are valid."""
    count, _, d = points.shape
    sizes = np.array(list(map(len, facets)))
    rows = np.zeros((count, max(sizes.max(), 1), d + 1))
    rows[:, :, d] = 1  # the padding says 1 >= 0, on which no point lies
    is_row = np.arange(rows.shape[1]) < sizes[:, None]
    rows[is_row] = np.concatenate(facets)
    is_small = abs(rows).max(axis=(1, 2)) < _ENTRY_LIMIT
    slacks = points.astype(float) @ np.ascontiguousarray(rows[:, :, :d].transpose(0, 2, 1))
    slacks += rows[:, None, :, d]
    return slacks == 0, is_row, is_small & (slacks.min(axis=(1, 2)) >= 0)


def _words(on: Incidences) -> FacetMasks:
    """Return the rows of each point as one word, of 32 bits if that is enough."""
    count, n, size = on.shape
    width = _HALF_WORD if size <= _HALF_WORD else _WORD
    bits = np.zeros((count, n, width), dtype=bool)
    bits[:, :, :size] = on
    return np.packbits(bits, bitorder="little").view(f"<u{width // 8}").reshape(count, n)


def _vertices(masks: FacetMasks) -> Flags:
    """A point is a vertex unless another lies on all its facets; of equal points the first is."""
    own, other = masks[:, :, None], masks[:, None, :]
    earlier = np.tri(masks.shape[1], k=-1, dtype=bool)
    is_covered = own & other == own
    return ~(is_covered & ((own != other) | earlier)).any(axis=2)


def _adjacency(masks: FacetMasks, d: int) -> Flags:
    """Two vertices are adjacent if no third lies on all the facets that they share."""
    count, n = masks.shape
    first, second = np.triu_indices(n, 1)
    shared = fewer = masks[:, first] & masks[:, second]
    # An edge lies on at least d - 1 facets, so a bit is left when the lowest d - 2 are cleared.
    for _ in range(d - 2):
        fewer = fewer & (fewer - masks.dtype.type(1))
    is_candidate = fewer != 0
    # Every polytope gets as many candidates as the one with most, so that nothing is gathered.
    most = np.count_nonzero(is_candidate, axis=1).max()
    pairs = np.argsort(~is_candidate, axis=1, kind="stable")[:, :most]
    common = np.take_along_axis(shared, pairs, axis=1)
    vertices_on_face = np.zeros(common.shape, dtype=np.uint8)
    for mask in masks.T:
        vertices_on_face += mask[:, None] & common == common
    is_edge = (vertices_on_face == 2) & np.take_along_axis(is_candidate, pairs, axis=1)
    polytope, place = is_edge.nonzero()
    pair = pairs[polytope, place]
    adjacent = np.zeros((count, n, n), dtype=bool)
    adjacent[polytope, first[pair], second[pair]] = True
    adjacent[polytope, second[pair], first[pair]] = True
    return adjacent


def _diameters(adjacent: Flags, is_vertex: Flags) -> Counts:
    """Grow a ball around every vertex until all are whole."""
    count, n = is_vertex.shape
    steps = (adjacent | np.identity(n, dtype=bool)).astype(np.float32)  # sums up to 64 are exact
    whole = is_vertex.sum(axis=1) ** 2 + (~is_vertex).sum(axis=1)  # any other point stays alone
    diameters = np.zeros(count, dtype=np.int64)
    growing, balls = np.arange(count), steps
    for distance in range(1, n):
        is_whole = balls.sum(axis=(1, 2)) == whole[growing]
        diameters[growing[is_whole]] = distance
        if is_whole.all():
            return diameters
        if is_whole.any():
            growing, balls, steps = growing[~is_whole], balls[~is_whole], steps[~is_whole]
        balls = np.minimum(balls @ steps, 1)
    raise ArithmeticError("the graph of a polytope came out disconnected; please report this")
