"""Read polytopes from the files in which they are published."""

from functools import partial

from sage_latdiam._moved import submodule

from .files import read_entries, read_polytopes

__all__ = ["read_entries", "read_polytopes"]
__getattr__ = partial(submodule, __name__)
