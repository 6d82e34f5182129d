"""Which pairs of vertices are edges: cheap tests for all pairs, and the rest only on demand."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from sage_latdiam.display.progress import Progress
from sage_latdiam.skeletons.graph import Graph

from .geometry import Geometry

_EDGE, _OPEN, _NO_EDGE = 1, 0, -1
_PAIRS = 2**22  # that are held at once
_ONES = np.array([byte.bit_count() for byte in range(256)], dtype=np.uint8)


class Adjacency:
    """What is known so far of each pair of a geometry's points, which are all vertices."""

    def __init__(self, geometry: Geometry) -> None:
        self._geometry = geometry
        self._n = n = len(geometry.points)
        self._state = -np.tri(n, dtype=np.int8)  # only a pair (a, b) with a < b is ever open
        boxes = _BoxFaces(geometry.sides)
        with Progress("pairs of vertices", n * (n - 1) // 2, "pairs") as progress:
            for a, b, crossing in _crossing_pairs(geometry.points):
                self._state[a[crossing], b[crossing]] = _NO_EDGE
                progress.update(int(crossing.sum()))
                a, b, size = a[~crossing], b[~crossing], max(1, _PAIRS // n)
                for start in range(0, len(a), size):
                    pairs = a[start : start + size], b[start : start + size]
                    self._state[pairs] = np.where(boxes.sizes(*pairs) <= 3, _EDGE, _OPEN)
                    progress.update(len(pairs[0]))

    def known(self) -> Graph:
        """Return the graph of the proven edges."""
        return Graph(self._n, np.argwhere(self._state == _EDGE))

    def possible(self) -> Graph:
        """Return the graph of the pairs not proven to be no edge."""
        return Graph(self._n, np.argwhere(self._state != _NO_EDGE))

    def n_open(self) -> int:
        """Return the number of pairs that are not yet decided."""
        return self._state.size - int(np.count_nonzero(self._state))

    def is_edge(self, a: int, b: int) -> bool:
        """Decide one pair."""
        pair = min(a, b), max(a, b)
        if self._state[pair] == _OPEN:
            self._state[pair] = _EDGE if self._geometry.is_face([a, b]) else _NO_EDGE
        return bool(self._state[pair] == _EDGE)

    def decide(self, pairs: Any = None, most: int | None = None) -> None:
        """Decide the open ones among some pairs, or among all; or ``most`` of them at random."""
        if pairs is None:
            pairs = np.argwhere(self._state == _OPEN)
        pairs = pairs[self._state[pairs[:, 0], pairs[:, 1]] == _OPEN]
        if most is not None and most < len(pairs):
            pairs = pairs[np.random.default_rng(0).choice(len(pairs), most, replace=False)]
        with Progress("edges", len(pairs), "pairs") as progress:
            for pair in pairs:
                self.is_edge(*pair.tolist())
                progress.update()


def _crossing_pairs(points: Any) -> Iterator[tuple[Any, Any, Any]]:
    """Yield all pairs in parts, with whether another has the same sum; then it is no edge."""
    words = _packed(points)
    weights = np.random.default_rng(0).integers(1, 2**63, words.shape[1], dtype=np.uint64)
    hashes = (words % (2**61 - 1) if words.dtype == object else words).astype(np.uint64) @ weights
    parts = 1 << (len(points) ** 2 // _PAIRS).bit_length()
    # Equal sums fall into the same part, as the parts add up like the points.
    classes = (points % parts).astype(np.int64) @ np.random.default_rng(1).integers(
        0, parts, points.shape[1]
    )
    members = [(classes % parts == r).nonzero()[0] for r in range(parts)]
    for part in range(parts):
        grids = [np.meshgrid(members[r], members[(part - r) % parts]) for r in range(parts)]
        a, b = (np.concatenate([grid[i][grid[0] < grid[1]] for grid in grids]) for i in (0, 1))
        sums = hashes[a] + hashes[b]
        order = sums.argsort()
        same = (np.diff(sums[order]) == 0).nonzero()[0]
        i, j = order[same], order[same + 1]
        for column in words.T:
            equal = column[a[i]] + column[b[i]] == column[a[j]] + column[b[j]]
            i, j = i[equal], j[equal]
        crossing = np.zeros(len(a), dtype=bool)
        crossing[i] = crossing[j] = True
        yield a, b, crossing


def _packed(points: Any) -> Any:
    """Join small coordinates, none negative, into words in which two can be added with no carry."""
    if points.dtype == object:
        return points
    words, room = [np.zeros(len(points), dtype=np.int64)], 1
    for column in points.T:
        base = 2 * int(column.max()) + 1
        if room * base >= 2**62:
            words, room = [*words, 0 * words[0]], 1
        words[-1], room = words[-1] * base + column, room * base
    return np.stack(words, axis=1)


class _BoxFaces:
    """For any sides of the bounding box, the vertices on them all, eight sides at a time."""

    def __init__(self, sides: Any) -> None:
        counts = sides.sum(axis=0)
        self._n = n = len(sides)
        sides = sides[:, (1 < counts) & (counts < n)]
        self._bytes = np.packbits(sides, axis=1, bitorder="little")
        rows = np.concatenate([np.ones((1, n), dtype=bool), sides.T])
        on = np.ascontiguousarray(np.packbits(np.pad(rows, ((0, 0), (0, -n % 64))), axis=1)).view(
            "<u8"
        )
        self._all, self._tables = on[:1], []
        for start, stop in pairwise([*range(1, len(on), 8), len(on)]):
            table = self._all
            for side in on[start:stop]:
                table = np.concatenate([table, table & side])
            self._tables.append(table)

    def sizes(self, a: Any, b: Any) -> Any:
        """Count the vertices in the smallest face of the box around each pair."""
        faces = self._all.repeat(len(a), axis=0)
        for table, common in zip(self._tables, (self._bytes[a] & self._bytes[b]).T, strict=True):
            faces &= table[common]
        pairs, words = faces.nonzero()
        counts = _ONES[faces[pairs, words].view(np.uint8)].reshape(-1, 8).sum(axis=1)
        return np.bincount(pairs.repeat(counts.astype(int)), minlength=len(a))
