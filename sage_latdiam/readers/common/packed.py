"""Points with small integer coordinates as one string of bytes, which is quick to send on."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Final

TYPECODE: Final = "i"
"""How ``array`` and NumPy name the type of a coordinate: C's ``int``."""

_SIZE = array(TYPECODE).itemsize
# To look a token up is quicker than to convert it. PALP's coordinates are seldom longer.
_LARGEST = 999
_BYTES = {str(a): array(TYPECODE, [a]).tobytes() for a in range(-_LARGEST, _LARGEST + 1)}


class PackedPoints(Sequence[Sequence[int]]):
    """Points of ``d`` coordinates, one after another in ``data``."""

    __slots__ = "d", "data"

    def __init__(self, data: bytes, d: int) -> None:
        self.data, self.d = data, d

    @classmethod
    def read(cls, tokens: Iterable[Sequence[str]], d: int) -> PackedPoints | None:
        """Return the points, or ``None`` unless every token is a plain small integer."""
        try:
            return cls(b"".join(map(_BYTES.__getitem__, chain.from_iterable(tokens))), d)
        except KeyError:
            return None

    def __reduce__(self) -> tuple[type[PackedPoints], tuple[bytes, int]]:
        return PackedPoints, (self.data, self.d)

    def __len__(self) -> int:
        return len(self.data) // (_SIZE * self.d)

    def __getitem__(self, i: int) -> array[int]:  # type: ignore[override]  # it takes no slices
        size = _SIZE * self.d
        start = range(0, len(self.data), size)[i]
        return array(TYPECODE, self.data[start : start + size])
