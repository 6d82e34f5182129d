"""The polytopes that are too large to list, refused before memory is spent on them."""

from __future__ import annotations

from fractions import Fraction
from math import prod

import numpy as np

from sage_latdiam.arithmetic.types import IntegerArray

MOST_VARIABLES = 3000
"""Or coordinates of a point. The equations of a flat polytope fill a square matrix of this size."""

MOST_ENTRIES = 20_000_000
"""In all rows or points, with their zeros, where there are more than a few variables."""

MOST_DIMENSION = 500
"""The work grows with its cube, even for a simplex."""

MOST_VERTICES = 10**8
"""No memory holds more, with their edges."""

_FEW_VARIABLES = 100  # up to which rows with their zeros are hardly longer than without

_CURE = "an ImplicitPolytope holds inequalities without listing vertices, for bounds and paths"


class TooLargeToList(ValueError):
    """A polytope that is over one of these limits."""


def check_width(n_rows: int, n_variables: int) -> None:
    """Refuse rows or points that are too long to be held with all their zeros."""
    if n_variables > MOST_VARIABLES:
        raise TooLargeToList(
            f"{n_variables:,} variables are over the limit of {MOST_VARIABLES:,} for a polytope "
            f"whose vertices are listed; drop those that the others determine; {_CURE}"
        )
    if n_variables > _FEW_VARIABLES and n_rows * n_variables > MOST_ENTRIES:
        raise TooLargeToList(
            f"{n_rows:,} rows in {n_variables:,} variables are over the limit of {MOST_ENTRIES:,} "
            f"entries for a polytope whose vertices are listed; {_CURE}"
        )


def check_dimension(dimension: int) -> None:
    """Refuse a polytope whose known equations leave too many dimensions."""
    if dimension > MOST_DIMENSION:
        raise TooLargeToList(
            f"up to {dimension:,} dimensions are over the limit of {MOST_DIMENSION} for a polytope "
            f"whose vertices are listed; {_CURE}"
        )


def check_vertices(rows: IntegerArray) -> None:
    """Refuse the rows ``[b, a1, ...]`` of a full-dimensional polytope with plainly too many."""
    dimension = rows.shape[1] - 1
    if 2**dimension <= MOST_VERTICES:  # neither count below can exceed that of a cube
        return
    if max(_vertices_of_product(rows), _corners_of_box(rows)) > MOST_VERTICES:
        raise TooLargeToList(
            f"this polytope has more than the limit of {MOST_VERTICES:,} vertices; {_CURE}"
        )


def _vertices_of_product(rows: IntegerArray) -> int:
    """Return a lower bound on the vertices: groups of variables that no row links are factors.

    A factor has more vertices than variables.
    """
    from networkx.utils import UnionFind  # slow to import

    groups = UnionFind(range(rows.shape[1] - 1))
    for row in rows:
        groups.union(*np.flatnonzero(row[1:]).tolist())
    return prod(len(group) + 1 for group in groups.to_sets())


def _corners_of_box(rows: IntegerArray) -> int:
    """Return a lower bound on the vertices: each feasible corner of the variables' bounds is one.

    Begin with all variables at their lower bounds. Then free one after another to take either of
    its bounds, as long as every row holds for every choice.
    """
    n = rows.shape[1] - 1
    lows: dict[int, Fraction] = {}
    highs: dict[int, Fraction] = {}
    for row in rows[np.count_nonzero(rows[:, 1:], axis=1) == 1]:
        j = int(np.flatnonzero(row[1:])[0])
        bound = Fraction(-int(row[0]), int(row[1 + j]))
        if row[1 + j] > 0:
            lows[j] = max(bound, lows.get(j, bound))
        else:
            highs[j] = min(bound, highs.get(j, bound))
    if len(lows) < n or not highs:
        return 1
    least_slacks = rows[:, 0].astype(object)
    for j, low in lows.items():
        if low:
            least_slacks = least_slacks + rows[:, 1 + j].astype(object) * low
    corners = 1
    for j, high in highs.items():
        slacks = least_slacks + np.minimum(rows[:, 1 + j], 0).astype(object) * (high - lows[j])
        if slacks.min() >= 0:
            least_slacks, corners = slacks, 2 * corners
        if corners > MOST_VERTICES:
            break
    return corners
