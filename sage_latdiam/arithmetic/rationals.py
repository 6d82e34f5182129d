"""Exact numbers: from whatever a user passes, and back to Sage.

Inside the package a rational is a Python ``int`` or, when it is not integral, a ``gmpy2.mpq``.
"""

from __future__ import annotations

import numbers
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from math import gcd, isfinite, lcm
from typing import Any

import numpy as np
from gmpy2 import mpq, mpz
from sage.modules.free_module import FreeModule
from sage.modules.free_module_element import vector
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from sage_latdiam.display.progress import counted

from .types import Point

FINEST_FLOAT = 1024
"""The largest denominator, a power of two, of a float that is taken as exact."""

FLOAT_BITS = 53
"""From two to this power on, a float cannot tell neighbouring integers apart."""


class IrrationalError(ValueError):
    """An exact number that is not rational."""


class ApproximateError(ValueError):
    """A floating-point number that may have been rounded."""

    def __init__(self, cause: str, cure: str = "give integers or fractions such as 1/3") -> None:
        super().__init__(cause, cure)

    def __str__(self) -> str:
        return "; ".join(self.args)


@contextmanager
def curing(cure: str) -> Iterator[None]:
    """Have a refused float name the cure that fits its source."""
    try:
        yield
    except ApproximateError as error:
        raise ApproximateError(error.args[0], cure) from None


def is_number(x: Any) -> bool:
    """Tell whether ``x`` is a number of Python, NumPy or Sage, be it exact or not."""
    return isinstance(x, (numbers.Number, RingElement))


def rational(x: Any) -> Any:
    """Return ``x`` as an ``int`` or an ``mpq``; a float must pass :func:`unrounded`."""
    if isinstance(x, (int, Integer, numbers.Integral, np.bool_)):
        return int(x)
    if isinstance(x, Rational):
        return quotient(int(x.numerator()), int(x.denominator()))
    if isinstance(x, numbers.Rational):
        return quotient(int(x.numerator), int(x.denominator))
    if isinstance(x, (float, np.floating, Decimal)):
        return _from_float(x)
    if not isinstance(x, RingElement) or hasattr(x, "nrows"):
        raise TypeError(f"expected a number, not {x!r} of type {type(x).__name__}")
    if hasattr(x, "is_numeric") and x.is_numeric():  # a number wrapped in the symbolic ring
        return rational(x.pyobject())
    if hasattr(x, "prec") and not x.parent().is_exact():
        try:
            value = quotient(int(ZZ(x * FINEST_FLOAT)), FINEST_FLOAT)
        except (TypeError, ValueError, OverflowError):
            value = None
        return unrounded(value, x, min(x.prec(), FLOAT_BITS))
    try:
        return rational(QQ(x))
    except (TypeError, ValueError):
        raise IrrationalError(f"{x} is irrational; only rational numbers will do here") from None


def _from_float(x: Any) -> Any:
    value = quotient(*x.as_integer_ratio()) if isfinite(x) else None
    bits = min(np.finfo(x.dtype).nmant + 1, FLOAT_BITS) if hasattr(x, "dtype") else FLOAT_BITS
    if bits < FLOAT_BITS and value is not None and value.denominator != 1:
        # A short float rounds 0.333 to a multiple of 1/1024, but still prints as 0.333.
        value = value if Decimal(str(x)) == Decimal(float(x)) else None
    return unrounded(value, x, bits)


def unrounded(value: Any, shown: Any, bits: int = FLOAT_BITS) -> Any:
    """Return the exact value of a float or decimal, if that is surely the number meant."""
    if value is not None and abs(value) >= 2**bits:
        raise ApproximateError(
            f"{shown} is a floating-point number of 2^{bits} or more, so it may be approximate"
        )
    if value is None or FINEST_FLOAT % value.denominator:
        raise ApproximateError(
            f"{shown} is a floating-point number that may be approximate: only multiples of "
            f"1/{FINEST_FLOAT}, such as 0.5, are taken as exact"
        )
    return value


def quotient(numerator: Any, denominator: Any) -> Any:
    """Divide two rationals exactly."""
    value = mpq(numerator) / denominator
    return int(value) if value.denominator == 1 else value


def integer(x: Any, name: str, minimum: int) -> int:
    """Return the argument called ``name`` as an ``int`` of at least ``minimum``."""
    try:
        value = rational(x)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {type(x).__name__}") from None
    if not isinstance(value, int) or value < minimum:
        raise ValueError(f"{name} must be an integer of at least {show(minimum)}, not {show(x)}")
    return value


