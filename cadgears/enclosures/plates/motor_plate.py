"""The plies that carry a motor with a shaft, and its screws."""

import cmath
import math
from dataclasses import dataclass

import numpy as np

from cadgears.catalog.washers import Washer, low_headed, washer
from cadgears.core.claims import Frame, Joint
from cadgears.core.findings import Unfit, above
from cadgears.core.intent import Bolts
from cadgears.core.parts import Leaf, Pose
from cadgears.geometry.numeric import Mask, Points
from cadgears.geometry.outline import Arc, Line, Loop, circle, repeated
from cadgears.hardware import keying
from cadgears.hardware.input_end import MotorFace
from cadgears.hardware.kit import DOWN, HOUSING, UP, Kit
from cadgears.hardware.plies import add_nuts, add_washers, packed_screw, plies_for
from cadgears.hardware.screws import Screw
from cadgears.stages.pin.crank import SHAFT

_PLATE_FOR_SCREW = 0.8
"""The least thickness of the plate, in diameters of the motor's screws. A judgement."""
_SHORTEST_SIDE = 0.2
"""mm; the least length of a notch's straight sides, so that its outline has no tiny edge."""


@dataclass(frozen=True)
class MotorPlies:
    """The plies that carry a motor with a shaft.

    The motor's `screw` goes in from inside, through `washers` and so many `plies`. It ends in the
    motor, or in a nut behind the motor's flange.
    """

    face: MotorFace
    plies: int
    washers: tuple[Washer, ...]
    screw: Screw

    @property
    def width(self) -> float:
        """The diameter that each screw takes up in the lip."""
        return washer(self.screw.size).diameter + self.face.process.hole_allowance

    @property
    def height(self) -> float:
        """The height of the screws' heads above the plate."""
        return sum(each.thickness for each in self.washers) + self.screw.size.head_height

    @property
    def bore(self) -> float:
        """The diameter of the hole in the plate, which centres any pilot and passes the shaft."""
        face = self.face
        shaft = 2 * (keying.outer_radius(face.section(bore=False)) + 2 * face.process.gap)
        return max(face.motor.pilot + face.pilot_play, shaft)

    def plate_holes(self) -> list[Loop]:
        hole = self.screw.size.clearance_hole
        return [circle(self.bore), *(circle(hole, at) for at in self.face.holes)]

    def lip_holes(self, lip: float) -> list[Loop]:
        """Return the holes in a ply of the rear lip, whose bore has the radius `lip`.

        The motor's screw heads get holes of their own, or notches in the bore where no wall would
        be left.
        """
        holes = self.face.holes
        half = self.width / 2
        radius = abs(holes[0])
        if radius + half <= lip:
            return [circle(2 * lip)]
        if radius - half >= lip + self.face.process.thin_wall:
            return [circle(2 * lip), *(circle(2 * half, at) for at in holes)]
        mouth = complex(math.sqrt(lip**2 - half**2), half)
        end = max(radius, mouth.real + _SHORTEST_SIDE)
        pitch = math.tau / len(holes)
        following = mouth.conjugate() * cmath.rect(1, pitch)
        notch = (
            Line(mouth.conjugate(), end - 1j * half),
            Arc(end + 0j, end - 1j * half, math.pi),
            Line(end + 1j * half, mouth),
            Arc.between(mouth, following, 0j),
        )
        return [repeated(notch, len(holes)).placed(cmath.phase(holes[0]))]

    def beside(self, places: Points, clear: float) -> Mask:
        """Return which places are `clear` of the motor's body."""
        motor = self.face.motor
        across, along = (np.abs(side) - motor.body / 2 for side in (places.real, places.imag))
        beyond = np.hypot(np.maximum(across, 0), np.maximum(along, 0))
        return np.asarray((beyond >= clear) | (np.abs(places) >= motor.reach + clear))

    def add(self, kit: Kit, base: Leaf, passage: float) -> None:
        """Screw the motor to the back of the plate, whose lowest ply is `base`.

        If the drive has a `passage` along its axis, the bore of the motor's shaft is declared as
        its narrowest part.
        """
        face, z, name = self.face, base.place.z, base.part.name
        body = kit.add(face.body(), HOUSING, Pose(z=z))
        shaft = kit.included(face.shaft_part(), SHAFT, Pose(z=z), body)
        kit.joints.append(Joint("bond", shaft, body))
        kit.through_bore(shaft, passage and face.motor.bore)
        bolts = Bolts(face.thread.size.name, face.holes, threaded=False)
        kit.face(Frame("input", HOUSING, Pose(z=z, flipped=True), bolts))
        centred = "" if face.motor.pilot else ", with its shaft in the middle of the hole"
        kit.slide(body, base, UP, f"Put the motor under {name}{centred}.")
        mates = [body] * len(face.holes)
        start = z - face.motor.flange
        if face.motor.flange:
            text = "Hold a {} behind each hole of the motor's flange."
            mates = add_nuts(
                kit, face.thread.size, host=body, centres=face.holes, face=start, text=text
            )
        top = z + self.plies * kit.process.sheet
        add_washers(
            kit,
            self.washers,
            centres=face.holes,
            face=top,
            onto=base,
            where="on each hole for the motor",
        )
        text = f"Screw the motor to {name}, gently."
        self.screw.fit(
            kit,
            name="motor_screw",
            mates=mates,
            centres=face.holes,
            face=start,
            direction=DOWN,
            text=text,
        )


def plan_motor(face: MotorFace) -> MotorPlies:
    """Return the motor's plies and screws, or raise `Unfit` if they leave the bore no wall."""
    motor, process = face.motor, face.process
    size = low_headed(face.thread.size)
    plies = plies_for(_PLATE_FOR_SCREW * size.diameter, process.sheet)
    reach = (size.nut_height, math.inf) if motor.flange else face.reach
    screw, washers = packed_screw(size, plies * process.sheet + motor.flange, reach)
    found = MotorPlies(face, plies, washers, screw)
    if motor.circle < (least := found.bore + size.clearance_hole + 2 * process.backed_wall):
        key = "motor.stator_circle_diameter"
        message = (
            f"The motor's screws leave no wall round the {found.bore:.3g} mm hole in its plate."
        )
        raise Unfit("NO_MOTOR_SEAT", key, least, message, {key: above(least)})
    return found
