"""Keep each module path that a release had, for users' programs and pickles."""

from __future__ import annotations

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import module_from_spec
from types import ModuleType

Moves = dict[str, str | list[str]]
"""Each old path, after its parent: the module that it now is, or those whose names it gathers."""


def _same_names(old: str, new: str, names: str) -> Moves:
    return {f"{old}.{name}": f"{new}.{name}" for name in names.split()}


def _readers(old: str) -> Moves:
    return {
        f"{old}.cdd": "readers.formats.cdd.reader",
        f"{old}.palp": "readers.formats.palp.matrices",
        **_same_names(old, "readers.common", "entry packed text"),
        **_same_names(old, "readers.formats", "point_table vertex_lists"),
    }


_FROM_07A3836: Moves = {
    "bounds": ["questions.bounds.theorems", "questions.bounds.formulas"],
    "checker": "questions.paths.checker",
    "cli": ["entry.cli", "entry.commands"],
    "conversion": "skeletons.conversion",
    "coordinates": "questions.bounds.parameter_k",
    "delta": ["delta.known_bounds"],
    "diameter": "questions.diameter",
    "eccentricity": "questions.distances.eccentricity",
    "edge_path": "questions.paths.edge_path",
    "embedding": "questions.bounds.embedding",
    "exact": "arithmetic.rationals",
    "face_lattice": "skeletons.face_lattice",
    "highs": "arithmetic.highs",
    "implicit": ["inequalities.implicit_polytope"],
    **_same_names("implicit", "skeletons.implicit", "face rows skeleton"),
    "implicit.polytope": "inequalities.implicit_polytope",
    "implicit.region": ["skeletons.implicit.region", "arithmetic.forms", "arithmetic.elimination"],
    "known_values": "questions.bounds.known_values",
    "least_width": "questions.bounds.least_width",
    "linear": ["arithmetic.elimination", "arithmetic.forms"],
    "listed": "skeletons.listed.skeleton",
    "listed_face": "skeletons.listed.face",
    "lp": "arithmetic.linear_programs",
    "packing": "catalog.packing",
    "paths": "questions.paths.constructive",
    "plugin": "entry.plugin",
    "polygons": "questions.bounds.polygons",
    "products": "questions.distances.products",
    "progress": "display.progress",
    **_readers("readers"),
    "skeleton": "skeletons.interface",
    "steps": "questions.paths.explanation",
    "sweep": ["surveys"],
    **_same_names("sweep", "surveys", "measure output result row run sources workers"),
    "symmetry": "questions.distances.symmetry",
    "tables": "display.tables",
    "trace": "questions.paths.compact_points",
    "walk": "questions.paths.proof_walk",
}

_FROM_668AA34: Moves = {
    "collections": [],
    "collections.catalog": "catalog",
    **_same_names(
        "collections.catalog",
        "catalog",
        "graph_families labelled matchings named packing zonotopes",
    ),
    "collections.delta": [],
    **_same_names("collections.delta", "delta", "known_bounds search_result"),
    "collections.plots": "plots",
    **_same_names("collections.plots", "plots", "charts path_in_space path_picture"),
    "collections.readers": ["readers"],
    "collections.readers.files": "readers.files",
    **_readers("collections.readers"),
    "collections.streams": "processes.streams",
    "collections.surveys": "surveys",
    **_same_names("collections.surveys", "surveys", "output result row run sources"),
    "collections.workers": "processes",
    **_same_names("collections.workers", "processes", "pool task"),
    "entry.implicit_polytope": "inequalities.implicit_polytope",
}


def install(package: str) -> None:
    """Make each old path importable, and an attribute of its parent."""
    for old, new in (_FROM_07A3836 | _FROM_668AA34).items():
        path = f"{package}.{old}"
        if isinstance(new, str):
            module = import_module(f"{package}.{new}")
        else:
            module = _gathered(path, [import_module(f"{package}.{name}") for name in new])
        parent, _, name = path.rpartition(".")
        sys.modules[path] = module
        setattr(sys.modules[parent], name, module)


def _gathered(path: str, sources: list[ModuleType]) -> ModuleType:
    """Put the sources' names into the module at ``path``, which is made if there is none today."""
    module = sys.modules.get(path) or module_from_spec(ModuleSpec(path, None, is_package=True))
    for source in sources:
        for name, value in vars(source).items():
            if name == "__all__" or not name.startswith("__"):
                vars(module).setdefault(name, value)
    return module
