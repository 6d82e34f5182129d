"""The skeleton of a polytope whose vertices are listed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from math import lcm
from operator import attrgetter, index, mul
from typing import Any

import numpy as np
from sage.geometry.polyhedron.base import Polyhedron_base
from sage.geometry.polyhedron.parent import Polyhedra
from sage.geometry.polyhedron.representation import PolyhedronRepresentation
from sage.rings.integer_ring import ZZ
from sage.rings.rational import Rational as SageRational
from sage.rings.rational_field import QQ
from sage.rings.ring import Ring

from sage_latdiam.arithmetic import rationals
from sage_latdiam.arithmetic.arrays import zero_products
from sage_latdiam.arithmetic.forms import Row, dot, sparse
from sage_latdiam.arithmetic.rationals import IrrationalError, integer_array
from sage_latdiam.arithmetic.types import HomogeneousRows, IntegerRows, Point, Rational, Terms
from sage_latdiam.display.progress import Progress
from sage_latdiam.skeletons.hulls.check import check_polytope
from sage_latdiam.skeletons.hulls.closure import WrongHull, check_counts, check_degrees
from sage_latdiam.skeletons.hulls.polyhedra import assembled
from sage_latdiam.skeletons.incidences.face_lattice import FaceLattice
from sage_latdiam.skeletons.vertices import LatticePoints, VertexSkeleton

from .face import ListedFace

_ROWS_AT_ONCE = 16  # read between two looks at the clock, each of which costs a third of a row


class ListedPolytope(VertexSkeleton):
    """An immutable, non-empty, bounded Sage polyhedron over an exact ring.

    A rational polytope must have base ring ``ZZ`` or ``QQ``.
    """

    given_points: Sequence[Point] | None = None
    """The user's own points, if we listed the facets from them."""

    _is_in_doubt = False

    def __init__(self, polyhedron: Polyhedron_base) -> None:
        self.polyhedron = polyhedron
        self.ambient_dim = int(polyhedron.ambient_dim())
        self.is_rational = polyhedron.base_ring() in (ZZ, QQ)
        # Sage's usual backend finds one description from the other with PPL, in long integers.
        # The others may overflow, or hold two descriptions that the user passed in.
        self._is_in_doubt = self.is_rational and polyhedron.backend() != "ppl"

    def check_descriptions(self) -> None:
        """Check the vertices and facets of a doubtful backend as we check an engine's."""
        if self._is_in_doubt and self.n_vertices() > 1:
            with _blaming_the_polyhedron():
                self.incidences = check_polytope(
                    self.homogeneous, integer_array(self.facet_rows), self.equation_rows
                )
        self._is_in_doubt = False

    def __reduce__(self) -> tuple[object, ...]:
        data: list[Sequence[Sequence[Rational]]]
        data = [self.points, self.facet_rows, self.equation_rows]
        if not self.is_rational:
            return _load_v1, (self.ambient_dim, self.polyhedron.base_ring(), *data)
        return _load_v1, (self.ambient_dim, None, *map(rationals.plain_rows, data))

    def n_vertices(self) -> int:
        return len(self.homogeneous if self.is_rational else self.points)

    @cached_property
    def points(self) -> list[Point]:
        """The vertices."""
        if self.is_rational:
            return rationals.dehomogenised(self.homogeneous)
        return list(map(tuple, _coefficients(self.polyhedron.vertices())))

    @cached_property
    def homogeneous(self) -> HomogeneousRows:  # type: ignore[override]
        """An integer array with a row ``(q, q x)`` for each rational vertex ``x``."""
        rows = _coefficients(self.polyhedron.vertices())
        if self.polyhedron.base_ring() is ZZ:
            flat = [a for row in rows for a in (1, *map(index, row))]
        else:
            flat = [a for row in rows for a in _cleared(row)]
        return integer_array(flat).reshape(-1, self.ambient_dim + 1)

    @cached_property
    def incidences(self) -> FaceLattice:
        """The face lattice."""
        n = self.n_vertices()
        if n == 1:
            return FaceLattice(1, ())
        if not self.is_rational:
            P = self.polyhedron
            columns = P.incidence_matrix().columns()
            rows = [columns[h.index()].list() for h in P.inequalities()]
            return FaceLattice(n, [np.array(rows, dtype=bool)])
        facets = integer_array(self.facet_rows)
        # The incidences come in blocks of rows, so a list that is much the longer gives the rows.
        if 2 * len(facets) > n:
            return FaceLattice(n, zero_products(facets, self.homogeneous, self.dim()))
        return FaceLattice(len(facets), zero_products(self.homogeneous, facets, self.dim())).dual()

    faces = property(attrgetter("incidences"), doc="The released name of ``incidences``.")

    def graph(self) -> FaceLattice:
        return self._tested_graph

    @cached_property
    def _tested_graph(self) -> FaceLattice:
        self.check_descriptions()
        if self.n_vertices() > 1:
            with _blaming_the_polyhedron():
                check_counts(self.incidences, self.dim())
                check_degrees(self.incidences, self.dim())
        return self.incidences

    def is_face(self, vertices: set[int]) -> bool:
        facets = -1  # every bit is set
        for x in vertices:
            facets &= self.incidences.vertex_masks[x]
        return self.incidences.vertices_on(facets).bit_count() == len(vertices)

    @cached_property
    def facet_rows(self) -> IntegerRows:
        """Rows ``[b, a1, ...]`` for ``b + a . x >= 0``; in Sage's numbers if irrational."""
        return self._rows(self.polyhedron.inequalities())

    @cached_property
    def equation_rows(self) -> IntegerRows:
        """Likewise the rows for ``b + a . x == 0``."""
        return self._rows(self.polyhedron.equations())

    def _rows(self, constraints: Sequence[PolyhedronRepresentation]) -> IntegerRows:
        """Return the coefficients of some constraints, as integers if they are rational."""
        rows = _coefficients(constraints)
        if self.polyhedron.base_ring() is ZZ:
            return [list(map(index, row)) for row in rows]
        if not self.is_rational:
            return list(rows)
        return [numerators for _, *numerators in map(_cleared, rows)]

    @cached_property
    def _constraints(self) -> tuple[list[Row], list[Row]]:
        inequalities, equations = (
            [Row(b, sparse(a)) for b, *a in rows] for rows in (self.facet_rows, self.equation_rows)
        )
        return inequalities, equations

    def constraints(self) -> tuple[Sequence[Row], Sequence[Row]]:
        self.check_descriptions()
        return self._constraints

    def _equations(self) -> list[Terms]:
        return [sparse(row[1:]) for row in self.equation_rows]

    def dim(self) -> int:
        return self.ambient_dim - len(self.equation_rows)

    def _number(self, x: object) -> Rational:
        if self.is_rational:
            return rationals.rational(x)
        try:
            x = rationals.sage_number(rationals.rational(x))
        except IrrationalError:
            pass
        try:
            return self.polyhedron.base_ring()(x)
        except (TypeError, ValueError):
            raise IrrationalError from None

    def minimiser(self, c: Terms, near: Point) -> Point:
        masks = self.incidences.vertex_masks
        around = masks[self.index[near]]
        # Among the optima, take one that shares the most facets with ``near``.
        _, _, best = min(
            (dot(c, x), -(mask & around).bit_count(), x)
            for x, mask in zip(self.points, masks, strict=True)
        )
        return best

    def _face(self, lattice: LatticePoints, u: Point, v: Point) -> ListedFace:
        return ListedFace(self.incidences, lattice, u, v)


