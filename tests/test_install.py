"""install.py, under each way in which a Sage runs a file. Nothing is really installed."""

import subprocess
import sys
from importlib import metadata
from pathlib import Path
from types import SimpleNamespace

import pytest
from samples import ROOT

SCRIPT = str(ROOT / "install.py")


@pytest.fixture
def install(monkeypatch, tmp_path):
    """A function from ``sys.argv`` to the requirement and the constraints that pip is given."""
    given = []

    def pip(command):
        given.append((command[-1], Path(command[-2]).read_text().split()))

    monkeypatch.setattr(subprocess, "call", pip)
    monkeypatch.setattr(sys, "prefix", str(tmp_path))  # so that this is not the system's Python

    def run(argv):
        monkeypatch.setattr(sys, "argv", argv)
        exec(compile(Path(SCRIPT).read_text(), SCRIPT, "exec"), {"__file__": "sage/all.py"})
        return given.pop()

    return run


@pytest.mark.parametrize("launcher", [[], ["/bin/sage"], ["/bin/sage", "-v"]])
@pytest.mark.parametrize("extras", [[], ["pandas", "dask"]])
def test_the_checkout_and_the_extras_are_found(install, launcher, extras):
    requirement, _ = install([*launcher, SCRIPT, *extras])
    assert requirement == f"{ROOT}[{','.join(['normaliz', 'search', *extras])}]"


def test_only_versions_that_pip_accepts_are_held(install, monkeypatch):
    valid = ["1.0", "1.8.dev6", "2.4.0a1", "1!2.0.post1", "1.0-3", "2.13.0+cpu.1"]
    invalid = ["1.1build1", "0.23ubuntu1", "2.4.0-ubuntu4", "1.0+", "unknown", "", None]
    packages = [
        SimpleNamespace(metadata={"Name": f"p{i}"}, version=version)
        for i, version in enumerate(valid + invalid)
    ]
    monkeypatch.setattr(metadata, "distributions", lambda: packages)
    assert install([SCRIPT])[1] == [f"p{i}=={version}" for i, version in enumerate(valid)]
