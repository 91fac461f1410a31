"""B-spline fits of smooth traces."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from cadgears.geometry.numeric import Floats, Points, columns, plane
from cadgears.geometry.outline import Trace

DEGREE = 5
"""The degree of every fitted spline."""
FIT_TOLERANCE = 1e-4
"""mm; a tenth of what a STEP file promises."""
_FIRST_SPANS = 4
_MOST_ROUNDS = 24
"""The most rounds of refining a fit. Each halves the spans that are too far off, so a smooth curve
needs few."""
_FIT_POINTS, _TEST_POINTS = 17, 41
"""The points of each span to which the spline is fitted, and those at which it is tested."""


@dataclass(frozen=True)
class Spline:
    """A clamped B-spline of `DEGREE`; `knots` lists each knot once."""

    knots: Floats
    poles: Points


@lru_cache(maxsize=256)
def fit(trace: Trace, tolerance: float = FIT_TOLERANCE) -> Spline:
    """Return a spline through both ends of `trace` that stays within `tolerance` of it."""
    knots = np.linspace(0, 1, _FIRST_SPANS + 1)
    for _ in range(_MOST_ROUNDS):
        at = np.unique(np.linspace(knots[:-1], knots[1:], _FIT_POINTS))
        poles = _least_squares(knots, at, trace(at))
        probe = np.linspace(knots[:-1], knots[1:], _TEST_POINTS)
        which, weights = _basis(knots, probe.ravel())
        found = (poles[which] * weights).sum(axis=1)
        error = np.abs(found - trace(probe.ravel())).reshape(probe.shape)
        loose = error.max(axis=0) > tolerance
        if not loose.any():
            return Spline(knots, poles)
        knots = np.sort(np.r_[knots, probe[_TEST_POINTS // 2, loose]])
    raise ValueError("the curve is not smooth enough for a spline")


def _least_squares(knots: Floats, at: Floats, target: Points) -> Points:
    """Return the poles of the spline that passes nearest to `target`, and through both its ends.

    scipy can do this, but takes longer to import than a gearbox's solids take to build.
    """
    which, weights = _basis(knots, at)
    count = len(knots) + DEGREE - 1
    normal, right_side = np.zeros((count, count)), np.zeros(count, dtype=complex)
    np.add.at(normal, (which[:, :, None], which[:, None]), weights[:, :, None] * weights[:, None])
    np.add.at(right_side, which, weights * target[:, None])
    poles = plane(np.linalg.solve(normal, columns(right_side)))
    poles[[0, -1]] = target[[0, -1]]
    return poles


def _basis(knots: Floats, at: Floats) -> tuple[np.ndarray, Floats]:
    """Return the poles that count at each parameter, and their weights, by de Boor's recurrence."""
    padded = np.pad(knots, DEGREE, mode="edge")
    span = np.clip(knots.searchsorted(at, "right") - 1, 0, len(knots) - 2)[:, None]
    weights = np.ones((len(at), 1))
    for degree in range(1, DEGREE + 1):
        last = span + DEGREE + 1 + np.arange(degree)
        share = (at[:, None] - padded[last - degree]) / (padded[last] - padded[last - degree])
        falling, rising = weights * (1 - share), weights * share
        weights = np.zeros((len(at), degree + 1))
        weights[:, :-1] += falling
        weights[:, 1:] += rising
    return span + np.arange(DEGREE + 1), weights
