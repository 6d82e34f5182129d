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

from sage_latdiam.arithmetic.forms import Row, negated
from sage_latdiam.arithmetic.types import Terms
from sage_latdiam.readers.common.entry import Entry
from sage_latdiam.readers.common.text import Options, fault, is_number, number, warn
from sage_latdiam.skeletons.implicit.rows import System

Ranged = tuple[Terms, Any, Any]
"""A linear form with its lower and its upper limit, each exact or infinite."""


def limit(token: str, options: Options) -> Any:
    """Read a right-hand side or a bound, where ``inf`` and ``1e30`` or more mean none."""
    word = token.lower().removeprefix("-" if token[0] == "-" else "+")
    size = float(word) if "e" in word and is_number(word) else 0
    if word in ("inf", "infinity") or size >= 1e30:
        return -inf if token[0] == "-" else inf
    if size >= 1e20 and not options.exact_decimals:
        raise ValueError(
            f"{token[:40]} is infinite to some solvers and finite to others; write inf, or take "
            "it as written with exact_decimals=True (--exact-decimals)"
        )
    return number(token, options.exact_decimals)


def sides(relation: str, value: Any) -> dict[str, Any]:
    """Return the limits that ``<=``, ``>=`` or ``=`` and a value put on a linear form."""
    names = {"<=": ["upper"], ">=": ["lower"], "=": ["lower", "upper"]}[relation]
    if (value == inf and "lower" in names) or (value == -inf and "upper" in names):
        raise ValueError(f"no point satisfies '{relation} {value}'; check the sign")
    return dict.fromkeys(names, value)


class Bounds:
    """The variables' bounds. Where solvers disagree on their meaning, they are refused."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._given: dict[str, dict[str, Any]] = {}
        self._lines: dict[str, int] = {}

    def __contains__(self, name: str) -> bool:
        return name in self._given

    def add(self, at: int, name: str, limits: dict[str, Any]) -> None:
        """Take in a ``lower`` or an ``upper`` limit or both; only an infinite one may change."""
        given = self._given.setdefault(name, {})
        self._lines[name] = at
        for side, value in limits.items():
            if given.get(side, value) not in (value, inf, -inf):
                raise ValueError(f"{name!r} is given a second {side} bound; keep one")
            given[side] = value

    def of(self, name: str, binary: bool = False) -> tuple[Any, Any]:
        """Return a variable's lower and upper bound."""
        given = self._given.get(name, {})
        low, high = given.get("lower", 0), given.get("upper", inf)
        if high < 0 and "lower" not in given:
            cause = "has a negative upper bound, so solvers differ on its lower one; give that too"
        elif binary and not all(0 <= x <= 1 or abs(x) == inf for x in (low, high)):
            cause = "is binary, but has a bound outside [0, 1]; remove one of the two"
        else:
            return (max(low, 0), min(high, 1)) if binary else (low, high)
        raise fault(self._path, self._lines[name], f"{name!r} {cause}")


def read_model(path: Path, suffix: str, words: list[Any]) -> tuple[list[Ranged], list[Ranged]]:
    """Return the rows and the columns.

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
    return rows, [({j: 1}, exact[a], exact[b]) for j, a, b in bounds]


def _codes(values: Iterable[Any]) -> dict[Any, float]:
    sizes = sorted({abs(x) for x in values} - {inf} | {0, 1})
    one = sizes.index(1)
    codes = {x: i / 2**27 if i < one else float(i - one + 1) for i, x in enumerate(sizes)} | {
        inf: inf
    }
    return {-x: -code for x, code in codes.items()} | codes


def relaxation(
    path: Path, kind: str, rows: list[Ranged], columns: list[Ranged], integral: int
) -> Entry:
    """Return the polytope of the rows and the columns' bounds.

    ``integral`` is the first line that asks for an integer, or 0.
    """
    if integral:
        warn(path, integral, "integrality is dropped: this is the relaxation, not the integer hull")
    ranged = rows + columns
    equations = [Row(-low, terms) for terms, low, high in ranged if -inf < low == high < inf]
    system = System.of(len(columns), _inequalities(ranged), equations)
    reading = f"the linear relaxation of an {kind} file" + ", integrality dropped" * bool(integral)
    return Entry(system=system, place=f"{path}, line 1", reading=reading)


def _inequalities(ranged: list[Ranged]) -> Iterator[Row]:
    for terms, low, high in ranged:
        if low != high:
            if low != -inf:
                yield Row(-low, terms)
            if high != inf:
                yield Row(high, negated(terms))
