"""The motor's plate for a drive whose ring turns: it sits on the held carrier's hub.

The motor hides the back of the plate, so these screws go in from inside the carrier, between the
output pins, before the discs do.
"""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

from cadgears.core.claims import Frame
from cadgears.core.findings import Unfit
from cadgears.core.intent import SPIGOT_FIT, Bolts
from cadgears.core.parts import FIXED_COLOUR, Leaf, Part, Pose
from cadgears.core.words import a_size
from cadgears.enclosures.covers.carrier import HUB_PROUD, Carrier
from cadgears.geometry.outline import pattern
from cadgears.geometry.shapes import Feature, Stack, turned
from cadgears.hardware.bought import journal_diameter, seat_diameter
from cadgears.hardware.flange import surround_the_axis
from cadgears.hardware.input_end import MotorFace
from cadgears.hardware.kit import DOWN, UP, Kit
from cadgears.hardware.rounding import up_to_half_mm
from cadgears.hardware.screws import Screw, Thread, counterbore, sunk_screw
from cadgears.stages.pin.crank import SHAFT, Crank

_RECESS = 1.5
"""mm; how deep the hub stands in the plate."""
_MOUNTS = 4
"""The number of threads by which the drive is mounted: one beside each side of the motor."""
_HEAD_CLEAR = 2
"""mm, on the diameter; between the motor's body and the mounting screws' heads. A judgement."""
_PLATE_ANGLES = (0.0, math.pi / 4, math.pi / 12, math.pi / 8)
"""The angles by which the plate may be turned, so that its screws miss the motor's."""
_ENOUGH_SCREWS = 6
"""If a screw fits between every two output pins, and they number more than this and are even, every
other one is left out."""


@dataclass(frozen=True)
class HubPlate:
    """The motor's plate of a drive whose ring turns. It sits on the hub of the held carrier.

    `holes` are in the carrier's frame, and the plate is turned by `angle` against that.
    """

    face: MotorFace
    carrier: Carrier
    thread: Thread
    screw: Screw
    holes: tuple[complex, ...]
    angle: float
    thickness: float
    """The plate's thickness under the recess for the hub."""
    passage: float | None
    """The diameter of a hole that just clears the input shaft, where the screws leave room for no
    more."""

    @property
    def hub_end(self) -> float:
        return _hub_end(self.carrier)

    @property
    def mounting_circle(self) -> float:
        """The diameter of the circle through the threads by which the drive is held."""
        beside = self.face.motor.body + self.thread.size.head + _HEAD_CLEAR
        hub = self.carrier.bearing.bore + self.thread.width + 2 * self.thread.process.wall
        return math.ceil(max(beside, hub))

    @property
    def diameter(self) -> float:
        around = self.mounting_circle + self.thread.width
        bolts = 2 * abs(self.face.holes[0]) + self.face.hole_width
        return math.ceil(max(around, bolts) + 2 * self.thread.process.wall)

    def hub_cuts(self) -> list[Feature]:
        """Return the screws' holes in the carrier plate, which lies flipped."""
        return self.screw.cuts([at.conjugate() for at in self.holes], self.hub_end, 0)

    def attach(self, kit: Kit, hub: Leaf) -> None:
        """Add the plate with its motor, and screw it to the carrier's `hub`."""
        process, thread, floor = self.thread.process, self.thread, self.thickness
        top = floor + _RECESS
        outer = self.diameter / 2
        play = max(process.seat_allowance, 0.0)
        recess = (journal_diameter(self.carrier.bearing, process) + play) / 2
        corners = [
            (0, 0),
            (outer, 0, process.chamfer),
            (outer, top),
            (recess, top, process.chamfer),
        ]
        in_plate = [at * cmath.rect(1, -self.angle) for at in self.holes]
        mounts = pattern(_MOUNTS, self.mounting_circle)
        cuts = (
            *self.face.cuts(floor, top, self.passage),
            *thread.cuts(in_plate, floor, floor - thread.depth),
            *thread.cuts(mounts, 0, thread.depth),
        )
        text = f"Carries the {self.face.motor.name} motor"
        note = (
            f"the drive is held by its {_MOUNTS} {thread.note} on {a_size(self.mounting_circle)} "
            "circle"
        )
        shape = Stack((turned([*corners, (recess, floor), (0, floor)]),), cuts)
        joint = hub.place.z - self.hub_end
        place = Pose(angle=self.angle, z=joint - floor)
        part = Part("motor_plate", shape, text, FIXED_COLOUR, hardened=False, group="carrier")
        plate = kit.add(part.with_notes(note), hub.member, place)
        mates = thread.fit(kit, plate, self.holes, joint, DOWN)
        thread.fit(kit, plate, pattern(_MOUNTS, self.mounting_circle, self.angle), place.z, UP)
        bolts = Bolts(thread.size.name, mounts, True, thread.engagement)
        kit.spare_faces.append(Frame("mount", hub.member, replace(place, flipped=True), bolts))
        kit.mate([hub], plate, SPIGOT_FIT)
        self.face.fit(kit, plate, floor, SHAFT)
        kit.slide(plate, hub, UP, f"Put {plate.name}, with the motor, on the hub of {hub.name}.")
        text = f"Screw {hub.name} to {plate.name}, from inside."
        self.screw.fit(
            kit,
            name="plate_screw",
            mates=mates,
            centres=self.holes,
            face=joint,
            direction=DOWN,
            text=text,
        )


