"""Shortest paths along which a functional falls, to the face where it is least."""

from __future__ import annotations

from collections.abc import Sequence

from sage_latdiam.arithmetic.arrays import values_at
from sage_latdiam.arithmetic.rationals import primitive
from sage_latdiam.arithmetic.types import Rational
from sage_latdiam.display.progress import counted
from sage_latdiam.skeletons.graph import DisconnectedError, Graph
from sage_latdiam.skeletons.vertices import VertexSkeleton


def heights(polytope: VertexSkeleton, c: Sequence[Rational]) -> Sequence[Rational]:
    """Return the values at the vertices of a positive multiple of a rational functional."""
    integral = primitive(c)
    if not polytope.is_rational:
        return [sum(a * b for a, b in zip(integral, x, strict=True)) for x in polytope.points]
    return values_at(polytope.homogeneous, integral)


def descents(graph: Graph, heights: Sequence[Rational]) -> dict[int, int]:
    """Map each vertex, nearest first, to the next on a shortest way down, or else to itself."""
    graph.check_connected()
    least = min(heights)
    order = [x for x, height in enumerate(heights) if height == least]
    following = {x: x for x in order}
    for position in counted("descents", range(graph.n_vertices)):
        if position == len(order):
            raise DisconnectedError("in the graph some vertex has no way down to a lowest one")
        x = order[position]
        for w in graph.neighbours[x]:
            if w not in following and heights[w] > heights[x]:
                following[w] = x
                order.append(w)
    return following


def route_down(following: dict[int, int], start: int | None = None) -> list[int]:
    """Return the way down from a vertex, by default from one that is farthest."""
    route = [next(reversed(following)) if start is None else start]
    while following[route[-1]] != route[-1]:
        route.append(following[route[-1]])
    return route
