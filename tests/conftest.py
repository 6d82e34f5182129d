from pathlib import Path

import pytest

import sage_latdiam  # noqa: F401  (initialises Sage before the tests import from it)


@pytest.fixture
def shared_data():
    """The folder of public polytope files, which is not part of the repository."""
    folder = Path(__file__).resolve().parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the public data files are not beside the checkout")
    return folder
