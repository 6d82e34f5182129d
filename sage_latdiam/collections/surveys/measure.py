"""Measure a chunk of polytopes: in batches where that is safe, and otherwise through Sage."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from cysignals.signals import SignalError

from sage_latdiam.collections.readers.entry import Entry
from sage_latdiam.questions.bounds.parameter_k import lattice_k
from sage_latdiam.questions.bounds.theorems import del_pia_michini
from sage_latdiam.questions.distances.eccentricity import diametral_pair
from sage_latdiam.skeletons.conversion import as_listed

from . import batch
from .row import Measures, failure

_FEW = 4  # polytopes of one shape, below which a PALP process does not pay


def measure(entries: Sequence[Entry], reduce: bool) -> list[Measures]:
    """Return the measures of each entry."""
    shapes = defaultdict(list)
    for i, entry in enumerate(entries):
        if entry.points and not reduce:
            shapes[len(entry.points[0]), (len(entry.points) + 7) // 8].append(i)
    found: dict[int, Measures] = {}
    for members in shapes.values():
        if len(members) >= _FEW:
            for i, (d, n, edges, k, diameter) in batch.measure(
                [entries[i].points for i in members]
            ):
                found[members[i]] = d, n, edges, k, del_pia_michini(d, k), diameter, None
    return [found.get(i) or measure_exactly(entry, reduce) for i, entry in enumerate(entries)]


def measure_exactly(entry: Entry, reduce: bool) -> Measures:
    """Return the measures of one entry, from Sage's polyhedron."""
    try:
        polytope = as_listed(entry.polyhedron())
        d, k = polytope.dim(), int(lattice_k(polytope, reduce))
        counts = len(polytope.points), polytope.faces.n_edges
        return d, *counts, k, del_pia_michini(d, k), diametral_pair(polytope)[0], None
    except (
        ValueError,
        TypeError,
        ArithmeticError,
        RuntimeError,
        MemoryError,
        SignalError,
    ) as error:
        return failure(error)
