"""What each addition to the search's formula gains, on each certificate that the package ships.

    python benchmarks/search.py [D,K,BOUND ...]

Times are processor seconds, child processes included. The first column is the package's own
choice. Each other one is cut off when it has taken half as long again.
"""

import sys
from time import monotonic

from common import processor_time

from sage_latdiam import search_diameter
from sage_latdiam.delta.search import attempt
from sage_latdiam.delta.search.strength import Strength
from sage_latdiam.questions.bounds.known_values import shipped

CUT_OFF = 1.5


def timed(d: int, k: int, diameter: int, strength: Strength, limit: float | None) -> str:
    """Search with one strength in the highest dimension, and the usual ones below it."""
    usual = attempt.strength_for
    attempt.strength_for = lambda own_d, *rest: strength if own_d == d else usual(own_d, *rest)
    start = processor_time()
    try:
        status = search_diameter(d, k, diameter, limit, jobs=1).status
    finally:
        attempt.strength_for = usual
    return f"{'over ' if status == 'unknown' else ''}{processor_time() - start:.1f} s"


def compare(d: int, k: int, diameter: int) -> None:
    norm, chosen = 5 if d == 3 else 3, attempt.strength_for(d, k, diameter)
    strengths = {
        "plain": Strength(),
        "functionals": Strength(norm),
        "both": Strength(norm, has_lattice_points=True),
        "shadows": chosen if chosen.has_shadows else Strength(6, has_shadows=True),
    }
    [name] = (name for name in strengths if strengths[name] == chosen)
    start = monotonic()
    line = f"delta({d}, {k}) < {diameter}: {name} {timed(d, k, diameter, chosen, None)}"
    limit = CUT_OFF * (monotonic() - start)
    for name, strength in strengths.items():
        if strength != chosen:
            line += f", {name} {timed(d, k, diameter, strength, limit)}"
    print(line, flush=True)


if __name__ == "__main__":
    asked = [tuple(map(int, word.split(","))) for word in sys.argv[1:]]
    for d, k, bound in asked or sorted((*size, proven.bound) for size, proven in shipped()):
        compare(d, k, bound + 1)
