"""Normaliz input."""

import shutil
import subprocess

import pytest
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.rings.rational_field import QQ

HALF = QQ((1, 2))
TRIANGLE = Polyhedron([(0, 0), (1, 0), (0, HALF)])
SEGMENT = Polyhedron([(1, 0), (0, HALF)])
LIFTED = Polyhedron([(0, 0, 1), (1, 0, 1), (0, HALF, 1)])

INHOMOGENEOUS = [
    ("amb_space 2\nvertices 3\n0 0 1\n1 0 1\n0 1 2\nSupportHyperplanes", TRIANGLE),
    ("/* a\nremark */ amb_space auto\nvertices [[0,0,1];[1 0 1],\n[0,1,2]]", TRIANGLE),
    ("amb_space 2\nnonnegative\ninhom_inequalities 1 sparse\n1:-1 2:-2 3:1;", TRIANGLE),
    ("amb_space 2\nsigns 1 1\ninhom_inequalities transpose 1\n-1\n-2\n1", TRIANGLE),
    ("amb_space 2\ninequalities unit_matrix\nconstraints 1\n1/2 1 <= 0.5", TRIANGLE),
    ("amb_space 2\nconstraints 3 symbolic\nx[1]>=0; 0 <= x[2];\n2x[2] <= 1 - x[1];", TRIANGLE),
    ("amb_space 2\ninhom_equations 1\n1 2 -1", SEGMENT),
    ("amb_space 2\nconstraints 1\n1 2 = 1", SEGMENT),
    ("3\n3\n1 0 0\n0 1 0\n-1 -2 1\ninhom_inequalities", TRIANGLE),
]
HOMOGENEOUS = [
    ("amb_space 3\npolytope 3\n0 0\n1 0\n0 1/2\nnr_coeff_quasipol 2", TRIANGLE),
    ("amb_space auto\npolytope transpose [[0 1 0] [0 0 1/2]]", TRIANGLE),
    ("3 2\n0 0\n1 0\n0 1/2\npolytope", TRIANGLE),
    ("amb_space 2\nnonnegative\ngrading 1 2", SEGMENT),
    ("amb_space 3\ncone 3\n0 0 1\n1 0 1\n0 1 2\ngrading\nunit_vector 3", LIFTED),
    ("amb_space 3\nnonnegative\nhom_constraints 1\n1 2 <= 1\ndehomogenization [0 0 1]", LIFTED),
    ("amb_space 3\nequations 1\n0 0 1\ntotal_degree", Polyhedron([(1, 0, 0), (0, 1, 0)])),
]


@pytest.mark.parametrize("text, expected", INHOMOGENEOUS + HOMOGENEOUS)
def test_types_and_layouts(read, text, expected):
    assert read(text) == [expected]


@pytest.mark.skipif(not shutil.which("normaliz"), reason="Normaliz is not installed")
@pytest.mark.parametrize("text, expected", INHOMOGENEOUS)
def test_normaliz_agrees(tmp_path, text, expected):
    (tmp_path / "a.in").write_text(text + "\n")
    subprocess.run(["normaliz", "-s", "a.in"], cwd=tmp_path, check=True, capture_output=True)
    listed = (tmp_path / "a.out").read_text().split("vertices of polyhedron:\n")[1].split("\n\n")[0]
    rows = [list(map(QQ, line.split())) for line in listed.splitlines()]
    assert Polyhedron([[a / q for a in x] for *x, q in rows]) == expected


@pytest.mark.parametrize(
    "text, cause",
    [
        ("amb_space 2\npolytope 1\n1\ncongruences 1\n1 1 2", "line 4: 'congruences' is not"),
        ("amb_space 2\nnumber_field min_poly (a^2-2)", "'number_field' is not"),
        ("amb_space 2\npolytope 1\n1\nIntegerHull", "'IntegerHull' is not"),
        ("amb_space 1\nNonnegative", "'Nonnegative' is not"),
        ("amb_space 1\nstrict_inequalities 1\n1", "'strict_inequalities' is not"),
        ("amb_space 1\nconstraints 1\n1 < 3", "relation '<'"),
        ("amb_space 1\nconstraints 1 symbolic\nx[1] ~ 3 (5);", "relation '~'"),
        ("amb_space 1\nconstraints 1 symbolic\nx[2] <= 3;", "no variable 2"),
        ("amb_space 1\nvertices 1\n0 1\nsigns 1", "together with signs"),
        ("amb_space 1\nvertices 1\n0 1\ncone 1\n1", "unbounded"),
        ("amb_space 2\ncone 2\n0 1\n1 1", "needs a grading"),
        ("amb_space 2\ninhom_inequalities 1\n-1 -1 2", "unbounded"),
        ("amb_space 2\npolytope 1\n1\n2", "check the counts"),
        ("amb_space 2\npolytope 3\n1\n2", "cut short"),
        ("amb_space 2\npolytope 1\n1 /* signs", "never closed"),
        ("amb_space 3\npolytope [[0]]", "does not fit"),
        ("amb_space 99999999\nnonnegative", "limits"),
    ],
)
def test_refusals(read, text, cause):
    with pytest.raises(ValueError, match=cause):
        read(text)
