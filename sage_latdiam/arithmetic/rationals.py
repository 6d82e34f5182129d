"""Exact numbers: from whatever a user passes, and back to Sage.

Inside the package a rational is a Python ``int`` or, when it is not integral, a ``gmpy2.mpq``.
"""

from __future__ import annotations

import numbers
from collections.abc import Iterable, Mapping, Sequence
from math import gcd, isfinite, lcm
from typing import Any

import numpy as np
from gmpy2 import mpq
from sage.modules.free_module import FreeModule
from sage.modules.free_module_element import vector
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

Point = tuple[Any, ...]


class IrrationalError(ValueError):
    """An exact number that is not rational."""


def rational(x: Any) -> Any:
    """Return ``x`` as an ``int`` or an ``mpq``; a float must have an integral value."""
    if isinstance(x, (int, Integer, numbers.Integral)):
        return int(x)
    if isinstance(x, Rational):
        return quotient(int(x.numerator()), int(x.denominator()))
    if isinstance(x, numbers.Rational):
        return quotient(int(x.numerator), int(x.denominator))
    if isinstance(x, (float, np.floating)):
        if isfinite(x) and x == int(x):
            return int(x)
        raise _approximate(x)
    if not isinstance(x, RingElement) or hasattr(x, "nrows"):
        raise TypeError(f"expected a number, not {x!r} of type {type(x).__name__}")
    if hasattr(x, "is_numeric") and x.is_numeric():  # a number wrapped in the symbolic ring
        return rational(x.pyobject())
    if hasattr(x, "prec") and not x.parent().is_exact():
        try:
            return int(ZZ(x))
        except (TypeError, ValueError, OverflowError):
            raise _approximate(x) from None
    try:
        return rational(QQ(x))
    except (TypeError, ValueError):
        raise IrrationalError(f"{x} is irrational; only rational numbers will do here") from None


def _approximate(x: Any) -> ValueError:
    return ValueError(
        f"{x} is an approximate floating-point number, not an exact one; "
        "give integers or fractions such as 1/2"
    )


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
        raise ValueError(f"{name} must be an integer of at least {minimum}, not {x}")
    return value


def entries(x: Any, length: int | None, name: str) -> Point:
    """Return the entries of a vertex, vector, tuple or list, unconverted."""
    if hasattr(x, "is_vertex") and not x.is_vertex():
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
        if not array.size or -(2**60) < array.min() <= array.max() < 2**60:
            return array
    except OverflowError:
        pass
    return np.array(rows, dtype=object)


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


def show_point(point: Sequence[Any]) -> str:
    """Format a point for a message; a long one by its first non-zero coordinates."""
    if len(point) <= 30:
        return "(" + ", ".join(str(sage_number(x)) for x in point) + ")"
    support = [f"x{i} = {sage_number(x)}" for i, x in enumerate(point) if x]
    return "(" + ", ".join([*support[:10], "..." if len(support) > 10 else "all others 0"]) + ")"
