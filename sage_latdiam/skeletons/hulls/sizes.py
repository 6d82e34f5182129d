"""What can be said of the size of a hull before it is computed."""

from __future__ import annotations

from math import comb

from sage_latdiam.arithmetic.arrays import largest
from sage_latdiam.arithmetic.types import IntegerArray

_SMALL = 1500  # rays by a worst-case count, up to which PPL is done before another process starts
_TINY = 30  # and up to which it is so whatever the numbers
_SMALL_BITS = 2**19  # the same count, times the bits of the longest number
_SMALL_DIMENSION = 60  # above it even a simplex takes PPL a noticeable time


def most_facets(n: int, d: int) -> int:
    """Return McMullen's bound on the facets of ``n`` points in dimension ``d``, or the converse."""
    if n <= d + 1 or d < 2:
        return n
    low, high = d // 2, (d + 1) // 2
    return comb(n - high, low) + comb(n - low - 1, high - 1)


def is_small(rows: IntegerArray) -> bool:
    """Tell whether the hull of some homogeneous rows or points surely takes no time."""
    count, d = len(rows), rows.shape[1] - 1
    if count > _SMALL or d > _SMALL_DIMENSION:
        return False
    worst = max(most_facets(count, j) for j in range(min(d, count) + 1))
    if worst > _SMALL:
        return False
    return worst <= _TINY or worst * largest(rows).bit_length() <= _SMALL_BITS
