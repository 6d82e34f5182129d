"""polymake's polytopes: JSON, alone or in arrays and polyDB records, and the old plain text."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import Any

from .entry import UNBOUNDED, Entry, from_constraints, from_generators
from .text import DEFAULTS, Line, Options, check_size, fault, number, numbers, uncommented

# Each description, in order of preference, with the properties that may complete it.
_DESCRIPTIONS = {
    "VERTICES": ("LINEALITY_SPACE",),
    "POINTS": ("INPUT_LINEALITY", "LINEALITY_SPACE"),
    "FACETS": ("AFFINE_HULL", "EQUATIONS"),
    "INEQUALITIES": ("EQUATIONS", "AFFINE_HULL"),
    "EQUATIONS": (),
}
_MATRICES = {*_DESCRIPTIONS, *chain.from_iterable(_DESCRIPTIONS.values())}
_OF_A_CONE = "RAYS", "INPUT_RAYS", "LINEAR_SPAN"
_TYPE = re.compile(r"(?:polytope::)?(?:Rational|Lattice)?Polytope(?:<(?:Rational|Float)>)?")
_KEY = re.compile(r'"(?:_type|_ns|_polyDB|VERTICES|POINTS|FACETS|INEQUALITIES)"\s*:')
_OBJECT = re.compile(r'\s*\[?\s*\{\s*"')
_PROPERTY = re.compile(r"[A-Z][A-Z0-9_]*(?:[.>-]+[A-Z0-9_]+)*")
_HEADING = re.compile(r"_(application|version|type)\s+(.*)")
_BETWEEN = re.compile(r"[\s,]*")


def recognise(suffix: str, head: list[Line]) -> bool:
    """Tell whether a file is a JSON object, polymake's XML, or has a heading of the plain text."""
    texts = [line.strip() for _, line in head]
    content = [text for _, text in uncommented(head)]
    if content[:1] in (["POINTS"], ["VERTICES"]) and not suffix.startswith(".poly"):
        if not any(map(_PROPERTY.fullmatch, content[1:])):  # it may be the title of a table
            return all(re.match(r"[01]\s|\(\d+\)", text) for text in content[1:])
    return any(
        text in _MATRICES or _HEADING.match(text) or _KEY.search(text) or "<object " in text[:200]
        for text in texts
    ) or bool(_OBJECT.match("".join(text[:20] for text in texts[:5])))


def read(path: Path, lines: Iterator[Line], options: Options = DEFAULTS) -> Iterator[Entry]:
    """Yield each polytope; a faulty one spoils only its own entry."""
    for at, line in lines:
        rest, text = chain([(at, line)], lines), line.strip()
        if text.startswith("<"):
            raise fault(path, at, "polymake's XML is not supported; have polymake 4 save it again")
        if text.startswith(("{", "[")):
            for start, value in _values(path, rest):
                for properties in _objects(value):
                    yield _entry(properties, options)._replace(place=f"{path}, line {start}")
        elif _HEADING.match(text) or _PROPERTY.fullmatch(text):
            entry = _entry(_plain(path, rest, options), options)
            hint = "; if the rows are plain points, pass format='table'" * (
                entry.error == UNBOUNDED
            )
            yield entry._replace(error=entry.error + hint, place=f"{path}, line {at}")


def _values(path: Path, lines: Iterator[Line]) -> Iterator[tuple[int, Any]]:
    """Yield the JSON values with their numbers as text: line by line, while each line is one."""
    decoder = json.JSONDecoder(parse_int=str, parse_float=str, parse_constant=str)
    at = 0
    try:
        for at, line in lines:
            try:
                values = [decoder.decode(line)] if line.strip() else []
            except json.JSONDecodeError:
                text, position = "\n".join([line, *(x for _, x in lines)]).strip(), 0
                start = at
                while position < len(text):
                    value, end = decoder.raw_decode(text, position)
                    yield start, value
                    gap = _BETWEEN.match(text, end)
                    end = gap.end() if gap else end
                    start, position = start + text.count("\n", position, end), end
                return
            yield from ((at, value) for value in values)
    except json.JSONDecodeError as error:
        cause = f"the JSON is cut short or damaged ({error.msg})"
        raise fault(path, at + error.lineno - 1, cause) from None
    except RecursionError:
        raise fault(path, at, "the JSON is nested too deeply to be polymake's") from None


def _objects(value: Any) -> list[Any]:
    """Return the members of an array, with its element type, or else the one object."""
    if isinstance(value, dict) and isinstance(value.get("data"), list):
        kind = re.sub(r"^(?:common::)?Array<(.*)>$", r"\1", str(value.get("_type") or "Polytope"))
        if not all(
            isinstance(x, dict) and ("_type" in x or _TYPE.fullmatch(kind)) for x in value["data"]
        ):
            return [{"_type": kind}]
        return value["data"]
    return value if isinstance(value, list) else [value]


