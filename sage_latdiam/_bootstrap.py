"""Initialise whichever Sage is installed, or say how to get one."""

from importlib import import_module
from importlib.util import find_spec

_NO_SAGE = (
    "sage_latdiam needs SageMath, and this Python has none. With a Sage of your own, run "
    "`sage -pip install .` in the checkout and start `sage`. Without one, run "
    '`pip install ".[passagemath]"` there, which installs Sage as wheels.'
)


def _initialise() -> None:
    # Sage's modules import each other in cycles that only its top-level modules resolve.
    if find_spec("sage") is not None:
        for name in ("sage.all", "passagemath_polyhedra"):
            if find_spec(name) is not None:
                import_module(name)
                return
    raise ImportError(_NO_SAGE)


_initialise()
