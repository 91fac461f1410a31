"""The parts of the two meshes: discs, rings and the washers between them."""

import math
from dataclasses import replace

import numpy as np

from cadgears.core.parts import FIXED_COLOUR, OUTPUT_COLOUR, SPACER_COLOUR, WHEEL_COLOURS, Part
from cadgears.core.words import a_size
from cadgears.enclosures.overhung.hub import OverhungHub
from cadgears.families.compound.layout import CompoundLayout
from cadgears.geometry.numeric import cis
from cadgears.geometry.outline import circle
from cadgears.geometry.shapes import Feature, Stack, hole, prism, tube, turned
from cadgears.hardware.bought import seat_diameter
from cadgears.hardware.kit import UP
from cadgears.hardware.marks import dots, room_from
from cadgears.stages.pin.mesh_claims import flank_surface

_MARK_ANGLES = np.linspace(0.1, 0.9, 17)
"""Where a disc's dots may lie, as shares of the angle from one hole to the next."""
_MARK_RADII = 24
"""How many radii are tried for a disc's dots."""


def disc(layout: CompoundLayout, j: int) -> Part:
    """Return disc `j`. The blind holes of the two discs face each other."""
    gear, links = (layout.fixed, layout.turning)[j].gear, layout.links
    process = layout.process.of("discs")
    thickness, bore = layout.crank.thickness, seat_diameter(layout.crank.bearing, process)
    lead_in = min(process.chamfer, process.wall / 3)
    width = links.dowel.diameter + process.press_allowance
    span = (0.0, links.depth) if j else (thickness - links.depth, thickness)
    mouth = (lead_in, 0.0) if j else (0.0, lead_in)
    cuts = (
        hole(bore, 0, thickness, lead_in=(lead_in, lead_in)),
        *(hole(width, *span, at, mouth) for at in links.centres),
        *_marks(layout, j),
    )
    return Part(
        f"disc_{j + 1}",
        Stack((prism(gear.outline, 0, thickness),), cuts),
        f"Disc with {gear.lobes} lobes, {a_size(bore)} bore and {links.count} blind holes",
        WHEEL_COLOURS[j],
        surfaces=(flank_surface(gear, 0, thickness, process.wall),),
        print_flipped=bool(j),
        group="discs",
    ).with_notes("one hole lies in line with a root")


def _marks(layout: CompoundLayout, j: int) -> list[Feature]:
    """Return one dot for the first disc and two for the second, between the same holes."""
    links, process, thickness = layout.links, layout.process, layout.crank.thickness
    bore = seat_diameter(layout.crank.bearing, process) + 2 * process.chamfer
    rim = (layout.fixed, layout.turning)[j].gear.root_radius - process.wall / 2
    between = _MARK_ANGLES * math.tau / links.count
    spots = np.outer(np.linspace(bore / 2, rim, _MARK_RADII), cis(between)).ravel()
    width = links.dowel.diameter + process.press_allowance + 2 * process.chamfer
    room = room_from(spots, [(0j, bore), *((at, width) for at in links.centres)])
    return dots(j + 1, spots, np.minimum(room, rim - np.abs(spots)), thickness, 0.0, process)


def how_discs_line_up(layout: CompoundLayout) -> str:
    """Return the sentence of the assembly guide that sets the second disc's phase."""
    if _marks(layout, 0) and _marks(layout, 1):
        return "Its two dots go between the same two pins as the one dot of disc_1."
    return "A hole that lies in line with a root must meet such a hole of disc_1."


def pin_wheel(layout: CompoundLayout) -> Part:
    """Return the fixed ring.

    In the enclosure `cantilever` it extends round the output wheel, up to the main bearing's clamp.
    """
    ring, casing = layout.fixed, layout.casing
    shape = casing.wheel(ring.pins.rim.outline)
    if isinstance(layout.output, OverhungHub):
        bore = 2 * (layout.output.radius + layout.process.gap)
        shape = replace(
            shape, cut=(*shape.cut, tube(bore, ring.height, casing.top - casing.bottom))
        )
    return Part(
        "pin_wheel",
        shape,
        f"Housing for {ring.note}",
        FIXED_COLOUR,
        group="housing",
        surfaces=ring.surfaces(),
    ).with_notes(casing.wheel_note)


def cup_rim(layout: CompoundLayout) -> float:
    """Return the height at which the output wheel starts, just clear of the washer."""
    return layout.crank.pitch + layout.process.end_float


def output_wheel(layout: CompoundLayout) -> Part:
    """Return the ring that turns.

    In the enclosure `cantilever` it is one piece with the journal for the main bearing.
    """
    ring, end, process = layout.turning, layout.output, layout.process.of("carrier")
    rim, text = cup_rim(layout), f"Cup of the output ring, for {ring.note}"
    floor = layout.crank.top - rim
    body: list[Feature] = []
    cuts = [
        prism(ring.pins.rim.outline, 0, ring.height),
        tube(ring.recess, ring.height, floor),
        *ring.axle_holes(ring.height, UP),
    ]
    if isinstance(end, OverhungHub):
        body.append(turned([(end.opening, 0), (end.radius, 0), *end.head(rim)]))
        seat, depth = 2 * end.input_mount.seat_radius, end.shaft_bearing.width
        cuts += [hole(seat, floor, floor + depth, 0, (process.chamfer, 0)), *end.holes(rim)]
        text += f". Output flange: {end.flange_note}"
    else:
        back, socket = end.joint - rim, 2 * end.spigot + max(process.seat_allowance, 0.0)
        body.append(prism(circle(2 * end.radius), 0, back))
        cuts.append(hole(socket, floor, back, 0, (0, process.chamfer)))
        cuts += end.screw.cuts(end.joint_pattern.holes, back, floor)
    return Part(
        "output_wheel",
        Stack(tuple(body), tuple(cuts)),
        text,
        OUTPUT_COLOUR,
        material="" if ring.hardened else ring.material,
        hardened=ring.hardened,
        group="carrier",
        surfaces=ring.surfaces(),
        print_flipped=True,
    )


def thrust_ring(layout: CompoundLayout, j: int) -> Part:
    """Return the thrust ring beside disc `j`.

    It reaches out to any dowels of its stage, and so keeps them in their sockets.
    """
    process, ring, crank = layout.process, (layout.fixed, layout.turning)[j], layout.crank
    height, bore = (crank.end_gap, crank.front_gap)[j] - process.end_float, 2 * layout.hollow
    body = tube(ring.recess - process.hole_allowance, 0, height, bore)
    text = f"Thrust ring, {height:.3g} mm thick"
    note = f"round a counterweight, outside disc_{j + 1}"
    return Part(
        f"disc_spacer_{('lower', 'upper')[j]}", Stack((body,)), text, SPACER_COLOUR, hardened=False
    ).with_notes(note)


def middle_washer(layout: CompoundLayout) -> Part:
    """Return the washer between the discs, which covers the ends of both rings' pins."""
    process, links = layout.process, layout.links
    swept = links.radius + links.dowel.diameter / 2 + layout.crank.eccentricity
    outside = 2 * (layout.output.radius + process.gap) - process.hole_allowance
    height = layout.crank.gap - process.end_float
    body = tube(outside, 0, height, 2 * (swept + process.gap))
    text = f"Washer, {height:.3g} mm thick"
    note = "between the stages, it keeps the pins of each in place"
    return Part("stage_washer", Stack((body,)), text, SPACER_COLOUR, hardened=False).with_notes(
        note
    )
