"""A point on a planet: `carrier cis(q) + arm cis(psi(q))`, with the carrier at the angle `q`.

Here `psi` is the planet's own angle. Source: R. Dolchinkov, "Cycloids and their application in
planetary gears".
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from cadgears.geometry.numeric import Floats, Points, bisect, cis
from cadgears.geometry.outline import Curve, Line, Segment

Arrangement = Literal["epi", "hypo", "peri", "idler", "chain"]

_WHEEL_SAMPLES = 128
"""The samples round half an elliptic wheel, for the Fourier series of the chain that it winds
on."""
_NEGLIGIBLE = 1e-13
"""Radians; smaller terms at the end of the chain's Fourier series are dropped."""
_NEWTON_STEPS = 3
"""The steps of Newton's method that find a wheel's angle from the length of chain wound on."""


class Law(NamedTuple):
    """An angle in radians, with its first two derivatives by the angle that drives it."""

    angle: Floats
    rate: Floats
    acceleration: Floats


@dataclass(frozen=True)
class UnevenDrive:
    """An uneven drive: an angle that runs ahead of the input and falls behind it, in waves.

    The difference is the sum of `Re(wave (cis(n input) - 1))`, with n from 1.
    """

    waves: tuple[complex, ...] = ()

    @classmethod
    def through(cls, angles: Sequence[float]) -> UnevenDrive:
        """Return the smoothest law that takes these values at even steps of one turn."""
        count = len(angles)
        waves = 2 * np.fft.rfft(np.array(angles) - math.tau * np.arange(count) / count) / count
        waves[-1] /= 1 if count % 2 else 2
        return cls(tuple(waves[1:].tolist()))

    def __call__(self, angle: ArrayLike) -> Law:
        at, n = np.asarray(angle, dtype=float), np.arange(1, len(self.waves) + 1)
        terms = np.array(self.waves) * cis(at[..., None] * n)
        lead = (terms.sum(axis=-1) - sum(self.waves)).real
        return Law(at + lead, 1 - (terms @ n).imag, -(terms @ n**2).real)

    def input_at(self, q: Floats) -> Floats:
        """Return the input's angle at which the carrier stands at `q`."""
        if not self.waves:
            return q
        return bisect(lambda angle: self(angle).angle - q, q - math.tau, q + math.tau, steps=48)


@dataclass(frozen=True)
class EllipticChain:
    """A chain round two equal elliptic wheels, which turn about their centres.

    The chain's taut span is parallel to the carrier. The fixed wheel has its `major` half axis on
    X, and the planet has its own at `angle`.
    """

    major: float
    minor: float
    angle: float

    def _lever(self, x: Floats) -> Floats:
        """Return how far the taut span is from the centre of a wheel that is turned by `x`."""
        return np.asarray(np.hypot(self.major * np.sin(x), self.minor * np.cos(x)))

    @cached_property
    def _wound(self) -> UnevenDrive:
        """The length of chain that a wheel has wound on, as a function of twice its angle.

        It is the integral of `_lever`, divided by the mean of `_lever`.
        """
        terms = np.fft.rfft(self._lever(np.arange(_WHEEL_SAMPLES) * math.pi / _WHEEL_SAMPLES)).real
        waves = -2j * terms[1:] / terms[0] / np.arange(1, len(terms))
        return UnevenDrive(
            tuple(waves[np.maximum.accumulate(np.abs(waves[::-1]))[::-1] > _NEGLIGIBLE].tolist())
        )

    def __call__(self, q: Floats) -> Law:
        """Return the planet's angle: its wheel pays out as much chain as the fixed one winds on."""
        left = self._wound(2 * self.angle).angle - self._wound(2 * q).angle
        # Invert `_wound` for twice the wheel's angle: interpolate a guess, then refine it.
        grid = np.linspace(0, math.tau, 257)
        twice = left - left % math.tau + np.interp(left % math.tau, self._wound(grid).angle, grid)
        for _ in range(_NEWTON_STEPS):
            value, slope, _ = self._wound(twice)
            twice = twice - (value - left) / slope
        own = twice / 2
        here, there = self._lever(q), self._lever(own)
        focal = (self.major**2 - self.minor**2) / 2
        bend = np.sin(2 * q) / here + np.sin(twice) / there * (here / there) ** 2
        return Law(own + q - self.angle, 1 - here / there, -focal * bend / there)


