"""The current face of a walk, on a polytope held as inequalities."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from operator import sub
from typing import Any

from sage_latdiam.arithmetic import linear_programs
from sage_latdiam.arithmetic.elimination import LinearSystem
from sage_latdiam.arithmetic.forms import Row, dot, sum_of
from sage_latdiam.arithmetic.rationals import quotient, show, show_point
from sage_latdiam.arithmetic.types import Point, Terms
from sage_latdiam.skeletons.interface import Face

from .region import Limits
from .rows import System


def broken_promise(vertex: Point, denominator: int) -> ValueError:
    """Return the error for a vertex that ``denominator`` does not make integral."""
    j = next(j for j, a in enumerate(vertex) if (a * denominator).denominator != 1)
    return ValueError(
        f"the vertex {show_point(vertex)} breaks the promised denominator={show(denominator)}, "
        f"as x{j} = {show(vertex[j])}; pass a denominator that makes every vertex integral"
    )


class ImplicitFace(Face):
    """The smallest face that holds both ends, written in its own free coordinates.

    The midpoint of the ends is interior to this face, so the rows tight at both are all its
    equations. Those are eliminated. What remains of inequality ``r`` has key ``r``, and the
    coordinate ``j`` rides along under the key ``~j``. Points are scaled by the denominator.
    """

    def __init__(self, system: System, limits: Limits, denominator: int, u: Point, v: Point):
        self._denominator = denominator
        self._rows = [
            Row(b * denominator, terms) for b, terms in system.inequalities + system.equations
        ]
        self._boxes = {
            j: (low * denominator, high * denominator)
            for j, (low, high) in enumerate(zip(*limits, strict=True))
            if low is not None and high is not None
        }
        self._system = LinearSystem(
            [*enumerate(row.terms for row in self._rows), *((~j, {j: 1}) for j in range(system.n))]
        )
        self._free = dict.fromkeys(range(system.n))
        self._newly_tight = set(range(len(self._rows)))
        self.k = max(map(abs, map(sub, u, v)), default=0)
        self.shrink(u, v, {})

    def shrink(self, u: Point, v: Point, c: Terms) -> None:
        self._u, system = u, self._system
        common = [r for r in self._newly_tight if not self._slack(r, u) and not self._slack(r, v)]
        self._newly_tight = set()
        system.eliminate(common)
        while system.pivots:
            del self._free[system.pivots.pop()[0]]

    def dim(self) -> int:
        return len(self._free)

    def coordinates(self, u: Point, v: Point) -> Iterator[int]:
        # Where the ends differ by k the coordinate is neither narrow nor off centre; where they
        # agree, a step would lead both away. So those come last.
        k, free = self.k, list(self._free)
        yield from [j for j in free if 0 < abs(u[j] - v[j]) < k]
        yield from [j for j in free if abs(u[j] - v[j]) >= k]
        yield from [j for j in free if u[j] == v[j]]

    def box(self, i: int) -> tuple[int, int]:
        box = self._boxes.get(i)
        return box if box and box[1] - box[0] <= self.k else self.extent(i)

    def extent(self, i: int) -> tuple[int, int]:
        u, form = self._u, self._system.rows.get(~i, {})
        ends = [u[i], u[i]]
        if form:
            _, around = self._component(form, lambda r: True)
            rows = [Row(self._slack(r, u), self._system.rows[r]) for r in around]
            for side, sign in enumerate((1, -1)):
                best = linear_programs.minimise({j: sign * a for j, a in form.items()}, rows)
                ends[side] = self._arrive(u, self._rates(best), 1)[i]
        self._boxes[i] = ends[0], ends[1]
        self.k = max(self.k, ends[1] - ends[0])
        return ends[0], ends[1]

    def improving_edge(self, x: Point, c: Terms, toward: Point) -> Point | None:
        if all(j in self._boxes and x[j] == self._boxes[j][a < 0] for j, a in c.items()):
            return None
        rows = self._system.rows
        cost = sum_of([{t: a * b for t, b in rows.get(~j, {}).items()} for j, a in c.items()])
        # The cone at x is a product over the groups of coordinates that tight rows link. Begin
        # with a coordinate in which the way to the other end is downhill.
        done: set[int] = set()
        for t in sorted(cost, key=lambda t: cost[t] * (toward[t] - x[t])):
            if t not in done:
                columns, tight = self._component([t], lambda r: not self._slack(r, x))
                done |= columns
                ray = _extreme_ray({j: cost[j] for j in columns if j in cost}, tight, rows, columns)
                if ray:
                    return self._follow(x, ray)
        return None

    def _slack(self, r: int, x: Point) -> Any:
        constant, terms = self._rows[r]
        return constant + dot(terms, x)

    def _component(
        self, start: Iterable[int], counts: Callable[[int], bool]
    ) -> tuple[set[int], list[int]]:
        """Return the coordinates that rows which count link to ``start``, and those rows."""
        rows, uses = self._system.rows, self._system.uses
        queue = list(start)
        columns, found = set(queue), []
        seen: set[int] = set()
        for t in queue:
            for r in uses[t] - seen:
                if r >= 0 and counts(r):
                    found.append(r)
                    queue += [j for j in rows[r] if j not in columns]
                    columns.update(rows[r])
            seen |= uses[t]
        return columns, found

    def _rates(self, direction: Terms) -> Terms:
        """Return how fast each row and coordinate changes along a direction."""
        rows, uses = self._system.rows, self._system.uses
        return sum_of([{key: a * rows[key][t] for key in uses[t]} for t, a in direction.items()])

    def _follow(self, x: Point, ray: Terms) -> Point:
        """Return the far end of the edge that leaves ``x`` along an extreme ray."""
        rates = self._rates(ray)
        room = {r: quotient(self._slack(r, x), -a) for r, a in rates.items() if r >= 0 and a < 0}
        length = min(room.values())
        self._newly_tight.update(r for r, reach in room.items() if reach == length)
        return self._arrive(x, rates, length)

    def _arrive(self, x: Point, rates: Terms, length: Any) -> Point:
        moved = {~key: quotient(x[~key] + length * a, 1) for key, a in rates.items() if key < 0}
        y = list(x)
        for j, a in moved.items():
            y[j] = a
        if any(type(a) is not int for a in moved.values()):
            q = self._denominator
            raise broken_promise(tuple(quotient(a, q) for a in y), q)
        return tuple(y)


def _extreme_ray(cost: Terms, tight: list[int], rows: dict[int, Terms], columns: set[int]) -> Terms:
    """Return an extreme ray of a pointed cone on which the cost falls; nothing if there is none."""
    forms = [rows[r] for r in tight]
    if len(columns) == 1:
        [(t, slope)] = cost.items()
        return {t: -slope} if all(terms[t] * slope < 0 for terms in forms) else {}
    return linear_programs.falling_ray(cost, forms)
