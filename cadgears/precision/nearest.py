"""The true distance from points to a lobed wheel, with its cut tips and trimmed loops."""

import math
from functools import lru_cache

import numpy as np

from cadgears.geometry.numeric import Floats, Points, cis, columns
from cadgears.geometry.pingear import PinGear

_FLANK_POINTS, _TIP_POINTS = 8192, 512
"""The samples along a flank and along a cut tip. With this many, the distance to the nearest sample
is that to the curve, to about a nanometre."""
_STRIDE = 256
"""The search first tries one point in this many, and then closes in on the nearest by halving."""
_DECIMALS = 10
"""Points that agree to this many decimals of a mm share one search for the nearest point."""


class _Edge:
    """A chain of points, prepared for finding the one that is nearest to any other."""

    def __init__(self, points: Points) -> None:
        self._points = points
        self._sampled = np.append(np.arange(0, len(points), _STRIDE), len(points) - 1)
        self._samples = columns(points[self._sampled] - points[0])
        steps = np.append(np.diff(points), 0)
        self._steps = steps.conj()
        self._middles = points + steps / 2

    def nearest(self, points: Points) -> Points:
        """Return the point of the chain that is nearest to each of a row of points."""
        # The squared distance, less the part of it that is the same for every sample.
        apart = columns(points - self._points[0]) @ (-2 * self._samples.T)
        apart += (self._samples**2).sum(axis=1)
        best = np.maximum(self._sampled[apart.argmin(axis=1)] - _STRIDE, 0)
        jump = _STRIDE
        while jump:  # go on while the distance still falls
            side = np.minimum(best + jump, len(self._points)) - 1
            best += jump * (((points - self._middles[side]) * self._steps[side]).real > 0)
            jump //= 2
        return np.asarray(self._points[best])


@lru_cache(maxsize=8)
def _half_lobe(gear: PinGear) -> _Edge:
    """Return the outline from a root to the middle of the next tip, sampled densest at the root."""
    flank = gear.flank(gear.tip * np.linspace(0, 1, _FLANK_POINTS + 1) ** 2)
    flank = flank[np.r_[True, np.diff(flank) != 0]]
    rest = math.pi / gear.lobes - np.angle(flank[-1])
    cut = flank[-1] * cis(np.linspace(0, rest, _TIP_POINTS + 1)[1:])
    return _Edge(np.concatenate([flank, cut]) if gear.trimmed else flank)


def away_from_flank(gear: PinGear, points: Points) -> tuple[Floats, Points]:
    """Return each point's distance from the outline, and the unit vector from the outline to it.

    The points are in the wheel's own frame, and outside its material.
    """
    # Rotate and mirror every point onto the first half lobe, solve there, and map the result back.
    pitch = math.tau / gear.lobes
    back = cis(pitch * np.round(np.angle(points) / pitch))
    folded = points / back
    side = np.where(folded.imag < 0, -1, 1)
    folded = folded.real + 1j * np.abs(folded.imag)
    # Through a cycle, every pin comes to the same few places on the lobe.
    places, which = _distinct(folded.round(_DECIMALS).ravel())
    away = folded - _half_lobe(gear).nearest(places)[which].reshape(folded.shape)
    away = away.real + 1j * side * away.imag
    return np.abs(away), back * away / np.abs(away)


def _distinct(points: Points) -> tuple[Points, np.ndarray]:
    """Return the points with few or no repeats, and each original point's index among them.

    Sorting by x alone is much quicker than `np.unique`, and a repeat that it misses does no harm.
    """
    order = points.real.argsort()
    ordered = points[order]
    fresh = np.concatenate([[True], ordered[1:] != ordered[:-1]])
    places = np.empty_like(order)
    places[order] = fresh.cumsum() - 1
    return ordered[fresh], places
