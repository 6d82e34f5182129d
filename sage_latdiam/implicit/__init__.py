"""Polytopes held as inequalities, whose vertices are never listed."""

from .polytope import ImplicitPolytope

__all__ = ["ImplicitPolytope"]
