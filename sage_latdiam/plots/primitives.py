"""Our kinds of Sage's graphics. Sage's own are slow to load, so this is imported on first use."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from sage.plot.graphics import Graphics
from sage.plot.point import Point
from sage.plot.text import Text, text


class Label(Text):
    """Text that claims its room, so that it is whole in any sum of pictures."""

    def __init__(self, string: str, spot: Any, side: Any, box: Any) -> None:
        """The text extends from ``spot`` by the signs in ``side``, and about fills ``box``."""
        options = text(string, spot, color="black", fontsize=10, zorder=7)[0].options()
        options["horizontal_alignment"] = ("center", "left", "right")[side[0]]
        options["vertical_alignment"] = ("center", "bottom", "top")[side[1]]
        super().__init__(string, spot, options)
        self._box = dict(zip(("xmin", "ymin", "xmax", "ymax"), map(float, box), strict=True))

    def get_minmax_data(self) -> dict[str, float]:
        return dict(self._box)

    def _render_on_subplot(self, subplot: Any) -> None:
        super()._render_on_subplot(subplot)
        # Sage would fit the saved image to this text alone, and cut the legend off.
        self._bbox_extra_artists: list[Any] = []


class Key(Point):
    """A disc that appears in the legend alone."""

    def __init__(self, disc: Any) -> None:
        """``disc`` is a picture of one point, which lies within the picture that gets the key."""
        super().__init__([], [], disc[0].options())
        self._range = disc[0].get_minmax_data()

    def get_minmax_data(self) -> dict[str, float]:
        return dict(self._range)


class Flat(Graphics):
    """A picture in the plane that has another to offer, when it is added to one in space."""

    def __init__(self, picture: Any, in_space: Callable[[], Any]) -> None:
        self.__dict__.update(vars(picture))
        self._in_space = in_space

    def plot3d(self, z: Any = 0, **options: Any) -> Any:
        """Return the path in space."""
        picture = self._in_space(**options)
        return picture.translate(0, 0, z) if z else picture
