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
from cadgears.hardware.motor_seat import rounded_square
from cadgears.hardware.through_bolts import head_recess
from cadgears.stages.pin import wheels
from cadgears.stages.pin.camshaft import printed_shaft
from cadgears.stages.pin.ring_pins import throat_radius

_LEAST_PRELOAD, _MOST_PRELOAD = 5, 10
"""N for each mm of a main bearing's bore; a usual range, not a maker's figure."""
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
    housing, process = layout.housing, _process(layout)
    if housing.width:
        half = housing.width / 2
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
    return scalloped(housing.radius, housing.core, bosses, process.cutter)


def _pins_are_screws(layout: ShortLayout) -> bool:
    return layout.stage.choices.pin_style == "screw"


def _mounting_holes(layout: ShortLayout) -> tuple[complex, ...]:
    return () if layout.housing.width else layout.housing.mounts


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
    stage, housing, hold = layout.stage, layout.housing, layout.housing.shell.hold
    holes = through_holes(layout)
    height, screw = round(hold.top - hold.bottom, 9), housing.mount_screw.name
    shape = Stack((prism(outline(layout), 0, height, [wheels.ring_outline(stage), *holes]),))
    note = "holes for the housing's screws and dowels"
    if housing.mounts:
        note = f"{len(housing.mounts)} mounting holes for {screw} {spacing_note(housing.mounts)}"
    if housing.width:
        note = (
            f"to mount it, pass the motor's four {screw} screws, in a longer size, through a "
            "bracket"
        )
    return wheels.ring_wheel(stage, shape, height, note)


