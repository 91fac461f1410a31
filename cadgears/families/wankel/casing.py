"""The outside of the housing and its plates, with the ports, plugs, screws and dowels.

A *waist* is where the bore narrows between two lobes. With an odd number of apexes the waists have
spark plugs and ports in turn, as four strokes need. With an even number every waist has ports, as
in a pump.
"""

from __future__ import annotations

import cmath
import math
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cadgears.catalog.processes import Process
from cadgears.core.findings import Unfit, above
from cadgears.families.wankel.passages import Passage, plugs
from cadgears.families.wankel.ports import PortSite, PortTiming, plan_ports
from cadgears.families.wankel.profiles import Bore
from cadgears.geometry.numeric import Floats, Points
from cadgears.geometry.outline import Arc, Line, Loop, Segment, circle
from cadgears.hardware.layers import LayerJoint, footprint, locating_dowel, thinnest_layer
from cadgears.hardware.outlines import stadium
from cadgears.hardware.rounding import rounded_up
from cadgears.hardware.screws import Fastening, Thread, fastening_for, threads_for

_WALL_SHARE = 0.15
"""The housing's usual wall, as a share of the generating radius. A judgement."""
_OUTSIDE_OVER_BORE = 2.4
"""An estimate of the casing's diameter over the bore's greatest radius, for choosing the screws."""
_RADIUS_OVER_BOSS = 20
"""The casing's radius over the height of the plugs' boss. A judgement."""
_LOWEST_BOSS = 1
"""mm; the least height of the plugs' boss. A judgement."""
_SHORTEST_DOWEL = 4
"""mm; the least width of housing that its dowels need, not counting a thin wall. A judgement."""
_END_CENTRES = 1.5
"""From the axis to the centres of the casing's round ends, in eccentricities, where the bore
has two lobes. A judgement."""
_PLATE_OVER_SCREW = 4
"""An estimate of a plate's thickness, in screw diameters, for choosing the dowels' length."""
_PATH_POINTS = 1440
"""The number of places round the housing's wall from which the holes are picked."""
_HOLE_COUNTS = {20: 5, 16: 1.5, 12: 1.05, 10: 1.05}
"""The counts of holes to try, each with the least spacing that it needs, in widths of a hole with
its wall. The most holes go only into a housing with ample room. A judgement."""


@dataclass(frozen=True)
class CasingChoices:
    """What the user chose for the engine's casing. `None` leaves a choice to the layout."""

    housing_wall: float | None
    screw: str | None
    fastening: Fastening | None
    ports: bool
    port_angles: tuple[tuple[str, float], ...]
    """Those keys of `PortTiming` that were given, with their values."""


def has_plugs(bore: Bore, waist: int) -> bool:
    """Whether the waist of this number has the spark plugs. The others have the ports."""
    return bore.apexes % 2 == 1 and waist % 2 == 0


class Clamps(NamedTuple):
    """The screws and dowels of a housing: to the plate under it, and from the plate above."""

    lower: LayerJoint
    upper: LayerJoint


@dataclass(frozen=True)
class EngineCasing:
    """The outline that the housing and its plates share, and every hole in its wall.

    The outline is two round ends of `radius`, about -`centre` and `centre` on X, joined by straight
    sides. Only the plugs' bosses stand out of it. With other than three apexes, `centre` is 0.
    """

    bore: Bore
    centre: float
    radius: float
    timing: PortTiming | None
    ports: tuple[Passage, ...]
    plugs: tuple[Passage, ...]
    clamps: Clamps
    mounting_centres: tuple[complex, ...]

    @property
    def thread(self) -> Thread:
        return self.clamps.lower.thread

    @property
    def passages(self) -> tuple[Passage, ...]:
        return (*self.ports, *self.plugs)

    def _corners_at_waist(self, waist: int) -> list[complex]:
        """Return the corners from one round end to the next, with the waist as +X."""
        corners = [complex(self.radius, self.centre)]
        if self.plugs and has_plugs(self.bore, waist):
            plug = self.plugs[0]
            proud = rounded_up(max(self.radius / _RADIUS_OVER_BOSS, _LOWEST_BOSS))
            half = abs((plug.start / plug.direction).imag) + plug.width
            foot = max(half + proud, self.centre + proud)
            drop = math.sqrt(self.radius**2 - (foot - self.centre) ** 2)
            corners = [complex(self.radius + proud, half), complex(drop, foot)]
        both = [*(corner.conjugate() for corner in reversed(corners)), *corners]
        return [c * cmath.rect(1, self.bore.waists[waist]) for c in dict.fromkeys(both)]

    def outline(self) -> Loop:
        if self.bore.apexes % 2 == 0:
            return circle(2 * self.radius)
        runs = [self._corners_at_waist(k) for k in range(self.bore.apexes - 1)]
        segments: list[Segment] = []
        for k, run in enumerate(runs):
            crest = cmath.rect(self.centre, 2 * k * self.bore.waists[0])
            segments += [Arc.between(runs[k - 1][-1], run[0], crest), *map(Line, run, run[1:])]
        return Loop(tuple(segments))

    @property
    def diameter(self) -> float:
        corners = [abs(c) for k in range(self.bore.apexes - 1) for c in self._corners_at_waist(k)]
        return 2 * max(self.centre + self.radius, *corners)


