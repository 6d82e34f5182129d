"""Put the names of a path's ends where no edge runs."""

from __future__ import annotations

from itertools import product
from typing import Any

import numpy as np

from .drawing import draw

# All lengths are fractions of the polytope's size.
_LETTER, _LINE, _AIR = 0.032, 0.06, 0.012
_GAPS = 0.025, 0.05, 0.09, 0.14, 0.2, 0.28, 0.38, 0.5, 0.7, 1.1
_SIDES = [np.array(side) for side in product((1, -1, 0), repeat=2) if any(side)]


def labelled(names: dict[int, str], flat: Any, edges: Any, size: Any) -> Any:
    """Return the picture of some vertices' names. A name far from its vertex gets a dashed line."""
    from .primitives import Label

    points, picture = flat / size, draw.line([])
    segments = points[np.array(edges, dtype=int).reshape(-1, 2)]
    for x, name in names.items():
        half = np.array([_LETTER * len(name), _LINE]) / 2
        outward = points[x] - points.mean(axis=0)
        sides = sorted(_SIDES, key=lambda side: -side @ outward / np.hypot(*side))
        for gap, side in product(_GAPS, sides):
            spot = points[x] + gap * side / np.hypot(*side)
            low, high = (spot + side * half + sign * (half + _AIR) for sign in (-1, 1))
            if not _crossed(low, high, segments):
                break
        picture.add_primitive(Label(name, spot * size, side, [*low * size, *high * size]))
        if gap > _GAPS[1]:
            ends = [tuple(flat[x]), tuple(spot * size)]
            picture += draw.line(ends, color="black", thickness=0.5, linestyle="--", zorder=3)
        diagonals = [[low, high], [(low[0], high[1]), (high[0], low[1])]]
        segments = np.concatenate([segments, diagonals])
    return picture


def _crossed(low: Any, high: Any, segments: Any) -> bool:
    """Tell whether a segment meets a box: no axis and not its own normal separates the two."""
    overlap = ((segments.max(axis=1) >= low) & (segments.min(axis=1) <= high)).all(axis=1)
    normals = (segments[:, 1] - segments[:, 0])[:, ::-1] * (1, -1)
    offsets = (normals * ((low + high) / 2 - segments[:, 0])).sum(axis=1)
    return bool((overlap & (abs(offsets) <= abs(normals) @ (high - low) / 2)).any())
