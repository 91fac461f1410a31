"""Sizes a round housing: its radius, and the screws, dowels and mounting holes through it."""

import math
from collections.abc import Sequence
from dataclasses import replace

from cadgears.catalog.fasteners import ScrewSize, screw_sizes
from cadgears.core.findings import Unfit
from cadgears.enclosures.common.bolt_circle import BoltCircle
from cadgears.enclosures.common.bracket import mounting_area
from cadgears.enclosures.common.housing import Envelope, Housing, locating_dowel
from cadgears.enclosures.common.ring import screw_of
from cadgears.enclosures.common.rules import (
    BOLT_CIRCLE_STEP,
    FEWEST_SCREWS,
    MOUNTING_COUNTS,
    PIN_CIRCLE_OVER_SCREW,
    RADIUS_STEP,
    RARE_SCREW,
    housing_screw_count,
)
from cadgears.geometry.outline import pattern
from cadgears.hardware.mounting import head_radius, mounting_screw, plan_mounting
from cadgears.hardware.rounding import rounded_up
from cadgears.hardware.screws import HEAD_SINK, Thread, ThreadKind, threads_for
from cadgears.hardware.through_bolts import (
    TIP_ROOM,
    ThroughBolts,
    head_recess,
    thinnest_ledge,
    thread_length,
    through_bolts,
    through_fastening,
)
from cadgears.stages.pin.choices import StageChoices

_WALL_SHARE = 0.02
"""The wall behind the ring pins, as a share of their circle, if that is over the process's."""
_MOST_WIDENINGS = 60
"""How many times the bolt circle is widened before its screws are given up."""
_WIDENING = 0.5
"""mm; by which the bolt circle's radius grows at each try."""
_ENOUGH_SCREWS = 0.8
"""The share of the wanted number of screws that will do, if they then stand in even sets. A
judgement."""
_SIZES_TRIED = 3
"""How many sizes of screw are tried, from the thinnest that suits the drive."""
_LARGE_DRIVE = 80
"""mm; from this pin circle on, a drive gets six or eight mounting holes if it can. A judgement."""
_LARGE_MOUNTING_COUNTS = (6, 8, 4, 5, 7, 3)
"""The numbers of mounting holes to try on a large drive, in order of preference."""


def _solid_radius(choices: StageChoices, envelope: Envelope) -> float:
    """Return the radius within which the housing must be solid, for the wall round its inside."""
    wall = max(choices.process.wall, _WALL_SHARE * choices.size)
    return max(
        envelope.ring_radius + wall,
        max(envelope.bore_radius, envelope.groove_radius) + choices.process.wall,
    )


def _threads(choices: StageChoices, envelope: Envelope, kind: ThreadKind) -> list[Thread]:
    """Return the user's screw, or else a few to try, from the thinnest that suits the drive."""
    process, seat = choices.process.of("housing"), envelope.motor_seat
    if choices.hardware.screw:
        return threads_for(process, kind, choices.size, choices.hardware.screw)
    sizes = [
        size
        for size in screw_sizes().values()
        if (kind != "insert" or size.insert_hole) and size.diameter != RARE_SCREW
    ]
    wanted = max(choices.size / PIN_CIRCLE_OVER_SCREW, seat.size.diameter if seat else 0)
    least = min(wanted, sizes[-1].diameter)
    return [Thread(size, kind, process) for size in sizes if size.diameter >= least][:_SIZES_TRIED]


def round_housing(choices: StageChoices, envelope: Envelope) -> Housing:
    """Return the housing on the thinnest screws that suit the drive and are long enough."""
    process = choices.process.of("housing")
    kind = through_fastening(process, choices.hardware.fastening)
    threads = _threads(choices, envelope, kind)
    if choices.pin_style == "screw":
        size = screw_of(2 * choices.gear.pin_radius, "pin_diameter", "pin_style")
        return _on_screw_pins(
            choices,
            envelope,
            threads_for(process, kind, 0, size.name.lower(), "pin_diameter")[0],
            threads[0].size,
        )
    for thread in threads:
        if (bolts := _bolts(thread, envelope)) and (
            housing := _placed(choices, envelope, bolts, thread.size)
        ):
            return housing
    raise _no_screw(thread, envelope, "screw")


def _no_screw(thread: Thread, envelope: Envelope, key: str) -> Unfit:
    length = envelope.top - envelope.rim_bottom
    message = (
        f"No {thread.size.name} screw passes through a housing {length:.3g} mm long "
        f"and has {thread_length(thread):.3g} mm for its thread in the rear cover."
    )
    remedies = [{"fastening": None}] if thread.kind == "insert" else []
    return Unfit("NO_SCREW_FITS", key, None, message, *remedies)


