"""Distances along edges that lower a functional, which bound the simplex method from below.

The paper's bound is for paths that may go uphill, and says nothing of these.
"""

from __future__ import annotations

from typing import Any

from sage.modules.free_module_element import FreeModuleElement
from sage.rings.integer import Integer

from sage_latdiam.arithmetic import rationals
from sage_latdiam.skeletons.conversion import with_vertices

from .costs import cost_vector
from .distances.worst_cost import WORK_LIMIT, worst_cost
from .paths.constructive import monotone_path, shortest_descent
from .paths.edge_path import EdgePath


def monotone_distance(P: Any, u: Any, c: Any) -> Integer:
    """Return the fewest edges from ``u``, each lowering ``c``, to the face that minimises ``c``.

    An edge on which ``c`` is constant is not used. A float in ``c`` counts at its exact value.

    ``P`` is as for :func:`edge_diameter`, so a plain list of rows is a list of points.

    EXAMPLES::

        sage: import sage_latdiam
        sage: T = sage_latdiam.catalog.todd_polytope()
        sage: u = vector([1, 1, 8, 8]) / 19
        sage: T.monotone_distance(u, (1, 1, 1, 1)), T.edge_distance(u, (0, 0, 0, 0))
        (5, 4)
        sage: polytopes.cube().monotone_distance((1, 1, 1), (1, 0, 2))
        2
    """
    return monotone_path(P, u, c, shortest=True).length()


def monotone_diameter(
    P: Any, c: Any = None, certificate: bool = False, work_limit: int = WORK_LIMIT
) -> Integer | tuple[Integer, FreeModuleElement, EdgePath]:
    """Return the greatest :func:`monotone_distance` from any vertex.

    INPUT:

    - ``P`` -- a bounded polyhedron over an exact ring, a lattice polytope, a face, Sage's
      inequalities and equations, or points. A plain list of rows is a list of points; for rows
      that are inequalities, see :func:`from_inequalities`.

    - ``c`` -- a vector to minimise, in which a float counts at its exact value; by default the
      worst of all that are constant on no edge

    - ``certificate`` -- boolean (default: ``False``); whether to return the value, an integral
      ``c`` and a shortest monotone :class:`EdgePath` of that length

    - ``work_limit`` -- integer; the work allowed to the search for the worst ``c``, past which it
      raises :class:`WorkLimitError` with the interval that it has proven. It covers the edges and
      all cones, but not the listing of the vertices. A thousand units take under a second

    EXAMPLES::

        sage: import sage_latdiam
        sage: C = polytopes.cube()
        sage: C.monotone_diameter(), C.monotone_diameter((1, 0, 2))
        (3, 2)
        sage: T = sage_latdiam.catalog.todd_polytope()
        sage: value, c, path = T.monotone_diameter(certificate=True)
        sage: value, path.verify(), all(c * x > c * y for x, y in zip(path, path[1:]))
        (5, True, True)
    """
    polytope = with_vertices(P)
    if c is None:
        c = worst_cost(polytope, rationals.integer(work_limit, "work_limit", 0))
    integral = rationals.primitive(cost_vector(polytope, c))
    path = shortest_descent(polytope, None, integral)
    value = path.length()
    return (value, rationals.sage_vector(integral), path) if certificate else value
