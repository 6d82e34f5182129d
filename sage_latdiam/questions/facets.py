"""The questions that count facets."""

from __future__ import annotations

from typing import Any

from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ

from sage_latdiam.skeletons.conversion import as_listed

from .distances.eccentricity import diametral_pair, of_graph


def dual_diameter(P: Any) -> Integer:
    """Return the diameter of the graph in which facets are adjacent if they share a ridge.

    ``P`` is as for :func:`edge_diameter`, so a plain list of rows is a list of points.

    EXAMPLES::

        sage: import sage_latdiam
        sage: polytopes.hypercube(4).dual_diameter(), polytopes.cross_polytope(4).dual_diameter()
        (2, 4)

    A point has no facets, and the two ends of a segment share the empty face::

        sage: Polyhedron([(0,)]).dual_diameter(), Polyhedron([(0,), (1,)]).dual_diameter()
        (0, 1)
    """
    incidences = as_listed(P).incidences
    return ZZ(of_graph(incidences.dual()).distance if incidences.n_facets else 0)


def hirsch_slack(P: Any) -> Integer:
    """Return the number of facets less the dimension and the diameter.

    Hirsch conjectured that it is never negative, which is false.

    ``P`` is as for :func:`edge_diameter`, so a plain list of rows is a list of points.

    EXAMPLES::

        sage: import sage_latdiam
        sage: polytopes.cube().hirsch_slack(), polytopes.permutahedron(4).hirsch_slack()
        (0, 5)
    """
    polytope = as_listed(P)
    return ZZ(polytope.incidences.n_facets - polytope.dim() - diametral_pair(polytope).distance)
