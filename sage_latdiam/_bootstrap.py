"""Initialise whichever Sage is installed, or say how to get one."""

import ctypes
from importlib import import_module
from importlib.util import find_spec

from .processes.threads import keep_blas_on_one_thread

_NO_SAGE = (
    "sage_latdiam needs SageMath, and this Python has none. With a Sage of your own, run "
    "`sage install.py` in the checkout and start `sage`. Without one, run `./sage` there, or "
    '`pip install ".[passagemath]"`; either installs Sage as wheels.'
)

_FE_TONEAREST = 0


def _initialise() -> None:
    # Sage's modules import each other in cycles that only its top-level modules resolve.
    if find_spec("sage") is not None:
        for name in ("sage.all", "passagemath_polyhedra"):
            if find_spec(name) is not None:
                import_module(name)
                return
    raise ImportError(_NO_SAGE)


def _load_ppl() -> None:
    # In the wheels of Sage 10.9 this leaves the processor rounding upward. Exact polyhedra do not
    # need that, and Python then misreads 1.2, for which Dask refuses its own configuration.
    import_module("ppl")
    if set_rounding := getattr(ctypes.CDLL(None), "fesetround", None):
        set_rounding(_FE_TONEAREST)


keep_blas_on_one_thread()
_initialise()
_load_ppl()
