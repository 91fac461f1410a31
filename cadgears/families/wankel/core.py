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
from cadgears.hardware.common_sizes import RARE_BORES
from cadgears.hardware.rounding import rounded_up

SHOULDER = 0.25
"""mm; the least by which the eccentric stands proud of the main journals, on its low side."""
_LEDGE = 0.5
"""mm; the least by which a gear covers the seat of the bearing behind it."""
_ROUNDING = 1e-9
"""mm; keeps a size that is exactly on a limit from failing by floating-point error."""
_THICKEST_SHAFT = 0.45
"""The largest default diameter of the shaft, as a share of the generating radius. A judgement."""
_SLIMMEST_FOR_BEARINGS = 0.6
"""The share of its wanted diameter down to which a shaft is thinned to get ball bearings. A
judgement."""
_THINNEST_SHAFT = 1.0
"""mm; the least that `shaft_diameter` takes."""
_THINNEST_OFFERED = 1.02
"""mm; a fix offers a thinner shaft only if the limit is above this, so that the value is still
valid once it is rounded down."""
_WHOLE_MM_FROM = 6
"""mm; thinner shafts come in half millimetres too."""
_GEAR_OVER_LUG = 20
"""The outside diameter of the rotor's gear over the usual height of its lug. A judgement."""
_ROOMY_OVER_APEXES = 4
"""A fix for a cramped rotor makes radius over eccentricity the number of apexes plus this: 7 for
three apexes."""


@dataclass(frozen=True)
class ShaftJournal:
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
    """The shaft's main and eccentric journals, and how the timing gears sit in their sockets."""

    main: ShaftJournal
    eccentric: ShaftJournal
    gear_outside: LuggedRound
    """The outside of the rotor's gear."""
    gear_flange: LuggedRound
    """The foot of the fixed gear."""

    @property
    def hub_radius(self) -> float:
        """The radius of the socket for the rotor's gear, not counting the lug's slot."""
        return (self.gear_outside.diameter + self.gear_outside.play) / 2


@dataclass(frozen=True)
class JournalChoices:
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
        """The largest outside diameter of the rotor's gear."""
        return 2 * self.hub_radius - max(self.process.seat_allowance, 0)

    @property
    def least_gear_outside(self) -> float:
        return 2 * (self.gears.ring.radii[1] + max(self.process.wall, self.gears.module))

    @property
    def largest_eccentric(self) -> float:
        """The largest diameter of an eccentric.

        It must fit in the rotor and, with two rotors, pass through the plate between them.
        """
        largest = self.largest_gear_outside - 2 * _LEDGE - self.process.hole_allowance
        passing = self.largest_covered_hole - 2 * self.rotor.bore.eccentricity - self.process.gap
        return min(largest, passing) if self.rotors > 1 else largest

    def shaft_through_gear(self, wall: float) -> float:
        """Return the diameter of the shaft that leaves this wall under the fixed gear's teeth."""
        process = self.process
        return 2 * (self.gears.fixed.radii[0] - wall) - max(process.gap, process.hole_allowance)


def _ball_bearings() -> list[Bearing]:
    return [bearing for bearing in bearings().values() if not bearing.needle]


def _stock_size(largest: float) -> float:
    """Round a diameter down to whole millimetres, or halves if it is small."""
    grid = 1.0 if largest >= _WHOLE_MM_FROM else 0.5
    return math.floor(largest / grid + _ROUNDING) * grid


def _thinnest_shaft(process: Process) -> float:
    return max(_THINNEST_SHAFT, rounded_up(2 * process.thin_wall))


def _main_journal(room: HubRoom, size: float) -> ShaftJournal:
    """Return a main journal of this diameter, with a ball bearing if one fits.

    Slim bearings are preferred, and then the strongest.
    """
    fitting = [
        bearing
        for bearing in _ball_bearings()
        if math.isclose(bearing.bore, size)
        and seat_diameter(bearing, room.process) <= room.largest_covered_hole
    ]
    best = min(fitting, key=lambda each: (not is_slim(each), -each.dynamic_rating), default=None)
    return ShaftJournal(size, room.process, best)


def _rolling_eccentric(room: HubRoom, least: float, most: float) -> ShaftJournal | None:
    """Return the smallest eccentric from `least` to `most` in diameter that takes ball bearings.

    Among equal bores it prefers two rows, then a slim bearing, then the strongest. Returns None if
    none fits.
    """
    process = room.process
    ranks = {}
    for bearing in _ball_bearings():
        each = bearing.width + process.gap / 2
        rows = 2 if 2 * each + process.wall <= room.depth_behind_gear else 1
        journal = ShaftJournal(bearing.bore, process, bearing, rows)
        fits = (
            each + process.thin_wall <= room.depth_behind_gear
            and journal.seat + 2 * _LEDGE <= room.largest_gear_outside
        )
        if fits and least - _ROUNDING <= bearing.bore <= most + _ROUNDING:
            ranks[journal] = (bearing.bore, -rows, not is_slim(bearing), -bearing.dynamic_rating)
    return min(ranks, key=lambda journal: ranks[journal], default=None)


