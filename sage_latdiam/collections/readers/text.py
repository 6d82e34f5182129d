"""Lines and numbers of a text file, however it was saved. Nothing is evaluated."""

from __future__ import annotations

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from gmpy2 import mpq, mpz

from sage_latdiam.arithmetic.rationals import quotient

Line = tuple[int, str]

MAX_LINE = 2**26
MAX_DIGITS = 100_000
MAX_ROWS = 10**7
MAX_COLUMNS = 10**5
MAX_ENTRIES = 10**8

_NUMBER = re.compile(
    r"(?P<sign>[+-]?)(?:(?P<top>\d+)/(?P<bottom>\d+)"
    r"|(?=\.?\d)(?P<whole>\d*)(?:\.(?P<fraction>\d*))?(?:[eE](?P<exponent>[+-]?\d{1,4}))?)",
    re.ASCII,
)
_TYPOGRAPHY = str.maketrans({"\u2212": "-", "\u2013": "-", "\ufeff": None, "\u200b": None})
# Neither a spreadsheet's error cell, such as #REF!, nor the row count ***** of lrs is a comment.
_COMMENT = re.compile(r"\s*(?:#(?!N/A|[A-Z/0]+[!?]|#+[,;\t])|//).*|^(?:%|\*(?!\*+\s+\d)).*")


class FileFormatError(ValueError):
    """A fault in a file, at a line."""


def fault(path: Path, number: int, cause: object) -> FileFormatError:
    """Return the error for a line of a file."""
    return FileFormatError(f"{path}, line {number}: {cause}")


def lines(path: Path) -> Iterator[Line]:
    """Yield the number and text of each line that holds more than a comment."""
    number = 0
    # Bound now: after Ctrl-C this generator may be closed at exit, when the modules are gone.
    damaged = EOFError, gzip.BadGzipFile, zlib.error
    with open(path, "rb") as raw:
        stream: Any = gzip.open(raw) if raw.peek(2)[:2] == b"\x1f\x8b" else raw
        try:
            text = io.TextIOWrapper(stream, _encoding(stream.peek(4)[:4]), errors="replace")
            for number, line in enumerate(iter(lambda: text.readline(MAX_LINE), ""), start=1):
                if len(line) == MAX_LINE:
                    raise fault(path, number, f"longer than the limit of {MAX_LINE} characters")
                if "\0" in line:
                    raise fault(path, number, "this is not text; save it as plain text")
                if not line.isascii():
                    line = line.translate(_TYPOGRAPHY)
                line = line.strip(" \t\n\r\f\x1a\xa0")
                if "#" in line or "*" in line or "%" in line or "//" in line:
                    line = _COMMENT.sub("", line)
                if line.strip(",; \t"):
                    yield number, line
        except damaged:
            cause = "the compressed file is cut short or damaged; fetch it again"
            raise fault(path, number + 1, cause) from None


def _encoding(head: bytes) -> str:
    if head in (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE):
        return "utf-32"
    if head[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE):
        return "utf-16"
    if head[:2].count(0) == 1:
        return "utf-16-le" if head[0] else "utf-16-be"
    return "utf-8-sig"


def is_number(token: str) -> bool:
    """Tell whether a token is written as a number, exact or not."""
    return _NUMBER.fullmatch(token) is not None


def number(token: str) -> Any:
    """Read an integer, a fraction, or a decimal with an integral value."""
    match = _NUMBER.fullmatch(token)
    if match is None:
        raise ValueError(f"{token[:40]!r} is not a number; write integers or fractions such as 1/2")
    if len(token) > MAX_DIGITS:
        raise ValueError(f"a number is longer than the limit of {MAX_DIGITS} digits")
    sign = -1 if match["sign"] == "-" else 1
    if match["top"]:
        if not mpz(match["bottom"], 10):
            raise ValueError(f"{token[:40]} divides by zero")
        return quotient(sign * mpz(match["top"], 10), mpz(match["bottom"], 10))
    fraction = match["fraction"] or ""
    exponent = int(match["exponent"] or 0)
    value = mpz(match["whole"] + fraction, 10) * mpq(10) ** (exponent - len(fraction))
    # 1.23E+15 is what a spreadsheet leaves of a long integer.
    if value.denominator != 1 or (exponent > len(fraction) > 0 and exponent > 10):
        raise ValueError(
            f"{token[:40]} is a floating-point approximation; write it exactly, as in 1/2"
        )
    return sign * int(value)


def numbers(text: str) -> list[Any]:
    """Read numbers separated by white space."""
    if "_" not in text and text.isascii() and len(text) < MAX_DIGITS:
        try:
            return list(map(int, text.split()))
        except ValueError:
            pass
    return list(map(number, text.split()))


def check_size(rows: int, columns: int) -> None:
    """Refuse a header that claims an absurd matrix."""
    if (
        min(rows, columns) > MAX_COLUMNS
        or max(rows, columns) > MAX_ROWS
        or rows * columns > MAX_ENTRIES
    ):
        raise ValueError(
            f"the header claims a matrix beyond the limits of {MAX_ROWS} rows, "
            f"{MAX_COLUMNS} columns and {MAX_ENTRIES} entries; check the header"
        )
