"""The picture of a path to a minimum shows where c grows."""

import numpy as np
import pytest
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.geometry.polyhedron.library import polytopes
from sage.plot.arrow import Arrow
from sage.plot.line import Line
from samples import HEXAGON

from sage_latdiam import catalog
from sage_latdiam.plots.drawing import CASE_COLOURS
from sage_latdiam.questions.paths.goal import RULE_CASES
from sage_latdiam.questions.paths.proof_walk import CASES


def arrows(picture):
    parts = [part for part in picture if isinstance(part, Arrow)]
    return np.array([(a.xhead - a.xtail, a.yhead - a.ytail) for a in parts])


@pytest.mark.parametrize("method", ["monotone_path", "simplex_path"])
def test_in_the_plane_the_arrow_is_c(method):
    path = getattr(Polyhedron(HEXAGON), method)((2, 2), (3 * 10**400 + 1, 4 * 10**400))
    *edges, c = arrows(path.plot())
    assert len(edges) == path.length() and np.allclose(c / np.hypot(*c), (0.6, 0.8))


@pytest.mark.parametrize(
    "P",
    [
        Polyhedron([(0,), (3,)]),
        polytopes.permutahedron(3),
        polytopes.permutahedron(4),
        catalog.hexagon_product(4),
        10**400 * Polyhedron(HEXAGON),
    ],
)
def test_each_edge_is_drawn_against_the_arrow_by_its_fall(P):
    cost = (7, 2, 13, 5)[: P.ambient_dim()]
    level = {tuple(x): sum(a * b for a, b in zip(cost, x, strict=True)) for x in P.vertices()}
    path = P.simplex_path(max(level, key=level.get), cost)
    *edges, c = arrows(path.plot())
    levels = [level[tuple(x)] for x in path]
    falls = [float(fall / (levels[-1] - levels[0])) for fall in np.diff(np.array(levels, object))]
    drawn = -np.array(edges) @ c
    assert (drawn > 0).all() and np.allclose(drawn / drawn.sum(), falls)


def test_no_arrow_without_a_direction():
    assert not len(arrows(Polyhedron(HEXAGON).simplex_path((0, 0), (0, 0)).plot()))
    assert not len(arrows(polytopes.permutahedron(4).simplex_path((1, 2, 3, 4), [1] * 4).plot()))


def test_in_space():
    C = polytopes.cube()
    path = C.simplex_path((1, 1, 1), (1, 2, 3))
    plain = C.shortest_edge_path(path[0], path[-1])
    assert len(path.plot3d().all) == len(plain.plot3d().all) + 2


def test_an_implicit_path_charts_its_cost():
    path = catalog.hexagon_product(2, implicit=True).simplex_path((2, 2), (3, 2))
    [line] = [part for part in path.plot() if isinstance(part, Line)]
    assert np.allclose(line.ydata, [10 * (3 * x + 2 * y) for x, y in path])


def test_each_case_has_a_colour():
    assert set(CASE_COLOURS) == {*CASES, *RULE_CASES}
