"""The parts to be made, in their own frames."""

from dataclasses import replace

import numpy as np

from cadgears.catalog.processes import Process
from cadgears.core.parts import FIXED_COLOUR, OUTPUT_COLOUR, SPACER_COLOUR, WHEEL_COLOURS, Part
from cadgears.enclosures.casing.housing import bearing_pocket
from cadgears.enclosures.overhung.base import MotorBase
from cadgears.enclosures.overhung.hub import OverhungHub
from cadgears.families.ball import solids
from cadgears.families.ball.layout import BallLayout, CoversHub
from cadgears.families.ball.rotor import shim_thickness
from cadgears.families.ball.surfaces import race_surface, slot_surface
from cadgears.geometry.outline import circle
from cadgears.geometry.shapes import Feature, Stack, hole, prism, tube, turned
from cadgears.hardware.bearing_mounts import Corners
from cadgears.hardware.input_end import plain_end
from cadgears.hardware.kit import DOWN
from cadgears.hardware.marks import dots
from cadgears.hardware.shafts import InputShaft

_LOWER_COLOUR = (0.88, 0.45, 0.18)
_DOT_OUTWARD = 1 / 3
"""How far out from a lug's centre its dot lies, in radii of the lug."""


def inner_cam(layout: BallLayout, upper: bool, margin: float) -> Part:
    """Return one half of the inner cam. `margin` is the most by which a mesh's walls stray."""
    sleeves, rotor, race = layout.sleeves, layout.rotor, layout.sleeves.inner_race
    side = "upper" if upper else "lower"
    text = f"{side.title()} half of the input cam, {race.track.periods}-period groove"
    note = f"{len(rotor.holes)} {rotor.thread.note}" if rotor.thread and not upper else ""
    radii = solids.flank_radii(race, sleeves.inner.outside)
    surface = race_surface(sleeves, race, radii, upper, margin, rotor.end, "exact")
    colour = WHEEL_COLOURS[0] if upper else _LOWER_COLOUR
    shape = rotor.half(upper)
    return Part(
        f"inner_cam_{side}",
        shape,
        text,
        colour,
        surfaces=(surface,),
        print_flipped=upper,
        group="discs",
        role="upper cam" if upper else None,
    ).with_notes(note)


def outer_cam(layout: BallLayout, upper: bool, margin: float) -> Part:
    """Return the face cam, or one half of the grooved cam, with its flange."""
    sleeves, process, race = layout.sleeves, layout.process, layout.sleeves.outer_race
    end = layout.casing.top - shim_thickness(process) if upper else -layout.casing.bottom
    heights = (layout.flange, end) if upper else (-end, -layout.flange)
    within = sleeves.outer.outside - process.wall / 2 if sleeves.caged else sleeves.radius
    flange = [prism(layout.lugs.outline(), *heights, [circle(2 * within)])]
    if sleeves.caged:
        cut: list[Feature] = []
        under_plate = layout.rotor.top - process.gap
        if upper and _plate_room(layout) > sleeves.outer.inside and end > under_plate + 1e-9:
            cut.append(tube(2 * _plate_room(layout), under_plate, end + 1))
        cut += _half_marks(layout, 1 + upper, *(heights[::-1] if upper else heights))
        shape = solids.grooved_cam(race, sleeves.outer, end, upper, flange, cut)
        radii = solids.flank_radii(race, sleeves.outer.inside)
        text = f"{'Upper' if upper else 'Lower'} half of the fixed cam"
    else:
        shape = solids.face_cam(sleeves, end, flange)
        radii = sleeves.middle
        text = "Fixed face cam"
    return Part(
        "outer_cam_upper" if upper else "outer_cam",
        shape,
        f"{text}, {race.track.periods}-period track",
        WHEEL_COLOURS[2 if upper else 1],
        surfaces=(race_surface(sleeves, race, radii, upper, margin, end, sleeves.surface),),
        print_flipped=upper,
        group="discs",
        sizes=layout.lugs.sizes(),
        role="upper cam" if upper else None,
    ).with_notes("its lugs key it to the housing")


def _half_marks(layout: BallLayout, count: int, face: float, back: float) -> list[Feature]:
    """Return the dots on the lugs that tell the two halves of an outer cam apart.

    The halves look alike, and each would go into the other's pocket.
    """
    lugs = layout.lugs
    outward = _DOT_OUTWARD * lugs.size
    spots = np.array(lugs.centres) * (1 + outward / lugs.radius)
    return dots(count, spots, np.full(len(spots), lugs.size - outward), face, back, layout.process)


def _plate_room(layout: BallLayout) -> float:
    """Return the radius that the cage's plate needs in the upper outer cam."""
    return layout.hub.radius + layout.process.gap


