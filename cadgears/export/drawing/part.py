"""A part's drawing: a dimensioned section above its plan, in first angle projection."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from cadgears.catalog.materials import substance
from cadgears.core.parts import Part
from cadgears.export.drawing import marks, plan_leaders, plan_marks, section_marks, tables
from cadgears.export.drawing.callouts import (
    Callout,
    callouts,
    cross_callout,
    outline_callouts,
    profile_callouts,
)
from cadgears.export.drawing.controls import GENERAL_ROUGHNESS, profile_band, scheme_of
from cadgears.export.drawing.cross_holes import cross_holes
from cadgears.export.drawing.faces import faces
from cadgears.export.drawing.fits import CLEARING, Tolerance, fits
from cadgears.export.drawing.gauging import Gauging, over_pins
from cadgears.export.drawing.notes import notes
from cadgears.export.drawing.paper import BOTTOM, COLUMN, LEFT, LINE, RIGHT, TOP
from cadgears.export.drawing.pen import Pen
from cadgears.export.drawing.scheme import Scheme
from cadgears.export.drawing.section_marks import Rows
from cadgears.export.drawing.section_tags import draw_tags, leader_room
from cadgears.export.drawing.sheet import (
    Page,
    document,
    fit_on_one_sheet,
    scale_for,
)
from cadgears.export.drawing.symbols import general_finish
from cadgears.export.drawing.views import Place, View, axial_section, body_of, pictorial, top_view
from cadgears.export.drawing.walls import OUTLINE_CHORD, SAME, Wall, is_round, layer_heights, walls
from cadgears.export.drawing.working import WorkingFeatures, working_features
from cadgears.export.product import Product
from cadgears.export.profiles import Profile, profiles
from cadgears.geometry.arcs import polyline
from cadgears.geometry.numeric import Floats, cis
from cadgears.geometry.plan import plan_of
from cadgears.geometry.shapes import Sculpted

_CUT = "S"
"""The section's letter, which no datum uses."""
_LEAST_PLAY = 0.05
"""mm; walls this close to each other count as a fit, even where the process adds no allowance."""
_PLAY_SLACK = 1e-3
"""mm; lets in a play that is exactly the process's allowance."""
_SAME_ANGLE = 1e-4
"""Radians; a half plane this near to a hole's centre passes through it."""
_ANGLES_PER_PATTERN = 24
"""How many holes of one pattern are tried for the section, which bounds the time."""

# Sizes on the paper, in mm, chosen by eye. A pair of width and height is one complex number.
_VIEWS_WIDTH = 150.0
_VIEWS_MIDDLE = LEFT + 20 + _VIEWS_WIDTH / 2
_RELIEF_WORDS = 33.0
"""More room to the left of a section, for the callouts of its reliefs."""
_OVER_SECTION, _BETWEEN_VIEWS, _UNDER_PLAN = 13.0, 18.0, 20.0
"""Kept free over the section's diameters, between those and the plan, and under the plan."""
_CAPTION_RISE = 6.0
"""From the highest diameter to the section's caption."""
_UNDER_SECTION = 6.0
"""Kept free of the plan's callouts, under the section and its column of heights."""
_CALLOUT_HEADROOM = 2.0
"""Between the plan's callouts and whatever is above them."""
_GENERAL_FINISH_AT = complex(COLUMN - 30, BOTTOM + 3)
_PICTURES_RESERVE = 62.0
"""The height kept free at the top of the tables' column, for two pictures side by side."""
_PICTURES_LEVEL = TOP - 29
_PICTURE_ROOM = 58 + 48j
_FINE_PITCH = 12.0
"""Teeth that are closer together than this on the paper get an enlarged detail."""
_DETAIL_RADIUS = 24.0
_DETAIL_DROP = 5.0
"""The detail stands lower than a picture, to leave room for its caption."""


