"""Sets of vertices or of facets, as bit masks."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from sage_latdiam.arithmetic.arrays import bit_masks, zero_products
from sage_latdiam.arithmetic.rationals import integer_array

from .writing import Rows

Integers: TypeAlias = "NDArray[np.int64 | np.object_]"


def vertex_sets(rows: Rows, vertices: Integers) -> list[int]:
    """Return for each row ``(b, a)`` the vertices ``(q, q x)`` at which it vanishes."""
    masks: list[int] = []
    if rows:
        for block in zero_products(integer_array(rows), vertices):
            masks += bit_masks(np.packbits(block, axis=1, bitorder="little"))
    return masks


def members(mask: int) -> Iterator[int]:
    """Yield the numbers in a set, in increasing order."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest
