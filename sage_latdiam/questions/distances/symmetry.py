"""Find symmetries of a point set among the signed permutations of its coordinates."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from sage_latdiam.arithmetic.arrays import random_words


def representatives(points: Any) -> Any:
    """Return the numbers of some points that meet every orbit of the symmetries found.

    ``points`` is an ``int64`` array below 2^60. Each point gets a hash, and is dropped if a
    symmetry takes it to one with a smaller hash. Hashes propose a symmetry; a comparison of
    the points themselves confirms it.
    """
    centred = 2 * points - points.min(axis=0) - points.max(axis=0)
    n = centred.shape[1]
    weights = (random_words(n) >> np.uint64(24)).view(np.int64)  # short, so that few hashes wrap
    hashes = centred @ weights  # may wrap around, which does a hash no harm
    order = hashes.argsort()
    ordered, fingerprint = centred[order], hashes @ hashes
    keep = np.ones(len(points), dtype=bool)
    for columns, signs in _candidates(centred):
        moved = np.empty_like(weights)
        moved[columns] = signs * weights
        changed = (moved != weights).nonzero()[0]
        images = hashes + centred[:, changed] @ (moved - weights)[changed]
        if images @ images == fingerprint and np.array_equal(
            centred[images.argsort()][:, columns] * signs, ordered
        ):
            keep &= hashes <= images
    return keep.nonzero()[0]


def _candidates(centred: Any) -> Iterator[tuple[Any, Any]]:
    """Yield maps ``x -> signs * x[columns]``: negations, a rotation, and signed exchanges."""
    n = centred.shape[1]
    same, plus = np.arange(n), np.ones(n, dtype=np.int64)
    moments = (centred * centred).sum(axis=0)
    yield same, -plus
    yield np.roll(same, 1), plus
    for i in range(n):
        yield same, np.where(same == i, -1, 1)
        for j in (moments[:i] == moments[i]).nonzero()[0][-8:]:
            columns = same.copy()
            columns[[i, j]] = j, i
            yield columns, plus
            yield columns, np.where((same == i) | (same == j), -1, 1)
