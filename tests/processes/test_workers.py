"""Work in other processes: it can be stopped inside C code, and never outlives its parent."""

import ctypes
import multiprocessing
import os
import signal
import subprocess
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import nullcontext
from pathlib import Path

import pytest

from sage_latdiam.processes import Workers
from sage_latdiam.processes.forked import ChildDied, run_forked

FORK = multiprocessing.get_context("fork")


def stick(path=None):
    """Block in C with the GIL held."""
    if path:
        Path(f"{path}.new").write_text(str(os.getpid()))
        os.rename(f"{path}.new", path)
    ctypes.PyDLL(None).sleep(300)


def count_then_stick():
    yield from range(3)
    stick()


def crash():
    os.kill(os.getpid(), signal.SIGKILL)


def until(condition):
    for _ in range(6000):
        if condition():
            return
        time.sleep(0.01)
    pytest.fail("it never happened")


def is_gone(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True).stdout
    return state.strip()[:1] in (b"", b"Z")


def check_every_ending(executor, path):
    with Workers(executor=executor) as workers:
        tasks = [
            workers.submit(pow, 2, 5),
            workers.submit(int, "x"),
            workers.submit(crash),
            workers.submit(count_then_stick, time_limit=0.5),
        ]
        ended = []
        while workers.pending():
            ended += workers.wait()
        assert sorted(map(tasks.index, ended)) == [0, 1, 2, 3]
        assert [task.state for task in tasks] == ["done", "failed", "died", "timed out"]
        assert tasks[0].result() == 32 and tasks[3].values == [0, 1, 2]
        with pytest.raises(ValueError, match="invalid literal"):
            tasks[1].result()
        stuck = workers.submit(stick, path)
        until(lambda: not workers.wait(0) and path.exists())
    assert stuck.state == "cancelled"
    until(lambda: is_gone(path.read_text()))


@pytest.mark.parametrize(
    "make", [nullcontext, lambda: ThreadPoolExecutor(2), lambda: ProcessPoolExecutor(1, FORK)]
)
def test_every_ending(make, tmp_path):
    with make() as executor:
        check_every_ending(executor, tmp_path / "pid")


def test_dask_tasks_are_killed_and_new_workers_counted(tmp_path):
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "protocol": "tcp"}
    with (
        distributed.LocalCluster(
            n_workers=1, threads_per_worker=1, processes=False, **options
        ) as cluster,
        distributed.Client(cluster) as client,
    ):
        check_every_ending(client, tmp_path / "pid")
        with Workers(executor=client) as workers:
            assert workers.capacity() == 1
            cluster.scale(2)
            until(lambda: workers.capacity() == 2)


def test_a_child_outlives_the_thread_that_forked_it():
    with Workers(1) as workers:
        with ThreadPoolExecutor(1) as thread:
            task = thread.submit(workers.submit, time.sleep, 0.2).result()
        assert workers.wait() == [task] and task.state == "done"


def test_run_forked(tmp_path):
    assert run_forked(lambda x: run_forked(lambda: x + 1), 1) == 2
    with FORK.Pool(1) as daemons:
        assert daemons.apply(run_forked, (pow, 2, 3)) == 8
    with pytest.raises(ZeroDivisionError):
        run_forked(divmod, 1, 0)
    with pytest.raises(ChildDied, match="signal 9"):
        run_forked(crash)
    with pytest.raises(ZeroDivisionError):
        run_forked(stick, tmp_path / "pid", waiting=lambda: (tmp_path / "pid").exists() and 1 / 0)
    assert is_gone((tmp_path / "pid").read_text())


@pytest.mark.parametrize("on_thread", [False, True])
@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGINT])
def test_a_stuck_child_ends_with_its_parent(tmp_path, on_thread, stop):
    path = tmp_path / "pid"

    def parent():
        os.setsid()
        signal.signal(signal.SIGINT, signal.default_int_handler)
        if on_thread:
            ThreadPoolExecutor(1).submit(run_forked, stick, path).result()
        run_forked(stick, path)

    process = FORK.Process(target=parent)
    process.start()
    until(path.exists)
    (os.killpg if stop == signal.SIGINT else os.kill)(process.pid, stop)  # as a terminal does
    until(lambda: is_gone(path.read_text()) and not process.is_alive())
