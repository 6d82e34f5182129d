"""The search for delta(d, k): its answers, its soundness, and how it stops and resumes."""

import json
import random
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations, product
from math import inf

import networkx as nx
import numpy as np
import pytest
from pysat.solvers import Solver
from sage.geometry.polyhedron.constructor import Polyhedron
from samples import ROOT, reference_graph

from sage_latdiam import max_diameter, search_diameter
from sage_latdiam.delta.certificates.clauses import Clauses
from sage_latdiam.delta.certificates.cube import Cube
from sage_latdiam.delta.certificates.regions import check_cover, sign_patterns
from sage_latdiam.delta.search import attempt, lemmas, schedule, splits
from sage_latdiam.delta.search.checkpoint import Checkpoint
from sage_latdiam.delta.search.formula import Formula
from sage_latdiam.delta.search.pair_bounds import PairBounds
from sage_latdiam.display.progress import Progress
from sage_latdiam.processes import Workers


def plane(k):
    """Return the search's table of the plane, and the refutations behind it."""
    with Workers(1) as workers:
        search = schedule.Schedule(k, workers, Checkpoint(None, []), inf, Progress("test"))
        search.bounds = search.top(2)
        search.tighten()
    return search.bounds, search.steps


@pytest.mark.parametrize("k, value", [(3, 6), (4, 7)])
def test_published_values(k, value):
    found, impossible = (search_diameter(3, k, D) for D in (value, value + 1))
    assert (found.status, impossible.status) == ("found", "impossible")
    assert (found.witness().lattice_k(), found.witness().edge_diameter()) == (k, value)
    assert found.verify() and impossible.verify()


@pytest.mark.parametrize("d, k", [(2, 1), (2, 2), (2, 3), (2, 4), (2, 5), (2, 6), (3, 2), (3, 3)])
def test_the_solver_alone_finds_the_value(d, k):
    value = int(max_diameter(d, k).lower)
    for distance in value, value + 1:
        with Workers(1) as workers:
            search = schedule.Schedule(k, workers, Checkpoint(None, []), inf, Progress("test"))
            points = search.run(d, distance)
        assert (points and nx.diameter(reference_graph(Polyhedron(points)))) == (
            value if distance == value else None
        )


def convex_cycles(k):
    """Yield every lattice polygon and segment of the square, counterclockwise."""

    def left(a, b, c):
        return (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0])

    points = list(product(range(k + 1), repeat=2))
    cycles = list(combinations(points, 2))
    for x in cycles:
        cycles += [
            (*x, p)
            for p in points
            if p > x[0] and left(x[-2], x[-1], p) and left(x[-1], p, x[0]) and left(p, x[0], x[1])
        ]
    return cycles


@pytest.mark.parametrize("k", [1, 2, 3])
def test_the_planes_bounds_against_brute_force(k):
    expected = np.zeros(((k + 1) ** 2,) * 2, dtype=int)
    for cycle in convex_cycles(k):
        for (i, p), (j, q) in product(enumerate(x * (k + 1) + y for x, y in cycle), repeat=2):
            expected[p, q] = max(expected[p, q], min(abs(i - j), len(cycle) - abs(i - j)))
    assert plane(k)[0].table.tolist() == expected.tolist()


def true_polytopes(rng, d, k):
    extreme = [list(map(int, x)) for x in max_diameter(d, k).witness().vertices()]
    yield extreme
    for _ in range(2):
        points = [[rng.randint(0, k) for _ in range(d)] for _ in range(rng.randint(3, 14))]
        yield points + [[k - a for a in x] for x in points] * rng.randint(0, 1)
        yield rng.sample(extreme, len(extreme) - 2) + points[:1]


@pytest.mark.parametrize("d, k", [(3, 3), (3, 4), (4, 2)])
def test_true_polytopes_satisfy_the_clauses(d, k):
    """Both formulas, with lemmas of every kind, and with symmetries or splits for some image."""
    rng, (bounds, steps), cube = random.Random(k), plane(k), Cube(k, Cube(k, None))
    for step in steps:
        cube.tighten(step["u"], step["v"], step["distance"] - 1)
    while bounds.d < d:
        bounds, cube = PairBounds(k, bounds), Cube(k, cube)
    assert bounds.table.tolist() == cube.bound.tolist()
    for points in true_polytopes(rng, d, k):
        graph = nx.relabel_nodes(reference_graph(Polyhedron(points)), cube.index)
        u = rng.choice(list(graph))
        distances = nx.shortest_path_length(graph, u)
        v = max(distances, key=distances.get)
        top = max(distances[v] - rng.choice([0, 0, 1]), 1)
        lines, regions = splits.half_spaces(bounds, u, v, top)
        for kind in "plain", "symmetries", *["splits"] * (0 < len(regions) < 200):
            rows = []
            formula = Formula(bounds, u, v, top, rows.append)
            part = attempt.first_part(formula, kind != "symmetries")
            add_random_lemmas(rng, part, bounds)
            attempt.write(formula, part)
            cones = [splits.confined(formula, lines, c) for c in regions if kind == "splits"]
            part["splits"] = [[c, *cone[0]] for c, cone in zip(regions, cones, strict=False)]
            theirs = Clauses(cube, {"u": u, "v": v, "distance": top, "lines": lines}, part)
            moves = [*bounds.symmetries(u, v), *bounds.symmetries(u, v, True)]
            images = [nx.relabel_nodes(graph, bounds.images(g).item) for g in moves]
            images = images[:1] if kind == "plain" else images
            near = formula.member[0].T.tolist()
            assert satisfies(rows, near, [cone[1] for cone in cones], images, u)
            assert satisfies(theirs.rows, theirs.near, theirs.cases, images, u)


