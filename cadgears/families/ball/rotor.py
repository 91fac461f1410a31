"""The input member: a shaft, the inner cam's halves on its flat, and the screws that join them.

The lower half has a boss and the upper half a floor. A shim between the two sets the width of the
groove, so a thinner one takes up the balls' play.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

from cadgears.catalog.bearings import Bearing
from cadgears.catalog.processes import Process
from cadgears.core.findings import Unfit
from cadgears.families.ball.sleeves import SPLIT, Sleeves
from cadgears.families.ball.solids import grooved_cam
from cadgears.geometry.outline import circle, pattern
from cadgears.geometry.shapes import Feature, Sculpted, Stack, prism, tube
from cadgears.hardware import keying
from cadgears.hardware.bought import journal_diameter
from cadgears.hardware.screws import (
    Fastening,
    Screw,
    Thread,
    counterbore,
    fastening_for,
    least_thickness,
    sunk_screw,
    threads_for,
)
from cadgears.stages.pin.crank import keyed_bore

_THINNEST_SHIM = 1.0
"""mm; the thinnest shim that is drawn, so that a thinner one can take up play. A judgement."""
_CORE_OVER_FLOOR = 8
"""The inner cam's core radius over the least thickness of its upper half's floor. A judgement."""
_SIZE_FOR_SCREWS = 3
"""The cam's screws are sized as for a housing whose diameter is this many core radii."""
_HEAD_ROOM = 0.1
"""mm; between a screw's counterbore and the wall behind the groove."""
_LEAST_HOLLOW = 6.0
"""mm; a boss stands free only if that leaves a hollow at least this wide round it. A judgement."""
_FOUR_SCREWS, _SIX_SCREWS = 12, 30
"""mm; the bolt circle radii from which the cam has four, and six, screws instead of three. A
judgement."""


def shim_thickness(process: Process) -> float:
    return max(process.thin_wall, _THINNEST_SHIM)


@dataclass(frozen=True)
class InputRotor:
    """The input member: a shaft, and the two halves of the inner cam on it.

    The halves end at z = -`end` and `end`, and the upper one's floor starts at `floor`.

    Without a `thread` there is no room for screws, and the bearings hold the halves together.
    """

    sleeves: Sleeves
    bearing: Bearing
    boss: float
    """The radius of the lower half's boss."""
    floor: float
    end: float
    thread: Thread | None = None
    holes: tuple[complex, ...] = ()

    @property
    def process(self) -> Process:
        return self.sleeves.process.of("discs")

    @property
    def journal(self) -> float:
        """The shaft's diameter."""
        return journal_diameter(self.bearing, self.process.of("shaft"))

    @property
    def collar(self) -> float:
        """The diameter of what bears on an input bearing's inner ring."""
        return self.bearing.bore + 2 * self.bearing.shoulder

    @property
    def boss_top(self) -> float:
        return self.floor - shim_thickness(self.process)

    @property
    def top(self) -> float:
        """Where the upper input bearing starts."""
        return self.end + shim_thickness(self.process)

    @property
    def screw(self) -> Screw:
        """The screw that joins the cam's halves. It clamps the floor and the shim."""
        assert self.thread
        thread, least = self.thread, self.process.wall + shim_thickness(self.process)
        depth = self.end - self.boss_top
        screw = sunk_screw(thread.size, thread.reach, thread.engagement, depth, least)
        assert screw, "the floor is thinner than least_thickness"
        return screw

    def half(self, upper: bool) -> Sculpted:
        """Return the upper or the lower half of the inner cam."""
        sleeves, process, end = self.sleeves, self.process, self.end
        bore, outside = sleeves.inner
        disc = 2 * bore + process.wall
        cut: list[Feature] = [prism(keyed_bore(self.bearing, process), -end - 1, end + 1)]
        if upper:
            add = [tube(disc, self.floor, end)]
            cut += self.screw.cuts(self.holes, self.boss_top, end) if self.thread else []
        else:
            add = [tube(2 * self.boss, -end, self.boss_top)]
            if self.boss < bore - process.gap:
                add.append(tube(disc, -end, -self.floor))
            else:
                bore = self.boss - process.thin_wall / 2
            if self.thread:
                cut += self.thread.cuts(
                    self.holes, self.boss_top, self.boss_top - self.thread.depth
                )
        return grooved_cam(sleeves.inner_race, (bore, outside), end, upper, add, cut)

    def cam_shim(self) -> Stack:
        """Return the shim between the two halves."""
        holes = [circle(self.thread.size.clearance_hole, at) for at in self.holes if self.thread]
        holes.append(circle(self._washer_bore))
        return Stack((prism(circle(2 * self.boss), 0, shim_thickness(self.process), holes),))

    def thrust_shim(self) -> Stack:
        """Return the shim between the upper half and its bearing."""
        return Stack((tube(self.collar, 0, shim_thickness(self.process), self._washer_bore),))

    @property
    def _washer_bore(self) -> float:
        return self.journal + max(self.process.seat_allowance, self.process.hole_allowance)


