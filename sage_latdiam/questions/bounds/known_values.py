"""Published values of delta(d, k), and the bounds on it that the package has certificates for."""

from __future__ import annotations

from functools import cache
from pathlib import Path

CERTIFICATES = Path(__file__).with_name("certificates")
"""Each file's name says what it proves, and ``make certificates`` checks that it does."""

_DEL_PIA_MICHINI = "Del Pia and Michini 2016"
_CHADDER_DEZA = "table in Chadder and Deza, arXiv:1704.01687"
_DEZA_ET_AL = "Deza, Deza, Guan and Pournin, Distance between vertices of lattice polytopes"

_POLYGONS = (2, 3, 4, 4, 5, 6, 6, 7, 8, 8, 8, 9, 10, 10, 10, 11, 12)

_SINGLE_VALUES = {
    **{(2, k): (value, "OEIS A305397") for k, value in enumerate(_POLYGONS, start=1)},
    (2, 3): (4, _DEL_PIA_MICHINI),
    (3, 3): (6, _CHADDER_DEZA),
    (4, 3): (8, _CHADDER_DEZA),
    (3, 4): (7, _CHADDER_DEZA),
    (3, 5): (9, _CHADDER_DEZA),
    (3, 6): (10, _DEZA_ET_AL),
    (5, 3): (10, _DEZA_ET_AL),
}


def published(d: int, k: int) -> tuple[int, str] | None:
    """Return delta(d, k) and its source, or ``None`` if the table does not hold it."""
    if d <= 1:
        return d, "a segment is one edge" if d else "a point has no edge"
    if k == 1:
        return d, "Naddef 1989"
    if k == 2:
        return 3 * d // 2, _DEL_PIA_MICHINI
    return _SINGLE_VALUES.get((d, k))


@cache
def certified() -> dict[tuple[int, int], tuple[int, str]]:
    """Map each ``(d, k)`` that has a certificate to its least bound, with the file's name."""
    claims = []
    for file in CERTIFICATES.glob("delta_*_*_le_*.json.xz"):
        _, d, k, _, bound = file.name.partition(".")[0].split("_")
        claims.append(((int(d), int(k)), (int(bound), file.name)))
    return dict(sorted(claims, reverse=True))


def computed(d: int, k: int) -> tuple[int, str] | None:
    """Return the least bound on delta(d, k) that a certificate gives, by Lemma 4 if need be."""
    bounds = []
    for (low, own_k), (bound, name) in certified().items():
        if own_k == k and low <= d:
            reason = f"Lemma 4 from delta({low}, {k}) <= {bound}, " * (low < d)
            bounds.append((bound + (d - low) * k, d - low, f"computed: {reason}certificate {name}"))
    return min(bounds)[::2] if bounds else None