def plan_casing(bore: Bore, width: float, process: Process, chosen: CasingChoices) -> EngineCasing:
    """Return the casing with the largest screws that fit, or raise the smallest one's `Unfit`."""
    kind = fastening_for(process, chosen.fastening)
    rough_diameter = _OUTSIDE_OVER_BORE * (bore.radius + bore.eccentricity + bore.shift)
    *larger, smallest = threads_for(process, kind, rough_diameter, chosen.screw)
    for thread in larger:
        with suppress(Unfit):
            return _casing(bore, width, chosen, thread)
    return _casing(bore, width, chosen, smallest)


def _from_axis(points: Points, centre: float) -> Floats:
    """Return how far points lie from the X axis between -`centre` and `centre`."""
    return np.asarray(np.abs(points - np.clip(points.real, -centre, centre)))


def _casing(bore: Bore, width: float, chosen: CasingChoices, thread: Thread) -> EngineCasing:
    """Return the casing with screws of this thread, or raise `Unfit`."""
    process, name = thread.process, thread.size.name
    screw_width = footprint(thread)
    if width < (limit := max(thinnest_layer(thread), _SHORTEST_DOWEL + process.thin_wall)):
        message = f"Below {limit:g} mm the housing is too narrow for its dowels and {name} screws."
        raise Unfit("TOO_NARROW", "width", limit, message, {"width": above(limit)})
    least = screw_width + 2 * process.wall
    wall = chosen.housing_wall or max(least, _WALL_SHARE * bore.radius)
    if wall < least:
        message = f"Below {least:g} mm the housing's wall has no room for {name} screws."
        raise Unfit("THIN_HOUSING", "housing_wall", least, message, {"housing_wall": above(least)})
    # The outside: round ends that leave `wall` beyond the bore's furthest point.
    centre = _END_CENTRES * bore.eccentricity if bore.apexes == 3 else 0.0
    reach = float(_from_axis(bore.point(np.linspace(0, bore.waists[0], 513)), centre).max())
    radius = rounded_up(reach + wall)
    waists = list(enumerate(bore.waists))
    timing = None
    ports: list[Passage] = []
    plug_holes: list[Passage] = []
    if chosen.ports:
        ported = [waist for k, waist in waists if not has_plugs(bore, k)]
        site = PortSite(bore, width, process.thin_wall, lambda at: _from_axis(at, centre) <= radius)
        timing, ports = plan_ports(site, ported, dict(chosen.port_angles))
        plug_holes = [
            hole for k, at in waists if has_plugs(bore, k) for hole in plugs(bore, at, width)
        ]
    # Screws, dowels and mounting holes lie along the middle of the wall, clear of the passages.
    ring = stadium(centre, (reach + radius) / 2)
    spots = _hole_centres(ring, [*ports, *plug_holes], screw_width, process.thin_wall)
    if not spots:
        message = f"The housing has too little room for {name} screws, dowels and mounting holes."
        raise Unfit("NO_ROOM_FOR_SCREWS", "screw", None, message)
    # The dowels are not opposite each other, so a layer goes on one way only.
    count = len(spots)
    dowels, mounts = (spots[0], spots[count // 2 + 1]), (spots[count // 4], spots[-count // 4])
    screws = [at for at in spots if at not in (*dowels, *mounts)]
    thinnest = min(width, max(thinnest_layer(thread), _PLATE_OVER_SCREW * thread.size.diameter))
    pin = locating_dowel(thread, (thinnest - process.thin_wall) / 2)
    # The screws alternate between the joint below the housing and the joint above it.
    lower, upper = (LayerJoint(thread, pin, tuple(screws[k::2]), dowels) for k in (0, 1))
    return EngineCasing(
        bore=bore,
        centre=centre,
        radius=radius,
        timing=timing,
        ports=tuple(ports),
        plugs=tuple(plug_holes),
        clamps=Clamps(lower, upper),
        mounting_centres=mounts,
    )


def _hole_centres(ring: Loop, passages: list[Passage], size: float, web: float) -> list[complex]:
    """Return the centres of holes of diameter `size`, spread evenly along `ring`.

    They stay `web` clear of the passages. The list is empty if too few fit.
    """
    corners = ring.points(0.01)
    corners = np.r_[corners, corners[0]]
    along = np.r_[0, np.cumsum(np.abs(np.diff(corners)))]
    points = np.interp((np.arange(_PATH_POINTS) + 0.5) / _PATH_POINTS * along[-1], along, corners)
    for passage in passages:
        points = points[~passage.beside(points, size / 2 + web)]
    free = along[-1] * len(points) / _PATH_POINTS
    for count, spacing in _HOLE_COUNTS.items():
        if free / count >= spacing * (size + web):
            picks = ((np.arange(count) + 0.5) / count * len(points)).astype(int)
            return [complex(point) for point in np.round(points[picks], 1)]
    return []
