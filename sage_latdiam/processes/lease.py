"""How a task on a user's executor learns that it is no longer wanted."""

from __future__ import annotations

import os
import socket
import tempfile
from contextlib import suppress


class Lease:
    """A file that stands while a caller's tasks are wanted: executors have no word for "stop"."""

    def __init__(self) -> None:
        try:
            descriptor, self._path = tempfile.mkstemp(prefix="latdiam-task-")
        except OSError as error:
            cure = "set TMPDIR to a folder that can be written, or use jobs= instead"
            raise OSError(f"this executor needs a temporary file ({error}); {cure}") from error
        os.close(descriptor)
        self._host, self._pid = socket.gethostname(), os.getpid()

    def is_held(self) -> bool:
        """Tell whether the task is still wanted, by a process that is still alive."""
        if socket.gethostname() != self._host:
            return True  # another machine cannot tell
        try:
            os.kill(self._pid, 0)
        except ProcessLookupError:
            self.end()
        return os.path.exists(self._path)

    def end(self) -> None:
        """Say that the task is no longer wanted."""
        with suppress(FileNotFoundError):
            os.remove(self._path)
