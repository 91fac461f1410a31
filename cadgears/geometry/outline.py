"""Exact plane outlines as plain data: lines, arcs and curves, joined into loops and regions."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from cadgears.geometry.numeric import Floats, Points, cis

Trace = Callable[[Floats], Points]
"""A smooth curve: parameters from 0 to 1 in, points out."""

JOINT = 1e-7
"""How far apart, in mm, the ends of two joined segments may be."""
_AREA_CHORD = 1e-5
"""mm; the tolerance of the polygon from which a loop's area is taken."""
_ROUNDING = 1e-9
"""Keeps a count of sides that is whole but for rounding from going up by one."""
_FEWEST_SIDES_PER_QUARTER = 3
"""A circle's polygon has a corner on each axis, and at least this many sides between two."""
_CURVATURE_SAMPLES = 1025
"""The points of a curve from which its curvature is estimated."""
_SAG_DIVISOR = 7
"""A chord's sag is its length times the angle that the curve turns, over 8. Dividing by 7 leaves a
margin."""
_CHORD_PROBES = 9
"""The points at which each chord is tested, its ends and its middle among them."""
_PROBED_SHARE = 0.98
"""The share of the tolerance allowed at those points; the rest covers the worst between them."""
_MOST_ROUNDS = 40
"""The most rounds of halving the chords that are too far off. A smooth curve needs few."""


@dataclass(frozen=True)
class Line:
    """A straight segment of an outline."""

    start: complex
    end: complex

    def placed(self, turn: complex, shift: complex) -> Line:
        return Line(self.start * turn + shift, self.end * turn + shift)

    def reflected(self) -> Line:
        return Line(self.end.conjugate(), self.start.conjugate())

    def points(self, tolerance: float) -> Points:
        return np.array([self.start, self.end])


@dataclass(frozen=True)
class Arc:
    """An arc from `start` round `centre` through `sweep`, anticlockwise if that is positive."""

    centre: complex
    start: complex
    sweep: float

    @classmethod
    def between(cls, start: complex, end: complex, centre: complex, clockwise: bool = False) -> Arc:
        sweep = cmath.phase((end - centre) / (start - centre)) % math.tau
        return cls(centre, start, sweep - math.tau if clockwise else sweep)

    @property
    def radius(self) -> float:
        return abs(self.start - self.centre)

    @property
    def end(self) -> complex:
        return self.centre + (self.start - self.centre) * cmath.rect(1, self.sweep)

    def placed(self, turn: complex, shift: complex) -> Arc:
        return Arc(self.centre * turn + shift, self.start * turn + shift, self.sweep)

    def reflected(self) -> Arc:
        return Arc(self.centre.conjugate(), self.end.conjugate(), self.sweep)

    def points(self, tolerance: float) -> Points:
        share = abs(self.sweep) / math.tau
        count = math.ceil(circle_sides(self.radius, tolerance) * share - _ROUNDING)
        return self.centre + (self.start - self.centre) * _fan(self.sweep, max(count, 1))


@dataclass(frozen=True)
class Curve:
    """A placed copy of a smooth trace. Copies share its sampling and its spline fit.

    A `mirror` copy is reflected in the X axis and runs backwards, before it is turned and shifted.
    """

    trace: Trace
    turn: complex = 1
    shift: complex = 0
    mirror: bool = False

    def place(self, points: Points) -> Points:
        """Return the trace's points, or its spline's poles, moved to where this copy lies."""
        return (points[::-1].conj() if self.mirror else points) * self.turn + self.shift

    @property
    def start(self) -> complex:
        return _ends(self.trace, self.mirror)[0] * self.turn + self.shift

    @property
    def end(self) -> complex:
        return _ends(self.trace, self.mirror)[1] * self.turn + self.shift

    def placed(self, turn: complex, shift: complex) -> Curve:
        return Curve(self.trace, self.turn * turn, self.shift * turn + shift, self.mirror)

    def reflected(self) -> Curve:
        return Curve(self.trace, self.turn.conjugate(), self.shift.conjugate(), not self.mirror)

    def points(self, tolerance: float) -> Points:
        return self.place(_chords(self.trace, tolerance))


Segment = Line | Arc | Curve
"""One piece of an outline. `placed` multiplies it by the unit vector `turn`, then shifts it.
`reflected` mirrors it in the X axis and reverses it, so that a loop keeps its sense."""


