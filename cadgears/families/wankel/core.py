"""The shaft and its bearings: what must fit inside the fixed gear, and inside the rotor."""

from __future__ import annotations

import math
from dataclasses import dataclass

from cadgears.catalog.bearings import Bearing, bearings
from cadgears.catalog.processes import Process
from cadgears.core.findings import Changes, Unfit, above, below
from cadgears.core.words import a_size
from cadgears.families.wankel.outlines import proportioned
from cadgears.families.wankel.profiles import Rotor
from cadgears.families.wankel.timing import LuggedRound, TimingGears
from cadgears.hardware.bought import journal_diameter, seat_diameter
from cadgears.hardware.choice import is_slim
from cadgears.hardware.layers import rounded_up

SHOULDER = 0.25
"""mm; the least by which the eccentric stands proud of the main journals, on its low side."""
_LEDGE = 0.5
"""mm; the least by which a gear covers the seat of the bearing behind it."""
_ROUNDING = 1e-9
_THICKEST_SHAFT = 0.45
"""As a share of the generating radius. A judgement."""
_SLIMMEST_FOR_BEARINGS = 0.6
"""The share of its wanted diameter down to which a shaft is thinned to get ball bearings. A
judgement."""


@dataclass(frozen=True)
class Journal:
    """A journal of the shaft, of nominal `size`, in `rows` ball bearings or a plain hole."""

    size: float
    process: Process
    bearing: Bearing | None = None
    rows: int = 1

    @property
    def diameter(self) -> float:
        return journal_diameter(self.bearing, self.process) if self.bearing else self.size

    @property
    def seat(self) -> float:
        if self.bearing:
            return seat_diameter(self.bearing, self.process)
        return self.size + self.process.hole_allowance

    @property
    def shoulder_hole(self) -> float:
        """The hole in the shoulder beside the bearing."""
        return self.seat - (2 * self.bearing.shoulder if self.bearing else 0)


@dataclass(frozen=True)
class Core:
    """The two kinds of journal on the shaft, and how the timing gears sit in their sockets."""

    main: Journal
    eccentric: Journal
    gear_outside: LuggedRound
    """The outside of the rotor's gear."""
    gear_flange: LuggedRound
    """The foot of the fixed gear."""

    @property
    def hub_radius(self) -> float:
        """The radius outside which the rotor is whole, but for the lug."""
        return (self.gear_outside.diameter + self.gear_outside.play) / 2


@dataclass(frozen=True)
class CoreChoices:
    """What the user chose for the two journals. `None` leaves a choice to the layout."""

    shaft_diameter: float | None
    eccentric_diameter: float | None


@dataclass(frozen=True)
class HubRoom:
    """The space that the rotor and the timing gears leave for the shaft and its bearings, in mm."""

    rotor: Rotor
    gears: TimingGears
    process: Process
    hub_radius: float
    """How far from the rotor's centre its hub may be hollowed out."""
    depth_behind_gear: float
    rotors: int

    @property
    def least_oversize(self) -> float:
        """The least by which the eccentric's diameter exceeds the shaft's."""
        return 2 * (self.rotor.bore.eccentricity + SHOULDER)

    @property
    def largest_covered_hole(self) -> float:
        """The widest hole in a side plate that the rotor covers at every angle."""
        return 2 * (self.rotor.inradius - self.rotor.bore.eccentricity - self.process.thin_wall)

    @property
    def largest_gear_outside(self) -> float:
        """The largest outside of the rotor's gear."""
        return 2 * self.hub_radius - max(self.process.seat_allowance, 0)

    @property
    def least_gear_outside(self) -> float:
        return 2 * (self.gears.ring.radii[1] + max(self.process.wall, self.gears.module))

    @property
    def largest_eccentric(self) -> float:
        """The rotor must hold it, and with two rotors it must pass the plate between them."""
        largest = self.largest_gear_outside - 2 * _LEDGE - self.process.hole_allowance
        passing = self.largest_covered_hole - 2 * self.rotor.bore.eccentricity - self.process.gap
        return min(largest, passing) if self.rotors > 1 else largest

    def shaft_through_gear(self, wall: float) -> float:
        """Return the shaft that leaves this wall under the fixed gear's teeth."""
        process = self.process
        return 2 * (self.gears.fixed.radii[0] - wall) - max(process.gap, process.hole_allowance)


def _ball_bearings() -> list[Bearing]:
    return [bearing for bearing in bearings().values() if not bearing.needle]


def _stock_size(largest: float) -> float:
    """Round a diameter down to whole millimetres, or halves if it is small."""
    grid = 1.0 if largest >= 6 else 0.5
    return math.floor(largest / grid + _ROUNDING) * grid


def _main_journal(room: HubRoom, size: float) -> Journal:
    ways = [Journal(size, room.process, b) for b in _ball_bearings() if math.isclose(b.bore, size)]
    fitting = [
        (way.bearing, way) for way in ways if way.bearing and way.seat <= room.largest_covered_hole
    ]
    fitting.sort(key=lambda pair: (not is_slim(pair[0]), -pair[0].dynamic_rating))
    return fitting[0][1] if fitting else Journal(size, room.process)


