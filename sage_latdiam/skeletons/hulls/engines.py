"""The extreme rays of a cone: choose the engines, and accept only what passes the check."""

from __future__ import annotations

import random
import warnings
from collections.abc import Generator
from contextlib import closing
from functools import cached_property
from time import monotonic

from sage_latdiam.arithmetic import linear_programs
from sage_latdiam.arithmetic.forms import Row, sparse
from sage_latdiam.arithmetic.rationals import integer_array
from sage_latdiam.arithmetic.types import IntegerRows, Terms

from . import libraries, lrs
from .check import CheckedRays, WrongHull, checked
from .cone import Cone, reduced
from .race import LRS, NORMALIZ, PPL, Proposal, Shares, proposals
from .sizes import is_small

# Plain Sage uses PPL, so PPL gets most of the time where nothing speaks against it. That bounds
# how much slower than Sage we can be. On points Normaliz is usually several times quicker.
_FOR_INEQUALITIES = {PPL: 6, NORMALIZ: 3, LRS: 1}
_FOR_POINTS = {NORMALIZ: 1, PPL: 1}
# On a simple polytope lrs makes one pivot for each vertex, while the others may build huge hulls.
_FOR_SIMPLE_POLYTOPES = {LRS: 38, NORMALIZ: 1, PPL: 1}

_PROBE_AFTER = 0.1  # seconds, after which a few linear programs are a small part of the time
_PROBES = 8  # random costs, at whose optima we look for a degenerate vertex
_LARGEST_COST = 1000  # of a coordinate; a wide range makes ties between vertices rare
_PROBE_SECONDS = 0.2  # after which no further one is begun

# Up to this dimension every intermediate hull is small, so lrs has no advantage.
_LOW_DIMENSION = 3


class EngineWarning(UserWarning):
    """An engine's answer failed our exact check, and was not used."""


def extreme_rays(
    inequalities: IntegerRows, equations: IntegerRows, seconds: float = 0
) -> tuple[IntegerRows, IntegerRows]:
    """Return primitive rays and lines that generate a cone with at least one constraint.

    With ``seconds``, raise ``TimeoutError`` once each engine has had so long.
    """
    width = len([*inequalities, *equations][0])
    cone = reduced(integer_array(inequalities).reshape(-1, width), equations)
    if not cone.dim:
        return [], cone.lines
    return cone.lifted(rays_of(cone, seconds=seconds).rays).tolist(), cone.lines


def rays_of(cone: Cone, is_polytope: bool = False, seconds: float = 0) -> CheckedRays:
    """Return the first list of rays that passes the check; warn of each one that fails it.

    ``is_polytope`` says that the first coordinate is known to be positive on the whole cone.
    """
    failures = []
    with closing(_all_proposals(cone, is_polytope, seconds)) as found:
        for engine, rays, failure in found:
            if not failure:
                try:
                    return checked(cone.rows, rays)
                except WrongHull as fault:
                    failure = f"its answer failed our exact check, as {fault}"
                    message = f"{engine} is at fault: {failure}. Another engine takes over"
                    warnings.warn(message, EngineWarning, stacklevel=2)
            failures.append(f"{engine}: {failure}")
    raise RuntimeError(
        f"no engine gave a convex hull that we can accept ({'; '.join(failures)}). "
        "Mend that cause, or install Normaliz or lrs as a further engine"
    )


def installed() -> list[str]:
    """Return the engines that can run here."""
    engines = [PPL]
    if libraries.normaliz():
        engines.append(NORMALIZ)
    if lrs.executable():
        engines.append(LRS)
    return engines


def _all_proposals(
    cone: Cone, is_polytope: bool, seconds: float
) -> Generator[Proposal, None, None]:
    """A small cone goes straight to PPL, which is done before another process could start."""
    rows, is_quick = cone.rows.tolist(), is_small(cone.rows)
    if is_quick:
        yield Proposal(PPL, libraries.by_ppl(rows))
    shares = _Sharing(rows, is_polytope)
    engines = [engine for engine in shares(0) if engine in installed()]
    if is_quick:
        engines = [engine for engine in engines if engine != PPL]
    yield from proposals(rows, engines, shares, seconds)


class _Sharing:
    """The engines' shares of the time. They only guide the race, so guesses will do."""

    def __init__(self, rows: IntegerRows, is_polytope: bool) -> None:
        self._rows, self._is_polytope = rows, is_polytope

    def __call__(self, elapsed: float) -> Shares:
        if not self._is_polytope:
            return _FOR_POINTS
        if elapsed >= _PROBE_AFTER and self._is_simple:
            return _FOR_SIMPLE_POLYTOPES
        return _FOR_INEQUALITIES

    @cached_property
    def _is_simple(self) -> bool:
        d = len(self._rows[0]) - 1
        return d > _LOW_DIMENSION and seems_simple(self._rows)


def seems_simple(rows: IntegerRows) -> bool:
    """Guess from the optima of random costs, which favour degenerate vertices, that none is."""
    rng, d = random.Random(0), len(rows[0]) - 1
    inequalities = [Row(b, sparse(a)) for b, *a in rows]
    due = monotonic() + _PROBE_SECONDS
    for _ in range(_PROBES):
        cost: Terms = {j: rng.choice((-1, 1)) * rng.randint(1, _LARGEST_COST) for j in range(d)}
        x = linear_programs.guided(cost, inequalities)
        if x is not None:
            slacks = [b + linear_programs.value(terms, x) for b, terms in inequalities]
            if slacks.count(0) > d:
                return False
        if monotonic() > due:
            break
    return True
