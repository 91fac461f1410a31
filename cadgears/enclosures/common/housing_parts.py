"""The housing of a short drive, and its shim. Each cover is drawn at its height in the drive."""

import math

from cadgears.catalog.processes import Process
from cadgears.core.intent import Pilot
from cadgears.core.parts import COVER_COLOUR, STEEL_COLOUR, Part
from cadgears.enclosures.common.footing import footing_cuts
from cadgears.enclosures.common.hole_notes import spacing_note
from cadgears.enclosures.common.joinery import SHIM_PLAY
from cadgears.enclosures.common.layout import ShortLayout
from cadgears.geometry.outline import Loop, circle
from cadgears.geometry.pockets import ring_pockets, scalloped
from cadgears.geometry.shapes import Feature, Stack, prism, tube, turned
from cadgears.hardware.bearing_mounts import BearingMount, Corners
from cadgears.hardware.layers import DOWEL_FLOAT, slip_allowance
from cadgears.hardware.outlines import rounded_square
from cadgears.hardware.through_bolts import head_recess
from cadgears.stages.pin import wheels
from cadgears.stages.pin.camshaft import printed_shaft
from cadgears.stages.pin.ring_pins import throat_radius

_LEAST_PRELOAD, _MOST_PRELOAD = 5, 10
"""The main bearings' preload, in N for each mm of bore; a usual range, not a maker's figure."""
_RADIUS_OVER_WEB = 40
"""A large cover's radius over the thickness of the floor under its pockets. A judgement."""
_POCKETS = 8
"""The number of pockets in a metal cover: a multiple of four, so a rib can hold each motor
screw."""
_BREAK_THROUGH = 0.3
"""mm; how far a head's recess is cut past a bearing's seat, to leave no knife edge. A judgement."""


def _process(layout: ShortLayout) -> Process:
    return layout.stage.process.of("housing")


def outline(layout: ShortLayout) -> Loop:
    """Return the housing's outline. In metal it is cut back between its screws."""
    housing = layout.housing
    process = _process(layout)
    if housing.square_width:
        half = housing.square_width / 2
        return rounded_square(half, half - housing.bolts.centres[0].real)
    if printed_shaft(process):
        return circle(2 * housing.radius)
    bosses = [(at, housing.mount_screw.head / 2 + process.thin_wall) for at in housing.mounts]
    if housing.mounting and housing.mounts:
        bosses = housing.mounting.bosses
    bosses += [(at, housing.dowel.diameter / 2 + process.wall) for at in housing.dowels]
    if footing := layout.footing:
        bosses += [(at, footing.thread.width / 2 + process.wall) for at in footing.holes]
    if not _pins_are_screws(layout):
        bosses += [
            (at, head_recess(housing.bolts.size) / 2 + process.thin_wall)
            for at in housing.bolts.centres
        ]
    return scalloped(housing.radius, housing.solid_radius, bosses, process.cutter)


def _pins_are_screws(layout: ShortLayout) -> bool:
    return layout.stage.choices.pin_style == "screw"


def _mounting_holes(layout: ShortLayout) -> tuple[complex, ...]:
    return () if layout.housing.square_width else layout.housing.mounts


def through_holes(layout: ShortLayout) -> list[Loop]:
    """Return the holes for the screws and dowels in a layer between the covers."""
    housing = layout.housing
    holes = [circle(housing.mount_screw.clearance_hole, at) for at in _mounting_holes(layout)]
    holes += [
        circle(housing.dowel.diameter + slip_allowance(_process(layout)), at)
        for at in housing.dowels
    ]
    if not _pins_are_screws(layout):
        holes += [circle(housing.bolts.size.clearance_hole, at) for at in housing.bolts.centres]
    return holes


def wheel(layout: ShortLayout) -> Part:
    """Return the middle of the housing, from z = 0: a plain outline with through holes."""
    stage, housing, hold = layout.stage, layout.housing, layout.housing.envelope.hold
    holes = through_holes(layout)
    screw = housing.mount_screw.name
    height = round(hold.top - hold.bottom, 9)
    shape = Stack((prism(outline(layout), 0, height, [wheels.ring_outline(stage), *holes]),))
    note = "holes for the housing's screws and dowels"
    if housing.mounts:
        note = f"{len(housing.mounts)} mounting holes for {screw} {spacing_note(housing.mounts)}"
    if housing.square_width:
        note = (
            f"to mount it, pass the motor's four {screw} screws, in a longer size, through a "
            "bracket"
        )
    return wheels.ring_wheel(stage, shape, height, note)


def _inside(
    main: BearingMount, cavity: float, face: float, bearing: float, lip: float, back: float
) -> Feature:
    """Return the cutter for a cover's bore, which is hollow to the radius `cavity`.

    The other arguments are heights, from the inside out: the cover's inner `face`, the start of the
    `bearing`, the `lip` behind it, and the `back` of the bore.
    """
    corners: Corners = main.pocket(face, lip, back)
    if cavity > main.seat_radius + 1e-9 and abs(bearing - face) > 1e-9:
        corners = [(cavity, face), (cavity, bearing), *main.pocket(bearing, lip, back)]
    return turned([(0.0, face), *((radius, z) for radius, z, *_ in corners), (0.0, back)])


