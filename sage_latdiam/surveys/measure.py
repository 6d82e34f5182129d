"""Measure a chunk of polytopes."""

from __future__ import annotations

from array import array
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import chain
from time import monotonic

from cysignals.signals import SignalError

from sage_latdiam.questions.bounds.formulas import del_pia_michini
from sage_latdiam.questions.bounds.parameter_k import lattice_k
from sage_latdiam.questions.distances.eccentricity import diametral_pair
from sage_latdiam.readers.common.entry import Entry, Rows
from sage_latdiam.readers.common.packed import TYPECODE, PackedPoints
from sage_latdiam.skeletons.backends import hulls
from sage_latdiam.skeletons.conversion import with_vertices

from .row import Measures, failure

_MOST_COORDINATES = 100  # of a point, up to which a polytope may be small


def measure(entries: Sequence[Entry], reduce: bool) -> list[Measures]:
    """Return the measures of each entry."""
    found: dict[int, Measures] = {}
    for step in in_steps(entries, reduce):
        found.update(step)
    return [found[i] for i in range(len(entries))]


def in_steps(
    entries: Sequence[Entry], reduce: bool, seconds: float = float("inf")
) -> Iterator[dict[int, Measures]]:
    """Yield measures by position: all small ones, then one by one until the time is up."""
    due = monotonic() + seconds
    found = {} if reduce else small_ones(entries)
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


def small_ones(entries: Sequence[Entry]) -> dict[int, Measures]:
    """Return the measures, by position, of the lattice polytopes that the kernel does at once."""
    found: dict[int, Measures] = {}
    summary_of = hulls().summary
    for i, entry in enumerate(entries):
        packed = _packed(entry.points)
        if packed is not None and (
            summary := summary_of(memoryview(packed.data).cast(TYPECODE), packed.d)
        ):
            d, vertices, edges, k, diameter = summary
            found[i] = d, vertices, edges, k, del_pia_michini(d, k), diameter, None
    return found


def _packed(points: Rows) -> PackedPoints | None:
    """Return some points in C's integers, if they fit and are of one moderate length."""
    if type(points) is PackedPoints:
        return points if points.data and points.d <= _MOST_COORDINATES else None
    lengths = set(map(len, points))
    if len(lengths) != 1 or not 0 < min(lengths) <= _MOST_COORDINATES:
        return None
    try:  # the array itself refuses a fraction or a large integer
        coordinates = array(TYPECODE, chain.from_iterable(points))  # type: ignore[type-var]
    except (TypeError, OverflowError):
        return None
    return PackedPoints(coordinates.tobytes(), min(lengths))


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
