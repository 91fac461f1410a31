"""The plate that clamps the main bearing's inner ring, and is the output's face.

The load's screws pass through it into the carrier, and so draw it down too. Its own small screws
hold it while no load is on.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from cadgears.catalog.fasteners import screw_sizes
from cadgears.catalog.processes import Process
from cadgears.core.findings import Unfit
from cadgears.enclosures.common.bolt_circle import BoltCircle, RingEdge
from cadgears.enclosures.common.flange import Obstacle
from cadgears.enclosures.common.rules import RARE_SCREW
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

_SCREW_COUNTS = (6, 8, 5, 7, 4, 3)
"""The numbers of evenly spaced screws to try, the handiest first."""
_LARGE_SCREW_COUNTS = (8, 6, 12, 10, 9, 7, 5, 4, 3)
"""The numbers of evenly spaced screws to try on a large circle, in order of preference."""
_LARGE_CIRCLE = 10
"""The radius from which a circle counts as large, in screw diameters. A judgement."""
_UNEVEN_COUNTS = (4,)
"""The number of screws where none can be evenly spaced."""
_RADIUS_STEP = 0.5
"""mm; between the radii that are tried, so that each circle's diameter is of whole mm."""


class ClampedJournal(Protocol):
    """The part that is the journal in the `main` bearing. `end` is its thickness in mm."""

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
    """Return the threads that the clamp's screws may have, from the smallest up."""
    return [
        Thread(size, kind, carrier.process)
        for size in screw_sizes().values()
        if size.diameter != RARE_SCREW and (kind == "tapped" or size.insert_hole)
    ]


class LeastSizes(NamedTuple):
    """The least thicknesses of the inner clamp and of the carrier under it, in mm."""

    clamp: float
    carrier: float


def least_sizes(carrier: ClampedJournal, kind: ThreadKind) -> LeastSizes:
    """Return how thick the clamp and the carrier must be for the smallest screws."""
    thread = _threads(carrier, kind)[0]
    floor = thinnest_ledge(thread.size, carrier.process)
    return LeastSizes(least_thickness(thread.size, thread.reach, floor), thread.reach[1] + TIP_ROOM)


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
    """Return the clamp with the largest screws that sink into its `thickness`, or raise `Unfit`.

    It centres on a boss of the radius `boss`. The screws avoid the holes `in_carrier` and
    `in_clamp`, at places that repeat with the number of output `pins`. Their heads lie within the
    radius `rim`, and their diameter is at most `thickest`.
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
        if centres := _placed(
            carrier, thread, pins, boss, in_carrier=near, in_clamp=in_clamp, rim=rim
        ):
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
    """Return the screws' centres, on the largest circle with room for them; or none."""
    process, size, wall = carrier.process, thread.size, carrier.process.backed_wall
    head = counterbore(size)
    hole = max(thread.width, size.diameter)
    largest = min(
        carrier.main.journal_radius - process.thin_wall - hole / 2,
        min(rim, carrier.main.shoulder_radius) - head / 2,
    )
    counts = _LARGE_SCREW_COUNTS if largest >= _LARGE_CIRCLE * size.diameter else _SCREW_COUNTS
    open_edge = RingEdge(pins, np.zeros(1, dtype=complex))
    first = int(largest / _RADIUS_STEP) * _RADIUS_STEP
    for evenly in (True, False):
        for radius in np.arange(first, boss + wall + head / 2, -_RADIUS_STEP).tolist():
            places = BoltCircle(open_edge, radius, wall)
            # The circle keeps half a wall between heads; in the carrier only a thread needs room.
            for obstacle in in_clamp:
                places.avoid(obstacle.centres, obstacle.width)
            for obstacle in in_carrier:
                places.avoid(obstacle.centres, obstacle.width + hole - head + wall)
            if found := places.take(
                counts if evenly else _UNEVEN_COUNTS, hole, head, exactly=evenly
            ):
                return found
    return ()
