"""No engine is believed, and equations are ordinary input. The reference is plain Sage."""

import json
import random
import tempfile
import time
from itertools import combinations, permutations, product

import networkx as nx
import pytest
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.geometry.polyhedron.library import polytopes
from sage.geometry.polyhedron.parent import Polyhedra
from sage.rings.rational_field import QQ
from samples import HEXAGON, reference_graph

import sage_latdiam
from sage_latdiam import ImplicitPolytope, catalog, from_inequalities
from sage_latdiam.arithmetic import linear_programs
from sage_latdiam.arithmetic.rationals import integer_array
from sage_latdiam.entry.cli import main
from sage_latdiam.skeletons.conversion import as_listed
from sage_latdiam.skeletons.hulls import check, closure, engines, libraries, lrs, race, spot_checks
from sage_latdiam.skeletons.hulls.cone import reduced
from sage_latdiam.skeletons.hulls.engines import EngineWarning

pytestmark = pytest.mark.filterwarnings("error::sage_latdiam.skeletons.hulls.engines.EngineWarning")


def systems(seed, count):
    """Yield inequalities and equations: flat, with hidden equations, and with many spare rows."""
    rng = random.Random(seed)
    for number in range(count):
        n = rng.randint(2, 5)
        m, size = (rng.randint(150, 400), 9) if n <= 3 and number % 2 else (rng.randint(2, 14), 2)
        centre = [QQ((rng.randint(-9, 9), rng.choice([1, 1, 3]))) for _ in range(n)]

        def through(normal, slack, centre=centre):
            return [slack - sum(a * x for a, x in zip(normal, centre, strict=True)), *normal]

        normals = [[rng.randint(-size, size) for _ in range(n)] for _ in range(m + n)]
        ieqs = [through(a, rng.randint(1, 2) * sum(map(abs, a)) // 2) for a in normals[n:]]
        for i, sign in product(range(n), (1, -1)):  # a box, which bounds the system
            ieqs.append(through([sign if j == i else 0 for j in range(n)], 2))
        ieqs += [[3 * a for a in rng.choice(ieqs)], ieqs[0], [0] * (n + 1), [5] + [0] * n]
        flats = [through(a, 0) for a in normals[: rng.choice([0, 1, 1, 2, n])]]
        eqns = flats[: rng.randint(0, len(flats))]
        if hidden := flats[len(eqns) :]:
            ieqs += [*hidden, [-sum(column) for column in zip(*hidden, strict=True)]]
        rng.shuffle(ieqs)
        yield ieqs, eqns + eqns[:1]


def test_systems_against_sage(engine):
    dimensions = set()
    for ieqs, eqns in systems(0, 30):
        P, Q = Polyhedron(ieqs=ieqs, eqns=eqns), from_inequalities(ieqs, eqns)
        assert sorted(Q.vertices_list()) == sorted(P.vertices_list()) and Q == P
        assert (Q.dim(), Q.n_facets(), Q.lattice_k()) == (P.dim(), P.n_facets(), P.lattice_k())
        assert nx.utils.graphs_equal(Q.skeleton_networkx(), reference_graph(P))
        assert Q.edge_diameter() == nx.diameter(reference_graph(P))
        assert Q.constructive_path().verify()
        assert as_listed([*P.vertices(), P.center()]).polyhedron == P
        dimensions.add(P.dim())
    assert dimensions >= {0, 1, 2, 3, 4}


def test_empty_and_unbounded_systems_against_sage():
    rng, kinds = random.Random(0), set()
    for _ in range(300):
        n = rng.randint(1, 3)
        rows = [[rng.randint(-1, 1) for _ in range(n + 1)] for _ in range(rng.randint(2, 7))]
        ieqs, eqns = (rows[1:], rows[:1]) if rng.random() < 0.4 else (rows, [])
        P = Polyhedron(ieqs=[*ieqs, [1] + [0] * n], eqns=eqns)
        if P.is_empty():
            kind = "empty"
        else:
            kind = "polytope" if P.is_compact() else "unbounded"
        kinds.add(kind)
        if kind == "polytope":
            assert from_inequalities(ieqs, eqns) == P
        else:
            with pytest.raises(ValueError, match=kind):
                from_inequalities(ieqs, eqns)
    assert len(kinds) == 3


def test_cones_with_lines_and_equations_against_sage():
    rng = random.Random(0)
    for _ in range(150):
        n = rng.randint(1, 4)
        rows = [[rng.randint(-1, 1) for _ in range(n)] for _ in range(rng.randint(1, 6))]
        equations = rows[: rng.randint(0, 1)]
        rays, lines = engines.extreme_rays(rows, equations)
        ieqs, eqns = ([[0, *row] for row in group] for group in (rows, equations))
        C = Polyhedron(ieqs=[*ieqs, [1] + [0] * n], eqns=eqns)
        assert Polyhedron([[0] * n], rays=rays, lines=lines) == C
        assert (len(rays), len(lines)) == (C.n_rays(), C.n_lines())


def test_no_engine_sees_an_equation(monkeypatch):
    seen, by_ppl = [], libraries.by_ppl
    monkeypatch.setattr(libraries, "by_ppl", lambda rows: seen.append(rows) or by_ppl(rows))
    cube = polytopes.hypercube(4).inequalities_list()
    hidden = [[0, 1, -1, 0, 0], [0, 0, 1, -1, 0], [0, -1, 0, 1, 0]]
    assert from_inequalities(cube + hidden).n_vertices() == 4
    assert as_listed([[*x, 7, sum(x)] for x in HEXAGON]).n_vertices() == 6
    assert [len(rows[0]) for rows in seen] == [3, 3]


@pytest.mark.parametrize(
    "name, values",
    {
        "flat_many_rows.ine": (2, 12, 12, 6),
        "flat_implied_equation.ine": (2, 12, 12, 6),
        "birkhoff_6.ine": (25, 720, 147240, 2),
        "latin_3.ine": (8, 66, 606, 2),
    }.items(),
)
def test_public_files_with_equations(shared_data, capsys, name, values):
    assert main(["report", "--json", str(shared_data / "inputs" / name)]) == 0
    found = json.loads(capsys.readouterr().out)
    assert tuple(found[key] for key in ("dim", "vertices", "edges", "diameter")) == values


def birkhoff(n):
    cells = list(product(range(n), repeat=2))
    return Polyhedron([[int(p[i] == j) for i, j in cells] for p in permutations(range(n))])


SHAPES = {
    "segment": lambda: polytopes.hypercube(1),
    "hexagon": lambda: Polyhedron(HEXAGON),
    "simple": lambda: polytopes.permutahedron(5),
    "simplicial": lambda: polytopes.cyclic_polytope(4, 14),
    "pyramid": lambda: polytopes.hypercube(6).pyramid(),
    "24-cell": polytopes.twenty_four_cell,
    "hypersimplex": lambda: Polyhedron([x for x in product((0, 1), repeat=8) if sum(x) == 4]),
    "Birkhoff": lambda: birkhoff(5),
}


def dropped(rays, i):
    return rays[:i] + rays[i + 1 :]


def added(rays, i):
    return [*rays, [a + b for a, b in zip(rays[i], rays[i - 1], strict=True)]]


LIES = {
    "drops": dropped,
    "adds": added,
    "moves inward": lambda rays, i: dropped(added(rays, i), i),
    "moves outward": lambda rays, i: [
        *dropped(rays, i),
        [9 * a - b for a, b in zip(rays[i], rays[i - 1], strict=True)],
    ],
    "repeats": lambda rays, i: [*rays, [2 * a for a in rays[i]]],
    "repeats in place of another": lambda rays, i: [*dropped(rays, i), rays[i - 1]],
    "halves": lambda rays, i: rays[i % 2 :: 2],
    "garbles": lambda rays, i: [*dropped(rays, i), rays[i][1:]],
}


def both_cones(P):
    homogeneous = as_listed(P).homogeneous
    yield reduced(homogeneous, []).rows
    yield reduced(integer_array(as_listed(P).facet_rows), as_listed(P).equation_rows).rows


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("way", ["as it comes", "by the graph", "by spot checks"])
def test_the_check_rejects_each_lie(monkeypatch, shape, way):
    if way != "as it comes":
        monkeypatch.setattr(closure, "_FEW_VERTICES", 0)
    if way == "by spot checks":
        monkeypatch.setattr(closure, "is_closed", lambda faces, d: False)
    rng = random.Random(0)
    for rows in both_cones(SHAPES[shape]()):
        rays = libraries.by_ppl(rows.tolist())
        accepted = check.checked(rows, rays)
        assert sorted(accepted.rays.tolist()) == sorted(rays)
        if way != "by spot checks" and shape != "Birkhoff":
            assert accepted.is_proven
        for lie, i in product(LIES.values(), rng.sample(range(len(rays)), 2)):
            with pytest.raises(closure.WrongHull):
                check.checked(rows, lie(rays, i))


@pytest.mark.parametrize("few", [0, 60])
def test_no_part_of_a_list_is_proven_complete(monkeypatch, few):
    monkeypatch.setattr(closure, "_FEW_VERTICES", few)
    monkeypatch.setattr(spot_checks, "run", None)
    rng = random.Random(0)
    for _ in range(12):
        d = rng.randint(2, 5)
        P = Polyhedron([[rng.randint(0, 1) for _ in range(d)] for _ in range(3 * d)])
        for rows in both_cones(P):
            rays = libraries.by_ppl(rows.tolist())
            assert check.checked(rows, rays).is_proven
            parts = [*combinations(rays, len(rays) - 1)]
            parts += [rng.sample(rays, rng.randrange(len(rays))) for _ in range(10)]
            for part in parts:
                with pytest.raises(closure.WrongHull):
                    check.checked(rows, list(part))


def test_a_linear_program_finds_missing_vertices(monkeypatch):
    monkeypatch.setattr(closure, "is_closed", lambda faces, d: False)
    monkeypatch.setattr(spot_checks, "check_graph", lambda faces, d: None)
    monkeypatch.setattr(spot_checks, "_recount_edges", None)
    _, rows = both_cones(birkhoff(5))
    with pytest.raises(closure.WrongHull, match="linear program"):
        check.checked(rows, libraries.by_ppl(rows.tolist())[::2])


def make_lie(monkeypatch, name, lie):
    module, function = {
        "PPL": (libraries, "by_ppl"),
        "Normaliz": (libraries, "by_normaliz"),
        "lrs": (lrs, "vertices"),
    }[name]
    honest = getattr(module, function)
    monkeypatch.setattr(module, function, lambda given: LIES[lie](honest(given), 1))


@pytest.mark.parametrize("lie", ["drops", "adds", "moves outward"])
@pytest.mark.parametrize("liar, other", [("Normaliz", "PPL"), ("lrs", "PPL"), ("PPL", "Normaliz")])
def test_another_engine_takes_over_on_every_route(monkeypatch, use_engines, read, liar, other, lie):
    use_engines(liar, other)
    make_lie(monkeypatch, liar, lie)
    P = polytopes.cuboctahedron()
    rows = "\n".join(" ".join(map(str, row)) for row in P.inequalities_list())
    routes = [
        lambda: from_inequalities(P.inequalities_list()) == P,
        lambda: ImplicitPolytope(P.inequalities_list()).polyhedron() == P,
        lambda: read(f"H-representation\nbegin\n14 4 integer\n{rows}\nend\n") == [P],
        lambda: catalog.todd_polytope().n_vertices() == 20,
    ]
    if liar != "lrs":
        routes.append(lambda: sage_latdiam.edge_diameter(P.vertices_list()) == 3)
        routes.append(lambda: len(engines.extreme_rays(P.inequalities_list(), [])[0]) == 12)
    for route in routes:
        with pytest.warns(EngineWarning, match=liar):
            assert route()


def test_a_small_hull_is_checked_too(monkeypatch):
    make_lie(monkeypatch, "PPL", "drops")
    monkeypatch.setattr(engines, "installed", lambda: ["PPL"])
    with pytest.warns(EngineWarning), pytest.raises(RuntimeError, match="no engine.*PPL: its"):
        sage_latdiam.edge_diameter(HEXAGON)


def test_an_engine_that_fails_names_its_cause(monkeypatch, use_engines):
    class Unpicklable(Exception):
        pass

    def fail(rows):
        raise Unpicklable("a real cause")

    use_engines("PPL")
    monkeypatch.setattr(libraries, "by_ppl", fail)
    with pytest.raises(RuntimeError, match="Unpicklable: a real cause"):
        sage_latdiam.edge_diameter(HEXAGON)


def test_lrs_without_a_folder_gives_way(monkeypatch, use_engines, tmp_path):
    use_engines("lrs", "PPL")
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "absent"))
    assert from_inequalities(polytopes.cube().inequalities_list()).n_vertices() == 8


