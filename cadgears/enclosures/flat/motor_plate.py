"""The motor's plate of a flat drive whose ring turns: it is screwed to the held carrier.

The motor hides the back of the plate, so the screws go in from inside, before the discs do.
"""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from cadgears.core.findings import Unfit
from cadgears.core.intent import SPIGOT_FIT
from cadgears.core.parts import FIXED_COLOUR, Leaf, Part, Pose
from cadgears.geometry.shapes import Stack, hole, prism, tube
from cadgears.hardware.flange import BoltPattern, surround_the_axis
from cadgears.hardware.kit import UP, Kit
from cadgears.hardware.motor_seat import MotorSeat
from cadgears.hardware.screws import HEAD_SINK
from cadgears.hardware.through_bolts import (
    TIP_ROOM,
    ThroughBolts,
    thinnest_ledge,
    thread_length,
    through_bolts,
)

SPIGOT = 1.5
"""mm; how deep the carrier stands in the plate."""
_PILOT_CLEAR = 0.5
"""mm; the plate is hollow this far round the motor's pilot, if the screws allow. A judgement."""
_ANGLES = range(0, 180, 5)
"""Degrees; the angles by which the motor may be turned against the carrier."""
_THICKENINGS = range(6)
"""mm that the plate may gain, so that a stock screw fits it."""


@dataclass(frozen=True)
class MotorPlate:
    """The motor's plate of a flat drive whose ring turns. It is screwed to the held carrier."""

    seat: MotorSeat
    hub_radius: float
    """The radius of the carrier's hub, on which it centres."""
    face: float
    """The height of the motor's face."""
    joint: float
    """The height at which the plate meets the carrier's hub."""
    angle: float
    """The angle by which it is turned against the carrier."""
    bolts: ThroughBolts

    @property
    def rim(self) -> float:
        """The radius of its round part, without the motor's corners."""
        return self.hub_radius + self.seat.process.wall

    @property
    def radius(self) -> float:
        return max(self.rim, self.seat.reach)

    @property
    def place(self) -> Pose:
        return Pose(angle=self.angle)

    def part(self) -> Part:
        seat, process = self.seat, self.seat.process
        top = self.joint + SPIGOT
        in_plate = self.bolts.at([at * cmath.rect(1, -self.angle) for at in self.bolts.centres])
        play = max(process.seat_allowance, 0.0)
        cuts = (
            hole(2 * self.hub_radius + play, self.joint, top, lead_in=(0.0, process.chamfer)),
            tube(2 * seat.cavity, self.face + seat.floor, self.joint),
            *seat.cuts(self.face, top),
            *in_plate.shank_cuts(in_plate.start, self.joint),
            *in_plate.thread_cuts(self.face),
        )
        add = (tube(2 * self.rim, self.face, top), prism(seat.outline, self.face, self.joint))
        shape = Stack(add, cuts, seat.access_holes(self.face, self.radius))
        text = f"Carries the {seat.motor.name} motor, on the held carrier"
        return Part(
            "motor_plate", shape, text, FIXED_COLOUR, hardened=False, group="carrier"
        ).with_notes(seat.access_note)

    def attach(self, kit: Kit, plate: Leaf, mates: Sequence[Leaf], hub: Leaf) -> None:
        kit.slide(plate, hub, UP, f"Put {plate.part.name}, with the motor, on {hub.part.name}.")
        kit.mate([hub], plate, SPIGOT_FIT)
        self.bolts.add_screws(
            kit, "plate_screw", mates, f"Screw {hub.part.name} to it, from inside."
        )


def plan_motor_plate(
    seat: MotorSeat,
    holes: BoltPattern,
    hub: float,
    joint: float,
    inner_face: float,
    highest_face: float,
) -> MotorPlate:
    """Return the motor's plate, or raise `Unfit`.

    The plate is turned so that the most `holes` clear the motor's screws. It meets a hub of the
    radius `hub` at the height `joint`. The screws' heads stay under the carrier's `inner_face`, and
    the motor's face is no higher than `highest_face`.
    """
    thread, process, size = holes.thread, seat.process, holes.thread.size
    wall = process.backed_wall
    if holes.diameter / 2 - thread.width / 2 - wall >= seat.motor.pilot / 2 + _PILOT_CLEAR:
        seat = replace(seat, cavity=max(seat.cavity, seat.motor.pilot / 2 + _PILOT_CLEAR))

    def clear(angle: float) -> list[complex]:
        """Return the holes that can be used at this `angle`; none unless they surround the axis."""
        found = []
        for centre in holes.holes:
            in_plate = centre * cmath.rect(1, -angle)
            apart = min(abs(in_plate - at) for at in seat.face.holes) - seat.hole_width / 2
            if seat.clamp and in_plate.imag > 0:
                apart = min(
                    apart, abs(in_plate.real - seat.clamp.offset) - seat.clamp.plug.diameter / 2
                )
            if apart >= thread.width / 2 + wall:
                found.append(centre)
        return found if surround_the_axis(found) else []

    angle = max((math.radians(degrees) for degrees in _ANGLES), key=lambda angle: len(clear(angle)))
    floor = thinnest_ledge(size, process)
    start = joint - (floor if thread.kind == "nut" else 0.0)
    under = TIP_ROOM + (seat.face.pilot_depth if seat.stepped else 0.0)
    face = min(joint - seat.height, start - thread_length(thread) - under, highest_face)
    heads = joint + floor, inner_face - size.head_height - HEAD_SINK
    for extra in _THICKENINGS if clear(angle) else ():
        if bolts := through_bolts(thread, heads, start, face - extra + under):
            return MotorPlate(
                seat,
                hub_radius=hub,
                face=face - extra,
                joint=joint,
                angle=angle,
                bolts=bolts.at(clear(angle)),
            )
    message = (
        "With the ring as the output the motor is screwed to the carrier, which has no room for "
        f"three {size.name} screws between the motor's own."
    )
    raise Unfit("NO_MOTOR_SEAT", "flange_screw", None, message)
