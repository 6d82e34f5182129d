"""The picture of a path."""

from __future__ import annotations

from functools import partial
from itertools import groupby, pairwise, product
from typing import TYPE_CHECKING

import numpy as np

from sage_latdiam.arithmetic.rationals import show_point
from sage_latdiam.arithmetic.types import Floats, Terms
from sage_latdiam.questions.paths.edge_path import EdgePath
from sage_latdiam.questions.paths.goal import RULE_CASES
from sage_latdiam.questions.paths.proof_walk import CASES
from sage_latdiam.skeletons.conversion import as_listed
from sage_latdiam.skeletons.vertices import VertexSkeleton

from .cost_direction import arrow_beside, gradient, own_direction, shares
from .drawing import Edge, Pen, Spot, chart, draw, finish
from .labels import labelled
from .path_in_space import plot_path3d
from .projection import flanks, has_grid, hidden_edges, own_coordinates, readable_view

if TYPE_CHECKING:
    from sage.plot.graphics import Graphics

_LONGEST_COORDINATES = 14  # characters in the name of an end; more would hide the picture
_ARROW_PLACE = 0.6  # the share of its edge at which an arrow ends, clear of both vertices
_MOST_EDGES = 3000  # of the skeleton, above which the path is drawn alone
_THIN = 12  # a polygon that is so many times longer than wide is stretched


def plot_path(
    path: EdgePath, color: object = None, thickness: object = None, **options: object
) -> Graphics:
    """Return the picture of a path; ``options`` are those of Sage's ``show``."""
    from .primitives import Flat

    polytope, pen = path._skeleton, Pen(color, thickness, usual=2.5)
    if isinstance(polytope, VertexSkeleton):
        picture = _on_polytope(path, polytope, pen)
    elif (goal := path._goal()) is not None:
        picture = _cost_by_step(path, goal.c, pen)
    else:
        picture = _by_step(path, pen)
    picture = finish(picture, **{"show_legend": len(path) > 1 and color is None, **options})
    return Flat(picture, partial(plot_path3d, path, color, thickness))


def _strokes(points: list[Spot], path: EdgePath, pen: Pen) -> Graphics:
    """Draw each run of edges in the colour of its case, which the legend names once."""
    picture, start, named = draw.point(points[:1], color="black"), 0, set()
    for case, run in groupby(None if pen.color else case for case in path.edge_cases()):
        stop = start + len(list(run))
        label = None
        if case not in named:
            label = f"{case}: {(CASES | RULE_CASES)[case]}" if case else "path"
        look = {"color": pen.colour(case), "thickness": pen.thickness, "legend_label": label}
        picture += draw.line(points[start : stop + 1], zorder=4, **look)
        named.add(case)
        start = stop
    return picture


def _by_step(path: EdgePath, pen: Pen) -> Graphics:
    """Chart how many coordinates are still to change, for a polytope with no list of vertices."""
    trace = path._trace
    end, x = next(trace._replace(denominator=1).points(len(trace.moves))), list(trace.start)
    differing = {j for j, (a, b) in enumerate(zip(x, end, strict=True)) if a != b}
    left = [len(differing)]
    for move in trace.moves:
        for j, a in move.items():
            if a == end[j]:
                differing.discard(j)
            else:
                differing.add(j)
        left.append(len(differing))
    picture = _strokes(list(enumerate(left)), path, pen)
    return chart(picture, "edges taken", "coordinates that differ from the last vertex")


def _cost_by_step(path: EdgePath, c: Terms, pen: Pen) -> Graphics:
    """Chart the cost along a path to its minimum, for a polytope with no list of vertices."""
    percentages = 100 * shares(c, list(path._trace.points()))
    picture = _strokes(list(enumerate(percentages.tolist())), path, pen)
    return chart(picture, "edges taken", r"$c \cdot x$ above its minimum, in % of the most")


