"""The table of delta(d, k) and its witnesses."""

from functools import cache
from itertools import product
from math import gcd

import pytest
from sage.graphs.graph import Graph

from sage_latdiam import catalog, max_diameter, max_diameter_table
from sage_latdiam.catalog.packing import Packing
from sage_latdiam.questions.bounds.known_values import published
from sage_latdiam.questions.bounds.polygons import most_vertices

ZONOTOPE_ROWS = {
    3: [3, 4, 6, 7, 9, 10, 11, 12, 13, 14],
    4: [4, 6, 8, 10, 12, 14, 16, 17, 18, 20],
    5: [5, 7, 10, 12, 15, 17, 20, 22, 25, 26],
    6: [6, 9, 12, 15, 18, 21, 24, 27, 30, 33],
}


def most_vertices_by_knapsack(k):
    """Pack each quadrant by a plain knapsack, and try every division of the four sides."""
    room = k - 1
    items = [g for g in product(range(1, k), repeat=2) if gcd(*g) == 1]

    @cache
    def most(i, x, y):
        if min(x, y) < 0:
            return -99
        if i == len(items):
            return 0
        return max(most(i + 1, x, y), 1 + most(i + 1, x - items[i][0], y - items[i][1]))

    return 4 + max(
        most(0, a, b) + most(0, c, room - b) + most(0, room - c, e) + most(0, room - a, room - e)
        for a, b, c, e in product(range(k), repeat=4)
    )


def test_polygons_match_oeis_a305397():
    found = [max_diameter(2, k) for k in range(1, 18)]
    assert [m.lower for m in found] == [2, 3, 4, 4, 5, 6, 6, 7, 8, 8, 8, 9, 10, 10, 10, 11, 12]
    assert all(m.is_exact() for m in found)


@pytest.mark.parametrize("k", range(1, 19))
def test_most_vertices_against_a_knapsack(k):
    assert catalog.max_vertex_polygon(k).n_vertices() == most_vertices_by_knapsack(k)


@pytest.mark.parametrize("k", [*range(19, 60, 3), 1000])
def test_large_polygons(k):
    P = catalog.max_vertex_polygon(k)
    assert P.n_vertices() == len(most_vertices(k)) and P.bounding_box() == ((0, 0), (k, k))
    assert P.n_vertices() // 2 == max_diameter(2, k).upper


def test_bounds_are_consistent():
    for d, k in product(range(1, 11), range(1, 31)):
        m = max_diameter(d, k)
        assert m.lower <= m.upper
        if known := published(d, k):
            assert m.lower == m.upper == known[0]
        for a in range(1, d):
            assert m.lower >= max_diameter(a, k).lower + max_diameter(d - a, k).lower
    for d, row in ZONOTOPE_ROWS.items():
        assert all(max_diameter(d, k).lower >= value for k, value in enumerate(row, start=1))


def test_packings_are_what_they_claim():
    for d, k in [*product(range(2, 8), range(1, 45)), *product((2, 3, 4), range(45, 420, 7))]:
        packing = Packing(d, k)
        generators = packing.generators()
        directions = {max(tuple(s * a // gcd(*g) for a in g) for s in (1, -1)) for g in generators}
        assert len(directions) == packing.size
        assert [sum(map(abs, column)) for column in zip(*generators, strict=True)] == [k] * d


@pytest.mark.parametrize(
    "d, k", [*product((1, 2, 3), range(1, 12)), *product((4,), range(1, 8)), (5, 3), (6, 2)]
)
def test_witnesses_by_sages_graph(d, k):
    m = max_diameter(d, k)
    W = m.witness()
    graph = Graph(W.combinatorial_polyhedron().edges(names=False), format="list_of_edges")
    assert (graph.diameter(), W.dim()) == (m.lower, d)
    assert W.is_lattice_polytope() and W.bounding_box() == ((0,) * d, (k,) * d)


def test_huge_arguments_and_large_witnesses():
    assert max_diameter(10**6, 2).lower == 1_500_000
    assert max_diameter(3, 10**30).lower > 10**5
    assert len(max_diameter(21, 2).witness()) == 31


def test_table_forms():
    table = max_diameter_table([3], [6, 9])
    assert table.rows == [["3", "10", "[13, 16]*"]]
    assert "<td>[13, 16]*</td>" in table._repr_html_() and "{[13, 16]*}" in table._latex_()
