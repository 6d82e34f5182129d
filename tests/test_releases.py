"""What a release offered still works, by the fixtures that it wrote (see record_release.py)."""

import importlib
import json
import pickle
import subprocess
import sys

import pytest
from fixtures.record_release import parameters
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.rings.rational_field import QQ
from samples import FIXTURES, HEXAGON, ROOT

from sage_latdiam import catalog

NAMES = json.loads((FIXTURES / "07a3836" / "names.json").read_text())
STORED = pickle.loads((FIXTURES / "07a3836" / "objects.pickle").read_bytes())
USES = {
    "path": lambda x: x.verify() and x.polytope() == Polyhedron(HEXAGON) / QQ(2) and x.plot(),
    "implicit path": lambda x: x.verify() and x.bound() == 4,
    "implicit": lambda x: x.lattice_k() == 2 and len(catalog.coordinate_labels(x)) == 3,
    "embedding": lambda x: x.image().n_vertices() == 6 and x((1, 1)) in x.image(),
    "bounds": lambda x: x["best"] == 3,
    "table": lambda x: "tabular" in x._latex_(),
    "explanation": lambda x: "<table>" in x._repr_html_(),
    "max diameter": lambda x: x.witness().edge_diameter() == x.upper == 7,
    "steps": lambda x: sum(step.edges for step in x) == 3,
    "survey": lambda x: x[2].diameter == 3 and x.polytope(0) == Polyhedron(HEXAGON),
    "survey of a file": lambda x: [x.polytope(row.index).n_vertices() for row in x] == [3, 4],
    "rows": lambda x: [row.diameter for row in x] == [3, None, 3],
    "labelled": lambda x: catalog.coordinate_labels(x)[1] == ("b", "c") and x.edge_diameter() == 1,
    "error": lambda x: isinstance(x, ValueError),
}


@pytest.mark.parametrize("path", NAMES)
def test_names_import_and_take_their_arguments(path):
    module = importlib.import_module(path)
    for name, released in NAMES[path].items():
        before, now = released.split(), parameters(module, name).split()
        if before[-1:] == now[-1:] == ["options"]:  # **options, before which keywords may be added
            before, now = before[:-1], now[:-1]
        assert len(now) >= len(before), name
        assert all(b in (a, a + "=") for a, b in zip(before, now, strict=False)), name
        assert not before or all(p.endswith("=") for p in now[len(before) :]), name


@pytest.mark.parametrize("name", STORED)
def test_pickles_open_and_work(name, monkeypatch):
    monkeypatch.chdir(FIXTURES)  # a survey names its file
    data, printed = STORED[name]
    loaded = pickle.loads(data)
    assert repr(loaded) == printed and USES[name](loaded)
    assert USES[name](pickle.loads(pickle.dumps(loaded)))


def test_an_old_path_may_be_the_first_import():
    code = (
        "from sage_latdiam.implicit.region import rank\n"
        "import sage_latdiam.catalog.zonotopes\n"
        "from sage_latdiam.sweep import run\n"
        "print(rank([{0: 1}]), sage_latdiam.catalog.zonotopes.zonotope([[2]]).lattice_k(),\n"
        "      sage_latdiam.bounds.del_pia_michini(2, 2), run.survey is sage_latdiam.survey)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT) == b"1 2 3 True\n"
