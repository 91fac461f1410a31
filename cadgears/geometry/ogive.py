"""Clock wheels and pinions in the form of BS 978 part 2: radial flanks under pointed arcs.

The standard's figures come second hand, from M. Robinson's OpenSCAD library of its tables and from
P. P. Thornton's table of cutters. The wheel's table is not stored: it follows from the epicycloid,
as H. Sparks shows in "Designing Cycloidal Gears". Sizes called factors are in modules.
"""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from cadgears.geometry.arcs import bent, distances
from cadgears.geometry.lobes import Lobes
from cadgears.geometry.numeric import SHORT_BISECTION, Floats, Points, bisect
from cadgears.geometry.outline import Arc, Line
from cadgears.geometry.teeth import Flank

FEWEST_LEAVES = 6
"""The smallest pinion in the standard. A clockmaker calls a pinion's teeth *leaves*."""
WHEEL_DEDENDUM = math.pi / 2
"""The dedendum of a clock wheel, in modules."""
BOTTOM_CLEARANCE = 0.4
"""The gap between the wheel's tips and the pinion's roots, in modules."""
_PRACTICAL_HEIGHT, _TIP_RADIUS = 0.95, 1.4
"""The wheel's addendum and the radius of its arcs, over the height of a pointed epicycloid."""


@dataclass(frozen=True)
class Form:
    """The proportions of a clock gear's tooth, as the standard's factors.

    They give its thickness along the pitch circle, its addendum and the radius of its tip.
    """

    thickness: float
    addendum: float
    tip_radius: float


_HIGH_OGIVAL = Form(thickness=1.05, addendum=0.855, tip_radius=1.05)
"""The standard's profile C, for 6 or 7 leaves."""
_MEDIUM_OGIVAL = Form(thickness=1.05, addendum=0.67, tip_radius=0.70)
"""The standard's profile B, for 8 or 9 leaves."""
_THIN_ROUND = Form(thickness=1.05, addendum=0.525, tip_radius=0.525)
"""The standard's profile A, for 10 leaves."""
_THICK_ROUND = Form(thickness=1.25, addendum=0.625, tip_radius=0.625)
"""The standard's profile A, for more than 10 leaves."""


def leaf_form(leaves: int) -> Form:
    """Return the profile that the standard recommends for a pinion."""
    if leaves <= 7:
        return _HIGH_OGIVAL
    if leaves <= 9:
        return _MEDIUM_OGIVAL
    return _THIN_ROUND if leaves == 10 else _THICK_ROUND


def wheel_form(teeth: int, leaves: int, addendum: float | None = None) -> Form:
    """Return the tooth that drives a pinion. A given `addendum` scales the tip's radius too."""
    if addendum is None:
        # A circle of half the pinion's size draws both its radial flanks and the wheel's faces.
        face = Flank(pitch_radius=teeth / 2, radius=leaves / 4, side=1, start=math.pi / 4)
        addendum = _PRACTICAL_HEIGHT * face.height(
            float(bisect(face.along, 0, math.pi, steps=SHORT_BISECTION))
        )
    return Form(math.pi / 2, addendum, addendum * _TIP_RADIUS / _PRACTICAL_HEIGHT)


@dataclass(frozen=True)
class Ogival(Lobes):
    """Clock teeth: radial flanks up to the pitch circle, then two arcs that meet in a point.

    A tooth is `width` thick along the pitch circle. The arcs have `tip_radius`, or a larger one
    where they would bulge past the flank or the point.
    """

    width: float
    addendum: float
    dedendum: float
    tip_radius: float

    @property
    def heights(self) -> tuple[float, float]:
        return -self.dedendum, self.addendum

    @property
    def reached(self) -> bool:
        return self.radii[0] > 0

    def deepened(self, by: float) -> Self:
        return replace(self, dedendum=self.dedendum + by)

    @property
    def widest_cutter(self) -> float:
        """The diameter of the widest cutter that makes the spaces.

        A small pinion's spaces open so fast that they take a cutter wider than their floor.
        """
        if self.fillet or not self.root_corner.can_be_round:
            return super().widest_cutter
        return 2 * self.root_corner.largest

    @property
    def tooth_thickness(self) -> float:
        return self.width

    @property
    def least_widths(self) -> tuple[float, float]:
        """The least widths of a space and of a tooth.

        Both are at the root; the point of a tooth does not count.
        """
        scale = self.radii[0] / self.pitch_radius
        return scale * (self.pitch - self.width), scale * self.width

    @cached_property
    def sharp_side(self) -> tuple[Line | Arc, Line]:
        (root, tip), half = self.radii, self.width / 2 / self.pitch_radius
        shoulder = cmath.rect(self.pitch_radius, half)
        chord = tip - shoulder
        slope = -cmath.phase(chord)
        half_sweep = math.asin(min(abs(chord) / 2 / self.tip_radius, 1))
        half_sweep = min(half_sweep, slope + half, math.pi / 2 - slope)
        return bent(tip + 0j, shoulder, 2 * half_sweep), Line(shoulder, cmath.rect(root, half))

    def _sharp_error(self, points: Points) -> Floats:
        folded, height, along = self._folded(points)
        root = np.hypot(height + self.dedendum, np.maximum(self.width / 2 - along, 0))
        return np.asarray(
            np.minimum.reduce([root, *(distances(p, folded) for p in self.sharp_side)])
        )
