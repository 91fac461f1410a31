"""The two rotors: their sizes, their parts and their motion, with or without a pump round them."""

import math
from dataclasses import dataclass, replace

import numpy as np

from cadgears.catalog.processes import Process
from cadgears.core.claims import Contact, Drivetrain, Opening
from cadgears.core.findings import Unfit, above
from cadgears.core.intent import Member
from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import WHEEL_COLOURS, Leaf, Part, Pose
from cadgears.families.gerotor.shaft import RotorBore
from cadgears.geometry.numeric import Floats, Mask, plane
from cadgears.geometry.outline import circle
from cadgears.geometry.pingear import PinGear
from cadgears.geometry.shapes import Stack, prism
from cadgears.hardware.end_faces import top_face
from cadgears.hardware.kit import DOWN, Kit
from cadgears.hardware.rounding import rounded_up
from cadgears.stages.pin.mesh_claims import flank_surface, mesh_contact, pin_surface
from cadgears.stages.pin.meshing import MeshKeys, check_mesh
from cadgears.stages.pin.rims import PinSide, Rim, integral_rim

BODY, SHAFT, RING = "body", "shaft", "ring"
MEMBERS = (Member(BODY, "ground"), Member(SHAFT, "input", BODY), Member(RING, "output", BODY))

_USUAL_OUTSIDE = 1.12
"""The least default ratio of the outer rotor's outside diameter to its root diameter. A
judgement."""
_BACKLASH_MARGIN = 1.01
"""A factor on the backlash, for a peak that falls between the angles tried."""


@dataclass(frozen=True)
class Rotors:
    """Every size of the two rotors, in mm.

    `gear` is their mesh, `rim` the inside of the outer rotor, and `diameter` its outside.
    """

    process: Process
    gear: PinGear
    rim: Rim
    bore: RotorBore
    diameter: float
    thickness: float

    @property
    def outer_wall(self) -> float:
        """The outer rotor's wall thickness, behind its roots."""
        return self.diameter / 2 - self.rim.back

    def backlash(self, shaft_play: float = 0.0) -> float:
        """Return the outer rotor's free turn at the worst angle, in radians.

        `shaft_play` is the inner rotor's own free turn on what holds it.
        """
        gear = self.gear
        phase = np.linspace(0, math.tau / gear.pins, 97)
        turn = (gear.free_turn(phase) + gear.free_turn(-phase)).max() + shaft_play
        return _BACKLASH_MARGIN * float(turn) * gear.lobes / gear.pins

    def poses(self, angle: float) -> dict[str, Pose]:
        """Return the pose of each member with the shaft at `angle` radians."""
        gear = self.gear
        ring = Pose(-gear.eccentricity, angle * gear.lobes / gear.pins)
        return {BODY: Pose(), SHAFT: Pose(angle=angle), RING: ring}

    @property
    def cycle(self) -> float:
        """The shaft's turn, in radians, after which both rotors are back where they began."""
        return math.tau * self.gear.pins

    def inner_part(self) -> Part:
        gear, thickness = self.gear, self.thickness
        return Part(
            "inner_rotor",
            Stack((prism(gear.outline, 0, thickness, [self.bore.hole_outline()]),)),
            f"{gear.lobes} teeth. Its faces seal: keep them flat and the edges sharp.",
            WHEEL_COLOURS[0],
            surfaces=(flank_surface(gear, 0, thickness, self.process.wall),),
            sizes=self.bore.drawn_sizes(hole=True),
        )

    def outer_part(self) -> Part:
        gear, thickness = self.gear, self.thickness
        teeth = pin_surface(gear, PinSide(self.rim, 0, 0), 0, thickness)

        def covers(points: Floats) -> Mask:
            """Pick out the points on the teeth, but not the rotor's outside, which may be near."""
            inside = (
                np.abs(plane(points)) < self.rim.back + min(self.process.wall, self.outer_wall) / 2
            )
            return teeth.covers(points) & inside

        return Part(
            "outer_rotor",
            Stack((prism(circle(self.diameter), 0, thickness, [self.rim.outline]),)),
            f"{gear.pins} teeth, and as thick as the inner rotor. Its outside runs in the body.",
            WHEEL_COLOURS[1],
            surfaces=(replace(teeth, covers=covers),),
        )

    def contact(self, inner: Leaf, outer: Leaf) -> Contact:
        return mesh_contact(self.gear, "outer teeth on inner_rotor", inner, [outer], integral=True)


def outer_teeth(gear: PinGear, process: Process) -> Rim:
    """Return the inside of the outer rotor, or raise `Unfit` if the mesh is unsound."""
    check_mesh(gear, MeshKeys(pins="teeth"))
    return integral_rim(gear, process.gap)


def check_thickness(thickness: float, process: Process) -> None:
    if thickness < (limit := process.thin_wall):
        message = f"Rotors under {limit:g} mm are too thin to make."
        raise Unfit("TOO_THIN", "thickness", limit, message, {"thickness": limit})


def outside_diameter(rim: Rim, process: Process, wanted: float | None) -> float:
    """Return the outer rotor's outside diameter, or raise `Unfit`.

    The pocket supports the rotor, so a given diameter need leave only the process's thin wall.
    """
    if wanted is None:
        return rounded_up(2 * max(rim.back + process.wall, _USUAL_OUTSIDE * rim.back), 1)
    key, least = "rotor_diameter", 2 * (rim.back + process.thin_wall)
    if wanted < least:
        message = (
            f"Below {least:.4g} mm the outer rotor has less than {process.thin_wall:g} mm of wall "
            "behind its roots, which is too thin to make."
        )
        raise Unfit("THIN_ROTOR", key, least, message, {key: above(least)})
    return wanted


def rotor_set(rotors: Rotors) -> Mechanism:
    """Return the two rotors alone, for a housing and a shaft of the user's own."""
    kit, gear = Kit(rotors.process), rotors.gear
    pocket = rotors.diameter + rotors.process.hole_allowance
    text = (
        f"{gear.pins} teeth, and as thick as the inner rotor. It runs in a pocket of {pocket:g} mm "
        f"whose centre is {gear.eccentricity:g} mm from the shaft's."
    )
    outer = kit.add(replace(rotors.outer_part(), description=text), RING)
    inner = kit.add(rotors.inner_part(), SHAFT)
    kit.slide(inner, outer, DOWN, "Oil inner_rotor, and drop it into outer_rotor.")
    ends = (0j, 0.0), (0j, rotors.thickness)
    mesh = rotors.contact(inner, outer)
    return Mechanism(
        leaves=tuple(kit.leaves),
        motion=rotors.poses,
        cycle=rotors.cycle,
        contacts=(mesh,),
        drivetrain=Drivetrain(
            inner, outer, ground=None, backlash=rotors.backlash(), contacts=(mesh,)
        ),
        steps=tuple(kit.steps),
        members=MEMBERS,
        frames=(top_face("input", inner),),
        openings=(Opening("bore", inner, rotors.bore.hole_outline(), *ends),),
    )
