"""Where a short drive's housing has room for the user's own mounting holes."""

import numpy as np

from cadgears.catalog.fasteners import ScrewSize
from cadgears.catalog.processes import Process
from cadgears.enclosures.common.bolt_circle import RingEdge
from cadgears.geometry.numeric import Mask, Points
from cadgears.hardware.motor_seat import MotorSeat
from cadgears.hardware.mounting import ear_radius
from cadgears.hardware.patterns import HoleArea, clear_of, outside_of
from cadgears.hardware.through_bolts import ThroughBolts, head_recess


def mounting_area(
    process: Process,
    size: ScrewSize,
    edge: RingEdge,
    cavity: float,
    body: float,
    seat: MotorSeat | None,
    bolts: ThroughBolts,
) -> HoleArea:
    """Return where the user's mounting holes may stand in a short drive's housing.

    The holes clear the ring's `edge`, the covers' hollow of the radius `cavity`, and any `bolts`
    that are placed. Those that pass through the housing, of the radius `body`, must come out beside
    the motor.
    """
    thin, hole = process.thin_wall, size.clearance_hole
    width = max(head_recess(bolts.size), bolts.thread.width)
    taken = [(at, width + size.head - hole + thin) for at in bolts.centres]
    if seat:
        taken += [(at, seat.hole_width + 2 * thin) for at in seat.holes]

    def free(centres: Points, diameter: float) -> Mask:
        return edge.clears(centres, diameter / 2 + thin) & clear_of(centres, diameter, taken)

    def reachable(centres: Points) -> Mask:
        if seat is None:
            return outside_of(centres, 0.0)
        beside = seat.beside_motor(centres, size.head)
        return np.asarray(beside | outside_of(centres, ear_radius(size, process, body)))

    inner = max(cavity + thin + (head_recess(size) - hole) / 2, float(np.abs(edge.points).min()))
    return HoleArea(
        name="the housing",
        size=size,
        process=process,
        width=hole,
        inner=inner,
        free=free,
        reachable=reachable,
    )
