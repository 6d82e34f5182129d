"""Make it safe to fork while other threads are at work.

A child has only the thread that forked it. So it must not need a lock that another thread held,
nor a pool of threads that a library kept.
"""

from __future__ import annotations

import _imp
import ctypes
import os
import stat
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from importlib import import_module

_BLAS_VARIABLES = "OPENBLAS_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"  # the second is Accelerate's
_BLAS_CALLERS = "numpy.linalg._umath_linalg", "scipy.linalg._fblas"  # each may bring its own copy
_BLAS_SETTERS = (
    "openblas_set_num_threads",
    "openblas_set_num_threads64_",
    "scipy_openblas_set_num_threads",
    "scipy_openblas_set_num_threads64_",
)

# What a child may import. A user's own module is not waited for, since it may be waiting for us.
_LIBRARIES = {"sage_latdiam", "sage", "numpy", "scipy", "networkx", "highspy", "pysat"}
_LIBRARIES |= sys.stdlib_module_names
_IMPORT_PAUSE = 0.01  # seconds between two looks at another thread's import


def keep_blas_on_one_thread() -> None:
    """Have OpenBLAS compute on the thread that calls it, from now on.

    OpenBLAS ends its pool of threads before every fork. If the pool is working for another thread,
    both wait for ever. Just before a fork it is too late to prevent that, as such a call may
    already have begun.
    """
    for variable in _BLAS_VARIABLES:  # for the copies that are not yet loaded
        os.environ[variable] = "1"
    for name in _BLAS_CALLERS:
        if name in sys.modules:
            library = ctypes.CDLL(sys.modules[name].__file__)
            for setter in _BLAS_SETTERS:
                if hasattr(library, setter):
                    getattr(library, setter)(1)


def fork() -> int:
    """Do ``os.fork()``, and leave the child none of the locks and pipes that other threads hold."""
    with _between_imports():
        is_alone = len(sys._current_frames()) == 1
        pid = os.fork()
    if not pid and not is_alone:
        _unlock_cached_properties()
        _let_go_of_pipes()
    return pid


@contextmanager
def _between_imports() -> Iterator[None]:
    """Wait until no other thread is importing a library, and let none begin."""
    while True:
        _imp.acquire_lock()
        try:
            if not _another_is_importing():
                yield
                return
        finally:
            _imp.release_lock()
        time.sleep(_IMPORT_PAUSE)


def _another_is_importing() -> bool:
    # Python has no public way to ask this.
    locks = getattr(import_module("importlib._bootstrap"), "_module_locks", {})
    for name, reference in locks.copy().items():
        owner = getattr(reference(), "owner", None)
        if owner not in (None, threading.get_ident()) and name.partition(".")[0] in _LIBRARIES:
            return True
    return False


def _let_go_of_pipes() -> None:
    """A thread that runs a program waits for its pipes to close, here too."""
    with open(os.devnull, "r+b", buffering=0) as nothing, suppress(FileNotFoundError):
        for descriptor in map(int, os.listdir("/dev/fd")):
            with suppress(OSError):  # the listing's own descriptor is closed by now
                is_pipe = stat.S_ISFIFO(os.fstat(descriptor).st_mode)
                if is_pipe and not os.get_inheritable(descriptor):  # so no standard stream
                    # The number stays taken, since some object still owns it.
                    os.dup2(nothing.fileno(), descriptor, inheritable=False)


def _unlock_cached_properties() -> None:
    """Before Python 3.12 a cached property has one lock, for all the objects of its class."""
    modules = [module for name, module in sys.modules.items() if name.startswith("sage_latdiam.")]
    classes = {x for module in modules for x in vars(module).values() if _is_class(x)}
    for cls in classes:
        for member in vars(cls).values():
            if isinstance(member, cached_property) and "lock" in vars(member):
                vars(member)["lock"] = threading.RLock()


def _is_class(x: object) -> bool:
    return issubclass(type(x), type)  # isinstance would make Sage's lazy imports load
