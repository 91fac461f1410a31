"""Distance from points to a parametric curve, for measuring parts against their equations."""

from collections.abc import Callable

import numpy as np

from cadgears.geometry.numeric import Floats, Points, columns, least_value

_STEPS = 22
"""The steps of the golden-section search. They narrow its bracket 40,000-fold."""
_DECIMALS = 9
"""Points that agree to this many decimals of a mm are measured only once."""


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
    low, high = grid[np.maximum(nearest - 1, 0)], grid[np.minimum(nearest + 1, samples - 1)]
    return least_value(lambda t: np.abs(curve(t) - points), low, high, _STEPS)[copies]
