"""The input and the output of PANDA."""

from .reader import read
from .sections import recognise

__all__ = ["read", "recognise"]
