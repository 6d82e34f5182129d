"""Normaliz input that describes a polytope."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from sage_latdiam.arithmetic.rationals import quotient

from .entry import UNBOUNDED, Entry, from_constraints, from_generators, nonnegativity
from .normaliz_syntax import MATRICES, VECTORS, Matrices, Parser
from .text import DEFAULTS, Line, Options, check_size

_GENERATORS = "polytope", "vertices", "cone", "subspace"
_INEQUALITIES = "inequalities", "inhom_inequalities", "signs", "nonnegative", "no_pos_orth_def"
_CONSTRAINTS = *_INEQUALITIES, "equations", "inhom_equations"


def recognise(suffix: str, head: list[Line]) -> bool:
    """Tell whether a file has ``amb_space``, or begins with the old syntax's sizes."""
    texts = [line.strip() for _, line in head if line.strip()]
    if any(re.search(r"(?:^|\*/\s*)amb_space\b", text) for text in texts):
        return True
    sized = bool(re.match(r"\d+\s+\d+\n", "\n".join(texts[:3])))
    typed = any(text in MATRICES or text in VECTORS for text in texts)
    return sized and (typed or (suffix == ".in" and texts[0].isdecimal()))


def read(path: Path, lines: Iterator[Line], options: Options = DEFAULTS) -> Iterator[Entry]:
    """Yield the polytope. Of a cone, that is its section where the grading is 1."""
    parser = Parser(path, lines, options)
    parser.parse()
    try:
        check_size(parser.n, parser.n)
        entry = _polytope(parser.matrices, parser.n)
    except ValueError as error:
        entry = Entry(error=str(error))
    kinds = ", ".join(parser.matrices)
    yield entry._replace(place=f"{path}, line {parser.start}", reading=f"Normaliz input ({kinds})")


def _polytope(given: Matrices, n: int) -> Entry:
    generators = [name for name in _GENERATORS if name in given]
    constraints = [name for name in _CONSTRAINTS if name in given]
    if generators and constraints:
        raise ValueError(
            f"{generators[0]} together with {constraints[0]} is not supported; give one description"
        )
    if "polytope" in given:
        if len(given) > 1:
            other = next(name for name in given if name != "polytope")
            raise ValueError(f"polytope together with {other} is not supported; remove that")
        return Entry(given["polytope"])
    if "vertices" in given:
        rays = given.get("cone", []) + given.get("subspace", [])
        return from_generators([[x[-1], *x[:-1]] for x in given["vertices"]], rays)
    section = _section(given, n)
    if not generators:
        return _solutions(given, n, section)
    if section is None or any(map(any, given.get("subspace", ()))):
        raise ValueError(f"{UNBOUNDED}; a cone needs a grading or a dehomogenization")
    rays = given.get("cone", [])
    degrees = [sum(a * b for a, b in zip(section, x, strict=True)) for x in rays]
    if any(degree <= 0 and any(x) for degree, x in zip(degrees, rays, strict=True)):
        raise ValueError(f"{UNBOUNDED}, as a generator's degree is not positive")
    return Entry([[quotient(a, q) for a in x] for q, x in zip(degrees, rays, strict=True) if q])


def _section(given: Matrices, n: int) -> list[Any] | None:
    """Return the form that is 1 on the polytope, if the input is homogeneous."""
    inhomogeneous = "inhom_inequalities" in given or "inhom_equations" in given
    if "dehomogenization" in given and inhomogeneous:
        raise ValueError("Normaliz does not allow a dehomogenization with inhomogeneous input")
    forms = given.get("dehomogenization") or given.get("grading", []) + (
        [[1] * n] if "total_degree" in given else []
    )
    if len(forms) > 1:
        raise ValueError("there is more than one grading or dehomogenization; keep one")
    return forms[0] if forms and not inhomogeneous else None


def _solutions(given: Matrices, n: int, section: list[Any] | None) -> Entry:
    ieqs, eqns = (
        [[0, *a] for a in given.get(name, ())]
        + [[b, *a] for *a, b in given.get(f"inhom_{name}", ())]
        for name in ("inequalities", "equations")
    )
    for signs in given.get("signs", ()):
        if not set(signs) <= {-1, 0, 1}:
            raise ValueError("signs must be -1, 0 or 1")
        ieqs += [[s * (i == j) for i in range(n + 1)] for j, s in enumerate(signs, start=1) if s]
    # With no inequality at all Normaliz takes the positive orthant; signs of 0 count as none.
    declared = ieqs or any(name in given for name in _INEQUALITIES if name != "signs")
    if "nonnegative" in given or not declared:
        ieqs += nonnegativity(range(1, n + 1), n + 1)
    return from_constraints(ieqs, eqns + ([[-1, *section]] if section else []))
