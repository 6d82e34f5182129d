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

_GZIP, _XZ = b"\x1f\x8b", b"\xfd7"


def read_json(file: BinaryIO, name: str) -> object:
    """Return the value in a plain, gzip or xz file. Its size is checked before it is parsed."""
    too_large = f"{name} is too large to be a certificate"
    damaged = f"{name} is not a certificate, or is cut short or damaged"
    text = _at_most(MOST_BYTES, file, too_large)
    if text.startswith((_GZIP, _XZ)):
        limit = min(MOST_BYTES, max(_HARMLESS_BYTES, _MOST_EXPANSION * len(text)))
        swollen = f"{name} expands to over {limit} bytes; if you trust it, unpack it first"
        packed = io.BytesIO(text)
        unpacked = gzip.open(packed) if text.startswith(_GZIP) else lzma.open(packed)
        try:
            text = _at_most(limit, unpacked, swollen)
        except (EOFError, MemoryError, lzma.LZMAError, zlib.error, gzip.BadGzipFile):
            raise ValueError(damaged) from None
    if sum(map(text.count, (b",", b":", b"[", b"{"))) > MOST_VALUES:
        raise ValueError(f"{too_large}: it holds over {MOST_VALUES} values")
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except KeyError:
        raise ValueError(f"{name} is damaged: a key occurs twice") from None
    except (ValueError, RecursionError):
        raise ValueError(damaged) from None


def _at_most(limit: int, file: BinaryIO | io.BufferedIOBase, complaint: str) -> bytearray:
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
