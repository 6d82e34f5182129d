"""MPS files, fixed or free, whose names hold no spaces."""

from __future__ import annotations

from collections.abc import Iterator
from math import inf
from pathlib import Path

from sage_latdiam.readers.common.entry import Entry
from sage_latdiam.readers.common.text import (
    DEFAULTS,
    Line,
    Options,
    fault,
    in_rows,
    is_number,
    number,
    warn,
)

from .highs_model import Ranged, Word, read_model, relaxation
from .limits import Bounds, Limit, Limits, is_finite, limit, sides

_PASSED_ON = "ROWS", "COLUMNS", "RHS"  # the sections that HiGHS is given line for line
_DATA = *_PASSED_ON, "RANGES", "BOUNDS"
_OF_THE_OBJECTIVE = "NAME", "OBJSENSE", "OBJSENS", "OBJNAME", "QUADOBJ", "QMATRIX"
_REFUSED = "QCMATRIX", "QSECTION", "CSECTION", "SOS", "SETS", "INDICATORS", "GENCONS", "LAZYCONS"
_RELATIONS = {"L": "<=", "G": ">=", "E": "="}
_WITH_VALUE = {"LO": ">=", "LI": ">=", "UP": "<=", "UI": "<=", "FX": "="}
_WITHOUT_VALUE: dict[str, Limits] = {
    "FR": {"lower": -inf, "upper": inf},
    "MI": {"lower": -inf},
    "PL": {"upper": inf},
    "BV": {"lower": 0, "upper": 1},
}


def recognise(suffix: str, head: list[Line]) -> bool:
    """Tell whether a file has a section of rows that begins as MPS has it."""
    content = [x.upper().split() for _, x in head if x.strip() and not x.startswith("*")]
    if suffix == ".mps" and (["COLUMNS"] in content or ["ENDATA"] in content):
        return True
    return any(
        a == ["ROWS"] and (b == ["COLUMNS"] or (b[0] in ("N", *_RELATIONS) and _is_name(b[1:])))
        for a, b in zip(content, content[1:], strict=False)
    )


def _is_name(fields: list[str]) -> bool:
    """Tell a row's name from the coordinates of a labelled point."""
    return len(fields) == 1 or not all(map(is_number, fields))


def read(path: Path, lines: Iterator[Line], options: Options = DEFAULTS) -> Iterator[Entry]:
    """Yield the linear relaxation, with the variables in the order of their columns."""
    model, section, at = _Model(path, options), "", 1
    for at, line in lines:
        fields = line.split()
        if not fields or fields[0].startswith("*"):
            continue
        word, indented = fields[0].upper(), line[0].isspace()
        try:
            if section == "ENDATA":
                raise ValueError("there is text after ENDATA; remove it, or begin it with *")
            if word in _REFUSED and (len(fields) == 1 or (section and not indented)):
                raise ValueError(f"the section {fields[0]!r} is not supported; remove it")
            if _opens_section(fields, indented, section):
                section = word
            elif section in _DATA:
                model.add(at, section, fields)
            elif model.rows and not _is_of_the_objective(section, fields):
                raise ValueError(f"{fields[0]!r} is not supported after {section}; remove it")
        except ValueError as error:
            raise fault(path, at, error) from None
    if section != "ENDATA":
        raise fault(path, at, "the file is cut short: ENDATA is missing")
    rows, columns = read_model(path, ".mps", model.words())
    yield relaxation(path, "MPS", model.with_ranges(rows), columns, model.integral)


def _opens_section(fields: list[str], indented: bool, section: str) -> bool:
    """Tell a heading from a line of data that begins with the same word."""
    word = fields[0].upper()
    if len(fields) == 1:
        return word in (*_DATA, *_OF_THE_OBJECTIVE, "ENDATA")
    if indented or word not in _OF_THE_OBJECTIVE:
        return False
    return section not in _DATA or (word.startswith("OBJSENS") and _is_sense(fields[1:]))


def _is_sense(fields: list[str]) -> bool:
    return " ".join(fields).upper() in ("MAX", "MIN", "MAXIMIZE", "MINIMIZE")


def _is_of_the_objective(section: str, fields: list[str]) -> bool:
    """Tell whether a line only describes the objective, so that it can be skipped."""
    if section.startswith("Q"):
        return len(fields) == 3 and is_number(fields[2])
    return len(fields) == 1 if section == "OBJNAME" else _is_sense(fields)


