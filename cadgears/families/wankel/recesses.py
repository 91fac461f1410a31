"""What is cut from the rotor's outline: slots for the apex seals, and pockets in the flanks."""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cadgears.catalog.processes import Process
from cadgears.catalog.seals import sponge_cord
from cadgears.families.wankel.profiles import Rotor
from cadgears.geometry.numeric import Floats, Mask, Points, bisect, cis
from cadgears.geometry.outline import Arc, Line, Loop, Segment, circle, symmetric
from cadgears.hardware.outlines import stadium

POCKET_WIDTH = 0.7
"""The share of the rotor's width, and at most of a flank's length, that a pocket takes."""
SQUEEZE = 0.8
"""The size of the cord behind a seal as it is fitted, over its free size. A judgement."""
_SMALLEST_TIP = 2e-3
"""mm; with a smaller parallel shift, a seal's tip is a sharp edge."""
_TIP_OVERRUN = 0.04
"""Where the arc of a seal's tip ends, as a share of the way from `Bore.lean` to a right angle."""
_BEVEL = 0.25
"""The angle of the bevel between a seal's tip and its side, as a share of the way from `Bore.lean`
to a right angle. It is steep enough to miss the bore. A judgement."""
_BLADE_WALLS = 1.5
"""The least thickness of a blade, in the process's thin walls. A judgement."""
_RADIUS_OVER_BLADE = 50
"""The generating radius over the least thickness of a blade. A judgement."""
_BESIDE_TIP = 0.05
"""mm; the least by which a blade is thicker than its tip's arc is wide."""
_GUIDED_LENGTH = 1.5
"""The length of a blade that its slot guides, in blade thicknesses. A judgement."""
_CUTTER_RADII = (2, 1.4, 1, 0.7, 0.5, 0.35, 0.2)
"""The radii of the cutters that are tried for a pocket, in generating radii. A smaller one cuts
deeper for the same volume."""


@dataclass(frozen=True)
class ApexSeal:
    """The blade that seals one apex of the rotor against the bore.

    Its tip has the radius of the parallel shift, so that it never slides in its slot. In its own
    frame the centre of that tip is the origin, and +X is outward.
    """

    rotor: Rotor
    process: Process

    @property
    def tip(self) -> float:
        """The radius of the blade's tip; 0 for a sharp edge."""
        return self.rotor.bore.shift if self.rotor.bore.shift > _SMALLEST_TIP else 0.0

    def _past_lean(self, share: float) -> float:
        """Return the angle that lies this share of the way from `Bore.lean` to a right angle."""
        lean = self.rotor.bore.lean
        return lean + share * (math.pi / 2 - lean)

    @property
    def _edge(self) -> complex:
        """The end of the tip's arc, a little beyond where the bore ever touches it."""
        bore = self.rotor.bore
        if not self.tip:
            return complex(bore.shift)
        return cmath.rect(self.tip, self._past_lean(_TIP_OVERRUN))

    @property
    def thickness(self) -> float:
        """The blade's thickness, which is that of the stock sponge cord used as its spring."""
        least = max(
            _BLADE_WALLS * self.process.thin_wall,
            self.rotor.bore.radius / _RADIUS_OVER_BLADE,
            2 * self._edge.imag + _BESIDE_TIP,
        )
        return sponge_cord(least)

    @property
    def _shoulder(self) -> complex:
        """Where the bevel from the tip meets the blade's side."""
        rise = self.thickness / 2 - self._edge.imag
        return self._edge + rise * complex(-math.tan(self._past_lean(_BEVEL)), 1)

    @property
    def back(self) -> float:
        """The X of the blade's inner edge, against which the cord presses."""
        sunk = self.rotor.clearance / math.cos(self.rotor.bore.lean)
        return self._shoulder.real - sunk - _GUIDED_LENGTH * self.thickness

    @property
    def slot_width(self) -> float:
        return self.thickness + min(self.process.hole_allowance, self.thickness / 2)

    @property
    def floor(self) -> float:
        """The distance of the slot's bottom from the rotor's centre."""
        return self.rotor.bore.radius + self.back - SQUEEZE * self.thickness

    def outline(self) -> Loop:
        corner = complex(self.back, self.thickness / 2)
        side: list[Segment] = [Line(self._edge, self._shoulder), Line(self._shoulder, corner)]
        below, above = symmetric(side)[:2], side
        tip = [Arc.between(self._edge.conjugate(), self._edge, 0j)] if self.tip else []
        return Loop((*below, *tip, *above, Line(corner, corner.conjugate())))

    def slots(self) -> list[Loop]:
        bore, radius = self.rotor.bore, self.slot_width / 2
        half = (bore.radius + bore.shift - self.floor) / 2
        slot = stadium(half, radius).placed(shift=self.floor + radius + half)
        return [slot.placed(2 * k * bore.mid_flank) for k in range(bore.apexes)]

    def holds(self, folded: Points, margin: float) -> Mask:
        """Pick out the points in the slot. They must first be `folded` onto the apex on +X."""
        beside = np.abs(folded.imag) < self.slot_width / 2 + margin
        return np.asarray(beside & (folded.real > self.floor - margin))


