"""Which bounds on delta(d, k) only our own certificates give, and how they are marked."""

from __future__ import annotations

from .known_values import certified
from .recurrence import best_bound

MARK = "*"
LEGEND = f"{MARK} unrefereed: the upper bound rests on a computer search by sage_latdiam"


def is_below_published(upper: int, d: int, k: int) -> bool:
    """Tell whether a bound on delta(d, k) is below all that published work gives."""
    return upper < best_bound(d, k, with_certificates=False).value


def is_unrefereed(upper: int, d: int, k: int) -> bool:
    """Tell whether one of the package's own bounds on delta(d, k) needs a shipped certificate."""
    # A certificate bears only on its own k, and for a large k the published bounds take long.
    has_certificate = any(own_k == k for _, own_k in certified())
    return has_certificate and is_below_published(upper, d, k)
