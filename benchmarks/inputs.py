"""Raw inputs for the benchmarks: lists of points, and rows [b, a1, ...] of inequalities."""

import json
import random
from itertools import combinations, pairwise, permutations, product
from math import isqrt
from pathlib import Path

import networkx as nx

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


def cuts(n: int) -> list[list[int]]:
    sides = ((0, *rest) for rest in product((0, 1), repeat=n - 1))
    return [[a ^ b for a, b in combinations(side, 2)] for side in sides]


def _incidence_vectors(n: int, edge_sets) -> list[list[int]]:
    sets = [set(map(frozenset, edges)) for edges in edge_sets]
    return [[int({*edge} in x) for edge in combinations(range(n), 2)] for x in sets]


def tours(n: int) -> list[list[int]]:
    orders = (order for order in permutations(range(1, n)) if order[0] < order[-1])
    return _incidence_vectors(n, (pairwise((0, *order, 0)) for order in orders))


def matchings(n: int) -> list[list[int]]:
    disjoint = nx.complement(nx.line_graph(nx.complete_graph(n)))
    return _incidence_vectors(n, [[], *nx.enumerate_all_cliques(disjoint)])


def random_points(d: int, k: int, count: int) -> list[list[int]]:
    rng = random.Random(0)
    return [[rng.randint(0, k) for _ in range(d)] for _ in range(count)]


def neighbourly_points() -> list[list[int]]:
    return json.loads((DATA / "inputs" / "slow_neighbourly_points.txt").read_text())


def random_simple(d: int, m: int) -> list[list[int]]:
    """Return m inequalities that nearly touch the unit ball; the vertices are rational."""
    rng = random.Random(0)
    normals = [[round(rng.gauss(0, 100)) for _ in range(d)] for _ in range(m)]
    return [[isqrt(sum(a * a for a in row)), *row] for row in normals]


def fractional_matchings(nodes: int, edges: int) -> list[list[int]]:
    graph = nx.gnm_random_graph(nodes, edges, seed=1)
    rows = [[1, *(-(node in edge) for edge in graph.edges)] for node in graph]
    return rows + [[0, *(int(i == j) for j in range(edges))] for i in range(edges)]


def random_packing(d: int, m: int) -> list[list[int]]:
    """Return a degenerate system with no symmetry and rational vertices."""
    rng = random.Random(0)
    rows = [[2, *(-rng.randint(0, 2) for _ in range(d))] for _ in range(m)]
    return rows + [[0, *(int(i == j) for j in range(d))] for i in range(d)]


def as_ine(rows: list[list[int]]) -> str:
    matrix = "\n".join(" ".join(map(str, row)) for row in rows)
    return f"H-representation\nbegin\n{len(rows)} {len(rows[0])} integer\n{matrix}\nend\n"
