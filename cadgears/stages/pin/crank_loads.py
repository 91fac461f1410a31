"""What the cams' loads do to the eccentric shaft and its bearings."""

from collections.abc import Sequence

import numpy as np

from cadgears.rating.shafts import greased_speed
from cadgears.stages.pin.stage import EccentricShaft


def top_speed(crank: EccentricShaft) -> float:
    """Return the highest input speed that the shaft's greased bearings allow, in rpm."""
    return greased_speed(crank.bearing, crank.shaft_bearing)


def shaft_reactions(crank: EccentricShaft, on_cams: Sequence[complex]) -> tuple[float, float]:
    """Return the larger load on an input bearing, and the largest bending moment in N mm.

    `on_cams` is the force on each cam in N. The shaft is a beam on the middles of its bearings.
    """
    forces, width = np.array(on_cams), crank.shaft_bearing.width
    places = crank.pitch * np.arange(len(forces)) + (crank.thickness + width) / 2 - crank.bottom
    span = crank.top - crank.bottom + width
    far = (forces * places).sum() / span
    near = forces.sum() - far
    moments = near * places - (forces * np.maximum(places[:, None] - places, 0)).sum(axis=-1)
    return float(max(abs(near), abs(far))), float(np.abs(moments).max())
