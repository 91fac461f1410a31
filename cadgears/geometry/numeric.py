"""Array types and root finding. A point in the plane is the complex number x + iy.

`check` must answer at once and importing scipy.optimize takes over a second, hence our own
bisection.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.floating[Any]]
Points = NDArray[np.complexfloating[Any, Any]]
Mask = NDArray[np.bool_]

GOLDEN = (5**0.5 - 1) / 2
"""The golden section, 0.618. Its multiples spread evenly round a circle, and never repeat."""
SHORT_BISECTION = 40
"""Steps that narrow a range to 1e-12 of itself: enough for a length or an angle, and quicker."""
_FULL_BISECTION = 56
"""Steps that narrow a range to the last bit of a double."""


def cis(angle: ArrayLike) -> Points:
    """Return the unit vectors at `angle`, in radians, as complex numbers: cos + i sin."""
    return np.asarray(np.exp(1j * np.asarray(angle, dtype=float)))


def bisect(
    function: Callable[[Floats], ArrayLike],
    low: ArrayLike,
    high: ArrayLike,
    steps: int = _FULL_BISECTION,
) -> Floats:
    """Return, element by element, where `function` loses the sign that it has at `low`.

    `high` is never evaluated, so it may be a second, unwanted root. Where the sign never
    changes the answer is `high`.
    """
    start, end = np.broadcast_arrays(np.asarray(low, dtype=float), np.asarray(high, dtype=float))
    positive = np.asarray(function(start)) > 0
    for _ in range(steps):
        middle = (start + end) / 2
        same = (np.asarray(function(middle)) > 0) == positive
        start, end = np.where(same, middle, start), np.where(same, end, middle)
    return np.asarray((start + end) / 2)


def least_value(
    function: Callable[[Floats], Floats], low: Floats, high: Floats, steps: int
) -> Floats:
    """Return, element by element, the least value of a `function` with one dip between two ends.

    This is a golden-section search: each step narrows the bracket to `GOLDEN` of its width.
    """
    near, far = low, high
    best = near + (1 - GOLDEN) * (far - near)
    least = function(best)
    for _ in range(steps):
        # `best` lies nearer to the end `near` of its bracket, and `tried` mirrors it.
        tried = near + GOLDEN * (far - near)
        value = function(tried)
        better = value < least
        near, far = np.where(better, best, tried), np.where(better, far, near)
        best, least = np.where(better, tried, best), np.minimum(least, value)
    return least


def plane(points: Floats) -> Points:
    """Return the x + iy of (n, 3) or (n, 2) points."""
    return np.asarray(points[..., 0] + 1j * points[..., 1])


def columns(points: Points) -> Floats:
    """Return complex points as (n, 2) rows of x and y."""
    return np.array(points, dtype=complex, order="C")[..., None].view(float)
