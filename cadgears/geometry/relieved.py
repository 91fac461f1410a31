"""A trochoid that is moved along its normal by an amount which varies from root to tip."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.polynomial import Chebyshev, chebyshev
from numpy.typing import ArrayLike

from cadgears.geometry.numeric import Floats, Points
from cadgears.geometry.trochoid import Trochoid

_SAMPLES = 1441
"""The number of samples from a root to a tip, in the search for the greatest curvature."""
_NUDGE = 1e-5
"""The step of phase over which the velocity is differenced."""


def stations(count: int) -> Floats:
    """Return the cosines of `count` even steps of the contact normal, from the root to the tip."""
    return np.cos(np.linspace(0, math.pi, count))


@lru_cache(maxsize=64)
def relief_curve(values: tuple[float, ...]) -> Chebyshev:
    """Return the polynomial that takes these values at the `stations`.

    It gives the relief from the cosine of the contact normal's angle.
    """
    return Chebyshev(chebyshev.chebfit(stations(len(values)), values, len(values) - 1))


@dataclass(frozen=True)
class RelievedTrochoid(Trochoid):
    """A trochoid that is moved along its normal, by an amount that varies from root to tip.

    `relief` is how far it moves outward at each of the `stations`. A root lies at t = 0.
    """

    relief: tuple[float, ...]

    @cached_property
    def _plain(self) -> Trochoid:
        return Trochoid(self.radius, self.arm, self.n)

    def _cosine(self, t: ArrayLike) -> tuple[Floats, Floats]:
        """Return the cosine of the contact normal's angle from the throw, and its rate."""
        shortening, phase = self.shortening, (self.n - 1) * np.asarray(t)
        cosine = np.cos(phase)
        spoke = np.sqrt(1 + shortening**2 - 2 * shortening * cosine)
        rate = -(self.n - 1) * np.sin(phase) * (1 - shortening * cosine) / spoke**3
        return (cosine - shortening) / spoke, rate

    def point(self, t: ArrayLike) -> Points:
        moved = relief_curve(self.relief)(self._cosine(t)[0])
        return np.asarray(self._plain.point(t) + moved * self._plain.normal(t))

    def offset(self, t: ArrayLike, distance: float) -> Points:
        """Return the equidistant of the moved curve. The plain trochoid's formula does not hold."""
        return self.point(t) + distance * self.normal(t)

    @cached_property
    def _slope(self) -> Chebyshev:
        return relief_curve(self.relief).deriv()

    def velocity(self, t: ArrayLike) -> Points:
        (cosine, rate), plain = self._cosine(t), self._plain
        along = plain.velocity(t) * (1 + relief_curve(self.relief)(cosine) * plain.curvature(t))
        return np.asarray(along + self._slope(cosine) * rate * plain.normal(t))

    def curvature(self, t: ArrayLike) -> Floats:
        step = _NUDGE / abs(self.n - 1)
        before, after = self.velocity(np.subtract(t, step)), self.velocity(np.add(t, step))
        return np.asarray(np.angle(after / before) / (step * np.abs(before + after)))

    def _sharpest(self, side: int) -> tuple[float, float]:
        phase, curvature = self._curvatures
        at = int(np.argmax(-side * curvature))
        return float(-side * curvature[at] * self.radius), math.cos(phase[at])

    @cached_property
    def _curvatures(self) -> tuple[Floats, Floats]:
        phase = np.linspace(0, math.pi, _SAMPLES)
        return phase, self.curvature(phase / abs(self.n - 1))
