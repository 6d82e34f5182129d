"""Try a listing for a few seconds, where a worst-case count says that it might never end."""

from __future__ import annotations

import tempfile
from collections.abc import Callable
from contextlib import ExitStack, suppress
from time import monotonic

from sage_latdiam.display.progress import Progress
from sage_latdiam.processes.forked import ChildDied, run_forked

TRIAL_SECONDS = 5.0
"""About as long as a person waits at the prompt for a polytope that they expect to be small."""


def ends_in_time(listing: Callable[[], object]) -> bool:
    """Tell whether a listing ends within the trial. An error that it raises is passed on.

    It runs in a child process, which can be stopped at any point and takes its memory with it.
    The result stays there, since a polyhedron would lose its known incidences on the way back.
    """
    folder: str | None = None

    def attempt() -> None:
        tempfile.tempdir = folder
        listing()

    with ExitStack() as resources, Progress("trying to list the polytope") as progress:
        # A child that is stopped cannot remove its engines' files, so they go in a folder of ours.
        with suppress(OSError):
            temporary = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
            folder = resources.enter_context(temporary)
        due = monotonic() + TRIAL_SECONDS

        def waiting() -> None:
            progress.note()
            if monotonic() > due:
                raise TimeoutError

        try:
            run_forked(attempt, waiting=waiting)
        except (TimeoutError, MemoryError, ChildDied):
            return False
    return True
