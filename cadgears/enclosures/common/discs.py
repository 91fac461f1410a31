"""Sizes the hub and the lightening windows of the discs of a flat or cantilever drive."""

from cadgears.catalog.materials import material
from cadgears.catalog.processes import Process
from cadgears.stages.pin.camshaft import Camshaft
from cadgears.stages.pin.output_pins import OutputPins
from cadgears.stages.pin.stage import DiscHub

_SEAT_OVER_HUB_WALL = 6
"""The radius of a large bearing's seat over the wall of the hub round it. A judgement."""
_SEAT_OVER_RING = 3
"""The radius of a large bearing's seat over the width of the solid ring that is left inside a
disc's windows. A judgement."""
_HUB_CLEAR = 0.2
"""mm; the least step from the hub to the holes for the output pins. A judgement."""


def disc_hub(process: Process, output: OutputPins, shaft: Camshaft) -> DiscHub | None:
    """Return the hub that a disc needs if it is thinner than its bearing, or else None."""
    if not any(shaft.hubs):
        return None
    seat = shaft.cam_bearing.mount.seat_radius
    wanted = seat + max(process.wall, seat / _SEAT_OVER_HUB_WALL)
    return DiscHub(min(wanted, output.radius - output.hole / 2 - _HUB_CLEAR), *shaft.hubs)


def disc_windows(
    process: Process, output: OutputPins, shaft: Camshaft, hub: DiscHub | None
) -> tuple[float, float] | None:
    """Return the inner and outer radius of a metal disc's windows. Plastic ones have none."""
    if not material(process.of("discs").material).metal:
        return None
    seat = shaft.cam_bearing.mount.seat_radius
    inner = (hub.radius if hub else seat) + max(2 * process.wall, seat / _SEAT_OVER_RING)
    return inner, output.radius - output.hole / 2 - 2 * process.wall