def plan_rotor(sleeves: Sleeves, bearing: Bearing, fastening: Fastening | None) -> InputRotor:
    """Return the input member on this bearing with the largest screws that fit, or raise `Unfit`.

    The boss fills a small cam; in a large one it stands free.
    """
    process, room = sleeves.process.of("discs"), sleeves.inner.inside
    shaft, widest = keying.outer_radius(keyed_bore(bearing, process)), room - process.gap / 2
    collar = bearing.bore / 2 + bearing.shoulder
    if shaft + process.thin_wall > widest or collar > sleeves.inner.outside:
        message = (
            f"A shaft of {bearing.bore:g} mm leaves no wall in the inner cam, whose groove "
            f"leaves it a core of {2 * room:.3g} mm."
        )
        if shaft + process.thin_wall <= widest:
            message = (
                f"The bearing {bearing.name} needs a collar of {2 * collar:.3g} mm, and the inner "
                f"cam is {2 * sleeves.inner.outside:.3g} mm across."
            )
        raise Unfit("NO_ROOM_FOR_SHAFT", "input_bearing", None, message)
    shim = shim_thickness(process)
    floor = sleeves.crossings.inner.amplitude + max(shim, SPLIT * sleeves.race_radius + shim / 2)
    end = max(sleeves.end, floor + max(process.wall, room / _CORE_OVER_FLOOR))
    for thread in threads_for(process, fastening_for(process, fastening), _SIZE_FOR_SCREWS * room):
        size, head = thread.size, counterbore(thread.size) / 2
        hole = max(thread.width, size.clearance_hole) / 2
        nearest = shaft + process.thin_wall + head
        radius, boss = min(widest - hole - process.thin_wall, room - head - _HEAD_ROOM), widest
        if radius < nearest:
            continue
        # In a large cam, move the screws inward so that the boss can be smaller and lighter.
        drawn_in = max(nearest, room / 2)
        if room - (drawn_in + hole + process.wall) > max(_LEAST_HOLLOW, floor / 2):
            radius, boss = drawn_in, drawn_in + hole + process.wall
        end = max(
            end,
            # The upper half must hold a screw's head, and the lower half its thread.
            floor - shim + least_thickness(size, thread.reach, process.wall, shim),
            shim - floor + thread.depth + process.thin_wall,
        )
        count = 3 if radius < _FOUR_SCREWS else 4 if radius < _SIX_SCREWS else 6
        holes = pattern(count, 2 * radius)
        return InputRotor(
            sleeves, bearing, boss, floor, end=math.ceil(end * 10) / 10, thread=thread, holes=holes
        )
    return InputRotor(sleeves, bearing, boss=widest, floor=floor, end=math.ceil(end * 10) / 10)
