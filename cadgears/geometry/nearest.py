"""Distance from points to a parametric curve, for measuring parts against their equations."""

from collections.abc import Callable

import numpy as np

from cadgears.geometry.numeric import Floats, Points, columns

GOLDEN = (np.sqrt(5) - 1) / 2
"""The golden section, 0.618."""
_STEPS = 22
"""Of the search; they narrow its bracket 40,000-fold."""
_DECIMALS = 9
"""Of a mm; points that agree so far are measured once."""


def distance_to_curve(
    curve: Callable[[Floats], Points], start: float, end: float, points: Points, samples: int = 512
) -> Floats:
    """Return each point's least distance to `curve` between two parameters.

    The nearest of `samples` points picks the branch, and a golden-section search refines it.
    """
    from scipy.spatial import KDTree

    # A prism's corners lie above each other, and callers fold the lobes onto one.
    points, copies = np.unique(points.round(_DECIMALS), return_inverse=True)
    grid = np.linspace(start, end, samples)
    nearest = KDTree(columns(curve(grid))).query(columns(points))[1]
    near, far = grid[np.maximum(nearest - 1, 0)], grid[np.minimum(nearest + 1, samples - 1)]
    best = near + (1 - GOLDEN) * (far - near)
    least = np.abs(curve(best) - points)
    for _ in range(_STEPS):
        # `best` lies nearer to the end `near` of its bracket, and `tried` mirrors it.
        tried = near + GOLDEN * (far - near)
        distance = np.abs(curve(tried) - points)
        better = distance < least
        near, far = np.where(better, best, tried), np.where(better, far, near)
        best, least = np.where(better, tried, best), np.minimum(least, distance)
    return np.asarray(least[copies])