def _hub_end(carrier: Carrier) -> float:
    return carrier.cover_face + HUB_PROUD + _RECESS


def plan_hub_plate(
    face: MotorFace, threads: Sequence[Thread], crank: Crank, carrier: Carrier
) -> HubPlate:
    """Return the plate, on the largest circle that has room for screws all round the axis."""
    output = carrier.output
    process = crank.process.of("carrier")
    end = _hub_end(carrier)
    wall = process.thin_wall
    for thread in threads:
        screw = sunk_screw(thread.size, thread.reach, thread.engagement, end, process.wall)
        head = max(counterbore(thread.size), thread.width) / 2 + wall
        outer = carrier.bearing.bore / 2 - head
        inner = seat_diameter(carrier.shaft_bearing, process) / 2 + head
        radii = [outer - step / 2 for step in range(math.floor(2 * (outer - inner)) + 1)]
        for radius, angle in product(radii, _PLATE_ANGLES):
            bolts = [at * cmath.rect(1, angle) for at in face.holes]
            # Keep the places midway between output pins that clear both the pins and the motor's
            # screws.
            holes = [
                at
                for at in pattern(output.count, 2 * radius, math.pi / output.count)
                if min(abs(at - pin) for pin in output.centres()) >= head + output.diameter / 2
                and min(abs(at - bolt) for bolt in bolts)
                >= (thread.width + face.hole_width) / 2 + wall
            ]
            if len(holes) == output.count > _ENOUGH_SCREWS and output.count % 2 == 0:
                holes = holes[::2]
            spaced = 2 * radius * math.sin(math.pi / output.count) >= 2 * head - wall
            if screw and spaced and surround_the_axis(holes):
                stepped = face.opening / 2 + wall > radius - thread.width / 2
                thickness = max(
                    face.least_thickness,
                    thread.depth + wall + (face.pilot_depth if stepped else 0),
                    face.motor.shaft_length
                    - face.coupling_length
                    - (end - carrier.shaft_bearing.width),
                )
                passage = crank.journal + 2 * process.gap if stepped else None
                thickness = up_to_half_mm(thickness)
                face = replace(face, shaft=crank.journal, height=thickness)
                return HubPlate(
                    face=face,
                    carrier=carrier,
                    thread=thread,
                    screw=screw,
                    holes=tuple(holes),
                    angle=angle,
                    thickness=thickness,
                    passage=passage,
                )
    message = (
        "With the ring as the output the motor is screwed to the carrier, whose hub has no room "
        "for those screws."
    )
    raise Unfit("NO_MOTOR_SEAT", "flange_screw", None, message)
