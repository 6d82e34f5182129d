"""The .ine and .ext files of cdd and lrs."""

from .reader import read, recognise

__all__ = ["read", "recognise"]
