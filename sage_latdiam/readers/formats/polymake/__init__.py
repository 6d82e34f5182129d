"""The files of polymake: JSON, and the older plain text."""

from .reader import opens_an_object, read, recognise

__all__ = ["opens_an_object", "read", "recognise"]
