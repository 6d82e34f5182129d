"""Run a survey from its source to its rows."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import ExitStack, closing
from itertools import chain
from typing import Any

from sage_latdiam.arithmetic.rationals import integer
from sage_latdiam.display.progress import Progress
from sage_latdiam.questions.bounds.parameter_k import wants_reduction

from .output import Output, Stored
from .result import Survey
from .sources import Item, Source
from .workers import measured


def survey(
    source: Any,
    output: Any = None,
    jobs: int | None = None,
    executor: Any = None,
    reduce: bool = False,
    format: str | None = None,
) -> Survey:
    """Measure each polytope of a collection: its size, `k`, bound and exact diameter.

    A polytope that cannot be handled becomes a row with its error, and the run goes on.

    INPUT:

    - ``source`` -- a file for :func:`read_polytopes`, or any iterable of polytopes or vertex
      lists, such as ``ReflexivePolytopes(3)`` or a ``PALPreader``

    - ``output`` -- a ``.csv`` or ``.jsonl`` file for the rows, which then take no memory. If the
      run is stopped, the same call resumes it.

    - ``jobs`` -- the number of processes (default: all cores, once the work proves long enough)

    - ``executor`` -- a Dask client, or any ``concurrent.futures`` executor, to run on instead

    - ``reduce`` -- boolean (default: ``False``); whether to use the least `k`

    - ``format`` -- as for :func:`read_polytopes`

    OUTPUT: a :class:`Survey`

    EXAMPLES::

        sage: from sage_latdiam import survey
        sage: [row.k for row in survey(ReflexivePolytopes(2), reduce=True)].count(3)
        2
    """
    reduce = wants_reduction(reduce)
    jobs = None if jobs is None else integer(jobs, "jobs", 1)
    if executor is not None and not hasattr(executor, "submit"):
        raise TypeError("executor must be a Dask client or a concurrent.futures executor")
    polytopes = Source(source, format)
    items = polytopes.items()
    file = None if output is None else Output(output, reduce)
    if file and polytopes.path and file.path.exists() and file.path.samefile(polytopes.path):
        raise file.refusal("it is the input")
    result = Survey(polytopes, file)
    with ExitStack() as stack:
        progress = stack.enter_context(Progress("survey", polytopes.size, "polytopes"))
        if file:
            items = _resume(stack.enter_context(file), items, result, progress)
        chunks: Any = measured(items, reduce, jobs, executor)
        for chunk, measures in stack.enter_context(closing(chunks)):
            rows = []
            for (entry, digest), values in zip(chunk.items, measures, strict=True):
                row = len(result), *values
                result._add(row, entry)
                if file:
                    rows.append(Stored(row, file.format, digest, False))
            if file:
                rows[-1] = rows[-1]._replace(last=chunk.last)
                file.write(rows)
            progress.update(len(measures))
        if file and not len(result):
            file.write([])
    return result


def _resume(
    file: Output, items: Iterator[Item], result: Survey, progress: Progress
) -> Iterator[Item]:
    """Count in the rows that the file holds, if they are of this input, and return what is left."""
    finished = False
    for stored in file.existing():
        entry, digest = next(items, (None, None))
        if entry is None or digest != stored.digest:
            raise file.refusal(f"it is the survey of another input, from index {len(result)} on")
        result._add(stored.values, entry)
        finished = stored.last
        progress.update()
    if not len(result):
        return items
    following = next(items, None)
    if finished != (following is None):
        raise file.refusal("it is the survey of another input, of another length")
    return items if following is None else chain([following], items)
