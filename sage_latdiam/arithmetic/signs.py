"""The exact signs of all products between two lists of integer vectors."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import TypeAlias

import numpy as np
from gmpy2 import mpz, to_binary
from numpy.typing import NDArray

from sage_latdiam.display.progress import Progress

from .arrays import product_bound, rows_per_block
from .types import FLOAT_BITS, IntegerArray

Signs: TypeAlias = NDArray[np.int8]
"""An array of -1, 0 and 1."""

_FEW_PRODUCTS = 2000  # of two numbers; so few are quickest in plain Python


def product_signs(rows: IntegerArray, columns: IntegerArray) -> Iterator[Signs]:
    """Yield the signs of ``rows @ columns.T`` in blocks of a multiple of eight rows.

    On long numbers this is quickest if ``rows`` is the shorter list.
    """
    bound = product_bound(rows, columns)
    signs_of: Callable[[IntegerArray], Signs]
    if bound < 2**FLOAT_BITS:  # doubles hold every partial sum exactly
        signs_of = partial(_by_matrix_product, columns.astype(float))
    elif rows.size * len(columns) < _FEW_PRODUCTS:
        signs_of = partial(_by_matrix_product, columns.astype(object))
    else:
        signs_of = _PackedVectors(columns, bound).signs
    size = rows_per_block(len(columns))
    with Progress("incidences", len(rows), "rows") as progress:
        for start in range(0, len(rows), size):
            block = rows[start : start + size]
            yield signs_of(block)
            progress.update(len(block))


def _by_matrix_product(columns: NDArray[np.generic], rows: IntegerArray) -> Signs:
    products = rows.astype(columns.dtype) @ columns.T
    return (products > 0).view(np.int8) - (products < 0).view(np.int8)


class _PackedVectors:
    """Many vectors, with each coordinate of them all in one huge integer, a slot for each vector.

    A linear combination of these integers holds a product in each slot, and GMP does all the work.
    Half a slot's range is added to each, so that none is negative and its top bit is its sign.
    """

    def __init__(self, vectors: IntegerArray, bound: int) -> None:
        self._count, self._words = len(vectors), bound.bit_length() // 64 + 1
        self._half = 1 << (64 * self._words - 1)
        self._halves = self._packed([0] * self._count)
        self._coordinates = [self._packed(x.tolist()) - self._halves for x in vectors.T]

    def _packed(self, values: list[int]) -> mpz:
        half, size = self._half, 8 * self._words
        data = b"".join([(int(a) + half).to_bytes(size, "little") for a in values])
        return mpz(int.from_bytes(data, "little"))

    def signs(self, rows: IntegerArray) -> Signs:
        """Return the signs of the products of some rows with all the vectors."""
        return np.array([self._row_signs(row) for row in rows.tolist()])

    def _row_signs(self, row: list[int]) -> Signs:
        total = self._halves
        for a, coordinate in zip(row, self._coordinates, strict=True):
            if a:
                total += a * coordinate
        # gmpy2 writes two bytes for the type and the sign, then the digits from the lowest up.
        data = to_binary(total)[2:].ljust(8 * self._words * self._count, b"\0")
        slots = np.frombuffer(data, "<u8").reshape(self._count, self._words)
        top, half = slots[:, -1], np.uint64(2**63)
        signs = (top > half).view(np.int8) - (top < half).view(np.int8)
        # Where the top word is exactly the half, the product is positive if any lower word is.
        close = (signs == 0).nonzero()[0]
        lower = np.zeros(len(close), dtype=np.uint64)
        for word in slots.T[:-1]:
            lower |= word[close]
        signs[close] = lower != 0
        return signs
