"""The objective of a file. It is an extra: no fault in it spoils the file's polytope."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from sage_latdiam.arithmetic.types import Point, Rational

from .entry import Entry
from .text import number

QUADRATIC = "it is quadratic"
SEVERAL = "there are several"


def with_objective(entry: Entry, read: Callable[[], Point]) -> Entry:
    """Add the costs that ``read`` returns, or else the cause of its ``ValueError``.

    The costs are signed for minimising. If there are none, or only zeros, there is no objective.
    """
    try:
        costs = read()
    except ValueError as error:
        return entry._replace(objective_fault=str(error))
    return entry._replace(objective=costs) if any(costs) else entry


def cost(token: str) -> Rational:
    """Read a coefficient of an objective, where a decimal always counts as written."""
    return number(token, exact_decimals=True)


def for_minimising(costs: Sequence[Rational], is_maximised: bool) -> Point:
    """Return the costs whose minimum is the optimum."""
    return tuple(-a if is_maximised else a for a in costs)


def without_constant(tokens: Sequence[str], n: int) -> Point:
    """Read a row ``c0 c1 ... cn``, whose constant ``c0`` changes no optimum."""
    if len(tokens) != n + 1:
        raise ValueError(f"it has {len(tokens)} numbers, not a constant and {n} coefficients")
    _constant, *costs = map(cost, tokens)
    return tuple(costs)
