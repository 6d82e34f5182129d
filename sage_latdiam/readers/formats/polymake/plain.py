"""polymake's old plain text: sections, each under the name of a property."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from sage_latdiam.readers.common.text import Line, fault, is_number, split_comment

from .properties import LOOKALIKE, MATRICES

HEADING = re.compile(r"_(application|version|type)\s+(.*)")
PROPERTY = re.compile(r"(!?)([A-Z][A-Z0-9_.>-]*)(?:\([\w+]*\))?")

_SPARSE = re.compile(r"\((\d{1,9})\)((?:\s*\(\d{1,9}\s+[^\s()]+\))*)")
_SIZES = "DIM", "AMBIENT_DIM", "CONE_DIM", "CONE_AMBIENT_DIM"


def properties(path: Path, lines: Iterator[Line]) -> dict[str, Any]:
    """Return the properties, with those that matter in the form of JSON."""
    found: dict[str, Any] = {}
    for (at, name), body in _sections(path, lines, found):
        if name in MATRICES and name in found:
            raise fault(path, at, f"{name} comes twice; keep one polytope a file")
        if [text for _, text in body] == ["==UNDEF=="]:
            found[name] = None
        elif name in MATRICES:
            found[name] = _matrix(path, body)
        else:
            found[name] = body[0][1] if body and name in _SIZES else []
    return found


def _sections(
    path: Path, lines: Iterator[Line], headings: dict[str, Any]
) -> Iterator[tuple[Line, list[Line]]]:
    """Yield each name with the lines under it, and put ``_type`` and the like into ``headings``."""
    start, name, after_gap = 0, "", True
    body: list[Line] = []
    for at, line in lines:
        text = split_comment(line)[0]
        if not text:
            after_gap = after_gap or not line.strip()
            continue
        if heading := HEADING.match(text):
            headings["_" + heading[1]] = heading[2]
        elif (match := PROPERTY.fullmatch(text)) and (after_gap or _may_follow(name, match[2])):
            yield (start, name), body
            start, name, body = at, match[2], [(at, "==UNDEF==")] if match[1] else []
        elif _is_lost(name, text, after_gap):
            cause = f"expected a name such as POINTS alone on its line, not {text[:40]!r}"
            raise fault(path, at, cause)
        else:
            body.append((at, text))
        after_gap = bool(heading)
    yield (start, name), body


def _may_follow(section: str, name: str) -> bool:
    """Tell whether a name begins a section although no blank line ends the one before."""
    return section not in MATRICES or name in MATRICES or name in _SIZES


def _is_lost(section: str, text: str, after_gap: bool) -> bool:
    """Tell whether a line that would be skipped may be meant to describe the polytope."""
    if section in MATRICES or (section == "DESCRIPTION" and not after_gap):
        return False
    words = text.replace(":", " ").split() or [text]
    if not section:
        return all(map(is_number, words))
    return bool(LOOKALIKE.fullmatch(words[0])) and all(map(is_number, words[1:]))


def _matrix(path: Path, body: list[Line]) -> list[Any]:
    rows: list[Any] = []
    widths = set()
    for at, text in body:
        if not text.startswith("("):
            if word := next((x for x in text.split() if not is_number(x)), None):
                cause = f"{word[:40]!r} is not a rational number; a blank line ends a section"
                raise fault(path, at, cause)
            rows.append(text.split())
            continue
        if not (match := _SPARSE.fullmatch(text)):
            raise fault(path, at, "expected a sparse row such as (3) (0 1) (2 5)")
        cells = re.findall(r"\((\d+)\s+([^)]+)\)", match[2])
        rows.append(dict(cells))
        widths.add(match[1])
        if len(rows[-1]) < len(cells):
            raise fault(path, at, "this sparse row gives a column twice")
        if len(widths) > 1:
            raise fault(path, at, "the sparse rows differ in length")
    return rows + [{"cols": width} for width in widths]
