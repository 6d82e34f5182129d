"""The files of polymake: JSON, and the older plain text."""

from .reader import read, recognise

__all__ = ["read", "recognise"]