@dataclass(frozen=True)
class Planet:
    """A planet gear on a `carrier` of that length, with the point whose path is traced.

    `arm` runs from the planet's axis to the point at q = 0. The teeth set only a ratio.
    """

    carrier: float
    arm: complex
    arrangement: Arrangement
    fixed_teeth: int
    planet_teeth: int
    drive: UnevenDrive = UnevenDrive()
    chain: EllipticChain | None = None

    @property
    def spin(self) -> Fraction:
        """Turns of the planet for one of the carrier."""
        sense = 1 if self.arrangement == "epi" else -1
        return 1 + sense * Fraction(self.fixed_teeth, self.planet_teeth)

    @property
    def symmetry(self) -> int:
        """The number of equal arches in the closed path."""
        return abs((self.spin - 1).numerator)

    @property
    def turns(self) -> int:
        """Turns of the carrier after which the path closes."""
        return self.spin.denominator

    def turning(self, q: Floats) -> Law:
        """Return the planet's own angle with the carrier at `q`."""
        spin = float(self.spin)
        return (
            self.chain(q) if self.chain else Law(spin * q, np.full_like(q, spin), np.zeros_like(q))
        )

    def point(self, q: ArrayLike) -> Points:
        q = np.asarray(q, dtype=float)
        return self.carrier * cis(q) + self.arm * cis(self.turning(q).angle)

    def sampled(self, angle: Floats) -> dict[str, Floats]:
        """Return the point's position, speed, acceleration and curvature at these input angles.

        The input is in radians, and rates are per radian of it. The angles returned are in degrees.
        """
        drive = self.drive(angle)
        own = self.turning(drive.angle)
        centre = self.carrier * cis(drive.angle)
        arm = self.arm * cis(own.angle)
        # The point's first and second derivatives by the carrier's angle.
        first = 1j * (centre + own.rate * arm)
        second = (1j * own.acceleration - own.rate**2) * arm - centre
        moving = np.where(np.abs(first) > 1e-9 * self.carrier, np.abs(first), np.nan)
        return {
            "angle": np.degrees(angle),
            "carrier_angle": np.degrees(drive.angle),
            "planet_angle": np.degrees(own.angle),
            "x": (centre + arm).real,
            "y": (centre + arm).imag,
            "speed": np.abs(first) * drive.rate,
            "acceleration": np.abs(second * drive.rate**2 + first * drive.acceleration),
            "curvature": (first.conj() * second).imag / moving**3,
        }

    def phases(self, phase: float) -> Floats:
        """Return each q of one cycle at which the arm leads the carrier by `phase`."""
        period = math.tau * self.turns / self.symmetry
        first = round((phase - cmath.phase(self.arm)) / float(self.spin - 1) / period, 12) % 1
        return np.asarray(period * (first + np.arange(self.symmetry)))

    @property
    def stops(self) -> Floats:
        """The values of q at which the point stands still, in a cusp."""
        if not math.isclose(abs(self.arm * float(self.spin)), self.carrier, rel_tol=1e-6):
            return np.empty(0)
        return self.phases(math.pi if self.spin > 0 else 0.0)

    def segments(self) -> list[Segment]:
        """Return the closed path, from a point that is farthest from the centre."""
        start = float(self.phases(0.0)[0])
        if self.spin == -1 and math.isclose(abs(self.arm), self.carrier):
            end = complex(self.point(start))
            return [Line(end, -end), Line(-end, end)]
        period = math.tau * self.turns / self.symmetry
        count = 2 * math.ceil(period * max(1, abs(float(self.spin))) / math.pi)
        arch = pieces(self.point, start, start + period, count)
        turns = cis(period * np.arange(self.symmetry)).tolist()
        return [piece.placed(turn, 0) for turn in turns for piece in arch]


def pieces(
    curve: Callable[[Floats], Points], start: float, end: float, count: int
) -> list[Segment]:
    """Return a curve between two parameters, in `count` even stretches."""

    def piece(low: float, high: float) -> Curve:
        return Curve(lambda u: curve(low + u * (high - low)))

    return [piece(*ends) for ends in pairwise(np.linspace(start, end, count + 1))]
