"""The bore and the rotor in the plane.

The bore has the crest of a lobe on +X, and the rotor an apex. All of this holds while the
generating radius is over one eccentricity for each apex, and the shift is below
`Bore.largest_shift`.
"""

import cmath
import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from cadgears.geometry.numeric import Floats, Points, bisect, cis
from cadgears.geometry.outline import Arc, Curve, Loop, Segment, repeated, symmetric
from cadgears.geometry.trochoid import Trochoid

_SHORTEST_ARC = 2e-4
"""mm; a shorter tip arc would be a sliver of a face, so the flanks meet in a corner instead."""
_FLANK_OVERRUN = 0.1
"""Radians; how far before an apex the search starts for where two flanks cross."""


@dataclass(frozen=True)
class Bore:
    """The housing's bore: the path of the apex centres, moved outward by the parallel `shift`.

    `radius` is the generating radius. A *waist* is where the bore narrows between two lobes.
    """

    radius: float
    eccentricity: float
    shift: float
    apexes: int = 3

    @property
    def waists(self) -> list[float]:
        """The parameter of each waist, which is also its polar angle."""
        return [math.pi * (2 * k + 1) / (self.apexes - 1) for k in range(self.apexes - 1)]

    @property
    def mid_flank(self) -> float:
        """The flank's parameter, and its polar angle, halfway between two apexes."""
        return math.pi / self.apexes

    @property
    def trochoid(self) -> Trochoid:
        return Trochoid(self.radius, -self.eccentricity, self.apexes)

    @property
    def lean(self) -> float:
        """The largest angle between an apex's radial line and the normal of the bore."""
        return math.asin(self.trochoid.shortening)

    @property
    def largest_shift(self) -> float:
        """The radius of the trochoid's waist; infinite if that does not bulge inward."""
        return self.trochoid.least_radius(+1)

    def point(self, t: ArrayLike) -> Points:
        return self.trochoid.offset(t, self.shift)

    def outline(self) -> Loop:
        half_lobe = Curve(lambda u: self.point(u * self.waists[0]))
        return repeated(symmetric([half_lobe]), self.apexes - 1)


@dataclass(frozen=True)
class Rotor:
    """The rotor's outline: the inner envelope of the bore, less `clearance` all round."""

    bore: Bore
    clearance: float

    @property
    def offset(self) -> float:
        """How far the outline lies outside the envelope of the bare trochoid."""
        return self.bore.shift - self.clearance

    @property
    def inradius(self) -> float:
        """The distance from the rotor's centre to the middle of a flank."""
        return self.bore.radius - 2 * self.bore.eccentricity + self.offset

    @property
    def rounded(self) -> bool:
        """Whether an apex is an arc and not a corner."""
        return 2 * self.bore.lean * self.offset > _SHORTEST_ARC

    def flank(self, s: ArrayLike) -> Points:
        """Return the untrimmed flank; `s` runs from 0 at one apex to 2 pi/apexes at the next."""
        point, normal = envelope(self.bore, s)
        return point + self.offset * normal

    def flank_start(self) -> float:
        """Return the `s` at which the flank leaves the tip arc, or crosses its neighbour."""
        if self.rounded or self.offset == 0:
            return 0.0
        low, high = (0.0, self.bore.mid_flank) if self.offset < 0 else (-_FLANK_OVERRUN, 0.0)
        return float(bisect(lambda s: self.flank(s).imag, low, high))

    def apex(self) -> tuple[float, float]:
        """Return the X of the centre of the tip on +X, and its radius: 0 for a corner."""
        if self.rounded:
            return self.bore.radius, self.offset
        return float(self.flank(self.flank_start()).real), 0.0

    def outline(self) -> Loop:
        start, middle = self.flank_start(), self.bore.mid_flank
        half = Curve(lambda u: self.flank(start + u * (middle - start)))
        pitch: list[Segment] = [half, half.reflected().placed(cmath.rect(1, 2 * middle), 0)]
        if self.rounded:
            pitch.insert(0, Arc(self.bore.radius, half.start.conjugate(), 2 * self.bore.lean))
        return repeated(pitch, self.bore.apexes)


def envelope(bore: Bore, s: ArrayLike) -> tuple[Points, Points]:
    """Return points and outward unit normals of the flank that fits the bare trochoid."""
    phase, shortening = bore.apexes / 2 * np.asarray(s), bore.trochoid.shortening
    lean = np.arcsin(shortening * np.cos(phase))
    point = bore.radius - 2 * bore.eccentricity * np.sin(phase) * cis(lean)
    normal = 1 + 1j * shortening * cis(phase + lean)
    return cis(s) * point, cis(s) * normal / np.abs(normal)


def envelope_steps(bore: Bore) -> tuple[Floats, Floats]:
    """Return the length of each short step along half a bare flank, and the angle it turns by."""
    point, normal = envelope(bore, np.linspace(0, bore.mid_flank, 2049))
    return np.abs(np.diff(point)), np.angle(normal[1:] * normal[:-1].conj())


def largest_clearance(bore: Bore) -> float:
    """Return the clearance at which a flank would loop, or the rotor vanish."""
    lengths, turns = envelope_steps(bore)
    sharpest = float((turns / lengths).max())
    inradius = bore.radius - 2 * bore.eccentricity
    return bore.shift + 1 / max(sharpest, 1 / inradius)


def largest_wheel(bore: Bore) -> float:
    """Return the diameter from which a grinding wheel gouges the bore."""
    return 2 * (bore.shift + bore.trochoid.least_radius(-1))
