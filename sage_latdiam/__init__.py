"""The edge diameter of lattice polytopes, after Del Pia and Michini.

Importing the package adds its functions on polytopes to Sage's classes as methods.

EXAMPLES::

    sage: import sage_latdiam
    sage: P = Polyhedron([(0, 0), (1, 0), (0, 1), (2, 1), (1, 2), (2, 2)])
    sage: P.lattice_k(), P.diameter_bound(), P.constructive_path((0, 0), (2, 2)).length()
    (2, 3, 3)
"""

from . import _bootstrap  # noqa: F401  (Sage must be initialised before anything imports from it)

# isort: split
from . import catalog, plugin
from .bounds import diameter_bound, diameter_bounds
from .coordinates import lattice_embedding, lattice_k
from .delta import MaxDiameter, max_diameter, max_diameter_table
from .diameter import edge_diameter, edge_distance, shortest_edge_path, skeleton_networkx
from .edge_path import EdgePath
from .embedding import LatticeEmbedding
from .implicit import ImplicitPolytope
from .least_width import WorkLimitError
from .paths import constructive_path, monotone_path
from .plots import plot_max_diameter
from .readers import read_polytopes
from .steps import Step
from .sweep import Survey, SurveyRow, survey

__version__ = "0.1.0"

__all__ = [
    "EdgePath",
    "ImplicitPolytope",
    "LatticeEmbedding",
    "MaxDiameter",
    "Step",
    "Survey",
    "SurveyRow",
    "WorkLimitError",
    "catalog",
    "constructive_path",
    "diameter_bound",
    "diameter_bounds",
    "edge_diameter",
    "edge_distance",
    "lattice_embedding",
    "lattice_k",
    "max_diameter",
    "max_diameter_table",
    "monotone_path",
    "plot_max_diameter",
    "read_polytopes",
    "shortest_edge_path",
    "skeleton_networkx",
    "survey",
]

plugin.install(
    lattice_k,
    lattice_embedding,
    diameter_bound,
    diameter_bounds,
    constructive_path,
    monotone_path,
    edge_diameter,
    edge_distance,
    shortest_edge_path,
    skeleton_networkx,
)
