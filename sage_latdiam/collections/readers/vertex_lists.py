"""One polytope a line, as a bracketed list of bracketed points."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from .entry import Entry
from .text import Line, numbers

START = re.compile(r'"?[\[({]\s*[\[({]')
_POINT = re.compile(r"[\[({]([^\[\](){}]*)[\])}]")
_REMAINDER = re.compile(r'"?[\[({][\s,;]*[\])}]"?[\s,;]*')


def read(path: Path, lines: Iterator[Line]) -> Iterator[Entry]:
    """Yield an entry for each line after the title; a faulty line spoils only its own."""
    started = False
    for at, line in lines:
        started = started or line.lstrip('"')[:1] in ("[", "(", "{")
        if started:
            try:
                yield Entry(_points(line), place=f"{path}, line {at}")
            except ValueError as error:
                yield Entry(error=str(error), place=f"{path}, line {at}")


def _points(line: str) -> list[list[Any]]:
    if not _REMAINDER.fullmatch(_POINT.sub("", line)):
        raise ValueError(
            "expected a whole list such as [[0,0],[1,0],[0,1]]; the line is cut short or damaged"
        )
    if re.search(r"[\[({,]\s*,", line):
        raise ValueError("a value is missing before a comma")
    return [numbers(point.replace(",", " ")) for point in _POINT.findall(line)]
