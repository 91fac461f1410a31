"""The casing and cover of a Roots blower. The rotors run from z = 0 to their thickness."""

import cmath
import math
from dataclasses import dataclass

from cadgears.catalog.bearings import Bearing, bearings
from cadgears.catalog.fasteners import Dowel, dowel
from cadgears.catalog.processes import Process
from cadgears.core.claims import Opening
from cadgears.core.intent import RUNNING_FIT, SPIGOT_FIT, Fit
from cadgears.core.parts import COVER_COLOUR, FIXED_COLOUR, Leaf, Part, Pose
from cadgears.families.gears.drilling import drilled
from cadgears.geometry.outline import Arc, Line, Loop, circle
from cadgears.geometry.shapes import Feature, Stack, countersink, hole, prism, tube
from cadgears.hardware.bearing_mounts import BearingMount
from cadgears.hardware.bolted_covers import BoltedCover, thinnest_cover
from cadgears.hardware.bought import bearing_part, dowel_part
from cadgears.hardware.end_faces import underside
from cadgears.hardware.kit import DOWN, UP, Kit
from cadgears.hardware.layers import slip_allowance
from cadgears.hardware.screws import (
    Thread,
    counterbore,
    fastening_for,
    threads_for,
)
from cadgears.stages.teeth.pair import Pair

_BEARING_OVER_SHAFT = 2.8
"""The largest outside diameter of a bearing, as a multiple of its shaft's. A judgement."""
_PORT_SHARE = 0.7
"""The widest port, as a share of the rotors' thickness. A judgement."""
_LEAD_IN_OF_BEARING = 1 / 8
"""The largest lead-in of a bearing's seat, as a share of the bearing's width. A judgement."""
_LEAD_IN_OF_WALL = 1 / 3
"""The largest lead-in of a bearing's seat, as a share of the process's wall. A judgement."""
_SCREW_ANGLES = (-65, 65)
"""Degrees; where the cover's screws stand round each rotor. Chosen to miss the ports and the
dowel."""
_DOWEL_DEPTHS = (1, 3)
"""The least and the greatest depth of a dowel in the casing, in dowel diameters. A judgement."""
_SPARE_FLOOR = 1
"""mm; extra material under a dowel's hole, in addition to one wall. A judgement."""
_DRILL_OVERRUN = 1
"""mm; how far the drill for the ports runs past the outside, so that it leaves no skin."""


@dataclass(frozen=True)
class RotorAxis:
    """The axis of one rotor, and the sizes round it in mm.

    If no bearing fits, the shaft runs in the plates.
    """

    centre: complex
    chamber_radius: float
    shaft_diameter: float
    bearing: Bearing | None

    def cuts(self, inside: float, outside: float, process: Process) -> list[Feature]:
        """Return the shaft's hole and the bearing's seat in a plate with faces at these heights."""
        play = max(process.hole_allowance, process.gap) if self.bearing else process.hole_allowance
        holes = [(self.shaft_diameter + play, inside)]
        lead_in = []
        if self.bearing:
            mount = BearingMount(self.bearing, process, "stands still")
            floor = outside + math.copysign(self.bearing.width, inside - outside)
            relief = floor + math.copysign(process.gap, inside - outside)
            holes.append((2 * mount.seat_radius, floor))
            holes.append((2 * mount.lip_radius, relief))
            largest = min(_LEAD_IN_OF_BEARING * self.bearing.width, _LEAD_IN_OF_WALL * process.wall)
            if size := min(process.chamfer, largest):
                mouth, inward = mount.seat_radius + size, inside > outside
                lead_in = [
                    countersink(mouth, 2 * size, outside, UP if inward else DOWN, self.centre)
                ]
        bores = [tube(d, min(z, outside), max(z, outside), centre=self.centre) for d, z in holes]
        return [*bores, *lead_in]


@dataclass(frozen=True)
class BlowerCasing:
    """The casing of a Roots blower.

    The chambers run from the height `floor` to `face`, in a body that starts at `bottom`. The cover
    ends at `top`. The outside has the `radius` about each axis, and `port` is a port's diameter.
    """

    axes: tuple[RotorAxis, RotorAxis]
    radius: float
    wall: float
    bottom: float
    floor: float
    face: float
    top: float
    port: float
    thread: Thread
    dowel: Dowel

    def hole_centres(self, *degrees: float) -> list[complex]:
        """Return hole centres in the wall, at these angles from each rotor's outward direction."""
        return [
            axis.centre + side * cmath.rect(self.radius - self.wall / 2, math.radians(angle))
            for axis, side in zip(self.axes, (-1, 1), strict=True)
            for angle in degrees
        ]

    @property
    def outline(self) -> Loop:
        end, up = self.axes[1].centre, 1j * self.radius
        right, left = Arc(end, end - up, math.pi), Arc(0j, up, math.pi)
        return Loop((Line(-up, end - up), right, Line(end + up, up), left))


