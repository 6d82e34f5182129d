"""The whole check: the vertices, the edges, the dimension and the diameter."""

from __future__ import annotations

from gmpy2 import gcd

from . import bases, distances, pairs
from .document import Bases, Proof
from .exact import Watch, dot, rank, require, unwatched


def check(proof: Proof, watch: Watch = unwatched) -> None:
    """Raise a ``ValueError`` with the first fault, unless all that the proof claims is true."""
    vertices = proof.vertices
    for v, x in enumerate(vertices):
        # Then different vectors are different points.
        require(x[0] > 0 and gcd(0, *x) == 1, f"vertex {v} is not (q, q x) with the least q > 0")
    require(len(set(vertices)) == len(vertices), "a vertex is listed twice")
    if proof.points:
        given = set(proof.points)
        for v, x in enumerate(vertices):
            require(x in given, f"vertex {v} is none of the points")

    if isinstance(proof.evidence, Bases):
        _check_points_inside(proof, proof.evidence, watch)
        edges = bases.proven_edges(vertices, proof.evidence, watch)
    else:
        edges = pairs.proven_edges(proof.points, vertices, proof.evidence, watch)
    missing, extra = edges - proof.edges, proof.edges - edges
    require(not missing, f"the edge {min(missing, default=None)} is not listed")
    require(not extra, f"the pair {min(extra, default=None)} is listed, but is no edge")

    neighbours: list[list[int]] = [[] for _ in vertices]
    for u, v in edges:
        neighbours[u].append(v)
        neighbours[v].append(u)
    # The edges at one vertex span a polytope's affine hull.
    dimension = rank(vertices[v] for v in [0, *neighbours[0]]) - 1
    require(dimension == proof.dimension, f"the dimension is {dimension}, not {proof.dimension}")
    distances.check_diameter(neighbours, proof.diameter, proof.far_vertex, watch)


def _check_points_inside(proof: Proof, evidence: Bases, watch: Watch) -> None:
    """Check that the points, if there are any, satisfy the constraints that stand in for them."""
    inequalities, equations = evidence.constraints
    vertices = set(proof.vertices)  # bases.py checks these
    for p in watch("points", range(len(proof.points))):
        x = proof.points[p]
        if x not in vertices:
            require(all(dot(a, x) >= 0 for a in inequalities), f"point {p} violates an inequality")
            require(all(dot(a, x) == 0 for a in equations), f"point {p} violates an equation")


def statement(proof: Proof) -> str:
    """Say what the proof claims, and of which input."""
    if isinstance(proof.evidence, Bases) and not proof.points:
        inequalities, equations = map(len, proof.evidence.constraints)
        subject = (
            f"the polytope of {_counted(inequalities, 'inequality', 'inequalities')} "
            f"and {_counted(equations, 'equation', 'equations')}"
        )
    else:
        subject = f"the hull of {_counted(len(proof.points), 'point', 'points')}"
    return (
        f"{subject} in QQ^{len(proof.vertices[0]) - 1} has dimension {proof.dimension}, "
        f"{_counted(len(proof.vertices), 'vertex', 'vertices')}, "
        f"{_counted(len(proof.edges), 'edge', 'edges')} and diameter {proof.diameter}"
    )


def _counted(count: int, one: str, several: str) -> str:
    return f"{count} {one if count == 1 else several}"
