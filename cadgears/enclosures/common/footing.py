"""The threads in a short drive's rear cover that an outrunner's cage is screwed to."""

import math

import numpy as np

from cadgears.catalog.processes import Process
from cadgears.core.findings import Unfit
from cadgears.core.parts import Leaf
from cadgears.enclosures.common.housing import Housing
from cadgears.geometry.numeric import cis
from cadgears.geometry.shapes import Feature
from cadgears.hardware.flange import surround_the_axis
from cadgears.hardware.kit import UP, Kit
from cadgears.hardware.motor_cage import Footing
from cadgears.hardware.screws import Thread, fastening_for, threads_for
from cadgears.hardware.through_bolts import TIP_ROOM, ThroughBolts, head_recess, through_fastening
from cadgears.stages.pin.stage import Stage
from cadgears.stages.pin.wheels import pin_centres

_STEPS = 720
"""The number of places to try round the circle; a multiple of each count of feet."""
_STRAY = 50
"""The most places by which a foot may be off its evenly spaced position."""
_FEET = (4, 3)
"""The numbers of feet to try."""
_RADIUS_STEP = 0.5
"""mm; between the radii at which the feet are tried."""


def housing_footing(stage: Stage, housing: Housing) -> Footing:
    """Return the threads for an outrunner's cage in the rear cover, or raise `Unfit`.

    They are the largest that fit between the cover's other holes, as far from the axis as can be.
    """
    hardware, envelope = stage.choices.hardware, housing.envelope
    process = stage.process.of("housing")
    bolts = housing.bolts
    thickness = envelope.hold.bottom - envelope.rim_bottom
    taken = [(at, housing.mount_screw.head) for at in housing.mounts]
    taken += [(at, max(bolts.thread.width, bolts.size.clearance_hole)) for at in bolts.centres]
    taken += [(at, housing.dowel.diameter) for at in housing.dowels]
    pins = []
    if stage.gear.side > 0 and stage.pins.held:
        pins = [(at, stage.pins.held - process.thin_wall) for at in pin_centres(stage)]
    outermost = abs(housing.dowels[0])
    for thread in _threads(stage, process):
        size, kind, wall = thread.size, thread.kind, process.thin_wall
        # A blind thread ends short of the ring pins, so it need not avoid them.
        blind = kind != "nut" and thread.depth + wall <= thickness - envelope.hold.recess
        blind = blind and stage.choices.pin_style != "screw"
        centres, widths = map(np.array, zip(*taken, *([] if blind else pins), strict=True))
        if (size.insert_length if kind == "insert" else thread.reach[0]) + TIP_ROOM > thickness:
            continue
        width = max(thread.width, head_recess(size))
        outside = size.nut / math.sqrt(3) if kind == "nut" else thread.width / 2 + wall
        first = min(outermost, housing.radius - outside)
        # Further in, a metal cover has pockets, and a nut's slot would cut across the ring pins.
        last = first if kind == "nut" or not process.printed else 0.0
        innermost = max(envelope.cavity_radius, envelope.groove_radius) + wall + thread.width / 2
        for radius in np.arange(first, max(last, innermost) - 1e-6, -_RADIUS_STEP):
            places = radius * cis(np.arange(_STEPS) * math.tau / _STEPS)
            room = (np.abs(places[:, None] - centres) - (widths + width) / 2).min(axis=1) - wall / 2
            if feet := _spread(room):
                holes = tuple(complex(places[k]) for k in feet)
                if surround_the_axis(holes):
                    screw = housing.mount_screw.name.lower()
                    return Footing(
                        thread,
                        holes,
                        face=envelope.rim_bottom,
                        group="housing",
                        passing=housing.mounts,
                        passing_screw=screw,
                        blind=blind,
                    )
    message = "Between its own screws, the rear cover has no room for those of the motor's cage."
    remedies = [{"fastening": name} for name in ("tapped", None) if name != hardware.fastening]
    raise Unfit("NO_MOTOR_SEAT", "screw", None, message, *remedies)


def _threads(stage: Stage, process: Process) -> list[Thread]:
    """Return the threads to try, the largest first. A nut is best, but an insert is smaller."""
    wanted = stage.choices.hardware.fastening
    kinds = dict.fromkeys(
        [through_fastening(process, wanted), fastening_for(process, wanted, nuts=True)]
    )
    found = [each for kind in kinds for each in threads_for(process, kind, stage.choices.size)]
    return sorted(found, key=lambda thread: -thread.size.diameter)


def _spread(room: np.ndarray) -> list[int]:
    """Return the indices of four or three places, as evenly spaced as can be; or none.

    `room` is the spare room at each place round the circle, in mm. It is negative where no hole
    fits.
    """
    for count in _FEET:
        least = room.reshape(count, -1).min(axis=0).round(6)
        if least.max() >= 0:
            return list(range(int(least.argmax()), _STEPS, _STEPS // count))
    free = np.flatnonzero(room >= 0)
    for count in _FEET if len(free) else ():
        wanted = free[:, None] + np.arange(count) * _STEPS // count
        stray = np.abs((free - wanted[..., None] + _STEPS // 2) % _STEPS - _STEPS // 2)
        best = int(stray.min(axis=2).max(axis=1).argmin())
        if stray[best].min(axis=1).max() <= _STRAY:
            return [int(k) for k in free[stray[best].argmin(axis=1)]]
    return []


def _pockets(footing: Footing, housing: Housing) -> ThroughBolts:
    """Return the footing's screws as through bolts, for the pockets of their nuts.

    A nut's pocket is like those of the housing's own screws, but opens to the inner face.
    """
    inner = housing.envelope.hold.bottom
    return ThroughBolts(
        footing.thread,
        length=0.0,
        head=0.0,
        start=inner,
        centres=footing.holes,
        edge=housing.radius,
    )


def footing_cuts(footing: Footing, housing: Housing) -> list[Feature]:
    """Return the cutters for the `footing`'s threads in the rear cover."""
    thread: Thread = footing.thread
    if thread.kind != "nut":
        end = footing.face + thread.depth if footing.blind else housing.envelope.hold.bottom
        return thread.cuts(footing.holes, footing.face, end)
    pockets = _pockets(footing, housing)
    ledge = footing.face + thread.process.wall
    return [*pockets.shank_cuts(footing.face, ledge), *pockets.thread_cuts(ledge)]


def add_footing_threads(kit: Kit, footing: Footing, housing: Housing, cover: Leaf) -> list[Leaf]:
    """Fit the `footing`'s nuts or inserts to the `cover`; return what each screw threads into."""
    angles = _pockets(footing, housing).nut_angles
    return footing.thread.fit(
        kit, host=cover, centres=footing.holes, face=footing.face, direction=UP, angles=angles
    )
