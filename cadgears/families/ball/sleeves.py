"""The sizes of the working parts, from the axis outward. Lengths in mm, angles in radians.

Three sleeves nest: the inner cam, a thin middle one on the ball circle, and an outer one. In the
face layout the middle sleeve is the outer cam and the outer one the slotted shaft. In the caged
layout they change places.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from cadgears.catalog.processes import Process
from cadgears.families.ball.development import Development, surface_error
from cadgears.families.ball.efficiency import sliding_efficiency
from cadgears.families.ball.motion import Crossings
from cadgears.families.ball.profiles import Race

MIDDLE_WALL = 0.3
"""The middle sleeve's wall, in ball diameters, unless the process needs more."""
SPLIT = 0.15
"""How far each half of a groove stops short of the track, in radii of the race.

The groove's bottom carries no load, and the gap lets the halves be drawn together.
"""
_MOST_ROUNDS, _SETTLED = 30, 5e-5
"""The iteration for the allowance: its most rounds, and the change in mm at which it stops."""


class Radii(NamedTuple):
    """The two radii of a sleeve."""

    inside: float
    outside: float


@dataclass(frozen=True)
class Sleeves:
    """The sizes of the three nested working parts: inner cam, slotted shaft and outer cam."""

    crossings: Crossings
    ball_radius: float
    middle_wall: float
    caged: bool
    surface: str
    process: Process
    friction: float

    @property
    def radius(self) -> float:
        """The radius of the ball circle."""
        return self.crossings.outer.radius

    @property
    def race_radius(self) -> float:
        """The radius of the sphere for which the races and slots are made."""
        return self.ball_radius + self.process.clearance

    @property
    def middle(self) -> Radii:
        return Radii(self.radius - self.middle_wall / 2, self.radius + self.middle_wall / 2)

    @property
    def inner(self) -> Radii:
        return Radii(
            self.radius - self.race_radius - self.process.wall,
            self.middle.inside - self.process.gap,
        )

    @property
    def outer(self) -> Radii:
        return Radii(
            self.middle.outside + self.process.gap,
            self.radius + self.race_radius + self.process.wall,
        )

    @property
    def reach(self) -> float:
        """How far the races reach from the mid-plane."""
        return self.crossings.outer.amplitude + self.race_radius + self.allowance

    @property
    def end(self) -> float:
        """The least height of a cam, with the ring that ties its peaks together."""
        return self.reach + max(self.process.wall, self.ball_radius / 2)

    @property
    def inner_race(self) -> Race:
        return Race(self.crossings.inner, self.race_radius)

    @property
    def outer_race(self) -> Race:
        return Race(self.crossings.outer, self.race_radius)

    def unrolled(self, allowance: float) -> Development:
        """Return the outer cam's flat profile, cut back by this `allowance`."""
        track = self.crossings.outer
        return Development(
            track.radius, track.amplitude, track.periods, self.race_radius + allowance
        )

    @cached_property
    def development(self) -> Development:
        """The profile that the outer cam is made to."""
        return self.unrolled(self.allowance)

    def error(self, allowance: float = 0.0, proud: bool = True) -> float:
        """Return the face cam's largest excess of material if `proud`, or else its deficit."""
        form_cut = self.surface == "form_cut"
        return surface_error(self.unrolled(allowance), form_cut, self.middle_wall, proud)

    @cached_property
    def allowance(self) -> float:
        """What an inexact outer cam is cut back by, so that its tightest gap is the clearance."""
        if self.surface == "exact":
            return 0.0
        allowance = 0.0
        for _ in range(_MOST_ROUNDS):
            allowance, before = self.error(allowance), allowance
            if abs(allowance - before) < _SETTLED:
                break
        # Up to 0.1 micrometre, with half of that to spare for what has not settled.
        return math.ceil(allowance * 1e4 + 0.5) / 1e4

    @property
    def slotted(self) -> Radii:
        """The radii of the slotted shaft, whose slots are bores of the race's radius."""
        return self.middle if self.caged else self.outer

    def slot_outward(self, radius: float) -> float:
        """Return the radial part of a slot's unit normal, where its wall reaches `radius`."""
        cosine = (radius**2 - self.radius**2 - self.race_radius**2) / (
            2 * self.radius * self.race_radius
        )
        return max(-1, min(1, cosine))

    def slot_corner(self, radius: float) -> float:
        """Return the angle about the axis from a slot's centre to where its wall meets `radius`."""
        cosine = (radius**2 + self.radius**2 - self.race_radius**2) / (2 * radius * self.radius)
        return math.acos(max(-1, min(1, cosine)))

    @property
    def ball_gap(self) -> float:
        """The least distance between neighbouring balls."""
        return 2 * (self.radius * math.sin(math.pi / self.crossings.balls) - self.ball_radius)

    @property
    def land(self) -> float:
        """The width of what is left between two slots, at its narrowest."""
        half_pitch = math.pi / self.crossings.balls
        half_gap = self.radius * math.sin(half_pitch) - self.race_radius
        waist = math.hypot(self.radius * math.cos(half_pitch), half_gap)
        radius = max(self.slotted.inside, min(waist, self.slotted.outside))
        return 2 * radius * math.sin(half_pitch - self.slot_corner(radius))

    @cached_property
    def contact_angles(self) -> dict[str, float]:
        """For each grooved member, how far round the ball its flank reaches."""
        inner = {"inner_cam": self.inner_race.contact_angle(self.inner.outside)}
        if self.caged:
            return inner | {"outer_cam": self.outer_race.contact_angle(self.outer.inside)}
        return inner | {"slotted_shaft": math.acos(self.slot_outward(self.outer.inside))}

    @cached_property
    def inner_share(self) -> float:
        """The share of its travel over which a ball bears on a flank of the inner cam."""
        return self.inner_race.share(self.inner.outside)

    @cached_property
    def outer_share(self) -> float:
        """The share of its travel over which a ball bears on a flank of the outer cam."""
        return self.outer_race.share(self.outer.inside) if self.caged else self.development.share

    @property
    def efficiency(self) -> float:
        return sliding_efficiency(self.crossings, self.friction)

    @property
    def driving_balls(self) -> int:
        """The fewest balls that ever pass torque on in one direction.

        A ball is pinched between flanks that face each other, so the outer cam's ridge takes one
        end off its working stroke, and the inner cam's the other.
        """
        stroke = self.outer_share + self.inner_share - 1
        return self.crossings.least_within(stroke / 2, both_ways=self.caged)
