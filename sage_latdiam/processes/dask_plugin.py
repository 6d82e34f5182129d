"""Have Dask's workers import the package before any task reaches them.

Sage can be imported only on the main thread, and a worker unpickles a large task on another one.
"""

from __future__ import annotations

from typing import Any

from distributed import WorkerPlugin


class ImportPackage(WorkerPlugin):
    """A worker unpickles this on its main thread, and to do so it imports the package."""

    name = "import-sage-latdiam"


def import_on_workers(client: Any) -> None:
    """Import the package on each worker now, and on each that joins or restarts later."""
    if hasattr(client, "register_plugin"):
        client.register_plugin(ImportPackage())
    else:  # Dask before 2023.9.2
        client.register_worker_plugin(ImportPackage())
