"""Ask HiGHS, in floating point, which constraints are active at an optimum. It is only a guess."""

from __future__ import annotations

from collections.abc import Sequence
from math import inf
from threading import Thread
from typing import Any

import numpy as np

from sage_latdiam.display.progress import Progress
from sage_latdiam.processes.forked import TICK

from .forms import Row
from .types import Terms

_INTERRUPTIBLE = 5000  # non-zeros, above which a solve may be long enough to need Ctrl-C


def active_rows(
    cost: Terms, rows: Sequence[Row], n_inequalities: int, careful: bool
) -> list[int] | None:
    """Return the non-basic rows of an optimal basis, or ``None`` if HiGHS finds none.

    The rows after the inequalities are equations. ``careful`` tightens the tolerances.
    """
    import highspy  # most uses of the package solve no linear program

    columns = {j: i for i, j in enumerate({*cost, *(j for row in rows for j in row.terms)})}
    try:
        model = highspy.HighsLp()
        model.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
        general, bounds = _fill(model, cost, rows, n_inequalities, columns)
    except OverflowError:
        return None
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", 1)
    solver.setOptionValue("presolve", "on" if len(general) > 300 and not careful else "off")
    if careful:
        solver.setOptionValue("primal_feasibility_tolerance", 1e-10)
        solver.setOptionValue("dual_feasibility_tolerance", 1e-10)
    if solver.passModel(model) == highspy.HighsStatus.kError:
        return None
    _run(solver)
    basis, status = solver.getBasis(), highspy.HighsBasisStatus
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal or not basis.valid:
        return None
    basic, sides = int(status.kBasic), {int(status.kLower): 0, int(status.kUpper): 1}
    active = [r for r, s in zip(general, map(int, basis.row_status), strict=True) if s != basic]
    for i, s in enumerate(map(int, basis.col_status)):
        if (i, sides.get(s)) in bounds:
            active.append(bounds[i, sides[s]])
    return active


def _fill(
    model: Any, cost: Terms, rows: Sequence[Row], n_inequalities: int, columns: dict[int, int]
) -> tuple[list[int], dict[tuple[int, Any], int]]:
    """Fill the model; return the rows in its matrix, and the row behind each bound of a column."""
    n = len(columns)
    lower, upper = [-inf] * n, [inf] * n
    bounds: dict[tuple[int, Any], int] = {}
    general, starts, row_lower, row_upper = [], [0], [], []
    indices: list[int] = []
    values: list[float] = []
    for r, (constant, terms) in enumerate(rows):
        if len(terms) == 1 and r < n_inequalities:
            [(j, a)] = terms.items()
            i, limit = columns[j], float(-constant / a)
            # Bounds that would meet or cross stay rows: the basis could not tell them apart.
            if lower[i] < limit < upper[i]:
                (lower if a > 0 else upper)[i] = limit
                bounds[i, int(a < 0)] = r
                continue
            if limit <= lower[i] if a > 0 else limit >= upper[i]:
                continue
        if terms:
            size = max(map(abs, terms.values()))
            general.append(r)
            indices += [columns[j] for j in terms]
            values += [float(a / size) for a in terms.values()]
            starts.append(len(indices))
            row_lower.append(float(-constant / size))
            row_upper.append(inf if r < n_inequalities else row_lower[-1])
    size = max(map(abs, cost.values()), default=1)
    model.num_col_, model.num_row_ = n, len(general)
    model.col_cost_ = np.array([float(cost.get(j, 0) / size) for j in columns])
    model.col_lower_, model.col_upper_ = lower, upper
    model.row_lower_, model.row_upper_ = row_lower, row_upper
    matrix = model.a_matrix_
    matrix.start_, matrix.index_, matrix.value_ = starts, indices, values
    return general, bounds


def _run(solver: Any) -> None:
    """Solve on a new thread. HiGHS fixes its number of threads for each one that calls it."""
    if solver.getNumNz() >= _INTERRUPTIBLE:
        # highspy's own handler prints a message and swallows the interrupt, so wait here instead.
        solver.HandleUserInterrupt = True
    solving = Thread(target=solver.run)
    try:
        solving.start()
        with Progress("linear program") as progress:
            while solving.is_alive():
                solving.join(TICK)
                progress.note()
    finally:
        solver.cancelSolve()
