"""Sparse linear forms and affine rows."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from .types import Rational, Terms


class Row(NamedTuple):
    """The affine function ``constant + terms . x``; as a constraint it is ``>= 0`` or ``== 0``."""

    constant: Rational
    terms: Terms

    def opposite(self) -> Row:
        """Return the negative of the function."""
        return Row(-self.constant, negated(self.terms))


def sparse(values: Iterable[Rational]) -> Terms:
    """Return the non-zero entries of a dense vector."""
    return {j: a for j, a in enumerate(values) if a}


def dot(
    terms: Mapping[int, Rational], point: Sequence[Rational] | Mapping[int, Rational]
) -> Rational:
    """Evaluate a linear form at a point."""
    return sum([a * point[j] for j, a in terms.items()])


def largest_coefficient(terms: Terms) -> Rational:
    """Return the greatest absolute value of a coefficient, or 0 if there is none."""
    return max(max(terms.values()), -min(terms.values())) if terms else 0


def negated(terms: Mapping[int, Rational]) -> Terms:
    """Return the negative of a linear form."""
    return {j: -a for j, a in terms.items()}


def sum_of(forms: Iterable[Terms]) -> Terms:
    """Add linear forms."""
    total: defaultdict[int, Rational] = defaultdict(int)
    for terms in forms:
        for j, a in terms.items():
            total[j] += a
    return {j: a for j, a in total.items() if a}


def composed(c: Terms, forms: Sequence[Terms] | Mapping[int, Terms]) -> Terms:
    """Return the sum of ``c[i] * forms[i]``."""
    return sum_of(_scaled(forms[i], weight) for i, weight in c.items())


def _scaled(terms: Terms, factor: Rational) -> Terms:
    return {j: factor * a for j, a in terms.items()}
