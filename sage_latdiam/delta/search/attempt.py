"""One try at one pair: solve, hold the model against its hull, add what it breaks, and repeat."""

from __future__ import annotations

from collections.abc import Mapping
from importlib import import_module
from itertools import islice
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np

from sage_latdiam.arithmetic.types import IntegerRows
from sage_latdiam.delta.certificate_shape import Lemmas, Part
from sage_latdiam.delta.solvers import solver

from . import lemmas
from .checkpoint import Outcome
from .formula import FALSE, NEAR, Formula
from .pair_bounds import Pair, PairBounds, Symmetry
from .splits import confined

if TYPE_CHECKING:
    from pysat.solvers import Solver

LemmaKind = Literal["functionals", "simplices", "edges"]
LEMMAS: tuple[LemmaKind, ...] = "functionals", "simplices", "edges"
SOLVER = "cadical195"

# On formulas with lattice points, CaDiCaL's simplifications and quick restarts only cost time.
_FOR_LATTICE_POINTS = {"inprocessing": 0, "stabilizeonly": 1}

# In dimension 3, Lemma 4 allows a distance of about 2k. The hard questions lie well below that,
# as 12 does for k = 7. On the easier ones the additions cost more than they save.
_HARD_BELOW = 1.75
_FIRST_NORM = 5  # gives 50 functionals in dimension 3; longer ones gain nothing more
_MODEL_COST = 20  # conflicts that a model counts as, so that a run of easy models ends too

# These keep a formula small. Leaving clauses out cannot make a refutation wrong.
_MOST_SYMMETRIES = 200
_MOST_ORDERED = 80  # points nearest to u, by which a polytope is compared with its images
_MOST_PAIRS = 10**6  # of points, whose bounds become clauses


class Strength(NamedTuple):
    """What a formula has beyond the least. It costs time on easy pairs, and saves it on hard."""

    norm: int = 0
    """The squared length up to which all functionals get their clauses from the start."""
    has_lattice_points: bool = False


def strength_for(d: int, k: int, distance: int) -> Strength:
    """Return what pays on this question; benchmarks/search.py measures it."""
    is_hard = d == 3 and distance <= _HARD_BELOW * k
    return Strength(_FIRST_NORM, has_lattice_points=True) if is_hard else Strength()


def is_worth_splitting(bounds: PairBounds, distance: int) -> bool:
    """Formulas with lattice points have been refuted without splits, so they get none."""
    return not strength_for(bounds.d, bounds.k, distance).has_lattice_points


class Case(NamedTuple):
    """Can ``u`` and ``v`` be so far apart, in any of the regions if there are ``lines``?

    ``learnt`` has the lemmas of earlier tries, and ``budget`` counts the solver's conflicts.
    """

    u: int
    v: int
    distance: int
    budget: int
    learnt: Mapping[LemmaKind, IntegerRows] = {}
    lines: IntegerRows = []
    regions: IntegerRows = []

    @property
    def pair(self) -> Pair:
        """The two ends."""
        return Pair(self.u, self.v)


def warm_up() -> None:
    """Load what each try needs, before any process is forked; or say what is missing."""
    solver(SOLVER).delete()
    import_module("scipy.optimize")


def attempt(bounds: PairBounds, case: Case) -> Outcome:
    """Try to refute a case within its budget, region by region if it is split."""
    with solver(SOLVER) as sat:
        sat.configure({"phase": 0})  # models with few vertices are nearer to being polytopes
        if strength_for(bounds.d, bounds.k, case.distance).has_lattice_points:
            sat.configure(_FOR_LATTICE_POINTS)
        trial = _Trial(bounds, case, sat)
        refuted = trial.refutes_regions(case) if case.regions else trial.refutes([])
        return Outcome(part=trial.part, refuted=refuted, witness=trial.witness)


def first_part(formula: Formula, is_split: bool) -> Part:
    """Return what a formula begins with. A split and the symmetries' clauses exclude each other."""
    symmetries = [] if is_split else _simplest_symmetries(formula)
    d = formula.bounds.d
    strength = strength_for(d, formula.bounds.k, formula.distance)
    part = Part(
        reach=_reach(formula),
        directions=lemmas.directions(formula.bounds.d),
        functionals=_joined(lemmas.sign_vectors(d), lemmas.up_to_norm(d, strength.norm)),
        simplices=[],
        edges=[],
        symmetries=[[list(g.order), list(g.flips)] for g in symmetries],
        order=_nearest_to_u(formula) if symmetries else [],
        splits=[],
    )
    if strength.has_lattice_points:
        part["triangles"] = lemmas.triangles(d)
    return part