def _bolts(thread: Thread, envelope: Envelope, bearing_length: float = 0.0) -> ThroughBolts | None:
    """Return the screws that clamp the housing, or None if no stock length does.

    A screw that is a ring pin lies in close holes in the covers, for a `bearing_length`.
    """
    hold, size = envelope.hold, thread.size
    floor = max(thinnest_ledge(size, thread.process), bearing_length)
    if envelope.seals:
        floor = max(floor, envelope.seals.o_ring.groove_depth + thread.process.thin_wall)
    lowest_head = envelope.front + floor
    highest_head = envelope.top - size.head_height - HEAD_SINK
    start = hold.bottom - (max(floor, envelope.nut_depth) if thread.kind == "nut" else 0.0)
    if (
        lowest_head > highest_head
        or start - thread_length(thread) < envelope.rim_bottom + HEAD_SINK
    ):
        return None
    return through_bolts(thread, (lowest_head, highest_head), start, envelope.rim_bottom + TIP_ROOM)


def _on_screw_pins(
    choices: StageChoices, envelope: Envelope, thread: Thread, mount: ScrewSize
) -> Housing:
    """Size a housing whose ring pins are its screws.

    The ring pins clamp the housing, so their heads and nuts must fit on the pin circle.
    """
    gear, process, size = choices.gear, choices.process, thread.size
    width = max(head_recess(size), thread.width)
    if width + process.backed_wall / 2 > (spacing := 2 * gear.touching_pin_radius):
        message = (
            f"The heads of {size.name} screws take up {width:.3g} mm, and the pins are "
            f"{spacing:.3g} mm apart."
        )
        raise Unfit("NO_SCREW_PINS", "pin_style", None, message, {"pin_style": "dowel"})
    if (most := gear.radius - width / 2 - process.backed_wall) < envelope.bore_radius:
        message = (
            f"The heads of the ring pins leave {2 * most:.4g} mm for the main bearing's seat, "
            f"which needs {2 * envelope.bore_radius:.4g}."
        )
        raise Unfit("NO_BEARING_FITS", "main_bearing", None, message)
    centres = pattern(gear.pins, choices.size)
    seat = envelope.motor_seat
    if (
        seat
        and min(abs(a - b) for a in centres for b in seat.holes)
        < (width + seat.hole_width) / 2 + process.backed_wall / 2
    ):
        message = "The motor's screws would run into the screws that are the ring pins."
        raise Unfit("NO_SCREW_PINS", "pin_style", None, message, {"pin_style": "dowel"})
    groove = envelope.seals.o_ring.groove_inside / 2 if envelope.seals else math.inf
    if thread.kind == "insert" and gear.radius + thread.width / 2 > groove + 1e-9:
        message = "The inserts for the screws that are the ring pins would cut the O-ring's groove."
        raise Unfit(
            "NO_SCREW_PINS", "pin_style", None, message, {"fastening": None}, {"pin_style": "dowel"}
        )
    bolts = _bolts(thread, envelope, min(size.diameter, process.wall))
    if bolts and (housing := _placed(choices, envelope, bolts.at(centres), mount)):
        return housing
    raise _no_screw(thread, envelope, "pin_style")


def _placed(
    choices: StageChoices, envelope: Envelope, bolts: ThroughBolts, usual: ScrewSize
) -> Housing | None:
    """Place the screws and dowels, and mounting holes for the `usual` screw or the user's own."""
    request = choices.hardware.mounting
    process = choices.process.of("housing")
    if not request.given:
        return _widened(choices, envelope, bolts, usual, None)
    if not (bare := _widened(choices, envelope, bolts, usual, [])):
        return None
    area = mounting_area(
        process,
        size=mounting_screw(request, usual),
        edge=envelope.edge,
        cavity=max(envelope.bore_radius, envelope.groove_radius),
        body=bare.radius,
        seat=envelope.motor_seat,
        bolts=bolts,
    )
    mounting = plan_mounting(request, area, bare.radius, _mount_counts(choices))
    if mounting.outside:
        return replace(bare, mounting=mounting)
    taken = [(at, 2 * size - process.wall) for at, size in mounting.bosses]
    if not (housing := _widened(choices, envelope, bolts, usual, taken)):
        return None
    radius = max(housing.radius, mounting.radius)
    return replace(
        housing,
        radius=radius,
        bolts=housing.bolts.at(housing.bolts.centres, radius),
        mounts=mounting.holes,
        mount_screw=mounting.screw,
        mounting=mounting,
    )


def _mount_counts(choices: StageChoices) -> tuple[int, ...]:
    return _LARGE_MOUNTING_COUNTS if choices.size >= _LARGE_DRIVE else MOUNTING_COUNTS


def _hole_width(bolts: ThroughBolts, mount: ScrewSize) -> float:
    """Return the diameter that a screw takes up on the bolt circle, with its head or its nut."""
    return max(head_recess(mount), 0.0 if bolts.centres else bolts.thread.width)


def _rim_outside(bolts: ThroughBolts, mount: ScrewSize, thin_wall: float) -> float:
    """Return how far the housing must reach beyond its bolt circle."""
    outside = max(mount.clearance_hole / 2 + thin_wall, mount.head / 2)
    if bolts.centres:
        return outside
    nut_corner = bolts.size.nut / math.sqrt(3)
    by_kind = {"nut": nut_corner, "insert": _hole_width(bolts, mount) / 2 + thin_wall}
    return max(outside, by_kind.get(bolts.thread.kind, 0.0))


