"""The facets of many small lattice polytopes, from one PALP process."""

from __future__ import annotations

import re
import subprocess
from functools import cache
from itertools import accumulate, pairwise
from math import isqrt
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from sage_latdiam.arithmetic.types import Counts
from sage_latdiam.readers.formats.palp.program import executable, run

FacetRows: TypeAlias = NDArray[np.int64]
"""PALP's unchecked facets of one polytope: a row ``(a, b)`` for each ``a . x + b >= 0``."""

MAX_DIMENSION = 6  # PALP's limit as it is usually compiled
MAX_POINTS = 64  # so that a set of points is one machine word

_MOST_STARTS = 3  # of PALP for one batch; the polytopes then left are measured without it
_PATIENCE_SECONDS = 120  # after which PALP is taken to hang
_SQUARE_BITS = 60  # of the square of a hyperplane's value, which itself then fits in 32

_HEADER = re.compile(rb"^(\d+) (\d+)  +[A-Z].*\n", re.MULTILINE)


@cache
def largest_range(d: int) -> int:
    """Return a k up to which PALP cannot overflow, on points in a cube ``[0, k]^d``.

    By Hadamard's bound a hyperplane's value at a point is at most ``(k sqrt(d))^d``. PALP keeps
    such values in 32 bits in places, and multiplies two of them in 64.
    """
    k = isqrt(int(2 ** (_SQUARE_BITS / d)) // d) + 1
    while (k * k * d) ** d >= 2**_SQUARE_BITS:
        k -= 1
    return k


def facets(points: Counts) -> list[FacetRows | None]:
    """Return rows ``(a, b)`` with ``a . x + b >= 0`` for each polytope, or ``None`` for it.

    ``points`` has an axis each for polytopes, points and coordinates, and no negative entry, so
    that no polytope is reflexive and PALP always prints equations in the same form. PALP stops at
    the first polytope that it cannot handle; it is started again after that one.
    """
    count, _, d = points.shape
    program, blocks = executable(), _blocks(points)
    found: list[FacetRows | None] = []
    for _ in range(_MOST_STARTS):
        if program is None or len(found) >= count:
            break
        unanswered = b"".join(blocks[len(found) :]).replace(b"\0", b"")
        try:
            output = run(program, "-fe", unanswered, _PATIENCE_SECONDS)
        except (OSError, subprocess.TimeoutExpired):
            break
        found += [*_parse(output, d), None]
    return (found + [None] * count)[:count]


def _blocks(points: Counts) -> list[bytes]:
    """Write each polytope as PALP reads it, but for NUL bytes; a repeated point would stop it."""
    _, n, d = points.shape
    base = int(points.max()) + 1
    keys = points @ base ** np.arange(d)  # a point's coordinates as the digits of one number
    is_earlier = np.tri(n, k=-1, dtype=bool)
    repeated = ((keys[:, :, None] == keys[:, None, :]) & is_earlier).any(axis=2)
    text = np.array([b"%d " % value for value in range(base)])[points]
    text[repeated] = b""
    sizes = (n - repeated.sum(axis=1)).tolist()
    return [
        b"%d %d\n%s\n" % (size, d, row.tobytes()) for size, row in zip(sizes, text, strict=True)
    ]


def _parse(output: bytes, d: int) -> list[FacetRows]:
    """Read blocks up to the first that is not as expected."""
    before, *parts = _HEADER.split(output)
    if before:
        return []
    texts, sizes = [], []
    fields = iter(parts)  # three for each block
    for count, width, text in zip(fields, fields, fields, strict=True):
        if int(width) != d or text.translate(None, b"-0123456789 ") != b"\n" * int(count):
            break
        texts.append(text)
        sizes.append(int(count))
    try:
        rows = np.fromstring(b"".join(texts), dtype=np.int64, sep=" ")
    except ValueError:  # a stray minus sign
        return []
    if len(rows) != sum(sizes) * (d + 1):
        return []
    rows = rows.reshape(-1, d + 1)
    return [rows[a:b] for a, b in pairwise(accumulate(sizes, initial=0))]
