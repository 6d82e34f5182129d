"""Normaliz input that describes a polytope."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import dropwhile
from pathlib import Path
from typing import Any

from sage_latdiam.arithmetic.rationals import quotient
from sage_latdiam.readers.common.entry import (
    UNBOUNDED,
    Entry,
    from_constraints,
    from_generators,
    nonnegativity,
)
from sage_latdiam.readers.common.text import (
    DEFAULTS,
    Line,
    Options,
    check_size,
    is_number,
    uncommented,
    warn,
)

from .syntax import Matrices, Parser
from .words import TYPES

_GENERATORS = "polytope", "vertices", "polyhedron", "cone", "subspace"
_INEQUALITIES = "inequalities", "inhom_inequalities", "strict_inequalities", "no_pos_orth_def"
_SIGNS = "signs", "strict_signs"
_CONSTRAINTS = *_INEQUALITIES, *_SIGNS, "nonnegative", "equations", "inhom_equations"
_INHOMOGENEOUS = "vertices", "polyhedron", "inhom_", "strict_"


def recognise(suffix: str, head: list[Line]) -> bool:
    """Tell whether a file has ``amb_space``, or the old syntax's sizes, matrix and type."""
    if any(re.search(r"(?:^|\*/)\s*amb_space\b", line) for _, line in head):
        return True
    texts = [text for _, text in uncommented(head)]
    if texts and texts[0].startswith("/*") and not any("*/" in line for _, line in head):
        return True  # amb_space is below a long comment
    if texts and texts[0] in TYPES:
        return False  # a title: the old syntax has the type below the matrix
    texts = list(dropwhile(lambda text: not all(map(is_number, text.split()[:2])), texts))
    if not re.match(r"\d+\s+\d+\n", "\n".join(texts[:3])):
        return False
    return (suffix == ".in" and texts[0].isdecimal()) or any(text in TYPES for text in texts)


def read(path: Path, lines: Iterator[Line], options: Options = DEFAULTS) -> Iterator[Entry]:
    """Yield the polytope. Of a cone, that is its section where the grading is 1."""
    parser = Parser(path, lines, options)
    parser.parse()
    try:
        entry = _polytope(parser.matrices, parser.n)
    except ValueError as error:
        entry = Entry(error=str(error))
    if parser.is_strict:
        warn(path, parser.start, "as in Normaliz, a strict inequality a > b is read as a >= b + 1")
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
    section = _section(given, n)
    if "vertices" in given or "polyhedron" in given:
        if any(x[-1] <= 0 for x in given.get("vertices", ())):
            raise ValueError("a row of vertices must end with a positive denominator")
        rows = given.get("vertices", []) + given.get("polyhedron", [])
        rays = given.get("cone", []) + given.get("subspace", [])
        return from_generators([[x[-1], *x[:-1]] for x in rows], rays)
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
    inhomogeneous = any(name.startswith(_INHOMOGENEOUS) for name in given)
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
    if any(a.denominator != 1 for row in given.get("strict_inequalities", ()) for a in row):
        raise ValueError("Normaliz allows only integers in strict_inequalities")
    ieqs += [[-1, *a] for a in given.get("strict_inequalities", ())]
    for name in _SIGNS:
        for signs in given.get(name, ()):
            check_size(len(ieqs) + sum(map(bool, signs)), n)
            ieqs += _sign_rows(signs, -1 if name == "strict_signs" else 0)
    # With no inequality at all Normaliz takes the positive orthant; signs of 0 count as none.
    if "nonnegative" in given or not (ieqs or any(name in given for name in _INEQUALITIES)):
        check_size(len(ieqs) + n, n)
        ieqs += nonnegativity(range(1, n + 1), n + 1)
    return from_constraints(ieqs, eqns + ([[-1, *section]] if section else []))


def _sign_rows(signs: list[Any], constant: int) -> list[list[Any]]:
    if not set(signs) <= {-1, 0, 1}:
        raise ValueError("signs must be -1, 0 or 1")
    n = len(signs)
    return [[constant, *(s * (i == j) for i in range(n))] for j, s in enumerate(signs) if s]
