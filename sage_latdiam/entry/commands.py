"""What each command of ``sage-latdiam`` computes, as text and as data."""

from __future__ import annotations

import argparse
import os
import re
import sys
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from sage.geometry.lattice_polytope import ReflexivePolytopes

from sage_latdiam.arithmetic.rationals import show
from sage_latdiam.collections.delta.known_bounds import max_diameter, max_diameter_table
from sage_latdiam.collections.delta.search_result import (
    SearchResult,
    load_certificate,
    search_diameter,
)
from sage_latdiam.collections.readers.entry import Entry
from sage_latdiam.collections.readers.files import read_entries
from sage_latdiam.collections.readers.text import numbers
from sage_latdiam.collections.streams import STDOUT, located
from sage_latdiam.collections.surveys import survey
from sage_latdiam.collections.surveys.output import Stream
from sage_latdiam.questions.bounds.known_values import CERTIFICATES, certified
from sage_latdiam.questions.bounds.parameter_k import lattice_k
from sage_latdiam.questions.bounds.theorems import diameter_bounds
from sage_latdiam.questions.bounds.width import lattice_width
from sage_latdiam.questions.diameter import edge_diameter
from sage_latdiam.questions.facets import dual_diameter, hirsch_slack
from sage_latdiam.questions.paths.constructive import constructive_path
from sage_latdiam.skeletons.conversion import with_vertices

Answers = Iterator[tuple[Any, Any]]
"""What a command prints: each time the text, and the data for ``--json``."""


def _entries(arguments: argparse.Namespace) -> Iterator[Entry]:
    return read_entries(arguments.file, arguments.format, arguments.exact_decimals)


def _report(arguments: argparse.Namespace) -> Answers:
    """Print the size, k, diameter and bounds of each polytope in a file."""
    for index, entry in enumerate(_entries(arguments)):
        P = with_vertices(entry.skeleton())
        bounds = diameter_bounds(P, arguments.reduce)
        data = {
            "index": index,
            "dim": P.dim(),
            "vertices": P.n_vertices(),
            "edges": P.graph().n_edges,
            "k": lattice_k(P, arguments.reduce),
            "bound": bounds["del_pia_michini"],
            "diameter": edge_diameter(P),
        }
        if arguments.all:
            data |= {f.__name__: f(P) for f in (dual_diameter, hirsch_slack, lattice_width)}
        line = ", ".join(f"{name} {show(value)}" for name, value in data.items())
        text = f"{entry.place}: read as {entry.reading}\n{line}\n{bounds}\n"
        yield text, data | {"bounds": dict(bounds), "read_as": entry.reading}


def _path(arguments: argparse.Namespace) -> Answers:
    """Build and verify the proof's path between two vertices, by default a diametral pair."""
    start = max(arguments.index or 0, 0)
    found = list(islice(_entries(arguments), start, start + 1 + (arguments.index is None)))
    if len(found) > 1:
        raise ValueError(f"{arguments.file} holds several polytopes; choose one with --index")
    if not found or start != (arguments.index or 0):
        raise ValueError(f"{arguments.file} has no polytope with index {arguments.index}")
    u, v = (
        None if end is None else numbers(re.sub(r"[][(),;]", " ", end), arguments.exact_decimals)
        for end in (arguments.u, arguments.v)
    )
    path = constructive_path(found[0].skeleton(), u, v, arguments.method, arguments.reduce)
    data = {"length": path.length(), "bound": path.bound(), "verified": path.verify()}
    data |= {"vertices": list(path), "steps": [step._asdict() for step in path.steps()]}
    yield "\n".join([*(f"({', '.join(map(show, x))})" for x in path), str(path.explain())]), data


def _survey(arguments: argparse.Namespace) -> Answers:
    """Measure every polytope of a file or database, and print a summary."""
    source, output = arguments.source, arguments.output
    if output is STDOUT:
        output = Stream(sys.stdout, not arguments.json, arguments.reduce, arguments.exact_decimals)
    database = re.fullmatch(r"reflexive(?:polytopes)?[-:(]?([23])\)?", str(source), re.IGNORECASE)
    if database and not os.path.exists(source):
        source = ReflexivePolytopes(int(database[1]))
    result = survey(
        source,
        output,
        arguments.jobs,
        None,
        arguments.reduce,
        arguments.format,
        arguments.exact_decimals,
        arguments.time_limit,
    )
    summary = result.summary()
    if len(result) == summary["errors"]["count"] > 0:
        raise ValueError(f"no polytope could be handled: {result._first_error}")
    yield result, summary


def _table(arguments: argparse.Namespace) -> Answers:
    """Print what is known of delta(d, k)."""
    dimensions, ks = _span(arguments.d), _span(arguments.k)
    table = max_diameter_table(dimensions, ks)
    names = "d", "k", "lower", "upper", "lower_source", "upper_source"
    known = (max_diameter(d, k) for d in dimensions for k in ks)
    data = [{name: getattr(entry, name) for name in names} for entry in known]
    yield table._latex_() if arguments.latex else table, data


def _search(arguments: argparse.Namespace) -> Answers:
    """Decide whether a lattice polytope in [0, K]^D can have so large a diameter."""
    if arguments.output and not located(arguments.output).parent.is_dir():
        raise ValueError(f"there is no folder for {arguments.output}; create it first")
    question = arguments.d, arguments.k, arguments.diameter
    result = search_diameter(*question, arguments.time_limit, arguments.checkpoint, arguments.jobs)
    is_decided = result.status != "unknown"
    if arguments.output and is_decided:
        result.save(arguments.output)
    verified = result.status == "found" or (
        is_decided and arguments.verify and result.verify(arguments.jobs)
    )
    points = [x.vector() for x in result.witness().vertices()] if result.status == "found" else []
    lines = [repr(result) + ", verified" * verified, *points]
    lines += [f"{u} to {v}" for u, v in result.open_pairs]
    data = _claim(result) | {
        "verified": verified,
        "witness": points,
        "open_pairs": result.open_pairs,
    }
    yield "\n".join(map(str, lines)), data


def _verify(arguments: argparse.Namespace) -> Answers:
    """Check certificates of the search."""
    own = {CERTIFICATES / name: (*size, bound + 1) for size, (bound, name) in certified().items()}
    for file in map(located, arguments.files or sorted(own)):
        result = load_certificate(file)
        claim = result.d, result.k, result.diameter
        if file in own and (own[file], result.status) != (claim, "impossible"):
            raise ValueError(f"{file} does not prove what its name says")
        if arguments.dimacs:
            folder = Path(arguments.dimacs, file.name.partition(".")[0])
            count = len(result.write_dimacs(folder))
            text = f"{result}, if the {count} formulas in {folder} are unsatisfiable"
            yield text, _claim(result) | {"verified": False, "formulas": count}
        else:
            yield (
                f"{result}, verified",
                _claim(result) | {"verified": result.verify(arguments.jobs)},
            )


def _claim(result: SearchResult) -> dict[str, Any]:
    return {name: getattr(result, name) for name in ("d", "k", "diameter", "status")}


COMMANDS = {
    "report": _report,
    "path": _path,
    "survey": _survey,
    "table": _table,
    "search": _search,
    "verify": _verify,
}


def _span(text: str) -> range:
    match = re.fullmatch(r"(\d+)(?:(?:-|\.\.|:)(\d+))?", text)
    first, last = numbers(f"{match[1]} {match[2] or match[1]}") if match else (1, 0)
    if last < first:
        raise ValueError(f"{text.strip()!r} is not a number or a range such as 2-6")
    return range(first, last + 1)
