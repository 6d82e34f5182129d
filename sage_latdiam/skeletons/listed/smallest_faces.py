"""The smallest face around each of many pairs of vertices, by operations on rows of bits."""

from __future__ import annotations

from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from sage_latdiam.arithmetic.arrays import random_words

Bits: TypeAlias = NDArray[np.uint8]
"""A set in each row, eight members to a byte, the lowest bit first."""

Words: TypeAlias = NDArray[np.uint64]
"""The same, 64 members to a word."""

Numbers: TypeAlias = NDArray[np.int64]
"""Numbers of vertices or of facets."""

_MOST_TABLES = 32  # of eight facets each; among more, a pair's own facets are few and go singly
_COMMON_WORDS = 2**18  # of the facets that pairs share, held at once
_BLOCK_WORDS = 2**15  # that are worked on at once, so that they stay in the cache
_UNPACKED = 2**22  # bits that are held as bytes at once


def as_words(packed: Bits) -> Words:
    """Return rows of bytes as rows of words."""
    padded = np.zeros((len(packed), -(-packed.shape[1] // 8) * 8), dtype=np.uint8)
    padded[:, : packed.shape[1]] = packed
    return padded.view("<u8")


def members(packed: Bits) -> tuple[Numbers, Numbers]:
    """Return the row and the place of each bit that is set, row by row."""
    flat = packed.ravel()
    used = np.flatnonzero(flat != 0)
    ones = np.flatnonzero(np.unpackbits(flat[used], bitorder="little").view(bool))
    places = 8 * used[ones >> 3] + (ones & 7)
    rows = places // (8 * packed.shape[1])
    return rows, places - rows * (8 * packed.shape[1])


def transposed(packed: Bits, length: int) -> Bits:
    """Return the transpose of a matrix of bits that has ``length`` columns."""
    size = 8 * max(1, _UNPACKED // (8 * length))
    blocks = (
        np.unpackbits(packed[start : start + size], axis=1, count=length, bitorder="little")
        for start in range(0, len(packed), size)
    )
    return np.hstack([np.packbits(block.T.copy(), axis=1, bitorder="little") for block in blocks])


class SmallestFaces:
    """``words`` has a row for each vertex, with the facets through it."""

    def __init__(self, words: Words) -> None:
        self._words = words
        self._n_bytes = int(np.flatnonzero(words.view(np.uint8).any(axis=0)).max(initial=0)) + 1
        self._by_facet = as_words(transposed(words.view(np.uint8), 8 * self._n_bytes))

    def hold_no_third(self, a: Numbers, b: Numbers) -> NDArray[np.bool_]:
        """Tell for each pair whether only its two vertices lie on all its facets.

        The pairs are distinct, and each shares a facet.
        """
        answers = np.zeros(len(a), dtype=bool)
        size = max(1, _COMMON_WORDS // self._words.shape[1])
        for start in range(0, len(a), size):
            part = slice(start, start + size)
            answers[part] = self._hold_no_third(a[part], b[part])
        return answers

    def _hold_no_third(self, a: Numbers, b: Numbers) -> NDArray[np.bool_]:
        common = self._words.take(a, axis=0) & self._words.take(b, axis=0)
        answers = np.zeros(len(a), dtype=bool)
        left = np.flatnonzero(~_repeated(common))  # a face around two pairs has a third vertex
        size = max(1, _BLOCK_WORDS // self._by_facet.shape[1])
        for start in range(0, len(left), size):
            pairs = left[start : start + size]
            faces = self._vertices_on(common.take(pairs, axis=0).view(np.uint8))
            flat, firsts = faces.reshape(-1), np.arange(0, faces.size, faces.shape[1])
            for ends in a[pairs], b[pairs]:
                flat[firsts + (ends >> 6)] ^= np.uint64(1) << (ends & 63).astype(np.uint64)
            answers[pairs] = np.bitwise_or.reduceat(flat, firsts) == 0
        return answers

    def _vertices_on(self, facets: Bits) -> Words:
        """Return the vertices on all the facets of each row."""
        if self._n_bytes > _MOST_TABLES:
            rows, places = members(facets)
            firsts = rows.searchsorted(np.arange(len(facets)))
            return np.bitwise_and.reduceat(self._by_facet[places], firsts)
        faces = self._tables[0].take(facets[:, 0], axis=0)
        for byte in range(1, self._n_bytes):
            faces &= self._tables[byte].take(facets[:, byte], axis=0)
        return faces

    @cached_property
    def _tables(self) -> Words:
        """For each eight facets and each subset of them, the vertices on all of the subset."""
        eights = self._by_facet.reshape(self._n_bytes, 8, -1)
        tables = np.full((self._n_bytes, 256, eights.shape[2]), ~np.uint64(0), dtype="<u8")
        for bit in range(8):
            tables[:, 1 << bit : 2 << bit] = tables[:, : 1 << bit] & eights[:, bit, None]
        return tables


def _repeated(rows: Words) -> NDArray[np.bool_]:
    """Mark rows that equal another. A hash proposes them, so a few may be missed."""
    hashes = rows @ (random_words(rows.shape[1]) | np.uint64(1))
    # With a row's number in the low bits of its hash, a plain sort does for a slower argsort.
    low = np.uint64((1 << len(rows).bit_length()) - 1)
    keys = np.sort(hashes & ~low | np.arange(len(rows), dtype=np.uint64))
    order = (keys & low).view(np.int64)
    ordered = rows.take(order, axis=0)
    same = np.flatnonzero((ordered[1:] == ordered[:-1]).all(axis=1))
    repeated = np.zeros(len(rows), dtype=bool)
    repeated[order[same]] = repeated[order[same + 1]] = True
    return repeated
