"""Points with small integer coordinates as one string of bytes, which is quick to send on."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

TYPECODE = "i"
_SIZE = array(TYPECODE).itemsize
_BYTES = {str(a): array(TYPECODE, [a]).tobytes() for a in range(-999, 1000)}


class PackedPoints(Sequence[Any]):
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

    def __reduce__(self) -> tuple[Any, ...]:
        return PackedPoints, (self.data, self.d)

    def __len__(self) -> int:
        return len(self.data) // (_SIZE * self.d)

    def __getitem__(self, i: Any) -> Any:
        size = _SIZE * self.d
        start = range(0, len(self.data), size)[i]
        return array(TYPECODE, self.data[start : start + size])
