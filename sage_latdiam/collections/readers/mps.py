"""MPS files, fixed or free, whose names hold no spaces."""

from __future__ import annotations

from collections.abc import Iterator
from math import inf
from pathlib import Path
from typing import Any

from .entry import Entry
from .highs_model import Ranged, limit, read_model, relaxation
from .text import DEFAULTS, Line, Options, fault, number, warn

_DATA = "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS"
_OF_THE_OBJECTIVE = "NAME", "OBJSENSE", "OBJSENS", "OBJNAME", "QUADOBJ", "QMATRIX"
_WITH_VALUE, _WITHOUT_VALUE = ("LO", "UP", "FX", "LI", "UI"), ("FR", "MI", "PL", "BV")


def recognise(suffix: str, head: list[Line]) -> bool:
    """Tell whether a file has a section of rows that begins as MPS has it."""
    content = [x.upper().split() for _, x in head if x.strip() and not x.startswith("*")]
    pairs = zip(content, content[1:], strict=False)
    return any(a == ["ROWS"] and b[0] in ("N", "E", "L", "G", "COLUMNS") for a, b in pairs)


def read(path: Path, lines: Iterator[Line], options: Options = DEFAULTS) -> Iterator[Entry]:
    """Yield the linear relaxation, with the variables in the order of their columns."""
    model, section, at = _Model(options), "", 1
    for at, line in lines:
        fields = line.split()
        if not fields or fields[0].startswith("*"):
            continue
        word = fields[0].upper()
        try:
            if section == "ENDATA":
                raise ValueError("there is text after ENDATA; remove it, or begin it with *")
            if word in (*_DATA, *_OF_THE_OBJECTIVE, "ENDATA") and (
                len(fields) == 1 or (not line[0].isspace() and section not in _DATA)
            ):
                section = word
            elif section in _DATA:
                model.add(section, fields)
            elif section and len(fields) <= 2 and word not in ("MAX", "MIN") and model.rows:
                raise ValueError(f"the section {fields[0]!r} is not supported; remove it")
        except ValueError as error:
            raise fault(path, at, error) from None
    if section != "ENDATA":
        raise fault(path, at, "the file is cut short: ENDATA is missing")
    if model.unbounded_integers:
        warn(path, 1, "an integer column with no BOUNDS is taken as binary, as HiGHS does")
    rows, columns, integral = read_model(path, ".mps", model.words())
    yield relaxation(path, "MPS", model.with_ranges(rows), columns, integral)


class _Model:
    """The sections so far, with rows and columns numbered, and free rows left out."""

    def __init__(self, options: Options) -> None:
        self._options = options
        self.rows: dict[str, int | None] = {}
        self.unbounded_integers: set[int] = set()
        self._kinds: list[str] = []
        self._columns: dict[str, int] = {}
        self._words: dict[str, list[Any]] = {name: [] for name in _DATA}
        self._ranges: dict[int, Any] = {}
        self._sets: dict[str, str] = {}
        self._seen: set[tuple[Any, ...]] = set()
        self._integral = False

    def add(self, section: str, fields: list[str]) -> None:
        """Take in a line of data."""
        if len(fields) == 1 or fields[0].upper() in ("QCMATRIX", "QSECTION", "CSECTION"):
            raise ValueError(f"the section {fields[0]!r} is not supported; remove it")
        if section == "ROWS":
            self._add_row(fields)
        elif section == "BOUNDS":
            self._add_bound(fields[0].upper(), fields[1:])
        elif section == "COLUMNS":
            self._add_column(fields)
        else:
            self._one_set(section, fields[0] if len(fields) % 2 else "")
            for i, token in self._cells(section, fields[len(fields) % 2 :]):
                value = limit(token, self._options)
                if section == "RANGES":
                    self._ranges[i] = value
                else:
                    self._words[section] += [f" rhs r{i}", value, "\n"]

    def _add_row(self, fields: list[str]) -> None:
        kind = fields[0].upper()
        if len(fields) != 2 or kind not in ("N", "E", "L", "G") or fields[1] in self.rows:
            raise ValueError("expected N, E, L or G and a new name without spaces")
        self.rows[fields[1]] = None if kind == "N" else len(self._kinds)
        if kind != "N":
            self._words["ROWS"].append(f" {kind} r{len(self._kinds)}\n")
            self._kinds.append(kind)

    def _add_column(self, fields: list[str]) -> None:
        words = self._words["COLUMNS"]
        if fields[1] == "'MARKER'":
            if fields[2:] not in (["'INTORG'"], ["'INTEND'"]):
                raise ValueError(f"the marker {fields[-1]} is not supported; remove it")
            self._integral = fields[2] == "'INTORG'"
            words.append(f" m 'MARKER' {fields[2]}\n")
            return
        j = self._columns.get(fields[0])
        if j is None:
            j = self._columns[fields[0]] = len(self._columns)
            words.append(f" v{j} cost 1\n")
            if self._integral:
                self.unbounded_integers.add(j)
        elif j != len(self._columns) - 1:
            raise ValueError(f"the column {fields[0]!r} comes a second time; join its lines")
        for i, token in self._cells(j, fields[1:]):
            if value := number(token, self._options.exact_decimals):
                words += [f" v{j} r{i}", value, "\n"]

    def _cells(self, owner: Any, fields: list[str]) -> Iterator[tuple[int, str]]:
        if len(fields) not in (2, 4):
            raise ValueError(
                "expected one or two pairs of a row and a number; no name may hold a space"
            )
        for name, token in zip(fields[::2], fields[1::2], strict=True):
            if name not in self.rows:
                raise ValueError(f"ROWS has no row {name!r}")
            if (i := self.rows[name]) is not None:
                if (owner, i) in self._seen:
                    raise ValueError(f"the row {name!r} is given a second value; keep one")
                self._seen.add((owner, i))
                yield i, token

    def _add_bound(self, kind: str, fields: list[str]) -> None:
        if kind not in (*_WITH_VALUE, *_WITHOUT_VALUE):
            raise ValueError(f"a bound of type {kind!r} is not supported; remove it")
        value = [limit(fields[-1], self._options)] if kind in _WITH_VALUE else []
        *sets, name = fields[:-1] or [""] if value else fields[:2]
        if len(sets) > 1 or name not in self._columns:
            raise ValueError(f"COLUMNS has no column {name!r}")
        self._one_set("BOUNDS", "".join(sets))
        self.unbounded_integers.discard(self._columns[name])
        self._words["BOUNDS"] += [f" {kind} bound v{self._columns[name]}", *value, "\n"]

    def _one_set(self, section: str, name: str) -> None:
        if self._sets.setdefault(section, name) != name:
            raise ValueError(f"{section} has a second set, {name!r}; keep the one that you mean")

    def words(self) -> list[Any]:
        """Return the file for HiGHS, without the ranges: it would add them in floating point."""
        words: list[Any] = ["NAME model\n"]
        for section in "ROWS", "COLUMNS", "RHS", "BOUNDS":
            words += [f"{section}\n", " N cost\n" * (section == "ROWS"), *self._words[section]]
        return [*words, "ENDATA\n"]

    def with_ranges(self, rows: list[Ranged]) -> list[Ranged]:
        """Give each row that has a range its second limit."""
        for i, size in self._ranges.items():
            terms, low, high = rows[i]
            if self._kinds[i] == "L" or (self._kinds[i] == "E" and size < 0):
                low = -inf if inf in (abs(size), high) else high - abs(size)
            else:
                high = inf if inf in (abs(size), -low) else low + abs(size)
            rows[i] = terms, low, high
        return rows
