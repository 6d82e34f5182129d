from pathlib import Path

import pytest

import sage_latdiam  # initialises Sage before the tests import from it
from sage_latdiam.skeletons.hulls import engines, race, sizes
from sage_latdiam.skeletons.incidences import face_lattice


@pytest.fixture
def tmp_path(tmp_path_factory):
    """Pytest's own folder is named after the parameters, which a message could then match."""
    return tmp_path_factory.mktemp("t")


@pytest.fixture
def shared_data():
    """The folder of public polytope files, which is not part of the repository."""
    folder = Path(__file__).resolve().parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the public data files are not beside the checkout")
    return folder


@pytest.fixture
def read(tmp_path):
    """A function from the text of a file, and its name, to its polytopes."""

    def polytopes(text, name="file", **options):
        (tmp_path / name).write_text(text)
        return list(sage_latdiam.read_polytopes(tmp_path / name, **options))

    return polytopes


@pytest.fixture
def use_engines(monkeypatch):
    """A function that sends every hull, however small, to some engines; the first goes first."""

    def use(*names):
        if not set(names) <= set(engines.installed()):
            pytest.skip(f"not all of {names} are installed")
        shares = {name: 1000**-place for place, name in enumerate(names)}
        for_points = {name: shares[name] for name in names if name != "lrs"} or {"PPL": 1}
        monkeypatch.setattr(sizes, "_SMALL", -1)
        monkeypatch.setattr(engines, "_FOR_INEQUALITIES", shares)
        monkeypatch.setattr(engines, "_FOR_SIMPLE_POLYTOPES", shares)
        monkeypatch.setattr(engines, "_FOR_POINTS", for_points)
        monkeypatch.setattr(race, "usable_cores", lambda: 1)

    return use


@pytest.fixture(params=["small", "Normaliz", "PPL", "lrs"])
def engine(request, monkeypatch, use_engines):
    """Each engine in turn. PPL stands by, for the inputs on which another crashes."""
    monkeypatch.setattr(face_lattice, "_FEW", 0)
    if request.param != "small":
        use_engines(*dict.fromkeys([request.param, "PPL"]))
