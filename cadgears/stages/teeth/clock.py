"""A clock's wheel and pinion, and how evenly the one drives the other.

Clockmakers call a pinion's teeth *leaves*. The flanks are arcs that only stand in for cycloids, so
a pair is judged by turning it through one tooth.
"""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from cadgears.core.findings import Unfit, above
from cadgears.geometry.ogive import (
    BOTTOM_CLEARANCE,
    FEWEST_LEAVES,
    WHEEL_DEDENDUM,
    Form,
    Ogival,
    leaf_form,
    wheel_form,
)
from cadgears.mechanics.statics import moment
from cadgears.stages.teeth.pair import Pair
from cadgears.stages.teeth.roots import TIP_ROOM

_PHASES = 48
"""How many angles are tried while the pinion turns by one tooth."""
_THINNEST = 0.3
"""Modules; the least thickness of a tooth or leaf, addendum, and root radius. A judgement."""
_STEEPEST = math.radians(60)
"""The largest pressure angle allowed. At this angle a friction of 0.3 takes half of the push on a
leaf."""
_MOST_RIPPLE = 0.3
"""The share by which a pinion's speed may be off before the pair is refused. A judgement."""
_SAMPLING_MARGIN = 1 / 250
"""Modules; added to the clearance, for a closer approach between the angles and points tried."""
_TIP_OVER_FLANK = 1.3
"""How much comes off a tooth's point for each mm that comes off its flanks. Chosen so that the
pointed tip keeps about its shape."""


@dataclass(frozen=True)
class ClockAction:
    """How the pinion follows a wheel that drives it steadily. Angles are the pinion's, in radians.

    `transmission_error` is the range from the pinion's furthest lead to its furthest lag.
    `speed_ripple` is the greatest error in its speed, as a share of the mean. A tooth first bears
    on a leaf `approach_angle` before the line of centres, where friction does the most harm.
    """

    transmission_error: float
    speed_ripple: float
    approach_angle: float
    peak_pressure_angle: float


@lru_cache(maxsize=64)
def action_of(pair: Pair) -> ClockAction:
    """Return how the wheel drives the pinion.

    The pinion turns clockwise, so its leaves come in from +Y.
    """
    rows = []
    for q in np.linspace(0, pair.period, _PHASES, endpoint=False):
        points, normals, turns = pair.first_contacts(q)
        first = turns.argmin()
        rows.append((points[first], normals[first], turns[first]))
    points, normals, lags = np.array(rows).T
    levers = np.clip(moment(points, normals) / np.abs(points), -1, 1)
    steps = np.diff(np.r_[lags, lags[0]].real)
    return ClockAction(
        transmission_error=float(np.ptp(lags.real)),
        speed_ripple=float(np.abs(steps).max() * _PHASES / pair.period),
        approach_angle=max(float(np.angle(points).max()), 0.0),
        peak_pressure_angle=float(np.arccos(levers).max()),
    )


def clock_pair(
    leaves: int,
    teeth: int,
    module: float,
    *,
    clearance: float = 0.0,
    thinning: float = 0.0,
    addendum: float | None = None,
    dedendum: float | None = None,
) -> Pair:
    """Return a clock's pinion and wheel, or raise `Unfit`.

    `addendum` and `dedendum` are the wheel's, in mm. The standard tooth form already has some play,
    so `clearance` cuts the wheel's teeth back only where it asks for more.
    """
    for key, count in (("pinion_teeth", leaves), ("wheel_teeth", teeth)):
        if count < FEWEST_LEAVES:
            message = f"The clock form starts at {FEWEST_LEAVES} teeth."
            raise Unfit("CANNOT_DRIVE", key, FEWEST_LEAVES, message, {key: FEWEST_LEAVES})
    leaf, tooth = leaf_form(leaves), wheel_form(teeth, leaves, addendum and addendum / module)

    def gear(count: int, form: Form, depth: float) -> Ogival:
        return Ogival(
            count,
            module,
            width=form.thickness * module - thinning,
            addendum=form.addendum * module,
            dedendum=depth,
            tip_radius=form.tip_radius * module,
        )

    bottom_clearance = clearance + TIP_ROOM * module
    if dedendum and dedendum < (limit := leaf.addendum * module + bottom_clearance):
        message = "The leaves come too near the wheel's roots."
        raise Unfit("TIPS_HIT_ROOTS", "dedendum", limit, message, {"dedendum": above(limit)})
    usual = max(WHEEL_DEDENDUM * module, leaf.addendum * module + bottom_clearance)
    wheel = gear(teeth, tooth, dedendum or usual)
    pinion = gear(leaves, leaf, wheel.addendum + max(BOTTOM_CLEARANCE * module, bottom_clearance))
    if pinion.width < _THINNEST * module:
        limit = (leaf.thickness - _THINNEST) * module
        raise Unfit("FLANKS_CROSS", "thinning", limit, "The thinning takes the leaves away.")
    if wheel.addendum <= (limit := _THINNEST * module):
        message = "The wheel's teeth are too short to hand the leaves on."
        raise Unfit("CANNOT_DRIVE", "addendum", limit, message, {"addendum": None})
    for each, key in ((pinion, "addendum"), (wheel, "dedendum")):
        if each.radii[0] < _THINNEST * module:
            raise Unfit("FLANKS_UNREACHED", key, None, "The roots would reach a gear's centre.")
    pair = _with_clearance(Pair(pinion, wheel, clearance=clearance, thinning=2 * thinning), wheel)
    action = action_of(pair)
    if action.peak_pressure_angle > _STEEPEST or action.speed_ripple > _MOST_RIPPLE:
        message = (
            f"The teeth meet the leaves at up to {math.degrees(action.peak_pressure_angle):.0f} "
            f"degrees, and the pinion's speed is off by up to {action.speed_ripple:.0%}."
        )
        raise Unfit("CANNOT_DRIVE", "addendum", None, message)
    return pair


def _with_clearance(pair: Pair, wheel: Ogival) -> Pair:
    """Return the pair with the wheel's teeth cut back until the gap is at least the clearance."""
    phases = np.linspace(0, pair.period, _PHASES, endpoint=False).tolist()
    if min(pair.free_turn(q).forward for q in phases) <= 0:
        raise Unfit("TEETH_COLLIDE", "addendum", None, "The wheel's tips jam between the leaves.")
    margin = _SAMPLING_MARGIN * wheel.module
    while min(wheel.width, wheel.addendum) > _THINNEST * wheel.module:
        pair = replace(pair, wheel=wheel)
        points = np.concatenate([pair.wheel_from_pinion(q) for q in phases])
        points = points[np.abs(points) < pair.pinion.radii[1] + pair.clearance + margin]
        shortfall = pair.clearance + margin - float(pair.pinion.error(points).min(initial=np.inf))
        if shortfall <= 0:
            return pair
        step = shortfall + margin
        wheel = replace(
            wheel, width=wheel.width - 2 * step, addendum=wheel.addendum - _TIP_OVER_FLANK * step
        )
    message = "The teeth are too fine for this clearance."
    raise Unfit("TEETH_COLLIDE", "clearance", None, message)
