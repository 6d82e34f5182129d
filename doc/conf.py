"""Sphinx settings. The pictures come from `make pictures`."""

from sage_latdiam import __version__ as release  # noqa: F401

project = "sage_latdiam"
author = copyright = "The sage_latdiam developers"
extensions = ["sphinx.ext.autodoc", "sphinx.ext.mathjax"]
default_role = "math"  # as in Sage's docstrings
highlight_language = "text"
autodoc_member_order = "bysource"
autodoc_typehints = "none"
html_theme = "nature"
