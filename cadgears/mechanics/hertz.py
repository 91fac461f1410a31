"""Elastic contact between two bodies, after Hertz.

A radius is *reduced*: its inverse is 1/r1 + 1/r2, with a concave surface counted negative.
Everything takes arrays.
"""

import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from cadgears.geometry.numeric import Floats

_NARROWEST = 1e-12
"""mm; the half width of a contact without load, so that its logarithm is finite."""
_ELLIPSE_STEPS, _ELLIPSE_GAIN = 12, 0.6
"""The number of iterations that find a contact ellipse's axis ratio, and the exponent of each
correction. The axis ratio grows about as the ratio of the radii to that power."""
_MEAN_STEPS = 8
"""Steps of the arithmetic-geometric mean, each of which doubles the digits that are right."""


class Elastic(Protocol):
    """A material, as far as Hertz's theory needs it."""

    @property
    def modulus(self) -> float: ...
    @property
    def poisson(self) -> float: ...


@dataclass(frozen=True)
class MaterialPair:
    """Two materials in contact, each by its compliance (1 - poisson^2) / modulus.

    `modulus` is the harmonic mean of theirs.
    """

    first: float
    second: float
    modulus: float

    @classmethod
    def of(cls, first: Elastic, second: Elastic) -> "MaterialPair":
        one, other = ((1 - body.poisson**2) / body.modulus for body in (first, second))
        return cls(one, other, 2 / (1 / first.modulus + 1 / second.modulus))

    @property
    def compliance(self) -> float:
        return self.first + self.second

    def line_stress(self, load: ArrayLike, radius: ArrayLike) -> Floats:
        """Return the peak pressure of a line contact in MPa, under `load` N/mm."""
        return np.asarray(np.sqrt(np.divide(load, radius) / (math.pi * self.compliance)))

    def half_width(self, load: ArrayLike, radius: ArrayLike) -> Floats:
        """Return half the width of the strip of contact, in mm, under `load` N/mm."""
        return np.asarray(np.sqrt(4 / math.pi * self.compliance * np.multiply(load, radius)))

    def line_compliance(
        self, load: ArrayLike, radius: ArrayLike, first: ArrayLike, second: ArrayLike
    ) -> Floats:
        """Return how far two bodies in line contact approach, in mm for each N/mm of `load`.

        `first` and `second` are the bodies' depths behind the contact, in mm.

        Source: A. N. Petrovskiy, "Increased efficiency of eccentric cycloidal engagement".
        """
        width = np.maximum(self.half_width(load, radius), _NARROWEST)
        width = np.minimum(width, np.minimum(first, second))
        each = self.first * np.log(np.divide(first, width) * 3)
        return np.asarray(2 / math.pi * (each + self.second * np.log(np.divide(second, width) * 3)))

    def point(self, force: ArrayLike, along: ArrayLike, across: ArrayLike) -> "Ellipse":
        """Return the contact ellipse under `force` N, for two principal reduced radii."""
        flat, sharp = np.maximum(along, across), np.minimum(along, across)
        slenderness, first_kind, second_kind = _ellipse(np.asarray(flat / sharp))
        radius = flat * sharp / (flat + sharp)
        load = 3 / math.pi * self.compliance * np.asarray(force, dtype=float)
        minor = np.cbrt(load * radius * second_kind / slenderness)
        per_minor = np.cbrt(load) * np.cbrt(slenderness / (radius * second_kind)) ** 2
        return Ellipse(
            major=slenderness * minor,
            minor=minor,
            stress=per_minor / (2 * slenderness * self.compliance),
            approach=first_kind * minor**2 / (2 * radius * second_kind),
        )


@dataclass(frozen=True, eq=False)
class Ellipse:
    """A point contact: its half axes, its peak pressure, and how far the bodies approach."""

    major: Floats
    minor: Floats
    stress: Floats
    approach: Floats


def _ellipse(ratio: Floats) -> tuple[Floats, Floats, Floats]:
    """Return major over minor axis, and the two elliptic integrals, for a ratio of radii."""
    ratio = np.maximum(ratio, 1 + 1e-6)  # the formulas are 0 / 0 for a circle
    slenderness = ratio ** (2 / 3)
    for _ in range(_ELLIPSE_STEPS):
        first, second = _elliptic_integrals(1 / slenderness)
        reached = (slenderness**2 * second - first) / (first - second)
        slenderness = np.maximum(slenderness * (ratio / reached) ** _ELLIPSE_GAIN, 1 + 1e-7)
    return slenderness, *_elliptic_integrals(1 / slenderness)


def _elliptic_integrals(complement: Floats) -> tuple[Floats, Floats]:
    """Return K and E for a complementary modulus, by the arithmetic-geometric mean."""
    a, b = np.ones_like(complement), complement
    shortfall = (1 - complement**2) / 2
    for step in range(_MEAN_STEPS):
        shortfall = shortfall + 2.0**step * ((a - b) / 2) ** 2
        a, b = (a + b) / 2, np.sqrt(a * b)
    first = math.pi / (2 * a)
    return first, first * (1 - shortfall)
