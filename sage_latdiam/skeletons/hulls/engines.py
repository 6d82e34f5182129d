"""The extreme rays of a cone given by inequalities, from Normaliz or else from PPL."""

from __future__ import annotations

import signal
import sys
from functools import cache, partial
from math import comb
from typing import Any

import ppl

from sage_latdiam.display.forked import ChildDied, patiently

Rows = list[list[int]]

_CRASHES = signal.SIGFPE, signal.SIGABRT, signal.SIGSEGV

_SMALL = 1500  # rays by a worst-case count, up to which PPL is done before another process starts
_TINY = 30  # and up to which it is so whatever the numbers
_SMALL_BITS = 2**19  # the same count, times the bits of the longest number


def most_facets(n: int, d: int) -> int:
    """Return McMullen's bound on the facets of ``n`` points in dimension ``d``, or the converse."""
    if n <= d + 1 or d < 2:
        return n
    low, high = d // 2, (d + 1) // 2
    return comb(n - high, low) + comb(n - low - 1, high - 1)


def is_small(rows: Rows, d: int) -> bool:
    """Tell whether the hull of some rows in at most ``d`` dimensions surely takes no time."""
    if len(rows) > _SMALL or d > 60:
        return False
    worst = max(most_facets(len(rows), j) for j in range(min(d, len(rows)) + 1))
    if not _TINY < worst <= _SMALL:
        return worst <= _SMALL
    return worst * max((abs(a).bit_length() for x in rows for a in x), default=0) <= _SMALL_BITS


def extreme_rays(inequalities: Rows, equations: Rows, seconds: float = 0) -> tuple[Rows, Rows]:
    """Return primitive rays and lines that generate a cone with at least one constraint.

    With ``seconds``, raise ``TimeoutError`` once the engine has had so much processor time.
    """
    if is_small(inequalities, len([*inequalities, *equations][0]) - 1):
        return _by_ppl(inequalities, equations)
    run = partial(patiently, "convex hull", _in_child, inequalities, equations, seconds)
    try:
        return run(_by_normaliz if normaliz() else _by_ppl)
    except ChildDied as death:
        if seconds:
            raise TimeoutError from None
        if not normaliz() or -death.code not in _CRASHES:
            raise
    return run(_by_ppl)  # Normaliz crashes on some flat polytopes with long numbers


def _in_child(inequalities: Rows, equations: Rows, seconds: float, engine: Any) -> Any:
    for number in signal.SIGPROF, *_CRASHES:  # Sage's own handlers would print a page
        signal.signal(number, signal.SIG_DFL)
    signal.setitimer(signal.ITIMER_PROF, seconds)
    rays, lines = engine(inequalities, equations)
    signal.setitimer(signal.ITIMER_PROF, 0)
    return rays, lines


@cache
def normaliz() -> Any:
    """Return PyNormaliz's module, or ``None`` if it is not installed."""
    try:
        import PyNormaliz_cpp
    except ImportError:
        return None
    return PyNormaliz_cpp


def _by_normaliz(inequalities: Rows, equations: Rows) -> tuple[Rows, Rows]:
    """The rays are the facets of the dual cone. It runs in a child, which has its own settings."""
    library = normaliz()
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)  # PyNormaliz crashes on an integer that Python will not print
    library.NmzSetNumberOfNormalizThreads(1)  # OpenMP's threads do not survive a fork
    cone = library.NmzCone(cone=inequalities, **({"subspace": equations} if equations else {}))
    # In machine integers Normaliz can miss an overflow, and then returns wrong facets.
    library.NmzCompute(cone, ["SupportHyperplanes", "BigInt"])
    return library.NmzResult(cone, "SupportHyperplanes"), library.NmzResult(cone, "Equations")


def _by_ppl(inequalities: Rows, equations: Rows) -> tuple[Rows, Rows]:
    cone = ppl.C_Polyhedron(len([*inequalities, *equations][0]), "universe")
    for row in equations:
        cone.add_constraint(ppl.Linear_Expression(row, 0) == 0)
    for row in inequalities:
        cone.add_constraint(ppl.Linear_Expression(row, 0) >= 0)
    rays: Rows = []
    lines: Rows = []
    for generator in cone.minimized_generators():
        if not generator.is_point():
            (rays if generator.is_ray() else lines).append(list(map(int, generator.coefficients())))
    return rays, lines
