"""Polytopes from inequalities that a user types: listed at once, or kept implicit."""
