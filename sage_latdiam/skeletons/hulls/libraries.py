"""The two engines that are libraries: PPL, which every Sage has, and Normaliz."""

from __future__ import annotations

import sys
from functools import cache
from types import ModuleType

import ppl

from sage_latdiam.arithmetic.types import IntegerRows


def by_ppl(rows: IntegerRows) -> IntegerRows:
    """Return PPL's rays of the cone ``rows @ y >= 0``."""
    return [list(map(int, x.coefficients())) for x in _generators(rows) if x.is_ray()]


def ray_count(rows: IntegerRows) -> int:
    """Return how many rays PPL finds for a cone that holds no line."""
    return len(_generators(rows)) - 1  # the apex is a generator too


def _generators(rows: IntegerRows) -> ppl.Generator_System:
    cone = ppl.C_Polyhedron(len(rows[0]), "universe")
    for row in rows:
        cone.add_constraint(ppl.Linear_Expression(row, 0) >= 0)
    return cone.minimized_generators()


@cache
def normaliz() -> ModuleType | None:
    """Return PyNormaliz's module, or ``None`` if it is not installed."""
    try:
        import PyNormaliz_cpp
    except ImportError:
        return None
    return PyNormaliz_cpp


def by_normaliz(rows: IntegerRows) -> IntegerRows:
    """Return Normaliz's rays, as the facets of the dual cone. Call it in a child process only."""
    library = normaliz()
    assert library is not None
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)  # PyNormaliz crashes on an integer that Python will not print
    library.NmzSetNumberOfNormalizThreads(1)  # OpenMP's threads do not survive a fork
    cone = library.NmzCone(cone=rows)
    # In machine integers Normaliz can miss an overflow, and then returns wrong facets.
    library.NmzCompute(cone, ["SupportHyperplanes", "BigInt"])
    return library.NmzResult(cone, "SupportHyperplanes")
