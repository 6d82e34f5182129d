"""The catalogue tries a listing before it trusts a worst-case count."""

import tempfile
import time
from pathlib import Path

import networkx as nx
import pytest

from sage_latdiam import catalog
from sage_latdiam.catalog import trial


@pytest.mark.parametrize(
    "build, vertices",
    [
        (lambda: catalog.fractional_matching(nx.star_graph(40)), 41),
        (lambda: catalog.random_polytope(7, 1, points=2000), 128),
    ],
)
def test_small_polytopes_with_large_estimates(build, vertices, monkeypatch):
    monkeypatch.setattr(trial, "TRIAL_SECONDS", 600)  # however busy the machine is
    assert build().n_vertices() == vertices


def test_zonotopes_are_tried(monkeypatch):
    monkeypatch.setattr(catalog.zonotopes, "MOST_VERTICES", 1)
    monkeypatch.setattr(trial, "TRIAL_SECONDS", 600)
    assert catalog.primitive_zonotope(3, 2).n_vertices() == 48
    assert catalog.zonotope([(1, 0), (0, 1), (1, 1)]).n_vertices() == 6
    monkeypatch.setattr(trial, "TRIAL_SECONDS", 0)
    with pytest.raises(ValueError, match="force=True"):
        catalog.primitive_zonotope(7, 2)


def test_a_stopped_trial_leaves_no_files(monkeypatch, tmp_path):
    def endless():
        Path(tempfile.mkdtemp(), "rows").touch()
        time.sleep(600)

    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setattr(trial, "TRIAL_SECONDS", 0)
    assert not trial.ends_in_time(endless)
    assert not list(tmp_path.iterdir())


def test_an_error_is_passed_on():
    with pytest.raises(ZeroDivisionError):
        trial.ends_in_time(lambda: 1 // 0)
