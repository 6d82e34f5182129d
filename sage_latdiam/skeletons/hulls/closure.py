"""Prove from incidences that a list of feasible points holds the vertices, and nothing else.

The graph of a polytope is connected. So no vertex is missing if, at each listed one, every edge
ends in a listed one. The edges at a vertex are the vertices of a smaller polytope, its vertex
figure, and the same argument applies there. It ends at a *simple* face: one that lies on only as
many facets as its codimension. There the next larger faces are known, each by leaving one facet.

No rank is computed. A face is named by the bit mask of the facets that hold it. Each step to a
smaller mask comes with a listed point that is on those facets and off the others, so the rank falls
by at least 1. A chain of ``d`` steps from a vertex therefore falls by exactly 1 each time.
"""

from __future__ import annotations

import numpy as np

from sage_latdiam.skeletons.incidences.face_lattice import FaceLattice

_FEW_VERTICES = 60  # up to here, comparing all pairs is quicker than building the graph

# The work allowed, in comparisons of two masks: a tenth of a second, and a little for each edge.
_FIXED_WORK = 400_000
_WORK_PER_EDGE = 20
_WORK_PER_FACE = 30  # what it costs to visit a face at all


class WrongHull(Exception):
    """The list of vertices and the list of facets do not describe one polytope."""


class _TooMuchWork(Exception):
    """The degenerate faces are too many to visit."""


def check_counts(incidences: FaceLattice, d: int) -> None:
    """Test that each vertex has at least ``d`` facets, and not the same ones as another."""
    if incidences.facet_counts.min() < d:
        raise WrongHull(f"a vertex lies on fewer than {d} facets, or the converse")
    if len(set(incidences.vertex_masks)) < incidences.n_vertices:
        raise WrongHull("a vertex or facet is listed twice")


def is_closed(incidences: FaceLattice, d: int) -> bool:
    """Return ``True`` once that is proven, or ``False`` on giving up; raise if it is refuted.

    The incidences must have passed :func:`check_counts`.
    """
    try:
        if incidences.n_vertices <= _FEW_VERTICES:
            _Descent(_FIXED_WORK).close_figure(incidences.vertex_masks, d)
        else:
            _close_graph(incidences, d)
    except _TooMuchWork:
        return False
    return True


def check_degrees(incidences: FaceLattice, d: int) -> None:
    """Test that each vertex has at least ``d`` edges, and a simple one no more."""
    degrees = np.bincount(incidences.edge_array().ravel(), minlength=incidences.n_vertices)
    if degrees.min() < d or (degrees[incidences.facet_counts == d] > d).any():
        raise WrongHull(f"a vertex does not have the {d} or more edges that it must have")


def check_graph(incidences: FaceLattice, d: int) -> None:
    """Test the degrees, and that the graph is connected."""
    incidences.find_edges(d)
    check_degrees(incidences, d)
    if incidences.distances([0]).min() < 0:
        raise WrongHull("the graph is not connected")


def _close_graph(incidences: FaceLattice, d: int) -> None:
    """The graph only proposes the neighbours of each vertex; their masks must bear it out."""
    check_graph(incidences, d)
    edges, is_simple = incidences.edge_array(), incidences.facet_counts == d
    _close_simple_vertices(incidences, d)
    if is_simple.all():
        return
    descent = _Descent(_FIXED_WORK + _WORK_PER_EDGE * len(edges))
    masks = incidences.vertex_masks
    starts, heads = incidences.adjacency
    for x in np.flatnonzero(~is_simple).tolist():
        neighbours = heads[starts[x] : starts[x + 1]].tolist()
        descent.close(masks[x], d, [masks[w] for w in neighbours])


def _close_simple_vertices(incidences: FaceLattice, d: int) -> None:
    """At a simple vertex each of the ``d`` neighbours must leave one facet, and each another."""
    starts, heads = incidences.adjacency
    simple = np.flatnonzero(incidences.facet_counts == d)
    own = incidences.vertex_words[simple]
    not_yet_left = own.copy()
    for j in range(d):
        left = own & ~incidences.vertex_words[heads[starts[simple] + j]]
        # The d sets are disjoint and not empty, so each is one of the d facets.
        if not left.any(axis=1).all() or (left & ~not_yet_left).any():
            raise WrongHull("an edge has no listed vertex at its other end")
        not_yet_left &= ~left


class _Descent:
    """Visits each degenerate face once, within a limit on the work."""

    def __init__(self, work: int) -> None:
        self._work = work
        self._closed: set[tuple[int, int]] = set()

    def close_figure(self, faces: list[int], codimension: int) -> None:
        """Close each of the faces that lie just above one face, given the others."""
        for face in faces:
            if (face, codimension) not in self._closed:
                self.close(face, codimension, faces)
                self._closed.add((face, codimension))

    def close(self, face: int, codimension: int, others: list[int]) -> None:
        """Prove that each face just above ``face`` is its join with one of the ``others``."""
        self._spend(_WORK_PER_FACE + len(others))
        joins = {face & other for other in others} - {face}
        # A face just above has one codimension less, so it lies on at least so many facets.
        above = [join for join in joins if join.bit_count() >= codimension - 1]
        is_simple = face.bit_count() == codimension
        if not is_simple:
            above = self._maximal(above)
        if len(above) < codimension or (codimension == 1 and not is_simple):
            raise WrongHull("a face has no listed vertex beyond it, where it must have one")
        if not is_simple:
            self.close_figure(above, codimension - 1)

    def _maximal(self, masks: list[int]) -> list[int]:
        """Return the sets that lie in no other."""
        kept: list[int] = []
        for mask in sorted(masks, key=int.bit_count, reverse=True):
            self._spend(len(kept))
            intersections = map(mask.__and__, kept)
            if mask not in intersections:
                kept.append(mask)
        return kept

    def _spend(self, work: int) -> None:
        self._work -= work
        if self._work < 0:
            raise _TooMuchWork
