"""Curves traced by rolling, each as one piece and the symmetries that repeat it.

Source: R. Dolchinkov, "Cycloids and their application in planetary gears". The parameter `t` is
the angle, in radians, at which the rolling member touches the fixed circle; on a straight line
it is the angle that the circle has rolled through.
"""

import cmath
import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cadgears.geometry.numeric import Floats, Points, cis
from cadgears.geometry.outline import Curve, Segment, Trace
from cadgears.geometry.trochoid import Trochoid

_AT_CUSP = 1e-12
"""Radians; a phase this near to a cusp belongs to the arch that starts there."""
_CUSP_WIDENING = 6e-4
"""mm; how far `drawable` moves each side of a cusp. With the error of a spline fit, that is still
within the micron to which a CadQuery wire is promised."""
_WIDENING_DECAY = 20
"""The widening of a cusp peaks about 1 / this of the way along the piece, and then fades."""
_COARSEST_BORDER = 0.1
"""mm; the most chord error in the polygon that tells a curve's inside from its outside."""


class Copy(NamedTuple):
    """A symmetry: a reflection in the X axis if `mirror`, then a turn and a shift."""

    turn: complex = 1
    shift: complex = 0
    mirror: bool = False

    def points(self, points: Points) -> Points:
        return (points.conj() if self.mirror else points) * self.turn + self.shift

    def chain(self, segments: list[Segment]) -> list[Segment]:
        """Return the copy of a chain. A mirrored one is reversed, to keep the sense of travel."""
        if self.mirror:
            segments = [segment.reflected() for segment in reversed(segments)]
        return [segment.placed(self.turn, self.shift) for segment in segments]


def _copied(trace: Trace, copies: list[Copy]) -> list[Segment]:
    return [segment for copy in copies for segment in copy.chain([Curve(trace)])]


class Roulette(ABC):
    """A curve traced by rolling, held as one smooth piece and the copies that repeat it.

    The piece runs from `t` = 0 to `piece`. Only at 0 may there be a cusp.
    """

    @property
    @abstractmethod
    def piece(self) -> float: ...

    @abstractmethod
    def point(self, t: Floats) -> Points: ...

    @abstractmethod
    def normal(self, t: Floats) -> Points:
        """Return the outward unit normal; at a cusp, that of the arch which starts there."""

    @abstractmethod
    def curvature(self, t: Floats) -> Floats:
        """Return the curvature, positive where the curve bends away from its normal."""

    @abstractmethod
    def copies(self) -> list[Copy]:
        """Return the symmetries that lay the piece along the curve, in order of travel."""

    def surroundings(self, distance: float) -> list[Copy]:
        """Return at least those copies that can cut the piece's equidistant."""
        return self.copies()

    def tip(self) -> complex | None:
        """Return the direction in which the cusp at `t` = 0 points, if there is one."""
        return None

    def ends(self) -> list[complex]:
        """Return the points at which the curve itself stops."""
        return []

    def segments(self, copies: list[Copy] | None = None) -> list[Segment]:
        return _copied(lambda u: self.point(u * self.piece), copies or self.copies())

    def drawable(self) -> list[Segment]:
        """Return the segments with each cusp slightly widened, so that its splines do not cross."""
        if self.tip() is None:
            return self.segments()
        widening = -math.copysign(_CUSP_WIDENING, self.curvature(np.zeros(())))

        def trace(u: Floats) -> Points:
            t = u * self.piece
            bump = _WIDENING_DECAY * u * np.exp(1 - _WIDENING_DECAY * u) * (1 - u)
            return np.asarray(self.point(t) + widening * bump * self.normal(t))

        return _copied(trace, self.copies())

    def border(self, distance: float) -> Points | None:
        """Return a polygon round the curve's inside, or None if it has none.

        It is fine enough to tell on which side a point lies that is `distance` from the piece.
        """
        tolerance = min(distance / 4, _COARSEST_BORDER)
        segments = self.segments(self.surroundings(distance))
        return np.concatenate([segment.points(tolerance) for segment in segments])


def _spoke_of(shortening: float, phase: Floats, sense: float = 1.0) -> tuple[Points, Floats]:
    """Return the direction and length of `1 - shortening cis(sense phase)`, exact near a cusp."""
    if shortening == 1:
        phase = (phase + _AT_CUSP) % math.tau - _AT_CUSP
        length = 2 * np.sin(np.maximum(phase, 0) / 2)
        return -1j * sense * cis(sense * phase / 2), length
    spoke = (1 - shortening) + shortening * (
        2 * np.sin(phase / 2) ** 2 - 1j * sense * np.sin(phase)
    )
    return spoke / np.abs(spoke), np.abs(spoke)


def _unit_curvature(n: float, shortening: float, length: Floats) -> Floats:
    """Return the curvature of a trochoid of radius 1, from the length that `_spoke_of` gives."""
    with np.errstate(divide="ignore"):
        bend = (n + 1) / (2 * length) if n != -1 else np.zeros_like(length)
        return bend if shortening == 1 else bend + (1 - n) * (1 - shortening**2) / (2 * length**3)


