"""From points or inequalities to the diameter and k, beside lrs, plain Sage and polymake.

python benchmarks/raw_input.py [lrs] [sage] [points]; everything runs on one core.
"""

import io
import os
import resource
import subprocess
import sys
import tempfile
from contextlib import redirect_stdout
from pathlib import Path
from statistics import geometric_mean

os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:1])

import cases  # noqa: E402
import inputs  # noqa: E402
from common import Polyhedron, polymake_seconds, sage_graph, seconds  # noqa: E402

from sage_latdiam import edge_diameter, lattice_k  # noqa: E402
from sage_latdiam.entry.cli import main  # noqa: E402
from sage_latdiam.processes import Workers  # noqa: E402
from sage_latdiam.readers.common.entry import Entry  # noqa: E402

CUT_OFF = 20

# Run from a small process, since a child's peak memory starts at its parent's.
PEAK = """import os, sys
print(os.wait4(os.spawnv(os.P_NOWAIT, sys.argv[1], sys.argv[1:]), 0)[2].ru_maxrss)"""


def beside_lrs() -> None:
    with tempfile.TemporaryDirectory() as folder:
        files = [*sorted(inputs.DATA.glob("hirsch/*.ine")), *inputs.DATA.glob("inputs/slow_*.ine")]
        for d, m in (8, 42), (8, 109), (10, 45):
            files.append(Path(folder, f"simple, d = {d}, m = {m}"))
            files[-1].write_text(inputs.as_ine(inputs.random_simple(d, m)))
        for file in files:
            lrs, _ = seconds(
                lambda f=file: subprocess.run(["lrs", f, os.devnull], capture_output=True)
            )
            command = [
                sys.executable,
                "-c",
                PEAK,
                sys.executable,
                "-m",
                "sage_latdiam",
                "report",
                file,
            ]
            whole, run = seconds(
                lambda c=command: subprocess.run(c, capture_output=True, text=True)
            )
            _, line, *_, peak = run.stdout.splitlines()
            text = f"lrs {lrs:.2f} s, command {whole:.2f} s ({whole / lrs:.2f} times)"
            if lrs < 5:
                with redirect_stdout(io.StringIO()):
                    work = seconds(main, ["report", str(file)])[0]
                text += f", without start-up {work:.2f} s ({work / lrs:.2f} times)"
            print(f"{file.name}, {line.split(', ')[2]}: {text}, {int(peak) >> 10} MB", flush=True)


def by_sage(given: list | inputs.Constraints) -> tuple[float, int]:
    arguments = given._asdict() if isinstance(given, inputs.Constraints) else {"vertices": given}
    return seconds(lambda: sage_graph(Polyhedron(**arguments)).diameter())


def by_us(given: list | inputs.Constraints) -> tuple[float, int]:
    def work() -> int:
        entry = Entry(**given._asdict()) if isinstance(given, inputs.Constraints) else Entry(given)
        skeleton = entry.skeleton()
        lattice_k(skeleton)
        return edge_diameter(skeleton)

    return seconds(work)


def best(work, *arguments) -> tuple[float, int]:
    """Repeat quick work, for its least time."""
    runs = [work(*arguments)]
    while sum(run[0] for run in runs) < 1 and len(runs) < 30:
        runs.append(work(*arguments))
    return min(runs)


def beside_sage() -> None:
    """The goal on every input is at most 1.5 times Sage's time, plus half a second."""
    ratios, of_goal = [], []
    for name, make in (cases.POINTS | cases.CONSTRAINTS).items():
        given = make()
        ours, diameter = best(by_us, given)
        with Workers(1) as workers:
            task = workers.submit(best, by_sage, given, time_limit=CUT_OFF)
            workers.wait()
        sage, expected = task.values[0] if task.values else (CUT_OFF, diameter)
        assert diameter == expected
        ratios.append(sage / ours)
        of_goal.append(ours / (1.5 * sage + 0.5))
        shown = f"{sage:.4f} s" if task.values else f"{task.state} at {task.seconds:.0f} s"
        print(f"{name}: Sage {shown}, ours {ours:.4f} s ({sage / ours:.1f} times)", flush=True)
    print(f"geometric mean {geometric_mean(ratios):.1f} times, worst {min(ratios):.1f} times")
    print(f"the worst input takes {max(of_goal):.0%} of the time that the goal allows")


def from_points() -> None:
    points = inputs.cuts(7)
    theirs = polymake_seconds(
        f"my $v = new Matrix({[[1, *x] for x in points]});",
        "graph::diameter(graph_from_vertices($v))",
    )
    ours = best(by_us, points)[0]
    print(f"cuts of K7: polymake {theirs:.2f} s, ours {ours:.3f} s ({theirs / ours:.0f} times)")
    for name, points in ("matchings of K8", inputs.matchings(8)), ("tours of 8", inputs.tours(8)):
        time, diameter = by_us(points)
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10
        print(f"{name}: diameter {diameter} in {time:.2f} s, peak so far {peak} MB", flush=True)


if __name__ == "__main__":
    parts = {"points": from_points, "lrs": beside_lrs, "sage": beside_sage}
    for part in sys.argv[1:] or parts:
        parts[part]()
