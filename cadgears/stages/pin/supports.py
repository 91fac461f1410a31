"""How an enclosure holds a pin stage, as plain data for the ratings."""

import math
from dataclasses import dataclass

from cadgears.catalog.fasteners import ScrewSize
from cadgears.mechanics.coupling import FarEnds
from cadgears.rating.structure import Structure


@dataclass(frozen=True)
class Supports:
    """How an enclosure supports a pin stage. `structure` has its main bearings and bolted joints.

    The output pins, or their axles, stand `pin_depth` deep in the carrier's plates; that is 0 where
    they are part of a plate. `pin_bore` is the bore of a pin that is a sleeve, and `pin_core` the
    diameter that bears the load in a threaded pin. `axle_ends` are the two heights at which the
    axles of ring rollers are held.
    """

    pin_material: str
    pin_depth: float
    structure: Structure
    axle_ends: tuple[float, float]
    pin_bore: float = 0.0
    pin_core: float | None = None
    plate_material: str | None = None
    """The material of the carrier's plates, if it is not the design's."""
    far_ends: FarEnds = "built in"
    """How the output pins are held at the input's side."""
    pin_screw: ScrewSize | None = None
    """The screw that is each output pin, or runs inside it, and so clamps it to the plates."""

    def clamped_faces(self, diameter: float) -> float:
        """Return the section modulus, in mm3, of the faces that the `pin_screw` clamps.

        Those are the underside of its head, and the end of any sleeve of this `diameter` round it.
        """
        if self.pin_screw is None:
            return 0.0
        rings = [(self.pin_screw.head, self.pin_screw.clearance_hole)]
        rings += [(diameter, self.pin_bore)] if self.pin_bore else []
        return sum(math.pi * (outside**4 - bore**4) / (32 * outside) for outside, bore in rings)
