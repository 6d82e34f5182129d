"""The SAT solvers of python-sat, which is an extra."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pysat.solvers import Solver


def solver(name: str) -> Solver:
    """Return a new solver of that name, a context manager."""
    try:
        from pysat.solvers import NoSuchSolverError, Solver
    except ImportError:
        raise ImportError(
            "the search for delta(d, k) and its checker need the package python-sat; run "
            "`sage install.py` in the checkout, or install the extra [search] with pip"
        ) from None
    try:
        return Solver(name=name)
    except NoSuchSolverError:
        raise ImportError(
            f"this python-sat has no solver {name}; upgrade it to 1.8.dev6 or later"
        ) from None
