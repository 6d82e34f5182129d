"""Sparse linear forms and affine rows."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from .types import Terms


class Row(NamedTuple):
    """The affine function ``constant + terms . x``; as a constraint it is ``>= 0`` or ``== 0``."""

    constant: Any
    terms: Terms

    def opposite(self) -> Row:
        """Return the negative of the function."""
        return Row(-self.constant, negated(self.terms))


def sparse(values: Iterable[Any]) -> Terms:
    """Return the non-zero entries of a dense vector."""
    return {j: a for j, a in enumerate(values) if a}


def dot(terms: Mapping[int, Any], point: Any) -> Any:
    """Evaluate a linear form at a point."""
    return sum([a * point[j] for j, a in terms.items()])


def negated(terms: Mapping[int, Any]) -> Terms:
    """Return the negative of a linear form."""
    return {j: -a for j, a in terms.items()}


def sum_of(forms: Iterable[Terms]) -> Terms:
    """Add linear forms."""
    total: defaultdict[int, Any] = defaultdict(int)
    for terms in forms:
        for j, a in terms.items():
            total[j] += a
    return {j: a for j, a in total.items() if a}


def composed(c: Terms, forms: Any) -> Terms:
    """Return the sum of ``c[i] * forms[i]``."""
    return sum_of({j: weight * a for j, a in forms[i].items()} for i, weight in c.items())
