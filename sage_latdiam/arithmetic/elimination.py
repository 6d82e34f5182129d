"""Sparse Gaussian elimination over the rationals, or over any exact field of Sage."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from heapq import heapify, heappop, heappush

from gmpy2 import mpq

from .forms import sparse
from .types import Rational, Terms

ONE = -1
"""The column that holds a constant term. It is never a pivot."""


class LinearSystem:
    """Linear forms under integer keys, rewritten as some of them are set to zero.

    ``rows`` holds the remaining forms in the columns still free, ``uses`` the keys of the forms
    in which each column occurs, and ``pivots`` each eliminated column with its expression.
    A form that vanishes is dropped.
    """

    def __init__(self, rows: Iterable[tuple[int, Terms]] = ()) -> None:
        self.rows: dict[int, Terms] = {}
        self.uses: defaultdict[int, set[int]] = defaultdict(set)
        self.pivots: list[tuple[int, Terms]] = []
        for key, terms in rows:
            if terms:
                self.rows[key] = dict(terms)
                for j in terms:
                    self.uses[j].add(key)

    def eliminate(self, keys: Iterable[int]) -> int:
        """Set the given forms to zero and return the rank gained.

        Short rows and rare columns go first, which keeps the system sparse. A form that
        reduces to a non-zero constant stays in ``rows``.
        """
        rows, before = self.rows, len(self.pivots)
        queue = [(len(rows[key]), key) for key in keys if key in rows]
        heapify(queue)
        while queue:
            size, key = heappop(queue)
            row = rows.get(key)
            if row is None or (len(row) == 1 and ONE in row):
                continue
            if len(row) > size:  # it has grown since it was queued, so it waits its turn again
                heappush(queue, (len(row), key))
            else:
                self._pivot(key)
        return len(self.pivots) - before

    def _pivot(self, key: int) -> None:
        """Solve one form for its rarest column, and substitute that in all the others."""
        rows, uses = self.rows, self.uses
        row = rows.pop(key)
        column, fewest = ONE, 0
        for j in row:
            users = uses[j]
            users.discard(key)
            if j != ONE and (column == ONE or len(users) < fewest):
                column, fewest = j, len(users)
        lead = row.pop(column)
        factor: Rational
        if lead == 1 or lead == -1:
            factor = -lead
        else:
            factor = mpq(-1, lead) if isinstance(lead, int) else -1 / lead
        expression = {j: a * factor for j, a in row.items()}
        self.pivots.append((column, expression))
        for other in uses.pop(column):
            target = rows[other]
            weight = target.pop(column)
            for j, a in expression.items():
                value = target.get(j, 0) + weight * a
                if value:
                    target[j] = value
                    uses[j].add(other)
                else:
                    del target[j]
                    uses[j].discard(other)
            if not target:
                del rows[other]

    def solve(self, free: Mapping[int, Rational]) -> Terms:
        """Extend values of the free columns (0 where absent) to the eliminated ones."""
        values = dict(free)
        for column, expression in reversed(self.pivots):
            value = sum([a * values[j] for j, a in expression.items() if j in values])
            if value:
                values[column] = value
        return values


def independent(vectors: Sequence[Sequence[Rational]]) -> list[int]:
    """Return the positions of the vectors that are independent of all before them."""
    system = LinearSystem(enumerate(map(sparse, vectors)))
    positions = []
    for i in range(len(vectors)):
        # A vector that depends on the earlier ones has vanished from the system.
        if i in system.rows and system.eliminate([i]):
            positions.append(i)
    return positions


def rank(forms: Sequence[Terms]) -> int:
    """Return the rank of some linear forms."""
    return LinearSystem(enumerate(forms)).eliminate(range(len(forms)))
