"""The friction loss of a ball that slides at all three of its contacts.

Real balls roll at some of their contacts, so this is on the cautious side.
"""

import math

import numpy as np

from cadgears.families.ball.motion import Crossings
from cadgears.geometry.numeric import Floats


def power(crossings: Crossings, friction: float, steepness: Floats) -> tuple[Floats, Floats]:
    """Return the power into and out of balls, for each unit of axial force from the inner cam.

    `steepness` is the tracks' slope as a share of their greatest. A jammed ball gives nothing.
    """
    # Friction turns each cam's push toward the way in which that cam slides under the ball.
    lag = math.atan(friction) * (-1 if 0 < crossings.ratio < 1 else 1)
    inner = np.arctan(crossings.inner.steepest * steepness) + lag
    outer = np.arctan(crossings.outer.steepest * steepness) - lag
    # Forces round the axis, the way the input turns.
    sense = 1 if crossings.opposite else -1
    from_inner, from_outer = np.tan(inner), sense * np.tan(outer)
    drag = sense * friction  # of the slot, which resists along the axis
    left, needed = 1 - drag * from_inner, 1 + drag * from_outer
    free = (np.maximum(inner, outer) < math.pi / 2) & (left > 0) & (needed > 0)
    on_slot = from_inner + from_outer * left / np.where(free, needed, 1)
    return from_inner, np.where(free, on_slot / (crossings.ratio or math.inf), 0)


def sliding_efficiency(crossings: Crossings, friction: float) -> float:
    """Return the share of its power that a ball on the steepest flank passes on; 0 if it locks."""
    taken, given = map(float, power(crossings, friction, np.array(1.0)))
    return max(0.0, given / taken) if taken > 0 else 0.0
