import re
from pathlib import Path

from setuptools import find_packages, setup

HERE = Path(__file__).parent
VERSION = re.findall(r'__version__ = "(.*)"', (HERE / "sage_latdiam/_version.py").read_text())[0]
PASSAGEMATH = ["polyhedra", "graphs", "repl", "flint", "plot", "palp", "pari", "lrslib"]

setup(
    name="sage_latdiam",
    version=VERSION,
    description="The edge diameter of lattice polytopes, as a SageMath plugin",
    long_description=(HERE / "README.md").read_text(encoding="utf-8"),
    long_description_content_type="text/markdown",
    license="GPL-2.0-or-later",
    packages=find_packages(include=["sage_latdiam*"]),
    package_data={"sage_latdiam.questions.bounds": ["certificates/*.json.xz"]},
    python_requires=">=3.10",
    # Both Sages own the sage namespace, so neither is required. What Sage itself brings has no
    # version limit here, so that installing never changes a user's Sage.
    install_requires=["networkx", "numpy", "scipy", "gmpy2", "tqdm", "highspy>=1.8"],
    extras_require={
        "sagemath": ["sagemath-standard"],
        # Python 3.10 gets 10.6, the last release for it.
        "passagemath": [f"passagemath-{part}>=10.6.48,<10.9" for part in PASSAGEMATH]
        + ["pynormaliz", "python-sat"],
        "normaliz": ["pynormaliz"],
        "search": ["python-sat"],
        "dask": ["dask[distributed]"],
        "pandas": ["pandas"],
        "test": ["pytest", "python-sat", "dask[distributed]", "pandas"],
        "lint": ["ruff", "mypy", "import-linter"],
        "doc": ["sphinx", "furo", "sphinx-copybutton", "sphinx-mathjax-offline"]
        + ["nbclient", "ipykernel"],
    },
    entry_points={
        "console_scripts": [
            "sage-latdiam = sage_latdiam.entry.cli:main",
            "latdiam-sage = sage_latdiam.entry.prompt:main",
        ]
    },
)
