"""Every piece of a ball drive in its place, in the order in which it is put together."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from cadgears.catalog.balls import ball_title
from cadgears.core.claims import Contact, Drivetrain, Flanks, Frame
from cadgears.core.intent import Member
from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import STEEL_COLOUR, Leaf, Part, Pose
from cadgears.enclosures.casing.motor_plate import CoverPlate
from cadgears.enclosures.overhung import front
from cadgears.enclosures.overhung.base import MotorBase
from cadgears.enclosures.overhung.hub import OverhungHub
from cadgears.families.ball import parts
from cadgears.families.ball.coupon import fit_coupon
from cadgears.families.ball.layout import BallLayout, CoversHub
from cadgears.families.ball.motion import FIXED, INPUT, OUTPUT, ball_member
from cadgears.families.ball.rotor import shim_thickness
from cadgears.families.ball.sleeves import Sleeves
from cadgears.families.ball.solids import flank_radii
from cadgears.geometry.shapes import Sphere
from cadgears.hardware.bought import bearing_part
from cadgears.hardware.kit import DOWN, UP, Kit

_SLACK = 2.5
"""The most by which the calculated backlash may exceed the measured one, as a factor. The equations
take an inexact cam at its loosest, and ignore balls that are barely pinched."""
_CHORD_SPARE = 0.002
"""mm; added to the mesh tolerance where a flank's edges are left out of its measurement."""
_KEYED = "its missing lug where the pocket has no notch"
"""The assembly guide's words for how an outer cam is turned to fit the housing."""


def mechanism(layout: BallLayout, mesh_tolerance: float) -> Mechanism:
    """Return the drive, built upward from the input cover."""
    sleeves, casing, rotor, plate = layout.sleeves, layout.casing, layout.rotor, layout.plate
    kit = Kit(layout.process)
    # Place the parts first; the steps of assembly follow.
    margin = mesh_tolerance + _CHORD_SPARE
    halves = (False, True) if sleeves.caged else (False,)
    outer = [kit.add(parts.outer_cam(layout, upper, margin), FIXED) for upper in halves]
    inner = [kit.add(parts.inner_cam(layout, upper, margin), INPUT) for upper in (False, True)]
    output = kit.add(parts.slotted_shaft(layout, margin), OUTPUT)
    size = 2 * sleeves.ball_radius
    ball = Part("ball", Sphere(size), ball_title(size), STEEL_COLOUR, "buy", "any_steel")
    balls = [
        kit.add_numbered(ball, ball_member(k), [Pose()])[0] for k in range(sleeves.crossings.balls)
    ]
    shaft = kit.add(parts.input_shaft(layout), INPUT)
    housing = kit.add(parts.housing(layout), FIXED, Pose(z=casing.bottom))
    input_cover = kit.add(
        parts.input_cover(layout), FIXED, Pose(z=casing.bottom - layout.input_cover)
    )
    places = [Pose(z=casing.bottom - rotor.bearing.width), Pose(z=rotor.top)]
    bearing = bearing_part("input_bearing", rotor.bearing)
    (lower,), (upper,) = (
        kit.add_numbered(bearing, member, [place])
        for member, place in zip((FIXED, OUTPUT), places, strict=True)
    )
    layout.hub.cover_mount.install(kit, [lower], input_cover, shaft)
    layout.hub.input_mount.install(kit, [upper], output, shaft)

    def put(leaf: Leaf | Sequence[Leaf], text: str) -> None:
        kit.slide(leaf, input_cover, DOWN, text)

    # The input end: cover, outer cam, housing and shaft. Then the inner cam and the balls.
    lower_mates, upper_mates = casing.prepare(kit, housing)
    kit.face(Frame("input", FIXED, Pose(z=input_cover.place.z, flipped=True)))
    plate_mates = plate.threads(kit, input_cover) if isinstance(plate, CoverPlate) else []
    cage_mates = layout.outrunner.add_threads(kit, input_cover) if layout.outrunner else []
    put(lower, f"Press an input bearing into {input_cover.name}.")
    if isinstance(plate, MotorBase):
        plate.attach(kit, input_cover, INPUT)
    one_dot = " (one dot)" if sleeves.caged else ""
    kit.slide(outer[0], housing, UP, f"Push {outer[0].name}{one_dot} into the housing, {_KEYED}.")
    put(housing, f"Put the housing into the rim of {input_cover.name}.")
    casing.fasten(kit, input_cover, housing, layout.input_cover, lower_mates)
    put(shaft, f"Press {shaft.name} into its bearing, collar down.")
    if isinstance(plate, MotorBase):
        plate.describe_coupling(kit, shaft)
    _close_grooves(kit, layout, input_cover, inner, outer, balls)

    def put_output() -> None:
        kit.slide(upper, output, UP, f"Press the other input bearing into {output.name}.")
        text = f"Grease the slots of {output.name}. Guide them over the balls, and press it home."
        put(output, text)

    if isinstance(hub := layout.hub, OverhungHub):
        main = front.fit_out(kit, hub, casing, output, housing)
        put_output()
        lid = front.close(kit, hub, casing, output, housing, main, upper_mates)
    else:
        hub.pattern.thread.fit(kit, output, hub.pattern.holes, layout.hub_end, DOWN)
        put_output()
        lid = _output_cover(layout, hub, kit, output)
        put(lid, f"Press {lid.name} over {output.name} to close the housing.")
        casing.fasten(kit, lid, housing, layout.output_cover, upper_mates)
    # The moving members, the mounting faces, the motor and the supplies.
    kit.members += [
        Member(FIXED, "ground"),
        Member(INPUT, "input", FIXED),
        Member(OUTPUT, "output", FIXED),
        *(Member(leaf.member, "idle", OUTPUT) for leaf in balls),
    ]
    kit.face(casing.frame("mount", lid))
    kit.face(layout.hub.frame("output", OUTPUT, layout.hub_end))
    if isinstance(plate, CoverPlate):
        plate.attach(kit, input_cover, plate_mates, INPUT)
    if layout.outrunner:
        layout.outrunner.attach(kit, input_cover, cage_mates, shaft)
    kit.through_bore(shaft, layout.through_bore)
    kit.supply_grease()
    kit.jigs = lambda: fit_coupon(layout)

    contacts = _contacts(sleeves, [*outer, *inner], output, tuple(balls))
    contacts = [replace(c, lift=layout.parting) if c.track is inner[1] else c for c in contacts]
    return kit.mechanism(
        sleeves.crossings.poses,
        sleeves.crossings.cycle,
        contacts,
        Drivetrain(shaft, output, housing, layout.backlash, tuple(contacts), _SLACK),
        housing,
        layout.end_float,
    )


