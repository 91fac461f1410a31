"""Cycloidal teeth: an epicycloid outside the pitch circle and a hypocycloid inside it.

Source: R. Dolchinkov, "Cycloids and their application in planetary gears". The *roll* is the angle
that a rolling circle has turned through since its tracing point left the pitch circle.
"""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from cadgears.geometry.arcs import NO_LENGTH
from cadgears.geometry.lobes import Lobes
from cadgears.geometry.nearest import distance_to_curve
from cadgears.geometry.numeric import SHORT_BISECTION, Floats, Points, bisect, cis
from cadgears.geometry.outline import Arc, Curve, Line, Segment

_SLIGHT = 1e-6
"""mm; a smaller offset is no offset."""
_USUAL_DEDENDUM = 1.25
"""The default dedendum in modules, as for involute teeth in ISO 53."""
_FURTHEST_REST = -10
"""Radians of roll; the earliest that `Flank.segments` takes the tracing point to be at rest. An
earlier value would hardly change the spacing of the flank's points."""
_WIDTH_SAMPLES = 33
"""The number of samples along each half flank, in the search for the narrowest place."""
_SEARCH_PAST_END = 0.2
"""Radians of roll past a flank's end, in which a measured point's nearest place may still lie."""


@dataclass(frozen=True)
class Flank:
    """Half a cycloidal flank: the part outside (`side` +1) or inside (-1) the pitch circle.

    A circle of `radius` draws it as it rolls on the pitch circle. It starts `start` mm along that
    circle from +X, and is moved out of the lobe by `offset`.
    """

    pitch_radius: float
    radius: float
    side: int
    start: float = 0.0
    offset: float = 0.0

    def _spoke(self, roll: Floats) -> Points:
        """Return the vector from where the circles touch to the flank's point.

        The pitch circle's normal is taken as +X.
        """
        length = 2 * self.side * self.radius * np.sin(roll / 2) + self.offset
        return np.asarray(1j * length * cis(-roll / 2))

    def point(self, roll: Floats) -> Points:
        touch = self.start - self.side * self.radius * roll
        if math.isinf(self.pitch_radius):
            return np.asarray(1j * touch + self._spoke(roll))
        return cis(touch / self.pitch_radius) * (self.pitch_radius + self._spoke(roll))

    def along(self, roll: Floats) -> Floats:
        """Return the point's angle from +X, as a length of the pitch circle."""
        touch, spoke = self.start - self.side * self.radius * roll, self._spoke(roll)
        if math.isinf(self.pitch_radius):
            return np.asarray(touch + spoke.imag)
        return np.asarray(touch + self.pitch_radius * np.angle(self.pitch_radius + spoke))

    def height(self, roll: float) -> float:
        """Return how far the point is outside the pitch circle."""
        spoke = complex(self._spoke(np.asarray(roll)))
        if math.isinf(self.pitch_radius):
            return spoke.real
        return abs(self.pitch_radius + spoke) - self.pitch_radius

    @property
    def _radius_terms(self) -> tuple[float, float]:
        """The square and linear terms of the point's squared radius, in sin(roll / 2).

        Both are divided by the pitch circle's diameter, so that they hold for a rack too.
        """
        signed = self.side * self.radius
        share = signed / self.pitch_radius
        return 2 * signed * (1 + share), self.offset * (1 + 2 * share)

    @property
    def turning(self) -> float:
        """The roll up to which an offset flank runs backwards, in the loop beside its start."""
        square, linear = self._radius_terms
        return 2 * math.asin(min(max(-linear / (2 * square), 0), 1)) if square else 0.0

    def roll(self, height: float) -> float:
        """Return the roll, past `turning`, that reaches a height; 0 or pi if there is none."""
        square, linear = self._radius_terms
        constant = (self.offset**2 - height**2) / (2 * self.pitch_radius) - height
        root = self.side * math.sqrt(max(linear**2 - 4 * square * constant, 0))
        if self.side * linear > 0:
            sine = -2 * constant / (linear + root)
        else:
            sine = (root - linear) / (2 * square) if square else 0.0
        return 2 * math.asin(min(max(sine, 0), 1))

    def segments(self, first: float, last: float) -> list[Segment]:
        """Return the stretch between two rolls."""
        start, end = map(complex, self.point(np.array([first, last])))
        if abs(end - start) < NO_LENGTH:
            return []
        if self.radius == 0:
            cusp = cmath.rect(self.pitch_radius, self.start / self.pitch_radius)
            return [Arc(cusp, start, (first - last) / 2)]
        if self.side < 0 and math.isclose(2 * self.radius, self.pitch_radius, rel_tol=1e-12):
            return [Line(start, end)]
        # The point stands still at the roll `rest`. Spacing the rolls by a square root keeps it
        # moving there, as a spline fit needs.
        square, linear = self._radius_terms
        rest = self.turning or max(-linear / square, _FURTHEST_REST)
        low, high = (first - rest) ** 2, (last - rest) ** 2
        return [Curve(lambda u: self.point(rest + np.sqrt((1 - u) * low + u * high)))]


