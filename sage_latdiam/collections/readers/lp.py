"""LP files, in the dialect of CPLEX, Gurobi and HiGHS."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from .entry import Entry
from .highs_model import limit, read_model, relaxation
from .text import DEFAULTS, Line, Options, fault, number

_SECTIONS = {
    "min": r"(?:min|max)(?:imi[sz]e|imum)?",
    "st": r"subject\s+to|such\s+that|s\.?t\.?",
    "bounds": r"bounds?",
    "binary": r"bin(?:ary|aries)?",
    "general": r"gen(?:erals?)?|integers?",
    "end": r"end",
    "refused": r"semi-?continuous|semis?|sos[12]?|general\s+constraints|lazy\s+constraints"
    r"|user\s+cuts|pwl(?:obj)?",
}
_SECTION = re.compile(
    "(?:"
    + "|".join(f"(?P<{k}>{x})" for k, x in reversed(_SECTIONS.items()))
    + r")(?=\s|$|:$)(?!\s+:):?",
    re.IGNORECASE,
)
_TOKEN = re.compile(
    r"(?P<N>(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|inf(?:inity)?(?![^\s<>=+-]))"
    r"|(?P<R>[<>]=?|=[<>]?)|(?P<S>[+-])"
    r"|(?P<V>[^\s<>=:*^\[\]/+-](?:[^\s<>=:*^\[\]+-]|\[[^\s\]]*\])*)(?P<L>\s*:)?|\S",
    re.IGNORECASE,
)
# A statement, in the kinds of its tokens: Label, Sign, Number, Variable, Relation, Free.
_STATEMENTS = {
    "st": re.compile(r"L?(?:S*N?V(?:S+N?V)*)?RS*N"),
    "bounds": re.compile(r"S*NRV(?:RS*N)?|VRS*N|VF"),
    "binary": re.compile("V"),
    "general": re.compile("V"),
}
_RELATIONS = {"<": "<=", "=<": "<=", ">": ">=", "=>": ">="}

Token = tuple[int, str, str]


def recognise(suffix: str, head: list[Line]) -> bool:
    """Tell whether a file opens an objective, and has a later section or an LP file's name."""
    texts = [line.strip() for _, line in head]
    names = {match.lastgroup for text in texts if (match := _SECTION.match(text))}
    if suffix == ".lp" and any(re.search("[<>=]", text) for text in texts):
        return True
    alone = any(re.fullmatch(r"(?i)(?:min|max)imi[sz]e:?", text) for text in texts)
    return alone or ("min" in names and bool(names & {"st", "bounds"}))


def read(path: Path, lines: Iterator[Line], options: Options = DEFAULTS) -> Iterator[Entry]:
    """Yield the linear relaxation, with the variables in the order of their first mention."""
    columns: dict[str, int] = {}
    sections: dict[str, list[Any]] = {name: [] for name in _STATEMENTS}
    for section, tokens in _sections(path, lines):
        kinds, position = "".join(kind for _, kind, _ in tokens), 0
        for _, kind, text in tokens:
            if kind == "V":
                columns.setdefault(text, len(columns))
        while section != "min" and position < len(tokens):
            match, at = _STATEMENTS[section].match(kinds, position), tokens[position][0]
            try:
                if match is None:
                    raise ValueError(_unsupported(tokens[position : position + 12]))
                sections[section] += _words(tokens[position : match.end()], columns, options)
            except ValueError as error:
                raise fault(path, at, error) from None
            position = match.end()
    words: list[Any] = ["min\n", *(f" + v{j}\n" for j in columns.values())]
    for name, own in sections.items():
        words += [f"{name}\n", *own] if own else []
    yield relaxation(path, "LP", *read_model(path, ".lp", [*words, "end\n"]))


def _sections(path: Path, lines: Iterator[Line]) -> list[tuple[str, list[Token]]]:
    found: list[tuple[str, list[Token]]] = []
    at = 1
    for at, line in lines:
        line = line.partition("\\")[0].strip()
        if line.endswith(";") and re.match(r"(?i)(?:max|min)\w*:", line):
            raise fault(path, at, "lp_solve's dialect is not supported; have it write MPS")
        if line and found and found[-1][0] == "end":
            raise fault(path, at, "there is text after End; remove it, or begin it with \\")
        if match := _SECTION.match(line):
            if match["refused"]:
                raise fault(path, at, f"the section {match[0]!r} is not supported; remove it")
            found.append((match.lastgroup or "", []))
            line = line[match.end() :]
        if found:
            found[-1][1].extend(_token(at, x, found[-1][0]) for x in _TOKEN.finditer(line))
        if re.search("[<>=]", line) and (not found or found[-1][0] == "min"):
            raise fault(path, at, "a constraint must come after Minimize and Subject To")
    if not found or found[-1] != ("end", []):
        raise fault(path, at, "the file is cut short: End is missing")
    return found[:-1]


def _token(at: int, match: re.Match[str], section: str) -> Token:
    is_free = section == "bounds" and match[0].lower() == "free"
    return at, "F" if is_free else match.lastgroup or "?", match[0]


def _unsupported(tokens: list[Token]) -> str:
    text = " ".join(token[2] for token in tokens if token[0] == tokens[0][0])
    if re.search(r"\^|\*|\[ ", text):
        return "quadratic constraints are not supported; remove them"
    if "- >" in text:
        return "indicator constraints are not supported; remove them"
    return f"{text[:60]!r} is not supported; write variables on the left, one number on the right"


def _words(statement: list[Token], columns: dict[str, int], options: Options) -> list[Any]:
    """Return a statement with exact numbers, each variable once, and no name of its own."""
    words: list[Any] = []
    terms: dict[int, Any] = {}
    sign, factor = 1, None
    for (_, kind, text), following in zip(statement, [*statement[1:], (0, "", "")], strict=True):
        if kind == "S":
            sign = -sign if text == "-" else sign
        elif kind == "N" and following[1] == "V":
            factor = number(text, options.exact_decimals)
        elif kind == "N":
            words.append(sign * limit(text, options))
        elif kind == "V":
            terms[columns[text]] = terms.get(columns[text], 0) + sign * (
                1 if factor is None else factor
            )
        elif kind in "RF":
            words += _sum(terms) + [f" {_RELATIONS.get(text, text)} "]
            terms = {}
        if kind in "VR" or (kind == "N" and following[1] != "V"):
            sign, factor = 1, None
    return [*words, *_sum(terms), "\n"]


def _sum(terms: dict[int, Any]) -> list[Any]:
    if list(terms.values()) == [1]:
        return [f" v{j} " for j in terms]
    return [word for j, a in terms.items() for word in ("-" if a < 0 else "+", abs(a), f"v{j} ")]
