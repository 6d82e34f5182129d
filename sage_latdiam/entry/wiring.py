"""The two places where a lower layer hands out something built above it."""

from __future__ import annotations

from sage_latdiam.collections.plots import plot_path, plot_path3d
from sage_latdiam.questions.paths.edge_path import EdgePath
from sage_latdiam.skeletons.implicit.skeleton import ImplicitSkeleton

from .implicit_polytope import ImplicitPolytope


def connect() -> None:
    """Let a path draw itself, and the catalogue return an ``ImplicitPolytope``."""
    EdgePath._painter, EdgePath._painter3d = plot_path, plot_path3d
    ImplicitSkeleton.public_class = ImplicitPolytope
