"""An eccentric shaft of metal plies, which slide on a steel core and are driven by its flat or key.

The core is a rod that runs in the input bearings, or the motor's own shaft. A motor's shaft seldom
reaches the front bearing, so with a motor the journals are plies too, and two dowels join all the
plies into one shaft. Each cam is bonded into its disc's bearing, so the discs' washers hold it
along the axis.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from cadgears.catalog.bearings import Bearing
from cadgears.catalog.fasteners import Dowel, dowel
from cadgears.catalog.materials import material
from cadgears.core.findings import Unfit
from cadgears.core.parts import INPUT_COLOUR, STEEL_COLOUR, Part
from cadgears.core.words import a_size
from cadgears.enclosures.plates.shaft_sections import ShaftSections
from cadgears.enclosures.plates.stackup import StackUp
from cadgears.geometry.outline import circle
from cadgears.geometry.shapes import Stack, prism
from cadgears.hardware.input_end import FLAT_BEYOND_COUPLING, flat_depth
from cadgears.hardware.plies import nearest_plies, plies_for
from cadgears.rating.demand import Demand, bending_demand
from cadgears.rating.shafts import Beam, flat_demand, key_demand, shaft_demand


@dataclass(frozen=True)
class PlyShaft:
    """An eccentric shaft of plies, with its heights.

    `face` is the height of the motor's face, or of the housing's back.
    """

    sections: ShaftSections
    stackup: StackUp
    face: float = 0.0
    weight: None = None

    @property
    def bearing(self) -> Bearing:
        return self.sections.cam_bearing.bearing

    @property
    def rows(self) -> int:
        return self.sections.cam_bearing.rows

    @property
    def shaft_bearing(self) -> Bearing:
        return self.sections.input_mount.bearing

    @property
    def thickness(self) -> float:
        return self.sections.choices.thickness

    @property
    def pitch(self) -> float:
        return self.stackup.pitch

    @property
    def bottom(self) -> float:
        return self.stackup.bottom

    @property
    def top(self) -> float:
        return self.stackup.top

    @property
    def disc_plies(self) -> int:
        return nearest_plies(self.thickness, self.stackup.sheet)

    @property
    def journal_plies(self) -> int:
        return plies_for(self.shaft_bearing.width, self.stackup.sheet) if self.sections.dowel else 0

    @property
    def journals(self) -> tuple[float, float]:
        """The heights at which the rear journal and the front one start."""
        return self.bottom - self.journal_plies * self.stackup.sheet, self.top

    @property
    def driving_span(self) -> tuple[float, float]:
        """The heights between which the core has its flat or key."""
        face = self.sections.choices.hardware.motor_face
        if face is None:
            return -math.inf, math.inf
        tip = self.face + face.motor.shaft_length
        return tip - face.coupling_length - FLAT_BEYOND_COUPLING, tip

    def is_keyed(self, bottom: float) -> bool:
        """Whether the ply that starts at the height `bottom` has a hole shaped to the flat or key.

        With a key every ply has, since each must slide over it.
        """
        motor = self.sections.choices.hardware.motor
        return bool(motor and motor.key) or bottom >= self.driving_span[0] + self.stackup.play

    @property
    def engagement(self) -> float:
        """The length over which the core drives plies; on a rod, those of one cam."""
        if not self.sections.dowel:
            return self.thickness
        sheet, (low, high) = self.stackup.sheet, self.driving_span
        stacks = [(j * self.pitch, self.disc_plies) for j in range(self.sections.choices.discs)]
        stacks += [(start, self.journal_plies) for start in self.journals]
        bottoms = (start + k * sheet for start, count in stacks for k in range(count))
        return sum(max(min(z + sheet, high) - max(z, low), 0) for z in bottoms if self.is_keyed(z))

    @property
    def dowel(self) -> Dowel:
        """The dowel through the plies. It stands equally deep in both journals."""
        stack_height = self.top - self.bottom
        deepest = self.journal_plies * self.stackup.sheet
        least = min(self.sections.dowel, deepest)
        return dowel(
            self.sections.dowel,
            stack_height + 2 * least,
            stack_height + 2 * deepest,
            prefer_long=True,
        )

    @property
    def length_key(self) -> str:
        """The key that gives the length of the motor's shaft."""
        motor = self.sections.choices.hardware.motor
        return "motor_shaft_length" if motor and motor.square else "motor.shaft_length"

    def check_engagement(self) -> None:
        """Raise `Unfit` if the motor's shaft drives too short a length of the plies."""
        motor = self.sections.choices.hardware.motor
        if motor and self.engagement < (least := min(motor.shaft / 2, self.stackup.sheet)):
            message = (
                f"The motor's shaft drives only {self.engagement:.3g} mm of the cams' plies, and "
                f"needs {least:g} mm."
            )
            longer = {self.length_key: math.ceil(self.stackup.middle - self.face + least)}
            raise Unfit("MOTOR_SHAFT", self.length_key, None, message, longer)

    def ply(self, disc: int | None, bottom: float) -> Part:
        """Return the ply from the height `bottom` in the cam of a `disc`, or else in a journal."""
        sections = self.sections
        keyed = self.is_keyed(bottom)
        holes = [sections.section(bore=True) if keyed else circle(sections.core + sections.fit)]
        holes += [circle(sections.dowel + sections.fit, at) for at in sections.dowel_centres]
        if disc is None:
            name = "journal"
            outline = circle(2 * sections.input_mount.journal_radius)
            text = f"Ply of {a_size(self.shaft_bearing.bore)} journal"
        else:
            name = f"cam_{disc + 1}"
            outline = circle(2 * sections.cam_bearing.cam_radius, sections.throw(disc))
            text = f"Ply of the {self.bearing.bore:g} mm cam of disc {disc + 1}"
        hole = "shaped" if keyed else "round"
        return Part(
            name if keyed else f"{name}_plain",
            Stack((prism(outline, 0, self.stackup.sheet, holes),)),
            f"{text}, with a {hole} hole for the {sections.core:g} mm shaft",
            INPUT_COLOUR,
            material=sections.material,
            hardened=False,
            group="shaft",
        )

    def rod(self, bottom: float) -> Part:
        """Return the bought D-shaft, from the height `bottom` through the front input bearing."""
        sections = self.sections
        top = self.top + self.shaft_bearing.width
        bore = [circle(sections.passage)] if sections.passage else []
        over_flat = sections.core - flat_depth(sections.core)
        text = (
            f"Steel D-shaft, {sections.core:g} mm and {over_flat:g} mm over its flat, "
            f"{top - bottom:.4g} mm long"
        )
        if bore:
            text += f", with {a_size(sections.passage)} bore"
        shape = Stack((prism(sections.section(bore=False), bottom, top, bore),))
        return Part(
            "input_shaft",
            shape,
            description=text,
            colour=STEEL_COLOUR,
            source="buy",
            material="any_steel",
        )

    @property
    def beam(self) -> Beam:
        """The shaft as a beam, for the ratings. The core is taken to carry all the bending."""
        span = self.top - self.bottom + self.shaft_bearing.width
        return Beam(material("c45"), self.sections.core, self.sections.passage, span)

    def demands(self, force: float, moment: float, torque: float) -> Iterator[Demand]:
        """Yield the stresses in the shaft. The dowels are taken to carry a cam's whole force."""
        sections, motor, beam = self.sections, self.sections.choices.hardware.motor, self.beam
        core = "motor_shaft" if motor else "input_shaft"
        body = material(sections.material)
        yield shaft_demand(beam.body, beam.diameter, beam.bore, moment, torque, core)
        cam = self.ply(0, self.thickness - self.stackup.sheet).name
        if motor and motor.key:
            yield key_demand(
                part=cam,
                diameter=motor.shaft,
                key=motor.key,
                length=self.engagement,
                torque=torque,
                body=body,
            )
        else:
            depth = motor.shaft - motor.over_flat if motor else flat_depth(sections.core)
            yield flat_demand(
                part=cam,
                diameter=sections.core,
                depth=depth,
                length=self.engagement,
                torque=torque,
                body=body,
            )
        if sections.dowel:
            push = force / 2 + torque / (2 * sections.spread)
            free = max(self.pitch - self.thickness, -self.bottom)
            bending = push * (free + sections.dowel) / 2
            yield bending_demand(
                "cam_dowel", bending, sections.dowel, material(self.dowel.material)
            )
