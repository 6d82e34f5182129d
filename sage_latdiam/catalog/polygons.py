"""The lattice polygon with most vertices in [0, k]^2, found exactly.

A polygon with at least m vertices fits if m distinct primitive directions have positive and
negative parts that each sum to at most k in each coordinate. The four axis directions can always
be among them. The others fall into quadrants, for each of which a subset-sum table tells what
sums a given number of directions can have.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate, product
from math import gcd

from sage_latdiam.display.progress import Progress

Direction = tuple[int, int]

EXACT_UP_TO = 20_000
"""The largest k for which the search is run."""

_QUADRANTS = (1, 1), (-1, 1), (-1, -1), (1, -1)


def _layer(norm: int) -> list[Direction]:
    return [(a, norm - a) for a in range(1, norm) if gcd(a, norm) == 1]


def _greedy(k: int) -> tuple[int, int, int]:
    """Take whole layers of directions off the axes, by 1-norm, while they fit.

    Return the norm of the first that does not, the number taken, and the total norm still free.
    """
    norm, taken, free = 2, 0, 4 * (k - 1)
    while (size := 4 * len(_layer(norm))) * norm <= free:
        norm, taken, free = norm + 1, taken + size, free - size * norm
    return norm, taken, free


def vertex_bound(k: int) -> int:
    """Bound the number of vertices: the 1-norms of the edges sum to at most ``4k``."""
    norm, taken, free = _greedy(k)
    return 4 + taken + free // norm


@lru_cache(maxsize=1024)
def most_vertices(k: int, multiple: int = 1) -> tuple[Direction, ...]:
    """Return a polygon that fills ``[0, k]^2`` with most vertices, counted in ``multiple``s."""
    norm, taken, free = _greedy(k)
    extra = free // norm // multiple * multiple
    with Progress("polygons", unit="cases") as progress:
        while (found := _directions(k, norm, taken + extra, free - extra * norm, progress)) is None:
            extra -= multiple
    return _close(found, k)


def _directions(
    k: int, norm: int, count: int, slack: int, progress: Progress
) -> list[Direction] | None:
    """Return ``count`` directions off the axes that fit, or ``None`` if there are none.

    Their total norm can exceed the greedy choice's by at most ``slack``. Small excesses are
    tried first, since they nearly always suffice and their tables are small.
    """
    for excess in range(slack + 1):
        table = _Quadrant(norm, excess)
        for keys in table.splits(count, excess):
            progress.update()
            if sums := _balance(k - 1, [total for _, total in keys], [table.sums[q] for q in keys]):
                return [
                    (sx * a, sy * b)
                    for (sx, sy), key, x in zip(_QUADRANTS, keys, sums, strict=True)
                    for a, b in table.subset(key, x)
                ]
    return None


class _Quadrant:
    """The sets of directions in a quadrant that exceed the greedy choice by at most ``excess``.

    Leaving out a direction shorter than ``norm``, or taking a longer one, costs the difference.
    ``sums`` maps a set's size and total norm to the bit mask of its possible sums of x.
    """

    def __init__(self, norm: int, excess: int) -> None:
        self._items = [g for p in range(2, norm + excess + 1) for g in _layer(p)]
        self._tables = [{(0, 0): 1}]
        greedy = 0
        for a, b in self._items:
            greedy += min(a + b - norm, 0)
            table: dict[tuple[int, int], int] = {}
            for (size, total), mask in self._tables[-1].items():
                for key, sums in ((size, total), mask), ((size + 1, total + a + b), mask << a):
                    if key[1] - norm * key[0] - greedy <= excess:
                        table[key] = table.get(key, 0) | sums
            self._tables.append(table)
        self.sums = self._tables[-1]
        self._excess = {key: key[1] - norm * key[0] - greedy for key in self.sums}

    def splits(self, count: int, excess: int) -> Iterator[tuple[tuple[int, int], ...]]:
        """Yield four keys with this total size and excess, the evenest first."""
        keys = {(key[0], cost): key for key, cost in self._excess.items()}
        order = sorted(keys, key=lambda q: abs(4 * q[0] - count))
        for reach, first in enumerate(order, start=1):
            # By symmetry the first quadrant can be the one furthest from an even share.
            for second, third in product(order[:reach], repeat=2):
                rest = count - first[0] - second[0] - third[0]
                fourth = rest, excess - first[1] - second[1] - third[1]
                if fourth in keys:
                    yield keys[first], keys[second], keys[third], keys[fourth]

    def subset(self, key: tuple[int, int], x: int) -> Iterator[Direction]:
        """Yield the directions of a set with this size, total norm and sum of x."""
        for (a, b), before in zip(self._items[::-1], self._tables[-2::-1], strict=True):
            if not before.get(key, 0) >> x & 1:
                yield a, b
                key, x = (key[0] - 1, key[1] - a - b), x - a


def _balance(room: int, totals: list[int], masks: list[int]) -> list[int] | None:
    """Choose each quadrant's sum of x so that no half-plane sums to more than ``room``."""

    def at_most(mask: int, limit: int) -> int:
        return (mask & (1 << max(limit + 1, 0)) - 1).bit_length() - 1

    first = masks[0].bit_length()
    while (first := at_most(masks[0], first - 1)) >= 0:
        least = max(totals[0] + totals[1] - room - first, 0)
        if above := masks[1] >> least:
            second = least + (above & -above).bit_length() - 1
            third, fourth = at_most(masks[2], room - second), at_most(masks[3], room - first)
            if min(third, fourth) >= 0 and totals[2] + totals[3] - third - fourth <= room:
                return [first, second, third, fourth]
    return None


def _close(directions: list[Direction], k: int) -> tuple[Direction, ...]:
    """Add edges along the four sides of the square, and return the vertices in order."""

    def side(axis: int, sign: int) -> int:
        return sign * (k - sum(max(sign * g[axis], 0) for g in directions))

    edges = []
    sides = (side(0, 1), 0), (0, side(1, 1)), (side(0, -1), 0), (0, side(1, -1))
    for along, (sx, sy) in zip(sides, _QUADRANTS, strict=True):
        inside = [(a, b) for a, b in directions if a * sx > 0 and b * sy > 0]
        edges += [along, *sorted(inside, key=lambda g: Fraction(g[1], g[0]))]
    xs, ys = (list(accumulate(column)) for column in zip(*edges, strict=True))
    return tuple((x - min(xs), y - min(ys)) for x, y in zip(xs, ys, strict=True))
