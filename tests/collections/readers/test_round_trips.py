"""Random polytopes written in the formats of plain matrices, and read back."""

import gzip
import json
import random

import pytest
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.rings.rational_field import QQ
from samples import random_polytopes

from sage_latdiam import ImplicitPolytope, read_polytopes


def text(rows, separator=" "):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def sized(rows):
    return f"{len(rows)} {len(rows[0])}\n{text(rows)}"


def constraints(P):
    rows, m = P.equations_list() + P.inequalities_list(), P.n_equations()
    return rows, "linearity " + text([[m, *range(1, m + 1)]])


def points(P):
    return P.vertices_list() + P.vertices_list()[:1] * (P.ambient_dim() + 1)


def numbered(P):
    header = ["index", *(f"x{j}" for j in range(P.ambient_dim()))]
    return text([header, *([i, *x] for i, x in enumerate(P.vertices_list()))], ",")


WRITERS = {
    "a.ine": lambda P: P.cdd_Hrepresentation(),
    "a.ext": lambda P: P.cdd_Vrepresentation(),
    "after.ine": lambda P: f"begin\n{sized(constraints(P)[0])}end\n{constraints(P)[1]}",
    "a.latte": lambda P: sized(constraints(P)[0]) + constraints(P)[1],
    "a.vrep": lambda P: sized([[1, *x] for x in P.vertices()]),
    "a.palp": lambda P: sized(points(P)),
    "transposed": lambda P: sized(list(zip(*points(P), strict=True))).replace("\n", " M:1\n", 1),
    "a.json": lambda P: json.dumps([list(map(str, x)) for x in P.vertices()], indent=1),
    "a.txt": lambda P: str(P.vertices_list()).replace("/", "//"),
    "a.csv": numbered,
}


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize("name", WRITERS)
def test_round_trip(tmp_path, name):
    rng, path = random.Random(name), tmp_path / f"{name}.gz"
    for P in random_polytopes(name, 25):
        P = P / QQ(rng.choice([1, 2, 7]))
        encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16"])
        path.write_bytes(gzip.compress(WRITERS[name](P).encode(encoding)))
        assert list(read_polytopes(path)) == [P]
        if name.endswith((".ine", ".latte")):
            assert ImplicitPolytope.from_file(path, 14).polyhedron() == P


def test_from_file_needs_one_system(tmp_path):
    path, segment = tmp_path / "file", Polyhedron([(0,), (1,)])
    for content, cause in [
        (segment.cdd_Vrepresentation(), "read as cdd/lrs vertices"),
        (segment.cdd_Hrepresentation() * 2, "several polytopes"),
        ("1 2\n0 1\nlinearity 0\n", "line 1: the polyhedron is unbounded"),
    ]:
        path.write_text(content)
        with pytest.raises(ValueError, match=cause):
            ImplicitPolytope.from_file(path)
