"""edge_diameter beside Sage and polymake, and the time for the least k.

With --all it adds H_12, polymake and P.graph(), which take minutes.
"""

import random
import shutil
import sys
import tracemalloc
from math import isqrt
from typing import Any

from common import (
    LARGE,
    Polyhedron,
    cold,
    hexagons,
    polymake_seconds,
    polytopes,
    sage_graph,
    seconds,
)
from sage.geometry.lattice_polytope import ReflexivePolytopes
from sage.matrix.constructor import matrix


def random_hull(d: int, k: int, count: int) -> Any:
    rng = random.Random(0)
    return Polyhedron([[rng.randint(0, k) for _ in range(d)] for _ in range(count)])


def cut_cube() -> Any:
    rng = random.Random(0)
    normals = [[rng.randint(-9, 9) for _ in range(5)] for _ in range(100)]
    cuts = [[isqrt(sum(a * a for a in row)) + 1, *row] for row in normals]
    return Polyhedron(ieqs=cuts + (2 * polytopes.hypercube(5)).inequalities_list())


def skewed(P: Any) -> Any:
    rng, n = random.Random(0), P.ambient_dim()
    A = matrix(n, n, [rng.randint(-99, 99) for _ in range(n * n)])
    return Polyhedron([A * v.vector() for v in P.vertices()])


def polymake(P: Any) -> str:
    """Time polymake from both descriptions of the polytope."""
    vertices = [[1, *v] for v in P.vertices_list()]
    setup = (
        f"my $p = new Polytope(VERTICES => {vertices}, FACETS => {P.inequalities_list()},"
        f" AFFINE_HULL => {P.equations_list()}, LINEALITY_SPACE => []);"
    )
    return f"{polymake_seconds(setup, '$p->GRAPH->DIAMETER'):.2f} s"


everything = "--all" in sys.argv
cases = {name: (build, 3) for name, build in LARGE.items()} | {
    "triangle": (lambda: random_hull(2, 9, 3), 200),
    "cube": (polytopes.cube, 200),
    "random 4-polytope": (lambda: random_hull(4, 9, 30), 30),
    "random 3-polytope": (lambda: random_hull(3, 999, 2000), 3),
    "randomly cut 5-cube": (cut_cube, 2),
}
if everything:
    cases["H_12"] = lambda: hexagons(6), 1

for name, (build, runs) in cases.items():
    sage, expected = cold(build, lambda P: sage_graph(P).diameter(), runs)
    ours, diameter = cold(build, lambda P: P.edge_diameter(), runs)
    assert diameter == expected
    P = build()
    tracemalloc.start()
    P.edge_diameter()
    peak = tracemalloc.get_traced_memory()[1] / 2**20
    tracemalloc.stop()
    line = f"{name}, {P.n_vertices()} vertices: Sage {sage:.5f} s, ours {ours:.5f} s"
    line += f" ({sage / ours:.1f} times, {peak:.0f} MB)"
    if everything and P.n_vertices() < 500:
        line += f", P.graph() {cold(build, lambda P: P.graph().diameter(), 1)[0]:.4f} s"
    if everything and name in LARGE and shutil.which("polymake"):
        line += f", polymake {polymake(P)}"
    print(line, flush=True)

database = ReflexivePolytopes(3)
total = sum(seconds(P.lattice_k, True)[0] for P in database)
print(f"least k on ReflexivePolytopes(3): {1000 * total / len(database):.1f} ms each")
for k in 2, 3, 4:
    time, least = seconds(skewed(random_hull(8, k, 24)).lattice_k, True)
    print(f"least k of a skewed random (0, {k})-polytope of dimension 8: {least}, {time:.2f} s")
