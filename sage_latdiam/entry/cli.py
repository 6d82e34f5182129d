"""The command ``sage-latdiam``."""

from __future__ import annotations

import argparse
import json
import os
import re
import sys
import warnings
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any, NoReturn

from sage.geometry.lattice_polytope import ReflexivePolytopes

from sage_latdiam._version import __version__
from sage_latdiam.arithmetic.rationals import rational, sage_number, show
from sage_latdiam.collections.delta.known_bounds import max_diameter, max_diameter_table
from sage_latdiam.collections.readers.entry import Entry
from sage_latdiam.collections.readers.files import READERS, read_entries
from sage_latdiam.collections.readers.text import numbers
from sage_latdiam.collections.surveys import survey
from sage_latdiam.questions.bounds.parameter_k import lattice_k
from sage_latdiam.questions.bounds.theorems import diameter_bounds
from sage_latdiam.questions.diameter import edge_diameter
from sage_latdiam.questions.paths.constructive import constructive_path
from sage_latdiam.skeletons.conversion import with_vertices

Answers = Iterator[tuple[Any, Any]]
"""What a command prints: each time the text, and the data for ``--json``."""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message}; see --help\n")


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line and return its exit status."""
    words = sys.argv[1:] if argv is None else argv
    # The space keeps argparse from taking a vertex such as -1,0 for an option.
    arguments = _parser().parse_args([" " * bool(re.match(r"-\d", w)) + w for w in words])
    try:
        with warnings.catch_warnings():
            warnings.showwarning = _show_warning
            for text, data in arguments.command(arguments):
                print(_json(data) if arguments.json else text, flush=True)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (ValueError, TypeError, OSError, RuntimeError) as error:
        print("sage-latdiam:", " ".join(str(error).split()), file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("sage-latdiam: interrupted", file=sys.stderr)
        return 130
    return 0


def _show_warning(message: object, *where: Any, **how: Any) -> None:
    print("sage-latdiam: warning:", message, file=sys.stderr)


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="sage-latdiam", description="The edge diameter of lattice polytopes.")
    parser.add_argument("--version", action="version", version=__version__)
    parser.add_argument("--json", action="store_true", help="print JSON, one value a line")
    commands = parser.add_subparsers(required=True, metavar="{report,path,survey,table}")
    report, path, sweep, table = parsers = [
        commands.add_parser(name, help=command.__doc__, description=command.__doc__)
        for name, command in _COMMANDS.items()
    ]
    for sub, command in zip(parsers, _COMMANDS.values(), strict=True):
        sub.set_defaults(command=command)
        sub.add_argument(
            "--json", action="store_true", default=argparse.SUPPRESS, help="print JSON"
        )
    for sub in report, path:
        sub.add_argument(
            "file", metavar="FILE", help="points or inequalities, in any format of --format"
        )
    for sub in report, path, sweep:
        sub.add_argument(
            "--reduce", action="store_true", help="use the least k of any affine image"
        )
        sub.add_argument("--format", choices=READERS, help="the file's format, if it is ambiguous")
        sub.add_argument(
            "--exact-decimals", action="store_true", help="take decimals such as 0.333 as written"
        )
    for end in "uv":
        path.add_argument(end, metavar=end.upper(), help="a vertex, such as 0,1/2,-1")
    path.add_argument("--index", type=int, help="which polytope of the file, counted from 0")
    path.add_argument("--method", default="del_pia_michini", help="or kleinschmidt_onn")
    sweep.add_argument("source", metavar="SOURCE", help="a file, reflexive2 or reflexive3")
    sweep.add_argument("-o", "--output", help="a .csv or .jsonl file for the rows; resumes")
    sweep.add_argument("-j", "--jobs", type=int, help="processes (default: all cores)")
    sweep.add_argument(
        "--time-limit", type=float, metavar="SECONDS", help="make a slower polytope an error row"
    )
    table.add_argument("-d", default="1-6", help="dimensions (default: 1-6)")
    table.add_argument("-k", default="1-10", help="values of k (default: 1-10)")
    table.add_argument("--latex", action="store_true", help="print LaTeX")
    return parser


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
        line = ", ".join(f"{name} {show(value)}" for name, value in data.items())
        text = f"{entry.place}: read as {entry.reading}\n{line}\n{bounds}\n"
        yield text, data | {"bounds": dict(bounds), "read_as": entry.reading}


def _path(arguments: argparse.Namespace) -> Answers:
    """Build and verify the proof's path between two vertices."""
    start = max(arguments.index or 0, 0)
    found = list(islice(_entries(arguments), start, start + 1 + (arguments.index is None)))
    if len(found) > 1:
        raise ValueError(f"{arguments.file} holds several polytopes; choose one with --index")
    if not found or start != (arguments.index or 0):
        raise ValueError(f"{arguments.file} has no polytope with index {arguments.index}")
    u, v = (
        numbers(re.sub(r"[][(),;]", " ", end), arguments.exact_decimals)
        for end in (arguments.u, arguments.v)
    )
    path = constructive_path(found[0].skeleton(), u, v, arguments.method, arguments.reduce)
    data = {"length": path.length(), "bound": path.bound(), "verified": path.verify()}
    data |= {"vertices": list(path), "steps": [step._asdict() for step in path.steps()]}
    yield "\n".join([*(f"({', '.join(map(show, x))})" for x in path), str(path.explain())]), data


