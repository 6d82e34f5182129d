"""Read JSON that may be compressed, and that may have been made to exhaust the memory."""

from __future__ import annotations

import gzip
import io
import json
import lzma
import zlib
from typing import BinaryIO

MOST_BYTES = 2**30
"""Of JSON text."""

MOST_VALUES = 2**25
"""Numbers and lists in a file. So many take about 2 GB in Python."""

# Real proofs shrink some tens of times, and a small one does no harm however well it shrinks.
_MOST_EXPANSION = 200
_HARMLESS_BYTES = 2**26
_CHUNK_BYTES = 2**20

# The first bytes of a compressed file.
_GZIP = b"\x1f\x8b"
_XZ = b"\xfd7"

_BEFORE_A_VALUE = (b",", b":", b"[", b"{")
"""One of these precedes each value inside a JSON text, so their number bounds that of values."""


def read_json(file: BinaryIO, name: str) -> object:
    """Return the value in a plain, gzip or xz file. Its size is checked before it is parsed."""
    too_large = f"{name} is too large to be a certificate"
    damaged = f"{name} is not a certificate, or is cut short or damaged"
    text = _at_most(MOST_BYTES, file, too_large)
    if text.startswith((_GZIP, _XZ)):
        try:
            text = _unpacked(text, name)
        except (EOFError, MemoryError, lzma.LZMAError, zlib.error, gzip.BadGzipFile):
            raise ValueError(damaged) from None
    if sum(text.count(mark) for mark in _BEFORE_A_VALUE) > MOST_VALUES:
        raise ValueError(f"{too_large}: it holds over {MOST_VALUES} values")
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except KeyError:
        raise ValueError(f"{name} is damaged: a key occurs twice") from None
    except (ValueError, RecursionError):
        raise ValueError(damaged) from None


def _unpacked(packed: bytearray, name: str) -> bytearray:
    """Return the text in a gzip or xz file, unless it expands far more than a real proof does."""
    plausible = max(_HARMLESS_BYTES, _MOST_EXPANSION * len(packed))
    limit = min(MOST_BYTES, plausible)
    swollen = f"{name} expands to over {limit} bytes; if you trust it, unpack it first"
    if packed.startswith(_GZIP):
        return _at_most(limit, gzip.open(io.BytesIO(packed)), swollen)
    return _at_most(limit, lzma.open(io.BytesIO(packed)), swollen)


def _at_most(limit: int, file: BinaryIO | io.BufferedIOBase, complaint: str) -> bytearray:
    """Read a whole file, but stop with the complaint as soon as it exceeds ``limit`` bytes."""
    content = bytearray()
    while chunk := file.read(_CHUNK_BYTES):
        content += chunk
        if len(content) > limit:
            raise ValueError(complaint)
    return content


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    """With a repeated key, a referee could read one list of rows while another is checked."""
    found = dict(pairs)
    if len(found) < len(pairs):
        raise KeyError
    return found
