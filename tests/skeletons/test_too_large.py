"""A small description of a huge polytope is refused, with the limit and the cure."""

import random

import numpy as np
import pytest
from sage.geometry.polyhedron.constructor import Polyhedron

from sage_latdiam import ImplicitPolytope, constructive_path, edge_diameter, from_inequalities
from sage_latdiam.arithmetic import arrays, rationals
from sage_latdiam.arithmetic.forms import Row
from sage_latdiam.entry import cli, commands
from sage_latdiam.readers.common.entry import Entry
from sage_latdiam.skeletons.hulls import limits
from sage_latdiam.skeletons.implicit.rows import System


def simplex(n, fixed=()):
    rows = [Row(0, {j: 1}) for j in range(n)] + [Row(1, dict.fromkeys(range(n), -1))]
    return System(n, rows, [Row(0, {j: 1}) for j in fixed])


def cube(n, *further):
    rows = [row for j in range(n) for row in (Row(0, {j: 1}), Row(1, {j: -1}))]
    return System(n, [*rows, *further], [])


@pytest.mark.parametrize(
    "system, limit",
    [
        (lambda: simplex(40_000), "3,000"),
        (lambda: simplex(9999, fixed=range(3, 9999)), "3,000"),
        (lambda: simplex(1000), "500"),
        (lambda: System(3000, simplex(3000).inequalities * 3, []), "20,000,000 entries"),
        (lambda: cube(40), "100,000,000 vertices"),
        (lambda: cube(60, Row(30, dict.fromkeys(range(60), -1))), "100,000,000 vertices"),
    ],
)
def test_large_systems(system, limit):
    with pytest.raises(ValueError, match=f"limit of {limit}.*ImplicitPolytope"):
        Entry(system=system()).polyhedron()


def test_the_cure_works():
    P = ImplicitPolytope(cube(4000))
    assert sum(P.vertex([1] * 4000)) == 4000
    with pytest.raises(ValueError, match="limit of 3,000"):
        P.polyhedron()


def test_wide_rows_and_points():
    points = [[0] * 100_000, [1] * 100_000]
    for function in edge_diameter, constructive_path, from_inequalities:
        with pytest.raises(ValueError, match="limit of 3,000"):
            function(points)


def test_only_the_free_dimensions_count(monkeypatch):
    monkeypatch.setattr(limits, "MOST_DIMENSION", 3)
    n, rows, equations = simplex(120, fixed=range(3, 120))
    as_pairs = System(n, rows + [row.opposite() for row in equations], [])
    for system in System(n, rows, equations), as_pairs:
        assert Entry(system=system).skeleton().n_vertices() == 4


@pytest.mark.parametrize("seed", range(30))
def test_the_vertex_counts_are_lower_bounds(seed):
    rng, n = random.Random(seed), 4
    rows = []
    for unit in np.identity(n, dtype=int):
        rows += [[rng.randint(1, 2), *(2 * unit)], [rng.randint(1, 3), *-unit]]
    rows += [[rng.randint(1, 6), *rng.choices([-1, 0, 0, 1], k=n)] for _ in range(seed % 4)]
    array = np.array(rows)
    vertices = Polyhedron(ieqs=array.tolist()).n_vertices()
    assert max(limits._vertices_of_product(array), limits._corners_of_box(array)) <= vertices


def test_large_products_and_blocks_of_edges(monkeypatch):
    monkeypatch.setattr(rationals, "_MANY_PRODUCTS", 0)
    for size in 2**10, 2**24, 2**29:
        left, right = np.random.default_rng(0).integers(-size, size, (2, 5, 5))
        assert (rationals.exact_product(left, right) == left.astype(object) @ right).all()
    monkeypatch.setattr(arrays, "_BLOCK_ENTRIES", 2**12)
    assert Entry(system=simplex(70)).skeleton().graph().n_edges == 71 * 70 // 2


def test_the_command_reports_a_lack_of_memory(monkeypatch, capsys):
    def exhaust(arguments):
        raise MemoryError

    monkeypatch.setattr(commands, "_entries", exhaust)
    assert cli.main(["report", "any"]) == 1
    assert "out of memory" in capsys.readouterr().err
