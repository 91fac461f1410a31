"""Finds the loop in a trochoid's equidistant, where the offset exceeds the radius of curvature."""

import math
from functools import lru_cache

import numpy as np

from cadgears.geometry.numeric import Floats, bisect
from cadgears.geometry.trochoid import Trochoid

_LEVELS, _PASSES = 33, 6
"""The radii that are tried in each pass of the search for the crossing, and the number of passes.
Each pass narrows it down to the gap between two of the radii."""
_BISECTION_STEPS = 48
"""The steps of the bisection that finds where a branch of the loop reaches a given radius."""


@lru_cache(maxsize=64)
def loop_of(path: Trochoid, distance: float) -> tuple[float, float] | None:
    """Return the parameters at which the flank of `path.offset` crosses itself, if it loops.

    The flank runs from a root at 0 to the first tip. If the loop takes the tip with it, the first
    parameter is where the flank turns back, and the second is infinite. A path that has cusps or
    loops of its own gives None.

    The offset moves away from the centre, or towards it, exactly as the path does, except between
    the loop's two cusps. So each branch meets a circle once, and the crossing is on the circle
    that both meet at the same angle.
    """
    side = int(math.copysign(1, distance))
    if path.shortening >= 1 or abs(distance) <= path.least_radius(side):
        return None
    tip, sharpest = math.pi / abs(path.n - 1), path.sharpest(side)

    def speed(t: Floats) -> Floats:
        """Return the offset's speed over the path's, which is negative between the cusps."""
        return 1 + distance * path.curvature(t)

    def height(t: Floats) -> Floats:
        """Return the offset's distance from the centre, negated for an outward offset."""
        return np.asarray(-side * np.abs(path.offset(t, distance)))

    cusps = bisect(speed, [0.0, tip], sharpest)
    first, second = map(float, cusps)
    if speed(np.array(tip)) <= 0:
        return first, math.inf
    low, high = float(height(cusps)[1]), float(height(np.array([first, tip])).min())
    reaches_cusp = height(np.array(tip)) >= height(np.array(first))
    starts, ends = np.outer([0, second], np.ones(_LEVELS)), np.array([[first], [tip]])

    def branches(levels: Floats) -> Floats:
        """Return where each branch reaches these heights. The second one starts at the lowest."""
        return bisect(
            lambda t: (height(t) > levels) & (t > starts), starts, ends, steps=_BISECTION_STEPS
        )

    for done in range(_PASSES):
        levels = np.linspace(low, high, _LEVELS)
        at = branches(levels)
        points = path.offset(at, distance)
        ahead = np.angle(points[0] / points[1]) > 0
        crossed = np.flatnonzero(ahead != ahead[0])
        if not (crossed.size or done or reaches_cusp):
            return first, math.inf
        k = int(crossed[0]) if crossed.size else _LEVELS // 2
        low, high = float(levels[k - 1]), float(levels[k])
    return float(at[0, k]), float(at[1, k])
