"""The true distance from points to a lobed wheel, with its cut tips and trimmed loops."""

import math
from functools import lru_cache

import numpy as np

from cadgears.geometry.numeric import Floats, Points, cis
from cadgears.geometry.pingear import PinGear

_FLANK_POINTS, _TIP_POINTS = 8192, 512
"""So many that the nearest of them is as near as the curve, to about a nanometre."""
_STRIDES = (512, 64, 8, 1)
"""The search takes the nearest of every 512th point, and then closes in on it."""
_DECIMALS = 10
"""Points that agree to so many decimals of a mm have the same nearest point."""


@lru_cache(maxsize=8)
def _half_lobe(gear: PinGear) -> Points:
    """Return points from a root to the middle of the next tip, closest where it turns fastest."""
    flank = gear.flank(gear.tip * np.linspace(0, 1, _FLANK_POINTS + 1) ** 2)
    flank = flank[np.r_[True, np.diff(flank) != 0]]
    rest = math.pi / gear.lobes - np.angle(flank[-1])
    cut = flank[-1] * cis(np.linspace(0, rest, _TIP_POINTS + 1)[1:])
    return np.concatenate([flank, cut]) if gear.trimmed else flank


def away_from_flank(gear: PinGear, points: Points) -> tuple[Floats, Points]:
    """Return how far points are from the outline, and the unit vectors from it to them.

    The points are in the wheel's own frame, and outside its material.
    """
    edge, pitch = _half_lobe(gear), math.tau / gear.lobes
    back = cis(pitch * np.round(np.angle(points) / pitch))
    folded = points / back
    side = np.where(folded.imag < 0, -1, 1)
    folded = folded.real + 1j * np.abs(folded.imag)
    # Through a cycle, every pin comes to the same few places on the lobe.
    places, which = _distinct(folded.round(_DECIMALS).ravel())
    away = folded - _nearest(edge, places)[which].reshape(folded.shape)
    away = away.real + 1j * side * away.imag
    return np.abs(away), back * away / np.abs(away)


def _distinct(points: Points) -> tuple[Points, np.ndarray]:
    """Return the points with few or no repeats, and each point's place among those.

    Sorting by x alone is much quicker than `np.unique`, and a repeat that it misses does no harm.
    """
    order = points.real.argsort()
    ordered = points[order]
    fresh = np.concatenate([[True], ordered[1:] != ordered[:-1]])
    places = np.empty_like(order)
    places[order] = fresh.cumsum() - 1
    return ordered[fresh], places


def _nearest(edge: Points, points: Points) -> Points:
    """Return the point of the `edge` that is nearest to each of a row of points."""
    x, y = points.real[:, None], points.imag[:, None]
    edge_x, edge_y = edge.real.copy(), edge.imag.copy()
    best = np.zeros((len(points), 1), dtype=int)
    steps = np.arange(0, len(edge) + _STRIDES[0], _STRIDES[0])
    for stride, finer in zip(_STRIDES, (*_STRIDES[1:], 1), strict=True):
        tried = best + steps
        apart = (edge_x.take(tried, mode="clip") - x) ** 2
        apart += (edge_y.take(tried, mode="clip") - y) ** 2
        best = np.clip(best + steps[apart.argmin(-1, keepdims=True)], 0, len(edge) - 1)
        steps = np.arange(-stride, stride + 1, finer)
    return np.asarray(edge[best[:, 0]])
