"""What every search for a diameter returns."""

from __future__ import annotations

from typing import NamedTuple


class FarPair(NamedTuple):
    """A distance, and the numbers of two vertices that far apart. Pairs compare by distance."""

    distance: int
    start: int
    end: int
