"""The edge diameter of lattice polytopes, after Del Pia and Michini."""

from . import _bootstrap  # noqa: F401  (Sage must be initialised before anything imports from it)

__version__ = "0.1.0"

__all__: list[str] = []