class _Model:
    """The sections so far, with rows and columns numbered, and free rows left out."""

    def __init__(self, path: Path, options: Options) -> None:
        self._path, self._options = path, options
        self.rows: dict[str, int | None] = {}
        self.integral = 0  # the first line that asks for an integer
        self._marked: dict[str, int] = {}  # the line of each column between integer markers
        self._bounds = Bounds(path)
        self._kinds: list[str] = []
        self._columns: dict[str, int] = {}
        self._words: dict[str, list[Word]] = {name: [] for name in _PASSED_ON}
        self._ranges: dict[int, Limit] = {}
        self._sets: dict[str, str] = {}
        self._seen: set[tuple[int | str, int]] = set()  # each owner and row that has a value
        self._in_marker = False

    def add(self, at: int, section: str, fields: list[str]) -> None:
        """Take in a line of data."""
        if len(fields) == 1:
            raise ValueError(f"the section {fields[0]!r} is not supported; remove it")
        if section == "ROWS":
            self._add_row(fields)
        elif section == "BOUNDS":
            self._add_bound(at, fields[0].upper(), fields[1:])
        elif section == "COLUMNS":
            self._add_column(at, fields)
        else:
            self._add_limits(section, fields)

    def _add_limits(self, section: str, fields: list[str]) -> None:
        """Take in a line of RHS or RANGES. An odd field at its start names the set."""
        set_name, *pairs = fields if len(fields) % 2 else ["", *fields]
        self._one_set(section, set_name)
        for i, token in self._cells(section, pairs):
            value = limit(token, self._options)
            if section == "RANGES":
                self._ranges[i] = value
            else:
                sides(_RELATIONS[self._kinds[i]], value)  # refuses a side that no point satisfies
                self._words[section] += [f" rhs r{i}", value, "\n"]

    def _add_row(self, fields: list[str]) -> None:
        kind, name, *extra = fields
        kind = kind.upper()
        if extra or kind not in ("N", *_RELATIONS) or name in self.rows:
            raise ValueError("expected N, E, L or G and a new name without spaces")
        self.rows[name] = None if kind == "N" else len(self._kinds)
        if kind != "N":
            self._words["ROWS"].append(f" {kind} r{len(self._kinds)}\n")
            self._kinds.append(kind)

    def _add_column(self, at: int, fields: list[str]) -> None:
        words = self._words["COLUMNS"]
        if fields[1] == "'MARKER'":
            if fields[2:] not in (["'INTORG'"], ["'INTEND'"]):
                raise ValueError(f"the marker {fields[-1]} is not supported; remove it")
            self._in_marker = fields[2] == "'INTORG'"
            return
        name, *pairs = fields
        j = self._columns.get(name)
        if j is None:
            j = self._columns[name] = len(self._columns)
            words.append(f" v{j} cost 1\n")
            if self._in_marker:
                self._marked[name] = at
                self.integral = self.integral or at
        elif j != len(self._columns) - 1:
            raise ValueError(f"the column {name!r} comes a second time; join its lines")
        for i, token in self._cells(j, pairs):
            if value := number(token, self._options.exact_decimals):
                words += [f" v{j} r{i}", value, "\n"]

    def _cells(self, owner: int | str, fields: list[str]) -> Iterator[tuple[int, str]]:
        """Yield the row and the number of each pair. Their ``owner`` is a column or a section."""
        if len(fields) not in (2, 4):
            raise ValueError(
                "expected one or two pairs of a row and a number; no name may hold a space"
            )
        for name, token in in_rows(fields, 2):
            if name not in self.rows:
                raise ValueError(f"ROWS has no row {name!r}")
            if (i := self.rows[name]) is not None:
                if (owner, i) in self._seen:
                    raise ValueError(f"the row {name!r} is given a second value; keep one")
                self._seen.add((owner, i))
                yield i, token

    def _add_bound(self, at: int, kind: str, fields: list[str]) -> None:
        if kind in _WITH_VALUE:
            limits = sides(_WITH_VALUE[kind], limit(fields[-1], self._options))
            *sets, name = fields[:-1] or [""]
        elif kind in _WITHOUT_VALUE:
            limits = _WITHOUT_VALUE[kind]
            has_idle_value = len(fields) == 3 and is_number(fields[-1])
            *sets, name = fields[:-1] if has_idle_value else fields
        else:
            what = " (semi-continuous)" if kind in ("SC", "SI") else ""
            raise ValueError(f"a bound of type {kind!r} is not supported{what}; remove it")
        if len(sets) > 1:
            raise ValueError("a bound has too many fields; no name may hold a space")
        if name not in self._columns:
            raise ValueError(f"COLUMNS has no column {name!r}")
        self._one_set("BOUNDS", "".join(sets))
        self._bounds.add(at, name, limits)
        if kind in ("LI", "UI", "BV"):
            self.integral = self.integral or at

    def _one_set(self, section: str, name: str) -> None:
        """Refuse a second named set in a section."""
        if self._sets.setdefault(section, name) != name:
            raise ValueError(f"{section} has a second set, {name!r}; keep the one that you mean")

    def words(self) -> list[Word]:
        """Return the file for HiGHS, without the ranges: it would add them in floating point."""
        words: list[Word] = ["NAME model\n"]
        for section in _PASSED_ON:
            words.append(f"{section}\n")
            if section == "ROWS":
                words.append(" N cost\n")
            words += self._words[section]
        return [*words, "BOUNDS\n", *self._bound_words(), "ENDATA\n"]

    def _bound_words(self) -> Iterator[Word]:
        binary = {name: at for name, at in self._marked.items() if name not in self._bounds}
        if binary:
            cause = "an integer column with no BOUNDS is taken as binary, as HiGHS does"
            warn(self._path, min(binary.values()), cause)
        for name, j in self._columns.items():
            low, high = self._bounds.of(name, name in binary)
            yield from (f" LO bound v{j}", low, f"\n UP bound v{j}", high, "\n")

    def with_ranges(self, rows: list[Ranged]) -> list[Ranged]:
        """Give each row that has a range its second limit."""
        for i, size in self._ranges.items():
            terms, low, high = rows[i]
            width = -size if size < 0 else size
            if self._kinds[i] == "L" or (self._kinds[i] == "E" and size < 0):
                low = high - width if is_finite(width) and is_finite(high) else -inf
            else:
                high = low + width if is_finite(width) and is_finite(low) else inf
            rows[i] = Ranged(terms, low, high)
        return rows
