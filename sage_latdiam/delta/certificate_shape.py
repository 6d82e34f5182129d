"""What a certificate holds. The search writes this shape, and the checker reads it.

A point of ``[0, k]^d`` is given by its number in lexicographic order, counted from 0.
"""

from __future__ import annotations

from typing import TypedDict

from sage_latdiam.arithmetic.types import IntegerRows


class Lemmas(TypedDict):
    """The facts that the search adds to a formula when a model breaks them."""

    functionals: IntegerRows
    """Those that get the clauses of growth and of faces."""
    simplices: IntegerRows
    """Each is a point, followed by points whose hull holds it."""
    edges: IntegerRows
    """Each long edge is ``[p, q, *c]``, where the functional ``c`` is greater at ``q``."""


class SinceFormat2(TypedDict, total=False):
    """The keys that only ``latdiam-certificate-2`` may have."""

    triangles: list[IntegerRows]
    """If it is present, each lattice point has a variable for "it lies in the polytope".

    Each triangle is three vectors with sum zero, which lead from a centroid to the corners.
    """
    shadows: bool
    """Whether growth and the pair bounds are stated on the projections of the sets."""
    mirrors: IntegerRows
    """The normals of reflections that fix both ends. The half-space at ``u`` holds them all."""


class Part(Lemmas, SinceFormat2):
    """One formula, as the list of the facts that become its clauses."""

    reach: int
    """The greatest pair bound that gets clauses."""
    directions: IntegerRows
    """Those on which the half-spaces at ``u`` and ``v`` have a sign."""
    symmetries: list[IntegerRows]
    """Each is a permutation of the coordinates, and a flag for each that is then reflected."""
    order: list[int]
    """The points by which a polytope is compared with its images."""
    splits: list[IntegerRows]
    """Each is a functional inside one region, followed by normals of the cone at ``u``."""


class Step(TypedDict):
    """The claim that ``u`` and ``v`` are nearer than ``distance``, with its formulas."""

    dimension: int
    u: int
    v: int
    distance: int
    lines: IntegerRows
    """The lines through ``u`` whose regions the parts share out; none if there is no split."""
    parts: list[Part]


class Certificate(TypedDict):
    """The answer to the question whether a polytope in ``[0, k]^d`` reaches ``diameter``."""

    format: str
    status: str
    """One of ``'found'``, ``'impossible'`` and ``'unknown'``."""
    d: int
    k: int
    diameter: int
    witness: IntegerRows
    """The coordinates of the vertices, if a polytope was found."""
    steps: list[Step]
    """The proof, if there is no such polytope."""
