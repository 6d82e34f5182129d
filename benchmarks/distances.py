"""Eccentricities, diametral pairs, the distribution of distances and the graph, beside Sage.

Both sides start from a new polyhedron, and Sage takes its quickest route to the graph. Its
answers are on numbered vertices, while ours also pay for naming each by its coordinates.
With --quick only the smallest inputs run.
"""

import random
import sys
from collections.abc import Callable
from math import comb
from statistics import geometric_mean
from typing import Any, NamedTuple

from common import Polyhedron, cold, hexagons, polytopes, sage_graph


def random_hull(d: int, k: int, count: int) -> Any:
    rng = random.Random(0)
    return Polyhedron([[rng.randint(0, k) for _ in range(d)] for _ in range(count)])


def random_cuts(d: int, count: int) -> Any:
    rng = random.Random(0)
    normals = [[rng.randint(-99, 99) for _ in range(d)] for _ in range(count)]
    return Polyhedron(ieqs=[[round(sum(a * a for a in row) ** 0.5), *row] for row in normals])


def polygon(n: int) -> Any:
    return Polyhedron([(x, x * x) for x in range(n)])


def sage_pairs(P: Any) -> int:
    """Sage has no such method. Search again from the periphery, or from all if that is most."""
    graph = sage_graph(P)
    greatest = graph.eccentricity(with_labels=True)
    diameter = max(greatest.values())
    periphery = [x for x, value in greatest.items() if value == diameter]
    if 2 * len(periphery) > graph.order():
        searches = graph.distance_all_pairs().values()
    else:
        searches = map(graph.shortest_path_lengths, periphery)
    return sum(list(found.values()).count(diameter) for found in searches) // 2


def sage_distribution(P: Any) -> dict[int, int]:
    shares = sage_graph(P).distances_distribution()
    return {distance: share * comb(P.n_vertices(), 2) for distance, share in shares.items()}


def sage_named_graph(P: Any) -> int:
    graph = sage_graph(P)
    graph.relabel([tuple(v) for v in P.vertices()])
    return graph.size()


class Question(NamedTuple):
    sage: Callable[[Any], object]
    ours: Callable[[Any], object]


QUESTIONS = {
    "eccentricities": Question(
        lambda P: sorted(sage_graph(P).eccentricity()),
        lambda P: sorted(P.eccentricities().values()),
    ),
    "diametral_pairs": Question(sage_pairs, lambda P: len(P.diametral_pairs())),
    "distance_distribution": Question(sage_distribution, lambda P: P.distance_distribution()),
    "skeleton_graph": Question(sage_named_graph, lambda P: P.skeleton_graph().size()),
}

# Each input has its number of runs, of which the quickest counts.
cases: dict[str, tuple[Callable[[], Any], int]] = {
    "cube": (polytopes.cube, 20),
    "random 4-polytope": (lambda: random_hull(4, 9, 30), 5),
}
if "--quick" not in sys.argv:
    cases |= {
        "300-gon": (lambda: polygon(300), 1),
        "prism over a 200-gon": (lambda: polygon(200).prism(), 1),
        "H_8": (lambda: hexagons(4), 1),
        "hypercube(10)": (lambda: polytopes.hypercube(10), 1),
        "random 3-polytope": (lambda: random_hull(3, 999, 1000), 1),
        "40 random cuts in dimension 6": (lambda: random_cuts(6, 40), 1),
    }

ratios: dict[str, dict[str, float]] = {question: {} for question in QUESTIONS}
for name, (build, runs) in cases.items():
    print(f"{name}, {build().n_vertices()} vertices")
    for question, (by_sage, by_us) in QUESTIONS.items():
        sage, expected = cold(build, by_sage, runs)
        ours, found = cold(build, by_us, runs)
        assert found == expected
        ratios[question][name] = sage / ours
        line = f"  {question}: Sage {sage:.5f} s, ours {ours:.5f} s ({sage / ours:.1f} times)"
        print(line, flush=True)
for question, by_input in ratios.items():
    worst = min(by_input, key=by_input.__getitem__)
    print(
        f"{question}: {geometric_mean(by_input.values()):.1f} times Sage's speed by the geometric "
        f"mean, at worst {by_input[worst]:.1f} ({worst})"
    )