def _shared_cuts(layout: ShortLayout, face: float, back: float, dowel_play: float) -> list[Feature]:
    """Return the holes that both covers have, from the inner `face` to the `back`.

    They take the dowels, the mounting screws and any ends of the ring pins.
    """
    stage, housing = layout.stage, layout.housing
    hold = housing.envelope.hold
    side = 1 if back > face else -1

    def blind(diameter: float, depth: float, centres: tuple[complex, ...]) -> list[Feature]:
        low, high = sorted((face, face + side * depth))
        return [tube(diameter, low, high, centre=at) for at in centres]

    depth = (housing.dowel.length + DOWEL_FLOAT - housing.envelope.front + hold.bottom) / 2
    cuts = blind(housing.dowel.diameter + dowel_play, depth, housing.dowels)
    cuts += blind(housing.mount_screw.clearance_hole, abs(back - face), _mounting_holes(layout))
    if hold.recess and not (side > 0 and housing.envelope.outer_clamp):
        cuts += blind(
            stage.pins.held + stage.pins.allowance, hold.recess, wheels.pin_centres(stage)
        )
    return cuts


def _pockets(layout: ShortLayout, face: float, back: float) -> list[Feature]:
    """Return the pockets that lighten a metal cover, between the bearing and the ring pins."""
    stage, envelope = layout.stage, layout.housing.envelope
    process = _process(layout)
    if printed_shaft(process):
        return []
    web = max(process.wall, layout.housing.radius / _RADIUS_OVER_WEB)
    outer = min(
        throat_radius(stage.choices),
        abs(layout.housing.bolts.centres[0]) - layout.housing.bolts.size.head / 2,
    )
    rib = max(
        2 * web,
        envelope.motor_seat.hole_width + 2 * process.thin_wall if envelope.motor_seat else 0.0,
    )
    loops = ring_pockets(envelope.bore_radius + 2 * web, outer - process.wall, _POCKETS, rib)
    low, high = sorted((face, back + (web if back < face else -web)))
    return [
        prism(loop.placed(envelope.motor_seat.angle if envelope.motor_seat else 0.0), low, high)
        for loop in loops
    ]


def _shank(layout: ShortLayout) -> float:
    """Return the diameter of the holes for the housing's screws.

    Screws that are also the ring pins get close-fitting holes.
    """
    pins = layout.stage.pins
    return (
        pins.held + pins.allowance
        if _pins_are_screws(layout)
        else layout.housing.bolts.size.clearance_hole
    )


def side_wall(layout: ShortLayout) -> float:
    """Return the radius of a rear cover's boss, between its rim and the motor."""
    seat = layout.motor_seat
    bore = layout.seals.input.diameter / 2 if layout.seals else layout.rear_bearing[0].lip_radius
    inside = max(bore, seat.cavity if seat else 0.0)
    return inside + 2 * _process(layout).wall


def _rear_bodies(layout: ShortLayout) -> list[Feature]:
    """Return the rear cover's rim, any boss behind it, and any plate for a wider motor."""
    housing, envelope = layout.housing, layout.housing.envelope
    seat, rim, back = envelope.motor_seat, envelope.rim_bottom, envelope.input_face
    bodies: list[Feature] = [prism(outline(layout), rim, envelope.hold.bottom)]
    radius = housing.solid_radius
    if (seat or envelope.seals) and rim > back:
        radius = side_wall(layout)
        bodies.append(tube(2 * radius, back, rim))
    if seat and seat.reach > radius and not housing.square_width:
        _, lip = layout.rear_bearing
        bodies.append(prism(seat.outline, back, max(lip, rim + _process(layout).thin_wall)))
    return bodies


def rear_cover(
    layout: ShortLayout,
    purpose: tuple[str, ...] = ("Holds the rear main bearing",),
    bore: Feature | None = None,
) -> Part:
    """Return the rear cover, which is also the plate for any motor on the housing.

    `purpose` holds the part's description, followed by any notes. A `bore`, if given, is cut in
    place of the main bearing's seat.
    """
    housing, envelope = layout.housing, layout.housing.envelope
    process = _process(layout)
    bolts, seat, face = housing.bolts, envelope.motor_seat, envelope.hold.bottom
    mount, lip = layout.rear_bearing
    seals = envelope.seals
    back = envelope.rim_bottom
    if seals:
        back = seals.floor
    elif seat:
        back = envelope.input_face + seat.floor
    bore = bore or _inside(
        mount, envelope.cavity_radius, face=face, bearing=lip + mount.width, lip=lip, back=back
    )
    cuts = [
        bore,
        *_shared_cuts(layout, face, envelope.rim_bottom, process.press_allowance),
        *_pockets(layout, face, envelope.rim_bottom),
    ]
    if housing.square_width:
        cuts += bolts.shank_cuts(envelope.input_face, face)
    else:
        cuts += [
            *bolts.shank_cuts(bolts.start, face, _shank(layout)),
            *bolts.thread_cuts(envelope.rim_bottom),
        ]
    words = list(purpose)
    if footing := layout.footing:
        cuts += footing_cuts(footing, housing)
        words.append(f"{len(footing.holes)} {footing.thread.note} for the motor's cage")
    if seals:
        cuts += [*seals.rear_cuts(envelope.input_face, seat), seals.groove(face, -1)]
    if seat:
        cuts += seat.cuts(envelope.input_face, face)
        words[-1] += f", and carries the {seat.motor.name} motor"
        words.append(seat.access_note)
    text, *notes = words
    across = seat.access_holes(envelope.input_face, layout.diameter / 2) if seat else ()
    return Part(
        "input_cover",
        Stack(tuple(_rear_bodies(layout)), tuple(cuts), across),
        text,
        COVER_COLOUR,
        hardened=False,
        group="housing",
    ).with_notes(*notes, seals.groove_note if seals else "")


