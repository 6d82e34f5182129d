"""From each kind of polytope that a user may pass, to its skeleton."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from sage.geometry.lattice_polytope import LatticePolytopeClass
from sage.geometry.polyhedron.base import Polyhedron_base
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.geometry.polyhedron.face import PolyhedronFace
from sage.geometry.polyhedron.ppl_lattice_polytope import LatticePolytope_PPL_class
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_latdiam.arithmetic import rationals
from sage_latdiam.arithmetic.rationals import IrrationalError, Point

from .interface import Skeleton
from .listed.skeleton import ListedPolytope

SAGE_POLYTOPES = (Polyhedron_base, PolyhedronFace, LatticePolytopeClass, LatticePolytope_PPL_class)

_EMPTY = "the polyhedron is empty, so it has no vertices; check its points or inequalities"
_UNBOUNDED = "the polyhedron is unbounded (it has a ray or a line); bound it to get a polytope"
_INEXACT = (
    "build the polyhedron from integers or fractions, or with exact=True if it is from Sage's "
    "library of polytopes"
)


class _Cache:
    """A skeleton kept on its source. It pickles as ``None``, so the source loads without us."""

    def __init__(self, state: Any, skeleton: ListedPolytope) -> None:
        self.state = state
        self.skeleton = skeleton

    def __reduce__(self) -> tuple[Any, ...]:
        return type(None), ()


def as_skeleton(P: Any) -> Skeleton:
    """Return the skeleton of a polytope of any accepted kind."""
    if isinstance(P, Skeleton):
        return P
    if isinstance(P, SAGE_POLYTOPES):
        state = _mutable_state(P)
        cache = vars(P).get("_latdiam_cache")
        if cache is None or cache.state != state:
            cache = P._latdiam_cache = _Cache(state, ListedPolytope(_snapshot(P, state)))
        return cache.skeleton
    if hasattr(P, "_latdiam_skeleton_"):
        return P._latdiam_skeleton_()
    if isinstance(P, (str, bytes, dict)) or not isinstance(P, Iterable):
        raise TypeError(
            "expected a Polyhedron, a lattice polytope, a face, an ImplicitPolytope or a list of "
            f"points, not {type(P).__name__}"
        )
    return ListedPolytope(_hull([rationals.entries(x, None, "each point") for x in P]))


def as_listed(P: Any, purpose: str = "this") -> ListedPolytope:
    """Return the skeleton of a polytope whose vertices must be listed for some purpose."""
    skeleton = as_skeleton(P)
    if not isinstance(skeleton, ListedPolytope):
        raise ValueError(
            f"{purpose} needs all vertices, which an ImplicitPolytope does not list; "
            "if it is small enough, ask its .polyhedron()"
        )
    return skeleton


def is_polytope(x: Any) -> bool:
    """Tell one of Sage's polytopes or faces from a point."""
    return isinstance(x, SAGE_POLYTOPES)


def _mutable_state(P: Any) -> list[Point] | None:
    """Return the present vertices of a polytope that can change, and ``None`` for any other."""
    if isinstance(P, LatticePolytope_PPL_class):
        # Its vertices() is cached, and stays so when the polytope changes.
        if not P.is_bounded():
            raise ValueError(_UNBOUNDED)
        n = P.space_dimension()
        return [
            tuple(rationals.quotient(a, g.divisor()) for a in (*g.coefficients(), *[0] * n)[:n])
            for g in P.minimized_generators()
        ]
    if isinstance(P, Polyhedron_base) and P.is_mutable():
        _check_polytope(P)
        return [tuple(v) for v in P.vertices()]
    return None


def _check_polytope(P: Any) -> None:
    if P.is_empty():
        raise ValueError(_EMPTY)
    if not P.is_compact():
        raise ValueError(_UNBOUNDED)


def _snapshot(P: Any, state: list[Point] | None) -> Any:
    """Return an immutable exact polyhedron equal to ``P``, over ``ZZ`` or ``QQ`` if rational."""
    if state is not None:
        return _hull(state)
    if isinstance(P, LatticePolytopeClass):
        return _hull([tuple(v) for v in P.vertices()])
    if isinstance(P, PolyhedronFace):
        P = P.as_polyhedron()
    _check_polytope(P)
    if P.base_ring() in (ZZ, QQ):
        return P
    try:
        with rationals.curing(_INEXACT):
            return _rational_hull([tuple(v) for v in P.vertices()])
    except IrrationalError:
        return P


def _hull(points: Sequence[Point]) -> Any:
    if not points:
        raise ValueError(_EMPTY)
    for number, x in enumerate(points):
        rationals.entries(x, len(points[0]), f"point {number}")
    try:
        return _rational_hull(points)
    except IrrationalError:
        P = Polyhedron(vertices=points)
        if not P.base_ring().is_exact():
            raise
        return _snapshot(P, None)


def _rational_hull(points: Sequence[Point]) -> Any:
    rows = [[rationals.sage_number(rationals.rational(a)) for a in x] for x in points]
    ring = ZZ if all(a.parent() is ZZ for row in rows for a in row) else QQ
    return Polyhedron(vertices=rows, base_ring=ring, backend="ppl")
