"""polymake's and PORTA's files."""

import json

import pytest
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.rings.rational_field import QQ

from sage_latdiam.collections.readers import read_entries

TRIANGLE = Polyhedron([(0, 0), (1, 0), (0, QQ((1, 2)))])
POINTS = {"POINTS": [["1", "0", "0"], [1, 1, 0], ["2", "0", "1"]]}
FACETS = {"FACETS": [{"1": "1"}, {"2": "1"}, ["1", "-1", "-2"], {"cols": 3}]}
TYPED = {"_type": "polytope::Polytope<Rational>", "AFFINE_HULL": [{"cols": 3}], **FACETS}
IEQ = "DIM = 2\nVALID\n0 0\nINEQUALITIES_SECTION\n( 1) -x1 <= 0\nx2=>0\n+1/2x1+ x2 =< 1/2\nEND\n"


@pytest.mark.parametrize(
    "text, count",
    [
        (json.dumps(POINTS), 1),
        (json.dumps(TYPED, indent=3), 1),
        (
            json.dumps(
                {"_type": "Polytope<Float>", "VERTICES": [[1, 0, 0], [1, 1, 0], [1, 0, 0.5]]}
            ),
            1,
        ),
        (
            json.dumps(
                {"_type": "common::Array<polytope::Polytope<Rational>>", "data": [POINTS] * 2}
            ),
            2,
        ),
        (json.dumps({"_type": None, "data": [TYPED] * 2}), 2),
        (json.dumps([{"_id": "a", "_polyDB": {}, **POINTS}, TYPED], indent=1), 2),
        ("\n".join(map(json.dumps, [POINTS, TYPED, POINTS])), 3),
        ("\n".join(json.dumps(x, indent=1) for x in (POINTS, TYPED)), 2),
        (
            "_type RationalPolytope\n\nDIM\n2\n\nPOINTS\n1 0 0\n(3) (0 1) (1 1)\n1 0 1/2",
            1,
        ),
        ("# a remark\nINEQUALITIES\n0 1 0\n0 0 1\n1 -1 -2\n\nGRAPH\n{1 2}\n", 1),
        (IEQ + "\nstrong validity table :\n1 | **.\n", 1),
        (
            "DIM=2\nCOMMENT\nA title\nCONV_SECTION\n( 1) 0 0\n1 0\n0 1/ 2\nEND\nDIMENSION : 2\n"
            + IEQ,
            2,
        ),
    ],
)
def test_layouts(read, text, count):
    assert read(text) == [TRIANGLE] * count


@pytest.mark.parametrize(
    "text, cause",
    [
        (json.dumps(POINTS | {"_type": "polytope::Cone<Rational>"}), "Cone<Rational> is not"),
        (json.dumps(POINTS | {"_type": "Polytope<QuadraticExtension>"}), "QuadraticExtension"),
        (json.dumps({"_type": "common::Matrix<Rational>", "data": [[1, 0]]}), "Matrix"),
        (json.dumps(POINTS | {"INPUT_LINEALITY": [[0, 1, 0]]}), "unbounded"),
        (json.dumps(POINTS | {"INEQUALITIES": [[0, 1, 0]]}), "may disagree"),
        (json.dumps({"POINTS": [[1, 0], [0, 1]]}), "unbounded"),
        (json.dumps({"POINTS": [[1, 0], [1, 0.333]]}), "exact_decimals"),
        (json.dumps({"POINTS": [[1, 0], [1]]}), "differ in length"),
        (json.dumps({"POINTS": [{"0": 1}]}), "cols"),
        (json.dumps({"POINTS": [{"0": 1}] * 99 + [{"cols": 10**7}]}), "limits"),
        (json.dumps({"_type": "Polytope", "VERTICES_IN_FACETS": [[0], [1]]}), "none of"),
        (json.dumps(POINTS, indent=1)[:-9], "cut short"),
        ('{"POINTS":' + "[" * 10**5, "nested too deeply"),
        ('<?xml version="1.0"?>\n<object type="Polytope">\n1 0', "XML"),
        ("_application tropical\nPOINTS\n1 0\n", "not supported"),
        ("POINTS\n1 0\n\nPOINTS\n1 1\n", "twice"),
        ("DIM = 1\nCONV_SECTION\n0\nCONE_SECTION\n1\nEND", "unbounded"),
        ("DIM = 1\nCONV_SECTION\n0\n1\n", "END is missing"),
        ("DIM = 1\nCONV_SECTION\n0 1\nEND", "where DIM is 1"),
        ("DIM = 1\nEQUATIONS\nx1 = 0\nEND", "no section EQUATIONS"),
        ("DIM = 1\nCONV_SECTION\n0\nEND\nCONE_SECTION\n1", "between"),
        (IEQ.replace("=<", "<"), "relation '<'"),
        (IEQ.replace("+ x2", "x2"), "not a sum"),
    ],
    ids=lambda x: x[:40],
)
def test_refusals(read, text, cause):
    with pytest.raises(ValueError, match=cause):
        read(text)


def test_a_table_may_be_titled_like_polymake(read):
    assert read("VERTICES\n2 1\n3 4\n1 1\n") == [Polyhedron([(2, 1), (3, 4), (1, 1)])]
    with pytest.raises(ValueError, match="format='table'"):
        read("VERTICES\n0 1\n1 0\n1 1\n")


def test_a_bad_record_spoils_only_its_own(tmp_path):
    (tmp_path / "file").write_text(json.dumps([POINTS, {"POINTS": [["x"]]}, TYPED]))
    assert [bool(entry.error) for entry in read_entries(tmp_path / "file")] == [False, True, False]


def test_portas_bounds_are_no_constraints(read):
    with pytest.warns(UserWarning, match="UPPER_BOUNDS only limit"):
        assert read(IEQ.replace("VALID", "UPPER_BOUNDS")) == [TRIANGLE]