def _recesses_open_to(layout: ShortLayout) -> float:
    """Return the radius to which the screw heads' recesses are opened inward; 0 if they are not.

    Where the motor dictates the screws' places, a recess can leave too thin a wall to the bearing's
    seat. That wall would tear, so a small window is cut in its place.
    """
    bolts, bore = layout.housing.bolts, layout.housing.envelope.bore_radius
    wall = abs(bolts.centres[0]) - head_recess(bolts.size) / 2 - bore
    if wall >= _process(layout).backed_wall - 1e-6:
        return 0.0
    return layout.carrier.main.seat_radius - _BREAK_THROUGH


def front_cover(layout: ShortLayout, text: str = "Holds the front main bearing") -> Part:
    """Return the front cover, with the heads' recesses and any pilot or ears for a bracket."""
    housing, envelope = layout.housing, layout.housing.envelope
    process = _process(layout)
    bolts, face, bearing = housing.bolts, envelope.front, layout.front_bearing
    lip = bearing + layout.carrier.main.width + (layout.shim or process.end_float / 2)
    inward = _recesses_open_to(layout)
    notes = []
    if inward and bolts.head < lip:
        notes.append(
            "the heads' recesses are meant to open into its seat, in place of too thin a wall"
        )
    mounting = housing.mounting
    edge = outline(layout)
    pilot = None
    if mounting and mounting.outside:
        heads = abs(bolts.centres[0]) + head_recess(bolts.size) / 2 + process.thin_wall
        edge = mounting.ears(max(housing.radius, heads))
        bolts = bolts.at(bolts.centres)
    add: list[Feature] = [prism(edge, face, envelope.top)]
    seals = envelope.seals
    end = envelope.top + envelope.boss
    cuts = [
        _inside(
            layout.carrier.main,
            envelope.cavity_radius,
            face,
            bearing,
            lip,
            seals.output_bottom if seals else end,
        ),
        *_shared_cuts(layout, face, envelope.top, slip_allowance(process)),
        *_pockets(layout, face, envelope.top),
        *bolts.shank_cuts(face, min(bolts.head, envelope.top), _shank(layout)),
        *bolts.head_cuts(envelope.top, inward),
    ]
    if mounting:
        cuts += mounting.dowel_cuts(face, envelope.top)
        cuts += mounting.bolt_cuts(face, envelope.top) if mounting.outside else []
        pilot = Pilot(2 * layout.carrier.main.lip_radius, lip - envelope.top)
        if envelope.boss:
            radius = envelope.bore_radius if seals else layout.carrier.main.seat_radius
            pilot = Pilot(math.floor(2 * radius), envelope.boss)
            add.append(_boss(pilot, envelope.top, process.chamfer))
        notes.append(f"{mounting.note}, round {pilot.note}")
    if seals:
        cuts += [seals.front_cut(end, process), seals.groove(face, 1)]
        notes.append(seals.groove_note)
    shape = Stack(tuple(add), tuple(cuts))
    return Part(
        "output_cover",
        shape,
        text,
        COVER_COLOUR,
        print_flipped=not envelope.boss,
        hardened=False,
        group="housing",
        pilot=pilot,
    ).with_notes(*notes)


def _boss(pilot: Pilot, face: float, chamfer: float) -> Feature:
    radius, top = pilot.diameter / 2, face + pilot.height
    return turned([(0, face), (radius, face), (radius, top, chamfer), (0, top)])


def shim(layout: ShortLayout) -> Part:
    """Return the shim that preloads a metal flat drive's main bearings, from z = 0."""
    main, bore = layout.carrier.main, layout.carrier.main.bearing.bore
    body = tube(2 * main.seat_radius - SHIM_PLAY, 0, layout.shim, 2 * main.lip_radius)
    text = f"Shim, {layout.shim:g} mm thick as drawn"
    note = (
        f"choose its thickness to preload the main bearings with {_LEAST_PRELOAD * bore:.0f} to "
        f"{_MOST_PRELOAD * bore:.0f} N"
    )
    return Part(
        "bearing_shim", Stack((body,)), text, STEEL_COLOUR, material="any_steel"
    ).with_notes(note)
