"""The picture of a path."""

from __future__ import annotations

from itertools import groupby, pairwise, product
from typing import Any

import numpy as np

from sage_latdiam.arithmetic.rationals import show_point
from sage_latdiam.questions.paths.edge_path import EdgePath
from sage_latdiam.questions.paths.proof_walk import CASES
from sage_latdiam.skeletons.conversion import as_listed
from sage_latdiam.skeletons.vertices import VertexSkeleton

from .drawing import BLUE, CASE_COLOURS, chart, draw, finish
from .projection import hidden_edges, own_coordinates, readable_view

_MOST_EDGES = 3000  # of the skeleton, above which the path is drawn alone
_MARGINS = np.array([0.38, 0.25])  # room for the labels of the ends


def plot_path(path: EdgePath, **options: Any) -> Any:
    """Return the picture of a path; ``options`` are those of Sage's ``show``."""
    polytope = path._skeleton
    if isinstance(polytope, VertexSkeleton):
        picture = _on_polytope(path, polytope)
    else:
        picture = _by_step(path)
    return finish(picture, **{"show_legend": len(path) > 1, **options})


def _colour(case: str | None) -> str:
    return CASE_COLOURS.get(case or "", BLUE)


def _strokes(points: list[Any], path: EdgePath, thickness: float) -> Any:
    """Draw each run of edges in the colour of its case, which the legend names once."""
    picture, start, named = draw.point(points[:1], color="black"), 0, set()
    for case, run in groupby(path.edge_cases()):
        stop = start + len(list(run))
        label = None if case in named else f"{case}: {CASES[case]}" if case else "path"
        stroke = points[start : stop + 1]
        picture += draw.line(
            stroke, color=_colour(case), thickness=thickness, legend_label=label, zorder=4
        )
        named.add(case)
        start = stop
    return picture


def _by_step(path: EdgePath) -> Any:
    trace = path._trace
    end, x = next(trace._replace(denominator=1).points(len(trace.moves))), list(trace.start)
    left = [sum(a != b for a, b in zip(x, end, strict=True))]
    for move in trace.moves:
        left.append(left[-1] + sum((a != end[j]) - (x[j] != end[j]) for j, a in move.items()))
        for j, a in move.items():
            x[j] = a
    picture = _strokes(list(enumerate(left)), path, 2)
    return chart(picture, "edges taken", "coordinates that differ from the last vertex")


def _on_polytope(path: EdgePath, polytope: VertexSkeleton) -> Any:
    route = [polytope.index[polytope.vertex(x, "each point")] for x in path]
    points, axes = own_coordinates(polytope)
    d = polytope.dim()
    hidden: set[tuple[int, int]] = set()
    if d > 2:
        flat, sight = readable_view(points, route)
        hidden = hidden_edges(as_listed(polytope), points, sight) if d == 3 else hidden
    else:
        flat = np.pad(points, ((0, 0), (0, 2 - d)))
    spots = list(map(tuple, flat.tolist()))
    picture = _strokes([spots[x] for x in route], path, 2.5)
    for (a, b), case in zip(pairwise(route), path.edge_cases(), strict=True):
        head = tuple(flat[a] + 0.6 * (flat[b] - flat[a]))
        picture += draw.arrow(spots[a], head, color=_colour(case), width=2, arrowsize=4, zorder=5)
    if len(spots) <= _MOST_EDGES and polytope.graph().n_edges <= _MOST_EDGES:
        shade = "#888888" if d <= 3 else "#d8d8d8"
        for a, b in polytope.graph().edges:
            style = ":" if (a, b) in hidden else "-"
            picture += draw.line([spots[a], spots[b]], color=shade, linestyle=style, zorder=2)
    picture += draw.point([spots[x] for x in route], color="black", size=30, zorder=6)
    picture += _end_labels(polytope, flat, route)
    if d == 2 and axes:
        picture = chart(picture + _grid(flat, polytope.scale()), axes[0], axes[1])
    else:
        note = "" if d <= 2 else ", hidden edges dotted" if d == 3 else ", projected to the plane"
        picture = finish(picture, axes=False, title=f"A {d}-dimensional polytope{note}")
    size = max(np.ptp(flat, axis=0).max(), 1e-3)
    low, high = flat.min(axis=0) - size * _MARGINS, flat.max(axis=0) + size * _MARGINS
    picture.set_aspect_ratio(1)
    picture.set_axes_range(low[0], high[0], low[1], high[1])
    return picture


def _grid(flat: Any, scale: int) -> Any:
    lines = (
        np.linspace(low, high, round((high - low) * scale) + 1).tolist()
        for low, high in zip(flat.min(axis=0), flat.max(axis=0), strict=True)
    )
    return draw.point(list(product(*lines)), color="#bbbbbb", size=14, zorder=1)


def _end_labels(polytope: VertexSkeleton, flat: Any, route: list[int]) -> Any:
    """Name the ends on the side away from the centre; long coordinates are left out.

    The text is clipped because Sage otherwise fits the saved image to it, and cuts the legend off.
    """
    labels, size = [], np.ptp(flat, axis=0).max() or 1e-3
    for x, name in {route[-1]: "v", route[0]: "u"}.items():
        text = show_point(polytope.points[x])
        outward = flat[x] - flat.mean(axis=0)
        outward = outward / np.hypot(*outward) if outward.any() else np.array([0, 1])
        if abs(outward[1]) < 0.5:
            outward[1] = 0.5 if outward[1] >= 0 else -0.5
        label = f"{name} = {text}" if len(text) <= 14 else name
        spot = tuple(flat[x] + (0.15 if label != name else 0.06) * size * outward)
        labels.append(draw.text(label, spot, color="black", fontsize=10, zorder=7, clip=True))
    return sum(labels)
