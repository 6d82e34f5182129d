"""The vertices of a polytope from lrs, whose pivoting builds no intermediate hulls."""

from __future__ import annotations

import re
import shutil
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from gmpy2 import lcm, mpq, mpz

from sage_latdiam.display.forked import run_program
from sage_latdiam.display.progress import counted

from .engines import Rows


@cache
def executable() -> str | None:
    """Return the path of lrs, or ``None`` if it is not installed."""
    try:
        from sage.features.lrs import Lrs

        return Lrs().absolute_filename()
    except (ImportError, AttributeError, RuntimeError):  # Sage 9.5's feature knows no path
        return shutil.which("lrs")


def vertices(inequalities: Rows, equations: Rows) -> Rows | None:
    """Return the rows ``(q, q x)`` of a non-empty polytope; ``None`` unless lrs lists them all."""
    program, rows = executable(), [*equations, *inequalities]
    if program is None:
        return None
    marked = " ".join(map(str, ["linearity", len(equations), *range(1, len(equations) + 1)]))
    lines = ["polytope", marked * bool(equations), "begin", f"{len(rows)} {len(rows[0])} integer"]
    lines += [" ".join(mpz(a).digits() for a in row) for row in rows]
    with TemporaryDirectory() as folder:
        given, found = Path(folder, "given"), Path(folder, "found")
        given.write_text("\n".join([*lines, "end", ""]))
        found.touch()
        run_program("convex hull", [program, str(given), str(found)])
        # When it overflows, lrs begins again with longer numbers.
        matrix, _, after = found.read_text().rpartition("begin\n")[2].partition("\nend")
    listed = [line for line in matrix.splitlines() if line.startswith(" 1 ")]
    total = re.search(r"Totals: vertices=(\d+) rays=0 ", after)
    if not total or not 0 < int(total[1]) == len(listed):
        return None
    return list(map(_homogeneous, counted("vertices", listed)))


def _homogeneous(line: str) -> list[int]:
    values = list(map(mpq, line.split()))
    q = lcm(*[a.denominator for a in values])
    return [int(a.numerator * (q // a.denominator)) for a in values]
