"""The combinatorics of a polytope: which vertex lies on which facet, and the edges."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np
from sage.geometry.polyhedron.combinatorial_polyhedron.base import CombinatorialPolyhedron

from sage_latdiam.arithmetic.arrays import bit_masks
from sage_latdiam.arithmetic.types import Counts, Flags, Indices, PackedBits, Words
from sage_latdiam.skeletons.graph import Graph

from .edges import edges
from .smallest_faces import as_words

_FEW = 60  # vertices and facets, up to which Sage's face lattice gives the edges as quickly
_BLOCK = 256  # facets whose bits are unpacked at once
_FEW_ROWS = 64  # up to which comparing all pairs of masks is quicker than a call of NumPy for each


class FaceLattice(Graph):
    """Vertex-facet incidences as bit masks, and the edges that follow from them.

    ``blocks`` are Boolean arrays with a row per facet and a column per vertex. All but the last
    have a multiple of eight rows.
    """

    def __init__(self, n_vertices: int, blocks: Iterable[Flags]) -> None:
        self.n_vertices = n_vertices
        rows, columns = [], []
        for block in blocks:
            rows.append(np.packbits(block, axis=1, bitorder="little"))
            columns.append(np.packbits(block, axis=0, bitorder="little"))
        self._by_facet: PackedBits = _stacked(rows, (n_vertices + 7) // 8)
        self._by_vertex: PackedBits = _stacked(columns, n_vertices).T

    def dual(self) -> FaceLattice:
        """Return the lattice with the roles of vertices and facets exchanged."""
        other = FaceLattice.__new__(FaceLattice)
        other.n_vertices = self.n_facets
        other._by_facet, other._by_vertex = self._by_vertex, self._by_facet
        return other

    @property
    def n_facets(self) -> int:
        """The number of facets."""
        return len(self._by_facet)

    @cached_property
    def vertex_words(self) -> Words:
        """For each vertex, the facets through it, as the bits of a row of machine words."""
        return as_words(self._by_vertex)

    @cached_property
    def facet_counts(self) -> Counts:
        """For each vertex, the number of facets through it."""
        return np.array([mask.bit_count() for mask in self.vertex_masks])

    @cached_property
    def facets(self) -> list[list[int]]:
        """For each facet, the numbers of its vertices."""
        found: list[list[int]] = [[] for _ in range(self.n_facets)]
        for start in range(0, self.n_facets, _BLOCK):
            block = _bits(self._by_facet[start : start + _BLOCK], self.n_vertices)
            rows, vertices = block.nonzero()
            for f, x in zip(rows.tolist(), vertices.tolist(), strict=True):
                found[start + f].append(x)
        return found

    @cached_property
    def facet_masks(self) -> list[int]:
        """For each facet, the vertices on it."""
        return bit_masks(self._by_facet)

    @cached_property
    def vertex_masks(self) -> list[int]:
        """For each vertex, the facets through it."""
        return bit_masks(self._by_vertex)

    @cached_property
    def _pairs(self) -> Sequence[tuple[int, int]] | Indices:  # type: ignore[override]
        if self.n_vertices <= 2:
            return [(0, 1)] if self.n_vertices == 2 else []
        if max(self.n_vertices, self.n_facets) <= _FEW:
            return CombinatorialPolyhedron(self.facets).edges(names=False)
        return edges(self._by_vertex, self._dimension())

    def find_edges(self, d: int) -> None:
        """Find the edges now, for incidences that are unchecked: Sage's code must not see those."""
        if "_pairs" not in vars(self) and self.n_vertices > 2:
            self._pairs = edges(self._by_vertex, d)

    def _dimension(self) -> int:
        """Count the steps down to vertex 0: a face's largest proper intersection is its facet."""
        through = np.flatnonzero(_bits(self._by_vertex[0], self.n_facets))
        parts, d = set(bit_masks(self._by_facet[through])), 0
        while parts:
            face = max(parts, key=int.bit_count)
            parts = {part & face for part in parts} - {face}
            d += 1
        return d

    def vertices_on(self, facets: int) -> int:
        """Return the mask of the vertices that lie on all the facets of a mask."""
        vertices = (1 << self.n_vertices) - 1
        while facets:
            last = facets.bit_length() - 1
            vertices &= self.facet_masks[last]
            facets ^= 1 << last
        return vertices

    def members(self, vertices: int) -> Indices:
        """Return the vertex numbers in a mask, as an array."""
        data = vertices.to_bytes((self.n_vertices + 7) // 8, "little")
        return _bits(np.frombuffer(data, np.uint8), self.n_vertices).nonzero()[0]

    def face(self, vertices: Indices, facets: Sequence[int]) -> FaceLattice:
        """Return the lattice of the face with these vertices, cut out by these facets."""
        blocks = (
            _bits(self._by_facet[facets[start : start + _BLOCK]], self.n_vertices)[:, vertices]
            for start in range(0, len(facets), _BLOCK)
        )
        return FaceLattice(len(vertices), blocks)

    def true_facets(self) -> list[int]:
        """Where the rows are any valid inequalities, return one for each facet.

        A facet's set of vertices is maximal among the proper ones.
        """
        everything, masks = (1 << self.n_vertices) - 1, self.facet_masks
        first: dict[int, int] = {}  # for each proper set of vertices, the first row that has it
        for f, mask in enumerate(masks):
            if 0 < mask < everything:
                first.setdefault(mask, f)
        rivals = sum(1 << f for f in first.values())
        kept = []
        for mask, f in first.items():
            if len(first) <= _FEW_ROWS:
                is_maximal = not any(mask & other == mask != other for other in first)
            else:
                common = np.bitwise_and.reduce(self._by_vertex[self.members(mask)])
                containing = int.from_bytes(common.tobytes(), "little") & rivals
                is_maximal = containing == 1 << f
            if is_maximal:
                kept.append(f)
        return sorted(kept)


def _stacked(blocks: list[PackedBits], width: int) -> PackedBits:
    """Join blocks of rows. A single block is not copied."""
    if not blocks:
        return np.empty((0, width), np.uint8)
    return blocks[0] if len(blocks) == 1 else np.concatenate(blocks)


def _bits(packed: PackedBits, length: int) -> Flags:
    """Unpack the first ``length`` bits of each row."""
    return np.unpackbits(packed, axis=-1, count=length, bitorder="little").view(np.bool_)
