"""The hub of plies that joins an outrunner's rotor to the input shaft."""

import math
from dataclasses import dataclass

from cadgears.catalog.fasteners import screw_sizes
from cadgears.catalog.motors import Outrunner, TappedCircle
from cadgears.catalog.washers import Washer, low_headed, washer
from cadgears.core.findings import Unfit, above
from cadgears.core.parts import INPUT_COLOUR, Part
from cadgears.core.words import a_size
from cadgears.enclosures.plates.shaft import PlyShaft
from cadgears.enclosures.plates.shaft_sections import ShaftSections
from cadgears.geometry.outline import Loop, circle
from cadgears.geometry.shapes import Stack, prism
from cadgears.hardware.plies import (
    close_hole,
    packed_screw,
    plies_for,
)
from cadgears.hardware.rotor_hub import rotor_holes
from cadgears.hardware.screws import Screw


def screw_into(holes: TappedCircle, grip: float) -> tuple[Screw, tuple[Washer, ...]]:
    """Return the screw that clamps `grip` mm to a motor's `holes`, with any washers it needs."""
    size = low_headed(screw_sizes()[holes.screw])
    return packed_screw(size, grip, (min(size.diameter, holes.depth), holes.depth))


@dataclass(frozen=True)
class PlyRotorHub:
    """The hub of plies that joins an outrunner's rotor to the shaft.

    `collar` plies go round the rotor's pilot, and the rest round the shaft.
    """

    collar: int
    plies: int
    radius: float
    screw: Screw
    washers: tuple[Washer, ...]

    def parts(self, motor: Outrunner, sections: ShaftSections) -> list[Part]:
        """Return the hub's plies, from the rotor up."""
        process, rotor = sections.process, motor.rotor
        width = close_hole(self.screw.size.diameter, process)
        holes = [circle(width, at) for at in rotor_holes(motor, 0.0)]
        note = f"{rotor.count} holes for {self.screw.size.name} on {a_size(rotor.diameter)} circle"

        def ply(name: str, bore: Loop, text: str) -> Part:
            shape = Stack((prism(circle(2 * self.radius), 0, process.sheet, [bore, *holes]),))
            return Part(
                name,
                shape,
                text,
                INPUT_COLOUR,
                material=sections.material,
                hardened=False,
                group="shaft",
            ).with_notes(note)

        text = f"Ply of the rotor's hub, with a shaped hole for the {sections.core:g} mm shaft"
        found = [ply("motor_hub", sections.section(bore=True), text)] * (self.plies - self.collar)
        if self.collar:
            bore = circle(motor.pilot + sections.fit)
            found[:0] = [ply("motor_collar", bore, "Centres the hub on the rotor")] * self.collar
        return found


def plan_ply_hub(motor: Outrunner, shaft: PlyShaft) -> PlyRotorHub:
    """Size the rotor's hub. It grips as much of the shaft as a cam does, so it is as strong."""
    sections, process, rotor = shaft.sections, shaft.sections.process, motor.rotor
    collar = plies_for(motor.pilot_height, process.sheet) if motor.pilot else 0
    plies = collar + plies_for(shaft.thickness + process.gap, process.sheet)
    screw, washers = screw_into(rotor, plies * process.sheet)
    head = max(screw.size.head, washer(screw.size).diameter * bool(washers))
    hole = screw.size.diameter + 2 * process.backed_wall
    least = max(sections.core + head, max(sections.core, motor.pilot) + hole) + 2 * sections.fit
    if rotor.diameter < least:
        key = "motor.rotor_circle_diameter"
        message = (
            f"The rotor's screws, on {a_size(rotor.diameter)} circle, leave its hub no room round "
            f"the {sections.core:g} mm input shaft and any pilot."
        )
        raise Unfit("NO_ROTOR_HUB", key, least, message, {key: above(least)})
    radius = math.ceil(rotor.diameter + max(head, hole) + process.gap) / 2
    return PlyRotorHub(collar, plies, radius, screw, washers)
