"""The input files of Normaliz."""

from .reader import read, recognise

__all__ = ["read", "recognise"]