def _survey(arguments: argparse.Namespace) -> Answers:
    """Measure every polytope of a file or database, and print a summary."""
    source = arguments.source
    database = re.fullmatch(r"reflexive(?:polytopes)?[-:(]?([23])\)?", source, re.IGNORECASE)
    if database and not os.path.exists(source):
        source = ReflexivePolytopes(int(database[1]))
    result = survey(
        source,
        arguments.output,
        arguments.jobs,
        None,
        arguments.reduce,
        arguments.format,
        arguments.exact_decimals,
        arguments.time_limit,
    )
    summary = result.summary()
    if len(result) == summary["errors"]["count"] > 0:
        raise ValueError(f"no polytope could be handled: {result[0].error}")
    yield result, summary


def _table(arguments: argparse.Namespace) -> Answers:
    """Print what is known of delta(d, k)."""
    dimensions, ks = _span(arguments.d), _span(arguments.k)
    table = max_diameter_table(dimensions, ks)
    names = "d", "k", "lower", "upper", "lower_source", "upper_source"
    known = (max_diameter(d, k) for d in dimensions for k in ks)
    data = [{name: getattr(entry, name) for name in names} for entry in known]
    yield table._latex_() if arguments.latex else table, data


_COMMANDS = {"report": _report, "path": _path, "survey": _survey, "table": _table}


def _span(text: str) -> range:
    match = re.fullmatch(r"(\d+)(?:(?:-|\.\.|:)(\d+))?", text)
    first, last = numbers(f"{match[1]} {match[2] or match[1]}") if match else (1, 0)
    if last < first:
        raise ValueError(f"{text.strip()!r} is not a number or a range such as 2-6")
    return range(first, last + 1)


def _json(x: Any) -> str:
    """Write a vector as a list and a fraction as a string; long numbers get GMP's digits."""
    if x is None or isinstance(x, (bool, str)):
        return json.dumps(x)
    if isinstance(x, dict):
        keys = (key if isinstance(key, str) else _json(key) for key in x)
        pairs = zip(map(json.dumps, keys), map(_json, x.values()), strict=True)
        return "{" + ", ".join(map(": ".join, pairs)) + "}"
    if isinstance(x, (list, tuple)) or hasattr(x, "pairwise_product"):
        return "[" + ", ".join(map(_json, x)) + "]"
    value = sage_number(rational(x))
    return str(value) if value.denominator() == 1 else f'"{value!s}"'
