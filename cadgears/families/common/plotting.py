"""Points and outlines in the plane, as the lines of a plot."""

import numpy as np
from numpy.typing import ArrayLike

from cadgears.core.results import Series, Style
from cadgears.geometry.outline import Loop

_TOLERANCE = 0.01
"""mm; how far a plotted outline may stray from the true one."""


def series(label: str, points: ArrayLike, style: Style = "line", colour: int = 0) -> Series:
    """Return a line through points in the plane. A NaN among them breaks it."""
    at = np.asarray(points, dtype=complex).ravel()
    return Series(label, at.real, at.imag, style, colour)


def outline_series(
    label: str, loop: Loop, style: Style, colour: int, tolerance: float = _TOLERANCE
) -> Series:
    """Return a line that runs round an outline and back to its start."""
    points = loop.points(tolerance)
    return series(label, np.r_[points, points[0]], style, colour)
