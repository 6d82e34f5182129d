"""Making and checking a proof of the diameter, beside lrs listing the vertices.

    python benchmarks/proof.py [FILE.ine ...]

The default is the Hirsch counterexample of dimension 20, for which the target is 8 times lrs.
Times are processor seconds, child processes included.
"""

import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from common import processor_time

from sage_latdiam import load_certificate
from sage_latdiam.entry.cli import main

HIRSCH = Path(__file__).resolve().parents[2] / "shared/data/hirsch/poly20dim21.ine"


def processor_seconds(work: Callable[[], Any]) -> float:
    start = processor_time()
    work()
    return processor_time() - start


def compare(file: Path, folder: Path) -> None:
    # After "end" a file may ask lrs to print each basis, which is more than listing the vertices.
    plain, proof = folder / "plain.ine", folder / "proof.json.gz"
    plain.write_text(file.read_text().partition("\nend")[0] + "\nend\n")

    def list_vertices() -> None:
        subprocess.run(["lrs", plain, folder / "vertices.ext"], check=True, capture_output=True)

    def make() -> None:
        assert main(["report", str(file), "--proof", str(proof)]) == 0

    lrs = processor_seconds(list_vertices)
    making = processor_seconds(make)
    checking = processor_seconds(lambda: load_certificate(proof).verify())
    print(
        f"{file.name}: lrs {lrs:.1f} s; reading, making, checking and saving {making:.1f} s; "
        f"loading and checking again {checking:.1f} s; together "
        f"{(making + checking) / max(lrs, 0.01):.1f} times lrs; {proof.stat().st_size / 1e6:.1f} MB"
    )


if __name__ == "__main__":
    if shutil.which("lrs") is None:
        sys.exit("this benchmark needs the program lrs")
    for name in sys.argv[1:] or [HIRSCH]:
        with tempfile.TemporaryDirectory() as scratch:
            compare(Path(name), Path(scratch))
