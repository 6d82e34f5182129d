"""What tasks need on a Dask cluster."""

from __future__ import annotations

from distributed import WorkerPlugin, get_worker


class ImportPackage(WorkerPlugin):
    """A worker unpickles this on its main thread, where alone Sage can be imported."""

    name = "import-sage-latdiam"


def is_wanted() -> bool:
    """Dask cannot stop a running task, but marks it once its future or its client is gone."""
    worker = get_worker()
    own = worker.state.tasks.get(worker.get_current_task())
    closing_down = worker.status.name in ("closing", "closed")
    return own is not None and own.state != "cancelled" and not closing_down