def part_drawing(product: Product, part: Part) -> bytes:
    """Return a part's drawing as a PDF file."""
    mechanism, process = product.mechanism, product.process_of(part)
    machined = not (process.printed or process.sheet)
    body = body_of(part.shape)
    base = round(body.bounding_box()[2], 4)
    fitted, work = _tolerances(product, part, machined)
    grades = {wall: fit.grade for wall, fit in fitted.items() if machined}
    bands = {x: profile_band(product, part, x in work.lobes) for x in profiles(part)}
    # Pins and sockets have a size and a position, which a size over gauge pins would only blur.
    gauges = {x: None if x in work.rings else over_pins(x, band) for x, band in bands.items()}

    angles = _cutting_angles(part, callouts(part, grades, base, machined))
    plan = top_view([body], with_hidden=True)
    section = axial_section([body], *angles)
    scheme = scheme_of(product, part, fitted, work, faces(section, part)) if machined else Scheme()
    plan_callouts = [
        *callouts(part, grades, base, machined, scheme),
        *profile_callouts(scheme, work),
        *outline_callouts(part),
        *(cross_callout(hole, part) for hole in cross_holes(mechanism, part, base)),
    ]
    pins = [points for gauge in gauges.values() if gauge for points in gauge.pin_extents()]
    plan_with_pins = View([*plan.visible, *pins])
    rows, upper, lower = _arranged(part, scheme, section, plan_with_pins)

    def draw(pen: Pen) -> None:
        _draw_section(pen, upper, section, part, angles, rows, grades)
        tags_floor = draw_tags(pen, upper, section, scheme, rows, angles)
        section_floor = upper(section.bounds[0]).imag - rows.overhang - _UNDER_SECTION
        ceiling = min(tags_floor, section_floor) - _CALLOUT_HEADROOM
        pen.lines(lower.all(plan.hidden), "hidden")
        pen.lines(lower.all(plan.visible), "visible")
        plan_marks.centre_lines(pen, lower, plan, plan_callouts, angles)
        if not is_round(part):
            plan_marks.overall_sizes(pen, lower, plan, part)
        plan_leaders.draw_callouts(pen, lower, plan_with_pins, plan_callouts, ceiling)
        marks.cutting_line(pen, lower, plan, angles, _CUT)
        for profile, gauge in gauges.items():
            if gauge:
                plan_marks.gauge_pins(pen, lower, plan, gauge, profile.internal)
        _draw_pictures(pen, lower, body, gauges, work)
        if machined:
            others = any(marking.roughness for marking in scheme.marks.values())
            general_finish(pen, _GENERAL_FINISH_AT, GENERAL_ROUGHNESS, others)

    # The tables beside the views: profiles, fits, notes and, if there is room, the design.
    listings = [
        tables.profile_table(product, part, x, gauge, bands[x], work.rings.get(x))
        for x, gauge in gauges.items()
    ]
    spatial = [] if gauges else [surface for surface in part.surfaces if surface.figures()]
    listings += [tables.surface_table(surface, process.clearance / 2) for surface in spatial]
    sizes = [(wall.diameter, fit) for wall, fit in fitted.items()]
    sizes += [(ring.diameter, ring.size) for ring in work.rings.values()]
    listings.append(tables.fit_table(sizes, process))
    listings.append(notes(product, part, bool(gauges), fitted, work, scheme))
    design = tables.design_table(product.settings)
    if part.surfaces and not spatial and fit_on_one_sheet([*listings, design], _PICTURES_RESERVE):
        listings.append(design)
    return document(
        product,
        [Page(upper.scale, draw, reserve=_PICTURES_RESERVE)],
        listings,
        title=part.name,
        material=substance(part.material).title,
        process=process.name,
        quantity=mechanism.quantity(part) or 1,
    )


def _tolerances(
    product: Product, part: Part, machined: bool
) -> tuple[dict[Wall, Tolerance], WorkingFeatures]:
    """Return the fit of each wall, and the working features.

    A part that is printed or cut from sheet keeps only its close fits and its lobes.
    """
    process = product.process_of(part)
    play = max(process.hole_allowance, process.seat_allowance, _LEAST_PLAY) + _PLAY_SLACK
    fitted = fits(product.mechanism, part, play)
    work = working_features(product.mechanism, part, fitted)
    if machined:
        return fitted | work.sizes, work
    close = {wall: fit for wall, fit in fitted.items() if fit.grade not in CLEARING}
    return close, WorkingFeatures(lobes=work.lobes)


def _arranged(part: Part, scheme: Scheme, section: View, plan: View) -> tuple[Rows, Place, Place]:
    """Return the rows of diameters, and the places of the section and of the plan under it."""
    above, below = _sides([wall for wall in walls(part) if wall.axial])
    rows = Rows(above, below, leader_room(scheme, up=True), leader_room(scheme, up=False))
    # The top face is given by the overall height, and the end labels are centred on their levels.
    ordinates = LINE * (len(section_marks.ordinates(section, part)) - 2)
    width = max(plan.size.real, section.size.real)
    height = plan.size.imag + section.size.imag
    room = TOP - BOTTOM - _OVER_SECTION - _BETWEEN_VIEWS - _UNDER_PLAN
    room -= rows.room_above + rows.room_below
    across = _VIEWS_WIDTH - (2 * _RELIEF_WORDS if part.reliefs else 0)
    scale = scale_for((width, across), (height, room), (plan.size.imag, room - ordinates))
    rows = replace(rows, overhang=max(ordinates - scale * section.size.imag, 0) / 2)
    # A quarter of the spare height goes above the views, a quarter below, and the rest between.
    spare = (room - 2 * rows.overhang - scale * height) / 4
    x = _VIEWS_MIDDLE - scale * sum(plan.bounds).real / 2
    top = TOP - _OVER_SECTION - rows.room_above - spare
    upper = Place(scale, complex(x, top - scale * section.bounds[1].imag))
    lower = Place(scale, complex(x, BOTTOM + _UNDER_PLAN + spare - scale * plan.bounds[0].imag))
    return rows, upper, lower


