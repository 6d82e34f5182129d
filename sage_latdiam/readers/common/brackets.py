"""Cut a text into bracketed lists of points, which may run over several lines or share one."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from .text import Line, Matrix, Options, numbers

START = re.compile(r'"?[\[({]\s*[\[({]')
NESTED = re.compile(r'[\[({]\s*[\[({]\s*["\']?[-+.]?\d')
# A bracket and a row of numbers, which ends at a semicolon or with its line.
MATRIX = re.compile(r"(?:^|=\s*)\[\s*[-+.]?\d[\d./eE+-]*(?:[\s,]+[-+.]?\d[\d./eE+-]*)+\s*(?:;|$)")
JULIA_TYPE = re.compile(r"^(?:Rational\{\w+\}|(?:Big|U)?Int\d*|Float64|Real|Any)(?=\[)")

_POINT = re.compile(r"[\[({]([^\[\](){}]*)[\])}]")
_REMAINDER = re.compile(r"[\[({][\s,;]*[\])}][\s,;]*")
_END = re.compile(r"[\])}][\s,;]*[\])}][\s,;]*$")
_END_LENGTH = 20
_BRACKET = re.compile(r"([\[\](){}])")
_NUMPY = re.compile(r"^(?:np\.|numpy\.)?(?:array|matrix)\((?=\[)")
_NUMPY_END = re.compile(r"[\s,]*(?:(?:shape=\([\d, ]*\)|dtype=\w+)[\s,]*)*\)?$")
_CUT = "expected a whole list such as [[0,0],[1,0],[0,1]]; it is cut short or damaged"
_AROUND = "there is text around the vertex list, which may change its meaning; keep the list alone"
_POINT_DEPTH = 2  # the brackets around a coordinate: its point's and its list's


class Bracketed(NamedTuple):
    """The text of a list of points, or else an error, with the line where it begins."""

    at: int
    text: str = ""
    error: str = ""

    def is_empty(self) -> bool:
        """Tell whether it is a pair of brackets with nothing between them."""
        return not self.error and not self.text.strip()[1:-1].strip()


def lists(lines: Iterator[Line]) -> Iterator[Bracketed]:
    """Yield each list of points, without the quotes or NumPy's ``array(...)`` around it."""
    nest, started, in_array = _Nest(), False, False
    for at, line in lines:
        line = JULIA_TYPE.sub("", line.replace('"', " ").replace("'", " ").strip())
        if _NUMPY.match(line):
            line, in_array = _NUMPY.sub("", line), True
        if in_array and (line.endswith((")", "],")) or "=" in line):
            head, bracket, tail = line.rpartition("]")
            if _NUMPY_END.match(tail):
                line, in_array = head + bracket + " ", not tail.endswith(")")
        is_whole = not nest.depth and START.match(line) and _END.search(line[-_END_LENGTH:])
        if is_whole and _REMAINDER.fullmatch(_POINT.sub("", line)):
            started = True
            yield Bracketed(at, line)
        elif started or line[:1] in "[({" or NESTED.search(line) or MATRIX.search(line):
            started = True
            yield from nest.feed(at, line)
    if nest.depth:
        yield Bracketed(nest.start, error=_CUT)


class _Nest:
    """Brackets open so far. ``outer`` of them enclose whole lists of points; 0 or 1."""

    def __init__(self) -> None:
        self.start = 0
        self._reset()

    def _reset(self) -> None:
        self.depth = self.outer = 0
        self.pieces: list[str] = []
        self.has_numbers = False

    def feed(self, at: int, line: str) -> list[Bracketed]:
        """Return the lists that end in this line; if it is damaged, one error in their place."""
        found = []
        if self.has_numbers and self.depth > self.outer and START.match(line):
            found.append(Bracketed(self.start, error=_CUT))  # and this line begins the next list
            self.depth, self.pieces, self.has_numbers = self.outer, [], False
        kept = len(found)
        for piece in _BRACKET.split(line + "\n"):
            if error := self._take(at, piece):
                self._reset()
                return [*found[:kept], Bracketed(at, error=error)]
            if self.pieces and self.depth == self.outer:
                found.append(Bracketed(self.start, "".join(self.pieces)))
                self.pieces, self.has_numbers = [], False
        return found

    def _take(self, at: int, piece: str) -> str:
        """Take in a bracket, or the text between two. Return an error, or ``''``."""
        if piece in ("[", "(", "{"):
            if self.depth == self.outer:
                self.start = at
            self.depth += 1
            if self.depth == _POINT_DEPTH + 1 and not self.outer and not self.has_numbers:
                # The first bracket was that of a list of lists, so the second began this list.
                self.outer = 1
                *_, after_second_bracket = self.pieces
                self.pieces = ["[", after_second_bracket]
            if self.depth > self.outer + _POINT_DEPTH:
                return _CUT
        elif piece in ("]", ")", "}"):
            self.depth -= 1
            if self.depth < 0:
                return _CUT
            if self.depth < self.outer:
                self.outer = 0
                return ""
        elif self.depth == self.outer:
            return _AROUND if piece.strip(" \t\n,;") else ""
        else:
            self.has_numbers = self.has_numbers or bool(piece.strip())
        self.pieces.append(piece)
        return ""


def points(text: str, options: Options) -> Matrix:
    """Return the points in the text of one whole list."""
    if "..." in text:
        raise ValueError("the list is abbreviated with '...'; print all of it, or use tolist()")
    if matrix := _POINT.fullmatch(text):
        return _matrix(matrix[1], options)
    if not _REMAINDER.fullmatch(_POINT.sub("", text)):
        raise ValueError(_CUT)
    if re.search(r"[\[({,]\s*,", text):
        raise ValueError("a value is missing before a comma")
    return [numbers(x.replace(",", " "), options.exact_decimals) for x in _POINT.findall(text)]


def _matrix(text: str, options: Options) -> Matrix:
    """Return the rows of a matrix as MATLAB and Julia write it, ``0 0; 3 0; 4 2``."""
    lines = [line.strip() for line in re.split(r"[;\n]", text) if line.strip()]
    if not lines:
        raise ValueError("the list is empty; remove it, or pass format='topcom' if it is TOPCOM's")
    if any(re.search(r"(?:^|,)\s*(?:,|$)", line) for line in lines):
        raise ValueError(_CUT)
    rows = [numbers(line.replace(",", " "), options.exact_decimals) for line in lines]
    if len(rows) == 1 or len(rows[0]) == 1:  # it may be one point, or many on a line
        raise ValueError(_CUT)
    return rows
