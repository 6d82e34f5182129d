"""The picture of a path."""

from __future__ import annotations

from functools import partial
from itertools import groupby, pairwise, product
from typing import Any

import numpy as np

from sage_latdiam.arithmetic.rationals import show_point
from sage_latdiam.questions.paths.edge_path import EdgePath
from sage_latdiam.questions.paths.proof_walk import CASES
from sage_latdiam.skeletons.conversion import as_listed
from sage_latdiam.skeletons.vertices import VertexSkeleton

from .drawing import Pen, chart, draw, finish
from .labels import labelled
from .path_in_space import plot_path3d
from .projection import flanks, has_grid, hidden_edges, own_coordinates, readable_view

_MOST_EDGES = 3000  # of the skeleton, above which the path is drawn alone
_THIN = 12  # a polygon that is so many times longer than wide is stretched


def plot_path(path: EdgePath, color: Any = None, thickness: Any = None, **options: Any) -> Any:
    """Return the picture of a path; ``options`` are those of Sage's ``show``."""
    from .primitives import Flat

    polytope, pen = path._skeleton, Pen(color, thickness, 2.5)
    if isinstance(polytope, VertexSkeleton):
        picture = _on_polytope(path, polytope, pen)
    else:
        picture = _by_step(path, pen)
    picture = finish(picture, **{"show_legend": len(path) > 1 and color is None, **options})
    return Flat(picture, partial(plot_path3d, path, color, thickness))


def _strokes(points: list[Any], path: EdgePath, pen: Pen) -> Any:
    """Draw each run of edges in the colour of its case, which the legend names once."""
    picture, start, named = draw.point(points[:1], color="black"), 0, set()
    for case, run in groupby(None if pen.color else case for case in path.edge_cases()):
        stop = start + len(list(run))
        label = None if case in named else f"{case}: {CASES[case]}" if case else "path"
        look = {"color": pen.colour(case), "thickness": pen.thickness, "legend_label": label}
        picture += draw.line(points[start : stop + 1], zorder=4, **look)
        named.add(case)
        start = stop
    return picture


def _by_step(path: EdgePath, pen: Pen) -> Any:
    trace = path._trace
    end, x = next(trace._replace(denominator=1).points(len(trace.moves))), list(trace.start)
    left = [sum(a != b for a, b in zip(x, end, strict=True))]
    for move in trace.moves:
        left.append(left[-1] + sum((a != end[j]) - (x[j] != end[j]) for j, a in move.items()))
        for j, a in move.items():
            x[j] = a
    picture = _strokes(list(enumerate(left)), path, pen)
    return chart(picture, "edges taken", "coordinates that differ from the last vertex")


def _on_polytope(path: EdgePath, polytope: VertexSkeleton, pen: Pen) -> Any:
    route = [polytope.vertex_number(x, "each point") for x in path]
    points, axes = own_coordinates(polytope)
    d = polytope.dim()
    hidden: set[tuple[int, int]] = set()
    if d == 3:
        flat, sight = readable_view(points, route, flanks(as_listed(polytope), points, route))
        hidden = hidden_edges(as_listed(polytope), points, sight)
    elif d > 3:
        flat = readable_view(points, route)[0]
    else:
        flat = np.pad(points, ((0, 0), (0, 2 - points.shape[1])))
    spots, edges = list(map(tuple, flat.tolist())), list(pairwise(route))
    picture = _strokes([spots[x] for x in route], path, pen)
    for (a, b), case in zip(edges, path.edge_cases(), strict=True):
        head = tuple(flat[a] + 0.6 * (flat[b] - flat[a]))
        look = {"width": 0.8 * pen.thickness, "arrowsize": 1.5 + pen.thickness}
        picture += draw.arrow(spots[a], head, color=pen.colour(case), zorder=5, **look)
    if len(spots) <= _MOST_EDGES and polytope.graph().n_edges <= _MOST_EDGES:
        for a, b in polytope.graph().edges:
            shade = "#d8d8d8" if d > 3 else "#bbbbbb" if (a, b) in hidden else "#777777"
            style = ":" if (a, b) in hidden else "-"
            picture += draw.line([spots[a], spots[b]], color=shade, linestyle=style, zorder=2)
            edges.append((a, b))
    picture += draw.point([spots[x] for x in route], color="black", size=30, zorder=6)
    size = np.ptp(flat, axis=0)
    is_thin = d == 2 and size.max() > _THIN * size.min() > 0
    names = _end_names(polytope, route)
    picture += labelled(names, flat, edges, size if is_thin else size.max() or 1)
    if axes and len(axes) == 2:
        picture += _grid(flat, polytope.scale()) if has_grid(polytope) else 0
        picture = finish(chart(picture, axes[0], axes[1]), axes_pad=0.05)
    else:
        note = "" if d <= 2 else ", hidden edges dotted" if d == 3 else ", projected to the plane"
        picture = finish(picture, axes=False, title=f"A {d}-dimensional polytope{note}")
        picture.set_legend_options(loc="upper center", bbox_to_anchor=(0.5, 0))
    picture.set_aspect_ratio("automatic" if is_thin else 1)
    return picture


def _grid(flat: Any, scale: int) -> Any:
    lines = (
        np.linspace(low, high, round((high - low) * scale) + 1).tolist()
        for low, high in zip(flat.min(axis=0), flat.max(axis=0), strict=True)
    )
    return draw.point(list(product(*lines)), color="#bbbbbb", size=14, zorder=1)


def _end_names(polytope: VertexSkeleton, route: list[int]) -> dict[int, str]:
    """Long coordinates are left out."""
    names = {route[-1]: "v", route[0]: "u"}
    for x, name in names.items():
        if len(text := show_point(polytope.points[x])) <= 14:
            names[x] = f"{name} = {text}"
    return names