def _joined(first: IntegerRows, second: IntegerRows) -> IntegerRows:
    """Return the rows of both lists, each once."""
    return list(map(list, dict.fromkeys(map(tuple, first + second))))


def _simplest_symmetries(formula: Formula) -> list[Symmetry]:
    """Return symmetries that keep the pair, other than the identity, which comes first."""
    bounds, u, v = formula.bounds, formula.u, formula.v
    fixing = islice(bounds.symmetries(u, v), 1, None)
    exchanging = bounds.symmetries(u, v, exchange=True)
    return sorted([*fixing, *exchanging], key=Symmetry.changed_coordinates)[:_MOST_SYMMETRIES]


def _nearest_to_u(formula: Formula) -> list[int]:
    """Return the possible vertices around ``u``, the nearest first."""
    points = formula.bounds.points
    squares = ((points[formula.possible] - points[formula.u]) ** 2).sum(axis=1)
    return formula.possible[np.argsort(squares, kind="stable")[1:_MOST_ORDERED]].tolist()


def _reach(formula: Formula) -> int:
    """Return the greatest bound up to which there are not too many pairs."""
    table = formula.bounds.table[np.ix_(formula.possible, formula.possible)]
    pairs_up_to = np.cumsum(np.bincount(table.ravel()))
    return int(pairs_up_to.searchsorted(_MOST_PAIRS, "right")) - 1


def write(formula: Formula, part: Part) -> None:
    """Write the clauses of a part."""
    formula.pair_bounds(part["reach"])
    formula.collinear()
    if "triangles" in part:
        formula.lattice_points(part["triangles"])
    for end in formula.u, formula.v:
        formula.half_space(end, part["directions"])
    for order, flips in part["symmetries"]:
        formula.greatest_image(Symmetry(order, flips), part["order"])
    _write_lemmas(formula, part)


def _write_lemmas(formula: Formula, new: Lemmas) -> None:
    for c in new["functionals"]:
        formula.growth(c)
    for points in new["simplices"]:
        formula.simplex(points)
    for p, q, *c in new["edges"]:
        formula.long_edge(p, q, c)


class _Trial:
    """A solver that holds the clauses of ``part``."""

    def __init__(self, bounds: PairBounds, case: Case, sat: Solver) -> None:
        self._sat, self._budget = sat, case.budget
        self.formula = Formula(bounds, case.u, case.v, case.distance, sat.solver.add_clause)
        self.part = first_part(self.formula, bool(case.lines))
        for kind, learnt in case.learnt.items():
            self.part[kind] = _joined(learnt, self.part[kind])
        self.witness: IntegerRows | None = None
        write(self.formula, self.part)

    def refutes_regions(self, case: Case) -> bool:
        """Tell whether all regions are refuted. Each one that is joins the part's ``splits``."""
        for c in case.regions:
            cone = confined(self.formula, case.lines, c)
            if not self.refutes(cone.assumptions):
                return False
            self.part["splits"].append([c, *cone.normals])
        return True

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
            _write_lemmas(self.formula, new)
            for kind in LEMMAS:
                self.part[kind] += new[kind]
        return False

    def _broken(self) -> Lemmas:
        """Return lemmas that exclude the model. If there are none, it is the witness."""
        near = self.formula.member[NEAR]
        values = np.array([0, *self._sat.get_model()[: near.max()]]) > 0  # by variable, from 1
        holds = values[abs(near)] & (near != FALSE)
        numbers = np.flatnonzero(holds[-1])  # the last set holds all vertices
        points, labels = self.formula.bounds.points[numbers], holds[:, numbers].argmax(axis=0)
        simplices = list(lemmas.inner_points(points))
        edges: IntegerRows = []
        functionals = lemmas.stalled_functionals(points, labels)
        if not simplices and not functionals:
            simplices, edges = lemmas.against_the_hull(points, labels)
            self.witness = None if simplices or edges else points.tolist()
        return {
            "functionals": functionals,
            "simplices": [numbers[x].tolist() for x in simplices],
            "edges": [[int(numbers[p]), int(numbers[q]), *c] for p, q, *c in edges],
        }
