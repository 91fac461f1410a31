"""The bending stress of teeth by Lewis's method: one tooth takes the whole force at its tip."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import pairwise
from typing import TypeVar

import numpy as np

from cadgears.catalog.materials import Material
from cadgears.core.findings import Changes, Finding, below
from cadgears.design.advice import cure, duty_warning
from cadgears.design.base import Design
from cadgears.geometry.lobes import Lobes
from cadgears.geometry.numeric import cis
from cadgears.geometry.ogive import Ogival
from cadgears.rating.demand import ENDURANCE, Demand

D = TypeVar("D", bound=Design)

_FLANK_TOLERANCE = 1 / 2000
"""Modules; how closely the flank is followed in the search for its weakest section."""
_CHORD_POINTS = 20
"""Sections tried along each chord of the flank, since a straight flank is a single chord."""
_GROWTH_MARGINS = (1.02, 1.15, 1.4, 2, 3)
"""Factors on the size that should just carry an overload, tried in turn for its fix."""
LEWIS = (
    "Lewis: one tooth takes the whole force at its tip; with the rim factor of ISO 6336-3, "
    "and no notch factor"
)


def tooth_demand(part: str, teeth: Lobes, load: float, body: Material, rim: float) -> Demand:
    """Return the bending stress at the root of a tooth.

    `load` is the tangential force for each mm of width, and `rim` the wall behind the roots.
    """
    sides = (
        pairwise(segment.points(_FLANK_TOLERANCE * teeth.module)) for segment in teeth.one_side
    )
    points = np.concatenate([np.linspace(*ends, _CHORD_POINTS) for side in sides for ends in side])
    if teeth.ring:
        points = (points * cis(-math.pi / teeth.count)).conj()
    arm = np.abs(points.real - points.real[-1 if teeth.ring else 0])
    if isinstance(teeth, Ogival):  # its point has no width, and is pushed along itself
        below_shoulder = teeth.depth(points) >= 0
        points, arm = points[below_shoulder], arm[below_shoulder]
    # A cantilever of thickness t has the section modulus t**2 / 6 for each mm of width.
    stress = load * float((6 * arm / (2 * points.imag) ** 2).max()) * rim_factor(teeth, rim)
    return Demand(
        part,
        "bending stress",
        stress,
        allowed=ENDURANCE * body.strength,
        momentary_limit=body.strength,
    )


def rim_factor(teeth: Lobes, rim: float) -> float:
    """Return the factor by which a thin `rim` behind the roots raises their stress: ISO 6336-3 Y_B.

    The standard advises against less than half a tooth's depth, or in a ring 1.75 modules. Below
    that, its formulas are extrapolated. They were checked against public programs, not against the
    standard's text.
    """
    if teeth.ring:
        modules = rim / teeth.module
        return 1.0 if modules >= 3.5 else 1.15 * math.log(8.324 / modules)
    depths = rim / (teeth.heights[1] - teeth.heights[0])
    return 1.0 if depths >= 1.2 else 1.6 * math.log(2.242 / depths)


def judge_teeth(
    design: D, demands: Callable[[D], Sequence[Demand]], larger: Callable[[float], Changes]
) -> Iterator[Finding]:
    """Yield a warning if the duty's torque overloads a tooth.

    `demands` gives the stresses of a design, and `larger` the changes that scale its gears by a
    factor.
    """
    worst = max(demands(design), key=lambda demand: demand.share, default=None)
    if not (worst and design.duty.torque and worst.share > 1):
        return
    rated = below(design.duty.torque / worst.share)
    message = f"{worst.in_words(design.duty.torque)} The teeth are rated for {rated:g} N m."

    def excess(trial: D) -> float:
        return max((demand.share for demand in demands(trial)), default=math.inf)

    # At one torque, the stress falls with the cube of the size.
    fixes = [larger(worst.share ** (1 / 3) * margin) for margin in _GROWTH_MARGINS]
    fix = partial(cure, design, "OVERLOAD", fixes, excess=excess)
    yield duty_warning(design, "OVERLOAD", "torque", rated, message, fix)
