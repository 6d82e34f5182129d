"""Exact work on large integer arrays. Machine numbers are used only where they lose nothing."""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from gmpy2 import lcm, mpq, mpz

from sage_latdiam.display.progress import Progress
from sage_latdiam.processes.forked import patiently

from .elimination import LinearSystem
from .forms import sparse
from .rationals import exact_product, integer_array, primitive, quotient
from .types import (
    FLOAT_BITS,
    Counts,
    Flags,
    HomogeneousRows,
    IntegerArray,
    IntegerRows,
    PackedBits,
    Rational,
    Terms,
    Words,
)

_PRIME = 2**21 - 9
_MOST_RESIDUES = 2048  # doubles hold a sum of so many products of residues modulo _PRIME exactly
_BLOCK_ENTRIES = 2**21  # products that are held at once
_FEW_PRODUCTS = 20_000  # of two numbers; so few are not worth converting to doubles
_RELATIVE_ERROR = 2.0**-50  # in any rounding mode, a quotient of doubles errs in its last bits only
_UNDERFLOW = 2.0**-1000  # nearer to zero, doubles begin to lose more bits than that
_LONG_BITS = 2**23  # of a least common multiple whose last steps would hold off Ctrl-C


def largest(array: IntegerArray) -> int:
    """Return the greatest absolute value of an entry."""
    return max(int(array.max(initial=0)), -int(array.min(initial=0)))


def bit_masks(packed: PackedBits) -> list[int]:
    """Return each row of bytes as one integer, its first byte lowest."""
    data, size = packed.tobytes(), packed.shape[1]
    return [int.from_bytes(data[i * size : (i + 1) * size], "little") for i in range(len(packed))]


def random_words(count: int, seed: int = 0) -> Words:
    """Return seeded random words. Importing ``numpy.random`` takes longer than many a diameter."""
    return np.frombuffer(random.Random(seed).randbytes(8 * count), dtype="<u8")


def distinct(values: Counts) -> Counts:
    """Return the different values in order, several times sooner than ``numpy.unique`` does."""
    values = np.sort(values)
    is_new = np.ones(len(values), dtype=bool)
    is_new[1:] = values[1:] != values[:-1]
    return values[is_new]


