"""Each way from incidences to edges, against Sage's face lattice."""

import random

import numpy as np
import pytest
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.geometry.polyhedron.library import polytopes
from samples import random_polytopes

from sage_latdiam.arithmetic.arrays import zero_products
from sage_latdiam.arithmetic.rationals import integer_array
from sage_latdiam.skeletons.conversion import as_listed
from sage_latdiam.skeletons.incidences import edges, face_lattice, smallest_faces

ROUTES = {
    "usual": [],
    "sparse": [(edges, "_DENSE_WORK", 0), (edges, "_SPARSE_COST", 0)],
    "no tables": [(smallest_faces, "_MOST_TABLES", 0)],
    "small blocks": [
        (edges, "_BLOCK_ENTRIES", 1),
        (edges, "_FEWEST_ROWS", 7),
        (smallest_faces, "_BLOCK_WORDS", 9),
        (smallest_faces, "_UNPACKED", 50),
        (smallest_faces, "_LIKELIEST", 2),
        (smallest_faces, "_COMMON_WORDS", 50),
    ],
}


@pytest.fixture(scope="module")
def references():
    """Lattices of polytopes and of their duals, with their dimensions and edges."""
    rng = random.Random(0)
    samples = [polytopes.Birkhoff_polytope(4), polytopes.hypersimplex(7, 3), polytopes.simplex(5)]
    for d, k, count in [(5, 1, 20), (6, 1, 25), (7, 1, 20), (5, 2, 30), (6, 9, 14), (4, 3, 60)]:
        P = Polyhedron([[rng.randint(0, k) for _ in range(d)] for _ in range(count)])
        samples += [P, P.pyramid(), P.prism()]
    found = []
    for P in [*samples, *random_polytopes(3, 30)]:
        if P.dim() >= 2:
            faces, sages = as_listed(P).incidences, P.combinatorial_polyhedron()
            found.append((faces, P.dim(), sages.edges(names=False)))
            found.append((faces.dual(), P.dim(), sages.dual().edges(names=False)))
    return found


@pytest.mark.parametrize("route", ROUTES)
def test_edges_against_sage(route, references, monkeypatch):
    monkeypatch.setattr(face_lattice, "_FEW", 0)
    for setting in ROUTES[route]:
        monkeypatch.setattr(*setting)
    for faces, d, expected in references:
        fresh = faces.dual().dual()
        assert fresh._dimension() == d
        assert sorted(map(sorted, fresh.edges)) == sorted(map(sorted, expected))


@pytest.mark.parametrize("size", [0, 1, 2**21 - 9, 2**53, 2**1030])
def test_zero_products_are_exact(size):
    rng = random.Random(0)
    rows = [[rng.randint(-1, 1) * size for _ in range(4)] for _ in range(90)]
    columns = [[rng.randint(-1, 1) * 2**1100 + rng.randint(0, 1) for _ in range(4)] for _ in rows]
    expected = np.array(rows, dtype=object) @ np.array(columns, dtype=object).T == 0
    found = np.concatenate(list(zero_products(integer_array(rows), integer_array(columns))))
    assert np.array_equal(found, expected)
