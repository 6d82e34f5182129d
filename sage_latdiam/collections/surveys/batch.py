"""Edge graphs of many small lattice polytopes at once, as bit masks in NumPy arrays."""

from __future__ import annotations

from array import array
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any

import numpy as np

from sage_latdiam.collections.readers.entry import Rows
from sage_latdiam.collections.readers.packed import TYPECODE, PackedPoints

from . import palp_facets

_WORD = 64


def measure(polytopes: Sequence[Rows]) -> Iterator[tuple[int, tuple[int, ...]]]:
    """Yield the position and ``(d, vertices, edges, k, diameter)`` of those that pass every check.

    They must be integral, full-dimensional and within PALP's limits, and PALP's facets must hold.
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
    masks, sound = _incidences(points, palp_facets.facets(points))
    is_vertex = _vertices(masks)
    masks = np.where(is_vertex, masks, masks.dtype.type(0))
    if d <= 4:
        sound &= _closes_up(masks, d)
    adjacent = _adjacency(masks, d)
    degrees = adjacent.sum(axis=2)
    diameters = _diameters(adjacent, is_vertex)
    sound &= (
        ((degrees >= d) == is_vertex).all(axis=1) & (is_vertex.sum(axis=1) > d) & (diameters > 0)
    )
    columns = positions, is_vertex.sum(axis=1), degrees.sum(axis=1) // 2, k, diameters
    for position, *values in zip(*(column[sound].tolist() for column in columns), strict=True):
        yield position, (d, *values)


def _pack(polytopes: Sequence[Rows], n: int, d: int) -> tuple[Any, Any]:
    """Return the positions and points of those with small integers, padded with a first point."""
    positions, flat = [], array(TYPECODE)
    for position, points in enumerate(polytopes):
        if type(points) is PackedPoints:
            flat.frombytes(points.data)
            if missing := n - len(points):
                flat.extend(points[0] * missing)
            positions.append(position)
        elif set(map(len, points)) == {d}:
            try:
                flat.fromlist([*chain.from_iterable(points), *list(points[0]) * (n - len(points))])
            except (TypeError, OverflowError):
                continue
            positions.append(position)
    return np.array(positions, dtype=int), np.array(flat, dtype=np.int64).reshape(-1, n, d)


def _seems_full_dimensional(points: Any) -> Any:
    """Guess, to spare PALP a restart; whatever it gets wrong fails there and goes to Sage."""
    differences = (points - points[:, :1]).astype(float)
    return np.linalg.det(differences.transpose(0, 2, 1) @ differences) > 0.5


def _incidences(points: Any, facets: list[Any]) -> tuple[Any, Any]:
    """Return each point's mask of facets, and whether each polytope's facets are valid."""
    count, n, d = points.shape
    sizes = np.array([0 if rows is None or len(rows) > _WORD else len(rows) for rows in facets])
    width = _WORD if sizes.max() > 32 else 32
    rows = np.zeros((count, max(sizes.max(), 1), d + 1), dtype=np.int64)
    present = np.arange(rows.shape[1]) < sizes[:, None]
    if sizes.any():
        rows[present] = np.concatenate([f for f, size in zip(facets, sizes, strict=True) if size])
    small = ((-(2**31) < rows) & (rows < 2**31)).all(axis=(1, 2))  # so that nothing below overflows
    slacks = points @ rows[:, :, :d].transpose(0, 2, 1) + rows[:, None, :, d]
    tight = np.zeros((count, n, width), dtype=bool)
    tight[:, :, : rows.shape[1]] = on = (slacks == 0) & present[:, None]
    touching = on.sum(axis=1)
    proper = ((d <= touching) & (touching < n) | ~present).all(axis=1)
    sound = small & proper & (sizes > d) & (slacks.min(axis=(1, 2)) >= 0)
    return _words(tight), sound


def _words(bits: Any) -> Any:
    """Pack a last axis of 32 or 64 bits into one word."""
    return np.packbits(bits, axis=-1, bitorder="little").view(f"<u{bits.shape[-1] // 8}")[..., 0]


def _vertices(masks: Any) -> Any:
    """A point is a vertex unless another lies on all its facets; of equal points the first is."""
    own, other = masks[:, :, None], masks[:, None, :]
    earlier = np.tri(masks.shape[1], k=-1, dtype=bool)
    return ~((own & other == own) & ((own != other) | earlier)).any(axis=2)


def _closes_up(masks: Any, d: int) -> Any:
    """Check that no facet is missing, by Euler's relation in each facet; ``d`` is at most 4.

    In these dimensions two facets meet in a ridge exactly if they share ``d - 1`` vertices.
    """
    on = np.unpackbits(masks[..., None].view(np.uint8), axis=2, bitorder="little")
    on = on[:, :, : max(int(masks.max()).bit_length(), 1)].astype(np.float32)
    shared = (on.transpose(0, 2, 1) @ on).astype(np.int16)  # counts up to 64 are exact
    sizes = shared.diagonal(axis1=1, axis2=2)
    ridges = (shared >= d - 1) & ~np.identity(sizes.shape[1], dtype=bool)
    if d < 4:
        return (ridges.sum(axis=2) == sizes).all(axis=1)
    return (2 * sizes - ((shared - 2) * ridges).sum(axis=2) == 4 * (sizes > 0)).all(axis=1)


def _adjacency(masks: Any, d: int) -> Any:
    """Two vertices are adjacent if no third lies on all the facets that they share."""
    count, n = masks.shape
    first, second = np.triu_indices(n, 1)
    shared = fewer = masks[:, first] & masks[:, second]
    for _ in range(d - 2):  # an edge lies on at least d - 1 facets
        fewer = fewer & (fewer - masks.dtype.type(1))
    # Every polytope gets as many candidates as the one with most, so that nothing is gathered.
    pairs = np.argsort(fewer == 0, axis=1, kind="stable")[:, : np.count_nonzero(fewer, 1).max()]
    common = np.take_along_axis(shared * (fewer != 0), pairs, axis=1)
    on = np.zeros(common.shape, dtype=np.uint8)
    for mask in masks.T:
        on += mask[:, None] & common == common
    polytope, place = ((on == 2) & (common != 0)).nonzero()
    pair = pairs[polytope, place]
    adjacent = np.zeros((count, n, n), dtype=bool)
    adjacent[polytope, first[pair], second[pair]] = True
    adjacent[polytope, second[pair], first[pair]] = True
    return adjacent


def _diameters(adjacent: Any, is_vertex: Any) -> Any:
    """Grow a ball around every vertex until all are whole; 0 if they never are."""
    count, n = is_vertex.shape
    bits = np.uint64(1) << np.arange(n, dtype=np.uint64)
    balls = np.where(is_vertex, bits, np.uint64(0)).ravel()
    goal = np.bitwise_or.reduce(balls.reshape(count, n), axis=1)[:, None] * is_vertex
    loops = adjacent | np.identity(n, dtype=bool)
    tails, heads = loops.reshape(count * n, n).nonzero()
    heads += tails // n * n
    starts = np.searchsorted(tails, np.arange(count * n))
    diameters = np.zeros(count, dtype=int)
    for distance in range(1, n):
        before, balls = balls, np.bitwise_or.reduceat(balls[heads], starts)
        diameters[(diameters == 0) & (balls.reshape(count, n) == goal).all(axis=1)] = distance
        if diameters.all() or np.array_equal(before, balls):
            break
    return diameters
