"""The plate that carries a motor on a casing's input cover."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from cadgears.core.intent import SPIGOT_FIT
from cadgears.core.parts import FIXED_COLOUR, Leaf, Part, Pose
from cadgears.enclosures.casing.housing import Casing
from cadgears.geometry.shapes import Stack, turned
from cadgears.hardware.input_end import MotorFace, ShaftEnd
from cadgears.hardware.kit import UP, Kit
from cadgears.hardware.rounding import up_to_half_mm

_SPIGOT_HEIGHT = 2.0
"""mm; how far the plate's spigot goes into the cover's bore, if there is room. A judgement."""


@dataclass(frozen=True)
class CoverPlate:
    """The motor's plate, screwed to the input cover, with a spigot in the cover's bore."""

    casing: Casing
    face: MotorFace
    thickness: float
    spigot: float
    """The diameter of the cover's bore, in which the spigot centres."""
    spigot_height: float
    passage: float
    """The diameter of a hole that just clears the input shaft."""

    def _with_motor(self, kit: Kit, cover: Leaf, shaft_member: str) -> Leaf:
        """Add the plate under the `cover`, screw the motor to it, and return the plate."""
        casing, process = self.casing, self.casing.process
        top = self.thickness + self.spigot_height
        outer = casing.diameter / 2
        spigot = (self.spigot - max(process.seat_allowance, 0.0)) / 2
        corners = [(0, 0), (outer, 0, process.chamfer), (outer, self.thickness)]
        body = turned(
            [*corners, (spigot, self.thickness), (spigot, top, process.chamfer), (0, top)]
        )
        stepped = self.face.opening / 2 + process.wall > spigot
        cuts = (
            *self.face.cuts(self.thickness, top, self.passage if stepped else None),
            *casing.bolted(casing.output_screws, self.thickness).holes(self.thickness, 0),
            *casing.mounting_holes(self.thickness),
        )
        text = f"Carries the {self.face.motor.name} motor and centres in {cover.name}"
        part = Part(
            "motor_plate", Stack((body,), cuts), text, FIXED_COLOUR, hardened=False, group="housing"
        )
        plate = kit.add(part, cover.member, Pose(z=cover.place.z - self.thickness))
        self.face.fit(kit, plate, self.thickness, shaft_member)
        return plate

    def shaft_end(self, cover_face: float) -> ShaftEnd:
        return self.face.shaft_end(cover_face - self.thickness)

    def threads(self, kit: Kit, cover: Leaf) -> list[Leaf]:
        """Fit the cover's nuts or inserts for the plate. Do this before the cover goes on."""
        return self.casing.thread.fit(kit, cover, self.casing.output_screws, cover.place.z, UP)

    def attach(self, kit: Kit, cover: Leaf, mates: Sequence[Leaf], shaft_member: str) -> None:
        """Add the plate with its motor, and screw it to the nuts, inserts or part in `mates`."""
        plate = self._with_motor(kit, cover, shaft_member)
        kit.slide(plate, cover, UP, "Line up the motor's shaft with the coupling and plug it in.")
        kit.mate([plate], cover, SPIGOT_FIT)
        self.casing.bolted(self.casing.output_screws, self.thickness).fasten(
            kit,
            "plate_screw",
            mates,
            joint=cover.place.z,
            way=UP,
            text=f"Screw {plate.name} to {cover.name}.",
        )


def plan_cover_plate(
    casing: Casing, face: MotorFace, bore: float, depth: float, shaft: float, drop: float
) -> CoverPlate:
    """Return the motor's plate for an input cover.

    The cover's bore has the diameter `bore`, and is free for `depth` mm. The input shaft has the
    diameter `shaft`, and must end no higher than `drop` above the cover's face.
    """
    process = casing.process
    thickness = max(
        casing.least_plate,
        face.least_thickness,
        face.pilot_depth + process.wall,
        face.motor.shaft_length - face.coupling_length - drop,
    )
    thickness = up_to_half_mm(thickness)
    spigot = min(depth, _SPIGOT_HEIGHT)
    face = replace(face, shaft=shaft, height=thickness + spigot)
    return CoverPlate(
        casing, face, thickness, spigot=bore, spigot_height=spigot, passage=shaft + 2 * process.gap
    )
