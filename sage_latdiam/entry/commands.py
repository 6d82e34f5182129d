"""What each command of ``sage-latdiam`` computes, as text and as data."""

from __future__ import annotations

import argparse
import os
import re
import sys
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from sage.geometry.lattice_polytope import ReflexivePolytopes

from sage_latdiam.arithmetic.rationals import coordinates, show
from sage_latdiam.delta.known_bounds import max_diameter, max_diameter_table
from sage_latdiam.delta.search_result import SearchResult, load_certificate, search_diameter
from sage_latdiam.processes.streams import STDOUT, located
from sage_latdiam.questions.bounds.known_values import CERTIFICATES, certified
from sage_latdiam.questions.bounds.parameter_k import lattice_k
from sage_latdiam.questions.bounds.theorems import diameter_bounds
from sage_latdiam.questions.bounds.width import lattice_width
from sage_latdiam.questions.diameter import edge_diameter
from sage_latdiam.questions.facets import dual_diameter, hirsch_slack
from sage_latdiam.questions.paths.constructive import constructive_path
from sage_latdiam.questions.proofs.maker import Given
from sage_latdiam.questions.proofs.proof import DiameterProof, proof_about
from sage_latdiam.readers.common.entry import Entry
from sage_latdiam.readers.common.text import numbers
from sage_latdiam.readers.files import read_entries
from sage_latdiam.skeletons.conversion import with_vertices
from sage_latdiam.surveys import survey
from sage_latdiam.surveys.output import Stream

Answers = Iterator[tuple[Any, Any]]
"""What a command prints: each time the text, and the data for ``--json``."""


def _entries(arguments: argparse.Namespace) -> Iterator[Entry]:
    return read_entries(arguments.file, arguments.format, arguments.exact_decimals)


def _report(arguments: argparse.Namespace) -> Answers:
    """Print the size, k, diameter and bounds of each polytope in a file."""
    entries = _entry_to_prove(arguments) if arguments.output else _entries(arguments)
    for index, entry in enumerate(entries):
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
        data |= {"bounds": dict(bounds), "read_as": entry.reading}
        if arguments.output:
            with entry.located():
                proof = proof_about(P, _as_written(entry))
            if proof.diameter != data["diameter"]:
                raise RuntimeError(f"the proven diameter is {proof.diameter}; please report this")
            if arguments.output is STDOUT:
                sys.stdout.write(proof._text())
            else:
                proof.save(arguments.output)
            text += f"{proof}, verified and written to {arguments.output}"
            data["proof"] = str(arguments.output)
        yield text, data


def _entry_to_prove(arguments: argparse.Namespace) -> Iterable[Entry]:
    """Return the file's only polytope, having refused what would fail after the work is done."""
    _check_folder(arguments.output)
    source, output = located(arguments.file), located(arguments.output)
    if output.is_dir():
        raise ValueError(f"{output} is a folder; give --proof the name of a file")
    if source.is_file() and output.is_file() and source.samefile(output):
        raise ValueError(f"the proof would overwrite {source}; give --proof another name")
    entries = list(islice(_entries(arguments), 2))
    if not entries:
        raise ValueError(f"{source} holds no polytope to prove anything about")
    if len(entries) > 1:
        raise ValueError(
            f"{source} holds several polytopes, and a proof is about one; "
            "save that one to a file of its own"
        )
    return entries


def _as_written(entry: Entry) -> Given | None:
    """Return a file's points or dense rows, neither scaled nor rid of repeats."""
    points, inequalities, equations = (
        [coordinates(row, None, "each row") for row in rows]
        for rows in (entry.points, entry.ieqs, entry.eqns)
    )
    return Given(points, inequalities, equations) if points or inequalities or equations else None


def _check_folder(output: Any) -> None:
    if output and not located(output).parent.is_dir():
        raise ValueError(f"there is no folder for {output}; create it first")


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
    _check_folder(arguments.output)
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
    """Check proofs of a diameter, and certificates of the search."""
    own = {CERTIFICATES / name: (*size, bound + 1) for size, (bound, name) in certified().items()}
    for file in map(located, arguments.files or sorted(own)):
        result = load_certificate(file)
        if file in own and not _refutes(result, own[file]):
            raise ValueError(f"{file} does not prove what its name says")
        if isinstance(result, DiameterProof):
            if arguments.dimacs:
                raise ValueError(f"{file} proves one diameter, and has no formulas for --dimacs")
            try:
                result.verify()
            except ValueError as error:
                raise ValueError(f"{file}: {error}") from None
            yield f"{result}, verified", result._summary() | {"verified": True}
        elif arguments.dimacs:
            folder = Path(arguments.dimacs, file.name.partition(".")[0])
            count = len(result.write_dimacs(folder))
            text = f"{result}, if the {count} formulas in {folder} are unsatisfiable"
            yield text, _claim(result) | {"verified": False, "formulas": count}
        else:
            yield (
                f"{result}, verified",
                _claim(result) | {"verified": result.verify(arguments.jobs)},
            )


def _refutes(result: SearchResult | DiameterProof, question: tuple[int, ...]) -> bool:
    if isinstance(result, DiameterProof):
        return False
    return result.status == "impossible" and (result.d, result.k, result.diameter) == question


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
