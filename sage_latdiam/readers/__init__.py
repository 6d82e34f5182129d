"""Read polytopes from the files in which they are published."""

from .files import read_entries, read_polytopes

__all__ = ["read_entries", "read_polytopes"]
