"""Build a half-integral family's polytope, with the meaning of each coordinate."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from sage_latdiam.arithmetic.forms import Row
from sage_latdiam.inequalities.implicit_polytope import ImplicitPolytope
from sage_latdiam.skeletons.implicit.region import is_listable
from sage_latdiam.skeletons.implicit.rows import System
from sage_latdiam.skeletons.implicit.skeleton import to_polyhedron

from .size import too_large


def build(
    labels: Sequence[Any], rows: Iterable[Row], integral: bool | None, implicit: bool, force: bool
) -> Any:
    """Return the polytope of these rows and ``x >= 0``; ``integral`` is ``None`` if unknown."""
    n = len(labels)
    system = System.of(n, [*(Row(0, {j: 1}) for j in range(n)), *rows])
    P: Any
    if implicit:
        P = ImplicitPolytope(system, denominator=1 if integral else 2)
        if integral is not None:
            P._latdiam_skeleton_().trust_denominator()
    elif force or is_listable(system):
        P = to_polyhedron(system)
    else:
        raise too_large(f"this polytope in {n} variables", True)
    P._latdiam_labels = tuple(labels)
    return P


def coordinate_labels(P: Any) -> tuple[Any, ...]:
    """Return the node, edge or line that each coordinate of a half-integral family stands for.

    EXAMPLES::

        sage: from sage_latdiam import catalog
        sage: catalog.coordinate_labels(catalog.boolean_quadric_relaxation(Graph([("a", "b")])))
        ('a', 'b', ('a', 'b'))
    """
    if not hasattr(P, "_latdiam_labels"):
        raise ValueError("only the catalogue's half-integral families have coordinate labels")
    return P._latdiam_labels
