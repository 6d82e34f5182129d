"""Exact work on large integer arrays. Machine numbers are used only where they lose nothing."""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from gmpy2 import lcm, mpq, mpz
from numpy.typing import NDArray

from sage_latdiam.display.progress import Progress
from sage_latdiam.processes.forked import patiently

from .elimination import LinearSystem
from .forms import sparse
from .rationals import exact_product, integer_array, primitive, quotient

_PRIME = 2**21 - 9  # so that doubles hold a sum of 2,048 products of residues exactly
_BLOCK_ENTRIES = 2**21
_LONG_BITS = 2**23  # of a least common multiple whose last steps would hold off Ctrl-C


def largest(array: Any) -> int:
    """Return the greatest absolute value of an entry."""
    return max(int(array.max(initial=0)), -int(array.min(initial=0)))


def bit_masks(packed: Any) -> list[int]:
    """Return each row of bytes as one integer, its first byte lowest."""
    data, size = packed.tobytes(), packed.shape[1]
    return [int.from_bytes(data[i * size : (i + 1) * size], "little") for i in range(len(packed))]


def random_words(count: int, seed: int = 0) -> NDArray[np.uint64]:
    """Return seeded random words. Importing ``numpy.random`` takes longer than many a diameter."""
    return np.frombuffer(random.Random(seed).randbytes(8 * count), dtype="<u8")


def distinct(values: NDArray[np.int64]) -> NDArray[np.int64]:
    """Return the different values in order, several times sooner than ``numpy.unique`` does."""
    values = np.sort(values)
    is_new = np.ones(len(values), dtype=bool)
    is_new[1:] = values[1:] != values[:-1]
    return values[is_new]


def zero_products(rows: Any, columns: Any, least: int = 0) -> Iterator[Any]:
    """Yield ``rows @ columns.T == 0`` in blocks of a multiple of eight rows.

    Each row is known to have ``least`` zeros. Large numbers are multiplied modulo a prime, and
    then in full only where more zeros than that remain possible.
    """
    width = rows.shape[1]
    if rows.size * len(columns) < 20_000:
        yield exact_product(rows, columns.T) == 0
        return
    is_exact = max(largest(rows), 1) * max(largest(columns), 1) * width < 2**53
    size = 8 * max(1, _BLOCK_ENTRIES // (8 * max(len(columns), 1)))
    is_plain = not is_exact and width > 2048
    if not is_plain:
        left, right = ((x if is_exact else x % _PRIME).astype(float) for x in (rows, columns))
    with Progress("incidences", len(rows), "rows") as progress:
        for start in range(0, len(rows), size):
            own = rows[start : start + size]
            if is_plain:
                yield exact_product(own, columns.T) == 0
            elif is_exact:
                yield left[start : start + size] @ right.T == 0
            else:
                zero = (left[start : start + size] @ right.T).astype(np.int64) % _PRIME == 0
                for i in (zero.sum(axis=1) > least).nonzero()[0]:
                    zero[i, zero[i]] = exact_product(columns[zero[i]], own[i]) == 0
                yield zero
            progress.update(len(own))


def long_lcm(values: Iterable[Any]) -> int:
    """Return the least common multiple of many positive integers, pair by pair."""
    numbers = list(map(mpz, set(values)))
    if sum(x.bit_length() for x in numbers) > _LONG_BITS:
        return patiently("common denominator", _lcm_of_pairs, numbers)
    return _lcm_of_pairs(numbers)


def _lcm_of_pairs(numbers: list[Any]) -> int:
    while len(numbers) > 1:
        numbers = [*map(lcm, numbers[::2], numbers[1::2]), *numbers[len(numbers) // 2 * 2 :]]
    return int(numbers[0])


def fraction_ranges(homogeneous: Any) -> tuple[list[Any], list[Any]]:
    """Return the least and the greatest value of each coordinate of points ``(q, q x)``."""
    q, numerators = homogeneous[:, :1], homogeneous[:, 1:]
    if homogeneous.dtype != object and largest(homogeneous) >= 2**53:
        q, numerators = q.astype(object), numerators.astype(object)
    try:
        # In any rounding mode this errs in the last bits only, so near ties get a second look.
        rounded = (numerators / q).astype(float)
    except OverflowError:
        rounded = np.zeros(numerators.shape)
    ranges: tuple[list[Any], list[Any]] = [], []
    for tops, column in zip(numerators.T, rounded.T, strict=True):
        for found, best, end in zip(ranges, (min, max), (column.min(), column.max()), strict=True):
            tied = abs(column / 2 - end / 2) <= abs(end) * 2.0**-50 + 2.0**-1000
            pairs = set(zip(tops[tied].tolist(), q[tied, 0].tolist(), strict=True))
            found.append(quotient(best(mpq(a, b) for a, b in pairs), 1))
    return ranges


def values_at(homogeneous: Any, c: list[int]) -> list[Any]:
    """Return the values of an integral functional at points ``(q, q x)``."""
    numerators = exact_product(homogeneous, integer_array([0, *c])).tolist()
    return list(map(mpq, numerators, homogeneous[:, 0].tolist()))


def kernel(rows: Any) -> list[list[int]]:
    """Return a basis of the vectors on which all rows vanish; few rows are ever eliminated."""
    width = rows.shape[1]
    chosen: list[list[int]] = []
    while True:
        chosen += rows[:: max(len(rows) // (2 * width), 1)].tolist()
        system = LinearSystem(enumerate(map(sparse, chosen)))
        system.eliminate(range(len(chosen)))
        free = sorted(set(range(width)) - {column for column, _ in system.pivots})
        solutions = (system.solve({j: 1}) for j in free)
        basis = [primitive([x.get(j, 0) for j in range(width)]) for x in solutions]
        if basis:
            rows = rows[(exact_product(rows, integer_array(basis).T) != 0).any(axis=1)]
        if not basis or not len(rows):
            return basis