def slotted_shaft(layout: BallLayout, margin: float) -> Part:
    """Return the output: the slotted sleeve or cage, in one piece with its plate and journal."""
    sleeves, process, hub, rotor = layout.sleeves, layout.process, layout.hub, layout.rotor
    end, opening, outside = layout.hub_end, hub.opening, sleeves.slotted.outside
    corners: Corners = [(opening, -sleeves.reach), (outside, -sleeves.reach), (outside, rotor.top)]
    corners = [*corners, (hub.radius, rotor.top)]
    if isinstance(hub, OverhungHub):
        body, holes = turned([*corners, *hub.head()]), hub.holes()
    else:
        step = [] if hub.coned else [(hub.shoulder, hub.plate_top)]
        journal = hub.main_mount.journal(hub.seat, end)
        body = turned([*corners, (hub.radius, hub.plate_top), *step, *journal, (opening, end)])
        holes = hub.threads(end, DOWN)
    pocket = (2 * hub.input_mount.seat_radius, rotor.top, rotor.top + rotor.bearing.width)
    cut = (
        *solids.slots(sleeves, rotor.top),
        hole(*pocket, lead_in=(process.chamfer, 0)),
        *holes,
    )
    text = (
        f"{'Cage' if sleeves.caged else 'Sleeve'} with {sleeves.crossings.balls} slots. "
        f"Output flange: {hub.flange_note}"
    )
    return Part(
        "slotted_shaft",
        Stack((body,), cut),
        text,
        OUTPUT_COLOUR,
        group="carrier",
        surfaces=(slot_surface(sleeves, margin),),
        print_flipped=True,
    )


def input_shaft(layout: BallLayout) -> Part:
    rotor, plate, bottom = layout.rotor, layout.plate, layout.casing.bottom
    face, top = bottom - layout.input_cover, rotor.top + rotor.bearing.width
    end = plate.shaft_end(face) if plate else plain_end(rotor.journal, face)
    end = layout.outrunner.shaft_end if layout.outrunner else end
    collar = tube(rotor.collar, bottom + layout.process.end_float, -rotor.end)
    shaft = InputShaft(layout.process, rotor.bearing, end, top, layout.through_bore)
    return shaft.part("input_shaft", [collar], -rotor.end, "a flat for the cam")


def housing(layout: BallLayout) -> Part:
    """Return the housing, with a notched pocket for each flange of the outer cam."""
    casing = layout.casing
    ring = casing.wheel(circle(2 * layout.bore))
    play = max(layout.process.seat_allowance, 0.0) / 2
    outline = layout.lugs.outline(play)
    middle, floor = -casing.bottom, layout.flange - layout.take_up
    pockets = [prism(outline, 0, middle - floor)]
    if layout.sleeves.caged:
        pockets.append(prism(outline, middle + floor, middle + casing.top))
    text = "Keys the outer cam"
    shape = Stack(ring.add, (*ring.cut, *pockets))
    return Part(
        "housing",
        shape,
        text,
        FIXED_COLOUR,
        print_flipped=not layout.sleeves.caged,
        hardened=not isinstance(layout.hub, OverhungHub),
        sizes=layout.lugs.sizes(play),
        group="housing",
    ).with_notes(casing.wheel_note)


def input_cover(layout: BallLayout) -> Part:
    bearing, thickness, plate = layout.rotor.bearing, layout.input_cover, layout.plate
    inside = bearing_pocket(bearing, layout.process, 0, thickness, thickness - bearing.width)
    if isinstance(plate, MotorBase):
        return plate.cover(layout.casing, thickness, inside)
    return layout.casing.cover(
        "input_cover", thickness, inside, (), plated=bool(plate or layout.outrunner)
    )


def output_cover(layout: BallLayout, hub: CoversHub) -> Part:
    pair, thickness = replace(hub.bearing, width=hub.span + hub.bearing.width), layout.output_cover
    inside = bearing_pocket(pair, layout.process, 0, thickness, thickness - pair.width)
    return layout.casing.cover("output_cover", thickness, inside, (), plated=False, front=True)


def bearing_spacer(hub: CoversHub, process: Process) -> Part:
    bearing = hub.bearing
    outside = bearing.diameter - process.seat_play
    bore = outside - 2 * max(bearing.shoulder, process.thin_wall)
    length = hub.span - bearing.width
    shape = Stack((tube(outside, 0, length, bore),))
    return Part(
        "bearing_spacer",
        shape,
        f"Spacer, {length:.3g} mm long",
        SPACER_COLOUR,
        hardened=False,
    ).with_notes("parts the main bearings' outer rings")


def shims(layout: BallLayout) -> list[Part]:
    """Return the shims in and over the inner cam, and in the caged layout the outer cam's."""
    overhung = isinstance(layout.hub, OverhungHub)
    takes = "leave the shaft some" if overhung else "a thicker one takes up the shaft's"
    made = [
        ("cam_shim", layout.rotor.cam_shim(), "a thinner one narrows the inner cam's groove"),
        ("thrust_shim", layout.rotor.thrust_shim(), f"{takes} end float"),
    ]
    if layout.sleeves.caged:
        bore = circle(2 * max(_plate_room(layout), layout.sleeves.outer.inside))
        ring = prism(layout.lugs.outline(), 0, shim_thickness(layout.process), [bore])
        made.append(("outer_shim", Stack((ring,)), "a thicker one narrows the outer cam's groove"))
    size = f"Shim, {shim_thickness(layout.process):.3g} mm thick"
    lugs = {"outer_shim": layout.lugs.sizes()}
    return [
        Part(name, shape, size, SPACER_COLOUR, hardened=False, sizes=lugs.get(name, ())).with_notes(
            note
        )
        for name, shape, note in made
    ]
