"""Bracketed lists of bracketed points, on one line or several, alone or in a list of their own."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from sage_latdiam.readers.common.entry import Entry
from sage_latdiam.readers.common.text import DEFAULTS, Line, Matrix, Options, numbers, uncommented

START = re.compile(r'"?[\[({]\s*[\[({]')

_NESTED = re.compile(r'[\[({]\s*[\[({]\s*["\']?[-+.]?\d')
_POINT = re.compile(r"[\[({]([^\[\](){}]*)[\])}]")
_REMAINDER = re.compile(r"[\[({][\s,;]*[\])}][\s,;]*")
_BRACKET = re.compile(r"([\[\](){}])")
_NUMPY = re.compile(r"^(?:np\.|numpy\.)?(?:array|matrix)\((?=\[)")
_NUMPY_END = re.compile(r"[\s,]*(?:(?:shape=\([\d, ]*\)|dtype=\w+)[\s,]*)*\)?$")
_CUT = "expected a whole list such as [[0,0],[1,0],[0,1]]; it is cut short or damaged"
_AROUND = "there is text around the vertex list, which may change its meaning; keep the list alone"
_SEARCHED = 10_000  # characters of a line in which a list must open; one line may hold a whole file
_POINT_DEPTH = 2  # the brackets around a coordinate: its point's and its list's


class _List(NamedTuple):
    """The text of a list of points, or else an error, with the line where it begins."""

    at: int
    text: str = ""
    error: str = ""


def recognise(suffix: str, head: list[Line]) -> bool:
    """Tell whether a list of points opens before any line of plain numbers."""
    previous = ""
    for _, line in uncommented(head):
        if line == "[" or START.match(line) or _NESTED.search(previous + line[:_SEARCHED]):
            return True
        if re.match(r"[\[({]?\s*[-+.]?\d", line):
            return False
        previous = previous[-1:] + line[-1]
    return False


def read(path: Path, lines: Iterator[Line], options: Options = DEFAULTS) -> Iterator[Entry]:
    """Yield an entry for each list after the title; a faulty list spoils only its own."""
    for at, text, error in _lists(uncommented(lines)):
        place = f"{path}, line {at}"
        try:
            if error:
                raise ValueError(error)
            yield Entry(_points(text, options), place=place, reading="a list of points")
        except ValueError as cause:
            yield Entry(error=str(cause), place=place)


def _lists(lines: Iterator[Line]) -> Iterator[_List]:
    """Yield each list of points, without the quotes or NumPy's ``array(...)`` around it."""
    nest, started, in_array = _Nest(), False, False
    for at, line in lines:
        line = line.replace('"', " ").replace("'", " ").strip()
        if _NUMPY.match(line):
            line, in_array = _NUMPY.sub("", line), True
        if in_array and (line.endswith((")", "],")) or "=" in line):
            head, bracket, tail = line.rpartition("]")
            if _NUMPY_END.match(tail):
                line, in_array = head + bracket + " ", not tail.endswith(")")
        if not nest.depth and _REMAINDER.fullmatch(_POINT.sub("", line)):
            started = True
            yield _List(at, line)
        elif started or line[:1] in "[({" or _NESTED.search(line):
            started = True
            yield from nest.feed(at, line)
    if nest.depth:
        yield _List(nest.start, error=_CUT)


class _Nest:
    """Brackets open so far. ``outer`` of them enclose whole lists of points; 0 or 1."""

    def __init__(self) -> None:
        self.start = 0
        self._reset()

    def _reset(self) -> None:
        self.depth = self.outer = 0
        self.pieces: list[str] = []
        self.has_numbers = False

    def feed(self, at: int, line: str) -> list[_List]:
        """Return the lists that end in this line; if it is damaged, one error in their place."""
        found = []
        if self.has_numbers and self.depth > self.outer and START.match(line):
            found.append(_List(self.start, error=_CUT))  # and this line begins the next list
            self.depth, self.pieces, self.has_numbers = self.outer, [], False
        kept = len(found)
        for piece in _BRACKET.split(line + " "):
            if error := self._take(at, piece):
                self._reset()
                return [*found[:kept], _List(at, error=error)]
            if self.pieces and self.depth == self.outer:
                found.append(_List(self.start, "".join(self.pieces)))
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
            return _AROUND if piece.strip(" \t,;") else ""
        else:
            self.has_numbers = self.has_numbers or bool(piece.strip())
        self.pieces.append(piece)
        return ""


def _points(text: str, options: Options) -> Matrix:
    """Return the points in the text of one whole list."""
    if "..." in text:
        raise ValueError("the list is abbreviated with '...'; print all of it, or use tolist()")
    if not _REMAINDER.fullmatch(_POINT.sub("", text)):
        raise ValueError(_CUT)
    if re.search(r"[\[({,]\s*,", text):
        raise ValueError("a value is missing before a comma")
    return [numbers(x.replace(",", " "), options.exact_decimals) for x in _POINT.findall(text)]
