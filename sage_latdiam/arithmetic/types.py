"""The kinds of value that the whole package computes with, each with its meaning.

A polytope over a number field holds Sage's own numbers where these say ``Rational``.
"""

from __future__ import annotations

from typing import TypeAlias

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

Rational: TypeAlias = int | mpq
"""An exact number: Python's ``int`` if it is integral, and otherwise GMP's fraction."""

Point: TypeAlias = tuple[Rational, ...]
"""The coordinates of a point."""

Terms: TypeAlias = dict[int, Rational]
"""A linear form, or a sparse point: its non-zero entries by column."""

IntegerRows: TypeAlias = list[list[int]]
"""Integer vectors of one length, as plain lists."""

IntegerArray: TypeAlias = NDArray[np.integer]
"""Exact integers: ``int64`` if all are below 2^60, and otherwise Python's own as objects."""

HomogeneousRows: TypeAlias = IntegerArray
"""Rational points, a row ``(q, q x)`` for each point ``x``, with the least positive ``q``."""

WORD_LIMIT = 2**60
"""Integers below this are held in ``int64``, which leaves room to add a few without overflow."""

FLOAT_BITS = 53
"""From two to this power on, a float cannot tell neighbouring integers apart."""

Indices: TypeAlias = NDArray[np.int64]
"""Positions in some list, such as the numbers of vertices."""

Counts: TypeAlias = NDArray[np.int64]
"""Small integers that cannot overflow, such as degrees, distances and lattice points of a cube."""

Flags: TypeAlias = NDArray[np.bool_]
"""Truth values."""

PackedBits: TypeAlias = NDArray[np.uint8]
"""Sets, one in each row, with a bit for each member; the first is the lowest bit of byte 0."""

Words: TypeAlias = NDArray[np.uint64]
"""Sets as bits of machine words, or hashes."""

Floats: TypeAlias = NDArray[np.float64]
"""Rounded numbers, which may guide a search or place a mark in a picture, but decide nothing."""
