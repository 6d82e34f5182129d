"""Published exact values of delta(d, k), the largest diameter of a (0, k)-polytope."""

from __future__ import annotations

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
