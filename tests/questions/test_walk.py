"""The proof keeps its promises, case by case."""

from itertools import combinations, permutations

import networkx as nx
import pytest
from sage.geometry.lattice_polytope import ReflexivePolytopes
from sage.geometry.polyhedron.library import polytopes
from sage.modules.free_module_element import vector
from sage.rings.rational_field import QQ
from samples import PROOF_CASES, TextbookFace, hexagons, random_polytopes, reference_graph

from sage_latdiam.display.progress import Progress
from sage_latdiam.questions.paths.proof_walk import Walk


def paper_bound(d, k):
    return d if k <= 1 else ((k - QQ((1, 2))) * d).floor()


def paper_budget(case, k):
    budgets = {"narrow": k - 1, "off centre": k - 1, "diagonal": 2 * k - 1, "corner": 2 * k - 1}
    return budgets.get(case, 1)


class LooseFace(TextbookFace):
    """As a face without listed vertices may: it gives the first box, however it has shrunk."""

    def box(self, i):
        return min(x[i] for x in self.graph), max(x[i] for x in self.graph)


def check_steps(steps, k):
    for step, after in zip(steps, [*steps[1:], None], strict=False):
        assert step.edges <= step.budget == paper_budget(step.case, k)
        if after is not None:
            drop = 2 if step.case in ("diagonal", "corner") else 1
            assert after.dimension <= step.dimension - drop
    return {step.case for step in steps}


@pytest.mark.parametrize("face", [TextbookFace, LooseFace])
def test_every_case_keeps_its_budget_without_shortcuts(face):
    cases = set()
    for P in [*random_polytopes(1, 70), hexagons(2)]:
        graph, k = reference_graph(P), int(P.lattice_k())
        for u, v in combinations(graph, 2):
            walk = Walk(face(graph, k), u, v, Progress("test"))
            walk.del_pia_michini()
            points, _ = walk.result()
            cases |= check_steps(walk.records, k)
            assert (points[0], points[-1]) == (u, v)
            assert nx.is_simple_path(graph, points)
            assert sum(record.edges for record in walk.records) <= paper_bound(P.dim(), k)
    assert cases == PROOF_CASES


def test_paths_against_networkx():
    cases = set()
    for P in random_polytopes(2, 70):
        graph, k, d = reference_graph(P), P.lattice_k(), P.dim()
        for u, v in permutations(graph, 2):
            path = P.constructive_path(u, v)
            cases |= check_steps(path.steps(), k)
            assert (tuple(path[0]), tuple(path[-1])) == (u, v)
            assert nx.is_simple_path(graph, list(map(tuple, path)))
            assert path.length() <= path.bound() == paper_bound(d, k)
            assert (path.length() == 1) == graph.has_edge(u, v)
        assert P.constructive_path().verify()
    assert cases == PROOF_CASES


def test_kleinschmidt_onn_and_reduced_paths():
    for P in random_polytopes(3, 25):
        graph, d = reference_graph(P), P.dim()
        for u, v in combinations(graph, 2):
            plain = P.constructive_path(u, v, method="kleinschmidt_onn")
            reduced = P.constructive_path(u, v, reduce=True)
            assert {step.case for step in plain.steps()} <= {"coordinate", "edge"}
            assert plain.length() <= plain.bound() == P.lattice_k() * d
            assert reduced.length() <= reduced.bound() == paper_bound(d, P.lattice_k(reduce=True))
            for path in plain, reduced:
                assert nx.is_simple_path(graph, list(map(tuple, path)))
                assert (tuple(path[0]), tuple(path[-1])) == (u, v)


def test_monotone_paths_descend_to_the_minimum():
    for seed, P in enumerate(random_polytopes(4, 30)):
        c = vector([(seed * j * j + j) % 5 - 2 for j in range(P.ambient_dim())])
        least = min(c * v.vector() for v in P.vertices())
        for u in P.vertices():
            path = P.monotone_path(u, c)
            values = [c * x for x in path]
            assert values == sorted(set(values), reverse=True) and values[-1] == least
            assert path.bound() == values[0] - least and path.verify()


@pytest.mark.slow
def test_paths_are_nearly_shortest_on_reflexive_polytopes():
    length = distance = 0
    for P in ReflexivePolytopes(3)[::12]:
        distances = dict(nx.all_pairs_shortest_path_length(P.skeleton_networkx()))
        for u, v in combinations(distances, 2):
            length += P.constructive_path(u, v).length()
            distance += distances[u][v]
    assert 100 * length <= 105 * distance


def test_missing_ends_are_farthest():
    P = polytopes.permutahedron(4)
    assert tuple(P.constructive_path((1, 2, 3, 4))[-1]) == (4, 3, 2, 1)
    assert tuple(P.constructive_path(v=(1, 2, 3, 4))[0]) == (4, 3, 2, 1)
    path = P.constructive_path()
    assert P.edge_distance(path[0], path[-1]) == 6
