"""A file with the outcome of each finished try, which a later run looks up instead of repeating."""

from __future__ import annotations

import hashlib
import json
from pathlib import Path
from typing import Any

FORMAT = "latdiam-checkpoint-1"


class Checkpoint:
    """JSON Lines: the question, then a key and an outcome a line. Lines are only ever added."""

    def __init__(self, path: Any, question: list[int]) -> None:
        self._path = None if path is None else Path(path).expanduser()
        self._outcomes: dict[str, Any] = {}
        if self._path is not None:
            self._open(self._path, json.dumps({"format": FORMAT, "question": question}) + "\n")

    def _open(self, path: Path, header: str) -> None:
        data = path.read_bytes() if path.exists() else b""
        whole = data[: data.rfind(b"\n") + 1]  # a killed run may have left a piece of a line
        try:
            if not header.encode().startswith(data[: len(header)]):
                raise ValueError
            self._outcomes = dict(map(json.loads, whole.splitlines()[1:]))
        except (ValueError, TypeError):
            raise ValueError(
                f"{path} is left untouched: it is not a checkpoint of this search; choose another"
            ) from None
        with open(path, "ab") as file:
            file.truncate(len(whole))
            file.write(b"" if whole else header.encode())

    def key(self, table: Any, call: Any) -> str:
        """Return a digest of all that an outcome depends on."""
        if self._path is None:
            return ""
        return hashlib.sha256(table.astype("<i2").tobytes() + json.dumps(call).encode()).hexdigest()

    def get(self, key: str) -> Any:
        """Return a stored outcome, or ``None``."""
        return self._outcomes.pop(key, None)

    def put(self, key: str, outcome: Any) -> None:
        """Store an outcome."""
        if self._path is not None:
            with open(self._path, "a") as file:
                file.write(json.dumps([key, outcome], separators=(",", ":")) + "\n")
