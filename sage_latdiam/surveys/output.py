"""A survey's rows as CSV or JSON Lines: in a file that a later run can resume, or in a stream."""

from __future__ import annotations

import errno
import fcntl
import json
import re
from collections.abc import Iterator, Sequence
from os import PathLike
from pathlib import Path
from typing import BinaryIO, NamedTuple, TextIO

from gmpy2 import mpz

from . import cell_text
from .cells import INT64_LIMIT, Cells
from .row import PlainRow, SurveyRow

VERSION = "latdiam1"
_BOOKKEEPING = "format", "input", "last"
STANDARD_COLUMNS = SurveyRow._fields + _BOOKKEEPING
_ANY_HEADER = re.compile(f"{','.join(SurveyRow._fields)},((?:[^,]+,)*){','.join(_BOOKKEEPING)}\n")
_JSON = json.JSONDecoder(parse_int=lambda x: int(mpz(x)), parse_float=cell_text.number)
_NO_LOCKS = errno.ENOLCK, errno.EOPNOTSUPP, errno.ENOTSUP, errno.ENOSYS, errno.EINVAL
_OWN_WORDS = re.compile(f"{VERSION}|{'[^a-z]+'.join(STANDARD_COLUMNS)}".encode(), re.IGNORECASE)
_SAMPLE_BYTES = 10_000  # of a foreign file, in which our own words and columns are looked for


class Stored(NamedTuple):
    """A row as the file holds it."""

    values: PlainRow
    format: str  # the version of the file, and the options of the survey
    digest: str  # of the input
    last: bool  # whether the input ends with this row
    cells: Cells = ()  # in the user's columns


class _Lines:
    """How rows are written."""

    names: tuple[str, ...] = ()  # of the user's columns

    def __init__(
        self, is_csv: bool, reduce: bool, exact_decimals: bool, names: tuple[str, ...] = ()
    ) -> None:
        self._is_csv, self.names = is_csv, names
        self.format = VERSION
        if reduce:
            self.format += "-reduce"
        if exact_decimals:
            self.format += "-decimals"
        if names:
            self.format += "-columns"

    def _header(self) -> str:
        if not self._is_csv:
            return ""
        return ",".join(SurveyRow._fields + self.names + _BOOKKEEPING) + "\n"

    def _line(self, row: Stored) -> str:
        *counts, error = row.values
        missing = "" if self._is_csv else "null"
        # Python limits the length of decimal integers, and GMP does not.
        cells = [missing if x is None else str(x if x < INT64_LIMIT else mpz(x)) for x in counts]
        if self._is_csv:
            text = cell_text.quoted(error) if error else ""
            for cell in row.cells:
                text += "," + cell_text.to_csv(cell)
            return f"{','.join(cells)},{text},{row.format},{row.digest},{row.last:d}\n"
        pairs = zip(SurveyRow._fields, [*cells, json.dumps(error)], strict=True)
        body = ", ".join(f'"{name}": {cell}' for name, cell in pairs)
        if self.names:
            for name, cell in zip(self.names, row.cells, strict=True):
                body += f', "{name}": {cell_text.to_json(cell)}'
        last = "true" if row.last else "false"
        return f'{{"format": "{row.format}", {body}, "input": "{row.digest}", "last": {last}}}\n'


class Stream(_Lines):
    """Rows for a reader that is waiting, as behind a pipe. They are not kept."""

    def __init__(self, file: TextIO, is_csv: bool, reduce: bool, exact_decimals: bool) -> None:
        super().__init__(is_csv, reduce, exact_decimals)
        self._file = file
        self._unsent = self._header()

    def write(self, rows: Sequence[Stored]) -> None:
        """Send rows on at once."""
        self._file.write(self._unsent + "".join(map(self._line, rows)))
        self._file.flush()
        self._unsent = ""

    def rows(self) -> Iterator[Stored]:
        """Refuse to read the rows back."""
        raise ValueError("the rows went to a stream and were not kept; give a file as the output")


