"""The SAT solvers of python-sat, which is an extra."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pysat.solvers import Solver


def solver(name: str) -> Solver:
    """Return a new solver of that name, a context manager."""
    try:
        from pysat.solvers import Solver
    except ImportError:
        raise ImportError(
            "the search for delta(d, k) and its checker need the package python-sat; run "
            "`sage install.py` in the checkout, or install the extra [search] with pip"
        ) from None
    return Solver(name=name)
