"""The pivot rules: their lengths beside the shortest monotone path, and the cost of an edge."""

import random
from itertools import combinations
from statistics import mean
from time import process_time

import networkx as nx

from sage_latdiam import catalog
from sage_latdiam.display.tables import Table
from sage_latdiam.questions.paths.simplex import RULES

# isort: split
from sage.matroids.constructor import Matroid

DIGITS = 15  # of each cost
COSTS = 20  # random ones on each listed polytope
VARIABLES = 1000
RUNS = 3  # of which the quickest counts

FAMILIES = {
    "H_8": lambda: catalog.hexagon_product(8),
    "matchings of K_6": lambda: catalog.fractional_matching(nx.complete_graph(6)),
    "matchings of Petersen": lambda: catalog.fractional_matching(nx.petersen_graph()),
    "stable sets of Petersen": lambda: catalog.fractional_stable_set(nx.petersen_graph()),
    "stable matchings of 8": lambda: catalog.fractional_stable_matching(
        {i: [(i + step) % 8 for step in range(1, 8)] for i in range(8)}, force=True
    ),
    "matroid matchings in U(4, 5)": lambda: catalog.fractional_matroid_matching(
        Matroid(groundset=range(5), bases=list(combinations(range(5), 4))),
        combinations(range(5), 2),
    ),
    "quadric of K_4": lambda: catalog.boolean_quadric_relaxation(nx.complete_graph(4)),
    "semimetrics on 5 nodes": lambda: catalog.rooted_semimetric(5),
}


def long_cost(rng: random.Random, n: int, signs: tuple[int, ...]) -> list[int]:
    return [rng.choice(signs) * rng.randrange(10 ** (DIGITS - 1), 10**DIGITS) for _ in range(n)]


def lengths(name: str) -> list[object]:
    """Return a row of lengths, for paths from the vertex that maximises each cost."""
    P, rng = FAMILIES[name](), random.Random(0)
    found: dict[str, list[int]] = {rule: [] for rule in ("shortest", *RULES)}
    for seed in range(COSTS):
        c = long_cost(rng, P.ambient_dim(), (1, -1))
        u = max(P.vertices(), key=lambda x: sum(a * b for a, b in zip(c, x, strict=True)))
        found["shortest"].append(int(P.monotone_distance(u, c)))
        for rule in RULES:
            path = P.simplex_path(u, c, rule, seed)
            path.verify()
            found[rule].append(int(path.length()))
    return [name, P.dim(), *(f"{mean(edges):.1f} ({max(edges)})" for edges in found.values())]


def per_edge(method: str, start: str) -> tuple[int, float]:
    """Return the length of a path to a heaviest fractional matching, and an edge's milliseconds."""
    graph = nx.gnm_random_graph(VARIABLES // 2, VARIABLES, seed=0)
    rng = random.Random(0)
    c, other = long_cost(rng, VARIABLES, (-1,)), long_cost(rng, VARIABLES, (1,))
    times = []
    for _ in range(RUNS):
        P = catalog.fractional_matching(graph, implicit=True)
        u = [0] * VARIABLES if start == "the origin" else P.vertex(other)
        began = process_time()
        path = getattr(P, method)(u, c)
        times.append(process_time() - began)
    path.verify()
    return int(path.length()), 1000 * min(times) / int(path.length())


def timing(start: str) -> list[object]:
    """Return a row that compares an edge of the shadow rule with one of ``monotone_path``."""
    shadow_edges, shadow = per_edge("simplex_path", start)
    monotone_edges, monotone = per_edge("monotone_path", start)
    ratio = f"{shadow / monotone:.2f}"
    return [start, shadow_edges, f"{shadow:.2f}", monotone_edges, f"{monotone:.2f}", ratio]


if __name__ == "__main__":
    title = f"Fractional matchings with {VARIABLES} variables and costs of {DIGITS} digits"
    header = "from", "shadow edges", "ms each", "monotone_path edges", "ms each", "ratio"
    print(Table(header, map(timing, ["the origin", "another optimum"]), title), flush=True)
    title = f"\nMean (and greatest) length for {COSTS} costs of {DIGITS} digits"
    print(Table(["polytope", "d", "shortest", *RULES], map(lengths, FAMILIES), title))
