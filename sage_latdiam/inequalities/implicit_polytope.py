"""The public face of a polytope held as inequalities."""

from __future__ import annotations

from itertools import islice
from math import isfinite
from os import PathLike
from typing import Any

import numpy as np
from sage.geometry.polyhedron.base import Polyhedron_base
from sage.modules.free_module_element import FreeModuleElement
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.real_double import RealDoubleElement
from sage.rings.real_mpfr import RealNumber

from sage_latdiam.arithmetic import rationals
from sage_latdiam.arithmetic.forms import sparse
from sage_latdiam.questions import diameter, facets, monotone
from sage_latdiam.questions.bounds import parameter_k, theorems, width
from sage_latdiam.questions.paths import constructive
from sage_latdiam.questions.proofs import proof
from sage_latdiam.readers import read_entries
from sage_latdiam.skeletons.implicit import rows
from sage_latdiam.skeletons.implicit.skeleton import ImplicitSkeleton


class ImplicitPolytope:
    r"""A polytope held as inequalities, for when its vertices are too many to list.

    Linear programs guide each computation and exact arithmetic confirms it. An empty or
    unbounded system is refused at once.

    INPUT:

    - ``ieqs`` -- rows ``[b, a1, ..., an]`` that stand for `b + a \cdot x \ge 0`, as for
      ``Polyhedron``. Coefficients are rational; a float must be a multiple of 1/1024.

    - ``eqns`` -- rows that stand for `b + a \cdot x = 0`

    - ``denominator`` -- positive integer (default: 1); your promise that this multiple of every
      vertex is integral. It is checked only at the vertices that a computation meets.

    EXAMPLES:

    The fractional matchings of a triangle::

        sage: from sage_latdiam import ImplicitPolytope
        sage: ieqs = [[0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1],
        ....:         [1, -1, -1, 0], [1, -1, 0, -1], [1, 0, -1, -1]]
        sage: P = ImplicitPolytope(ieqs, denominator=2); P
        An implicit polytope in QQ^3 defined by 6 inequalities and 0 equations, with denominator 2
        sage: P.dim(), P.lattice_k(), P.diameter_bound()
        (3, 2, 4)
        sage: path = P.constructive_path((0, 0, 0), P.vertex((1, 1, 1)))
        sage: path.length(), path.verify()
        (2, True)

    A broken promise is shown::

        sage: ImplicitPolytope(ieqs).vertex((1, 1, 1))
        Traceback (most recent call last):
        ...
        ValueError: the vertex (1/2, 1/2, 1/2) breaks the promised denominator=1, as x0 = 1/2;
        pass a denominator that makes every vertex integral, or denominator=None to promise nothing
    """

    def __init__(self, ieqs: Any, eqns: Any = (), denominator: int | None = 1) -> None:
        if denominator is not None:
            denominator = rationals.integer(denominator, "denominator", 1)
        system = ieqs if isinstance(ieqs, rows.System) else rows.from_lists(ieqs, eqns)
        self._skeleton = ImplicitSkeleton(system, denominator)

    @classmethod
    def from_matrices(
        cls, A: Any, b: Any, A_eq: Any = None, b_eq: Any = None, denominator: int = 1
    ) -> ImplicitPolytope:
        r"""Return `\{x : Ax \le b,\ A_{eq} x = b_{eq}\}`.

        A matrix may be Sage's, NumPy's, SciPy's sparse one or a list of rows. No bound on `x`
        is implied.

        EXAMPLES::

            sage: from sage_latdiam import ImplicitPolytope
            sage: A = -identity_matrix(3)
            sage: ImplicitPolytope.from_matrices(A, [0, 0, 0], [[1, 1, 1]], [1]).dim()
            2
        """
        return cls(rows.from_matrices(A, b, A_eq, b_eq), denominator=denominator)

    @classmethod
    def from_milp(cls, p: Any, denominator: int = 1) -> ImplicitPolytope:
        """Return the linear relaxation of a mixed integer program, in its column order.

        Most solvers store floats; for coefficients such as 1/3 build it with ``solver='PPL'``.

        EXAMPLES::

            sage: from sage_latdiam import ImplicitPolytope
            sage: p = MixedIntegerLinearProgram()
            sage: x = p.new_variable(binary=True)
            sage: p.add_constraint(x[0] + x[1] <= 1)
            sage: ImplicitPolytope.from_milp(p).vertex((1, 2))
            (0, 1)
        """
        with rationals.curing("build the program with solver='PPL', which keeps numbers exact"):
            return cls(rows.from_milp(p), denominator=denominator)

    @classmethod
    def from_file(
        cls,
        path: str | PathLike[str],
        denominator: int = 1,
        format: str | None = None,
        exact_decimals: bool = False,
    ) -> ImplicitPolytope:
        r"""Return the polytope of a file of inequalities; of an LP or MPS file, the relaxation.

        ``format`` and ``exact_decimals`` are those of :func:`read_polytopes`.

        EXAMPLES::

            sage: from sage_latdiam import ImplicitPolytope
            sage: path = tmp_filename(ext=".latte")
            sage: with open(path, "w") as file:
            ....:     print("1 3", "1 -2 -2", "nonnegative 2 1 2", sep="\n", file=file)
            sage: ImplicitPolytope.from_file(path, denominator=2).vertex((2, 1))
            (1/2, 0)
        """
        entry, *others = islice(read_entries(path, format, exact_decimals), 2)
        if others:
            raise ValueError(f"{path} holds several polytopes; save one to a file of its own")
        with entry.located():
            system = entry.constraints()
            if system is None:
                raise ValueError(
                    f"it was read as {entry.reading}, not as inequalities; use read_polytopes, "
                    "or pass the format"
                )
            return cls(system, denominator=denominator)

    def _latdiam_skeleton_(self) -> ImplicitSkeleton:
        return self._skeleton

    def __repr__(self) -> str:
        n, inequalities, equations = self._skeleton.system
        promised = self._skeleton.promised
        promise = (
            "no denominator" if promised is None else f"denominator {rationals.show(promised)}"
        )
        return (
            f"An implicit polytope in QQ^{n} defined by {len(inequalities)} inequalities and "
            f"{len(equations)} equations, with {promise}"
        )

    def vertex(self, c: Any) -> FreeModuleElement:
        """Return a vertex that maximises ``c``; a float in ``c`` counts at its exact value.

        EXAMPLES::

            sage: from sage_latdiam import ImplicitPolytope
            sage: ImplicitPolytope(polytopes.cube().inequalities_list()).vertex((1, -2, 0.5))
            (1, -1, 1)
        """
        values = rationals.entries(c, self._skeleton.ambient_dim, "c")
        cost = sparse(-rationals.rational(_exact_value(a)) for a in values)
        return rationals.sage_vector(self._skeleton.minimiser(cost))

    def dim(self) -> Integer:
        """Return the dimension, which accounts for equations that the inequalities imply.

        EXAMPLES::

            sage: from sage_latdiam import ImplicitPolytope
            sage: P = ImplicitPolytope([[0, 1, 0], [1, -1, 0], [0, 1, -1], [0, -1, 1]])
            sage: P.dim(), P.ambient_dim()
            (1, 2)
        """
        return ZZ(self._skeleton.dim())

    def ambient_dim(self) -> Integer:
        """Return the number of variables.

        EXAMPLES::

            sage: from sage_latdiam import ImplicitPolytope
            sage: ImplicitPolytope([[0, 1], [1, -1]]).ambient_dim()
            1
        """
        return ZZ(self._skeleton.ambient_dim)

    def polyhedron(self) -> Polyhedron_base:
        """Return the Sage polyhedron. That lists every vertex, so it may never end.

        EXAMPLES::

            sage: from sage_latdiam import ImplicitPolytope
            sage: ImplicitPolytope(polytopes.cube().inequalities_list()).polyhedron().n_vertices()
            8
        """
        return self._skeleton.listed()

    lattice_k = parameter_k.lattice_k
    diameter_bound = theorems.diameter_bound
    diameter_bounds = theorems.diameter_bounds
    constructive_path = constructive.constructive_path
    monotone_path = constructive.monotone_path
    # These refuse, and point to polyhedron().
    edge_diameter = diameter.edge_diameter
    diameter_proof = proof.diameter_proof
    monotone_distance = monotone.monotone_distance
    monotone_diameter = monotone.monotone_diameter
    dual_diameter = facets.dual_diameter
    hirsch_slack = facets.hirsch_slack
    lattice_width = width.lattice_width


def _exact_value(a: object) -> object:
    """Return a finite float as the rational that it is, and anything else unchanged."""
    if isinstance(a, (float, np.floating, RealNumber, RealDoubleElement)) and isfinite(a):
        return rationals.quotient(*map(int, a.as_integer_ratio()))
    return a
