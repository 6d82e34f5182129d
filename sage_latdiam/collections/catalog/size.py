"""The refusal to list the vertices of a polytope that has too many."""

from __future__ import annotations


def too_large(what: str, has_implicit: bool) -> ValueError:
    """Return the error for a polytope whose vertices would take too long to list."""
    cure = "implicit=True for an ImplicitPolytope, or " if has_implicit else ""
    return ValueError(
        f"{what} may have too many vertices to list in good time; pass {cure}force=True to insist"
    )
