"""How hard to tighten a screw. Forces are in N and lengths in mm."""

import math

from cadgears.catalog.fasteners import ScrewSize
from cadgears.catalog.materials import Material

SCREW_CLASS = "8.8"
SCREW_YIELD = 640.0
"""MPa; where a screw of that property class of ISO 898-1 yields."""
THREAD_SHEAR_SHARE = 0.5 / math.sqrt(3)
"""Of a material's strength: half of a thread's cylinder is shorn when it strips."""
_USED, _USED_OF_PLASTIC = 0.7, 0.25
"""The share of a strength that the preload takes. A plastic creeps under more."""
_NUT_FACTOR = 0.2
"""Torque over preload and diameter, for a plain steel screw as delivered."""


def screw_preload(size: ScrewSize) -> float:
    """Return the preload that the screw itself allows."""
    return _USED * SCREW_YIELD * math.pi / 4 * size.tap_drill**2


def thread_preload(diameter: float, length: float, body: Material) -> float:
    """Return the preload that a thread or an insert of this size allows in a `body`."""
    return _allowed(body) * THREAD_SHEAR_SHARE * math.pi * diameter * length


def seat_preload(size: ScrewSize, body: Material) -> float:
    """Return the preload that a `body` allows over the area of the screw's head."""
    return _allowed(body) * math.pi / 4 * (size.head**2 - size.clearance_hole**2)


def tightening_torque(size: ScrewSize, preload: float) -> float:
    """Return the torque that gives this preload, in N m."""
    return _NUT_FACTOR * preload * size.diameter / 1000


def _allowed(body: Material) -> float:
    return body.strength * (_USED if body.metal else _USED_OF_PLASTIC)
