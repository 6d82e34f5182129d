"""Normaliz input that describes a polytope."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import dropwhile
from pathlib import Path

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
    Matrix,
    Numbers,
    Options,
    begins_with_numbers,
    check_size,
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
    texts = list(dropwhile(lambda text: not begins_with_numbers(text.split()), texts))
    # The two sizes stand on one line or on two, and something follows them.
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
    """Return the polytope that the types describe together, in a space of dimension ``n``."""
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
        return from_generators([[q, *scaled] for *scaled, q in rows], rays)
    if not generators:
        return _solutions(given, n, section)
    if section is None or any(map(any, given.get("subspace", ()))):
        raise ValueError(f"{UNBOUNDED}; a cone needs a grading or a dehomogenization")
    rays = given.get("cone", [])
    degrees = [sum(a * b for a, b in zip(section, x, strict=True)) for x in rays]
    if any(degree <= 0 and any(x) for degree, x in zip(degrees, rays, strict=True)):
        raise ValueError(f"{UNBOUNDED}, as a generator's degree is not positive")
    return Entry([[quotient(a, q) for a in x] for q, x in zip(degrees, rays, strict=True) if q])


def _section(given: Matrices, n: int) -> Numbers | None:
    """Return the form that is 1 on the polytope, if the input is homogeneous."""
    inhomogeneous = any(name.startswith(_INHOMOGENEOUS) for name in given)
    if "dehomogenization" in given and inhomogeneous:
        raise ValueError("Normaliz does not allow a dehomogenization with inhomogeneous input")
    gradings = list(given.get("grading", []))
    if "total_degree" in given:
        gradings.append([1] * n)
    forms = given.get("dehomogenization") or gradings
    if len(forms) > 1:
        raise ValueError("there is more than one grading or dehomogenization; keep one")
    return forms[0] if forms and not inhomogeneous else None


def _solutions(given: Matrices, n: int, section: Numbers | None) -> Entry:
    """Return the polytope of the constraints, cut where the form ``section`` is 1."""
    ieqs, eqns = _constant_first(given, "inequalities"), _constant_first(given, "equations")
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
    if section:
        eqns.append([-1, *section])
    return from_constraints(ieqs, eqns)


def _constant_first(given: Matrices, name: str) -> Matrix:
    """Return the homogeneous and the inhomogeneous rows of a type, each as ``[b, a1, ...]``."""
    homogeneous: Matrix = [[0, *a] for a in given.get(name, ())]
    return homogeneous + [[b, *a] for *a, b in given.get(f"inhom_{name}", ())]


def _sign_rows(signs: Numbers, constant: int) -> Matrix:
    """Return the inequality ``constant + sign * x_j >= 0`` for each sign that is not 0."""
    if not set(signs) <= {-1, 0, 1}:
        raise ValueError("signs must be -1, 0 or 1")
    rows: Matrix = []
    for j, sign in enumerate(signs):
        if sign:
            coefficients: Numbers = [0] * len(signs)
            coefficients[j] = sign
            rows.append([constant, *coefficients])
    return rows
