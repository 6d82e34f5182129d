"""Read constraints, in any of the forms that users hold them, as sparse integer rows."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sized
from typing import Any, NamedTuple

import numpy as np
import ppl

from sage_latdiam.arithmetic.forms import Row, negated, sparse
from sage_latdiam.arithmetic.rationals import coordinates, entries, is_number, primitive, rational
from sage_latdiam.arithmetic.types import Point, Terms
from sage_latdiam.display.progress import counted
from sage_latdiam.skeletons import objects

ADD_EQUATIONS = "pass its .Hrepresentation(), which has both, in place of its .inequalities()"
MISSING_EQUATIONS = (
    "these inequalities describe a larger set than the flat polyhedron that they come from, "
    f"since its equations are missing; {ADD_EQUATIONS}"
)


class System(NamedTuple):
    """Inequalities and equations in ``n`` variables, with coprime integer coefficients."""

    n: int
    inequalities: list[Row]
    equations: list[Row]

    @classmethod
    def of(cls, n: int, inequalities: Iterable[Row], equations: Iterable[Row] = ()) -> System:
        """Return the system of some rational rows."""
        return cls(n, list(map(_normalised, inequalities)), list(map(_normalised, equations)))


def _normalised(row: Row) -> Row:
    constant, *values = primitive([row.constant, *row.terms.values()])
    return Row(constant, {j: a for j, a in zip(row.terms, values, strict=True) if a})


class DenseRows(NamedTuple):
    """Rows ``[b, a1, ...]`` of one length, in the user's own numbers.

    ``lacks_equations`` says that there are inequalities of a flat Sage polyhedron, but no equation.
    """

    inequalities: list[Point]
    equations: list[Point]
    lacks_equations: bool

    def system(self) -> System:
        """Return the system, whose numbers must be rational."""
        width = len((self.inequalities or self.equations)[0])
        inequalities = map(_sparse_row, counted("ieqs", self.inequalities))
        return System.of(width - 1, inequalities, map(_sparse_row, counted("eqns", self.equations)))


def _sparse_row(values: Point) -> Row:
    terms = {j: rational(a) for j, a in enumerate(values, start=-1) if a != 0}
    return Row(terms.pop(-1, 0), terms)


def from_lists(ieqs: Any, eqns: Any) -> System:
    """Read rows ``[b, a1, ...]`` that stand for ``b + a . x >= 0`` and ``== 0``."""
    rows = dense_rows(ieqs, eqns)
    if rows.lacks_equations:
        objects.warn_caller(MISSING_EQUATIONS)
    return rows.system()


def dense_rows(ieqs: Any, eqns: Any) -> DenseRows:
    """Sort rows and constraints. Sage's or PPL's equation is an equation wherever it stands."""
    if hasattr(ieqs, "Hrepresentation"):
        raise TypeError("expected rows [b, a1, ...], not a polyhedron; pass its .Hrepresentation()")
    given = {
        name: objects.members(() if rows is None else rows, f"rows [b, a1, ...] as {name}")
        for name, rows in (("ieqs", ieqs), ("eqns", eqns))
    }
    everything = [*given["ieqs"], *given["eqns"]]
    width = _ppl_width(everything)
    inequalities, equations = [], []
    for name, rows in given.items():
        for number, row in enumerate(rows):
            values = _coefficients(row, width, f"{name}[{number}]")
            width = len(values)
            if name == "eqns" or _is_equation(row):
                equations.append(values)
            else:
                inequalities.append(values)
    if not width:
        raise ValueError("with no constraint the polyhedron is unbounded; give rows [b, a1, ...]")
    lacks_equations = not equations and any(map(_bounds_a_flat_polyhedron, everything))
    return DenseRows(inequalities, equations, lacks_equations)


def _ppl_width(rows: list[Any]) -> int | None:
    """Return the length of the longest row if any is PPL's, which omits its last zeros."""
    widths = [row.space_dimension() + 1 for row in rows if isinstance(row, ppl.Constraint)]
    if not widths:
        return None
    return max(widths + [len(row) for row in rows if isinstance(row, Sized)])


