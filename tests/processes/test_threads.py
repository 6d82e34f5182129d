"""Calls from several threads. They run in a process of their own, so that a hang is a failure."""

import subprocess
import sys

from sage_latdiam.processes import Workers, local
from sage_latdiam.readers.common.entry import Entry
from sage_latdiam.surveys.measure import measure_exactly, warm_up

SCRIPT = """
import subprocess, sys, threading, time
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property
from importlib import import_module
from itertools import product

import numpy as np  # first, so that OpenBLAS already has its threads

import sage_latdiam
from sage_latdiam.processes import Workers, task
from sage_latdiam.processes.forked import run_forked

import scipy.linalg  # last, since it may bring an OpenBLAS of its own

threads, done = ThreadPoolExecutor(4), threading.Event()

def multiply():
    a = np.random.default_rng(0).random((300, 300))
    while not done.is_set():
        scipy.linalg.lu_factor(a @ a)

busy = threads.submit(multiply)
for _ in range(20):
    assert run_forked(pow, 2, 3) == 8
done.set()
busy.result()

# Another thread is inside a cached property.
inside, leave = threading.Event(), threading.Event()

class Slow:
    @cached_property
    def value(self):
        if threading.current_thread() is not threading.main_thread():
            inside.set()
            leave.wait()
        return 1

task.Slow = Slow
threads.submit(lambda: Slow().value)
inside.wait()
assert run_forked(lambda: Slow().value) == 1
leave.set()

# A program waits for the end of its input, while a child lives.
with subprocess.Popen(["cat"], stdin=subprocess.PIPE) as program, Workers(1) as workers:
    workers.submit(time.sleep, 300)
    program.communicate(b"")

# Another thread is inside an import.
sage_latdiam.__path__.append(sys.argv[1])
threads.submit(import_module, "sage_latdiam.slow")
while "sage_latdiam.slow" not in sys.modules:
    time.sleep(0.001)
assert run_forked(lambda: import_module("sage_latdiam.slow").value) == 1

# All threads ask about one polytope.
shared = sage_latdiam.catalog.hexagon_product(4)
cube = list(product([0, 1], repeat=5))

def ask(_):
    rows = sage_latdiam.survey([cube], jobs=2)
    return shared.edge_diameter(), shared.lattice_k(reduce=True), rows[0].diameter

sys.setswitchinterval(1e-4)
assert list(threads.map(ask, range(4))) == [(6, 2, 5)] * 4
"""


def test_forks_beside_busy_threads(tmp_path, monkeypatch):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "2")
    (tmp_path / "slow.py").write_text("import time\ntime.sleep(0.2)\nvalue = 1\n")
    subprocess.run([sys.executable, "-c", SCRIPT, tmp_path], check=True, timeout=120)


def test_workers_as_on_macos_are_new_pythons(monkeypatch):
    monkeypatch.setattr(local, "_STARTS_AFRESH", True)
    with Workers(1, prepare=warm_up) as workers:
        is_forked = workers.submit(eval, "'pytest' in __import__('sys').modules")
        row = workers.submit(measure_exactly, Entry([(0, 0), (1, 0), (0, 1), (1, 1)]), False)
        while workers.pending():
            workers.wait()
    assert is_forked.result() is False
    assert row.result() == (2, 4, 4, 1, 2, 2, None)
