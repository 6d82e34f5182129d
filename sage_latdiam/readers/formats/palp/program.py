"""Find and run PALP's ``poly.x``."""

from __future__ import annotations

import shutil
import subprocess
from functools import cache
from tempfile import TemporaryFile


@cache
def executable(dimension: int | None = None) -> str | None:
    """Return the path of the usual build, or of that for a dimension; ``None`` if there is none."""
    try:
        from sage.features.palp import PalpExecutable

        return PalpExecutable("poly", dimension).absolute_filename()
    except (ImportError, RuntimeError):  # Sage 9.5 has no such feature
        return shutil.which("poly.x" if dimension is None else f"poly-{dimension}d.x")


def run(program: str, options: str, data: bytes, seconds: float | None = None) -> bytes:
    """Return what PALP prints for some input, with any complaint at the end."""
    # PALP flushes after each polytope, which is slow through a pipe.
    with TemporaryFile() as output:
        done = subprocess.run(
            [program, options], input=data, stdout=output, stderr=subprocess.PIPE, timeout=seconds
        )
        output.seek(0)
        return output.read() + done.stderr
