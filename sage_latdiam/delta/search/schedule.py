"""Lower the pair bounds dimension by dimension, in rounds of tries with growing budgets.

All tries of a round see the same table, so the outcome does not depend on who runs them or when.
"""

from __future__ import annotations

from collections import Counter
from itertools import count
from time import monotonic
from typing import Any

import numpy as np

from sage_latdiam.delta.known_bounds import max_diameter
from sage_latdiam.display.progress import Progress
from sage_latdiam.processes import Workers
from sage_latdiam.processes.forked import TICK
from sage_latdiam.skeletons.conversion import as_listed

from .attempt import LEMMAS, Case, attempt
from .checkpoint import Checkpoint
from .pair_bounds import PairBounds
from .splits import half_spaces

_FIRST_BUDGET = 10_000
_GROWTH = 5
_SPLIT_ROUND = 3  # in which a pair that is still open is split
_REGIONS = 96  # of a split in one try
_SMALL_SQUARE = 7  # up to which the plane's table is cheap to lower further
_BATCH = 16  # pairs of a lower table in one round
_LOWER_ROUNDS = 5  # for a distance that no known polytope of a lower dimension attains


class OutOfTime(Exception):
    """The time limit has passed."""


class Schedule:
    """A search. ``steps`` are its refutations so far, and ``bounds`` its latest table."""

    def __init__(
        self, k: int, workers: Workers, checkpoint: Checkpoint, due: float, progress: Progress
    ) -> None:
        self._workers, self._checkpoint, self._due, self._progress = (
            workers,
            checkpoint,
            due,
            progress,
        )
        self.bounds = PairBounds(k)
        self._attained: Counter[int] = Counter()
        self.steps: list[dict[str, Any]] = []

    def top(self, d: int) -> PairBounds:
        """Return the table of dimension ``d`` that follows from what is proven so far."""
        bounds = self.bounds
        while bounds.d < d:
            bounds = PairBounds(bounds.k, bounds)
        return bounds

    def run(self, d: int, distance: int) -> list[Any] | None:
        """Return the vertices of a polytope with that distance, or ``None`` if there is none."""
        while int(self.top(d).table.max()) >= distance:
            self.bounds = PairBounds(self.bounds.k, self.bounds)
            if self.bounds.d == d:
                return self.settle(distance, self.bounds.pairs(distance), None)
            self.tighten()
        return None

    def tighten(self) -> None:
        """Lower a table that only serves the next. Its largest entries matter most."""
        bounds, self._attained = self.bounds, Counter()
        known = int(max_diameter(bounds.d, bounds.k).lower)
        depth = (bounds.d == 2) + (bounds.d == 2 and bounds.k <= _SMALL_SQUARE)
        for distance in range(int(bounds.table.max()), max(known - depth, 2) - 1, -1):
            rounds = _LOWER_ROUNDS if distance > known else max(depth, 1)
            pairs = bounds.pairs(distance, distance)[::-1]
            while pairs := [x for x in pairs if self._attained[int(bounds.orbits(*x))] < distance]:
                size = _BATCH if distance <= known else len(pairs)
                self.settle(distance, pairs[:size], rounds)
                del pairs[:size]

    def _note(self, witness: list[Any]) -> None:
        """A polytope shows for all its pairs how far apart they can be, which spares tries."""
        polytope = as_listed(witness)
        numbers = self.bounds.number(np.array(polytope.points))
        for a, u in enumerate(numbers):
            orbits = self.bounds.orbits(np.full(len(numbers), u), numbers).tolist()
            for orbit, distance in zip(
                orbits, polytope.graph().distances([a]).tolist(), strict=True
            ):
                self._attained[orbit] = max(self._attained[orbit], distance)

    def settle(self, distance: int, pairs: list[Any], rounds: int | None) -> list[Any] | None:
        """Try to refute some pairs. With no limit on the rounds, return the first witness."""
        d = self.bounds.d
        cases = [Case(u, v, distance, _FIRST_BUDGET) for u, v in pairs]
        steps = {
            (u, v): {"dimension": d, "u": u, "v": v, "distance": distance, "lines": [], "parts": []}
            for u, v in pairs
        }
        for round in count() if rounds is None else range(rounds):
            if not cases:
                break
            if round == _SPLIT_ROUND and d > 2:
                cases = [piece for case in cases for piece in self._split(case)]
            what = f"dimension {d}, distance {distance}, {len(steps)} pairs open, round {round + 1}"
            outcomes = self._results(what, attempt, [(case,) for case in cases], rounds is None)
            left = []
            for case, outcome in zip(cases, outcomes, strict=True):
                if outcome and outcome["witness"]:
                    if rounds is None:
                        return outcome["witness"]
                    steps.pop(case[:2], None)
                    self._note(outcome["witness"])
                elif case[:2] in steps:
                    left += _take_in(steps[case[:2]], case, outcome)
            cases = [case for case in left if case[:2] in steps]
            if any(x is None for x in outcomes) and not any(x and x["witness"] for x in outcomes):
                self._conclude(steps, cases, distance)
                raise OutOfTime
            self._conclude(steps, cases, distance)
        return None

    def _conclude(self, steps: dict[Any, Any], cases: list[Case], distance: int) -> None:
        """A pair is refuted once no case of it is left."""
        still_open = {case[:2] for case in cases}
        refuted = [pair for pair in steps if pair not in still_open]
        self.steps += map(steps.pop, refuted)
        self.bounds.lower(refuted, distance - 1)

    def _split(self, case: Case) -> list[Case]:
        [found] = self._results("splitting", half_spaces, [case[:3]], False)
        if found is None:
            raise OutOfTime
        lines, regions = found
        pieces = (regions[i : i + _REGIONS] for i in range(0, len(regions), _REGIONS))
        case = case._replace(budget=case.budget * _GROWTH)
        return [case._replace(lines=lines, regions=piece) for piece in pieces] or [case]

    def _results(self, what: str, function: Any, calls: list[Any], stop: bool) -> list[Any]:
        """Return the results; ``None`` if time ran out or, with ``stop``, a witness came first."""
        keys = [self._checkpoint.key(self.bounds.table, call) for call in calls]
        results = list(map(self._checkpoint.get, keys))
        waiting = [i for i, x in enumerate(results) if x is None][::-1]
        running: dict[Any, int] = {}
        found = stop and any(x and x["witness"] for x in results)
        while (waiting or running) and not found and monotonic() < self._due:
            while waiting and len(running) <= self._workers.capacity():
                i = waiting.pop()
                running[self._workers.submit(function, self.bounds, *calls[i])] = i
            self._progress.note(f"{what}, {len(waiting) + len(running)} tries left")
            for task in self._workers.wait(TICK):
                i = running.pop(task)
                results[i] = task.result()
                self._checkpoint.put(keys[i], results[i])
                self._progress.update()
                found = found or (stop and results[i]["witness"])
        return results


def _take_in(step: dict[str, Any], case: Case, outcome: dict[str, Any] | None) -> list[Case]:
    """Add what a try refuted to its pair's step, and return what is left of its case."""
    if outcome is None:
        return [case]
    part = outcome["part"]
    if outcome["refuted"] or part["splits"]:
        step["lines"] = case.lines
        step["parts"].append(part)
    if outcome["refuted"]:
        return []
    learnt = {kind: part[kind] for kind in LEMMAS}
    regions = case.regions[len(part["splits"]) :]
    budget = case.budget * (1 if 2 * len(regions) < len(case.regions) else _GROWTH)
    return [case._replace(budget=budget, learnt=learnt, regions=regions)]
