"""The command ``sage-latdiam``: its arguments, output and errors."""

from __future__ import annotations

import argparse
import json
import os
import re
import sys
import warnings
from collections.abc import Sequence
from typing import Any, NoReturn

from sage_latdiam._version import __version__
from sage_latdiam.arithmetic.rationals import rational, sage_number
from sage_latdiam.processes.streams import STDIN, STDOUT
from sage_latdiam.readers.files import READERS

from .commands import COMMANDS


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message}; see --help\n")


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line and return its exit status."""
    words = sys.argv[1:] if argv is None else argv
    # The space keeps argparse from taking a vertex such as -1,0 for an option.
    arguments = _parser().parse_args([" " * bool(re.match(r"-\d", w)) + w for w in words])
    screen = sys.stderr if getattr(arguments, "output", None) is STDOUT else sys.stdout
    try:
        with warnings.catch_warnings():
            warnings.showwarning = _show_warning
            for text, data in arguments.command(arguments):
                print(_json(data) if arguments.json else text, file=screen, flush=True)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (ValueError, TypeError, OSError, RuntimeError, ImportError) as error:
        print("sage-latdiam:", " ".join(str(error).split()), file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("sage-latdiam: interrupted", file=sys.stderr)
        return 130
    return 0


def _show_warning(message: object, *where: Any, **how: Any) -> None:
    print("sage-latdiam: warning:", message, file=sys.stderr)


def _input(name: str) -> Any:
    return STDIN if name == "-" else name


def _output(name: str) -> Any:
    return STDOUT if name == "-" else name


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="sage-latdiam", description="The edge diameter of lattice polytopes.")
    parser.add_argument("--version", action="version", version=__version__)
    parser.add_argument("--json", action="store_true", help="print JSON, one value a line")
    commands = parser.add_subparsers(
        required=True, metavar="{report,path,survey,table,search,verify}"
    )
    report, path, sweep, table, search, verify = parsers = [
        commands.add_parser(name, help=command.__doc__, description=command.__doc__)
        for name, command in COMMANDS.items()
    ]
    for sub, command in zip(parsers, COMMANDS.values(), strict=True):
        sub.set_defaults(command=command)
        sub.add_argument(
            "--json", action="store_true", default=argparse.SUPPRESS, help="print JSON"
        )
    for sub in report, path:
        sub.add_argument(
            "file", type=_input, metavar="FILE", help="points or inequalities; - is standard input"
        )
    for sub in report, path, sweep:
        sub.add_argument(
            "--reduce", action="store_true", help="use the least k of any affine image"
        )
        sub.add_argument("--format", choices=READERS, help="the file's format, if it is ambiguous")
        sub.add_argument(
            "--exact-decimals", action="store_true", help="take decimals such as 0.333 as written"
        )
    report.add_argument(
        "--all", action="store_true", help="add the dual diameter, Hirsch slack and lattice width"
    )
    report.add_argument(
        "--proof",
        dest="output",
        type=_output,
        metavar="OUT",
        help="write a proof of the diameter: JSON, perhaps .gz or .xz; - prints it",
    )
    ends = {
        "u": "a vertex, such as 0,1/2,-1 (default: a diametral pair)",
        "v": "another (default: one farthest from U)",
    }
    for end, meaning in ends.items():
        # With nargs="?" no option could stand between the file and the ends.
        path.add_argument(end, metavar=f"[{end.upper()}]", help=meaning).required = False
    path.add_argument("--index", type=int, help="which polytope of the file, counted from 0")
    path.add_argument("--method", default="del_pia_michini", help="or kleinschmidt_onn")
    sweep.add_argument(
        "source", type=_input, metavar="SOURCE", help="a file, -, reflexive2 or reflexive3"
    )
    sweep.add_argument(
        "-o",
        "--output",
        type=_output,
        help="a .csv or .jsonl file for the rows, which resumes; - prints them",
    )
    for sub in sweep, search, verify:
        sub.add_argument("-j", "--jobs", type=int, help="processes (default: all cores)")
    sweep.add_argument(
        "--time-limit", type=float, metavar="SECONDS", help="make a slower polytope an error row"
    )
    table.add_argument("-d", default="1-6", help="dimensions (default: 1-6)")
    table.add_argument("-k", default="1-10", help="values of k (default: 1-10)")
    table.add_argument("--latex", action="store_true", help="print LaTeX")
    for name in "d", "k", "diameter":
        search.add_argument(name, type=int, metavar=name.upper())
    search.add_argument(
        "-o", "--output", type=_output, help="a file for the certificate or the witness, or -"
    )
    search.add_argument("--checkpoint", metavar="FILE", help="keep finished work there; resumes")
    search.add_argument("--time-limit", type=float, metavar="SECONDS", help="then it is unknown")
    search.add_argument("--verify", action="store_true", help="check the certificate as well")
    verify.add_argument(
        "files", nargs="*", type=_input, metavar="FILE", help="default: the package's own"
    )
    verify.add_argument("--dimacs", metavar="FOLDER", help="write the formulas instead of solving")
    return parser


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
