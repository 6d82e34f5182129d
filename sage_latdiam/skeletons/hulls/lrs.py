"""The engine lrs, a program whose pivoting builds no intermediate hulls."""

from __future__ import annotations

import re
import shutil
from functools import cache
from pathlib import Path

from gmpy2 import lcm, mpz

from sage_latdiam.arithmetic.types import IntegerRows
from sage_latdiam.display.progress import counted


@cache
def executable() -> str | None:
    """Return the path of lrs, or ``None`` if it is not installed."""
    try:
        from sage.features.lrs import Lrs

        return Lrs().absolute_filename()
    except (ImportError, AttributeError, RuntimeError):  # Sage 9.5's feature knows no path
        return shutil.which("lrs")


def prepare(rows: IntegerRows, folder: Path) -> list[str]:
    """Write a polytope's rows ``[b, a1, ...]`` into a folder, and return the command to run."""
    lines = ["polytope", "begin", f"{len(rows)} {len(rows[0])} integer"]
    lines += [" ".join(mpz(a).digits() for a in row) for row in rows]
    given, found = folder / "given", folder / "found"
    given.write_text("\n".join([*lines, "end", ""]))
    found.touch()
    return [str(executable()), str(given), str(found)]


def vertices(folder: Path) -> IntegerRows:
    """Return the rows ``(q, q x)`` that lrs wrote, or raise a ``RuntimeError`` if it stopped."""
    # When it overflows, lrs begins again with longer numbers.
    _, _, last_attempt = (folder / "found").read_text().rpartition("begin\n")
    matrix, _, summary = last_attempt.partition("\nend")
    if not re.search(r"Totals: vertices=\d+ rays=0 ", summary):
        raise RuntimeError("it stopped before the end of its list")
    listed = [line for line in matrix.splitlines() if line.startswith(" 1 ")]
    return list(map(_homogeneous, counted("vertices", listed)))


def _homogeneous(line: str) -> list[int]:
    """Return ``(q, q x)`` for a line of fractions ``1 x1 x2 ...``."""
    fractions = [word.partition("/") for word in line.split()]
    # Most entries of a vertex have the same denominator, so each is read only once.
    denominators = {bottom: mpz(bottom or 1) for _, _, bottom in fractions}
    q = lcm(*denominators.values())
    factors = {bottom: q // value for bottom, value in denominators.items()}
    return [int(mpz(top) * factors[bottom]) for top, _, bottom in fractions]