def _close_grooves(
    kit: Kit,
    layout: BallLayout,
    input_cover: Leaf,
    inner: Sequence[Leaf],
    outer: Sequence[Leaf],
    balls: Sequence[Leaf],
) -> None:
    """Add the steps that put the balls between the cams' halves, with their shims and screws."""
    sleeves, casing, rotor = layout.sleeves, layout.casing, layout.rotor
    cam_shim, thrust_shim, *outer_shim = parts.shims(layout)

    def put(leaf: Leaf | Sequence[Leaf], text: str) -> None:
        kit.slide(leaf, input_cover, DOWN, text)

    thread = rotor.thread
    mates = thread.fit(kit, inner[0], rotor.holes, rotor.boss_top, DOWN) if thread else []
    put(inner[0], f"Slide {inner[0].name} over the shaft's flat, which sets its phase.")
    crossing = "opposite ways" if sleeves.crossings.opposite else "the same way"
    put(balls, f"With grease, stick a ball at each crossing where the cams slope {crossing}.")
    put(kit.add(cam_shim, INPUT, Pose(z=rotor.boss_top)), f"Lay {cam_shim.name} on the boss.")
    put(inner[1], f"Close the groove with {inner[1].name}, on the same flat.")
    if mates:
        text = "Screw the inner cam's halves together."
        rotor.screw.fit(kit, "cam_screw", mates, rotor.holes, rotor.boss_top, DOWN, text)
    put(kit.add(thrust_shim, INPUT, Pose(z=rotor.end)), f"Put {thrust_shim.name} on the shaft.")
    for cam, shim in zip(outer[1:], outer_shim, strict=True):
        put(cam, f"Close the outer groove with {cam.name} (two dots), {_KEYED}.")
        place = Pose(z=casing.top - shim_thickness(layout.process))
        put(kit.add(shim, FIXED, place), f"Lay {shim.name} on it.")


def _output_cover(layout: BallLayout, hub: CoversHub, kit: Kit, output: Leaf) -> Leaf:
    """Add the output cover with its two main bearings in it, and return it."""
    place = Pose(z=layout.casing.top + layout.output_cover, flipped=True)
    cover = kit.add(parts.output_cover(layout, hub), FIXED, place)
    places = [Pose(z=hub.seat), Pose(z=hub.seat + hub.span)]
    near, far = kit.add_numbered(bearing_part("main_bearing", hub.bearing), FIXED, places)
    spacer = kit.add(
        parts.bearing_spacer(hub, layout.process), FIXED, Pose(z=hub.seat + hub.bearing.width)
    )
    hub.main_mount.install(kit, [near, far], cover, output)
    kit.slide(far, cover, UP, f"Press a main bearing to the bottom of {cover.name}.")
    kit.slide(spacer, cover, UP, f"Follow it with {spacer.name}.")
    kit.slide(near, cover, UP, "Press in the other main bearing.")
    return cover


def _contacts(
    sleeves: Sleeves, cams: Sequence[Leaf], output: Leaf, balls: tuple[Leaf, ...]
) -> list[Contact]:
    """Return the claims that the balls stay in touch.

    Every ball touches its slot, and each cam but for where it crosses a ridge.
    """
    clearance = sleeves.process.clearance
    contacts = []
    for cam in cams:
        if cam.member == INPUT:
            race, gap = sleeves.inner_race, clearance
            share = race.share(*flank_radii(race, sleeves.inner.outside))
        else:
            race, gap = sleeves.outer_race, clearance + sleeves.allowance
            radii = flank_radii(race, sleeves.outer.inside) if sleeves.caged else sleeves.middle
            share = sleeves.development.share if sleeves.allowance else race.share(*radii)
        least = len(balls) if share >= 1 else sleeves.crossings.least_within(share)
        name = f"balls on {cam.name}"
        toward = partial(race.track.flank, cam.part.role == "upper cam", share)
        flanks = Flanks(2 * race.track.half_pitch, toward)
        contacts.append(
            Contact(
                name,
                cam,
                balls,
                sleeves.ball_radius,
                gap=gap,
                least=least,
                clearance=clearance,
                flanks=flanks,
            )
        )
    walls = Flanks(math.tau, lambda angles: np.tile([1 + 0j, -1], (len(angles), 1)))
    slots = Contact(
        "balls in slots",
        output,
        balls,
        sleeves.ball_radius,
        gap=clearance,
        least=len(balls),
        clearance=clearance,
        flanks=walls,
    )
    return [*contacts, slots]
