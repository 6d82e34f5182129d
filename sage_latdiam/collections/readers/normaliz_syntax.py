"""The items of a Normaliz input file: each type with its matrix, however that is laid out."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from .expressions import constraint, relation
from .normaliz_goals import GOALS
from .text import Line, Options, check_size, fault, is_number, number

Matrices = dict[str, list[list[Any]]]

MATRICES = {"polytope": -1, "vertices": 1, "inhom_inequalities": 1, "inhom_equations": 1} | {
    name: 0 for name in ("cone", "subspace", "inequalities", "equations")
}
"""The supported types, each with its number of columns less the dimension of the space."""

VECTORS = "signs", "grading", "dehomogenization"

_FLAGS = "nonnegative", "total_degree", "no_pos_orth_def"
_NUMERICAL = "nr_coeff_quasipol expansion_degree face_codim_bound decimal_digits".split()
_SYNONYMS = {"hyperplanes": "inequalities", "integral_closure": "cone"}
_TOKEN = re.compile(r"/\*|\*/|[<>=]+|[\[\],;~]|(?:(?!/\*|\*/)[^\s\[\],;<>=~])+")


class Parser:
    """Reads the items into ``matrices``; constraints join the types that Normaliz makes of them."""

    def __init__(self, path: Path, lines: Iterator[Line], options: Options) -> None:
        self._path, self._options = path, options
        self._tokens = _tokens(path, lines)
        self._at, self._next = self._coming, _ = next(self._tokens, (1, ""))
        self.start, self.n = self._at, 0
        self.matrices: Matrices = {}

    def parse(self) -> None:
        """Read the whole file."""
        try:
            if self._accept("amb_space"):
                self.n = 0 if self._accept("auto") else self._count()
                while self._next:
                    self._item(self._take())
            while self._next:
                self._old_item()
        except ValueError as error:
            raise fault(self._path, self._at, str(error).removeprefix(f"{self._path}, ")) from None

    def _take(self) -> str:
        token, self._at = self._next, self._coming
        if not token:
            raise ValueError("the file is cut short")
        self._coming, self._next = next(self._tokens, (self._at, ""))
        return token

    def _accept(self, word: str) -> bool:
        return self._next == word and bool(self._take())

    def _count(self) -> int:
        if not re.fullmatch(r"\d{1,18}", token := self._take()):
            raise ValueError(f"expected a count, not {token[:40]!r}")
        check_size(int(token), 1)
        return int(token)

    def _number(self) -> Any:
        return number(self._take(), self._options.exact_decimals)

    def _old_item(self) -> None:
        """Read two sizes, that matrix and then its type."""
        height, width = self._count(), self._count()
        rows = self._plain(height, width)
        name = self._take()
        self._store(self._known(name, (*MATRICES, *VECTORS)), rows)

    def _item(self, name: str) -> None:
        if name in _FLAGS:
            self.matrices[name] = []
        elif name in _NUMERICAL:
            self._take()
        elif name in ("constraints", "hom_constraints"):
            self._constraints(name == "hom_constraints")
        elif name not in GOALS:
            name = self._known(name, (*MATRICES, *VECTORS))
            self._store(name, [self._vector()] if name in VECTORS else self._matrix(MATRICES[name]))

    def _known(self, name: str, names: tuple[str, ...]) -> str:
        if _SYNONYMS.get(name, name) in names:
            return _SYNONYMS.get(name, name)
        if is_number(name):
            raise ValueError(f"expected a type, not the number {name[:40]}; check the counts above")
        raise ValueError(
            f"{name[:40]!r} is not supported; describe the polytope itself by {', '.join(names)} "
            "or constraints"
        )

    def _store(self, name: str, rows: list[list[Any]]) -> None:
        for row in rows:
            self.n = self.n or len(row) - MATRICES.get(name, 0)
            if len(row) != self.n + MATRICES.get(name, 0):
                raise ValueError(
                    f"a row of {name} has {len(row)} entries, which does not fit amb_space"
                )
        self.matrices.setdefault(name, []).extend(rows)

    def _width(self, extra: int) -> int:
        if not self.n:
            raise ValueError("with amb_space auto the first matrix must be in brackets")
        return self.n + extra

    def _matrix(self, extra: int) -> list[list[Any]]:
        transposed = self._accept("transpose")
        if self._accept("["):
            rows = []
            while not self._accept("]"):
                if not (self._accept(",") or self._accept(";")):
                    rows.append(self._bracketed())
        elif self._accept("unit_matrix"):
            check_size(width := self._width(extra), width)
            rows = [[int(i == j) for j in range(width)] for i in range(width)]
        else:
            count, width = self._count(), self._width(extra)
            rows = self._plain(*((width, count) if transposed else (count, width)))
        if transposed and len(set(map(len, rows))) > 1:
            raise ValueError("the rows of a transposed matrix differ in length")
        return list(map(list, zip(*rows, strict=True))) if transposed else rows

    def _plain(self, height: int, width: int) -> list[list[Any]]:
        check_size(height, width)
        if self._accept("sparse"):
            return [self._sparse(width) for _ in range(height)]
        return [[self._number() for _ in range(width)] for _ in range(height)]

    def _vector(self) -> list[Any]:
        if self._next == "[":
            return self._bracketed()
        if not self._accept("unit_vector"):
            return self._plain(1, self._width(0))[0]
        if not 0 < (i := self._count()) <= self._width(0):
            raise ValueError(f"there is no unit_vector {i}")
        return [int(j == i) for j in range(1, self.n + 1)]

    def _bracketed(self) -> list[Any]:
        if not self._accept("["):
            raise ValueError(f"expected a row in brackets, not {self._take()[:40]!r}")
        row = []
        while not self._accept("]"):
            if not (self._accept(",") or self._accept(";")):
                row.append(self._number())
        return row

    def _sparse(self, width: int) -> list[Any]:
        row = [0] * width
        for cell in re.sub(r"\s*:\s*", ":", self._statement()).split():
            match = re.fullmatch(r"(\d{1,9})(?:\.\.(\d{1,9}))?:(.+)", cell)
            if not match or not 0 < int(match[1]) <= int(match[2] or match[1]) <= width:
                raise ValueError(
                    f"expected column:value with a column up to {width}, not {cell[:40]!r}"
                )
            for j in range(int(match[1]), int(match[2] or match[1]) + 1):
                row[j - 1] = number(match[3], self._options.exact_decimals)
        return row

    def _statement(self) -> str:
        return " ".join(iter(self._take, ";"))

    def _constraints(self, homogeneous: bool) -> None:
        count, n = self._count(), self._width(0) - homogeneous
        check_size(count, n)
        symbolic = self._accept("symbolic")
        for _ in range(count):
            if symbolic:
                (b, *a), is_equation = constraint(self._statement(), n, self._options)
            else:
                left, sign = [self._number() for _ in range(n)], relation(self._take())
                side = -1 if sign == "<=" else 1
                b, a, is_equation = -side * self._number(), [side * x for x in left], sign == "="
            name = "inhom_" * (not homogeneous) + ("equations" if is_equation else "inequalities")
            self._store(name, [[*a, b]])


def _tokens(path: Path, lines: Iterator[Line]) -> Iterator[Line]:
    """Yield the words outside comments, from ``amb_space`` or the first number on."""
    opened, started = 0, False
    for at, line in lines:
        for position, token in enumerate(_TOKEN.findall(line)):
            if opened or token == "/*":
                opened = 0 if token == "*/" else opened or at
                continue
            if not started and (token in MATRICES and line.strip() == token):
                raise fault(path, at, f"{token} must come after amb_space")
            started = started or token == "amb_space" or (not position and token.isdecimal())
            if started:
                yield at, token
    if opened:
        raise fault(path, opened, "this comment is never closed")
