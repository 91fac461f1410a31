"""Circles of screws that carry a torque, a tilting moment or a pull. Torques are in N mm."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from cadgears.catalog.materials import Material, material
from cadgears.catalog.tightening import SCREW_YIELD, THREAD_SHEAR_SHARE
from cadgears.hardware.flange import BoltPattern
from cadgears.hardware.screws import Thread
from cadgears.rating.demand import Demand
from cadgears.rating.strength import BulkStrength, Life

_SCREW_SHEAR = 370.0
"""MPa; where a screw of class 8.8 yields in shear."""
_SAFETY = 2.0
"""A screw's momentary limit, over the most that is allowed in service. Chosen."""
_TIPPING = 8 / 3
"""The pull on the furthest screw of a circle that tips about its edge, over moment / (diameter *
count). It follows from forces that grow with the distance from that edge."""


@dataclass(frozen=True)
class _ScrewStrength:
    """The strength of a screw or of the body that holds it, whichever is weaker.

    The screw yields at `screw` N. The `body` carries the force over an `area` in mm2.
    """

    screw: float
    body: Material
    area: float

    def limits(self, life: Life) -> tuple[float, float]:
        lasting, momentary = BulkStrength(self.body, steady=True).limits(life)
        most = min(self.screw, momentary * self.area)
        return min(most / _SAFETY, lasting * self.area), most


@dataclass(frozen=True)
class Bolted:
    """A bolted joint: `count` screws on a circle of this `diameter`, threaded into `part`.

    `shank` is the projected area in mm2 with which each screw bears sideways in a plain hole. If it
    is 0, the screw bears on its thread.
    """

    part: str
    thread: Thread
    count: int
    diameter: float
    shank: float = 0.0

    @classmethod
    def of(cls, part: str, pattern: BoltPattern) -> "Bolted":
        return cls(part, pattern.thread, pattern.count, pattern.diameter)

    @classmethod
    def at(
        cls, part: str, thread: Thread, centres: Sequence[complex], shank: float = 0.0
    ) -> "Bolted":
        """Return the joint of screws at these `centres`, on the circle of their mean radius."""
        radius = math.fsum(map(abs, centres)) / len(centres)
        return cls(part, thread, len(centres), 2 * radius, shank)

    @property
    def _body(self) -> Material:
        return material(self.thread.process.material)

    @property
    def _core_area(self) -> float:
        return math.pi / 4 * self.thread.size.tap_drill**2

    def sheared(self, torque: float, across: float = 0.0) -> Demand:
        """Return the demand on the screws from shear.

        The screws take the `torque` and a force `across`; no grip by friction is counted.
        """
        area = (self.shank or self.thread.hole * self.thread.engagement) / 2
        force = (2 * torque / self.diameter + across) / self.count
        strength = _ScrewStrength(_SCREW_SHEAR * self._core_area, self._body, area)
        return Demand.on(self.part, "force on each screw", force, strength, "N", where="screws")

    def pulled(self, moment: float, along: float) -> Demand:
        """Return the demand on the screws from a tilting moment and a pull.

        The joint tips about its edge, which is taken to lie on the screws' circle.
        """
        thread, size = self.thread, self.thread.size
        area = THREAD_SHEAR_SHARE * math.pi * max(thread.hole, size.diameter) * thread.engagement
        if thread.kind == "nut":
            area = math.sqrt(3) / 2 * size.nut**2 - math.pi / 4 * size.clearance_hole**2
        force = (_TIPPING * (moment / self.diameter + along / 2)) / self.count
        strength = _ScrewStrength(SCREW_YIELD * self._core_area, self._body, area)
        return Demand.on(self.part, "pull on each screw", force, strength, "N", where="screws")
