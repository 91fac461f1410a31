"""The mechanism seen along its axis, as SVG that stands at angle 0 until player.js turns it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from markupsafe import Markup

from cadgears.cad.coarse import breadth
from cadgears.core.mechanism import Mechanism
from cadgears.core.results import PlanePath
from cadgears.export.pages.cuts import Cuts
from cadgears.export.pages.markup import polyline, render
from cadgears.export.pages.motion import FittedMotion, motion_of
from cadgears.export.pages.unrolled import unrolled
from cadgears.geometry.numeric import Floats, Points, cis

FINENESS = 1.5e-4
"""How far the polygons may lie from the outlines, as a share of the mechanism's size."""
_PATH_POINTS_PER_TURN, _MOST_PATH_POINTS = 360, 6000
"""The points of a traced path for each turn of the input, and in all."""
_ROUGH = 0.01
"""The tolerance, as a share of their distance from the axis, to which paths are first measured."""
_LEAST_SIZE = 1e-3
"""mm; the size of a picture that holds only a point."""
_MARGIN = 0.04
"""The space round the picture, as a share of its size."""
_SLENDER = 2.5
"""A picture that is this much taller than wide, such as a rack's, is laid on its side."""


@dataclass(frozen=True)
class MovingPlan:
    """A moving picture of a mechanism.

    `svg` is the view along the axis, `strip` the unrolled one if any, and `data` moves both.
    """

    svg: Markup
    strip: Markup
    data: dict[str, Any]


def plan(mechanism: Mechanism, paths: Sequence[PlanePath] = ()) -> MovingPlan:
    """Return cuts through the working parts, the paths of traced points, and other `paths`."""
    motion = motion_of(mechanism)
    drawn = [_traced_path(motion, *point) for point in mechanism.traced_points]
    coarse = [s.points(_ROUGH * max(abs(s.start), 1)) for path in paths for s in path.segments]
    size = max(
        breadth(mechanism), _LEAST_SIZE, *(2 * np.abs(line).max() for line in (*drawn, *coarse))
    )
    tolerance = float(size) * FINENESS
    digits = 1 - math.floor(math.log10(2 * tolerance))  # rounding adds a tenth of it at most
    drawn += [np.concatenate([s.points(tolerance) for s in path.segments]) for path in paths]

    cuts = Cuts(mechanism, motion, tolerance)
    levels = [cuts.level(name, z) for name, z in cuts.heights()]
    pens = [[member, spot.real, spot.imag] for member, spot in mechanism.traced_points]
    cranks = [motion.at(name, _path_angles(motion))[0] for name, _ in mechanism.traced_points]
    seen = np.concatenate([*(cloud.ravel() for cloud in cuts.swept()), *drawn, *cranks, [0j]])
    lying = np.ptp(seen.imag) > _SLENDER * np.ptp(seen.real)
    svg = render(
        "plan.svg",
        box=_box(seen * 1j if lying else seen),
        lying=lying,
        shapes=["".join(f"{polyline(loop, digits)}Z" for loop in loops) for loops in cuts.shapes],
        levels=levels,
        paths=[polyline(line, digits) for line in drawn],
    )
    data = {
        "tolerance": tolerance,
        "motion": motion.data() if motion.members else None,
        "levels": [level["name"] for level in levels],
        "contacts": [level["contacts"] for level in levels],
        "pens": pens,
    }
    return MovingPlan(svg, unrolled(mechanism, motion), data)


def _path_angles(motion: FittedMotion) -> Floats:
    count = min(_MOST_PATH_POINTS, _PATH_POINTS_PER_TURN * math.ceil(motion.cycle / math.tau))
    return np.linspace(0, motion.cycle, count + 1)


def _traced_path(motion: FittedMotion, member: str, spot: complex) -> Points:
    centre, angle, _ = motion.at(member, _path_angles(motion))
    return centre + cis(angle) * spot


def _box(points: Points) -> str:
    """Return a viewBox round the points, for a drawing with Y up."""
    x, y = points.real, -points.imag
    margin = _MARGIN * float(np.max([np.ptp(x), np.ptp(y), _LEAST_SIZE]))
    box = (x.min() - margin, y.min() - margin, np.ptp(x) + 2 * margin, np.ptp(y) + 2 * margin)
    return " ".join(f"{value:.5g}" for value in box)
