"""Find a functional that is positive on given integer vectors, or prove that there is none.

Non-negative least squares guess the answer, and integers confirm it: either the functional, or
weights under which the vectors sum to zero. An exact linear program is the reserve.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from sage.libs.ntl.ntl_mat_ZZ import ntl_mat_ZZ

from .arrays import kernel, largest
from .forms import Row, sparse
from .linear_programs import minimise
from .rationals import exact_product, integer_array, primitive
from .types import Floats, IntegerArray

# These only shape a guess. A poor one costs time, and never changes an answer.
_UNSCALED_BITS = 8  # coordinates this short are alike enough in size to go unscaled
_NONZERO = 1e-300  # added to a length, so that we never divide by zero
_NEGLIGIBLE_POINT = 1e-12  # a nearest point this small is rounding error around 0
_NEGLIGIBLE_WEIGHT = 1e-11  # and so is a weight this small
_FUNCTIONAL_SIZE = 2**40  # of a rounded functional: it keeps most of a double, and fits in a word
_WEIGHT_RATIO = 2**30  # weights that differ by less still fit in a word once they are scaled
_LEAST_WEIGHT = 5040  # 7!, which clears the small denominators of the ratios between weights
_SMALL_COORDINATE = 2**10  # below this, floating point guesses well in the given coordinates
_SAMPLE_POINTS = 500  # about so many stand for all the points, which keeps LLL short


class _Guess(NamedTuple):
    """The point of a hull that is nearest to 0: as a functional unless it is 0, and its weights."""

    functional: IntegerArray | None
    weights: Floats


def positive_functional(vectors: IntegerArray) -> IntegerArray | None:
    """Return an integer array ``c`` with ``vectors @ c > 0``, or ``None`` if there is none."""
    c = np.sign(vectors).sum(axis=0)
    if (exact_product(vectors, c) > 0).all():
        return c
    if not (vectors != 0).any(axis=1).all():
        return None
    guess = _least_squares(vectors)
    if guess is not None:
        functional, weights = guess
        if functional is not None and (exact_product(vectors, functional) > 0).all():
            return functional
        if _cancel(vectors[weights > 0], weights[weights > 0]):
            return None
    return _by_linear_program(vectors)


def _least_squares(vectors: IntegerArray) -> _Guess | None:
    """Guess the point of the vectors' hull nearest to 0."""
    from scipy.optimize import nnls  # slow to import

    sizes = [int(size).bit_length() for size in abs(vectors).max(axis=0)]
    factors: IntegerArray | int  # they turn a functional on ``flat`` into one on the vectors
    if max(sizes) <= _UNSCALED_BITS:
        flat, factors = vectors.astype(float), 1
    else:
        flat = (vectors / integer_array([1 << size for size in sizes])).astype(float)
        factors = np.array([1 << (max(sizes) - size) for size in sizes], dtype=object)
    lengths = abs(flat).max(axis=1) + _NONZERO
    # The weighted vectors should sum to 0, and the last row asks the weights to sum to 1.
    system = np.ones((flat.shape[1] + 1, len(flat)))
    system[:-1] = flat.T / lengths
    target = np.zeros(len(system))
    target[-1] = 1
    try:
        weights, _ = nnls(system, target)
    except (RuntimeError, np.linalg.LinAlgError):
        return None
    nearest = system[:-1] @ weights
    size = abs(nearest).max()
    functional = None
    if size > _NEGLIGIBLE_POINT:
        functional = np.rint(nearest * (_FUNCTIONAL_SIZE / size)).astype(np.int64) * factors
    return _Guess(functional, np.where(weights > _NEGLIGIBLE_WEIGHT, weights / lengths, 0))


def _cancel(vectors: IntegerArray, guess: Floats) -> bool:
    """Tell whether weights like those guessed, none negative, prove that the vectors sum to 0."""
    if not len(vectors):
        return False
    if guess.max() / _WEIGHT_RATIO < guess.min():  # a guess may be near the largest float
        weights = np.rint(guess / guess.min() * _LEAST_WEIGHT).astype(np.int64)
        if not exact_product(weights, vectors).any():
            return True
    return any(min(weights) >= 0 or max(weights) <= 0 for weights in kernel(vectors.T))


def _by_linear_program(vectors: IntegerArray) -> IntegerArray | None:
    """Raise the least value of a functional toward 1."""
    n = vectors.shape[1]  # columns 0 to n - 1 hold the functional, and column n its least value
    rows = [Row(0, sparse(x) | {n: -1}) for x in vectors.tolist()]
    x = minimise({n: -1}, [*rows, Row(1, {n: -1}), Row(0, {n: 1})])
    return integer_array(primitive([x.get(j, 0) for j in range(n)])) if x.get(n) else None


def conditioning(points: IntegerArray) -> IntegerArray | None:
    """Return integer functionals, as columns, in whose values the points are well spread.

    They are coordinates on the points' hull, in which floating point guesses well. Small points
    need none, and get ``None``.
    """
    if largest(points) < _SMALL_COORDINATE:
        return None
    sample = points.astype(object)[:: max(len(points) // _SAMPLE_POINTS, 1)]
    return reducing_change(len(sample) * sample - sample.sum(axis=0))


def reducing_change(rows: IntegerArray) -> IntegerArray:
    """Return a unimodular ``U`` that makes the columns of ``rows @ U`` short, zero ones first."""
    count, n = rows.shape
    columns = ntl_mat_ZZ(n, count, rows.T.ravel().tolist())
    *_, change = columns.LLL(3, 4, return_U=True)  # with the usual parameter, 3/4
    return np.array([int(a) for a in change.list()], dtype=object).reshape(n, n).T
