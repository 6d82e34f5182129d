"""Add functions to Sage's polytope classes as methods. No other module changes those classes."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from sage.geometry.lattice_polytope import LatticePolytopeClass
from sage.geometry.polyhedron.base import Polyhedron_base
from sage.geometry.polyhedron.face import PolyhedronFace
from sage.geometry.polyhedron.ppl_lattice_polytope import LatticePolytope_PPL_class

CLASSES = (Polyhedron_base, PolyhedronFace, LatticePolytopeClass, LatticePolytope_PPL_class)


def install(*functions: Callable[..., Any]) -> None:
    """Add each function to each class, unless the class has something else of that name."""
    for cls in CLASSES:
        for function in functions:
            present = getattr(cls, function.__name__, function)
            if getattr(present, "__module__", None) == function.__module__:
                setattr(cls, function.__name__, function)