def _least_circle(
    choices: StageChoices, envelope: Envelope, bolts: ThroughBolts, mount: ScrewSize
) -> float:
    """Return the first radius to try for the bolt circle."""
    thin, hole = choices.process.thin_wall, mount.clearance_hole
    inserts = not bolts.centres and bolts.thread.kind == "insert"
    widest = max(head_recess(mount), _hole_width(bolts, mount) if inserts else hole)
    core, outside = _solid_radius(choices, envelope), _rim_outside(bolts, mount, thin)
    needed = max(
        float(envelope.edge.least_radii(hole / 2 + thin).min()),
        envelope.bore_radius + thin + widest / 2,
        envelope.groove_radius + thin + hole / 2,
        core - outside,  # what the wall behind the pins needs anyway is free to use
    )
    rounded = rounded_up(needed, BOLT_CIRCLE_STEP)
    # A round number is not worth a wider housing.
    return rounded_up(needed, RADIUS_STEP) if rounded + outside > core else rounded


def _wall_to_groove(bolts: ThroughBolts, circle: float, envelope: Envelope) -> float:
    """Return the wall between the O-ring's groove and inserts on a circle of this radius, in mm.

    It is infinite where the screws take no inserts on that circle, or the drive has no seals.
    """
    if bolts.centres or bolts.thread.kind != "insert" or not envelope.seals:
        return math.inf
    return circle - bolts.thread.width / 2 - envelope.groove_radius


def _widened(
    choices: StageChoices,
    envelope: Envelope,
    bolts: ThroughBolts,
    mount: ScrewSize,
    taken: Sequence[tuple[complex, float]] | None,
) -> Housing | None:
    """Return the housing on the smallest bolt circle that has room for all holes, if any has.

    Screws that have their places already keep them. `taken` holds the centre and width of each of
    the user's mounting holes; if it is None, mounting holes for the screw `mount` are placed here.
    """
    process, size, seat = choices.process, bolts.size, envelope.motor_seat
    thin = process.thin_wall
    core = _solid_radius(choices, envelope)
    hole = mount.clearance_hole
    width = _hole_width(bolts, mount)
    outside = _rim_outside(bolts, mount, thin)
    first = _least_circle(choices, envelope, bolts, mount)
    pin = locating_dowel(mount, envelope, thin)
    least_wall = -math.inf
    for step in range(_MOST_WIDENINGS):
        places = BoltCircle(envelope.edge, first + step * _WIDENING, thin)
        wall = _wall_to_groove(bolts, places.radius, envelope)
        if wall < least_wall:
            continue
        places.avoid(bolts.centres, max(head_recess(size), bolts.thread.width))
        beside_motor = None
        if seat:
            places.avoid(seat.holes, seat.hole_width + thin)
            beside_motor = seat.beside_motor(places.places, mount.head)
        mounts: tuple[complex, ...] = ()
        if taken is None:
            mounts = places.take(_mount_counts(choices), hole, mount.head, beside_motor)
            if not mounts:
                continue
        for centre, across in taken or ():
            places.avoid([centre], across)
        count = housing_screw_count(places.radius, size.diameter)
        screws = bolts.centres or _screw_places(places, count, len(mounts), hole, width)
        dowels = places.take([2], pin.diameter, pin.diameter + thin)
        if screws and dowels and wall < -1e-9:
            least_wall = thin  # the inserts would cut into the groove: move them a whole wall out
        elif screws and dowels:
            reach = abs(screws[0]) + head_radius(size) if bolts.centres else 0.0
            radius = rounded_up(max(core, places.radius + outside, reach), RADIUS_STEP)
            return Housing(
                envelope=envelope,
                radius=radius,
                solid_radius=max(core, reach),
                bolts=bolts.at(screws, radius),
                mounts=mounts,
                mount_screw=mount,
                dowel=pin,
                dowels=dowels,
            )
    return None


def _screw_places(
    places: BoltCircle, count: int, mounts: int, hole: float, width: float
) -> tuple[complex, ...]:
    """Return centres for about `count` housing screws; none if there is no room.

    Where the ring pins allow, they come in evenly spaced sets of `mounts`, the number of mounting
    holes.
    """
    sets = math.ceil(_ENOUGH_SCREWS * count / mounts) if mounts else 0
    found = (
        places.take([sets * mounts], hole, width, exactly=True)
        if sets * mounts >= FEWEST_SCREWS
        else ()
    )
    while mounts >= FEWEST_SCREWS and len(found) < _ENOUGH_SCREWS * count:
        if not (more := places.take([mounts], hole, width, exactly=True)):
            break
        found += more
    found = found or places.take([count, count + 1], hole, width)
    return found or places.take([FEWEST_SCREWS, FEWEST_SCREWS - 1], hole, width)