@dataclass(frozen=True)
class Loop:
    """A closed, anticlockwise chain of segments that does not cross itself."""

    segments: tuple[Segment, ...]

    def __post_init__(self) -> None:
        for before, after in zip(self.segments, self.segments[1:] + self.segments[:1], strict=True):
            if not abs(before.end - after.start) <= JOINT:
                raise ValueError(f"the loop is open between {before.end} and {after.start}")

    def placed(self, angle: float = 0.0, shift: complex = 0) -> Loop:
        """Return the loop turned about the origin and then shifted."""
        turn = cmath.rect(1, angle)
        return Loop(tuple(segment.placed(turn, shift) for segment in self.segments))

    def points(self, tolerance: float) -> Points:
        """Return a polygon on the loop whose sides stay within `tolerance` of it."""
        return np.concatenate([segment.points(tolerance)[:-1] for segment in self.segments])

    def area(self) -> float:
        points = self.points(_AREA_CHORD)
        return float((points.conj() * np.roll(points, -1)).imag.sum() / 2)


@dataclass(frozen=True)
class Region:
    """A plane area: what lies inside `outer` and outside the `holes`. No two loops touch."""

    outer: Loop
    holes: tuple[Loop, ...] = ()


def circle(diameter: float, centre: complex = 0) -> Loop:
    return Loop((Arc(complex(centre), centre + diameter / 2 + 0j, math.tau),))


def polygon(corners: Sequence[complex]) -> Loop:
    return Loop(tuple(map(Line, corners, [*corners[1:], corners[0]])))


def repeated(pitch: Iterable[Segment], count: int) -> Loop:
    """Return the loop of `count` copies of one pitch, turned about the origin."""
    segments = tuple(pitch)
    turns = [cmath.rect(1, math.tau * k / count) for k in range(count)]
    return Loop(tuple(segment.placed(turn, 0) for turn in turns for segment in segments))


def symmetric(half: Sequence[Segment]) -> list[Segment]:
    """Return a chain that starts on the X axis, preceded by its mirror image."""
    return [*(segment.reflected() for segment in reversed(half)), *half]


def pattern(count: int, diameter: float, angle: float = 0.0) -> tuple[complex, ...]:
    """Return `count` evenly spaced points on a circle, the first at `angle`."""
    return tuple(cmath.rect(diameter / 2, angle + math.tau * k / count) for k in range(count))


def circle_sides(radius: float, tolerance: float) -> int:
    """Return the sides of a polygon that stays within `tolerance` of its circumcircle."""
    half_angle = math.acos(1 - min(tolerance / radius, 1.0))
    return 4 * max(_FEWEST_SIDES_PER_QUARTER, math.ceil(math.pi / half_angle / 4))


@lru_cache(maxsize=512)
def _fan(sweep: float, steps: int) -> Points:
    """Return the unit vectors that divide an angle into equal steps."""
    return cis(np.linspace(0, sweep, steps + 1))


@lru_cache(maxsize=256)
def _ends(trace: Trace, mirror: bool) -> tuple[complex, complex]:
    start, end = map(complex, trace(np.array([0.0, 1.0])))
    return (end.conjugate(), start.conjugate()) if mirror else (start, end)


@lru_cache(maxsize=256)
def _chords(trace: Trace, tolerance: float) -> Points:
    """Return points on a trace whose chords stay within `tolerance` mm of it.

    They are spaced by curvature, and then any chord that is still too far off is halved.
    """
    fine = np.linspace(0, 1, _CURVATURE_SAMPLES)
    steps = np.diff(trace(fine))
    bend = np.abs(np.angle(steps[1:] * steps[:-1].conj()))
    chords_needed = np.sqrt(np.r_[bend[0], bend] * np.abs(steps) / (_SAG_DIVISOR * tolerance))
    total = np.r_[
        0, np.cumsum(chords_needed + _ROUNDING)
    ]  # it must rise along a straight stretch too
    knots = np.interp(np.linspace(0, total[-1], math.ceil(total[-1]) + 2), total, fine)
    for _ in range(_MOST_ROUNDS):
        between = np.linspace(knots[:-1], knots[1:], _CHORD_PROBES)
        points = trace(between.ravel()).reshape(between.shape)
        chord = points[-1] - points[0]
        area = np.abs(((points - points[0]) * chord.conj()).imag).max(axis=0)
        loose = area > _PROBED_SHARE * tolerance * np.abs(chord)
        if not loose.any():
            return trace(knots)
        knots = np.sort(np.r_[knots, between[_CHORD_PROBES // 2, loose]])
    raise ValueError("the curve is not smooth enough to be sampled")