def _coefficients(row: Any, width: int | None, name: str) -> Point:
    """Return ``(b, a1, ...)`` of a row or a constraint."""
    if isinstance(row, ppl.Constraint):
        if row.is_strict_inequality():
            raise ValueError(f"{row} is a strict inequality, but a polytope is closed; use >=")
        values = [int(row.inhomogeneous_term()), *map(int, row.coefficients())]
        return (*values, *[0] * ((width or 0) - len(values)))
    if objects.is_constraint(row):
        return entries(row.vector(), width, name)
    if type(row) not in (list, tuple):
        wanted = f"a row [b, a1, ...] as {name}"
        objects.refuse_if_foreign(row, wanted)
        if hasattr(row, "is_vertex") or isinstance(row, ppl.Generator):
            raise TypeError(f"expected {wanted}, not a vertex; Polyhedron(vertices) takes points")
        if is_number(row):
            raise TypeError(f"expected {wanted}, not a number; put a single row in a list")
    return entries(row, width, name)


def _is_equation(row: Any) -> bool:
    if isinstance(row, ppl.Constraint):
        return row.is_equality()
    return objects.is_constraint(row) and row.is_equation()


def _bounds_a_flat_polyhedron(row: Any) -> bool:
    return hasattr(row, "polyhedron") and row.polyhedron().n_equations() > 0


def from_matrices(A: Any, b: Any, A_eq: Any, b_eq: Any) -> System:
    """Read ``A x <= b`` and ``A_eq x == b_eq``."""
    if (A_eq is None) != (b_eq is None):
        raise ValueError("give both A_eq and b_eq, or neither")
    n = None
    groups = []
    for matrix, side, suffix in (A, b, ""), ([] if A_eq is None else A_eq, b_eq, "_eq"):
        n, forms = _matrix_rows(matrix, n, "A" + suffix)
        if isinstance(side, np.ndarray):
            side = np.asarray(side).ravel()
        constants = coordinates(() if side is None else side, len(forms), "b" + suffix)
        groups.append([Row(c, negated(a)) for c, a in zip(constants, forms, strict=True)])
    if n is None:
        raise ValueError("with no constraint the polyhedron is unbounded; A has no rows")
    return System.of(n, *groups)


def _matrix_rows(matrix: Any, n: int | None, name: str) -> tuple[int | None, list[Terms]]:
    cells: Iterable[Any]
    if hasattr(matrix, "nrows"):
        shape, cells = matrix.dimensions(), matrix.dict().items()
    elif hasattr(matrix, "tocoo"):
        coo = matrix.tocoo()
        places = zip(coo.row.tolist(), coo.col.tolist(), strict=True)
        shape, cells = coo.shape, zip(places, coo.data.tolist(), strict=True)
    elif isinstance(matrix, np.ndarray) and matrix.ndim == 2:
        array = np.asarray(matrix)
        places = map(tuple, np.argwhere(array != 0).tolist())  # type: ignore[assignment]
        shape, cells = array.shape, zip(places, array[array != 0].tolist(), strict=True)
    else:
        forms = []
        for number, row in enumerate(entries(matrix, None, name)):
            values = coordinates(row, n, f"{name}[{number}]")
            n = len(values)
            forms.append(sparse(values))
        return n, forms
    if n not in (None, shape[1]):
        raise ValueError(f"{name} has the wrong length: {shape[1]} columns, where A has {n}")
    forms = [defaultdict(int) for _ in range(shape[0])]
    for (i, j), a in cells:
        forms[i][j] += rational(a)
    return int(shape[1]), forms


def from_milp(program: Any) -> System:
    """Read the constraints and variable bounds of a ``MixedIntegerLinearProgram``."""
    if not hasattr(program, "get_backend"):
        raise TypeError(f"expected a MixedIntegerLinearProgram, not {type(program).__name__}")
    backend = program.get_backend()
    inequalities, equations = [], []
    for terms, (low, high) in _ranged_forms(backend):
        if low is not None and low == high:
            equations.append(Row(-rational(low), terms))
            continue
        if low is not None and low != -np.inf:
            inequalities.append(Row(-rational(low), terms))
        if high is not None and high != np.inf:
            inequalities.append(Row(rational(high), negated(terms)))
    return System.of(backend.ncols(), inequalities, equations)


def _ranged_forms(backend: Any) -> Iterator[tuple[Terms, tuple[Any, Any]]]:
    for i in range(backend.nrows()):
        columns, values = backend.row(i)
        yield (
            dict(zip(map(int, columns), map(rational, values), strict=True)),
            backend.row_bounds(i),
        )
    for j in range(backend.ncols()):
        yield {j: 1}, backend.col_bounds(j)
