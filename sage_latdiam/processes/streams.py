"""Standard input and output, where the command line is given ``-`` in place of a file."""

from __future__ import annotations

from io import BufferedReader
from pathlib import Path
from typing import Any

STDIN, STDOUT = Path("<stdin>"), Path("<stdout>")
"""They are told from files by identity, so no file's name is taken."""


def located(path: Any) -> Path:
    """Return a user's path with ``~`` expanded."""
    return path if path is STDIN or path is STDOUT else Path(path).expanduser()


def opened(path: Path) -> BufferedReader:
    """Open a file or standard input for its bytes."""
    return open(0, "rb", closefd=False) if path is STDIN else open(path, "rb")
