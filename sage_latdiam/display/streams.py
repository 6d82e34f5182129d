"""Standard input and output, where the command line is given ``-`` in place of a file."""

from __future__ import annotations

from io import BufferedReader
from os import PathLike
from pathlib import Path

STDIN, STDOUT = Path("<stdin>"), Path("<stdout>")
"""They are told from files by identity, so no file's name is taken."""


def located(path: str | PathLike[str]) -> Path:
    """Return a user's path with ``~`` expanded."""
    for stream in STDIN, STDOUT:
        if path is stream:
            return stream
    return Path(path).expanduser()


def opened(path: Path) -> BufferedReader:
    """Open a file or standard input for its bytes."""
    return open(0, "rb", closefd=False) if path is STDIN else open(path, "rb")