def _shaft_sizes(room: HubRoom, least: float, largest_eccentric: float) -> list[float]:
    """Return the diameters to try: the bores of bearings, largest first, and then a plain size."""
    through_gear = room.shaft_through_gear(max(room.process.wall, room.gears.module))
    in_eccentric = largest_eccentric - room.least_oversize
    wanted = max(min(through_gear, _THICKEST_SHAFT * room.rotor.bore.radius, in_eccentric), least)
    thinnest = max(_SLIMMEST_FOR_BEARINGS * wanted, least)
    bores = {b.bore for b in _ball_bearings() if thinnest <= b.bore <= wanted + _ROUNDING}
    return [
        *sorted(bores - set(RARE_BORES) or bores, reverse=True),
        max(_stock_size(wanted), least),
    ]


def plan_core(room: HubRoom, chosen: JournalChoices) -> Core:
    """Size the journals and the gears' sockets, or raise `Unfit`."""
    process, given = room.process, chosen.eccentric_diameter
    least = chosen.shaft_diameter or _thinnest_shaft(process)
    _check_room(room, chosen, least)
    most = given or room.largest_eccentric
    sizes = [chosen.shaft_diameter] if chosen.shaft_diameter else _shaft_sizes(room, least, most)
    # Take the thickest shaft whose eccentric can have ball bearings. If none can, it runs plain.
    for size in sizes:
        if eccentric := _rolling_eccentric(room, given or size + room.least_oversize, most):
            break
    else:
        size = sizes[0]
        plain = min(math.ceil(size + room.least_oversize - _ROUNDING), most)
        eccentric = ShaftJournal(given or plain, process)
    main = _main_journal(room, size)
    # Each gear covers the bearing seat behind it.
    ring = min(
        rounded_up(max(room.least_gear_outside, eccentric.seat + 2 * _LEDGE)),
        room.largest_gear_outside,
    )
    flange = rounded_up(max(main.seat, 2 * room.gears.fixed.radii[1]) + process.wall)
    lug = min(max(process.wall, ring / _GEAR_OVER_LUG), room.rotor.bore.eccentricity)
    return Core(
        main=main,
        eccentric=eccentric,
        gear_outside=LuggedRound(ring, lug, process),
        gear_flange=LuggedRound(flange, lug, process),
    )


def _check_room(room: HubRoom, chosen: JournalChoices, shaft: float) -> None:
    """Raise `Unfit` unless there is room for the gears, the eccentric and this `shaft` diameter."""
    process, bore, largest = room.process, room.rotor.bore, room.largest_eccentric
    thinnest = min(shaft, _thinnest_shaft(process))
    shortfall = max(
        room.least_gear_outside - room.largest_gear_outside,
        thinnest + room.least_oversize - largest,
    )
    if shortfall > _ROUNDING:
        message = (
            f"The rotor is {shortfall:.3g} mm too small to hold its timing gear and its eccentric "
            f"inside a wall of {process.wall:g} mm."
        )
        limit = bore.radius + shortfall / 2
        roomy = proportioned(bore, bore.apexes + _ROOMY_OVER_APEXES)
        remedies = [{"generating_radius": above(limit)}, *roomy]
        raise Unfit("NO_ROOM_FOR_SHAFT", "generating_radius", limit, message, *remedies)
    thickest = room.shaft_through_gear(process.thin_wall)
    if shaft > thickest + _ROUNDING:
        message = (
            f"The fixed gear, {2 * room.gears.fixed.radii[0]:.4g} mm across its roots, is too "
            f"small for {a_size(shaft)} shaft to pass through it."
        )
        if thickest > max(thinnest, _THINNEST_OFFERED):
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
        changes = {"shaft_diameter": max(_THINNEST_SHAFT, below(limit))}
        raise Unfit("SHAFT_TOO_THICK", "shaft_diameter", limit, message, changes)
    if eccentric and eccentric < (limit := shaft + room.least_oversize) - _ROUNDING:
        message = (
            f"Below {limit:.4g} mm the eccentric does not stand clear of the {shaft:g} mm "
            "shaft all round, so the rotor cannot slide on."
        )
        changes = {"eccentric_diameter": above(limit)}
        raise Unfit("ECCENTRIC_TOO_SMALL", "eccentric_diameter", limit, message, changes)
