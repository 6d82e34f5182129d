"""The exact simplex method against PPL, and the signs of products against plain Python."""

import random

import numpy as np
import pytest
from sage.geometry.polyhedron.constructor import Polyhedron

from sage_latdiam.arithmetic import arrays, signs
from sage_latdiam.arithmetic.farkas import summands
from sage_latdiam.arithmetic.rationals import integer_array


def in_cone(vectors, target):
    return target in Polyhedron(vertices=[[0] * len(target)], rays=[x for x in vectors if any(x)])


@pytest.mark.parametrize("size", [1, 3, 2**14, 2**29, 2**59, 2**200])
def test_summands(size):
    rng, outcomes = random.Random(size), set()
    for _ in range(60):
        n = rng.randint(1, 5)
        target, *vectors = (
            [rng.choice([0, rng.randint(-size, size)]) for _ in range(n)]
            for _ in range(rng.randint(2, 12))
        )
        found = summands(integer_array(vectors), target)
        outcomes.add(found is None)
        assert (found is not None) == in_cone(vectors, target)
        if found is not None:
            assert in_cone([vectors[i] for i in found], target)
            assert not any(in_cone([vectors[j] for j in found if j != i], target) for i in found)
    assert outcomes == {True, False}


@pytest.mark.parametrize("bits", [0, 3, 25, 26, 30, 31, 32, 59, 62, 63, 64, 127, 1100])
@pytest.mark.parametrize("few", [0, 10**9])
def test_product_signs(monkeypatch, bits, few):
    monkeypatch.setattr(signs, "_FEW_PRODUCTS", few)
    monkeypatch.setattr(arrays, "_BLOCK_ENTRIES", 1)
    rng, values = random.Random(bits), [0, 1, -1, 2**bits, -(2**bits), 2**bits - 1]
    rows, columns = ([rng.choices(values, k=3) for _ in range(count)] for count in (20, 40))
    products = np.array(rows, dtype=object) @ np.array(columns, dtype=object).T
    found = np.concatenate(list(signs.product_signs(integer_array(rows), integer_array(columns))))
    assert found.tolist() == [[(a > 0) - (a < 0) for a in row] for row in products]
