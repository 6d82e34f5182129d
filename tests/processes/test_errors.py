"""What goes wrong in a worker reaches the user with its real cause."""

import os
import pickle
import signal
import threading

import pytest

from sage_latdiam.processes import Workers


class TwoParts(ValueError):
    """It pickles, and cannot be unpickled."""

    def __init__(self, first, second):
        super().__init__(f"{first} {second}")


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


@pytest.fixture(scope="module")
def run():
    with Workers(1) as workers:

        def outcome(function, *arguments):
            task = workers.submit(function, *arguments)
            workers.wait()
            return task.result()

        yield outcome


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
    assert run(pow, 2, 3) == 8


def end_by(number):
    os.kill(os.getpid(), number) if number else os._exit(3)


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGTERM, None])
def test_only_sigkill_suggests_memory(run, number):
    with pytest.raises(
        RuntimeError, match=f"died with {'signal' if number else 'status 3'}"
    ) as death:
        run(end_by, number)
    assert ("memory (fewer jobs" in str(death.value)) == (number == signal.SIGKILL)
