"""Linear constraints written out, such as ``2x1 - 1/2 x3 <= 4``."""

from __future__ import annotations

import re
from typing import Any

from .text import Options, number

_RELATION = re.compile(r"(<=|=<|>=|=>|==|=|<|>|~)")
_SIGNS = {"<=": "<=", "=<": "<=", ">=": ">=", "=>": ">=", "==": "=", "=": "="}
_TERM = re.compile(
    r"\s*(?P<sign>[+-]?)\s*(?P<number>\d+/\d+|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)?"
    r"\s*(?:\*?\s*x(?:(?P<plain>\d{1,9})|\s*\[\s*(?P<indexed>\d{1,9})\s*\]))?\s*",
    re.ASCII,
)


def relation(sign: str) -> str:
    """Return ``'<='``, ``'>='`` or ``'='`` for any of their spellings."""
    if sign not in _SIGNS:
        raise ValueError(f"the relation {sign[:20]!r} is not supported; use <=, >= or =")
    return _SIGNS[sign]


def constraint(text: str, n: int, options: Options) -> tuple[list[Any], bool]:
    """Return the row ``[b, a1, ..., an]`` of a constraint, and whether it is an equation."""
    sides = _RELATION.split(text)
    if len(sides) != 3:
        raise ValueError(f"expected one of <=, >= and = in {text.strip()[:40]!r}")
    sign = relation(sides[1])
    row = [
        a - b for a, b in zip(_side(sides[0], n, options), _side(sides[2], n, options), strict=True)
    ]
    return [-a for a in row] if sign == "<=" else row, sign == "="


def _side(text: str, n: int, options: Options) -> list[Any]:
    row, position = [0] * (n + 1), 0
    while position < len(text.rstrip()) or not position:
        term = _TERM.match(text, position)
        assert term is not None
        index = term["plain"] or term["indexed"]
        if not (index or term["number"]) or (position and not term["sign"]):
            raise ValueError(f"{text.strip()[:40]!r} is not a sum of terms such as 2x1 and 3")
        if index and not 0 < int(index) <= n:
            raise ValueError(f"there is no variable {index}: they are numbered from 1 to {n}")
        value = number(term["number"] or "1", options.exact_decimals)
        row[int(index or 0)] += -value if term["sign"] == "-" else value
        position = term.end()
    return row