def entries(x: Any, length: int | None, name: str) -> Point:
    """Return the entries of a vertex, vector, tuple or list, unconverted."""
    # Sage's inequalities, equations, rays and lines can all be iterated.
    if hasattr(x, "is_inequality") or (hasattr(x, "is_vertex") and not x.is_vertex()):
        raise TypeError(f"{name} must be a vertex, vector, tuple or list, not {type(x).__name__}")
    try:
        if isinstance(x, (str, bytes, Mapping, set, frozenset, numbers.Number)):
            raise TypeError
        values = tuple(x)
    except TypeError:
        raise TypeError(
            f"{name} must be a vertex, vector, tuple or list, not {type(x).__name__}"
        ) from None
    if length is not None and len(values) != length:
        raise ValueError(
            f"{name} has the wrong length: {len(values)} coordinates, where {length} are needed"
        )
    return values


def coordinates(x: Any, length: int | None, name: str) -> Point:
    """Return the entries of a vertex, vector, tuple or list as rationals."""
    return tuple(map(rational, entries(x, length, name)))


def common_denominator(values: Iterable[Any]) -> int:
    """Return the least positive integer whose product with each value is integral."""
    return lcm(*{int(x.denominator) for x in values})


def primitive(values: Sequence[Any]) -> list[int]:
    """Return the positive multiple of a rational vector whose entries are coprime integers."""
    scale = common_denominator(values)
    scaled = [int(x * scale) for x in values]
    divisor = gcd(*scaled) or 1
    return [x // divisor for x in scaled]


def integer_array(rows: Any) -> Any:
    """Return integer rows as an array: of ``int64`` if below 2^60, otherwise of Python integers."""
    try:
        array = np.array(rows, dtype=np.int64)
        if not array.size or abs(array).view(np.uint64).max() < 2**60:
            return array
    except OverflowError:
        pass
    return np.array(rows, dtype=object)


def homogenised(points: Sequence[Sequence[Any]]) -> Any:
    """Return the array of rows ``(q, q x)``, with ``q`` least, of some rational points."""
    return integer_array(
        [
            [1, *x] if all(type(a) is int for a in x) else primitive((1, *x))
            for x in counted("points", points)
        ]
    )


def dehomogenised(rows: Any) -> list[Point]:
    """Return the points of an array of rows ``(q, q x)``."""
    return [
        tuple(x if q == 1 else [quotient(a, q) for a in x])
        for q, *x in counted("vertices", rows.tolist())
    ]


def plain_rows(rows: Iterable[Iterable[Any]]) -> list[list[int | Fraction]]:
    """Return rationals in Python's own types, for a pickle."""
    return [
        [a if type(a) is int else Fraction(int(a.numerator), int(a.denominator)) for a in row]
        for row in rows
    ]


def exact_product(left: Any, right: Any) -> Any:
    """Multiply two integer arrays, in machine words only where nothing can overflow."""
    largest = int(abs(left).max(initial=0)) * int(abs(right).max(initial=0))
    if largest * left.shape[-1] < 2**60:
        return left @ right
    return left.astype(object) @ right.astype(object)


def sage_number(x: Any) -> Any:
    """Return a number as an element of one of Sage's rings."""
    if isinstance(x, RingElement):
        return x
    return ZZ(int(x)) if x.denominator == 1 else QQ((int(x.numerator), int(x.denominator)))


def sage_vector(values: Iterable[Any]) -> Any:
    """Return an immutable Sage vector, over the integers where the entries allow."""
    items = list(values)
    if all(type(x) is int for x in items):
        result = FreeModule(ZZ, len(items))(items)
    else:
        result = vector([sage_number(x) for x in items])
    result.set_immutable()
    return result


def show(x: Any) -> str:
    """Format a number for a person; an integer of over 60 digits by its ends and its length."""
    if not isinstance(x, (int, Integer, Rational, numbers.Rational)):
        return str(x)
    value = rational(x)
    if value.denominator != 1:
        return f"{show(value.numerator)}/{show(value.denominator)}"
    size = mpz(abs(value))
    if size < 10**60:
        return str(value)
    dropped = size.num_digits() - 14  # GMP's count may be one too many
    head = (size // mpz(10) ** dropped).digits()
    return f"{'-' * (value < 0)}{head[:12]}...{int(size % 10**6):06} ({dropped + len(head)} digits)"


def show_point(point: Sequence[Any]) -> str:
    """Format a point for a message; a long one by its first non-zero coordinates."""
    if len(point) <= 30:
        return "(" + ", ".join(map(show, point)) + ")"
    support = [f"x{i} = {show(x)}" for i, x in enumerate(point) if x]
    return "(" + ", ".join([*support[:10], "..." if len(support) > 10 else "all others 0"]) + ")"