@dataclass(frozen=True)
class OnCircle(Roulette):
    """The curve traced by a circle of radius `rolling` on a fixed one of radius `base`.

    `rolling` is negative for inside contact. The tracing point is `shortening` radii from the
    rolling circle's centre. `arches` is how many arches close the curve; only `copies` needs it.
    """

    base: float
    rolling: float
    shortening: float
    arches: int = 0

    @property
    def trochoid(self) -> Trochoid:
        radius = self.base + self.rolling
        return Trochoid(radius, self.shortening * self.rolling, radius / self.rolling)

    @property
    def _outward(self) -> float:
        """The normal's sign, which follows the sense of the area that the curve encloses."""
        curve = self.trochoid
        return math.copysign(1, curve.radius * (curve.radius**2 + curve.n * curve.arm**2))

    @property
    def crosses_itself(self) -> bool:
        """Whether the curve crosses itself: it has loops, or takes several turns to close.

        Two different pairs of circles draw each trochoid, and closing in one turn of either is
        enough.
        """
        n = self.trochoid.n
        if math.isclose(n, -1):
            return self.shortening == 1
        harmonic, shortening = (n, self.shortening) if abs(n) > 1 else (1 / n, 1 / self.shortening)
        return shortening > 1 or not math.isclose(harmonic, round(harmonic))

    def _spoke(self, t: Floats) -> tuple[Points, Floats]:
        phase = t * self.base / abs(self.rolling)
        return _spoke_of(self.shortening, phase, math.copysign(1, self.rolling))

    @property
    def piece(self) -> float:
        return math.pi * abs(self.rolling) / self.base

    def point(self, t: Floats) -> Points:
        return self.trochoid.point(t)

    def normal(self, t: Floats) -> Points:
        return self._outward * cis(t) * self._spoke(t)[0]

    def curvature(self, t: Floats) -> Floats:
        curve = self.trochoid
        return (
            self._outward
            * _unit_curvature(curve.n, self.shortening, self._spoke(t)[1])
            / curve.radius
        )

    def copies(self) -> list[Copy]:
        turns = round(self.arches * self.piece / math.pi)
        return [
            Copy(
                turn=cmath.rect(1, math.tau * ((k + mirror) * turns % self.arches) / self.arches),
                mirror=mirror,
            )
            for k in range(self.arches)
            for mirror in (False, True)
        ]

    def tip(self) -> complex | None:
        if self.shortening != 1:
            return None
        return 1 if -self.base < self.rolling < 0 else -1


@dataclass(frozen=True)
class OnLine(Roulette):
    """The curve traced by a circle on the X axis. It has no end, so `arches` of it are drawn."""

    rolling: float
    shortening: float
    arches: int

    @property
    def piece(self) -> float:
        return math.pi

    def point(self, t: Floats) -> Points:
        return np.asarray(self.rolling * (t + 1j - 1j * self.shortening * cis(-t)))

    def normal(self, t: Floats) -> Points:
        return 1j * _spoke_of(self.shortening, t, -1)[0]

    def curvature(self, t: Floats) -> Floats:
        length = _spoke_of(self.shortening, t)[1]
        with np.errstate(divide="ignore"):
            flat = 0 if self.shortening == 1 else (1 - self.shortening**2) / length**3
            return np.asarray((1 / length - flat) / (2 * self.rolling))

    def _copies(self, arches: range) -> list[Copy]:
        pitch = math.tau * self.rolling
        return [
            c for k in arches for c in (Copy(1, k * pitch), Copy(-1, (k + 1) * pitch, mirror=True))
        ]

    def copies(self) -> list[Copy]:
        return self._copies(range(self.arches))

    def surroundings(self, distance: float) -> list[Copy]:
        reach = math.ceil((abs(distance) / self.rolling + 2 * self.shortening) / math.pi) + 2
        return self._copies(range(-reach, reach))

    def tip(self) -> complex | None:
        return -1j if self.shortening == 1 else None

    def border(self, distance: float) -> Points:
        top = np.asarray(super().border(distance))
        return np.asarray(np.r_[top, top[[-1, 0]] - 2j * (distance + self.rolling)])


@dataclass(frozen=True)
class Unwound(Roulette):
    """The involute: the path of the end of a string, unwound from a circle through `sweep`."""

    base: float
    sweep: float

    @property
    def piece(self) -> float:
        return self.sweep

    def point(self, t: Floats) -> Points:
        return np.asarray(self.base * cis(t) * (1 - 1j * t))

    def normal(self, t: Floats) -> Points:
        return np.where(t < 0, 1j, -1j) * cis(t)

    def curvature(self, t: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            return np.asarray(1 / (self.base * np.abs(t)))

    def copies(self) -> list[Copy]:
        return [Copy()]

    def border(self, distance: float) -> None:
        """Return None: a spiral encloses nothing, so its sides are those of its normal."""

    def ends(self) -> list[complex]:
        return [complex(end) for end in self.point(np.array([0, self.sweep]))]
