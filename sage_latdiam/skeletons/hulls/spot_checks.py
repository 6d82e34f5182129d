"""Necessary tests of a list of rays, for cones too degenerate to prove it complete cheaply."""

from __future__ import annotations

import random
from contextlib import suppress
from time import monotonic

import numpy as np
from numpy.typing import NDArray

from sage_latdiam.arithmetic.elimination import rank
from sage_latdiam.arithmetic.farkas import summands
from sage_latdiam.arithmetic.forms import sparse
from sage_latdiam.arithmetic.rationals import exact_product, integer_array, quotient
from sage_latdiam.arithmetic.types import Counts, IntegerArray
from sage_latdiam.display.progress import Progress
from sage_latdiam.processes.forked import run_forked
from sage_latdiam.skeletons.incidences.face_lattice import FaceLattice

from . import libraries
from .closure import WrongHull, check_graph

_PRIME = 2**31 - 1  # a product of two residues fits in a machine word
_BLOCK_ENTRIES = 2**18  # of the matrices whose ranks are computed together

_PROGRAMS = 4  # random costs whose optimum must be in the list; each takes an exact program
_LARGEST_COST = 999  # of a coordinate; a wide range makes ties between vertices rare

# Edges are counted again at random vertices, until there have been so many. A missing vertex of
# average degree then has three of its neighbours among them, on average, and more in a short list.
_RECOUNTED_EDGES = 5000
_RECOUNTED_EDGES_PER_VERTEX = 3
# One vertex may be as hard as the whole polytope, so the count also stops after some seconds.
_RECOUNT_SECONDS = 0.3
_RECOUNT_SECONDS_PER_VERTEX = 1e-4


def run(facets: IntegerArray, rays: IntegerArray, incidences: FaceLattice) -> None:
    """Raise ``WrongHull`` unless the feasible, distinct rays pass every test."""
    tight = incidences.dual().facets
    _check_ranks(facets, tight)
    check_graph(incidences, facets.shape[1] - 1)
    _check_optima(facets, rays, tight)
    _recount_edges(facets, rays, incidences, tight)


def _check_ranks(facets: IntegerArray, tight: list[list[int]]) -> None:
    """Prove that each ray is extreme. A rank modulo a prime is never more than the true rank."""
    d = facets.shape[1] - 1
    residues = (facets % _PRIME).astype(np.int64)
    counts = np.array(list(map(len, tight)))
    with Progress("checking vertices", len(tight), "vertices") as progress:
        for count in set(counts.tolist()):
            alike = np.flatnonzero(counts == count).tolist()
            size = max(1, _BLOCK_ENTRIES // (count * d))
            for start in range(0, len(alike), size):
                block = np.array([tight[x] for x in alike[start : start + size]])
                for rows in block[_modular_ranks(residues[block]) < d]:
                    if rank(list(map(sparse, facets[rows].tolist()))) < d:
                        raise WrongHull(f"a vertex lies on fewer than {d} independent facets")
                progress.update(len(block))


def _modular_ranks(matrices: NDArray[np.int64]) -> Counts:
    """Eliminate one column of every matrix at a time; a pivot row cancels itself."""
    each, ranks = np.arange(len(matrices)), np.zeros(len(matrices), dtype=np.int64)
    while matrices.shape[2]:
        column, rest = matrices[:, :, 0], matrices[:, :, 1:]
        chosen = column.argmax(axis=1)
        pivots, pivot_rows = column[each, chosen], rest[each, chosen]
        ranks += pivots != 0
        scaled = rest * np.maximum(pivots, 1)[:, None, None]
        matrices = (scaled - column[:, :, None] * pivot_rows[:, None, :]) % _PRIME
    return ranks


def _check_optima(facets: IntegerArray, rays: IntegerArray, tight: list[list[int]]) -> None:
    """For some random costs, prove by duality that the best listed vertex is an optimum."""
    rng = random.Random(0)
    height = facets.astype(object).sum(axis=0)  # positive on the cone, so it cuts out a polytope
    heights = exact_product(rays, integer_array(height)).tolist()
    for _ in range(_PROGRAMS):
        cost = integer_array([rng.randint(-_LARGEST_COST, _LARGEST_COST) for _ in height])
        values = list(map(quotient, exact_product(rays, cost).tolist(), heights))
        least = min(values)
        excess = cost.astype(object) * int(least.denominator) - height * int(least.numerator)
        best = values.index(least)
        if summands(facets[tight[best]], excess.tolist()) is None:
            raise WrongHull("the optimum of a linear program is not in the list")


def _recount_edges(
    facets: IntegerArray, rays: IntegerArray, incidences: FaceLattice, tight: list[list[int]]
) -> None:
    """At random vertices, have PPL count the edges from the tight rows alone."""
    d, degrees = facets.shape[1] - 1, np.diff(incidences.adjacency.starts)
    degenerate = np.random.default_rng(0).permutation(np.flatnonzero(incidences.facet_counts > d))
    edges = _RECOUNTED_EDGES + _RECOUNTED_EDGES_PER_VERTEX * len(rays)
    n_sampled = 1 + degrees[degenerate].cumsum().searchsorted(edges)
    sample = degenerate[:n_sampled].tolist()
    due = monotonic() + _RECOUNT_SECONDS + _RECOUNT_SECONDS_PER_VERTEX * len(rays)

    def recount() -> None:
        for x in sorted(sample, key=lambda x: len(tight[x])):
            # The tight rows vanish on the ray, so one coordinate in which it moves can go.
            moving = np.flatnonzero(rays[x])[0]
            figure = np.delete(facets[tight[x]], moving, axis=1)
            if libraries.ray_count(figure.tolist()) != degrees[x]:
                raise WrongHull("an edge has no listed vertex at its other end")

    def waiting() -> None:
        progress.note()
        if monotonic() > due:
            raise TimeoutError

    with Progress("checking edges") as progress, suppress(TimeoutError):
        run_forked(recount, waiting=waiting)
