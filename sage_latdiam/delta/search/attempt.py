"""One try at one pair: solve, hold the model against its hull, add what it breaks, and repeat."""

from __future__ import annotations

from importlib import import_module
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from sage_latdiam.delta.solvers import solver

from . import lemmas
from .formula import FALSE, Formula
from .pair_bounds import PairBounds
from .splits import confined

LEMMAS = "functionals", "simplices", "edges"
SOLVER = "cadical195"

_MODEL_COST = 20  # conflicts that a model counts as
_MOST_SYMMETRIES, _ORDERED = 200, 80
_MOST_PAIRS = 10**6  # of points, whose bounds become clauses


class Case(NamedTuple):
    """Can ``u`` and ``v`` be so far apart, in any of the regions if there are ``lines``?

    ``learnt`` has the lemmas of earlier tries, and ``budget`` counts the solver's conflicts.
    """

    u: int
    v: int
    distance: int
    budget: int
    learnt: dict[str, Any] = {}
    lines: list[Any] = []
    regions: list[Any] = []


def warm_up() -> None:
    """Load what each try needs, before any process is forked; or say what is missing."""
    solver(SOLVER).delete()
    import_module("scipy.optimize")


def attempt(bounds: PairBounds, case: Case) -> dict[str, Any]:
    """Return the ``part`` of a certificate, whether it is ``refuted``, and any ``witness``.

    A part that is not refuted may still have refuted its ``splits``, the first of the regions.
    """
    with solver(SOLVER) as sat:
        sat.configure({"phase": 0})  # models with few vertices are nearer to being polytopes
        trial = _Trial(bounds, case, sat)
        for c in case.regions or [None]:
            normals, assumptions = confined(trial.formula, case.lines, c) if c else ([], [])
            if not trial.refutes(assumptions):
                return {"part": trial.part, "refuted": False, "witness": trial.witness}
            trial.part["splits"] += [[c, *normals]] if c else []
        return {"part": trial.part, "refuted": True, "witness": None}


def first_part(formula: Formula, is_split: bool) -> dict[str, Any]:
    """Return what a formula begins with. A split and the symmetries' clauses exclude each other."""
    bounds, u, v = formula.bounds, formula.u, formula.v
    symmetries = [*islice(bounds.symmetries(u, v), 1, None), *bounds.symmetries(u, v, True)]
    symmetries.sort(key=lambda g: sum(i != j or f for i, (j, f) in enumerate(zip(*g, strict=True))))
    gaps = ((bounds.points[formula.possible] - bounds.points[u]) ** 2).sum(axis=1)
    order = formula.possible[np.argsort(gaps, kind="stable")[1:_ORDERED]].tolist()
    counts = np.bincount(bounds.table[np.ix_(formula.possible, formula.possible)].ravel())
    is_symmetric = bool(symmetries) and not is_split
    return {
        "reach": int(np.cumsum(counts).searchsorted(_MOST_PAIRS, "right")) - 1,
        "directions": lemmas.directions(bounds.d),
        "functionals": lemmas.first_functionals(bounds.d),
        "simplices": [],
        "edges": [],
        "symmetries": [list(map(list, g)) for g in symmetries[:_MOST_SYMMETRIES]] * is_symmetric,
        "order": order * is_symmetric,
        "splits": [],
    }


def write(formula: Formula, part: dict[str, Any]) -> None:
    """Write the clauses of a part, or of some new lemmas."""
    if "reach" in part:
        formula.pair_bounds(part["reach"])
        formula.collinear()
        for end in formula.u, formula.v:
            formula.half_space(end, part["directions"])
        for order, flips in part["symmetries"]:
            formula.least_image((order, flips), part["order"])
    for c in part["functionals"]:
        formula.growth(c)
    for points in part["simplices"]:
        formula.simplex(points)
    for p, q, *c in part["edges"]:
        formula.long_edge(p, q, c)


class _Trial:
    """A solver that holds the clauses of ``part``."""

    def __init__(self, bounds: PairBounds, case: Case, sat: Any) -> None:
        self._sat, self._budget = sat, case.budget
        self.formula = Formula(bounds, case.u, case.v, case.distance, sat.solver.add_clause)
        self.part = first_part(self.formula, bool(case.lines))
        self.part |= {kind: list(case.learnt[kind]) for kind in LEMMAS if case.learnt}
        self.witness: list[Any] | None = None
        write(self.formula, self.part)

    def refutes(self, assumptions: list[int]) -> bool:
        """Tell whether there is proven to be no model; if not, there may be a ``witness``."""
        while (left := self._budget - self._sat.accum_stats()["conflicts"]) > 0:
            self._sat.conf_budget(left)
            answer = self._sat.solve_limited(assumptions)
            if not answer:
                return answer is False
            self._budget -= _MODEL_COST
            new = self._broken()
            if not any(new.values()):
                return False
            write(self.formula, new)
            for kind in LEMMAS:
                self.part[kind] += new[kind]
        return False

    def _broken(self) -> dict[str, Any]:
        """Return lemmas that exclude the model. If there are none, it is the witness."""
        near = self.formula.member[0]
        values = np.array([0, *self._sat.get_model()[: near.max()]]) > 0
        holds = values[abs(near)] & (near != FALSE)
        [numbers] = holds[-1].nonzero()
        points, labels = self.formula.bounds.points[numbers], holds[:, numbers].argmax(axis=0)
        simplices, edges = list(lemmas.inner_points(points)), []  # type: ignore[var-annotated]
        functionals = lemmas.stalled_functionals(points, labels)
        if not simplices and not functionals:
            simplices, edges = lemmas.against_the_hull(points, labels)
            self.witness = None if simplices or edges else points.tolist()
        return {
            "functionals": functionals,
            "simplices": [numbers[x].tolist() for x in simplices],
            "edges": [[*numbers[x[:2]].tolist(), *x[2:]] for x in edges],
        }
