"""Where lrs cannot run, another engine gives the hull."""

import tempfile
from itertools import product

import pytest

from sage_latdiam.skeletons.hulls import lrs, race

CUBE = [[1, *(sign if i == j else 0 for j in range(3))] for i in range(3) for sign in (1, -1)]


@pytest.mark.parametrize("fault", ["missing folder", "full disk", "not executable", "no program"])
def test_lrs_gives_way(fault, tmp_path, monkeypatch):
    program = tmp_path / "lrs"
    program.write_text("neither a script nor a program")
    monkeypatch.setattr(lrs, "executable", lambda: str(program))
    if fault == "missing folder":
        monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))
        cause = "No such file"
    elif fault == "full disk":
        monkeypatch.setattr(lrs, "prepare", fill_disk)
        cause = "No space"
    elif fault == "not executable":
        cause = "Permission denied"
    else:
        program.chmod(0o755)
        cause = "Exec format"
    shares = {race.LRS: 1, race.PPL: 1}
    found = {x.engine: x for x in race.proposals(CUBE, list(shares), lambda elapsed: shares)}
    assert cause in found[race.LRS].failure
    assert sorted(found[race.PPL].rays) == [[1, *x] for x in product([-1, 1], repeat=3)]


def fill_disk(rows, folder):
    raise OSError(28, "No space left on device")