@pytest.mark.parametrize("cores", [1, 2])
def test_an_engine_that_never_ends_gives_way(monkeypatch, cores):
    if not libraries.normaliz():
        pytest.skip("PyNormaliz is not installed")
    monkeypatch.setattr(race, "usable_cores", lambda: cores)
    monkeypatch.setattr(libraries, "by_ppl", lambda rows: time.sleep(1000))
    shares, rows = {"PPL": 3, "Normaliz": 1}, [[1, 1], [1, -1]]
    found = race.proposals(rows, list(shares), lambda elapsed: shares)
    assert next(found) == ("Normaliz", [[1, -1], [1, 1]], "")
    found.close()
    with pytest.raises(TimeoutError):
        next(race.proposals(rows, ["PPL"], lambda elapsed: shares, seconds=0.02))


def test_simple_polytopes_are_told_from_others():
    shapes = polytopes.hypercube(4), polytopes.cross_polytope(4)
    assert [engines.seems_simple(as_listed(P).facet_rows) for P in shapes] == [True, False]


@pytest.mark.parametrize("lie", ["drops", "adds", "moves outward"])
@pytest.mark.parametrize("side", ["vertices", "inequalities"])
def test_a_built_polyhedron_whose_descriptions_differ_is_refused(lie, side):
    P = polytopes.permutahedron(4)
    given = {"vertices": [[1, *x] for x in P.vertices()], "inequalities": P.inequalities_list()}

    def built():
        vertices = [[QQ(a) / q for a in x] for q, *x in given["vertices"]]
        descriptions = [vertices, [], []], [given["inequalities"], P.equations_list()]
        parent = Polyhedra(QQ, 4, backend="field")
        return parent.element_class(parent, *descriptions, Vrep_minimal=True, Hrep_minimal=True)

    assert built().edge_diameter() == 6
    given[side] = LIES[lie](given[side], 1)
    with pytest.raises(ValueError, match="contradict each other"):
        built().edge_diameter()


def test_long_rows_need_no_reserve_to_be_found_bounded(monkeypatch):
    monkeypatch.setattr(linear_programs, "_solve_by_ppl", None)
    rng = random.Random(0)
    rows = [[2**4001, *(rng.randint(-(2**4000), 2**4000) for _ in range(3))] for _ in range(14)]
    thin = [[b, x, y >> 3000, z >> 2000] for b, x, y, z in rows]
    for ieqs in rows, thin:
        assert ImplicitPolytope(ieqs).dim() == 3
        assert from_inequalities(ieqs) == Polyhedron(ieqs=ieqs)
    with pytest.raises(ValueError, match="unbounded"):
        ImplicitPolytope([[b, abs(x), y, z] for b, x, y, z in rows])
