"""Check a certificate that no polytope reaches a diameter, or write its formulas for others to."""

from __future__ import annotations

from collections.abc import Iterator
from copy import copy
from pathlib import Path
from typing import Any

from sage_latdiam.delta.solvers import solver
from sage_latdiam.display.progress import Progress
from sage_latdiam.processes import Workers
from sage_latdiam.processes.forked import TICK

from .clauses import Clauses
from .cube import Cube, Rejected, check_cover, require

SOLVER = "glucose42"
"""Not the search's solver."""

Claim = tuple[str, Cube, dict[str, Any], dict[str, Any]]
"""A name, the bounds proven before a step, that step, and one of its parts."""


def claims(data: dict[str, Any]) -> Iterator[Claim]:
    """Yield the formulas on whose refutation the proof rests, and check all else."""
    cube = Cube(data["k"], None)
    for number, step in enumerate(data["steps"]):
        require(max(cube.d, 2) <= step["dimension"] <= data["d"], f"step {number} is out of order")
        while cube.d < step["dimension"]:
            cube = Cube(cube.k, cube)
        try:
            _check_step(cube, step)
        except Rejected as fault:
            raise Rejected(f"step {number}: {fault}") from None
        before = copy(cube)
        before.bound = cube.bound.copy()
        for position, part in enumerate(step["parts"]):
            yield f"step {number}, part {position}", before, step | {"parts": []}, part
        cube.tighten(step["u"], step["v"], step["distance"] - 1)
    while cube.d < data["d"]:
        cube = Cube(cube.k, cube)
    u, v = divmod(int(cube.bound.argmax()), len(cube.points))
    require(
        int(cube.bound[u, v]) < data["diameter"],
        f"a pair is missing: nothing keeps {cube.points[u]} and {cube.points[v]} nearer than that",
    )


def _check_step(cube: Cube, step: dict[str, Any]) -> None:
    u, v, parts = step["u"], step["v"], step["parts"]
    require(u != v and 0 <= min(u, v) <= max(u, v) < len(cube.points), "its pair is no pair")
    require(0 < step["distance"] <= cube.k * cube.d and parts, "it refutes nothing")
    require(
        all(bool(part["splits"]) == bool(step["lines"]) for part in parts), "a split is missing"
    )
    splits = [split for part in parts for split in part["splits"]]
    require(all(x and {*map(len, x)} == {cube.d} for x in splits), "a split has no functional")
    if splits:
        check_cover(cube, u, v, list(map(tuple, step["lines"])), [split[0] for split in splits])


def _refute(name: str, cube: Cube, step: dict[str, Any], part: dict[str, Any]) -> None:
    clauses = _clauses(name, cube, step, part)
    with solver(SOLVER) as sat:
        sat.append_formula(clauses.rows)
        for assumptions in clauses.cases or [[]]:
            if sat.solve(assumptions) is not False:
                ends = " and ".join(str(cube.points[step[end]]) for end in "uv")
                fault = f"its clauses allow distance {step['distance']} between {ends}"
                raise Rejected(f"{name}: {fault}, so that pair's bound is too small")


def _clauses(name: str, *claim: Any) -> Clauses:
    try:
        return Clauses(*claim)
    except Rejected as fault:
        raise Rejected(f"{name}: {fault}") from None


def verify(data: dict[str, Any], jobs: Any = None, executor: Any = None) -> None:
    """Raise ``Rejected`` unless the certificate proves that its diameter is impossible."""
    solver(SOLVER).delete()
    total = sum(1 for _ in claims(data))  # a gap in the cases is found before any long solve
    with Workers(jobs, executor) as workers, Progress("verifying", total, "formulas") as progress:

        def wait(most: int) -> None:
            while workers.pending() > most:
                for task in workers.wait(TICK):
                    task.result()
                    progress.update()
                progress.note()

        for claim in claims(data):
            wait(workers.capacity())
            workers.submit(_refute, *claim)
        wait(0)


def write_dimacs(data: dict[str, Any], folder: Path) -> list[Path]:
    """Write each formula, with a choice of one of its splits, to a file of its own."""
    folder.mkdir(parents=True, exist_ok=True)
    files = []
    with Progress("writing", unit="formulas") as progress:
        for claim in claims(data):
            clauses = _clauses(*claim)
            choices = [next(clauses.fresh) for _ in clauses.cases]
            rows = clauses.rows + [choices] * bool(choices)
            rows += [[-x, y] for x, case in zip(choices, clauses.cases, strict=True) for y in case]
            files.append(folder / (claim[0].replace(",", "").replace(" ", "-") + ".cnf"))
            with open(files[-1], "w") as file:
                file.write(f"p cnf {next(clauses.fresh) - 1} {len(rows)}\n")
                file.writelines(" ".join(map(str, row)) + " 0\n" for row in rows)
            progress.update()
    return files
