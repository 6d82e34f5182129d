"""The combinatorics of a polytope: which vertex lies on which facet, and the edges."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np
from sage.geometry.polyhedron.combinatorial_polyhedron.base import CombinatorialPolyhedron

# Later Sages take algorithm= and choose the direction of the face iteration well by themselves.
_CHOOSES_WELL = "algorithm" in (CombinatorialPolyhedron.edges.__doc__ or "")


class FaceLattice:
    """Vertex-facet incidences as bit masks, with edges from Sage's ``CombinatorialPolyhedron``.

    ``blocks`` are Boolean arrays with a row per facet and a column per vertex. All but the last
    have a multiple of eight rows.
    """

    def __init__(self, n_vertices: int, blocks: Iterable[Any]) -> None:
        self.n_vertices = n_vertices
        self.facets: list[list[int]] = []
        self.facet_masks: list[int] = []
        self._packed = []
        for block in blocks:
            self.facets += [row.nonzero()[0].tolist() for row in block]
            self.facet_masks += _masks(np.packbits(block, axis=1, bitorder="little"))
            self._packed.append(np.packbits(block, axis=0, bitorder="little"))

    @cached_property
    def vertex_masks(self) -> list[int]:
        """For each vertex, the facets through it."""
        if not self.facets:
            return [0] * self.n_vertices
        return _masks(np.concatenate(self._packed).T)

    @cached_property
    def edges(self) -> Sequence[tuple[int, int]]:
        """The edges, as pairs of vertex numbers."""
        if self.n_vertices <= 2:
            return [(0, 1)] * (self.n_vertices - 1)
        lattice = CombinatorialPolyhedron(self.facets)
        large = 200 < self.n_vertices <= len(self.facets) ** 2
        if not _CHOOSES_WELL and large and lattice.dimension() <= 8 and lattice.is_simple():
            # Here Sage 9.5 would iterate over the dual: hundreds of times slower on permutahedra.
            return [edge.ambient_V_indices() for edge in lattice.face_iter(1, dual=False)]
        return lattice.edges(names=False)

    @property
    def n_edges(self) -> int:
        """The number of edges."""
        return len(self.edges)

    @cached_property
    def neighbours(self) -> list[list[int]]:
        """For each vertex, the vertices adjacent to it."""
        neighbours: list[list[int]] = [[] for _ in range(self.n_vertices)]
        for a, b in self.edges:
            neighbours[a].append(b)
            neighbours[b].append(a)
        return neighbours

    def edge_array(self) -> Any:
        """Return the edges as an array with two columns."""
        flat = np.fromiter(chain.from_iterable(self.edges), np.int64, 2 * self.n_edges)
        return flat.reshape(-1, 2)

    def vertices_on(self, facets: int) -> int:
        """Return the mask of the vertices that lie on all the facets of a mask."""
        vertices = (1 << self.n_vertices) - 1
        while facets:
            last = facets.bit_length() - 1
            vertices &= self.facet_masks[last]
            facets ^= 1 << last
        return vertices

    def members(self, vertices: int) -> Any:
        """Return the vertex numbers in a mask, as an array."""
        return _bits([vertices], self.n_vertices)[0].nonzero()[0]

    def face(self, vertices: Any, facets: Sequence[int]) -> FaceLattice:
        """Return the lattice of the face with these vertices, cut out by these facets."""
        block = _bits([self.facet_masks[f] for f in facets], self.n_vertices)[:, vertices]
        return FaceLattice(len(vertices), [block])


def _masks(packed: Any) -> list[int]:
    data, size = packed.tobytes(), packed.shape[1]
    return [int.from_bytes(data[i : i + size], "little") for i in range(0, len(data), size)]


def _bits(masks: Sequence[int], length: int) -> Any:
    data = b"".join(mask.to_bytes((length + 7) // 8, "little") for mask in masks)
    packed = np.frombuffer(data, np.uint8).reshape(len(masks), -1)
    return np.unpackbits(packed, axis=1, count=length, bitorder="little")