def _rolling_eccentric(room: HubRoom, least: float, most: float) -> Journal | None:
    """Return the smallest eccentric that takes ball bearings: two if they fit, slim and strong."""
    process, ways = room.process, []
    for bearing in _ball_bearings():
        each = bearing.width + process.gap / 2
        rows = 2 if 2 * each + process.wall <= room.depth_behind_gear else 1
        way = Journal(bearing.bore, process, bearing, rows)
        fits = (
            each + process.thin_wall <= room.depth_behind_gear
            and way.seat + 2 * _LEDGE <= room.largest_gear_outside
        )
        if fits and least - _ROUNDING <= bearing.bore <= most + _ROUNDING:
            ways.append(((bearing.bore, -rows, not is_slim(bearing), -bearing.dynamic_rating), way))
    return min(ways, key=lambda pair: pair[0])[1] if ways else None


def plan_core(room: HubRoom, chosen: CoreChoices) -> Core:
    """Size the journals, or raise `Unfit`. A shaft may be 40 % thinner to get ball bearings."""
    process, bore, given = room.process, room.rotor.bore, chosen.eccentric_diameter
    least = chosen.shaft_diameter or max(1.0, rounded_up(2 * process.thin_wall))
    _check_room(room, chosen, least)
    most = given or room.largest_eccentric
    sturdy = room.shaft_through_gear(max(process.wall, room.gears.module))
    wanted = max(min(sturdy, _THICKEST_SHAFT * bore.radius, most - room.least_oversize), least)
    bores = {
        b.bore
        for b in _ball_bearings()
        if max(_SLIMMEST_FOR_BEARINGS * wanted, least) <= b.bore <= wanted + _ROUNDING
    }
    sizes = [*sorted(bores - {7, 9} or bores, reverse=True), max(_stock_size(wanted), least)]
    if chosen.shaft_diameter:
        sizes = [chosen.shaft_diameter]
    for size in sizes:
        if eccentric := _rolling_eccentric(room, given or size + room.least_oversize, most):
            break
    else:
        size = sizes[0]
        eccentric = Journal(
            given or min(math.ceil(size + room.least_oversize - _ROUNDING), most), process
        )
    main = _main_journal(room, size)
    ring = min(
        rounded_up(max(room.least_gear_outside, eccentric.seat + 2 * _LEDGE)),
        room.largest_gear_outside,
    )
    flange = rounded_up(max(main.seat, 2 * room.gears.fixed.radii[1]) + process.wall)
    lug = min(max(process.wall, ring / 20), bore.eccentricity)
    return Core(main, eccentric, LuggedRound(ring, lug, process), LuggedRound(flange, lug, process))


def _check_room(room: HubRoom, chosen: CoreChoices, shaft: float) -> None:
    """Raise `Unfit` unless the gears, and at least this shaft, have room."""
    process, bore, largest = room.process, room.rotor.bore, room.largest_eccentric
    thinnest = min(shaft, max(1.0, rounded_up(2 * process.thin_wall)))
    if (
        lack := max(
            room.least_gear_outside - room.largest_gear_outside,
            thinnest + room.least_oversize - largest,
        )
    ) > _ROUNDING:
        message = (
            f"The rotor is {lack:.3g} mm too small to hold its timing gear and its eccentric "
            f"inside a wall of {process.wall:g} mm."
        )
        limit = bore.radius + lack / 2
        remedies = [{"generating_radius": above(limit)}, *proportioned(bore, bore.apexes + 4)]
        raise Unfit("NO_ROOM_FOR_SHAFT", "generating_radius", limit, message, *remedies)
    thickest = room.shaft_through_gear(process.thin_wall)
    if shaft > thickest + _ROUNDING:
        message = (
            f"The fixed gear, {2 * room.gears.fixed.radii[0]:.4g} mm across its roots, is too "
            f"small for {a_size(shaft)} shaft to pass through it."
        )
        if thickest > max(thinnest, 1.02):
            changes: Changes = {"shaft_diameter": below(thickest)}
            raise Unfit("NO_ROOM_FOR_GEAR", "shaft_diameter", thickest, message, changes)
        # The gear grows with the eccentricity, but its teeth change too, so this is no limit.
        enough = bore.eccentricity * (1 + (shaft - thickest) / (2 * room.gears.fixed.radii[0]))
        changes = {"eccentricity": above(enough)}
        raise Unfit("NO_ROOM_FOR_GEAR", "eccentricity", None, message, changes)
    fault = "leave the rotor too thin a wall"
    if room.rotors > 1:
        fault += ", or need a hole in the middle plate that the rotors do not cover"
    eccentric = chosen.eccentric_diameter
    if eccentric and eccentric > largest + _ROUNDING:
        message = f"An eccentric over {largest:.4g} mm would {fault}."
        changes = {"eccentric_diameter": below(largest)}
        raise Unfit("ECCENTRIC_TOO_LARGE", "eccentric_diameter", largest, message, changes)
    if shaft > (limit := largest - room.least_oversize) + _ROUNDING:
        message = f"The eccentric of a shaft over {limit:.4g} mm would {fault}."
        changes = {"shaft_diameter": max(1.0, below(limit))}
        raise Unfit("SHAFT_TOO_THICK", "shaft_diameter", limit, message, changes)
    if eccentric and eccentric < (limit := shaft + room.least_oversize) - _ROUNDING:
        message = (
            f"Below {limit:.4g} mm the eccentric does not stand clear of the {shaft:g} mm "
            "shaft all round, so the rotor cannot slide on."
        )
        changes = {"eccentric_diameter": above(limit)}
        raise Unfit("ECCENTRIC_TOO_SMALL", "eccentric_diameter", limit, message, changes)