@dataclass(frozen=True)
class Teeth(Lobes):
    """Cycloidal teeth, or the whole arches of a cycloid as lobes.

    The flanks are drawn by two rolling circles, whose radii are `outside` and `inside`: one on
    either side of the pitch circle.

    A lobe is `width` long on the pitch circle before its flanks move out of it by `offset`. It
    reaches `above` that circle, and the gaps `below` it; `None` stands for a whole arch.
    """

    outside: float
    inside: float
    above: float | None
    below: float | None
    width: float
    offset: float = 0.0

    def _flank(self, side: int, offset: float) -> Flank:
        radius = self.outside if side > 0 else self.inside
        offset = offset if abs(offset) > _SLIGHT else 0.0
        return Flank(self.pitch_radius, radius, side, self.width / 2, offset)

    @cached_property
    def upper(self) -> Flank:
        return self._flank(1, self.offset)

    @cached_property
    def lower(self) -> Flank:
        return self._flank(-1, self.offset)

    @property
    def heights(self) -> tuple[float, float]:
        return (
            self.lower.height(math.pi) if self.below is None else -self.below,
            self.upper.height(math.pi) if self.above is None else self.above,
        )

    @property
    def tooth_thickness(self) -> float:
        lobe = self.width + 2 * self.offset
        return self.pitch - lobe if self.ring else lobe

    def deepened(self, by: float) -> Self:
        floor, crest = self.heights
        return replace(self, above=crest + by) if self.ring else replace(self, below=by - floor)

    @property
    def _end_rolls(self) -> tuple[float, float]:
        """The rolls at the floor and at the crest."""
        return (
            math.pi if self.below is None else self.lower.roll(-self.below),
            math.pi if self.above is None else self.upper.roll(self.above),
        )

    @cached_property
    def _meeting_rolls(self) -> tuple[float, float]:
        """The rolls at which the lower and the upper flank meet, their loops cut away."""
        lower, upper = self.lower, self.upper
        if not upper.offset:
            return 0.0, 0.0

        def rolls(height: float) -> tuple[float, float]:
            return max(lower.roll(height), lower.turning), max(upper.roll(height), upper.turning)

        def apart(height: Floats) -> Floats:
            below, above = map(np.asarray, rolls(float(height)))
            return upper.along(above) - lower.along(below)

        ends = upper.height(upper.turning), lower.height(lower.turning)
        start, end = ends if upper.offset < 0 else ends[::-1]
        return rolls(float(bisect(apart, start, end, steps=SHORT_BISECTION)))

    @property
    def reached(self) -> bool:
        """Whether the rolling circles are large enough to draw the flanks to their ends."""
        floor, crest = self.heights
        return (
            self.inside < self.pitch_radius
            and self.lower.height(math.pi) <= floor
            and self.upper.height(math.pi) >= crest
            and all(
                first <= last
                for first, last in zip(self._meeting_rolls, self._end_rolls, strict=True)
            )
        )

    @cached_property
    def least_widths(self) -> tuple[float, float]:
        widths = []
        for flank, first, last in zip(
            (self.lower, self.upper), self._meeting_rolls, self._end_rolls, strict=True
        ):
            rolls = np.linspace(first, last, _WIDTH_SAMPLES)
            half, scale = flank.along(rolls), np.abs(flank.point(rolls)) / self.pitch_radius
            widths.append(np.array([self.pitch - 2 * half, 2 * half]) * (self.straight or scale))
        gap, lobe = np.hstack(widths).min(axis=1)
        return float(gap), float(lobe)

    @cached_property
    def sharp_side(self) -> tuple[Segment, ...]:
        (lower, upper), (floor, crest) = self._meeting_rolls, self._end_rolls
        return (*self.upper.segments(crest, upper), *self.lower.segments(lower, floor))

    def _sharp_error(self, points: Points) -> Floats:
        """Return each point's distance from the teeth, as if their roots had no fillets.

        An offset flank is measured by its distance from the bare cycloids.
        """
        folded, height, along = self._folded(points)
        apart = [
            distance_to_curve(
                self._flank(side, 0).point, 0, min(last + _SEARCH_PAST_END, math.pi), folded
            )
            for side, last in zip((-1, 1), self._end_rolls, strict=True)
        ]
        (floor, crest), (low, high) = self.heights, map(np.asarray, self._end_rolls)
        return np.asarray(
            np.minimum.reduce(
                [
                    np.abs(np.minimum(*apart) - abs(self.offset)),
                    np.hypot(height - floor, np.maximum(self.lower.along(low) - along, 0)),
                    np.hypot(height - crest, np.maximum(along - self.upper.along(high), 0)),
                ]
            )
        )


