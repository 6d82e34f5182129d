"""The ways in: the methods on Sage's classes, the command line and the prompt."""

from functools import partial

from sage_latdiam._moved import submodule

__getattr__ = partial(submodule, __name__)
