"""The plate that clamps the main bearing's inner ring, and is the output's face.

The load's screws pass through it into the carrier, and so draw it down too. Its own small screws
hold it while no load is on.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from cadgears.catalog.fasteners import screw_sizes
from cadgears.catalog.processes import Process
from cadgears.core.findings import Unfit
from cadgears.enclosures.common.bolt_circle import BoltCircle, RingEdge
from cadgears.enclosures.common.flange import Obstacle
from cadgears.hardware.bearing_mounts import BearingMount
from cadgears.hardware.screws import (
    Screw,
    Thread,
    ThreadKind,
    counterbore,
    least_thickness,
    sunk_screw,
)
from cadgears.hardware.through_bolts import TIP_ROOM, thinnest_ledge

_RARE_SIZES = ("m2.5",)


class ClampedJournal(Protocol):
    """The part that stands in the `main` bearing. It is `end` thick."""

    @property
    def process(self) -> Process: ...

    @property
    def main(self) -> BearingMount: ...

    @property
    def end(self) -> float: ...


@dataclass(frozen=True)
class InnerClamp:
    """The plate that clamps the main bearing's inner ring, and is the output's face.

    It is centred on a `boss` of that radius. Its screws' threads are `depth` deep.
    """

    boss: float
    screw: Screw
    thread: Thread
    depth: float
    centres: tuple[complex, ...]


def _threads(carrier: ClampedJournal, kind: ThreadKind) -> list[Thread]:
    """Return them from the smallest up."""
    return [
        Thread(size, kind, carrier.process)
        for name, size in screw_sizes().items()
        if name not in _RARE_SIZES and (kind == "tapped" or size.insert_hole)
    ]


def least_sizes(carrier: ClampedJournal, kind: ThreadKind) -> tuple[float, float]:
    """Return how thick the clamp and the carrier must be for the smallest screws."""
    thread = _threads(carrier, kind)[0]
    floor = thinnest_ledge(thread.size, carrier.process)
    return least_thickness(thread.size, thread.reach, floor), thread.reach[1] + TIP_ROOM


def plan_inner_clamp(
    carrier: ClampedJournal,
    kind: ThreadKind,
    pins: int,
    thickness: float,
    boss: float,
    in_carrier: Sequence[Obstacle],
    in_clamp: Sequence[Obstacle],
    rim: float = math.inf,
    thickest: float = math.inf,
) -> InnerClamp:
    """Use the largest screws that sink into it, on the largest circle that has room for them.

    Their heads lie within the radius `rim`, and their diameter is at most `thickest`.
    """
    process = carrier.process
    for thread in reversed(_threads(carrier, kind)):
        size = thread.size
        screw = sunk_screw(
            size, thread.reach, thread.engagement, thickness, thinnest_ledge(size, process)
        )
        if (
            screw is None
            or size.diameter > thickest
            or thread.reach[1] + TIP_ROOM > carrier.end + 1e-9
        ):
            continue
        depth = thread.depth if thread.depth + process.thin_wall <= carrier.end else carrier.end
        near = [o for o in in_carrier if o.depth + process.thin_wall > carrier.end - depth]
        if centres := _placed(carrier, thread, pins, boss, near, in_clamp, rim):
            return InnerClamp(boss, screw, thread, depth, centres)
    message = (
        f"The carrier, {2 * carrier.main.journal_radius:.3g} mm across, has no room for the "
        f"{size.name} screws of the main bearing's clamp between its other holes."
    )
    raise Unfit("NO_ROOM_FOR_CLAMP", "main_bearing", None, message)


def _placed(
    carrier: ClampedJournal,
    thread: Thread,
    pins: int,
    boss: float,
    in_carrier: Sequence[Obstacle],
    in_clamp: Sequence[Obstacle],
    rim: float,
) -> tuple[complex, ...]:
    process, size, wall = carrier.process, thread.size, carrier.process.backed_wall
    head, hole = counterbore(size), max(thread.width, size.diameter)
    largest = min(
        carrier.main.journal_radius - process.thin_wall - hole / 2,
        min(rim, carrier.main.shoulder_radius) - head / 2,
    )
    counts = (8, 6, 12, 10, 9, 7, 5, 4, 3) if largest >= 10 * size.diameter else (6, 8, 5, 7, 4, 3)
    open_edge = RingEdge(pins, np.zeros(1, dtype=complex))
    for evenly in (True, False):
        for radius in np.arange(int(2 * largest) / 2, boss + wall + head / 2, -0.5).tolist():
            places = BoltCircle(open_edge, radius, wall)
            # The circle keeps half a wall between heads; in the carrier only a thread needs room.
            for obstacle in in_clamp:
                places.avoid(obstacle.centres, obstacle.width)
            for obstacle in in_carrier:
                places.avoid(obstacle.centres, obstacle.width + hole - head + wall)
            if found := places.take(counts if evenly else [4], hole, head, exactly=evenly):
                return found
    return ()