def plan_casing(
    pair: Pair, process: Process, thickness: float, shafts: tuple[float, float]
) -> BlowerCasing:
    """Return the casing round two rotors, whose shafts have the diameters `shafts`."""

    def axis(centre: float, tip: float, shaft: float) -> RotorAxis:
        """Return one rotor's axis, with the strongest ball bearing that fits, if any does."""
        widest = min(
            _BEARING_OVER_SHAFT * shaft, pair.centre - process.wall - process.seat_allowance
        )
        fitting = [
            b
            for b in bearings().values()
            if b.bore == shaft and b.diameter <= widest and not b.needle
        ]
        bearing = max(fitting, key=lambda b: b.dynamic_rating, default=None)
        return RotorAxis(centre + 0j, tip + pair.clearance, shaft, bearing)

    axes = (
        axis(0, pair.pinion.radii[1], shafts[0]),
        axis(pair.centre, pair.wheel.radii[1], shafts[1]),
    )
    # The side wall must be wide enough for the cover's screws.
    chamber = max(each.chamber_radius for each in axes)
    thread = threads_for(process, fastening_for(process), 2 * chamber)[0]
    size = thread.size
    wall = max(thread.width, counterbore(size)) + 2 * process.wall
    # The floor and the cover each hold a bearing, or else a plain journal one diameter long.
    plate = max(
        a.bearing.width + process.gap + process.wall if a.bearing else a.shaft_diameter
        for a in axes
    )
    cover = max(plate, thinnest_cover(thread))
    floor, face = -process.end_float / 2, thickness + process.end_float / 2
    shortest, longest = (cover + depth * size.diameter for depth in _DOWEL_DEPTHS)
    pin = dowel(size.diameter, shortest, longest)
    # The body must also be deep enough for the blind holes of the screws and dowels.
    deepest = max(thread.depth, pin.length - cover + _SPARE_FLOOR) + process.wall
    bottom = min(floor - max(plate, process.wall), face - deepest)
    # Limited to half the centre distance, so that no pocket between lobes joins the two ports.
    port = min(pair.centre / 2, _PORT_SHARE * thickness)
    return BlowerCasing(
        axes=axes,
        radius=chamber + wall,
        wall=wall,
        bottom=bottom,
        floor=floor,
        face=face,
        top=face + cover,
        port=port,
        thread=thread,
        dowel=pin,
    )


def _support(
    kit: Kit, casing: BlowerCasing, axis: RotorAxis, shaft: Leaf, body: Leaf, cover: Leaf
) -> None:
    """Give a shaft a bearing in the body and one in the cover, or else let it run in them."""
    bearing = axis.bearing
    if not bearing:
        for host in (body, cover):
            kit.mate([shaft], host, RUNNING_FIT)
        return
    part = bearing_part(f"bearing_{bearing.name.lower()}", bearing)
    for host, z, direction in (body, casing.bottom, UP), (cover, casing.top - bearing.width, DOWN):
        leaves = kit.add_numbered(part, "fixed", [Pose(axis.centre, z=z)])
        # The shaft slides through it, so only a tight seat keeps the bearing in its place.
        kit.press(leaves, host, kit.process.seat_allowance, Fit("bearing seat", hole="K7"))
        kit.slide(leaves, host, direction, f"Press a bearing into the {host.name}.")
        kit.mate(leaves, shaft, RUNNING_FIT)


def enclose(
    kit: Kit, casing: BlowerCasing, rotors: tuple[Leaf, Leaf], shafts: list[Leaf], timing_note: str
) -> None:
    """Build the casing round two rotors that are already on their shafts."""
    process = kit.process
    screws, pins = casing.hole_centres(*_SCREW_ANGLES), casing.hole_centres(0)
    bolted = BoltedCover(casing.thread, tuple(screws), casing.top - casing.face)
    foot, pin = casing.top - casing.dowel.length, casing.dowel.diameter
    cuts = [
        *(
            tube(2 * a.chamber_radius, casing.floor, casing.face, centre=a.centre)
            for a in casing.axes
        ),
        *(cut for a in casing.axes for cut in a.cuts(casing.floor, casing.bottom, process)),
        *casing.thread.cuts(screws, casing.face, casing.face - casing.thread.depth),
        *(
            hole(pin + process.press_allowance, foot, casing.face, at, (0, process.chamfer))
            for at in pins
        ),
    ]
    # The body, with one hole drilled across it between the rotors to make both ports.
    block = Stack((prism(casing.outline, casing.bottom, casing.face),), tuple(cuts))
    waist, out = casing.axes[1].centre / 2, 1j * (casing.radius + _DRILL_OVERRUN)
    level = (casing.floor + casing.face) / 2
    shape = drilled(block, casing.port, waist - out, waist + out, level)
    text = f"Casing with two {casing.port:.3g} mm ports and {casing.thread.note}"
    body = kit.add(Part("casing", shape, text, FIXED_COLOUR), "fixed")
    kit.face(underside("mount", body))
    kit.openings += [
        Opening("port", body, circle(casing.port), (waist, level), (waist + way, level))
        for way in (out, -out)
    ]
    cuts = [
        *(cut for a in casing.axes for cut in a.cuts(casing.face, casing.top, process)),
        *bolted.holes(casing.face, casing.top),
        *(tube(pin + slip_allowance(process), casing.face, casing.top, centre=at) for at in pins),
    ]
    plate = Stack((prism(casing.outline, casing.face, casing.top),), tuple(cuts))
    cover = kit.add(Part("cover", plate, "Cover of the casing", COVER_COLOUR), "fixed")

    # The joints, and the steps in the order of assembly.
    threads = casing.thread.fit(kit, body, screws, casing.face, DOWN)
    dowels = kit.add_numbered(
        dowel_part("dowel", casing.dowel), "fixed", [Pose(at, z=foot) for at in pins]
    )
    kit.press(dowels, body, process.press_allowance)
    kit.slide(dowels, body, DOWN, "Press the dowels into the casing.")
    kit.mate(dowels, cover, SPIGOT_FIT, slip_allowance(process))
    for axis, shaft in zip(casing.axes, shafts, strict=True):
        _support(kit, casing, axis, shaft, body, cover)
    for rotor, note in zip(rotors, ("", timing_note), strict=True):
        text = f"Lower the {rotor.name}, on its shaft, into the casing. {note}"
        kit.slide(rotor, body, DOWN, text.strip())
    kit.slide(cover, body, DOWN, "Put the cover on its dowels.")
    bolted.fasten(kit, "cover_screw", threads, casing.face, DOWN, "Screw the cover down.")
