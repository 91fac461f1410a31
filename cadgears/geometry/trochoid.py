"""The path of a point on one circle that rolls on another: every family's working curve."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from cadgears.geometry.numeric import Floats, Points, cis


@dataclass(frozen=True)
class Trochoid:
    """The curve `radius cis(t) - arm cis(n t)`.

    Source: R. Dolchinkov, "Cycloids and their application in planetary gears", in complex
    numbers. `n` above 1 gives an epitrochoid and below 0 a hypotrochoid; `arm` has either sign.
    """

    radius: float
    arm: float
    n: float

    @property
    def shortening(self) -> float:
        """Below 1 the curve is smooth, at 1 it has cusps, and above 1 loops."""
        return abs(self.n * self.arm / self.radius)

    def point(self, t: ArrayLike) -> Points:
        return self.radius * cis(t) - self.arm * cis(self.n * np.asarray(t))

    def velocity(self, t: ArrayLike) -> Points:
        return 1j * (self.radius * cis(t) - self.n * self.arm * cis(self.n * np.asarray(t)))

    def normal(self, t: ArrayLike) -> Points:
        """Return the unit normal to the right of travel: outward on a shortened curve."""
        velocity = self.velocity(t)
        return np.asarray(-1j * velocity / np.abs(velocity))

    def curvature(self, t: ArrayLike) -> Floats:
        """Return the curvature in 1/mm, positive where the curve turns left (is convex)."""
        velocity = self.velocity(t)
        acceleration = self.n**2 * self.arm * cis(self.n * np.asarray(t)) - self.radius * cis(t)
        return np.asarray((velocity.conj() * acceleration).imag / np.abs(velocity) ** 3)

    def offset(self, t: ArrayLike, distance: float) -> Points:
        """Return the untrimmed equidistant, `distance` along the normal."""
        ring, crank = cis(t), cis(self.n * np.asarray(t))
        outward = self.radius * ring - self.n * self.arm * crank
        point = self.radius * ring - self.arm * crank
        return np.asarray(point + distance * (outward / np.abs(outward)))

    def least_radius(self, side: int) -> float:
        """Return the largest offset without a loop, outward (`side` +1) or inward (-1).

        That is the curve's least radius of curvature on that side. Its `shortening` must be below
        1.
        """
        sharpness = self._sharpest(side)[0]
        return self.radius / sharpness if sharpness > 0 else math.inf

    def sharpest(self, side: int) -> float:
        """Return the first parameter at which the curve has its `least_radius`."""
        cosine = self._sharpest(side)[1] * math.copysign(1, self.n * self.arm)
        return math.acos(cosine) / abs(self.n - 1)

    def _sharpest(self, side: int) -> tuple[float, float]:
        """Return the greatest curvature times the radius, and the cosine of the phase there."""
        n, lam = self.n, self.shortening
        cosines = [-1.0, 1.0]
        if lam > 0 and n != -1:
            cosines.append(((2 * n - 1) * lam**2 - (n - 2)) / ((n + 1) * lam))
        return max(
            (-side * (1 + n * lam**2 - (n + 1) * lam * c) / (1 + lam**2 - 2 * lam * c) ** 1.5, c)
            for c in cosines
            if abs(c) <= 1
        )
