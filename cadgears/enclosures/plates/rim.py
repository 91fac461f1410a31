"""Where the screws, dowels and mounting holes stand in the rim of the housing's plies."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from cadgears.catalog.fasteners import ScrewSize
from cadgears.catalog.washers import washer
from cadgears.core.findings import Unfit
from cadgears.enclosures.common.bolt_circle import BoltCircle, ring_edge
from cadgears.enclosures.common.rules import (
    BOLT_CIRCLE_STEP,
    FEWEST_SCREWS,
    MOUNTING_COUNTS,
    RADIUS_STEP,
    housing_screw_count,
)
from cadgears.enclosures.plates.motor_plate import MotorPlies
from cadgears.geometry.numeric import Mask, Points
from cadgears.geometry.outline import Loop, circle
from cadgears.hardware.bearing_mounts import BearingMount
from cadgears.hardware.mounting import (
    Mounting,
    ear_radius,
    head_radius,
    mounting_screw,
    plan_mounting,
)
from cadgears.hardware.patterns import HoleArea, clear_of, outside_of
from cadgears.hardware.plies import close_hole
from cadgears.hardware.rounding import rounded_up
from cadgears.stages.pin.choices import StageChoices
from cadgears.stages.pin.rims import PinSide

_WIDENINGS = (*range(16), *range(16, 320, 4))
"""By how many steps the bolt circle's radius is widened: singly at first, then a mm at a time."""


@dataclass(frozen=True)
class HousingRim:
    """The rim of the housing's plies, with the centres of its holes.

    Screws of a `size` clamp the plies, and the user's bolts pass through them all at `mounts`.
    `mounting` is the user's own pattern. If that lies in ears, there are no `mounts`.
    """

    radius: float
    size: ScrewSize
    screws: tuple[complex, ...]
    dowels: tuple[complex, ...]
    mounts: tuple[complex, ...]
    mounting: Mounting | None = None

    @property
    def mount_screw(self) -> ScrewSize:
        return self.mounting.screw if self.mounting else self.size

    @property
    def reach(self) -> float:
        """The radius round any ears."""
        return max(self.radius, self.mounting.radius if self.mounting else 0.0)

    def through_holes(self) -> list[Loop]:
        return [
            *(circle(self.size.clearance_hole, at) for at in self.screws),
            *(circle(self.mount_screw.clearance_hole, at) for at in self.mounts),
        ]


@lru_cache(maxsize=64)
def plan_rim(
    choices: StageChoices,
    pins: PinSide,
    main: BearingMount,
    motor: MotorPlies | None,
    size: ScrewSize,
    dowel: float,
) -> HousingRim:
    """Return the smallest rim for screws of a `size` and dowels of a diameter, or raise `Unfit`."""
    return _Planner(choices, pins, main, motor, size, dowel).rim()


