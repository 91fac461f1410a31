"""Arcs that round the corner between a tooth's flank and its root, and are tangent to both."""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cadgears.geometry.numeric import SHORT_BISECTION, Floats, Points, bisect
from cadgears.geometry.outline import Arc, Curve, Line, Segment

_STEP = 1e-5
"""The step over which a flank's direction is found, as a share of its parameter's range."""
_FURTHEST = 0.98
"""The largest share of the flank that a fillet may take. The flank's far end is a cusp, which has
no direction."""
_LEAST_LAND = 1e-3
"""mm; two fillets that would leave less root than this between them meet instead."""
_SEARCH_SAMPLES = 50
"""The number of samples along the flank, in the search for the largest fillet."""


@dataclass(frozen=True)
class Fillet:
    """A rounded root corner: the `arc` that rounds it, and what is left of the `flank`."""

    flank: Line | Curve
    arc: Arc

    def clearance(self, points: Points) -> Floats:
        """Return how far points stay short of the arc, seen from its centre.

        That is negative for a point behind the arc, and infinite for one in any other direction.
        """
        arc = self.arc
        spokes = points - arc.centre
        middle = (arc.start - arc.centre) * cmath.rect(1, arc.sweep / 2)
        within = np.abs(np.angle(spokes / middle)) <= abs(arc.sweep) / 2 + 1e-9
        return np.where(within, arc.radius - np.abs(spokes), np.inf)


@dataclass(frozen=True)
class RootCorner:
    """The corner where a tooth's `flank` meets the root, in an anticlockwise outline.

    The root is a circle of `root_radius` about the origin, with the tooth space outside it. In a
    ring the space is inside, and the radius is negative. In a rack the radius is infinite, and the
    root is parallel to Y. The space is symmetric about the line through `middle` at right angles to
    the root.
    """

    flank: Line | Curve
    root_radius: float
    middle: complex

    @property
    def _hand(self) -> float:
        """+1 if the space is on the flank's right, and -1 if on its left."""
        return math.copysign(1, self.root_radius)

    def _point(self, share: Floats) -> Points:
        """Return points of the flank. `share` is 0 in the corner and 1 at its other end."""
        flank = self.flank
        if isinstance(flank, Line):
            return np.asarray(flank.end + share * (flank.start - flank.end))
        at = flank.trace(np.atleast_1d(share if flank.mirror else 1 - share))
        at = (at.conj() if flank.mirror else at) * flank.turn + flank.shift
        return np.asarray(at.reshape(np.shape(share)))

    def _up(self, at: complex) -> complex:
        """The root's unit normal, into the space."""
        if math.isinf(self.root_radius):
            return 1 + 0j
        return self._hand * at / abs(at)

    def _circle(self, share: Floats) -> tuple[Points, Points, Floats]:
        """Return the flank's point and normal, and the radius of the fillet that starts there."""
        point = self._point(share)
        normal = 1j * (self._point(share + _STEP) - self._point(share - _STEP))
        normal *= self._hand / np.abs(normal)
        root = self.root_radius
        if math.isinf(root):
            return point, normal, (point - self.middle).real / (1 - normal.real)
        radius = (np.abs(point) ** 2 - root**2) / (2 * (root - (point * normal.conj()).real))
        return point, normal, np.asarray(radius)

    def _land(self, share: Floats) -> Floats:
        """Return how far the circle's centre is short of the middle of the space."""
        point, normal, radius = self._circle(share)
        across = (self.middle - point - radius * normal) / self._up(self.middle)
        return np.asarray(self._hand * across.imag)

    @cached_property
    def _limit(self) -> tuple[float, bool]:
        """The largest fillet's share of the flank, and whether it reaches the space's middle."""
        shares = np.linspace(0, _FURTHEST, _SEARCH_SAMPLES)
        radii, lands = self._circle(shares)[2], self._land(shares)
        for k in range(1, len(shares)):
            if not radii[k] > radii[k - 1]:  # the flank is more hollow than the circle
                return float(shares[k - 1]), False
            if lands[k] <= 0:
                return float(
                    bisect(self._land, shares[k - 1], shares[k], steps=SHORT_BISECTION)
                ), True
        return _FURTHEST, False

    @property
    def largest(self) -> float:
        """The radius of the largest fillet that fits."""
        return max(float(self._circle(np.asarray(self._limit[0]))[2]), 0.0)

    @property
    def can_be_round(self) -> bool:
        """Whether the largest fillet meets that of the next flank, so that they make one arc."""
        return self._limit[1]

    def fillet(self, radius: float) -> Fillet:
        """Return the fillet of this radius, or the largest if that is less."""
        share = self._limit[0]
        if radius < self.largest:
            share = float(
                bisect(lambda at: self._circle(at)[2] - radius, 0, share, steps=SHORT_BISECTION)
            )
        if is_round := self.can_be_round and self._land(np.asarray(share)) < _LEAST_LAND / 2:
            share = self._limit[0]
        start, normal, size = (each.item() for each in self._circle(np.asarray(share)))
        if is_round:  # put the centre on the middle line exactly, so that the outline closes
            up = self._up(self.middle)
            size = ((self.middle - start) / up).imag / (normal / up).imag
        centre = start + size * normal
        arc = Arc.between(start, centre - size * self._up(centre), centre, clockwise=self._hand > 0)
        return Fillet(self._rest(share, start), arc)

    def _rest(self, share: float, end: complex) -> Line | Curve:
        if isinstance(self.flank, Line):
            return Line(self.flank.start, end)
        return Curve(lambda u: self._point(1 - u * (1 - share)))


def mirrored(segments: tuple[Segment, ...]) -> tuple[Segment, ...]:
    """Return a chain's mirror image in the X axis, which runs the other way."""
    return tuple(segment.reflected() for segment in reversed(segments))
