"""A polytope as plain data: quick to make, and to send to another process."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from sage.geometry.polyhedron.constructor import Polyhedron
from sage.rings.rational_field import QQ

from sage_latdiam.arithmetic.rationals import sage_number
from sage_latdiam.skeletons.conversion import as_listed

Rows = Sequence[Sequence[Any]]


class Entry(NamedTuple):
    """Points, or else inequalities and equations, or else the reason why there are neither.

    ``place`` names the file and line that it came from, if any.
    """

    points: Rows = ()
    ieqs: Rows = ()
    eqns: Rows = ()
    error: str = ""
    place: str = ""

    def polyhedron(self) -> Any:
        """Return the polytope, or raise a ``ValueError`` that names the place and the cause."""
        try:
            if self.error:
                raise ValueError(self.error)
            if not self.ieqs and not self.eqns:
                return as_listed(self.points).polyhedron
            ieqs, eqns = (
                [list(map(sage_number, r)) for r in rows] for rows in (self.ieqs, self.eqns)
            )
            return as_listed(Polyhedron(ieqs=ieqs, eqns=eqns, base_ring=QQ)).polyhedron
        except ValueError as error:
            raise ValueError(f"{self.place}: {error}" if self.place else str(error)) from None
