"""Sphinx settings. The pictures come from `make pictures`."""

import re

from pygments.lexer import RegexLexer, bygroups, using
from pygments.lexers.python import PythonLexer
from pygments.token import Generic

import sage_latdiam

project = html_title = "sage_latdiam"
release = sage_latdiam.__version__
author = copyright = "The sage_latdiam developers"
extensions = [
    "sphinx.ext.autodoc",
    "sphinx.ext.autosummary",
    "sphinx.ext.mathjax",
    "sphinx-mathjax-offline",
    "sphinx_copybutton",
]
default_role = "math"  # as in Sage's docstrings
highlight_language = "sage"
nitpicky = True

add_module_names = autosummary_generate = False
autodoc_member_order = "bysource"
autodoc_typehints = "none"
toc_object_entries_show_parents = "hide"

html_theme = "furo"
pygments_style, pygments_dark_style = "sphinx", "monokai"
html_static_path = ["static"]
html_css_files = ["manual.css"]
copybutton_prompt_text = r"sage: |\.\.\.\.: |\$ "
copybutton_prompt_is_regexp = True


class SageLexer(RegexLexer):
    """Python after each of Sage's prompts, and output elsewhere."""

    tokens = {
        "root": [
            (r"(sage: |\.\.\.\.: )(.*\n)", bygroups(Generic.Prompt, using(PythonLexer))),
            (r".*\n", Generic.Output),
        ]
    }


def without_tests(app, what, name, value, options, lines):
    """Drop the TESTS block, with which a docstring ends."""
    start = next((i for i, line in enumerate(lines) if re.match("TESTS:", line)), len(lines))
    del lines[start:]


def check_reference(app, environment):
    """Fail if a public name has no entry."""
    names = {f"sage_latdiam.{name}" for name in sage_latdiam.__all__}
    names |= {f"sage_latdiam.catalog.{name}" for name in sage_latdiam.catalog.__all__}
    if missing := names - set(environment.get_domain("py").objects):
        raise RuntimeError(f"the reference lacks {', '.join(sorted(missing))}")


def setup(app):
    app.add_lexer("sage", SageLexer)
    app.connect("autodoc-process-docstring", without_tests)
    app.connect("env-check-consistency", check_reference)
