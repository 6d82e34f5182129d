"""Take up a survey from its file, once the rows there are seen to be the ones it would write."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import closing
from itertools import chain
from time import monotonic
from typing import NamedTuple, Protocol

from sage_latdiam.display.progress import Progress
from sage_latdiam.readers.common.entry import Entry

from .columns import Extended
from .measure import is_easy
from .output import Output, Stored
from .result import Survey
from .row import Count, PlainRow, exceeded_limit
from .sources import Item, is_digest_of
from .workers import measured

_FIRST_ROWS = 64  # that are measured again, and the most kinds of error that are
_SECONDS_EACH, SECONDS_IN_ALL = 0.5, 3.0  # of measuring again, so that resuming stays quick
BY_CHANCE = re.compile(
    "time limit|work limit|memory|alloc", re.IGNORECASE
)  # errors that need not recur


class Check(Protocol):
    """A test of the stored rows, which raises the file's refusal if they fail it."""

    def look_at(self, stored: Stored, entry: Entry) -> None:
        """Take note of the next row and its polytope."""

    def measure_again(self) -> None:
        """Compare some of the rows with what is found today."""


def is_sampled(index: int) -> bool:
    """Tell whether a row is among those that are measured again."""
    is_power_of_two = index.bit_count() == 1
    return index < _FIRST_ROWS or is_power_of_two


def resume(
    file: Output,
    items: Iterator[Item],
    result: Survey,
    progress: Progress,
    time_limit: float | None,
    work_limit: int,
    audits: Sequence[Check],
) -> Iterator[Item]:
    """Count in the rows that the file holds, if they are of this input, and return what is left."""
    finished = False
    for stored in file.existing():
        entry, digest = next(items, (None, ""))
        if entry is None or not is_digest_of((entry, digest), stored.digest):
            raise file.refusal(f"it is the survey of another input, from index {len(result)} on")
        *_, error = stored.values
        if error and (limit := exceeded_limit(error)):
            if time_limit is None or time_limit > limit:
                raise file.refusal(
                    f"index {len(result)} ran out of time there, so it resumes only with a "
                    f"time_limit of at most {limit}"
                )
        if error and (reached := re.search(r"least k.* work limit of (\d+)", error)):
            if int(reached[1]) != work_limit:
                raise file.refusal(
                    f"index {len(result)} reached the work limit there, so it resumes only with "
                    f"the work_limit {reached[1]}"
                )
        for audit in audits:
            audit.look_at(stored, entry)
        result._add(stored.values, entry, stored.cells)
        finished = stored.last
        progress.update()
    if not len(result):
        return items
    following = next(items, None)
    if finished != (following is None):
        raise file.refusal("it is the survey of another input, of another length")
    for audit in audits:
        audit.measure_again()
    return items if following is None else chain([following], items)


class _Sample(NamedTuple):
    """A stored row that is to be measured again, and its polytope."""

    row: PlainRow
    entry: Entry


class Audit:
    """Cheap checks that stored rows are of the polytopes which the input is read as today.

    A file's digest shows only that its bytes are the same, and releases may read them differently.
    """

    def __init__(self, file: Output, reduce: bool) -> None:
        self._file, self._reduce = file, reduce
        self._rows: list[_Sample] = []
        self._errors: dict[str, _Sample] = {}  # one for each wording of an error

    def look_at(self, stored: Stored, entry: Entry) -> None:
        """Check a row against the shape of its entry, and keep some to be measured again."""
        row = stored.values
        index, dim, vertices, *_, error = row
        if not error or dim is not None:  # the error of a user's column leaves the numbers
            if not _can_have(entry, dim, vertices):
                raise self._refusal(index)
            if is_sampled(index) and not BY_CHANCE.search(error or ""):
                self._rows.append(_Sample(row, entry))
        elif not entry.error and len(self._errors) < _FIRST_ROWS:
            cause = error.removeprefix(entry.place)
            if not BY_CHANCE.search(cause):
                wording = re.sub(r"\d+", "", cause)
                self._errors.setdefault(wording, _Sample(row, entry))

    def measure_again(self) -> None:
        """Compare the rows that were kept, as far as a few seconds allow."""
        kept = [*self._errors.values(), *self._rows]
        items = ((sample.entry, "") for sample in kept)
        rows = (sample.row for sample in kept)
        # A time limit needs a worker, which takes longer to start than easy rows take.
        limit = None if all(is_easy(sample.entry) for sample in kept) else _SECONDS_EACH
        due = None
        chunks = measured(items, self._reduce, jobs=1, executor=None, time_limit=limit)
        with closing(chunks):
            for _, measures in chunks:
                due = due or monotonic() + SECONDS_IN_ALL  # now any worker has started
                for found, row in zip(measures, rows, strict=False):
                    assert not isinstance(found, Extended)
                    *numbers, error = found
                    index, *stored_numbers, _stored_error = row
                    if numbers != stored_numbers and not BY_CHANCE.search(error or ""):
                        raise self._refusal(index)
                if monotonic() > due:
                    return

    def _refusal(self, index: int) -> ValueError:
        return self._file.refusal(
            f"its row of index {index} does not fit the input as it is read now, so an older "
            "release misread the input or the row was edited, and other rows may be wrong too"
        )


def _can_have(entry: Entry, dim: Count, vertices: Count) -> bool:
    """Tell whether the size of an entry allows this dimension and number of vertices."""
    if entry.error or dim is None or vertices is None:
        return False
    if entry.system is not None:
        return dim <= entry.system.n
    if constraints := entry.ieqs or entry.eqns:
        return dim < len(constraints[0])
    return 0 < vertices <= len(entry.points) and dim <= len(entry.points[0])
