"""Initialise whichever Sage is installed, or say how to get one."""

import ctypes
from importlib import import_module
from importlib.util import find_spec

_NO_SAGE = (
    "sage_latdiam needs SageMath, and this Python has none. With a Sage of your own, run "
    "`sage install.py` in the checkout and start `sage`. Without one, run `./sage` there, or "
    '`pip install ".[passagemath]"`; either installs Sage as wheels.'
)


def _initialise() -> None:
    # Sage's modules import each other in cycles that only its top-level modules resolve.
    if find_spec("sage") is not None:
        for name in ("sage.all", "passagemath_polyhedra"):
            if find_spec(name) is not None:
                import_module(name)
                return
    raise ImportError(_NO_SAGE)


def _load() -> None:
    # In the wheels of Sage 10.9, loading PPL leaves the processor rounding upward. Exact polyhedra
    # do not need that, and Python then misreads 1.2, for which Dask refuses its own configuration.
    libraries = ctypes.CDLL(None)
    rounding = libraries.fegetround() if hasattr(libraries, "fegetround") else None
    _initialise()
    import_module("ppl")
    if rounding is not None:
        libraries.fesetround(rounding)


_load()
