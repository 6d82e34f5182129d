"""The smallest face around each of many pairs of vertices, by operations on rows of bits."""

from __future__ import annotations

from functools import cached_property
from itertools import pairwise

import numpy as np

from sage_latdiam.arithmetic.arrays import random_words
from sage_latdiam.arithmetic.types import Flags, Indices, PackedBits, Words

_LIKELIEST = 512  # vertices that are tried first among many; they refute most pairs
_MOST_TABLES = 32  # of eight facets each; among more, a pair's own facets are few and go singly
_COMMON_WORDS = 2**18  # of the facets that pairs share, held at once
_BLOCK_WORDS = 2**15  # that are worked on at once, so that they stay in the cache
_MANY_TIMES = 4  # as many vertices as that, above which those few get a pass of their own
_UNPACKED = 2**22  # bits that are held as bytes at once


def as_words(packed: PackedBits) -> Words:
    """Return rows of bytes as rows of words."""
    n_words = (packed.shape[1] + 7) // 8
    padded = np.zeros((len(packed), 8 * n_words), dtype=np.uint8)
    padded[:, : packed.shape[1]] = packed
    return padded.view("<u8")


def members(packed: PackedBits) -> tuple[Indices, Indices]:
    """Return the row and the place of each bit that is set, row by row."""
    flat = packed.ravel()
    used = np.flatnonzero(flat != 0)
    ones = np.flatnonzero(np.unpackbits(flat[used], bitorder="little").view(bool))
    places = 8 * used[ones >> 3] + (ones & 7)
    rows = places // (8 * packed.shape[1])
    return rows, places - rows * (8 * packed.shape[1])


def transposed(packed: PackedBits, length: int) -> PackedBits:
    """Return the transpose of a matrix of bits that has ``length`` columns."""
    size = 8 * max(1, _UNPACKED // (8 * length))
    blocks = (
        np.unpackbits(packed[start : start + size], axis=1, count=length, bitorder="little")
        for start in range(0, len(packed), size)
    )
    return np.hstack([np.packbits(block.T.copy(), axis=1, bitorder="little") for block in blocks])


def hold_no_third(words: Words, a: Indices, b: Indices) -> Flags:
    """Tell for each pair of vertices whether no third lies on all the facets that hold both.

    ``words`` has a row of facets for each vertex, the likeliest thirds first. The pairs are
    distinct, and each shares a facet.
    """
    are_many = len(words) > _MANY_TIMES * _LIKELIEST
    bounds = [0, _LIKELIEST, len(words)] if are_many else [0, len(words)]
    groups = [_Group(words, start, stop) for start, stop in pairwise(bounds)]
    answers = np.zeros(len(a), dtype=bool)
    size = max(1, _COMMON_WORDS // words.shape[1])
    for start in range(0, len(a), size):
        tails, heads = a[start : start + size], b[start : start + size]
        common = words.take(tails, axis=0) & words.take(heads, axis=0)
        left = np.flatnonzero(~_repeated(common))  # a face around two pairs has a third vertex
        for group in groups:
            left = left[group.has_no_third(common.take(left, axis=0), tails[left], heads[left])]
        answers[start + left] = True
    return answers


class _Group:
    """The vertices from ``start`` to ``stop``, with a row of them for each facet."""

    def __init__(self, words: Words, start: int, stop: int) -> None:
        self._start, self._size = start, stop - start
        used_bytes = np.flatnonzero(np.bitwise_or.reduce(words).view(np.uint8))
        self._n_bytes = int(used_bytes.max(initial=0)) + 1
        self._by_facet = as_words(transposed(words[start:stop].view(np.uint8), 8 * self._n_bytes))

    def has_no_third(self, common: Words, a: Indices, b: Indices) -> Flags:
        """Tell for each pair whether no other vertex of the group is on all its common facets."""
        answers = np.empty(len(common), dtype=bool)
        size = max(1, _BLOCK_WORDS // self._by_facet.shape[1])
        for start in range(0, len(common), size):
            part = slice(start, start + size)
            faces = self._vertices_on(common[part].view(np.uint8))
            flat, firsts = faces.reshape(-1), np.arange(0, faces.size, faces.shape[1])
            # Strike the pair's own vertices from its face: vertex x is bit x % 64 of word x // 64.
            for ends in a[part] - self._start, b[part] - self._start:
                inside = np.flatnonzero((0 <= ends) & (ends < self._size))
                own = ends[inside]
                flat[firsts[inside] + (own >> 6)] ^= np.uint64(1) << (own & 63).astype(np.uint64)
            answers[part] = np.bitwise_or.reduceat(flat, firsts) == 0
        return answers

    def _vertices_on(self, facets: PackedBits) -> Words:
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


def _repeated(rows: Words) -> Flags:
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
