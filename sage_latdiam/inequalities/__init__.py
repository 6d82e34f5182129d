"""Polytopes from inequalities that a user types: listed by our engines, or kept implicit."""
