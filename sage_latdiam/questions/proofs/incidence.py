"""Sets of vertices or of facets, as bit masks."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from sage_latdiam.arithmetic.arrays import bit_masks, zero_products
from sage_latdiam.arithmetic.rationals import integer_array
from sage_latdiam.arithmetic.types import HomogeneousRows, IntegerRows


def vertex_sets(rows: IntegerRows, vertices: HomogeneousRows) -> list[int]:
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
