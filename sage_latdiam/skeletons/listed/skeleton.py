"""The skeleton of a polytope whose vertices are listed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property, partial
from typing import Any

import numpy as np
from sage.geometry.polyhedron.parent import Polyhedra
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_latdiam.arithmetic import rationals
from sage_latdiam.arithmetic.elimination import independent
from sage_latdiam.arithmetic.forms import Row, Terms, dot, sparse
from sage_latdiam.arithmetic.rationals import IrrationalError, Point
from sage_latdiam.skeletons.interface import Chart, Skeleton

from .face import LatticePoints, ListedFace
from .incidences import FaceLattice

_BLOCK_ENTRIES = 2**21


class ListedPolytope(Skeleton):
    """An immutable, non-empty, bounded Sage polyhedron over an exact ring.

    A rational polytope must have base ring ``ZZ`` or ``QQ``. Each part is computed on first use.
    """

    def __init__(self, polyhedron: Any) -> None:
        self.polyhedron = polyhedron
        self.ambient_dim = int(polyhedron.ambient_dim())
        self.is_rational = polyhedron.base_ring() in (ZZ, QQ)
        self.reduced: Any = None  # the narrowest embedding, once searched for
        self.diametral: tuple[int, int, int] | None = None  # likewise the diameter and its ends

    def __reduce__(self) -> tuple[Any, ...]:
        P = self.polyhedron
        data = P.vertices_list(), P.inequalities_list(), P.equations_list()
        if not self.is_rational:
            return _load_v1, (self.ambient_dim, P.base_ring(), *data)
        plain = [[[_plain(x) for x in row] for row in rows] for rows in data]
        return _load_v1, (self.ambient_dim, None, *plain)

    @cached_property
    def points(self) -> list[Point]:
        """The vertices."""
        rows = _coefficients(self.polyhedron.vertices())
        if not self.is_rational:
            return list(map(tuple, rows))
        convert = int if self.polyhedron.base_ring() is ZZ else rationals.rational
        return [tuple(map(convert, row)) for row in rows]

    @cached_property
    def index(self) -> dict[Point, int]:
        """The number of each vertex."""
        return {x: i for i, x in enumerate(self.points)}

    @cached_property
    def homogeneous(self) -> Any:
        """An integer array with a row ``(q, q x)`` for each rational vertex ``x``."""
        if self.polyhedron.base_ring() is ZZ:
            array = rationals.integer_array(self.points)
            return np.concatenate([np.ones((len(array), 1), array.dtype), array], axis=1)
        return rationals.integer_array([rationals.primitive((1, *x)) for x in self.points])

    @cached_property
    def faces(self) -> FaceLattice:
        """The face lattice."""
        return FaceLattice(len(self.points), self._incidences() if len(self.points) > 1 else ())

    def _incidences(self) -> Iterator[Any]:
        P = self.polyhedron
        if not self.is_rational:
            columns = P.incidence_matrix().columns()
            yield np.array([columns[h.index()].list() for h in P.inequalities()], dtype=bool)
            return
        facets = rationals.integer_array(self._rows(P.inequalities()))
        size = 8 * max(1, _BLOCK_ENTRIES // (8 * len(self.points)))
        for start in range(0, len(facets), size):
            yield rationals.exact_product(facets[start : start + size], self.homogeneous.T) == 0

    def _rows(self, constraints: Any) -> list[list[Any]]:
        """Return the coefficients of some constraints, as integers if they are rational."""
        rows = _coefficients(constraints)
        if self.polyhedron.base_ring() is ZZ:
            return [list(map(int, row)) for row in rows]
        if self.is_rational:
            return [rationals.primitive(list(map(rationals.rational, row))) for row in rows]
        return rows

    @cached_property
    def _constraints(self) -> tuple[list[Row], list[Row]]:
        inequalities, equations = (
            [Row(b, sparse(a)) for b, *a in self._rows(rows)]
            for rows in (self.polyhedron.inequalities(), self.polyhedron.equations())
        )
        return inequalities, equations

    def constraints(self) -> tuple[Sequence[Row], Sequence[Row]]:
        return self._constraints

    def dim(self) -> int:
        return int(self.polyhedron.dim())

    def scale(self) -> int:
        return self._scaled[0]

    @property
    def lattice(self) -> LatticePoints:
        """The vertices, translated and multiplied by ``scale()`` unless they are integral."""
        return self._scaled[1]

    @cached_property
    def _scaled(self) -> tuple[int, LatticePoints]:
        if not self.is_rational:
            raise IrrationalError(
                "the polytope has irrational vertices, so it lies in no lattice; "
                "edge_diameter() and shortest_edge_path() need none"
            )
        if self.polyhedron.base_ring() is ZZ:
            return 1, LatticePoints(self.points, self.index)
        first = self.points[0]
        differences = [[a - b for a, b in zip(x, first, strict=True)] for x in self.points]
        scale = rationals.common_denominator(a for x in differences for a in x)
        return scale, LatticePoints([tuple(int(a * scale) for a in x) for x in differences])

    def k(self) -> int:
        return self.lattice.k

    @cached_property
    def widths(self) -> list[int]:
        """The range of each lattice coordinate."""
        return [high - low for low, high in zip(*self.lattice.extents(slice(None)), strict=True)]

    def independent_coordinates(self, order: Sequence[int]) -> list[int]:
        """Return ``dim()`` coordinates that are independent on the polytope, greedily in order."""
        equations = [row.terms for row in self._constraints[1]]
        # By duality they are what is left when the equations are solved for the last ones.
        last = list(reversed(order))
        solved = {last[i] for i in independent([[e.get(j, 0) for e in equations] for j in last])}
        return [j for j in order if j not in solved]

    def narrowest_coordinates(self) -> list[int]:
        """Return independent coordinates, taken greedily by smallest range."""
        order = sorted(range(self.ambient_dim), key=self.widths.__getitem__)
        return self.independent_coordinates(order)

    def narrowest_widths(self) -> list[int]:
        return [self.widths[j] for j in self.narrowest_coordinates()]

    def vertex(self, x: Any, name: str) -> Point:
        values = rationals.entries(x, self.ambient_dim, name)
        try:
            return self.points[self.index[tuple(map(self._number, values))]]
        except (KeyError, IrrationalError):
            raise ValueError(
                f"{name} = {rationals.show_point(values)} is not a vertex of the polytope; "
                "its vertices() lists them"
            ) from None

    def _number(self, x: Any) -> Any:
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
        masks, around = self.faces.vertex_masks, self.faces.vertex_masks[self.index[near]]
        ranks = [
            (dot(c, x), -(mask & around).bit_count(), x)
            for x, mask in zip(self.points, masks, strict=True)
        ]
        return min(ranks)[-1]

    def chart(self, lattice: LatticePoints | None = None) -> Chart:
        """Return the polytope's own lattice coordinates, or others given by their points."""
        chosen = lattice or self.lattice
        return Chart(
            lambda x: chosen.points[self.index[x]],
            partial(ListedFace, self.faces, chosen),
            lambda y: self.points[chosen.index[y]],
            1,
        )


def _coefficients(objects: Any) -> list[list[Any]]:
    # The public vector() makes a copy, which would double the time to read a polyhedron.
    return [x._vector.list() for x in objects]


def _plain(x: Any) -> int | Fraction:
    value = rationals.rational(x)
    return value if type(value) is int else Fraction(int(value.numerator), int(value.denominator))


def _load_v1(ambient_dim: int, ring: Any, *data: list[list[Any]]) -> ListedPolytope:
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