class _Planner:
    """The search for a rim that has room for all its holes."""

    def __init__(
        self,
        choices: StageChoices,
        pins: PinSide,
        main: BearingMount,
        motor: MotorPlies | None,
        size: ScrewSize,
        dowel: float,
    ) -> None:
        self.choices, self.main, self.motor, self.size = choices, main, motor, size
        self.process, gear = choices.process, choices.gear
        self.dowel_hole = close_hole(dowel, choices.process)
        if gear.side > 0:
            self.back = pins.rim.back
            self.edge = ring_edge(pins.rim.outline, gear.pins)
        else:
            self.back = gear.root_radius
            self.edge = ring_edge(gear.outline, gear.lobes)

    def rim(self) -> HousingRim:
        """Return the smallest rim, with the user's mounting holes or else the usual ones."""
        request = self.choices.hardware.mounting
        if not request.given:
            return self._widened(None)
        bare = self._widened(())
        area = self._area(mounting_screw(request, self.size), bare.radius)
        mounting = plan_mounting(request, area, bare.radius, MOUNTING_COUNTS)
        if mounting.outside:
            return replace(bare, mounting=mounting)
        rim = self._widened([(at, 2 * radius) for at, radius in mounting.bosses])
        radius = max(rim.radius, mounting.radius)
        return replace(rim, radius=radius, mounts=mounting.holes, mounting=mounting)

    def _area(self, size: ScrewSize, body: float) -> HoleArea:
        """Return where the user's mounting holes may stand.

        Bolts that pass through the housing, of the radius `body`, must come out beside the motor.
        """
        process, motor, thin = self.process, self.motor, self.process.thin_wall
        taken = [(at, motor.width + 2 * thin) for at in motor.face.holes] if motor else []

        def free(centres: Points, diameter: float) -> Mask:
            inside = self.edge.clears(centres, diameter / 2 + thin)
            return inside & clear_of(centres, diameter, taken)

        def reachable(centres: Points) -> Mask:
            outside = outside_of(centres, ear_radius(size, process, body) if motor else 0.0)
            return outside | motor.beside(centres, head_radius(size)) if motor else outside

        inner = max(self.main.seat_radius + thin, float(np.abs(self.edge.points).min()))
        hole = size.clearance_hole
        return HoleArea(
            name="the housing",
            size=size,
            process=process,
            width=hole,
            inner=inner,
            free=free,
            reachable=reachable,
        )

    def _widened(self, taken: Sequence[tuple[complex, float]] | None) -> HousingRim:
        """Return the rim on the smallest bolt circle that has room, with nuts beside any motor.

        `taken` holds the centre and width of each of the user's mounting holes; if it is None,
        mounting holes are placed here.
        """
        process, size, motor, dowel_hole = self.process, self.size, self.motor, self.dowel_hole
        thin, hole = process.thin_wall, size.clearance_hole
        width = washer(size).diameter
        seat = self.main.seat_radius
        widest = max(hole, dowel_hole) / 2
        heads = abs(motor.face.holes[0]) + motor.width / 2 if motor else 0.0
        # `core` is the rim's least radius. `outside` and `inside` are the room that the holes need
        # on each side of the bolt circle.
        core = max(self.back, seat, heads) + process.wall
        outside = max(width / 2, hole / 2 + process.wall, dowel_hole / 2 + thin)
        inside = width / 2
        if taken is not None:  # the flat face has a hole round each washer
            inside = (width + process.hole_allowance) / 2 + thin
            outside = max(outside, inside)
        least = max(
            float(self.edge.least_radii(widest + thin).min()),
            seat + thin + widest,
            core - outside,
            self.main.lip_radius + inside,
            motor.face.motor.body / 2 + width / 2 + process.gap if motor else 0.0,
        )
        for step in _WIDENINGS:
            circle_radius = rounded_up(least, BOLT_CIRCLE_STEP) + step * BOLT_CIRCLE_STEP
            places = BoltCircle(self.edge, circle_radius, thin)
            beside = None
            if motor:
                places.avoid(motor.face.holes, motor.width + thin)
                beside = motor.beside(places.places, width / 2 + process.gap)
            for centre, across in taken or ():
                places.avoid([centre], across)
            mounts = places.take(MOUNTING_COUNTS, hole, width, beside) if taken is None else ()
            if taken is None and not mounts:
                continue
            count = housing_screw_count(places.radius, size.diameter)
            counts = [each for each in (count, count + 1, count - 1) if each >= FEWEST_SCREWS]
            screws = places.take(counts, hole, width, beside)
            dowels = places.take([2], dowel_hole, dowel_hole + thin)
            if screws and dowels:
                radius = rounded_up(max(core, places.radius + outside), RADIUS_STEP)
                return HousingRim(radius, size, screws, dowels, mounts)
        message = f"The housing's rim has no room for {size.name} screws and mounting holes."
        raise Unfit("NO_SCREW_FITS", "screw", None, message)
