"""The catalogue tries a listing before it trusts a worst-case count."""

import networkx as nx
import pytest

from sage_latdiam import catalog
from sage_latdiam.catalog import zonotopes


@pytest.mark.parametrize(
    "build, vertices",
    [
        (lambda: catalog.fractional_matching(nx.star_graph(40)), 41),
        (lambda: catalog.random_polytope(7, 1, points=2000), 128),
    ],
)
def test_small_polytopes_with_large_estimates(build, vertices):
    assert build().n_vertices() == vertices


def test_zonotopes_are_tried(monkeypatch):
    monkeypatch.setattr(zonotopes, "MOST_VERTICES", 1)
    assert catalog.primitive_zonotope(3, 2).n_vertices() == 48
    assert catalog.zonotope([(1, 0), (0, 1), (1, 1)]).n_vertices() == 6
    monkeypatch.setattr(zonotopes, "_MOST_TRIED_STEPS", 100)
    with pytest.raises(ValueError, match="force=True"):
        catalog.primitive_zonotope(3, 2)
    assert catalog.primitive_zonotope(3, 2, force=True).n_vertices() == 48


def test_a_large_polytope_is_refused_after_its_trial():
    with pytest.raises(ValueError, match="implicit=True.*force=True"):
        catalog.fractional_matching(nx.complete_graph(12))