def _inside(
    main: BearingMount, cavity: float, face: float, bearing: float, lip: float, back: float
) -> Feature:
    """Return the cutter for a cover's bore, which is hollow to the radius `cavity`.

    The heights run outward: the inner `face`, the start of the `bearing`, its `lip`, and the
    `back`.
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
    hold, side = housing.shell.hold, 1 if back > face else -1

    def blind(diameter: float, depth: float, centres: tuple[complex, ...]) -> list[Feature]:
        low, high = sorted((face, face + side * depth))
        return [tube(diameter, low, high, centre=at) for at in centres]

    depth = (housing.dowel.length + DOWEL_FLOAT - housing.shell.front + hold.bottom) / 2
    cuts = blind(housing.dowel.diameter + dowel_play, depth, housing.dowels)
    cuts += blind(housing.mount_screw.clearance_hole, abs(back - face), _mounting_holes(layout))
    if hold.recess and not (side > 0 and housing.shell.clamp):
        cuts += blind(
            stage.pins.held + stage.pins.allowance, hold.recess, wheels.pin_centres(stage)
        )
    return cuts


def _pockets(layout: ShortLayout, face: float, back: float) -> list[Feature]:
    """Return the pockets that lighten a metal cover, between the bearing and the ring pins."""
    stage, shell, process = layout.stage, layout.housing.shell, _process(layout)
    if printed_shaft(process):
        return []
    web = max(process.wall, layout.housing.radius / _RADIUS_OVER_WEB)
    outer = min(
        throat_radius(stage.choices),
        abs(layout.housing.bolts.centres[0]) - layout.housing.bolts.size.head / 2,
    )
    rib = max(2 * web, shell.seat.hole_width + 2 * process.thin_wall if shell.seat else 0.0)
    loops = ring_pockets(shell.bore + 2 * web, outer - process.wall, _POCKETS, rib)
    low, high = sorted((face, back + (web if back < face else -web)))
    return [
        prism(loop.placed(shell.seat.angle if shell.seat else 0.0), low, high) for loop in loops
    ]


def _shank(layout: ShortLayout) -> float:
    """Return the diameter of the holes for the housing's screws; close ones if they are ring
    pins."""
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


def rear_cover(
    layout: ShortLayout, text: str = "Holds the rear main bearing", bore: Feature | None = None
) -> Part:
    """Return the rear cover.

    With a motor, this is its plate too. A `bore` is cut in place of a main bearing's seat.
    """
    housing, process, shell = layout.housing, _process(layout), layout.housing.shell
    bolts, seat, face = housing.bolts, shell.seat, shell.hold.bottom
    mount, lip = layout.rear_bearing
    add: list[Feature] = [prism(outline(layout), shell.rim, face)]
    seals = shell.seals
    back = seals.back if seals else shell.face + seat.floor if seat else shell.rim
    cuts = [
        bore or _inside(mount, shell.cavity, face, lip + mount.width, lip, back),
        *_shared_cuts(layout, face, shell.rim, process.press_allowance),
        *_pockets(layout, face, shell.rim),
    ]
    if housing.width:
        cuts += bolts.shank_cuts(shell.face, face)
    else:
        cuts += [
            *bolts.shank_cuts(bolts.start, face, _shank(layout)),
            *bolts.thread_cuts(shell.rim),
        ]
    if footing := layout.footing:
        cuts += footing_cuts(footing, housing)
        text += f"; {len(footing.holes)} {footing.thread.note} for the motor's cage"
    if seals:
        cuts += [*seals.rear_cuts(shell.face, seat), seals.groove(face, -1)]
    if (seat or seals) and shell.rim > shell.face:
        add.append(tube(2 * side_wall(layout), shell.face, shell.rim))
    if seat:
        if (
            seat.reach > (side_wall(layout) if shell.rim > shell.face else housing.core)
            and not housing.width
        ):
            add.append(prism(seat.outline, shell.face, max(lip, shell.rim + process.thin_wall)))
        cuts += seat.cuts(shell.face, face)
        text += f", and carries the {seat.motor.name} motor{seat.access_note}"
    text += seals.groove_note if seals else ""
    across = seat.access_holes(shell.face, layout.diameter / 2) if seat else ()
    return Part(
        "input_cover",
        Stack(tuple(add), tuple(cuts), across),
        text,
        COVER_COLOUR,
        hardened=False,
        group="housing",
    )


def front_cover(layout: ShortLayout, text: str = "Holds the front main bearing") -> Part:
    """Return the front cover, with the heads' recesses and any pilot or ears for a bracket."""
    housing, process, shell = layout.housing, _process(layout), layout.housing.shell
    bolts, face, bearing = housing.bolts, shell.front, layout.front_bearing
    lip = bearing + layout.carrier.main.width + (layout.shim or process.end_float / 2)
    # A recess that would leave a sliver of wall to the bearing's seat is opened into it.
    web = abs(bolts.centres[0]) - head_recess(bolts.size) / 2 - shell.bore
    inward = (
        layout.carrier.main.seat_radius - _BREAK_THROUGH
        if web < process.backed_wall - 1e-6
        else 0.0
    )
    edge, mounting, pilot = outline(layout), housing.mounting, None
    if mounting and mounting.outside:
        heads = abs(bolts.centres[0]) + head_recess(bolts.size) / 2 + process.thin_wall
        edge, bolts = mounting.ears(max(housing.radius, heads)), bolts.at(bolts.centres)
    add: list[Feature] = [prism(edge, face, shell.top)]
    seals, end = shell.seals, shell.top + shell.boss
    cuts = [
        _inside(
            layout.carrier.main, shell.cavity, face, bearing, lip, seals.front if seals else end
        ),
        *_shared_cuts(layout, face, shell.top, slip_allowance(process)),
        *_pockets(layout, face, shell.top),
        *bolts.shank_cuts(face, min(bolts.head, shell.top), _shank(layout)),
        *bolts.head_cuts(shell.top, inward),
    ]
    if mounting:
        cuts += mounting.dowel_cuts(face, shell.top)
        cuts += mounting.bolt_cuts(face, shell.top) if mounting.outside else []
        pilot = Pilot(2 * layout.carrier.main.lip_radius, lip - shell.top)
        if shell.boss:
            radius = shell.bore if seals else layout.carrier.main.seat_radius
            pilot = Pilot(math.floor(2 * radius), shell.boss)
            add.append(_boss(pilot, shell.top, process.chamfer))
        text += f"; {mounting.note}, round {pilot.note}"
    if seals:
        cuts += [seals.front_cut(end, process), seals.groove(face, 1)]
        text += seals.groove_note
    shape = Stack(tuple(add), tuple(cuts))
    return Part(
        "output_cover",
        shape,
        text,
        COVER_COLOUR,
        print_flipped=not shell.boss,
        hardened=False,
        group="housing",
        pilot=pilot,
    )


def _boss(pilot: Pilot, face: float, chamfer: float) -> Feature:
    radius, top = pilot.diameter / 2, face + pilot.height
    return turned([(0, face), (radius, face), (radius, top, chamfer), (0, top)])


def shim(layout: ShortLayout) -> Part:
    """Return the shim that preloads a metal flat drive's main bearings, from z = 0."""
    main, bore = layout.carrier.main, layout.carrier.main.bearing.bore
    body = tube(2 * main.seat_radius - SHIM_PLAY, 0, layout.shim, 2 * main.lip_radius)
    text = (
        f"Shim, {layout.shim:g} mm thick as drawn; choose its thickness to preload the main "
        f"bearings with {_LEAST_PRELOAD * bore:.0f} to {_MOST_PRELOAD * bore:.0f} N"
    )
    return Part("bearing_shim", Stack((body,)), text, STEEL_COLOUR, material="any_steel")
