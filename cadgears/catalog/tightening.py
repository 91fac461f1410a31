"""How hard to tighten a screw. Forces are in N and lengths in mm."""

import math

from cadgears.catalog.fasteners import ScrewSize
from cadgears.catalog.materials import Material

SCREW_CLASS = "8.8"
SCREW_YIELD = 640.0
"""MPa; where a screw of that property class of ISO 898-1 yields."""
THREAD_SHEAR_SHARE = 0.5 / math.sqrt(3)
"""The force that strips a thread, over the material's strength and the area of the thread's
cylinder. Half of the cylinder is sheared, and the shear strength is 1 / sqrt(3) of the tensile (von
Mises)."""
_NUT_FACTOR = 0.2
"""The tightening torque over (preload x diameter), for a plain steel screw as delivered."""
_PRELOAD_SHARE = 0.7
"""The share of a metal's strength that the preload may take. A rule of thumb."""
_PLASTIC_PRELOAD_SHARE = 0.25
"""The share of a plastic's strength that the preload may take, kept low against creep. A
judgement."""


def screw_preload(size: ScrewSize) -> float:
    """Return the preload that the screw itself allows."""
    return _PRELOAD_SHARE * SCREW_YIELD * math.pi / 4 * size.tap_drill**2


def thread_preload(diameter: float, length: float, body: Material) -> float:
    """Return the preload that a thread or an insert of this size allows in a `body`."""
    return _allowed_stress(body) * THREAD_SHEAR_SHARE * math.pi * diameter * length


def seat_preload(size: ScrewSize, body: Material) -> float:
    """Return the preload that a `body` allows over the area of the screw's head."""
    return _allowed_stress(body) * math.pi / 4 * (size.head**2 - size.clearance_hole**2)


def tightening_torque(size: ScrewSize, preload: float) -> float:
    """Return the torque that gives this preload, in N m."""
    return _NUT_FACTOR * preload * size.diameter / 1000


def _allowed_stress(body: Material) -> float:
    return body.strength * (_PRELOAD_SHARE if body.metal else _PLASTIC_PRELOAD_SHARE)
