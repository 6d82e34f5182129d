"""Find a weighted mean of some vertices that is a given point, or lies on a given line."""

from __future__ import annotations

import numpy as np

from sage_latdiam.arithmetic.arrays import kernel
from sage_latdiam.arithmetic.forms import Row, sparse
from sage_latdiam.arithmetic.linear_programs import minimise
from sage_latdiam.arithmetic.rationals import exact_product, integer_array, primitive
from sage_latdiam.arithmetic.types import HomogeneousRows, IntegerArray, Terms

_NEGLIGIBLE = 1e-11  # a guessed weight, of a total of 1, that is taken for a rounding error


def mean_in_span(
    vertices: HomogeneousRows, others: list[int], targets: HomogeneousRows
) -> dict[int, int]:
    """Return positive weights on some of ``others`` whose sum is in the span of ``targets``.

    All rows are points ``(q, q x)``. Least squares guess which vertices take part, and an exact
    linear program is the reserve.
    """
    across = integer_array(kernel(targets)).reshape(-1, vertices.shape[1])
    vectors = exact_product(vertices[others], across.T)
    weights = _guessed(vectors) or _by_linear_program(vectors)
    if not weights:
        raise ValueError("a point or a pair that was computed to be no face has no weights")
    return {others[i]: weight for i, weight in weights.items()}


def _guessed(vectors: IntegerArray) -> dict[int, int]:
    """Return positive weights under which some vectors cancel, or none if the guess fails."""
    from scipy.optimize import nnls  # slow to import

    if not vectors.size:
        return {}
    # Scale each coordinate and then each vector to size 1. The last row makes the weights sum to 1.
    flat = (vectors / np.maximum(abs(vectors).max(axis=0), 1)).astype(float)
    lengths = abs(flat).max(axis=1)
    lengths[lengths == 0] = 1
    system = np.vstack([flat.T / lengths, np.ones(len(flat))])
    target = np.zeros(len(system))
    target[-1] = 1
    try:
        guess, _residual = nnls(system, target)
    except (RuntimeError, np.linalg.LinAlgError):
        return {}
    chosen = np.flatnonzero(guess > _NEGLIGIBLE).tolist()
    if not chosen:
        return {}
    for weights in kernel(vectors[chosen].T):
        if min(weights) >= 0:  # one entry of each is positive
            return {i: weight for i, weight in zip(chosen, weights, strict=True) if weight}
    return {}


def _by_linear_program(vectors: IntegerArray) -> dict[int, int]:
    """Raise the total of weights that cancel toward 1."""
    less_total: Terms = dict.fromkeys(range(len(vectors)), -1)
    bounds = [*(Row(0, {i: 1}) for i in less_total), Row(1, less_total)]
    cancelling = [Row(0, sparse(column)) for column in vectors.T.tolist() if any(column)]
    found = minimise(less_total, bounds, cancelling)
    return dict(zip(found, primitive(list(found.values())), strict=True))