def _draw_section(
    pen: Pen,
    place: Place,
    section: View,
    part: Part,
    angles: tuple[float, float],
    rows: Rows,
    grades: Mapping[Wall, str],
) -> None:
    """Draw the section with its dimensions and its caption."""
    pen.hatch(place.all(section.cuts[0]))
    pen.lines(place.all(section.visible), "visible")
    section_marks.axes(pen, place, section, part, angles)
    section_marks.diameters(pen, place, section, rows, grades)
    section_marks.heights(pen, place, section, part, rows.overhang)
    section_marks.reliefs(pen, place, section, part)
    top = place(section.bounds[1]).imag + rows.room_above
    marks.caption(pen, complex(place(0).real, top + _CAPTION_RISE), f"{_CUT}-{_CUT}")


def _draw_pictures(
    pen: Pen,
    plan: Place,
    body: Any,
    gauges: Mapping[Profile, Gauging | None],
    work: WorkingFeatures,
) -> None:
    """Draw the part from above, and beside that its fine teeth enlarged or else from below."""
    first, second = (complex(COLUMN + (RIGHT - COLUMN) * k / 4, _PICTURES_LEVEL) for k in (1, 3))
    marks.picture(pen, pictorial([body]), first, _PICTURE_ROOM, "From above")
    for profile, gauge in list(gauges.items())[:1]:
        ring = work.rings.get(profile)
        # A pin a third of the way round is clear of the callouts, which are on the right.
        spot = gauge.centres[0] if gauge else ring.centres[len(ring.centres) // 3] if ring else 0
        if 0 < plan.scale * math.tau * abs(spot) / profile.repeats < _FINE_PITCH:
            middle = second - 1j * _DETAIL_DROP
            plan_marks.detail(pen, plan, profile, spot, gauge, middle, _DETAIL_RADIUS)
            return
    marks.picture(pen, pictorial([body], from_below=True), second, _PICTURE_ROOM, "From below")


def _cutting_angles(part: Part, plan_callouts: Sequence[Callout]) -> tuple[float, float]:
    """Return the angles of the section's right and left half planes, in radians.

    A round part's section bends at the axis, to pass through as many kinds of hole as it can. Any
    other part is cut straight.
    """
    outline = polyline(plan_of(part.shape).shadow()[0], OUTLINE_CHORD)
    if not outline.imag.min() < 0 < outline.imag.max():
        angle = math.remainder(float(np.angle(outline.mean())), math.pi)
        return angle, angle + math.pi
    if not is_round(part) or any(not wall.axial and not wall.internal for wall in walls(part)):
        return 0.0, math.pi
    phases: list[Floats] = [np.angle(note.centres) for note in plan_callouts if note.centres]
    # A crest sets the part's height, so it is listed often enough to outweigh all the holes.
    phases += _crests(part) * (2 * len(phases) + 1)

    def shows(angle: float) -> set[int]:
        return {
            k for k, row in enumerate(phases) if np.abs(cis(row) - cis(angle)).min() < _SAME_ANGLE
        }

    angles = [float(angle) for row in phases for angle in row[:_ANGLES_PER_PATTERN]]
    return marks.half_planes(angles, shows, set(range(len(phases))))


def _crests(part: Part) -> list[Floats]:
    """Return the angles of the lowest and of the highest points, where those are on a 3D face."""
    if not isinstance(part.shape, Sculpted):
        return []
    x, y, z = np.array(body_of(part.shape).to_mesh64().vert_properties[:, :3]).T
    ends = (end for end in (z.min(), z.max()) if np.abs(layer_heights(part) - end).min() > SAME)
    return [np.unique(np.arctan2(y, x)[np.abs(z - end) < 1e-6].round(7)) for end in ends]


def _sides(axial: Sequence[Wall]) -> tuple[list[Wall], list[Wall]]:
    """Share the diameters out above and below the section, each toward its open end."""
    above = [wall for wall in axial if wall.open_above and not wall.open_below]
    below = [wall for wall in axial if wall.open_below and not wall.open_above]
    for wall in axial:
        if wall.open_above == wall.open_below:
            (above if len(above) <= len(below) else below).append(wall)
    return sorted(above, key=axial.index), sorted(below, key=axial.index)
