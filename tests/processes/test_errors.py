"""What goes wrong in a child reaches the user with its real cause."""

import copyreg
import os
import pickle
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from sage_latdiam.processes import Workers
from sage_latdiam.processes.forked import ChildDied, run_forked


class TwoParts(ValueError):
    """It pickles, and cannot be unpickled."""

    def __init__(self, first, second):
        super().__init__(f"{first} {second}")


@pytest.fixture(autouse=True)
def plain_pickling(monkeypatch):
    """Importing Dask teaches pickle every exception class that exists by then."""
    monkeypatch.delitem(copyreg.dispatch_table, TwoParts, raising=False)


def raise_local():
    class Local(Exception):
        pass

    raise Local("the real cause")


def raise_two_parts():
    raise TwoParts("the real", "cause")


def return_two_parts():
    return TwoParts("the real", "cause")


def return_lock():
    return threading.Lock()


def leave():
    raise SystemExit("the real cause")


def in_pool(function, executor=None):
    with Workers(1, executor) as workers:
        task, later = workers.submit(function), workers.submit(pow, 2, 3)
        while workers.pending():
            workers.wait()
    assert task.state == "failed" and later.result() == 8
    return task.result()


def on_executor(function):
    with ThreadPoolExecutor(1) as executor:
        return in_pool(function, executor)


@pytest.mark.parametrize("run", [run_forked, in_pool, on_executor])
@pytest.mark.parametrize(
    "function, kind, text",
    [
        (raise_local, RuntimeError, "Local: the real cause"),
        (raise_two_parts, ValueError, "TwoParts: the real cause"),
        (leave, RuntimeError, "SystemExit: the real cause"),
        (return_lock, TypeError, "cannot pickle"),
        (return_two_parts, pickle.UnpicklingError, "TwoParts"),
    ],
)
def test_what_cannot_be_pickled(run, function, kind, text):
    with pytest.raises(kind, match=text):
        run(function)


def test_an_error_of_normaliz():
    normaliz = pytest.importorskip("PyNormaliz_cpp")

    def compute():
        normaliz.NmzSetNumberOfNormalizThreads(1)  # OpenMP's threads do not survive a fork
        normaliz.NmzCompute(normaliz.NmzCone(cone=[[1, 0], [-1, 0]], grading=[[1, 0]]), ["Volume"])

    with pytest.raises(RuntimeError, match="[Gg]rading"):
        run_forked(compute)


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGTERM, None])
def test_only_sigkill_suggests_memory(number):
    with pytest.raises(ChildDied) as death:
        run_forked(lambda: os.kill(os.getpid(), number) if number else os._exit(3))
    assert ("memory" in str(death.value)) == (number == signal.SIGKILL)
