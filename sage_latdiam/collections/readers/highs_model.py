"""Have HiGHS read an LP or MPS file, without its doubles rounding any number.

HiGHS is given the file with plain names, and each number replaced by a code that keeps its sign
and its order and that a double holds exactly. It does no arithmetic on them.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import inf
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from sage_latdiam.arithmetic.forms import Row, Terms, negated
from sage_latdiam.skeletons.implicit.rows import System

from .entry import Entry
from .text import Options, fault, is_number, number

Ranged = tuple[Terms, Any, Any]
"""A linear form with its lower and its upper limit, each exact or infinite."""


def limit(token: str, options: Options) -> Any:
    """Read a right-hand side or a bound, where ``inf`` and ``1e20`` or more mean none."""
    word = token.lstrip("+-").lower()
    if word in ("inf", "infinity") or ("e" in word and is_number(word) and float(word) >= 1e20):
        return -inf if token[0] == "-" else inf
    return number(token, options.exact_decimals)


def read_model(
    path: Path, suffix: str, words: list[Any]
) -> tuple[list[Ranged], list[Ranged], bool]:
    """Return the rows, the columns, and whether any is integral.

    ``words`` are the strings and exact numbers of the file, whose columns are ``v0``, ``v1``, ...
    """
    import highspy  # most uses of the package read no such file

    codes = _codes(x for x in words if not isinstance(x, str))
    solver = highspy.Highs()
    with TemporaryDirectory() as folder:
        file, log = Path(folder, "model" + suffix), Path(folder, "log")
        file.write_text("".join(x if isinstance(x, str) else f" {codes[x]!r} " for x in words))
        solver.setOptionValue("log_to_console", False)
        solver.setOptionValue("log_file", str(log))
        status = solver.readModel(str(file))
        solver.setOptionValue("log_file", "")
        said = [x for x in log.read_text().splitlines() if x.startswith(("WARNING", "ERROR"))]
    complaints = [x for x in said if "inconsistent bounds" not in x]
    if status == highspy.HighsStatus.kError or complaints:
        cause = " ".join(" ".join(complaints[:1]).replace(str(file), "it").split())
        raise fault(path, 1, f"HiGHS cannot read this file as it stands ({cause}); check it")
    exact = {code: value for value, code in codes.items()}
    model = solver.getLp()
    columns = [int(name[1:]) for name in model.col_names_]
    rows: list[Ranged] = [
        ({}, exact[a], exact[b]) for a, b in zip(model.row_lower_, model.row_upper_, strict=True)
    ]
    matrix = model.a_matrix_
    starts, indices, values = matrix.start_, matrix.index_, matrix.value_
    for position, j in enumerate(columns):
        for cell in range(starts[position], starts[position + 1]):
            rows[indices[cell]][0][j] = exact[values[cell]]
    bounds = zip(columns, model.col_lower_, model.col_upper_, strict=True)
    integral = any(kind != highspy.HighsVarType.kContinuous for kind in model.integrality_)
    return rows, [({j: 1}, exact[a], exact[b]) for j, a, b in bounds], integral


def _codes(values: Iterable[Any]) -> dict[Any, float]:
    sizes = sorted({abs(x) for x in values} - {inf} | {0, 1})
    one = sizes.index(1)
    codes = {x: i / 2**27 if i < one else float(i - one + 1) for i, x in enumerate(sizes)} | {
        inf: inf
    }
    return {-x: -code for x, code in codes.items()} | codes


def relaxation(
    path: Path, kind: str, rows: list[Ranged], columns: list[Ranged], integral: bool
) -> Entry:
    """Return the polytope of the rows and the columns' bounds."""
    ranged = rows + columns
    equations = [Row(-low, terms) for terms, low, high in ranged if -inf < low == high < inf]
    system = System.of(len(columns), _inequalities(ranged), equations)
    reading = f"the linear relaxation of an {kind} file" + ", integrality dropped" * integral
    return Entry(system=system, place=f"{path}, line 1", reading=reading)


def _inequalities(ranged: list[Ranged]) -> Iterator[Row]:
    for terms, low, high in ranged:
        if low == inf or high == -inf:
            yield Row(-1, {})
        elif low != high:
            if low != -inf:
                yield Row(-low, terms)
            if high != inf:
                yield Row(high, negated(terms))
