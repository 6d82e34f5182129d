"""The kinds of value that the whole package computes with, each with its meaning."""

from __future__ import annotations

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

IntegerArray: TypeAlias = NDArray[np.int64 | np.object_]
"""Exact integers: ``int64`` if all are below 2^60, and otherwise Python's own."""