def add_random_lemmas(rng, part, bounds):
    points = bounds.points
    some = np.array(rng.sample(range(len(points)), 25))
    part["simplices"] += [some[x].tolist() for x in lemmas.inner_points(points[some])]
    part["functionals"] += rng.sample(lemmas.short_functionals(bounds.d).tolist(), 5)
    for p, q in combinations(some[:8].tolist(), 2):
        c = np.array([rng.randint(-9, 9) for _ in range(bounds.d)])
        part["edges"] += [[p, q, *c.tolist()]] * bool(c @ (points[q] - points[p]) > 0)


def satisfies(rows, near, cases, graphs, u):
    with Solver(name="minisat22", bootstrap_with=rows) as sat:
        for graph, case in product(graphs, cases or [[]]):
            labels, top = nx.shortest_path_length(graph, u), len(near[0]) - 1
            values = {
                x if p in labels and min(labels[p], top) <= a else -x
                for p, literals in enumerate(near)
                for a, x in enumerate(literals)
            }
            if sat.solve([*values, *case]):
                return True
    return False


def test_lemmas_against_the_hull():
    square = np.array([[0, 0], [2, 0], [2, 2], [0, 2], [1, 1]])
    [simplex], _ = lemmas.against_the_hull(square, np.arange(5))
    assert simplex[0] == 4 and square[simplex[1:]].sum(axis=0).tolist() == [2, 2]
    _, [[p, q, *c]] = lemmas.against_the_hull(square[:4], np.arange(4))
    assert (p, q) == (0, 3) and (square[:4] @ c > 0).tolist() == [False, False, False, True]


@pytest.mark.parametrize("d, count", [(2, 8), (3, 96), (4, 5376)])
def test_the_regions_are_all_there(d, count):
    bounds, cube = PairBounds(4), Cube(4, None)
    while bounds.d < d:
        bounds, cube = PairBounds(4, bounds), Cube(4, cube)
    u, v = cube.index[(1,) * d], cube.index[(3,) * d]
    lines, regions = splits.half_spaces(bounds, u, v, 2)
    assert len(sign_patterns(list(map(tuple, lines)))) == count
    check_cover(cube, u, v, list(map(tuple, lines)), regions)


def test_unknown_at_the_time_limit_and_then_resumed(tmp_path):
    checkpoint = tmp_path / "checkpoint"
    result = search_diameter(3, 4, 8, time_limit=1e-3, checkpoint=checkpoint)
    assert result.status == "unknown" and len(result.open_pairs) >= 8
    with pytest.raises(ValueError, match="more time"):
        result.verify()
    with ThreadPoolExecutor(2) as executor:
        assert (
            search_diameter(3, 4, 8, checkpoint=checkpoint, executor=executor).status
            == "impossible"
        )
    assert search_diameter(3, 4, 8, time_limit=1e-3, checkpoint=checkpoint).status == "impossible"
    stored = checkpoint.read_bytes()
    with pytest.raises(ValueError, match="untouched"):
        search_diameter(3, 4, 9, checkpoint=checkpoint)
    assert checkpoint.read_bytes() == stored


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGINT])
def test_a_stopped_command_resumes(tmp_path, stop):
    checkpoint = tmp_path / "checkpoint"
    command = [
        sys.executable,
        "-m",
        "sage_latdiam",
        "search",
        "3",
        "4",
        "8",
        "--checkpoint",
        checkpoint,
    ]
    with subprocess.Popen(command, cwd=ROOT, stderr=subprocess.PIPE) as run:
        while run.poll() is None and not (checkpoint.exists() and checkpoint.stat().st_size > 2000):
            time.sleep(0.01)
        run.send_signal(stop)
        assert b"Traceback" not in run.communicate(timeout=60)[1]
    checkpoint.write_bytes(checkpoint.read_bytes() + b'["torn')
    for name, file in ("resumed", checkpoint), ("whole", None):
        search_diameter(3, 4, 8, checkpoint=file).save(tmp_path / name)
    assert json.loads((tmp_path / "resumed").read_text()) == json.loads(
        (tmp_path / "whole").read_text()
    )


def test_on_dask():
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with (
        distributed.LocalCluster(n_workers=1, **options) as cluster,
        distributed.Client(cluster) as client,
    ):
        assert search_diameter(2, 4, 5, executor=client).verify(executor=client)


def test_edges_of_the_question(monkeypatch):
    answers = [search_diameter(*x) for x in [(1, 5, 1), (1, 5, 2), (8, 1, 9), (2, 2, 10**30)]]
    assert [x.status for x in answers if x.verify()] == ["found", *["impossible"] * 3]
    for size in (7, 3), (3, 16), (10**9, 1):
        with pytest.raises(ValueError, match="at most 4096 lattice points"):
            search_diameter(*size, 9)
    monkeypatch.setitem(sys.modules, "pysat.solvers", None)
    with pytest.raises(ImportError, match=r"python-sat.*\[search\]"):
        search_diameter(3, 3, 7)
