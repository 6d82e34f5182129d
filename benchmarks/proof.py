"""Making and checking a proof of the diameter, beside lrs listing the vertices.

    python benchmarks/proof.py [FILE.ine ...]

With no FILE it makes its own inputs. A public one is poly20dim21.ine, the counterexample to the
Hirsch conjecture of Matschke, Santos and Weibel, which the project Coq-Polyhedra publishes.
Times are processor seconds, child processes included.
"""

import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean

from cases import LONG_AND_SIMPLE
from common import need_program, processor_seconds
from inputs import as_ine, transport

from sage_latdiam import load_certificate
from sage_latdiam.entry.cli import main

_SHARED = "dual cyclic, d = 12, 24 rows", "42 random rows, d = 8", "30 rows of 200 bits, d = 8"
INPUTS = {name: LONG_AND_SIMPLE[name] for name in _SHARED} | {
    "transportation, 5 by 5": lambda: transport(
        [101, 203, 307, 419, 533], [97, 151, 211, 263, 841]
    ),
}


def compare(name: str, text: str, folder: Path) -> float:
    """Print the times for the text of a file, and return our time over that of lrs."""
    # After "end" a file may ask lrs to print each basis, which is more than listing the vertices.
    file, proof = folder / "input.ine", folder / "proof.json.gz"
    file.write_text(text.partition("\nend")[0] + "\nend\n")
    command = ["lrs", file, folder / "vertices.ext"]
    lrs, _ = processor_seconds(lambda: subprocess.run(command, check=True, capture_output=True))
    making, status = processor_seconds(main, ["report", str(file), "--proof", str(proof)])
    assert status == 0
    checking, _ = processor_seconds(lambda: load_certificate(proof).verify())
    ratio = (making + checking) / max(lrs, 0.01)
    print(
        f"{name}: lrs {lrs:.2f} s; reading, making, checking and saving {making:.1f} s; "
        f"loading and checking again {checking:.1f} s; together {ratio:.1f} times lrs; "
        f"{proof.stat().st_size / 1e6:.1f} MB"
    )
    return ratio


if __name__ == "__main__":
    need_program("lrs", "lrslib")
    texts = {name: Path(name).read_text() for name in sys.argv[1:]}
    texts = texts or {name: as_ine(make()) for name, make in INPUTS.items()}
    ratios = []
    for name, text in texts.items():
        with tempfile.TemporaryDirectory() as scratch:
            ratios.append(compare(name, text, Path(scratch)))
    print(f"our time over that of lrs: mean {geometric_mean(ratios):.1f}, worst {max(ratios):.1f}")
