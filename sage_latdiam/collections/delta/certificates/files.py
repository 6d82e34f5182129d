"""A certificate as a file: JSON, perhaps compressed, of a fixed shape. Nothing is evaluated."""

from __future__ import annotations

import gzip
import json
import lzma
import os
import sys
import zlib
from typing import Any

from sage_latdiam.collections.streams import STDOUT, located, opened

FORMAT = "latdiam-certificate-1"

MOST_POINTS = 4096
"""In the cube of a search or a certificate."""

_MOST_BYTES = 2**30
_PART = {
    "reach": int,
    "directions": [[int]],
    "functionals": [[int]],
    "simplices": [[int]],
    "edges": [[int]],
    "symmetries": [[[int]]],
    "order": [int],
    "splits": [[[int]]],
}
_STEP = {"dimension": int, "u": int, "v": int, "distance": int, "lines": [[int]], "parts": [_PART]}
_CERTIFICATE = {"format": str, "status": str, "d": int, "k": int, "diameter": int}
_CERTIFICATE |= {"witness": [[int]], "steps": [_STEP]}  # type: ignore[dict-item]


def check_size(d: int, k: int) -> None:
    """Refuse a cube whose formulas would not fit."""
    if min(d, k) < 1 or max(d, k) > MOST_POINTS or (k + 1) ** d > MOST_POINTS:
        raise ValueError(
            f"the search is for cubes of at most {MOST_POINTS} lattice points, (k + 1)^d; choose a "
            "smaller d or k, or see max_diameter(d, k) for bounds"
        )


def save(data: dict[str, Any], path: Any) -> None:
    """Write a certificate, compressed if the name ends in ``.xz`` or ``.gz``, in one piece."""
    file, content = located(path), json.dumps(data, separators=(",", ":")).encode()
    if file is STDOUT:
        sys.stdout.write(content.decode() + "\n")
        return
    if file.suffix in (".xz", ".gz"):
        content = (
            lzma.compress(content) if file.suffix == ".xz" else gzip.compress(content, mtime=0)
        )
    draft = file.with_name(f".{file.name}.{os.getpid()}")
    try:
        draft.write_bytes(content)
        draft.replace(file)
    finally:
        draft.unlink(missing_ok=True)


def load(path: Any) -> dict[str, Any]:
    """Read a certificate and check its shape, but not its proof."""
    file = located(path)
    with opened(file) as raw:
        opener: Any = {b"\xfd7": lzma.open, b"\x1f\x8b": gzip.open}.get(raw.peek(2)[:2])
        try:
            data = json.loads((opener(raw) if opener else raw).read(_MOST_BYTES))
        except (ValueError, EOFError, RecursionError, lzma.LZMAError, zlib.error, gzip.BadGzipFile):
            raise ValueError(f"{file} is not a certificate, or is cut short or damaged") from None
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise ValueError(f"{file} is not a certificate of the format {FORMAT}; is it a later one?")
    _check_shape(data, _CERTIFICATE, str(file))
    check_size(data["d"], data["k"])
    if data["status"] not in ("found", "impossible", "unknown") or data["diameter"] < 1:
        raise ValueError(f"{file} is damaged: its status or its diameter is none of a search")
    return data


def _check_shape(value: Any, shape: Any, place: str) -> None:
    if isinstance(shape, dict) and isinstance(value, dict) and value.keys() == shape.keys():
        for key in shape:
            _check_shape(value[key], shape[key], f"{place}, {key}")
    elif isinstance(shape, list) and isinstance(value, list):
        for item in value:
            _check_shape(item, shape[0], place)
    elif type(value) is not shape:
        raise ValueError(f"{place}: this is not what a certificate holds; the file is damaged")
