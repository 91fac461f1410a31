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

_USUAL, _FEWEST = 10, 6
"""The rotor's gear has this many teeth more than the fixed one."""
_MOST_CLEARANCE = 0.15
"""In modules; fine teeth could not spare a printer's usual clearance. A judgement."""
_THINNEST_TIP = 0.05
"""In modules; a thinner tip counts as a point. A judgement."""
_FINEST_MODULE = 1.25
"""In the process's thin walls. A judgement."""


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
        """The most that the rotor can turn on its eccentric, with a tenth for the flanks' slant."""
        return 2.2 * self.clearance / self.ring.pitch_radius

    @property
    def sound(self) -> bool:
        """Whether no tooth comes to a point, and one pair or more is always in touch."""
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
    module, rolling, n = 2 * bore.eccentricity / difference, bore.eccentricity / 2, bore.apexes
    clearance = min(process.clearance, _MOST_CLEARANCE * module)
    return TimingGears(
        toothed((n - 1) * difference, module, rolling, rolling),
        toothed(n * difference, module, rolling, rolling, ring=True, clearance=clearance),
    )


def plan_gears(bore: Bore, process: Process, teeth: int | None) -> TimingGears:
    """Return the gears, with this many `teeth` on the fixed one if given, or raise `Unfit`."""
    lobes = bore.apexes - 1
    coarse = math.floor(2 * bore.eccentricity / (_FINEST_MODULE * process.thin_wall) + 1e-9)
    tried = (_gears(bore, process, k) for k in range(min(max(coarse, _FEWEST), _USUAL), 40))
    usual = next(gears for gears in tried if gears.sound)
    if teeth is None:
        return usual
    if teeth % lobes:
        message = f"The gears have {lobes} and {lobes + 1} times one whole number of teeth."
        nearest = teeth + lobes - teeth % lobes
        raise Unfit("GEAR_TEETH", "gear_teeth", nearest, message, {"gear_teeth": nearest})
    gears = _gears(bore, process, teeth // lobes)
    if not gears.sound:
        least = (
            next(k for k in range(teeth // lobes, 999) if _gears(bore, process, k).sound) * lobes
        )
        message = f"With under {least} teeth they come to a point, or lose touch with each other."
        raise Unfit("GEAR_TEETH", "gear_teeth", least, message, {"gear_teeth": least})
    return gears


@dataclass(frozen=True)
class LuggedRound:
    """A round of `diameter` with a lug on +X, which sets a gear's phase in its socket."""

    diameter: float
    lug: float
    process: Process

    @property
    def play(self) -> float:
        return max(self.process.seat_allowance, 0.0)

    def outline(self, socket: bool = False) -> Loop:
        play, width = self.play * socket, min(2 * self.lug, self.diameter / 3)
        relief = min(ROUND_OVER_CUTTER * self.process.cutter, width / 3) * socket
        top = (self.diameter + play) / 2 + self.lug
        return keying.keyed(self.diameter + play, width + play, top, relief).placed(math.pi)

    @property
    def free_turn(self) -> float:
        """Radians; how far it turns in its socket."""
        return keying.free_turn(self.outline(), self.outline(socket=True))

    @property
    def reach(self) -> float:
        return keying.outer_radius(self.outline(socket=True))
