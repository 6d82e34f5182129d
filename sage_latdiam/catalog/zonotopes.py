"""Lattice zonotopes, built from their vertices."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from math import comb
from typing import Any

from sage.rings.integer_ring import ZZ

from sage_latdiam.arithmetic import rationals
from sage_latdiam.arithmetic.elimination import independent
from sage_latdiam.arithmetic.rationals import show
from sage_latdiam.arithmetic.types import Point
from sage_latdiam.display.progress import Progress
from sage_latdiam.skeletons.hulls.polyhedra import assembled
from sage_latdiam.skeletons.implicit.region import MOST_VERTICES

from .packing import layer, layer_size
from .size import check_forced, check_numbers, too_large

_MOST_LISTED, _MOST_FORCED = 500, 10_000  # generators


def zonotope(generators: Any, force: bool = False) -> Any:
    """Return the sum of the segments from 0 to each generator, moved to touch all `x_i = 0`.

    Its diameter is the number of directions among the generators.

    INPUT:

    - ``generators`` -- a non-empty list of integer vectors

    - ``force`` -- boolean (default: ``False``); whether to build it however large it is

    EXAMPLES::

        sage: from sage_latdiam import catalog
        sage: Z = catalog.zonotope([(1, 0), (0, 1), (1, -1), (2, 0)])
        sage: Z.n_vertices(), Z.edge_diameter(), Z.bounding_box()
        (6, 3, ((0, 0), (4, 2)))
    """
    rows = rationals.entries(generators, None, "generators")
    if not rows:
        raise ValueError("a zonotope needs at least one generator")
    n = len(rationals.entries(rows[0], None, "each generator"))
    check_numbers(n * (n + len(rows)), force)
    vectors = [rationals.coordinates(g, n, "each generator") for g in rows]
    if any(type(a) is not int for g in vectors for a in g):
        raise ValueError("a lattice zonotope needs integer generators; clear their denominators")
    merged: dict[Point, list[int]] = {}
    for g in filter(any, vectors):
        direction, sign = _direction(g)
        merged[direction] = [
            a + sign * b for a, b in zip(merged.get(direction, [0] * n), g, strict=True)
        ]
    vectors = list(map(tuple, merged.values()))
    name = f"a zonotope with {len(vectors)} generators"
    check_size(name, len(vectors), min(n, 1), force)  # before the rank, which takes longer
    check_size(name, len(vectors), len(independent(vectors)), force)
    return _build(vectors, n)


def primitive_zonotope(d: int, p: int, force: bool = False) -> Any:
    """Return the zonotope of all primitive vectors of 1-norm at most ``p``, up to sign.

    EXAMPLES::

        sage: from sage_latdiam import catalog
        sage: Z = catalog.primitive_zonotope(3, 2)
        sage: Z.n_vertices(), Z.lattice_k(), Z.edge_diameter()
        (48, 5, 9)
    """
    d, p = rationals.integer(d, "d", 1), rationals.integer(p, "p", 1)
    norms, count = range(1, p + 1 if d > 1 else 2), 0
    for norm in norms:
        count += layer_size(d, norm)
        check_size(f"primitive_zonotope({show(d)}, {show(p)})", count, d, force)
    return _build([g for norm in norms for g in layer(d, norm)], d)


def check_size(name: str, m: int, d: int, force: bool) -> None:
    """Refuse to build the zonotope of ``m`` generators of rank ``d``, if it is too large."""
    if not force and not is_listable(m, d):
        raise too_large(name, False)
    check_forced(2 ** min(d, 99))
    if m > _MOST_FORCED:
        raise ValueError(
            f"{name} has over {_MOST_FORCED} generators, too many even with force=True; "
            "choose a smaller one"
        )


def is_listable(m: int, d: int) -> bool:
    """Tell whether ``m`` generators of rank ``d`` give few vertices, even in general position."""
    if d > 16 or m > _MOST_LISTED:
        return False
    return not m or 2 * sum(comb(m - 1, i) for i in range(d)) <= MOST_VERTICES


def _direction(g: Sequence[int]) -> tuple[Point, int]:
    """Return the primitive vector along ``g`` with a positive first entry, and ``g``'s sign."""
    sign = 1 if next(filter(None, g)) > 0 else -1
    return tuple(sign * a for a in rationals.primitive(g)), sign


def _build(generators: list[Point], n: int) -> Any:
    """Return the zonotope of pairwise non-parallel generators.

    A flat is the set of generators in a subspace. The vertices of a flat's zonotope are those of
    its facets, and these come in pairs from the flats one rank lower. A vertex is the bit mask of
    the generators it sums; a flat keeps functionals that vanish on it, with their values.
    """
    m = len(generators)
    identity = [[int(i == j) for j in range(n)] + [g[i] for g in generators] for i in range(n)]
    flats = {0: (identity, {0})}
    normals: list[list[int]] = []
    with Progress("zonotope", unit="flats") as progress:
        while (1 << m) - 1 not in flats:
            higher: dict[int, tuple[list[list[int]], set[int]]] = {}
            normals = []
            for flat, (functionals, vertices) in flats.items():
                normals.append(next(f for f in functionals if any(f[n:])))
                for cover, (member, sides) in _covers(flat, functionals, n).items():
                    if cover not in higher:
                        higher[cover] = _vanishing(functionals, n + member), set()
                    higher[cover][1].update(x | side for side in sides for x in vertices)
                progress.update()
            flats = higher
    [(equations, vertices)] = flats.values()
    origin = [-sum(min(g[i], 0) for g in generators) for i in range(n)]
    points = [
        [
            sum(column)
            for column in zip(origin, *(generators[j] for j in range(m) if x >> j & 1), strict=True)
        ]
        for x in sorted(vertices)
    ]

    def row(f: list[int]) -> list[int]:
        least = sum(a * b for a, b in zip(f[:n], origin, strict=True)) + sum(
            min(a, 0) for a in f[n:]
        )
        return [-least, *f[:n]]

    ieqs = [row([sign * a for a in f]) for f in normals for sign in (1, -1)]
    return assembled([[1, *x] for x in points], ieqs, list(map(row, equations)), ZZ)


def _covers(flat: int, functionals: list[list[int]], n: int) -> dict[int, tuple[int, list[int]]]:
    """Map each flat just above to one new member, and to its new members on either side."""
    sides: defaultdict[Point, list[int]] = defaultdict(lambda: [0, 0])
    for j, values in enumerate(zip(*(f[n:] for f in functionals), strict=True)):
        if any(values):
            direction, sign = _direction(values)
            sides[direction][sign > 0] |= 1 << j
    return {flat | a | b: ((a | b).bit_length() - 1, [a, b]) for a, b in sides.values()}


def _vanishing(functionals: list[list[int]], column: int) -> list[list[int]]:
    pivot = next(f for f in functionals if f[column])
    return [
        rationals.primitive(
            [a * pivot[column] - b * f[column] for a, b in zip(f, pivot, strict=True)]
        )
        for f in functionals
        if f is not pivot
    ]