class HullPolytope(ListedPolytope):
    """Both descriptions as integer rows. Sage's polyhedron is made only if it is asked for."""

    def __init__(
        self,
        vertices: HomogeneousRows,
        facets: IntegerRows,
        equations: IntegerRows,
        incidences: FaceLattice,
        ring: Ring,
    ) -> None:
        self.ambient_dim = vertices.shape[1] - 1
        self.homogeneous, self.facet_rows, self.equation_rows = vertices, facets, equations
        self.incidences, self._ring = incidences, ring

    def graph(self) -> FaceLattice:
        return self.incidences

    @cached_property
    def polyhedron(self) -> Polyhedron_base:
        """Sage's polyhedron, which keeps this skeleton."""
        P = assembled(self.homogeneous.tolist(), self.facet_rows, self.equation_rows, self._ring)
        P._latdiam_cache = Cache(None, self)
        return P


class Cache:
    """A skeleton kept on its source. It pickles as ``None``, so the source loads without us."""

    def __init__(self, state: list[Point] | None, skeleton: VertexSkeleton) -> None:
        self.state = state  # the vertices at the time, if the source can change
        self.skeleton = skeleton

    def __reduce__(self) -> tuple[object, ...]:
        return type(None), ()


@contextmanager
def _blaming_the_polyhedron() -> Iterator[None]:
    """Turn a failed check into an error about the user's own polyhedron."""
    try:
        yield
    except WrongHull as fault:
        raise ValueError(
            f"the polyhedron's vertices and inequalities contradict each other: {fault}. Sage's "
            "backend 'normaliz' can overflow, for one; build it from your data with backend='ppl'"
        ) from None


def _coefficients(objects: Sequence[PolyhedronRepresentation]) -> Iterator[list[Any]]:
    """Yield the numbers of each vertex or constraint; holding all at once is slower."""
    with Progress("polyhedron", len(objects), "rows") as progress:
        for start in range(0, len(objects), _ROWS_AT_ONCE):
            rows = objects[start : start + _ROWS_AT_ONCE]
            # The public vector() makes a copy, which would double the time to read a polyhedron.
            yield from [x._vector.list() for x in rows]
            progress.update(len(rows))


def _cleared(row: list[SageRational]) -> list[int]:
    """Return ``(q, q x)`` for a row of Sage's rationals, with its common denominator ``q``."""
    tops = map(index, map(SageRational.numerator, row))
    bottoms = list(map(index, map(SageRational.denominator, row)))
    q = lcm(*bottoms)
    if q == 1:
        return [1, *tops]
    return [q, *map(mul, tops, [q // bottom for bottom in bottoms])]


def _load_v1(ambient_dim: int, ring: Ring | None, *data: list[list[Any]]) -> ListedPolytope:
    """Rebuild a pickled polytope. Stored pickles name this function, so it must stay."""
    vertices, ieqs, eqns = (
        [list(map(rationals.sage_number, row)) for row in rows] for rows in data
    )
    parent = Polyhedra(QQ if ring is None else ring, ambient_dim, backend="field")
    return ListedPolytope(
        parent.element_class(
            parent, [vertices, [], []], [ieqs, eqns], Vrep_minimal=True, Hrep_minimal=True
        )
    )
