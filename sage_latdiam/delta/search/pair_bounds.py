"""Proven bounds on the distance of two points, in any lattice polytope of a cube that has both."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import permutations, product
from typing import Any

import numpy as np

Symmetry = tuple[tuple[int, ...], tuple[int, ...]]
"""Coordinate ``i`` of the image is coordinate ``order[i]``, reflected if ``flips[i]``."""


class PairBounds:
    """The table for ``[0, k]^d``, whose points are numbered in lexicographic order."""

    def __init__(self, k: int, below: PairBounds | None = None) -> None:
        """Begin with Lemma 3 on the table of one dimension less, or with the segment."""
        self.k = k
        self.d: int = 1 if below is None else below.d + 1
        self.below: Any = None if below is None else below.table
        self.points = np.indices((k + 1,) * self.d).reshape(self.d, -1).T
        self.table: Any = np.ones((len(self.points),) * 2, dtype=np.int16)
        if below is not None:
            self.table = np.full_like(self.table, k * self.d)
            for i, side in product(range(self.d), (0, k)):
                np.minimum(self.table, self._through_facet(i, side), out=self.table)
        np.fill_diagonal(self.table, 0)

    def _through_facet(self, i: int, side: int) -> Any:
        """An end that is on the facet stays where it is; any other may arrive anywhere."""
        heights = abs(self.points[:, i] - side).astype(np.int16)
        places = np.where(heights == 0, self.projected(i), -1)
        anywhere = np.pad(self.below, (0, 1), mode="maximum")
        return heights[:, None] + heights + anywhere[places][:, places]

    def projected(self, i: int) -> Any:
        """Return the number, one dimension down, of each point without its coordinate ``i``."""
        return np.delete(self.points, i, axis=1) @ (self.k + 1) ** np.arange(self.d - 2, -1, -1)

    def number(self, points: Any) -> Any:
        """Return the numbers of some points."""
        return points @ (self.k + 1) ** np.arange(self.d - 1, -1, -1)

    def orbits(self, us: Any, vs: Any) -> Any:
        """Name each pair by the columns of its two rows, up to order, reflection and exchange."""
        k, names = self.k, []
        for a, b in (us, vs), (vs, us):
            columns = self.points[a] * (k + 1) + self.points[b]
            columns = np.sort(np.minimum(columns, k * (k + 2) - columns))
            names.append(columns @ ((k + 1) ** 2) ** np.arange(self.d))
        return np.minimum(*names)

    def pairs(self, least: int, most: int | None = None) -> list[tuple[int, int]]:
        """Return one pair of each orbit whose bound is in a range, the deeper point first."""
        depths = np.minimum(self.points, self.k - self.points)
        folded = (np.sort(depths) == self.points).all(axis=1).nonzero()[0]
        rows = self.table[folded]
        us, vs = ((rows >= min(least, 2**14)) & (rows <= (most or 2**14))).nonzero()
        us, depth = folded[us], depths.sum(axis=1)
        order = np.argsort(-depth[us], kind="stable")
        chosen = order[np.unique(self.orbits(us[order], vs[order]), return_index=True)[1]]
        found = zip(us[chosen].tolist(), vs[chosen].tolist(), strict=True)
        return sorted(found, key=lambda pair: (depth[pair[0]] + depth[pair[1]], pair))

    def lower(self, pairs: list[tuple[int, int]], bound: int) -> None:
        """Record that some pairs, and their images, are at most so far apart."""
        if pairs:
            us, vs = (self.table > bound).nonzero()
            same = np.isin(self.orbits(us, vs), self.orbits(*np.array(pairs).T))
            self.table[us[same], vs[same]] = bound

    def symmetries(self, u: int, v: int, exchange: bool = False) -> Iterator[Symmetry]:
        """Yield those that fix both points, or else exchange them."""
        k, columns = self.k, self.points[[u, v]].T.tolist()
        wanted = self.points[[v, u]].T.tolist() if exchange else columns
        for order in permutations(range(self.d)):
            choices = [
                [flip for flip in (0, 1) if [abs(flip * k - a) for a in columns[j]] == goal]
                for j, goal in zip(order, wanted, strict=True)
            ]
            yield from ((order, flips) for flips in product(*choices))

    def images(self, symmetry: Symmetry) -> Any:
        """Return the number of each point's image."""
        order, flips = symmetry
        return self.number(abs(np.array(flips) * self.k - self.points[:, list(order)]))
