"""The lantern pinion of clocks, and the wheel that its pins generate."""

import cmath
import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cadgears.geometry.numeric import Floats, Points
from cadgears.geometry.outline import Arc, Line, Segment, pattern
from cadgears.geometry.teeth import Teeth


@dataclass(frozen=True)
class LanternPinion:
    """A lantern pinion: `count` pins of `radius` on the pitch circle, the first on +X."""

    count: int
    pitch_radius: float
    radius: float

    @property
    def radii(self) -> tuple[float, float]:
        return self.pitch_radius - self.radius, self.pitch_radius + self.radius

    @property
    def centres(self) -> tuple[complex, ...]:
        return pattern(self.count, 2 * self.pitch_radius)

    @property
    def one_side(self) -> tuple[Segment, ...]:
        """The half of the first pin that is on +Y."""
        return (Arc(self.pitch_radius + 0j, self.radii[1] + 0j, math.pi),)

    def error(self, points: Points) -> Floats:
        """Return how far points lie from the surface of the nearest pin."""
        apart = np.abs(points[:, None] - np.array(self.centres)).min(axis=1)
        return np.asarray(np.abs(apart - self.radius))


@dataclass(frozen=True)
class LanternWheelTeeth(Teeth):
    """The teeth of the wheel that meshes with a lantern pinion.

    They are the equidistant of the arches that a pin's centre draws. The seat between two teeth is
    sunk by `relief`.
    """

    relief: float = 0.0

    @property
    def _seat(self) -> tuple[complex, complex]:
        """The seat's centre before it is sunk, and the vector by which it is sunk."""
        outward = cmath.rect(1, self.width / 2 / self.pitch_radius)
        return self.pitch_radius * outward, -self.relief * outward

    @property
    def heights(self) -> tuple[float, float]:
        floor, crest = super().heights
        return floor - self.relief, crest

    @cached_property
    def sharp_side(self) -> tuple[Segment, ...]:
        flank, seat = super().sharp_side
        sunk = self._seat[1]
        return flank, Line(seat.start, seat.start + sunk), seat.placed(1, sunk)

    def _sharp_error(self, points: Points) -> Floats:
        folded, (centre, sunk) = self._folded(points)[0], self._seat
        side = (folded - self.one_side[1].start) / sunk
        beside = np.abs(side - np.clip(side.real, 0, 1)) * self.relief
        seat = np.abs(np.abs(folded - centre - sunk) + self.offset)
        return np.asarray(np.minimum.reduce([super()._sharp_error(points), beside, seat]))
