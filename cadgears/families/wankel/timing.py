"""The timing gears. At shaft angle 0 they mesh on -X, where the fixed gear has a tooth."""

from __future__ import annotations

import math
from dataclasses import dataclass

from cadgears.catalog.processes import Process
from cadgears.core.findings import Unfit
from cadgears.families.wankel.profiles import Bore
from cadgears.geometry.outline import Loop
from cadgears.geometry.teeth import Teeth, contact_ratio, toothed
from cadgears.hardware import keying
from cadgears.hardware.keying import ROUND_OVER_CUTTER
from cadgears.stages.teeth.pair import Pair
from cadgears.stages.teeth.roots import Roots, with_roots

_USUAL_DIFFERENCE = 10
"""How many more teeth the rotor's gear usually has than the fixed one: 30 and 20 with three
apexes."""
_LEAST_DIFFERENCE = 6
"""The least default difference in teeth, where the process needs coarser ones. A judgement."""
_SLANT = 1.1
"""A factor on the backlash, since the clearance is normal to flanks that slant. A judgement."""
_MOST_CLEARANCE = 0.15
"""The largest clearance, in modules. Fine teeth cannot spare a printer's usual one. A judgement."""
_THINNEST_TIP = 0.05
"""The least width of a tip or root, in modules. A thinner one counts as a point. A judgement."""
_FINEST_MODULE = 1.25
"""The finest default module, as a multiple of the process's thin wall. A judgement."""
_MOST_DIFFERENCE = 999
"""The difference in teeth at which the search for working gears stops. It succeeds long before."""
_LUG_WIDTH = 2
"""A lug's usual width, as a multiple of its height. A judgement."""
_WIDEST_LUG = 1 / 3
"""A lug's greatest width, as a share of the diameter that it stands on. A judgement."""
_LARGEST_RELIEF = 1 / 3
"""The largest radius of the reliefs in the socket's corners, as a share of the lug's width. A
judgement."""


@dataclass(frozen=True)
class TimingGears:
    """The `fixed` gear on the end plate, and the `ring` gear in the rotor that rolls round it.

    `Teeth` have a tooth on +X, so the parts take them turned by half a turn.
    """

    fixed: Teeth
    ring: Teeth

    @property
    def module(self) -> float:
        return self.fixed.module

    @property
    def clearance(self) -> float:
        return self.ring.offset

    @property
    def contact_ratio(self) -> float:
        return contact_ratio(self.fixed, self.ring, ring=True)

    @property
    def backlash(self) -> float:
        """The most that the rotor can turn on its eccentric, in radians."""
        return _SLANT * 2 * self.clearance / self.ring.pitch_radius

    @property
    def sound(self) -> bool:
        """Whether no tooth comes to a point, and at least one pair is always in contact."""
        whole = all(
            teeth.reached and min(teeth.least_widths) > _THINNEST_TIP * self.module
            for teeth in (self.fixed, self.ring)
        )
        return whole and self.contact_ratio > 1

    def rounded(self, roots: Roots) -> TimingGears:
        """Return the gears with these roots, or raise `Unfit`."""
        square = Pair(
            self.fixed,
            self.ring,
            ring=True,
            clearance=self.clearance,
            contact_ratio=self.contact_ratio,
        )
        (pair,) = with_roots([square], roots)
        assert isinstance(pair.pinion, Teeth)
        assert isinstance(pair.wheel, Teeth)
        return TimingGears(pair.pinion, pair.wheel)


def _gears(bore: Bore, process: Process, difference: int) -> TimingGears:
    """Return the timing gears that differ by so many teeth.

    The rolling circles are the largest that a ring so close to its pinion's size allows.
    """
    module = 2 * bore.eccentricity / difference
    rolling = bore.eccentricity / 2
    clearance = min(process.clearance, _MOST_CLEARANCE * module)
    return TimingGears(
        toothed((bore.apexes - 1) * difference, module, rolling, rolling),
        toothed(bore.apexes * difference, module, rolling, rolling, ring=True, clearance=clearance),
    )


def _first_sound(bore: Bore, process: Process, difference: int) -> TimingGears:
    """Return the coarsest sound gears that differ by at least so many teeth."""
    tried = (_gears(bore, process, each) for each in range(difference, _MOST_DIFFERENCE))
    return next(gears for gears in tried if gears.sound)


def plan_gears(bore: Bore, process: Process, teeth: int | None) -> TimingGears:
    """Return the gears, with this many `teeth` on the fixed one if given, or raise `Unfit`."""
    lobes = bore.apexes - 1
    coarse = math.floor(2 * bore.eccentricity / (_FINEST_MODULE * process.thin_wall) + 1e-9)
    usual = _first_sound(bore, process, min(max(coarse, _LEAST_DIFFERENCE), _USUAL_DIFFERENCE))
    if teeth is None:
        return usual
    if teeth % lobes:
        message = f"The gears have {lobes} and {lobes + 1} times one whole number of teeth."
        nearest = teeth + lobes - teeth % lobes
        raise Unfit("GEAR_TEETH", "gear_teeth", nearest, message, {"gear_teeth": nearest})
    gears = _gears(bore, process, teeth // lobes)
    if not gears.sound:
        least = _first_sound(bore, process, teeth // lobes).fixed.count
        message = f"With under {least} teeth they come to a point, or lose touch with each other."
        raise Unfit("GEAR_TEETH", "gear_teeth", least, message, {"gear_teeth": least})
    return gears


@dataclass(frozen=True)
class LuggedRound:
    """A circle of `diameter` with a lug on +X, `lug` high, that times a gear in its socket."""

    diameter: float
    lug: float
    process: Process

    @property
    def play(self) -> float:
        return max(self.process.seat_allowance, 0.0)

    def outline(self, socket: bool = False) -> Loop:
        width = min(_LUG_WIDTH * self.lug, _WIDEST_LUG * self.diameter)
        play = relief = 0.0
        if socket:
            play = self.play
            relief = min(ROUND_OVER_CUTTER * self.process.cutter, _LARGEST_RELIEF * width)
        top = (self.diameter + play) / 2 + self.lug
        return keying.keyed(self.diameter + play, width + play, top, relief).placed(math.pi)

    @property
    def free_turn(self) -> float:
        """The angle, in radians, through which the gear can turn in its socket."""
        return keying.free_turn(self.outline(), self.outline(socket=True))

    @property
    def reach(self) -> float:
        """The socket's greatest radius, to the corners of the lug's slot."""
        return keying.outer_radius(self.outline(socket=True))
