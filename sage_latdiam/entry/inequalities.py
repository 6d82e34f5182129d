"""From rows typed at the prompt to a Sage polyhedron, by the package's own engines."""

from __future__ import annotations

from typing import Any

from sage_latdiam.skeletons.implicit.rows import from_lists
from sage_latdiam.skeletons.implicit.skeleton import to_listed


def from_inequalities(ieqs: Any, eqns: Any = ()) -> Any:
    """Return the Sage ``Polyhedron`` of rows ``[b, a1, ...]``."""
    return to_listed(from_lists(ieqs, eqns)).polyhedron
