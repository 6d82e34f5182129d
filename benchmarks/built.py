"""The diameter of polyhedra that are already built, beside Sage's quickest route.

python benchmarks/built.py [words]; with words, only the cases whose names hold one of them.
No case has a symmetry that we use. Everything runs on one core.
"""

import gc
import os
import random
import sys
from collections.abc import Callable
from functools import partial
from itertools import combinations, permutations
from statistics import geometric_mean
from time import process_time
from typing import Any

os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:1])

import inputs  # noqa: E402
import networkx as nx  # noqa: E402
from common import Polyhedron, sage_graph  # noqa: E402

from sage_latdiam import edge_diameter  # noqa: E402

RUNS = 3


def nonnegative(n: int) -> list[list[int]]:
    return [[0, *(int(i == j) for j in range(n))] for i in range(n)]


def of_rows(rows: Callable[..., list[list[int]]], *arguments: int) -> Callable[[], Any]:
    return lambda: Polyhedron(ieqs=rows(*arguments))


def random_rows(d: int, m: int, seed: int) -> list[list[int]]:
    """Return m inequalities with small random normals, of which a few may be redundant."""
    rng = random.Random(seed)
    return [[100, *(rng.randint(-20, 20) for _ in range(d))] for _ in range(m)]


def transport(supplies: list[int], demands: list[int]) -> Any:
    cells = [(i, j) for i in range(len(supplies)) for j in range(len(demands))]
    equations = [[-total, *(int(i == row) for i, _ in cells)] for row, total in enumerate(supplies)]
    equations += [[-total, *(int(j == col) for _, j in cells)] for col, total in enumerate(demands)]
    return Polyhedron(ieqs=nonnegative(len(cells)), eqns=equations)


def birkhoff(n: int) -> Any:
    orders = permutations(range(n))
    return Polyhedron([[int(i == j) for i in order for j in range(n)] for order in orders])


def spanning_trees(n: int) -> Any:
    pairs = list(combinations(range(n), 2))
    trees = (x for x in combinations(pairs, n - 1) if nx.is_forest(nx.Graph(x)))
    return Polyhedron([[int(pair in tree) for pair in pairs] for tree in trees])


def random_hull(d: int, k: int, count: int) -> Any:
    return Polyhedron(inputs.random_points(d, k, count))


CASES: dict[str, Callable[[], Any]] = {
    "simple, 32 rows, d = 8": of_rows(inputs.random_simple, 8, 32),
    "simple, 32 short rows, d = 8": of_rows(random_rows, 8, 32, 1),
    "simple, 24 short rows, d = 8": of_rows(random_rows, 8, 24, 2),
    "simple, 30 short rows, d = 5": of_rows(random_rows, 5, 30, 3),
    "simple, 75 rows, d = 6": of_rows(inputs.random_simple, 6, 75),
    "simple, 1,000 rows, d = 3": of_rows(inputs.random_simple, 3, 1000),
    "packing, d = 11": of_rows(inputs.random_packing, 11, 22),
    "fractional matchings, 10 nodes, 16 edges": of_rows(inputs.fractional_matchings, 10, 16),
    "fractional matchings, 10 nodes, 19 edges": of_rows(inputs.fractional_matchings, 10, 19),
    "fractional matchings, 13 nodes, 19 edges": of_rows(inputs.fractional_matchings, 13, 19),
    "fractional matchings, 12 nodes, 20 edges": of_rows(inputs.fractional_matchings, 12, 20),
    "transport, 4 by 5, simple": partial(transport, [13, 29, 41, 67], [11, 19, 32, 37, 51]),
    "transport, 4 by 5, degenerate": partial(transport, [2, 3, 4, 5], [1, 2, 3, 4, 4]),
    "Birkhoff, n = 6": partial(birkhoff, 6),
    "spanning trees of K6": partial(spanning_trees, 6),
    "hull of 300 points, d = 5": partial(random_hull, 5, 99, 300),
    "hull of 2,000 points, d = 4": partial(random_hull, 4, 999, 2000),
    "hull of 80 0/1 points, d = 9": partial(random_hull, 9, 1, 80),
}


def least_time(work: Callable[[Any], int], P: Any) -> tuple[float, int]:
    """Return the least time of some work, and its result. Each run finds nothing cached."""
    runs = []
    for _ in range(RUNS):
        before = dict(vars(P))
        for method in P.incidence_matrix, P.combinatorial_polyhedron:
            method.clear_cache()
        gc.collect()
        start = process_time()
        result = work(P)
        runs.append((process_time() - start, result))
        P.__dict__ = before
    return min(runs)


if __name__ == "__main__":
    ratios = {}
    for name, build in CASES.items():
        if sys.argv[1:] and not any(word in name for word in sys.argv[1:]):
            continue
        P = build()
        ours, diameter = least_time(edge_diameter, P)
        sage, expected = least_time(lambda P: sage_graph(P).diameter(), P)
        assert diameter == expected
        ratios[name] = sage / ours
        print(
            f"{name}, {P.n_vertices()} vertices, {P.n_facets()} facets: "
            f"Sage {sage:.4f} s, ours {ours:.4f} s ({sage / ours:.1f} times)",
            flush=True,
        )
    worst = min(ratios, key=ratios.__getitem__)
    print(
        f"geometric mean: {geometric_mean(ratios.values()):.1f} times; "
        f"worst: {ratios[worst]:.1f} times ({worst})"
    )
