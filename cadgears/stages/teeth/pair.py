"""Two gears in mesh: their positions, their contacts and their backlash."""

from __future__ import annotations

import math
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cadgears.core.claims import GearContact
from cadgears.core.parts import Leaf, Pose
from cadgears.geometry.lantern import LanternPinion
from cadgears.geometry.lobes import Lobes
from cadgears.geometry.numeric import Floats, Points, cis
from cadgears.geometry.ogive import Ogival
from cadgears.geometry.outline import Arc, Curve, Segment
from cadgears.geometry.teeth import Teeth
from cadgears.mechanics.statics import moment

_BACKLASH_MARGIN = 1.002
"""A factor on the backlash, for a peak that falls between the angles tried."""
_LEAST_BACKLASH = 1e-4
"""mm; less play than this comes from sampling the profiles, and counts as none."""
_TRIAL_TURN = 1e-3
"""In pitches; how far the pinion is turned past its first contact, to find where each tooth
bears."""
_SLOPE_STEP = 1e-4
"""The share of a tooth's height over which the slope of its flank is taken."""
_FLANK_POINTS = 600
"""Samples on each segment of the pinion's flank, between which it is interpolated."""
_WHEEL_POINTS = 80
"""Samples on each segment of a tooth of the wheel."""
_ARCH_POINTS = 4000
"""Samples on each segment of a wheel of whole arches, divided by its number of arches. The fewer
arches a wheel has, the longer each is."""
_PINION_POINTS = 40
"""Samples on each segment of a tooth of the pinion, where it is tried against the wheel's roots."""
_BACKLASH_PASSES = (17, 9, 9)
"""How many angles are tried in each pass of the search for the most backlash. Each pass searches
round the best angle of the one before."""
_CLOCK_BACKLASH_PASSES = (65, 9, 9)
"""How many angles are tried in each pass for clock gears, whose backlash varies much more within
one tooth."""


class ToothContacts(NamedTuple):
    """Where each tooth of the pinion would first touch the wheel, one entry for each tooth."""

    points: Points
    normals: Points
    """The contact normals: unit vectors that point into the wheel."""
    turns: Floats
    """Radians; how far the pinion must turn to touch there."""


class FreeTurn(NamedTuple):
    """How far the pinion can turn each way with the wheel held, in radians; below 0 if it jams."""

    forward: float
    back: float


def _sampled(segment: Segment, count: int) -> Points:
    u = np.linspace(0, 1, count)
    if isinstance(segment, Curve):
        return segment.place(segment.trace(u))
    if isinstance(segment, Arc):
        return segment.centre + (segment.start - segment.centre) * cis(u * segment.sweep)
    return np.asarray(segment.start + u * (segment.end - segment.start))


