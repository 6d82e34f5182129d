"""constructive_path beside Sage's quickest shortest path, and its length beside the distance."""

import random
from itertools import combinations
from statistics import mean

import networkx as nx
from common import LARGE, cold, sage_graph, seconds
from sage.geometry.lattice_polytope import ReflexivePolytopes

for name, build in LARGE.items():
    sage, _ = cold(build, lambda P: sage_graph(P).shortest_path(0, P.n_vertices() - 1), 3)
    first, _ = cold(build, lambda P: P.constructive_path(P.vertices()[0], P.vertices()[-1]), 3)
    P, rng = build(), random.Random(0)
    P.constructive_path()
    later = mean(seconds(P.constructive_path, *rng.sample(P.vertices(), 2))[0] for _ in range(200))
    print(
        f"{name}: Sage {sage:.3f} s, first path {first:.3f} s ({first / sage:.2f} of it), "
        f"later paths {later * 1000:.2f} ms (1/{sage / later:.0f})"
    )

length = distance = 0
for P in ReflexivePolytopes(3):
    distances = dict(nx.all_pairs_shortest_path_length(P.skeleton_networkx()))
    for u, v in combinations(distances, 2):
        length += int(P.constructive_path(u, v).length())
        distance += distances[u][v]
print(f"ReflexivePolytopes(3): total length / total distance = {length / distance:.4f}")
