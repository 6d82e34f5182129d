"""Keep each module path that a release had, for users' programs and pickles."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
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
    "collections.streams": "display.streams",
    "collections.surveys": "surveys",
    **_same_names("collections.surveys", "surveys", "output result row run sources"),
    "collections.workers": "processes",
    **_same_names("collections.workers", "processes", "pool task"),
    "entry.implicit_polytope": "inequalities.implicit_polytope",
}


_MOVES = _FROM_07A3836 | _FROM_668AA34 | {"processes.streams": "display.streams"}
_PREFIX = f"{__package__}."


class OldPaths:
    """Python's imports ask this for each old path. It loads nothing until one is used."""

    def find_spec(
        self, name: str, path: Sequence[str] | None = None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        """Claim an old path, and nothing else."""
        if name.startswith(_PREFIX) and name.removeprefix(_PREFIX) in _MOVES:
            return ModuleSpec(name, self, is_package=True)  # type: ignore[arg-type]
        return None

    def create_module(self, spec: ModuleSpec) -> None:
        """Have Python make an empty module."""

    def exec_module(self, module: ModuleType) -> None:
        """Put today's module in its place, or else fill it with the names of several."""
        new = _MOVES[module.__name__.removeprefix(_PREFIX)]
        if isinstance(new, str):
            sys.modules[module.__name__] = import_module(_PREFIX + new)
            return
        for source in (import_module(_PREFIX + name) for name in new):
            for name, value in vars(source).items():
                if name == "__all__" or not name.startswith("__"):
                    vars(module).setdefault(name, value)
        vars(module)["__getattr__"] = partial(submodule, module.__name__)


def submodule(package: str, name: str) -> ModuleType:
    """Import an old or new module of a package, when it is first asked for as an attribute."""
    if name.startswith("_") or not name.isidentifier() or not find_spec(f"{package}.{name}"):
        raise AttributeError(f"module {package!r} has no attribute {name!r}")
    return import_module(f"{package}.{name}")
