"""Keep each module path that a release had, for users' programs and pickles."""

from __future__ import annotations

import sys
from importlib import import_module
from types import ModuleType


def _same_names(old: str, new: str, names: str) -> dict[str, str]:
    return {f"{old}.{name}": f"{new}.{name}" for name in names.split()}


MOVED: dict[str, str | list[str]] = {
    "bounds": "questions.bounds.theorems",
    "catalog": "collections.catalog",
    **_same_names(
        "catalog", "collections.catalog", "graph_families labelled matchings named size zonotopes"
    ),
    "checker": "questions.paths.checker",
    "cli": ["entry.cli", "entry.commands"],
    "conversion": "skeletons.conversion",
    "coordinates": "questions.bounds.parameter_k",
    "delta": "collections.delta.known_bounds",
    "diameter": "questions.diameter",
    "eccentricity": "questions.distances.eccentricity",
    "edge_path": "questions.paths.edge_path",
    "embedding": "questions.bounds.embedding",
    "exact": "arithmetic.rationals",
    "face_lattice": "skeletons.incidences.face_lattice",
    "highs": "arithmetic.highs",
    "implicit": ["entry.implicit_polytope"],
    **_same_names("implicit", "skeletons.implicit", "face rows skeleton"),
    "implicit.polytope": "entry.implicit_polytope",
    "implicit.region": ["skeletons.implicit.region", "arithmetic.forms", "arithmetic.elimination"],
    "known_values": "questions.bounds.known_values",
    "least_width": "questions.bounds.least_width",
    "linear": ["arithmetic.elimination", "arithmetic.forms"],
    "listed": "skeletons.listed.skeleton",
    "listed_face": "skeletons.listed.face",
    "lp": "arithmetic.linear_programs",
    "packing": "collections.catalog.packing",
    "paths": "questions.paths.constructive",
    "plots": ["collections.plots"],
    **_same_names("plots", "collections.plots", "charts drawing path_picture projection"),
    "plugin": "entry.plugin",
    "polygons": "collections.catalog.polygons",
    "products": "questions.distances.products",
    "progress": "display.progress",
    "readers": ["collections.readers"],
    **_same_names(
        "readers",
        "collections.readers",
        "cdd entry files packed palp point_table text vertex_lists",
    ),
    "skeleton": "skeletons.interface",
    "steps": "questions.paths.explanation",
    "sweep": ["collections.surveys"],
    **_same_names(
        "sweep",
        "collections.surveys",
        "batch measure output palp_facets result row run sources workers",
    ),
    "symmetry": "questions.distances.symmetry",
    "tables": "display.tables",
    "trace": "questions.paths.compact_points",
    "walk": "questions.paths.proof_walk",
}
"""Each old path, after its parent: the module that it now is, or those whose names it gathers."""


def install(package: str) -> None:
    """Make each old path importable, and an attribute of its parent."""
    for old, new in MOVED.items():
        path = f"{package}.{old}"
        if isinstance(new, str):
            module = import_module(f"{package}.{new}")
        else:
            module = _gathered(path, [import_module(f"{package}.{name}") for name in new])
        parent, _, name = path.rpartition(".")
        sys.modules[path] = module
        setattr(sys.modules[parent], name, module)


def _gathered(path: str, sources: list[ModuleType]) -> ModuleType:
    module = ModuleType(path, sources[0].__doc__)
    module.__path__ = []  # so that it may have modules below it
    for source in reversed(sources):
        names = (name for name in vars(source) if name == "__all__" or not name.startswith("__"))
        vars(module).update({name: getattr(source, name) for name in names})
    return module
