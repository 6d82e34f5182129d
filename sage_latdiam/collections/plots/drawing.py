"""Sage's drawing primitives and the common look of the pictures."""

from __future__ import annotations

from importlib import import_module
from typing import Any

# The palette of Okabe and Ito, which readers with colour blindness can tell apart.
BLUE, ORANGE = "#0072b2", "#e69f00"
CASE_COLOURS = {
    "edge": "#000000",
    "Naddef": "#56b4e9",
    "narrow": "#009e73",
    "off centre": BLUE,
    "diagonal": "#d55e00",
    "cube edge": ORANGE,
    "corner": "#cc79a7",
}


class _Primitives:
    """``draw.line`` is Sage's ``line2d``, and so on; loaded on first use, as that is slow."""

    def __getattr__(self, name: str) -> Any:
        return getattr(import_module(f"sage.plot.{name}"), name if name == "text" else f"{name}2d")


draw = _Primitives()


def finish(picture: Any, **options: Any) -> Any:
    """Put the legend beside the picture, and keep ``options`` for when it is shown or saved."""
    picture.set_legend_options(
        loc="upper left", bbox_to_anchor=(1.02, 1), shadow=False, handlelength=1.5
    )
    picture._extra_kwds.update(options)
    return picture


def chart(picture: Any, x: str, y: str, integer_x: bool = True) -> Any:
    """Frame a picture with labelled axes."""
    from matplotlib.ticker import MaxNLocator

    picture.set_aspect_ratio("automatic")
    ticks = [MaxNLocator(integer=integer_x), MaxNLocator(integer=True)]
    return finish(
        picture, frame=True, axes=False, axes_labels=[x, y], axes_labels_size=1.1, ticks=ticks
    )