def _rising(
    path: EdgePath, polytope: VertexSkeleton, points: Floats, has_axes: bool
) -> Floats | None:
    """Return the direction of a path's c among the drawn ``points``, if it has one."""
    goal = path._goal()
    if goal is None:
        return None
    if has_axes and polytope.ambient_dim == points.shape[1]:
        return own_direction(goal.c, polytope.ambient_dim)
    return gradient(goal.c, polytope.points, points)


def _on_polytope(path: EdgePath, polytope: VertexSkeleton, pen: Pen) -> Graphics:
    """Draw the path over the edges of its polytope."""
    route = [polytope.vertex_number(x, "each point") for x in path]
    points, axes = own_coordinates(polytope)
    d = polytope.dim()
    rising = _rising(path, polytope, points, has_axes=axes is not None)
    hidden: set[Edge] = set()
    if d == 3:
        normals = flanks(as_listed(polytope), points, route)
        flat, sight = readable_view(points, route, normals, up=rising)
        hidden = hidden_edges(as_listed(polytope), points, sight)
    elif d > 3:
        flat = readable_view(points, route, up=rising).flat
    else:
        flat = np.pad(points, ((0, 0), (0, 2 - points.shape[1])))
    spots, edges = list(map(tuple, flat.tolist())), list(pairwise(route))
    picture = _strokes([spots[x] for x in route], path, pen)
    for (a, b), case in zip(edges, path.edge_cases(), strict=True):
        head = tuple(flat[a] + _ARROW_PLACE * (flat[b] - flat[a]))
        look = {"width": 0.8 * pen.thickness, "arrowsize": 1.5 + pen.thickness}
        picture += draw.arrow(spots[a], head, color=pen.colour(case), zorder=5, **look)
    if len(spots) <= _MOST_EDGES and polytope.graph().n_edges <= _MOST_EDGES:
        for a, b in polytope.graph().edges:
            if (a, b) in hidden:
                shade, style = "#bbbbbb", ":"
            elif d > 3:
                shade, style = "#d8d8d8", "-"
            else:
                shade, style = "#777777", "-"
            picture += draw.line([spots[a], spots[b]], color=shade, linestyle=style, zorder=2)
            edges.append((a, b))
    picture += draw.point([spots[x] for x in route], color="black", size=30, zorder=6)
    size = np.ptp(flat, axis=0)
    is_thin = d == 2 and size.max() > _THIN * size.min() > 0
    names = _end_names(polytope, route)
    extent = size if is_thin else size.max() or 1
    picture += labelled(names, flat, edges, extent)
    if rising is not None:
        direction = np.array([0.0, 1.0]) if d >= 3 else np.pad(rising, (0, 2 - len(rising)))
        picture += arrow_beside(direction, picture.get_minmax_data(), extent)
    if axes and len(axes) == 2:
        if has_grid(polytope):
            picture += _grid(flat, polytope.scale())
        horizontal, vertical = axes
        picture = finish(chart(picture, horizontal, vertical), axes_pad=0.05)
    else:
        picture = finish(picture, axes=False, title=_title(d))
        picture.set_legend_options(loc="upper center", bbox_to_anchor=(0.5, 0))
    picture.set_aspect_ratio("automatic" if is_thin else 1)
    return picture


def _title(d: int) -> str:
    title = f"A {d}-dimensional polytope"
    if d == 3:
        return f"{title}, hidden edges dotted"
    if d > 3:
        return f"{title}, projected to the plane"
    return title


def _grid(flat: Floats, scale: int) -> Graphics:
    """Draw the points of the polygon's bounding box that are multiples of ``1 / scale``."""
    lines = (
        np.linspace(low, high, round((high - low) * scale) + 1).tolist()
        for low, high in zip(flat.min(axis=0), flat.max(axis=0), strict=True)
    )
    return draw.point(list(product(*lines)), color="#bbbbbb", size=14, zorder=1)


def _end_names(polytope: VertexSkeleton, route: list[int]) -> dict[int, str]:
    """Name the ends of a route, with their coordinates if these are short."""
    names = {route[-1]: "v", route[0]: "u"}
    for x, name in names.items():
        if len(text := show_point(polytope.points[x])) <= _LONGEST_COORDINATES:
            names[x] = f"{name} = {text}"
    return names
