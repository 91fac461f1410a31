"""The stress in the webs that a disc's holes leave: to its rim, to its bore, and to each other.

A web is a neck between two curves. A pin in a hole of radius r pulls a neck of thickness t along
with a stress of about its force over sqrt(r t). Whatever presses across the neck bends it as a
beam that thickens toward both ends. Forces are for each mm of the disc's thickness.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np


@dataclass(frozen=True)
class Webs:
    """The three webs that a disc's holes leave: to its rim, to its bore and to each other.

    The holes have the radius `hole`, and the bore the radius `bore`. `outer`, `inner` and `between`
    are the webs' thicknesses in mm. A ring pin bears half way up a lobe, where the rim is thicker
    by the `eccentricity`.
    """

    hole: float
    bore: float
    outer: float
    inner: float
    between: float
    eccentricity: float

    def stress(self, on_lobe: float, in_hole: float, in_bore: float) -> Any:
        """Return the largest tensile stress in any of the webs, in MPa.

        The arguments are the largest forces from a ring pin, an output pin and the bearing, in
        N/mm. Stresses that peak at different places in a web are combined as a root sum of squares.
        If the sizes are arrays, so is the result.
        """
        hole, bore = self.hole, self.bore
        outer = np.hypot(
            _pulled(in_hole, hole, self.outer), _bent(on_lobe, hole, self.outer + self.eccentricity)
        )
        between = _pulled(in_hole, hole, self.between) + _bent(in_hole, hole / 2, self.between)
        pressure = 2 * in_bore / (math.pi * bore)
        radius = hole * bore / (hole + bore)
        spread = np.hypot(_pulled(in_bore, bore, self.inner), 2 * pressure * radius / self.inner)
        return np.maximum(np.maximum(outer, between), _pulled(in_hole, hole, self.inner) + spread)


def _pulled(force: float, radius: float, thickness: float) -> Any:
    """Return the tension in the neck that a hole leaves."""
    return force / np.sqrt(radius * thickness)


def _bent(force: float, radius: float, thickness: float) -> Any:
    """Return the bending stress in the neck that a hole leaves.

    The neck is twice as thick at sqrt(2 r t) from its middle, and built in beyond.
    """
    return 4 / math.pi * force * np.sqrt(2 * radius * thickness) / thickness**2
