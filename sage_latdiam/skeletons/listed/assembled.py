"""A Sage polyhedron from both of its descriptions, so that Sage computes neither."""

from __future__ import annotations

import ppl
from sage.geometry.polyhedron.base import Polyhedron_base
from sage.geometry.polyhedron.parent import Polyhedra
from sage.rings.integer import Integer
from sage.rings.ring import Ring

from sage_latdiam.arithmetic.types import IntegerRows
from sage_latdiam.display.progress import Progress


def assembled(
    vertices: IntegerRows, facets: IntegerRows, equations: IntegerRows, ring: Ring
) -> Polyhedron_base:
    """Return the polyhedron, on the usual backend, with its vertices ``(q, q x)`` in this order.

    Offered both descriptions, that backend drops one and computes it again. So this fills in what
    its lazy constructor leaves open, and PPL holds the vertices without ever converting them.
    """
    parent = Polyhedra(ring, len(vertices[0]) - 1, backend="ppl")
    held = ppl.C_Polyhedron(parent.ambient_dim(), "universe")
    P = parent.element_class(parent, None, None, ppl_polyhedron=held, mutable=True)
    P._is_mutable, P._Vrepresentation, P._Hrepresentation = False, [], []
    generators = ppl.Generator_System()
    with Progress("polyhedron", len(vertices) + len(facets), "rows") as progress:
        for q, *x in vertices:
            generators.insert(ppl.point(ppl.Linear_Expression(x, 0), q))
            parent._make_Vertex(P, x if q == 1 else [Integer(a) / Integer(q) for a in x])
            progress.update()
        for row in equations:
            parent._make_Equation(P, row)
        for row in facets:
            parent._make_Inequality(P, row)
            progress.update()
    P._ppl_polyhedron = ppl.C_Polyhedron(generators)
    P._Vrepresentation, P._Hrepresentation = tuple(P._Vrepresentation), tuple(P._Hrepresentation)
    return P