def _plain(path: Path, lines: Iterator[Line], options: Options) -> dict[str, Any]:
    """Return the properties of the plain text, with those that matter in the form of JSON."""
    properties: dict[str, Any] = {}
    name = ""
    for at, line in uncommented(lines):
        if heading := _HEADING.match(line):
            properties["_" + heading[1]] = heading[2]
        elif _PROPERTY.fullmatch(line):
            if (name := line) in _MATRICES and name in properties:
                raise fault(path, at, f"{name} comes twice; keep one polytope a file")
            properties[name] = []
        elif name in _MATRICES:
            try:
                properties[name].append(_plain_row(line, options))
            except ValueError as error:
                raise fault(path, at, error) from None
    return properties


def _plain_row(line: str, options: Options) -> list[Any]:
    if not line.startswith("("):
        return numbers(line, options.exact_decimals)
    if not (match := re.fullmatch(r"\((\d{1,9})\)((?:\s*\(\d{1,9}\s+[^\s()]+\))*)", line)):
        raise ValueError("expected a sparse row such as (3) (0 1) (2 5)")
    return _dense(dict(re.findall(r"\((\d+)\s+([^)]+)\)", match[2])), int(match[1]), options)


def _entry(properties: Any, options: Options) -> Entry:
    try:
        name = _description(properties)
        rows = _matrix(properties, name, options)
        linear = [x for other in _DESCRIPTIONS[name] for x in _matrix(properties, other, options)]
        if len({len(row) for row in rows + linear}) > 1 or [] in rows:
            raise ValueError(f"the rows of {name} differ in length; one is cut short or damaged")
    except ValueError as error:
        return Entry(error=str(error))
    if name in ("VERTICES", "POINTS"):
        entry = from_generators(rows, linear)
    else:
        entry = (
            from_constraints([], rows) if name == "EQUATIONS" else from_constraints(rows, linear)
        )
    return entry._replace(reading=f"polymake {name}")


def _description(properties: Any) -> str:
    """Return the property to read, once it is clear that the object is a rational polytope."""
    if not isinstance(properties, dict):
        raise ValueError("expected a polymake object, with VERTICES, POINTS or INEQUALITIES")
    kind = properties.get("_type") or "Polytope"
    if not _TYPE.fullmatch(str(kind)) or properties.get("_application", "polytope") != "polytope":
        raise ValueError(f"the type {str(kind)[:80]} is not supported; save a Polytope<Rational>")
    present = [name for name in _DESCRIPTIONS if name in properties]
    if cone := next((name for name in _OF_A_CONE if name in properties), None):
        raise ValueError(f"{cone} belongs to a cone, which is not supported; save a Polytope")
    if not present:
        raise ValueError(f"the object has none of polymake's {', '.join(_DESCRIPTIONS)}")
    if present[0] == "POINTS" and {"INEQUALITIES", "EQUATIONS"} & {*present}:
        if "FACETS" not in present:
            raise ValueError("POINTS and INEQUALITIES or EQUATIONS may disagree; keep one kind")
    return present[0]


def _matrix(properties: dict[str, Any], name: str, options: Options) -> list[list[Any]]:
    rows = properties.get(name) or []
    if not isinstance(rows, list):
        raise ValueError(f"{name} is not a matrix")
    width: Any = properties.get("CONE_AMBIENT_DIM")
    if rows and isinstance(rows[-1], dict) and "cols" in rows[-1]:
        rows, width = rows[:-1], rows[-1]["cols"]
    if any(isinstance(row, dict) for row in rows):
        if not re.fullmatch(r"\d{1,9}", str(width)):
            raise ValueError(f'the sparse matrix {name} does not end with its {{"cols": n}}')
        check_size(len(rows), int(width))
    return [
        _dense(row, int(width), options) if isinstance(row, dict) else _row(row, options)
        for row in rows
    ]


def _dense(cells: dict[str, Any], width: int, options: Options) -> list[Any]:
    check_size(1, width)
    row = [0] * width
    for column, value in zip(cells, _row(list(cells.values()), options), strict=True):
        if not re.fullmatch(r"\d{1,9}", column) or int(column) >= width:
            raise ValueError(f"a sparse row of {width} columns has no column {column[:20]!r}")
        row[int(column)] = value
    return row


def _row(cells: Any, options: Options) -> list[Any]:
    if not isinstance(cells, list) or any(
        isinstance(x, (list, dict, bool)) or x is None for x in cells
    ):
        raise ValueError("a row must hold rational numbers; other coordinates are not supported")
    return [number(x, options.exact_decimals) if isinstance(x, str) else x for x in cells]