@dataclass(frozen=True)
class PocketCutter:
    """A round cutter of `radius`, fed into the middle of a flank."""

    rotor: Rotor
    radius: float

    @cached_property
    def _gaps(self) -> tuple[Floats, Floats]:
        """Places along half the flank, and their distances from the cutter as it first touches."""
        middle = self.rotor.bore.mid_flank
        flank = self.rotor.flank(np.linspace(middle, 2 * middle, 801)) * cis(-middle)
        rise = self.radius - np.sqrt(np.maximum(self.radius**2 - flank.imag**2, 0))
        gaps = np.where(flank.imag < self.radius, self.rotor.inradius + rise - flank.real, np.inf)
        return flank.imag, gaps

    @property
    def deepest(self) -> float:
        """The greatest depth of cut that keeps the pocket clear of the apexes.

        It is at most half the cutter's radius, and 0 if the cutter does not touch mid-flank first.
        """
        along, gaps = self._gaps
        if gaps.min() < -1e-9:
            return 0.0
        return min(float(gaps[along >= POCKET_WIDTH * along[-1]].min()), self.radius / 2)

    def area(self, depth: float) -> float:
        """Return the area, in mm2, that the cutter takes from the rotor when fed in by `depth`."""
        along, gaps = self._gaps
        cut = np.maximum(depth - gaps, 0)
        return float((cut[1:] + cut[:-1]) @ np.diff(along))


@dataclass(frozen=True)
class Pocket:
    """The hollow in each flank that sets the compression ratio: a `cutter`, fed in by `depth`."""

    cutter: PocketCutter
    depth: float

    @property
    def centre(self) -> complex:
        """The cutter's centre, in the flank that follows the apex on +X."""
        rotor = self.cutter.rotor
        return cmath.rect(rotor.inradius - self.depth + self.cutter.radius, rotor.bore.mid_flank)

    def outlines(self) -> list[Loop]:
        bore = self.cutter.rotor.bore
        outline = circle(2 * self.cutter.radius, abs(self.centre))
        return [outline.placed((2 * k + 1) * bore.mid_flank) for k in range(bore.apexes)]

    def holds(self, folded: Points, margin: float) -> Mask:
        return np.asarray(np.abs(folded - self.centre) < self.cutter.radius + margin)


def pocket_cutters(rotor: Rotor) -> list[PocketCutter]:
    """Return the cutters to try, the one that makes the shallowest pocket first."""
    return [PocketCutter(rotor, share * rotor.bore.radius) for share in _CUTTER_RADII]


def plan_pocket(rotor: Rotor, area: float) -> Pocket | None:
    """Return the shallowest pocket of this section, if any stays clear of the apexes."""
    cutter = next((s for s in pocket_cutters(rotor) if s.area(s.deepest) >= area), None)
    if cutter is None:
        return None
    depth = bisect(lambda depth: cutter.area(float(depth)) - area, 0.0, cutter.deepest, steps=32)
    return Pocket(cutter, float(depth))
