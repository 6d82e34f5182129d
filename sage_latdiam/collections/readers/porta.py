"""PORTA's .poi and .ieq files."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from .entry import Entry, from_constraints, from_generators
from .expressions import constraint
from .text import DEFAULTS, Line, Options, check_size, fault, numbers, uncommented, warn

_DIM = re.compile(r"DIM\s*=\s*(\d{1,18})")
_WORD = re.compile(r"[A-Z][A-Z_]+\b")
_ROW_NUMBER = re.compile(r"^\(\s*\d+\s*\)")
_POINTS, _RAYS, _CONSTRAINTS = "CONV_SECTION", "CONE_SECTION", "INEQUALITIES_SECTION"
_BOUNDS = "LOWER_BOUNDS", "UPPER_BOUNDS"
_SECTIONS = _POINTS, _RAYS, _CONSTRAINTS, *_BOUNDS, "VALID", "ELIMINATION_ORDER", "COMMENT"


def recognise(suffix: str, head: list[Line]) -> bool:
    """Tell whether a file gives a dimension or a section as PORTA does."""
    return any(_DIM.fullmatch(x) or x in _SECTIONS[:3] for _, x in uncommented(head))


def read(path: Path, lines: Iterator[Line], options: Options = DEFAULTS) -> Iterator[Entry]:
    """Yield a polytope for each ``DIM`` ... ``END``; the tables that follow it are skipped."""
    content = uncommented(lines)
    for at, line in content:
        if dimension := _DIM.fullmatch(line):
            entry = _entry(path, at, _sections(path, at, int(dimension[1]), content, options))
            yield entry._replace(place=f"{path}, line {at}")
        elif line.split()[0] in _SECTIONS:
            raise fault(path, at, f"{line.split()[0]} must stand between 'DIM = n' and END")


def _sections(
    path: Path, at: int, n: int, lines: Iterator[Line], options: Options
) -> dict[str, list[Any]]:
    found: dict[str, list[Any]] = {}
    name = ""
    for at, line in lines:  # noqa: B020
        try:
            word = _WORD.match(line)
            if word and word[0] == "END":
                return found
            if word and (word[0] in _SECTIONS or name != "COMMENT"):
                name, line = word[0], line[word.end() :].strip()
                if name not in _SECTIONS:
                    raise ValueError(f"PORTA has no section {name}; it has {', '.join(_SECTIONS)}")
                found.setdefault(name, [])
            if line and name != "COMMENT":
                check_size(len(found.get(name, ())) + 1, n)
                found[name].append(_row(name, _ROW_NUMBER.sub("", line), n, options))
        except ValueError as error:
            raise fault(path, at, error) from None
        except KeyError:
            raise fault(path, at, "expected a section, such as CONV_SECTION") from None
    raise fault(path, at, "the file is cut short: END is missing")


def _row(section: str, text: str, n: int, options: Options) -> Any:
    if section == _CONSTRAINTS:
        return constraint(text, n, options)
    if section not in (_POINTS, _RAYS):
        return numbers(text, exact_decimals=True)  # they are not used
    row = numbers(re.sub(r"\s*/\s*", "/", text), options.exact_decimals)
    if len(row) != n:
        raise ValueError(
            f"{len(row)} coordinates where DIM is {n}; the row is cut short or damaged"
        )
    return row


def _entry(path: Path, at: int, found: dict[str, list[Any]]) -> Entry:
    if _CONSTRAINTS not in found:
        rows = [[1, *x] for x in found.get(_POINTS, ())] + [[0, *x] for x in found.get(_RAYS, ())]
        return from_generators(rows)._replace(reading="PORTA points")
    if _POINTS in found or _RAYS in found:
        raise fault(path, at, f"PORTA takes {_POINTS} or {_CONSTRAINTS}, not both; remove one")
    if any(name in found for name in _BOUNDS):
        cause = "only limit PORTA's search for integer points, so they are no constraints here"
        warn(path, at, f"{' and '.join(_BOUNDS)} {cause}; to have them so, write inequalities")
    ieqs, eqns = ([row for row, kind in found[_CONSTRAINTS] if kind is x] for x in (False, True))
    return from_constraints(ieqs, eqns)._replace(reading="PORTA inequalities")
