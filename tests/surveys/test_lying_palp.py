"""PALP only proposes: whatever it prints, no row and no polytope is wrong."""

import random
import subprocess
import warnings
from itertools import product

import numpy as np
import pytest
from sage.geometry.lattice_polytope import LatticePolytope
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.geometry.polyhedron.palp_database import PALPreader
from samples import HEXAGON

from sage_latdiam import edge_diameter, survey
from sage_latdiam.readers import read_entries
from sage_latdiam.readers.formats.palp import newton_polytope, weights
from sage_latdiam.readers.formats.palp import program as palp_program
from sage_latdiam.readers.formats.palp.newton_polytope import Quotient

SYSTEMS = [
    "6 1 2 3",
    "7 1 2 4",
    "41 2 3 5 31",
    "3 1 1 1 /Z2: 0 1 0",
    "5 1 1 1 1 1 /Z5: 0 1 2 3 4",
    "3 1 1 1 0 0 0 3 0 0 0 1 1 1",
    "4 1 1 2 0 0 4 0 0 2 1 1",
    "3486 41 42 498 1162 1743",
]

VERTEX_LIES = {
    "drops": lambda x: [*x[1:], x[1]] if len(x) == len(x[0]) + 1 else x[1:],
    "adds": lambda x: [*x, [3 * a for a in x[0]]],
    "changes": lambda x: [[x[0][0] + 7, *x[0][1:]], *x[1:]],
    "refines the lattice": lambda x: [[2 * a, *rest] for a, *rest in x],
}


def normal_form(points):
    text = f"{len(points)} {len(points[0])}\n" + "".join(
        " ".join(map(str, x)) + "\n" for x in points
    )
    printed = subprocess.check_output([palp_program.executable(), "-fN"], input=text, text=True)
    assert "Normal form" in printed
    return printed.splitlines()[1:]


@pytest.mark.parametrize("lie", VERTEX_LIES)
def test_wrong_vertices_of_a_weight_system_are_replaced(tmp_path, monkeypatch, lie):
    (tmp_path / "file").write_text("\n".join(SYSTEMS))
    honest = [entry.points for entry in read_entries(tmp_path / "file", "weights")]
    printed = ""
    for points in map(VERTEX_LIES[lie], honest):
        printed += f"{len(points)} {len(points[0])}  Vertices of P\n"
        printed += "".join(" ".join(map(str, x)) + "\n" for x in points)
    monkeypatch.setattr(palp_program, "run", lambda *arguments: printed.encode())
    with pytest.warns(UserWarning, match="line 1: PALP's vertices") as caught:
        entries = list(read_entries(tmp_path / "file", "weights"))
    assert len(caught) == 1
    for entry, points in zip(entries, honest, strict=True):
        ours, right = (normal_form(x) for x in (entry.points, points))
        assert ours == right


def test_palp_keeps_its_coordinates_when_it_is_right(tmp_path):
    rng, lines = random.Random(0), [*SYSTEMS, "3 1 1 1 /Z3: 0 1 1", "8" + " 1" * 8]
    for _ in range(150):
        n = rng.randint(3, 6)
        rows = [[rng.randint(1, rng.choice([2, 9])) for _ in range(n)]]
        if n > 3 and rng.random() < 0.3:
            rows.append([0, 1, *(rng.randint(0, 2) for _ in range(n - 3)), 1])
        line = " ".join(str(a) for row in rows for a in (sum(row), *row))
        if rng.random() < 0.3:
            line += " /Z2: 0 1 " + " ".join(rng.choice("01") for _ in range(n - 2))
        system = weights.parse(line)
        if Polyhedron(
            newton_polytope.vertices(system.weights, system.quotients)
        ).is_full_dimensional():
            lines.append(line)
    (tmp_path / "file").write_text("\n".join(lines))
    proposed = weights._polytopes(tmp_path, 1, tuple(map(weights.parse, lines)))
    entries = list(read_entries(tmp_path / "file", "weights"))
    assert [entry.points for entry in entries] == [entry.points for entry in proposed]
    assert sum(not entry.error for entry in entries) > 100


@pytest.mark.parametrize("line", ["27 5 1 2 1 18 4 0 1 1 1 1", "59 26 20 4 9 /Z2: 0 1 1 1"])
def test_palp_really_loses_vertices_of_a_flat_newton_polytope(read, line):
    system = weights.parse(line)
    first = system.weights[0]
    monomials = [
        x
        for x in product(*(range(sum(first) // w + 1) for w in first))
        if all(np.dot(x, row) == sum(row) for row in system.weights)
        and all((np.dot(x, phases) - sum(phases)) % m == 0 for m, phases in system.quotients)
    ]
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*PALP's vertices")
        [P] = read(line, format="weights")
    assert P.n_vertices() == Polyhedron(monomials).n_vertices() == 4
    assert len(P.integral_points()) == len(monomials)


def test_the_same_simplex_in_another_lattice_is_told_apart():
    ours = newton_polytope.vertices([[1] * 5], [Quotient(5, (0, 1, 2, 3, 4))])
    other = newton_polytope.vertices([[1] * 5], [Quotient(5, (0, 0, 0, 1, 4))])
    assert newton_polytope.differ_by_a_basis(ours, ours[1:3] + ours[:1] + ours[3:])
    assert not newton_polytope.differ_by_a_basis(ours, other)


def test_a_system_too_large_to_check_is_an_error(read, monkeypatch):
    monkeypatch.setattr(newton_polytope, "_MOST_MONOMIALS", 2)
    with pytest.raises(ValueError, match="too many monomials"):
        read("41 2 3 5 31", format="weights")


def test_a_database_must_hold_reflexive_polytopes(monkeypatch):
    square = [[1, 0], [0, 1], [-1, 0], [0, -1]]
    unpacked = [square, square[1:], [*square, [3, 3]], [[2, 1], *square[1:3], [0, -2]]]
    monkeypatch.setattr(PALPreader, "_iterate_list", lambda *arguments: iter(unpacked))
    rows = list(survey(PALPreader(2), jobs=1))
    assert rows[0].diameter == 2 and all("not reflexive" in row.error for row in rows[1:])


def test_the_vertices_of_a_lattice_polytope_are_found_again():
    P = LatticePolytope([*HEXAGON, (1, 1)], compute_vertices=False)
    assert edge_diameter(P) == 3 and {row.vertices for row in survey([P] * 5)} == {6}
