from pathlib import Path

import pytest

import sage_latdiam  # initialises Sage before the tests import from it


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
