"""Measure a chunk of polytopes: in batches where that is safe, and otherwise one by one."""

from __future__ import annotations

import warnings
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from time import monotonic

from cysignals.signals import SignalError

from sage_latdiam.questions.bounds.formulas import del_pia_michini
from sage_latdiam.questions.bounds.parameter_k import lattice_k
from sage_latdiam.questions.distances.eccentricity import diametral_pair
from sage_latdiam.readers.common.entry import Entry
from sage_latdiam.skeletons.conversion import with_vertices

from . import batch
from .row import Measures, failure

_FEW = 4  # polytopes of one shape, below which a PALP process does not pay
_SIZE_STEP = 8  # a batch is padded to its largest polytope, so its sizes differ by less than this


def measure(entries: Sequence[Entry], reduce: bool) -> list[Measures]:
    """Return the measures of each entry."""
    found: dict[int, Measures] = {}
    for step in in_steps(entries, reduce):
        found.update(step)
    return [found[i] for i in range(len(entries))]


def in_steps(
    entries: Sequence[Entry], reduce: bool, seconds: float = float("inf")
) -> Iterator[dict[int, Measures]]:
    """Yield measures by position: those of the batches, then one by one until the time is up."""
    due = monotonic() + seconds
    found = {} if reduce else in_batches(entries)
    if found:
        yield found
    for i, entry in enumerate(entries):
        if i not in found:
            yield {i: measure_exactly(entry, reduce)}
            if monotonic() > due:
                return


@cache
def warm_up() -> None:
    """Have Sage load what it loads on first use, which is then charged to no polytope's time."""
    for entry in Entry([(0, 0), (2, 0), (0, 1)]), Entry(ieqs=[(0, 1), (1, -1)]):
        measure_exactly(entry, False)


def in_batches(
    entries: Sequence[Entry], warn: Callable[[str], None] = warnings.warn
) -> dict[int, Measures]:
    """Return the measures, by position, of the small lattice polytopes that PALP can take."""
    shapes = defaultdict(list)
    for i, entry in enumerate(entries):
        if count := len(entry.points):
            dimension, size_class = len(entry.points[0]), (count - 1) // _SIZE_STEP
            shapes[dimension, size_class].append(i)
    found: dict[int, Measures] = {}
    for members in shapes.values():
        if len(members) >= _FEW:
            polytopes = [entries[i].points for i in members]
            for i, (d, n, edges, k, diameter) in batch.measure(polytopes, warn):
                found[members[i]] = d, n, edges, k, del_pia_michini(d, k), diameter, None
    return found


def measure_exactly(entry: Entry, reduce: bool) -> Measures:
    """Return the measures of one entry on its own."""
    try:
        polytope = with_vertices(entry.skeleton())
        d, k = polytope.dim(), int(lattice_k(polytope, reduce))
        vertices, edges = polytope.n_vertices(), polytope.graph().n_edges
        diameter = diametral_pair(polytope).distance
        return d, vertices, edges, k, del_pia_michini(d, k), diameter, None
    except (
        ValueError,
        TypeError,
        ArithmeticError,
        RuntimeError,
        MemoryError,
        SignalError,
    ) as error:
        return failure(error)
