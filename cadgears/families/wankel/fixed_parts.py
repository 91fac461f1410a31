"""The parts that stand still: the housing, the plates and the fixed gear."""

import math

import numpy as np

from cadgears.catalog.threads import plug_threads
from cadgears.core.claims import Opening
from cadgears.core.parts import COVER_COLOUR, FIXED_COLOUR, OUTPUT_COLOUR, Leaf, Part
from cadgears.families.wankel import surfaces
from cadgears.families.wankel.layout import Layout
from cadgears.families.wankel.passages import with_passages
from cadgears.geometry.numeric import cis
from cadgears.geometry.outline import circle
from cadgears.geometry.shapes import Feature, Shape, Stack, hole, prism, tube
from cadgears.hardware.marks import dots, room_from
from cadgears.hardware.screws import counterbore

_MARK_SPREAD = 0.4
"""How far from the lobe's crest its dot may be, as a share of the angle to a waist. A judgement."""
_LEAD_IN_OF_WALL = 1 / 4
"""The largest lead-in of a bearing's seat, as a share of the wall. A judgement."""


def _mounting_holes(layout: Layout, bottom: float, top: float) -> list[Feature]:
    diameter = layout.casing.thread.size.clearance_hole
    return [tube(diameter, bottom, top, centre=at) for at in layout.casing.mounting_centres]


def crest_mark(layout: Layout) -> list[Feature]:
    """Return the timing dot on the housing's upper face, beside the crest of the lobe on +X."""
    casing, bore, process = layout.casing, layout.bore, layout.process
    crest = float(np.abs(bore.point(np.zeros(1)))[0]) + process.wall / 2
    near = np.linspace(-_MARK_SPREAD, _MARK_SPREAD, 33) * bore.waists[0]
    spots = np.outer(np.linspace(crest, casing.centre + casing.radius, 16), cis(near)).ravel()
    clamps = casing.clamps
    holes = [
        *casing.mounting_centres,
        *clamps.lower.dowels,
        *clamps.lower.screws,
        *clamps.upper.screws,
    ]
    widest = max(counterbore(casing.thread.size), casing.thread.width)
    # Each candidate spot's distance from the bore, the holes and the outside.
    room = room_from(spots, [(0j, 2 * crest), *((at, widest) for at in holes)])
    room = np.minimum(room, casing.radius - np.abs(spots - casing.centre))
    return dots(1, spots, room, layout.width, 0.0, process)


def housing(layout: Layout) -> Part:
    """Return the housing, with its bore, ports and holes. It runs from z = 0 to the width."""
    casing, width = layout.casing, layout.width
    lower, upper = casing.clamps
    cuts = (
        *lower.upper_cuts(width),
        *upper.lower_cuts(width, 0),
        *_mounting_holes(layout, 0, width),
        *crest_mark(layout),
    )
    blank = Stack((prism(casing.outline(), 0, width, [layout.bore.outline()]),), cuts)
    shape: Shape = (
        with_passages(blank, casing.passages, casing.diameter) if casing.passages else blank
    )
    text = "The bore is the working surface"
    note = f"keep its edges sharp. It has {casing.thread.note}."
    if casing.plugs:
        size = casing.plugs[0].width
        use = f"to tap {plug_threads()[size]}" if size in plug_threads() else f"{size:g} mm"
        note += f" The plugs' holes are {use}."
    return Part(
        "housing", shape, text, FIXED_COLOUR, surfaces=(surfaces.bore_surface(layout),)
    ).with_notes(note)


def openings(layout: Layout, housing: Leaf) -> list[Opening]:
    """Return the holes that lead from outside a housing to its chambers."""
    casing = layout.casing
    return [
        Opening(
            "plug's hole" if passage in casing.plugs else "port",
            housing,
            passage.section,
            (passage.start, passage.z),
            (passage.start + casing.diameter * passage.direction, passage.z),
        )
        for passage in casing.passages
    ]


def _shaft_holes(layout: Layout, side: int, geared: bool) -> list[Feature]:
    """Return the cuts round the shaft of a plate that lies below (-1) or above its face z = 0."""
    main = layout.core.main
    face = layout.flange_thickness if geared else 0.0

    def ends(start: float, end: float) -> tuple[float, float]:
        return min(side * start, side * end), max(side * start, side * end)

    cuts: list[Feature] = [tube(main.shoulder_hole, *ends(0, layout.end_plate_thickness))]
    if geared:
        cuts.append(prism(layout.core.gear_flange.outline(socket=True), *ends(0, face)))
    if main.bearing:
        lead_in = min(layout.process.chamfer, _LEAD_IN_OF_WALL * layout.process.wall)
        mouth = (lead_in, 0.0) if side > 0 else (0.0, lead_in)
        cuts.append(
            hole(main.seat, *ends(face, face + layout.setback + main.bearing.width), 0, mouth)
        )
    return cuts


def rear_plate(layout: Layout) -> Part:
    """Return the plate with the first fixed gear. It lies below its inner face, z = 0."""
    bottom, casing = -layout.end_plate_thickness, layout.casing
    cuts = (
        *_shaft_holes(layout, -1, geared=True),
        *casing.clamps.lower.lower_cuts(0, bottom),
        *_mounting_holes(layout, bottom, 0),
    )
    shape = Stack((prism(casing.outline(), bottom, 0),), cuts)
    text = f"The rotor runs on its inner face. It has {casing.thread.note}."
    return Part("rear_plate", shape, text, COVER_COLOUR)


def front_plate(layout: Layout) -> Part:
    top, casing = layout.end_plate_thickness, layout.casing
    cuts = (
        *_shaft_holes(layout, 1, geared=layout.rotors > 1),
        *casing.clamps.upper.upper_cuts(top),
        *_mounting_holes(layout, 0, top),
    )
    shape = Stack((prism(casing.outline(), 0, top),), cuts)
    text = "The plate on the crank's side. The rotor runs on its inner face."
    return Part("front_plate", shape, text, COVER_COLOUR, print_flipped=True)


def middle_plate(layout: Layout) -> Part:
    """Return the plate between two rotors. An eccentric must pass through its opening."""
    top = layout.middle_plate_thickness
    lower, upper = layout.casing.clamps
    opening = layout.core.eccentric.size + 2 * layout.bore.eccentricity + layout.process.gap
    cuts = (*upper.upper_cuts(top), *lower.lower_cuts(top, 0), *_mounting_holes(layout, 0, top))
    shape = Stack((prism(layout.casing.outline(), 0, top, [circle(opening)]),), cuts)
    text = f"A rotor runs on each face. It has {layout.casing.thread.note}."
    return Part("middle_plate", shape, text, COVER_COLOUR)


def fixed_gear_top(layout: Layout) -> float:
    return layout.rotor_gear_width - layout.setback


def fixed_gear(layout: Layout) -> Part:
    """Return the gear, with its teeth above z = 0 and its flange below."""
    main, teeth, top = layout.core.main, layout.gears.fixed, fixed_gear_top(layout)
    bore = [circle(main.size + layout.process.gap if main.bearing else main.seat)]
    body = (
        prism(teeth.outline.placed(math.pi), 0, top, bore),
        prism(layout.core.gear_flange.outline(), -layout.flange_thickness, 0, bore),
    )
    text = f"{teeth.count} cycloidal teeth of module {teeth.module:.4g}. Its lug sets their phase."
    measured = (surfaces.teeth_surface(teeth, top),)
    return Part("fixed_gear", Stack(body), text, OUTPUT_COLOUR, surfaces=measured)