@dataclass(frozen=True)
class Pair:
    """Two gears in mesh: a pinion at the origin, and its mate.

    Both profiles have a lobe on their own +X, and the wheel is a `ring` if its teeth point inward.
    `clearance` is the gap normal to the flanks, and `thinning` what is taken off the teeth of both
    gears together, along the pitch circle. `contact_ratio` is None for profiles of whole cycloid
    arches, and for clock gears, in which only one pair of teeth touches at a time.

    In the methods, `q` is the pinion's angle in radians.
    """

    pinion: Lobes | LanternPinion
    wheel: Lobes
    _: KW_ONLY
    ring: bool = False
    clearance: float
    thinning: float = 0.0
    contact_ratio: float | None = None

    @property
    def is_clock(self) -> bool:
        return isinstance(self.wheel, Ogival)

    @property
    def has_teeth(self) -> bool:
        """Whether the wheel has teeth with tips and roots, rather than whole arches."""
        return self.is_clock or self.contact_ratio is not None

    @property
    def drives(self) -> bool:
        """Whether the pinion turns the wheel at every angle, with no need of timing gears."""
        return self.ring or self.has_teeth

    @property
    def toothed_pinion(self) -> Lobes:
        """The pinion, for callers that know that it is not a lantern pinion."""
        assert isinstance(self.pinion, Lobes)
        return self.pinion

    @property
    def period(self) -> float:
        """The pinion's turn from one tooth to the next, in radians."""
        return math.tau / self.pinion.count

    @property
    def centre(self) -> float:
        """The X of the wheel's centre, or of a rack's pitch line."""
        if self.wheel.straight:
            return self.pinion.pitch_radius
        return self.pinion.pitch_radius + (-1 if self.ring else 1) * self.wheel.pitch_radius

    def wheel_pose(self, q: float) -> Pose:
        """Return where the wheel stands, midway in its backlash."""
        wheel, travel = self.wheel, q * self.pinion.pitch_radius
        if wheel.straight:
            return Pose(complex(self.centre, travel + wheel.pitch / 2), math.pi)
        if self.ring:
            return Pose(self.centre, travel / wheel.pitch_radius)
        return Pose(self.centre, math.pi + (wheel.pitch / 2 - travel) / wheel.pitch_radius)

    @cached_property
    def _flank(self) -> tuple[Floats, Floats]:
        """Radii along the pinion's flank from root to tip, and half the tooth's angle at each."""
        points = np.concatenate([_sampled(part, _FLANK_POINTS) for part in self.pinion.one_side])[
            ::-1
        ]
        return np.abs(points), np.abs(np.angle(points))

    @cached_property
    def _wheel_near_mesh(self) -> Points:
        """A row of points for each pitch of the wheel that comes within the pinion's reach."""
        wheel, tip = self.wheel, self.pinion.radii[1]
        count = _WHEEL_POINTS if self.has_teeth else max(_WHEEL_POINTS, _ARCH_POINTS // wheel.count)
        lobe = np.concatenate([_sampled(part, count) for part in wheel.one_pitch])
        if wheel.straight:
            most = math.ceil(tip / wheel.pitch) + 1
            rows = lobe + 1j * wheel.pitch * np.arange(-most, most + 1)[:, None]
        else:
            rows = lobe * cis(math.tau * np.arange(wheel.count) / wheel.count)[:, None]
        pose = self.wheel_pose(0)
        nearest = np.abs(pose.centre + rows * cis(pose.angle)).min(axis=1)
        return np.asarray(rows[nearest < tip + wheel.pitch])

    def wheel_from_pinion(self, q: float, turn: float = 0.0) -> Points:
        """Return the wheel's points near the mesh, in the frame of a pinion at `q` + `turn`.

        The wheel stands where it would for a pinion at `q`.
        """
        pose = self.wheel_pose(q)
        return np.asarray(
            (pose.centre + self._wheel_near_mesh * cis(pose.angle)) * cis(-q - turn)
        ).ravel()

    @cached_property
    def _pinion_near_mesh(self) -> Points:
        """Points of those teeth of the pinion that come between the wheel's during one period."""
        pinion, pose = self.toothed_pinion, self.wheel_pose(0)
        lobe = np.concatenate([_sampled(part, _PINION_POINTS) for part in pinion.one_lobe])
        rows = lobe * cis(self.period * np.arange(pinion.count))[:, None]
        depths = self.wheel.depth((rows - pose.centre) * cis(-pose.angle))
        return np.asarray(rows[depths.max(axis=1) > -pinion.pitch]).ravel()

    def pinion_from_wheel(self, q: float, turn: float = 0.0) -> Points:
        """Return the points near the mesh of a pinion at `q` + `turn`, in the wheel's frame.

        The wheel stands where it would for a pinion at `q`.
        """
        pose = self.wheel_pose(q)
        return np.asarray((self._pinion_near_mesh * cis(q + turn) - pose.centre) * cis(-pose.angle))

    def _wheel_within_reach(self, q: float) -> tuple[Points, Points]:
        """Return the wheel's points between the pinion's root and tip circles, and some tangents.

        Both are in the pinion's frame. The last points are where the wheel's outline crosses the
        tip circle, and the tangents are the wheel's at those points.
        """
        pose, radii = self.wheel_pose(q % self.period), self._flank[0]
        rows = (pose.centre + self._wheel_near_mesh * cis(pose.angle)) * cis(-(q % self.period))
        past = np.abs(rows) - radii[-1]
        crossing = past[:, :-1] * past[:, 1:] < 0
        share = past[:, :-1][crossing] / -np.diff(past)[crossing]
        tangents = np.diff(rows)[crossing]
        at_tip = rows[:, :-1][crossing] + share * tangents
        return np.r_[rows[(past <= 0) & (past >= radii[0] - radii[-1])], at_tip], tangents

    def free_turn(self, q: float) -> FreeTurn:
        """Return how far the pinion can turn with the wheel held.

        Each point of the wheel stops the point of the pinion's flank that lies at the same radius.
        """
        points, _ = self._wheel_within_reach(q)
        radii, half = self._flank
        if not len(points):
            return FreeTurn(math.pi, math.pi)
        angle, lobe = np.angle(points) % self.period, np.interp(np.abs(points), radii, half)
        return FreeTurn(float((angle - lobe).min()), float((self.period - angle - lobe).min()))

    def first_contacts(self, q: float) -> ToothContacts:
        """Return where each tooth would first touch the held wheel if the pinion turned on."""
        points, tangents = self._wheel_within_reach(q)
        radii, half = self._flank
        lobes, angle = np.divmod(np.angle(points) % math.tau, self.period)
        size = np.abs(points)
        turns = angle - np.interp(size, radii, half)
        step = _SLOPE_STEP * (radii[-1] - radii[0])
        low, high = np.maximum(size - step, radii[0]), np.minimum(size + step, radii[-1])
        # The flank's normal follows from how its half angle changes with the radius.
        flare = (np.interp(high, radii, half) - np.interp(low, radii, half)) / (high - low)
        normals = points * (1j - size * flare)
        normals[len(points) - len(tangents) :] = 1j * tangents  # a tip's corner has none of its own
        normals *= np.copysign(1, moment(points, normals)) / np.abs(normals)
        # For each tooth, take the point that a small further turn would press in deepest, or else
        # the nearest. A crest that only grazes the wheel touches first, but is never pressed in.
        pressed = (turns.min() + _TRIAL_TURN * self.period - turns) * moment(points, normals)
        order = np.lexsort((np.where(pressed > 0, -pressed, turns - turns.min()), lobes))
        first = order[np.unique(lobes[order], return_index=True)[1]]
        turn = cis(q % self.period)
        return ToothContacts(points[first] * turn, normals[first] * turn, turns[first])

    @cached_property
    def backlash(self) -> float:
        """The pinion's free turn from flank to flank at the worst angle, in radians."""
        if not self.clearance and isinstance(self.pinion, Teeth):
            return self.thinning / self.pinion.pitch_radius
        middle, span = self.period / 4, self.period / 4
        for count in _CLOCK_BACKLASH_PASSES if self.is_clock else _BACKLASH_PASSES:
            phases = np.linspace(middle - span, middle + span, count)
            turns = [sum(self.free_turn(q)) for q in phases]
            middle, span = phases[np.argmax(turns)], phases[1] - phases[0]
        most = max(turns)
        return most * _BACKLASH_MARGIN if most * self.pinion.pitch_radius > _LEAST_BACKLASH else 0.0

    def claim(self, name: str, pinion: list[Leaf], wheel: Leaf, level: float) -> GearContact:
        """Return the claim that the `pinion` parts mesh with `wheel` at the height `level`."""
        gap = self.clearance + self.thinning / 2
        if not isinstance(self.pinion, Teeth):
            gap = max(gap, self.backlash / 2 * self.pinion.radii[1])
        backlash = self.backlash if self.drives else None
        return GearContact(
            name,
            turning=tuple(pinion),
            held=wheel,
            level=level,
            period=self.period,
            clearance=self.clearance,
            gap=gap,
            backlash=backlash,
        )
