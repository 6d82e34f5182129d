import pickle

import pytest

from sage_latdiam.processes import pool
from sage_latdiam.processes.worker import Report


@pytest.fixture(scope="session")
def keep_tasks_here():
    """Given a patch, run tasks in this process, where a test's changes reach them."""

    def supervise(order):
        function, arguments = pickle.loads(order.call)
        try:
            outcomes = [("value", function(*arguments)), ("done", None)]
        except Exception as error:
            outcomes = [("failed", error)]
        return [Report(kind, pickle.dumps(content), 0.0) for kind, content in outcomes]

    return lambda patch: patch.setattr(pool, "supervise", supervise)


@pytest.fixture
def tasks_here(keep_tasks_here, monkeypatch):
    keep_tasks_here(monkeypatch)