def rows_per_block(n_columns: int) -> int:
    """Return how many rows of a product to hold at once: a multiple of 8, to pack into bytes."""
    return 8 * max(1, _BLOCK_ENTRIES // (8 * max(n_columns, 1)))


def product_bound(rows: IntegerArray, columns: IntegerArray) -> int:
    """Return a bound on the size of every partial sum in ``rows @ columns.T``."""
    return max(largest(rows), 1) * max(largest(columns), 1) * rows.shape[1]


def zero_products(rows: IntegerArray, columns: IntegerArray, least: int = 0) -> Iterator[Flags]:
    """Yield ``rows @ columns.T == 0`` in blocks of a multiple of eight rows.

    Each row is known to have ``least`` zeros. Large numbers are multiplied modulo a prime, and
    then in full only where more zeros than that remain possible.
    """
    if rows.size * len(columns) < _FEW_PRODUCTS:
        yield exact_product(rows, columns.T) == 0
        return
    fits_doubles = product_bound(rows, columns) < 2**FLOAT_BITS
    uses_residues = not fits_doubles and rows.shape[1] <= _MOST_RESIDUES
    if fits_doubles:
        left, right = rows.astype(float), columns.astype(float)
    elif uses_residues:
        left, right = (rows % _PRIME).astype(float), (columns % _PRIME).astype(float)
    size = rows_per_block(len(columns))
    with Progress("incidences", len(rows), "rows") as progress:
        for start in range(0, len(rows), size):
            block = slice(start, start + size)
            own = rows[block]
            if fits_doubles:
                yield left[block] @ right.T == 0
            elif uses_residues:
                zero = (left[block] @ right.T).astype(np.int64) % _PRIME == 0
                for i in (zero.sum(axis=1) > least).nonzero()[0]:
                    zero[i, zero[i]] = exact_product(columns[zero[i]], own[i]) == 0
                yield zero
            else:
                yield exact_product(own, columns.T) == 0
            progress.update(len(own))


def long_lcm(values: Iterable[int | mpz]) -> int:
    """Return the least common multiple of many positive integers, pair by pair."""
    numbers = list(map(mpz, set(values)))
    if sum(x.bit_length() for x in numbers) > _LONG_BITS:
        return patiently("common denominator", _lcm_of_pairs, numbers)
    return _lcm_of_pairs(numbers)


def _lcm_of_pairs(numbers: list[mpz]) -> int:
    """Halve the list again and again, so that GMP always meets two numbers of like length."""
    while len(numbers) > 1:
        numbers = [lcm(*numbers[i : i + 2]) for i in range(0, len(numbers), 2)]
    return int(numbers[0])


class Ranges(NamedTuple):
    """The least and the greatest value of each coordinate."""

    least: list[Rational]
    greatest: list[Rational]


def fraction_ranges(homogeneous: HomogeneousRows) -> Ranges:
    """Return the least and the greatest value of each coordinate of points ``(q, q x)``.

    Floating point picks out the points that are nearly extreme, and fractions decide among them.
    """
    q, numerators = homogeneous[:, :1], homogeneous[:, 1:]
    if homogeneous.dtype != object and largest(homogeneous) >= 2**FLOAT_BITS:
        q, numerators = q.astype(object), numerators.astype(object)
    try:
        rounded = (numerators / q).astype(float)
    except OverflowError:
        rounded = np.zeros(numerators.shape)  # so every point is a candidate

    def values_near(end: float, j: int) -> Iterator[mpq]:
        distances = abs(rounded[:, j] / 2 - end / 2)  # halved, so that they cannot overflow
        tied = distances <= abs(end) * _RELATIVE_ERROR + _UNDERFLOW
        fractions = set(zip(numerators[tied, j].tolist(), q[tied, 0].tolist(), strict=True))
        return (mpq(top, bottom) for top, bottom in fractions)

    ranges = Ranges([], [])
    for j, column in enumerate(rounded.T):
        ranges.least.append(quotient(min(values_near(column.min(), j)), 1))
        ranges.greatest.append(quotient(max(values_near(column.max(), j)), 1))
    return ranges


def values_at(homogeneous: HomogeneousRows, c: list[int]) -> list[mpq]:
    """Return the values of an integral functional at points ``(q, q x)``."""
    numerators = exact_product(homogeneous, integer_array([0, *c])).tolist()
    return list(map(mpq, numerators, homogeneous[:, 0].tolist()))


def _primitive_row(terms: Terms, width: int) -> list[int]:
    """Return the primitive multiple of a sparse vector, with its zeros."""
    row = [0] * width
    for j, a in zip(terms, primitive(list(terms.values())), strict=True):
        row[j] = a
    return row


def primitive_rows(rows: IntegerArray) -> IntegerArray:
    """Divide each row by the greatest common divisor of its entries. A zero row stays."""
    if not rows.size:
        return rows
    divisors = np.maximum(abs(np.gcd.reduce(rows, axis=1, keepdims=True)), 1)
    return integer_array(rows // divisors)


def kernel(rows: IntegerArray) -> IntegerRows:
    """Return a basis of the vectors on which all rows vanish.

    Only a sample of the rows is eliminated. It grows until its kernel suits all the others too.
    """
    width = rows.shape[1]
    chosen: IntegerRows = []
    while True:
        stride = max(len(rows) // (2 * width), 1)  # about twice as many rows as the rank can be
        chosen += rows[::stride].tolist()
        system = LinearSystem(enumerate(map(sparse, chosen)))
        system.eliminate(range(len(chosen)))
        free = sorted(set(range(width)) - {column for column, _ in system.pivots})
        solutions = (system.solve({j: 1}) for j in free)
        basis = [_primitive_row(x, width) for x in solutions]
        if basis:
            products = exact_product(rows, integer_array(basis).T)
            rows = rows[(products != 0).any(axis=1)]
        if not basis or not len(rows):
            return basis