class Output(_Lines):
    """The file of a survey. Whole lines are only ever added, so any prefix can be resumed."""

    def __init__(
        self,
        path: str | PathLike[str],
        reduce: bool,
        exact_decimals: bool = False,
        names: tuple[str, ...] = (),
    ) -> None:
        self.path = Path(path).expanduser().absolute()
        if self.path.suffix.lower() not in (".csv", ".jsonl", ".ndjson", ".json"):
            raise ValueError(f"cannot tell the format of {path}; end its name in .csv or .jsonl")
        super().__init__(self.path.suffix.lower() == ".csv", reduce, exact_decimals, names)

    def __getstate__(self) -> dict[str, object]:
        return {key: value for key, value in vars(self).items() if key != "_file"}

    def __enter__(self) -> Output:
        self._file = open(self.path, "a+b")
        try:
            # Unlike lockf, this lock keeps out the other threads of this process too.
            fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except (BlockingIOError, PermissionError):
            self._file.close()
            raise self.refusal("another survey is writing it") from None
        except OSError as error:
            if error.errno not in _NO_LOCKS:  # some network file systems have none
                self._file.close()
                raise
        return self

    def __exit__(self, *exception: object) -> None:
        self._file.close()

    def refusal(self, cause: str) -> ValueError:
        """Return the error that leaves the file as it is."""
        return ValueError(f"{self.path} is left untouched: {cause}; choose another output")

    def existing(self) -> Iterator[Stored]:
        """Yield the whole rows so far. Writing then goes on after the last of them."""
        self._file.seek(0)
        self._whole: int | None = 0  # bytes in whole lines; None once writing began
        for stored, end in self._read(self._file):
            self._whole = end
            yield stored

    def rows(self) -> Iterator[Stored]:
        """Yield the rows of a file that is no longer being written."""
        with open(self.path, "rb") as file:
            yield from (stored for stored, _ in self._read(file))

    def write(self, rows: Sequence[Stored]) -> None:
        """Add rows, after dropping the piece of a line that a killed run may have left."""
        text = "".join(map(self._line, rows))
        if self._whole is not None:
            self._file.truncate(self._whole)
            if not self._whole:
                text = self._header() + text
            self._whole = None
        self._file.write(text.encode())
        self._file.flush()

    def _read(self, file: BinaryIO) -> Iterator[tuple[Stored, int]]:
        """Yield each row with the offset of its end. Only the last line may be cut short."""
        end, finished = 0, False
        if self._is_csv:
            own_header = self._header().encode()
            header = file.readline(len(own_header))
            if not own_header.startswith(header):
                text = header + file.read(_SAMPLE_BYTES)
                raise self._foreign(text, "it is not a survey's file")
            end = len(header)
        first_line = 2 if self._is_csv else 1
        for index, line in enumerate(file):
            if not finished and self._is_torn(line, index):
                return
            try:
                stored = self._parse(line.decode())
                stored_index, *numbers, error = stored.values
                if not error and None in numbers:
                    raise ValueError
                if finished or stored_index != index or self._line(stored).encode() != line:
                    raise ValueError
            except (ValueError, KeyError, TypeError, ZeroDivisionError):
                cause = f"line {first_line + index} is not a row that this survey wrote"
                raise self._foreign(line, cause) from None
            if stored.format != self.format:
                raise self.refusal(f"it has other options ({stored.format}, not {self.format})")
            end, finished = end + len(line), stored.last
            yield stored, end

    def _is_torn(self, line: bytes, index: int) -> bool:
        """Tell whether a line is the beginning of this row, as a killed run leaves it."""
        if line.endswith(b"\n") or b"\r" in line:
            return False
        opening = f"{index}," if self._is_csv else f'{{"format": "{self.format}", "index": {index},'
        return opening.encode().startswith(line[: len(opening)])

    def _foreign(self, text: bytes, cause: str) -> ValueError:
        """Return the refusal of text that no survey wrote, though it may have come from one."""
        names = self._names_in(text.decode(errors="replace"))
        if names is not None and names != self.names:
            theirs, ours = ", ".join(names) or "none", ", ".join(self.names) or "none"
            cause = f"it was written with other columns ({theirs}) than are given now ({ours})"
        elif _OWN_WORDS.search(text.replace(b"\0", b"")):  # the zeros are those of UTF-16
            cause = (
                "it is a survey's file that a spreadsheet or an editor has saved again, which can "
                "change its numbers, so only a copy from before that can be resumed"
            )
        return self.refusal(cause)

    def _names_in(self, text: str) -> tuple[str, ...] | None:
        """Return the user's columns in any survey's header or line of JSON, and else ``None``."""
        if self._is_csv:
            header = _ANY_HEADER.match(text)
            return tuple(header[1].split(",")[:-1]) if header else None
        try:
            data = json.loads(text, parse_int=str)
        except ValueError:
            return None
        if not isinstance(data, dict) or not data.keys() >= set(STANDARD_COLUMNS):
            return None
        return tuple(name for name in data if name not in STANDARD_COLUMNS)

    def _parse(self, line: str) -> Stored:
        if self._is_csv:
            *fields, format, digest, last = cell_text.csv_fields(line)
            *counts, error = fields[: len(SurveyRow._fields)]
            cells = tuple(map(cell_text.from_csv, fields[len(SurveyRow._fields) :]))
            if len(cells) != len(self.names):
                raise ValueError
            numbers = [int(mpz(x)) if x else None for x in counts]
            row = SurveyRow._make([*numbers, cell_text.unquoted(error) or None])
            return Stored(row, format, digest, last == "1", cells)
        data = _JSON.decode(line)
        cells = tuple([cell_text.from_json(data[name]) for name in self.names])
        values = tuple([data[name] for name in SurveyRow._fields])
        return Stored(values, data["format"], data["input"], data["last"] is True, cells)
