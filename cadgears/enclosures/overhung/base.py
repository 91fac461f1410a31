"""The base of an overhung drive: it holds the rear input bearing, and is the motor's plate.

The motor's shaft goes far into the input shaft, where it plugs into a bore of its own section.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import ClassVar

from cadgears.core.findings import Unfit
from cadgears.core.parts import Leaf, Part
from cadgears.enclosures.cantilever.base import base_lip, room_inside_screws
from cadgears.enclosures.casing.housing import Casing
from cadgears.enclosures.common.flange import Obstacle
from cadgears.geometry.shapes import Feature, prism, tube
from cadgears.hardware import keying
from cadgears.hardware.bearing_mounts import BearingMount, Corners
from cadgears.hardware.choice import HardwareChoices
from cadgears.hardware.input_end import MotorFace, ShaftEnd
from cadgears.hardware.kit import Kit

_PASSAGE_PLAY = 0.2
"""mm, on the diameter; behind the plug, the input shaft's bore only clears the motor's shaft."""
_PLUG_ROOM = 1.0
"""mm; beyond the tip of the motor's shaft."""
_NO_PINS = Obstacle((), 0.0, 0.0)
_LEAST_PILOT_STEP = 0.5
"""mm; the narrowest step from the bearing's lip out to the seat of the motor's pilot. A
judgement."""
_PILOT_STOCK = 1
"""mm; where the step would be narrower, the bore is this much smaller in radius than the pilot."""


@dataclass(frozen=True)
class MotorBase:
    """An input cover that is also the motor's plate.

    A recess in its inner face leaves it `floor` thick. The input shaft runs from the back of its
    `rear` bearing, at the height `bottom`, up to `top`.
    """

    face: MotorFace
    rear: BearingMount
    floor: float
    bottom: float
    top: float
    thickness: ClassVar[float] = 0.0
    """The length that the motor's plate adds to the input cover: none, as they are one part."""

    def cover(
        self, casing: Casing, thickness: float, inside: Corners, cuts: Sequence[Feature] = ()
    ) -> Part:
        """Return the input cover, whose `inside` ends with the rear bearing's lip."""
        face, motor, lip = self.face, self.face.motor, self.rear.lip_radius
        if motor.pilot and lip > motor.pilot / 2 - _LEAST_PILOT_STEP:
            # Leave stock for the pilot's seat.
            step = (motor.pilot_height + face.pilot_depth) / 2
            stock = motor.pilot / 2 - _PILOT_STOCK
            inside = [*inside[:-1], (lip, step), (stock, step), (stock, 0.0)]
        top = face.least_thickness if _has_blind_holes(face) else thickness
        cuts = [*cuts, *face.cuts(self.floor, top, passage=motor.shaft)]
        part = casing.cover("input_cover", thickness, inside, cuts, plated=False)
        return part.with_notes(f"carries the {motor.name} motor")

    def shaft_end(self, motor_face: float) -> ShaftEnd:
        """Return the input shaft's rear end, bored for a motor whose face is at that height."""
        face = self.face
        section = self.face.section(bore=True)
        tip = motor_face + face.motor.shaft_length
        plug = max(tip - face.coupling_length, motor_face + face.pilot_depth + face.process.gap)
        end = tip + _PLUG_ROOM
        end = self.top if end > self.top - face.process.thin_wall else end
        cuts: list[Feature] = [prism(section, plug, end)]
        if plug > self.bottom + 1e-6:
            cuts.append(tube(2 * keying.outer_radius(section) + _PASSAGE_PLAY, self.bottom, plug))
        note = f"bored for the {face.motor.name} shaft"
        return ShaftEnd(min(plug, self.bottom), tuple(cuts), note)

    def attach(self, kit: Kit, cover: Leaf, shaft_member: str) -> None:
        """Screw the motor to the `cover`. Do this first, while its screws can be reached."""
        self.face.fit(kit, cover, self.floor, shaft_member)

    def describe_coupling(self, kit: Kit, shaft: Leaf) -> None:
        """Extend the assembly step of the input `shaft`, to say that it goes over the motor's."""
        k = next(k for k, step in enumerate(kit.steps) if shaft in step.leaves)
        text = f"{kit.steps[k].text} Turn it until it goes over the motor's shaft."
        kit.steps[k] = replace(kit.steps[k], text=text)


def _has_blind_holes(face: MotorFace) -> bool:
    """Whether the motor's screws go in from behind, through its flange, and end in the cover."""
    return bool(face.motor.flange) and face.thread.kind != "nut"


def plan_base(
    choices: HardwareChoices,
    casing: Casing,
    rear: BearingMount,
    mouth: float,
    top: float,
    pins: Obstacle = _NO_PINS,
) -> tuple[float, MotorBase | None]:
    """Return the input cover's thickness and the motor's base, if any; or raise `Unfit`.

    The `rear` bearing ends at the height `mouth`, and the input shaft at `top`. `pins` are the ring
    pins that stand on the cover's inner face, or in it.
    """
    process, face = casing.process, choices.motor_face
    recess = casing.bottom - mouth
    lip = base_lip(process)
    least = casing.least_cover if choices.outrunner else casing.least_plate
    thickness = max(least, recess + rear.width + lip, pins.depth + process.thin_wall)
    if face is None:
        return _rounded(thickness), None
    face.check_coupling()
    if rear.seat_radius > (room := room_inside_screws(face)) + 1e-9:
        message = (
            f"The motor's screws leave {2 * room:.3g} mm for the input bearing between them, and "
            f"{rear.bearing.name} is {rear.bearing.diameter:g}."
        )
        raise Unfit("NO_BEARING_FITS", "input_bearing", None, message, {"enclosure": "covers"})
    need = (pins.width + face.hole_width) / 2 + process.backed_wall * bool(pins.depth)
    under_pins = any(abs(pin - at) < need for pin in pins.centres for at in face.holes)
    if under_pins and not _has_blind_holes(face):
        message = "The motor's screws go in from the inside, just where the ring pins stand."
        raise Unfit("NO_MOTOR_SEAT", "enclosure", None, message, {"enclosure": "covers"})
    # Blind threads for the motor need a wall over their ends, below any pins' holes.
    roof = process.thin_wall + pins.depth * under_pins if _has_blind_holes(face) else 0.0
    thickness = _rounded(
        max(
            thickness,
            recess + rear.width + lip + face.pilot_depth * bool(face.motor.pilot),
            face.least_thickness + max(recess + process.thin_wall * bool(roof), roof),
            face.motor.shaft_length - (top - casing.bottom),
        )
    )
    return thickness, MotorBase(
        face, rear, floor=thickness - recess, bottom=mouth - rear.width, top=top
    )


def _rounded(thickness: float) -> float:
    """Return the thickness, rounded up to a tenth of a mm."""
    return math.ceil(10 * thickness - 1e-6) / 10
