"""Find a functional that is positive on given integer vectors, or prove that there is none.

Non-negative least squares guess the answer, and integers confirm it: either the functional, or
weights under which the vectors sum to zero. An exact linear program is the reserve.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from sage.libs.ntl.ntl_mat_ZZ import ntl_mat_ZZ

from .arrays import kernel, largest
from .forms import Row, sparse
from .linear_programs import minimise
from .rationals import exact_product, integer_array, primitive


def positive_functional(vectors: Any) -> Any:
    """Return an integer array ``c`` with ``vectors @ c > 0``, or ``None`` if there is none."""
    c = np.sign(vectors).sum(axis=0)
    if (exact_product(vectors, c) > 0).all():
        return c
    if not (vectors != 0).any(axis=1).all():
        return None
    guess = _least_squares(vectors)
    if guess is not None:
        c, weights = guess
        if c is not None and (exact_product(vectors, c) > 0).all():
            return c
        if _cancel(vectors[weights > 0], weights[weights > 0]):
            return None
    return _by_linear_program(vectors)


def _least_squares(vectors: Any) -> tuple[Any, Any] | None:
    """Guess the point of the vectors' hull nearest to 0: as a functional, and its weights."""
    from scipy.optimize import nnls  # slow to import

    sizes = [int(size).bit_length() for size in abs(vectors).max(axis=0)]
    if max(sizes) <= 8:
        flat, factors = vectors.astype(float), 1
    else:
        flat = (vectors / integer_array([1 << size for size in sizes])).astype(float)
        factors = np.array([1 << max(sizes) - size for size in sizes], dtype=object)
    lengths = abs(flat).max(axis=1) + 1e-300
    system = np.ones((flat.shape[1] + 1, len(flat)))
    system[:-1] = flat.T / lengths
    target = np.zeros(len(system))
    target[-1] = 1
    try:
        weights = nnls(system, target)[0]
    except (RuntimeError, np.linalg.LinAlgError):
        return None
    nearest = system[:-1] @ weights
    size = abs(nearest).max()
    c = np.rint(nearest * (2**40 / size)).astype(np.int64) * factors if size > 1e-12 else None
    return c, np.where(weights > 1e-11, weights / lengths, 0)


def _cancel(vectors: Any, guess: Any) -> bool:
    """Tell whether weights like those guessed, none negative, prove that the vectors sum to 0."""
    if not len(vectors):
        return False
    if guess.max() / 2**30 < guess.min():  # a guess may be near the largest float
        weights = np.rint(guess / guess.min() * 5040).astype(np.int64)
        if not exact_product(weights, vectors).any():
            return True
    return any(min(weights) >= 0 or max(weights) <= 0 for weights in kernel(vectors.T))


def _by_linear_program(vectors: Any) -> Any:
    """Raise the least value of a functional toward 1."""
    n = vectors.shape[1]
    rows = [Row(0, sparse(x) | {n: -1}) for x in vectors.tolist()]
    x = minimise({n: -1}, [*rows, Row(1, {n: -1}), Row(0, {n: 1})])
    return integer_array(primitive([x.get(j, 0) for j in range(n)])) if x.get(n) else None


def conditioning(points: Any) -> Any:
    """Return integer functionals, as columns, in whose values the points are well spread.

    They are coordinates on the points' hull, in which floating point guesses well. Small points
    need none, and get ``None``.
    """
    if largest(points) < 2**10:
        return None
    sample = points.astype(object)[:: max(len(points) // 500, 1)]
    return reducing_change(len(sample) * sample - sample.sum(axis=0))


def reducing_change(rows: Any) -> Any:
    """Return a unimodular ``U`` that makes the columns of ``rows @ U`` short, zero ones first."""
    count, n = rows.shape
    change = ntl_mat_ZZ(n, count, rows.T.ravel().tolist()).LLL(3, 4, return_U=True)[-1]
    return np.array([int(a) for a in change.list()], dtype=object).reshape(n, n).T