def toothed(
    count: int,
    module: float,
    outside: float,
    inside: float,
    *,
    ring: bool = False,
    straight: bool = False,
    addendum: float | None = None,
    dedendum: float | None = None,
    thinning: float = 0.0,
    clearance: float = 0.0,
) -> Teeth:
    """Return a gear, the bore of a `ring`, or a `straight` rack.

    An external mate or a rack takes the radii `outside` and `inside` swapped; a ring takes its
    pinion's, whose sum must not exceed the centre distance. `thinning` comes off each tooth along
    the pitch circle, and `clearance` off each flank along its normal; tips and roots stay.
    """
    tip = module if addendum is None else addendum
    root = _USUAL_DEDENDUM * module if dedendum is None else dedendum
    above, below, sense = (root, tip, 1) if ring else (tip, root, -1)
    return Teeth(
        count,
        module,
        outside=outside,
        inside=inside,
        above=above,
        below=below,
        width=math.pi * module / 2 + sense * thinning,
        offset=sense * clearance,
        straight=straight,
        ring=ring,
    )


def arched(count: int, outside: float, inside: float, offset: float = 0.0) -> Teeth:
    """Return whole arches of both kinds in turn, or of one if the other's radius is 0.

    An outline of one kind has cusps, and may be offset only to the side that rounds them.
    """
    module = 2 * (outside + inside)
    return Teeth(
        count,
        module,
        outside,
        inside,
        above=None,
        below=None,
        width=math.tau * outside,
        offset=offset,
    )


def contact_ratio(pinion: Teeth, mate: Teeth, ring: bool = False) -> float:
    """Return how many pairs of teeth are in mesh on average, ignoring any clearance."""

    def arc(teeth: Teeth, side: int) -> float:
        flank = replace(teeth.upper if side > 0 else teeth.lower, offset=0.0)
        return flank.radius * flank.roll(teeth.heights[side > 0])

    return (arc(pinion, 1) + arc(mate, -1 if ring else 1)) / pinion.pitch
