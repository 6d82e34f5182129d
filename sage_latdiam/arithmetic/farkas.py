"""Farkas' lemma by an exact simplex method: write a vector as a non-negative sum of others.

The method keeps only a square matrix of the vectors' length, and divides without remainder. So it
suits many short vectors and long numbers, on which floating point and PPL both do badly.
"""

from __future__ import annotations

import numpy as np
from gmpy2 import mpq, mpz

from sage_latdiam.display.progress import Progress

from .arrays import largest
from .rationals import exact_product
from .types import IntegerArray

_WORD_SAFE = 2**30  # a difference of two products of smaller numbers fits in a machine word

_to_gmp = np.frompyfunc(mpz, 1, 1)


def summands(vectors: IntegerArray, target: list[int]) -> list[int] | None:
    """Return the positions of vectors that sum to ``target`` with positive weights, or ``None``.

    The method starts from one artificial unit vector for each coordinate, and drives them out.
    """
    count, n = vectors.shape
    # Reflect the coordinates in which the target is negative.
    vectors = _compact(vectors * np.array([-1 if a < 0 else 1 for a in target]))
    # Row i holds the weight of the i-th basic vector, then a row of the inverse of the basis.
    # Both are multiplied by the determinant.
    table = np.identity(n, dtype=int).astype(object)
    table = _compact(np.insert(table, 0, list(map(abs, target)), axis=1))
    determinant = 1
    basis = np.arange(count, count + n)  # the artificial vectors are numbered after the given ones
    sizes = np.maximum(abs(vectors).max(axis=1, initial=0), 1)
    with Progress("linear program", unit="pivots") as progress:
        while True:
            weights, inverse = table[:, 0], table[:, 1:]
            is_artificial = basis >= count
            if weights[is_artificial].sum() == 0:
                return sorted(basis[weights > 0].tolist())
            gains = exact_product(vectors, inverse[is_artificial].sum(axis=0))
            useful = (gains > 0).nonzero()[0]
            if not len(useful):
                return None
            entering = useful[(gains[useful] // sizes[useful]).argmax()]
            column = _compact(exact_product(inverse, vectors[entering]))
            leaving = _leaving_row(table, column)
            table = _pivoted(table, column, leaving, determinant)
            determinant, basis[leaving] = int(column[leaving]), entering
            progress.update()


def is_positively_spanning(vectors: IntegerArray) -> bool:
    """Tell whether vectors that span the space do so with positive weights alone.

    They do if the negative of their sum is a non-negative sum of them. For the linear parts of
    some inequalities this says that the polyhedron is bounded.
    """
    target = -vectors.astype(object).sum(axis=0)
    return not vectors.size or summands(vectors, target.tolist()) is not None


def _leaving_row(table: IntegerArray, column: IntegerArray) -> int:
    """Apply the lexicographic ratio test, with which the method cannot cycle."""
    tied = (column > 0).nonzero()[0].tolist()
    for values in table.T:
        if len(tied) == 1:
            break
        if values[tied].any():
            ratios = [mpq(int(values[i]), int(column[i])) for i in tied]
            least = min(ratios)
            tied = [i for i, ratio in zip(tied, ratios, strict=True) if ratio == least]
    return tied[0]


def _pivoted(table: IntegerArray, column: IntegerArray, row: int, determinant: int) -> IntegerArray:
    """Exchange one basic vector. By Cramer's rule the division is exact."""
    if object in (table.dtype, column.dtype) or determinant >= _WORD_SAFE:
        table, column = _to_gmp(table.astype(object)), _to_gmp(column.astype(object))
    result = (table * column[row] - np.outer(column, table[row])) // determinant
    result[row] = table[row]
    return _compact(result)


def _compact(array: IntegerArray) -> IntegerArray:
    """Hold small numbers in machine words, and long ones as GMP's integers."""
    if largest(array) < _WORD_SAFE:
        return array.astype(np.int64)
    return _to_gmp(array.astype(object))
