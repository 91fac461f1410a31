"""Stock seals. Sizes in mm."""

import math
from dataclasses import dataclass
from functools import cache

from cadgears.catalog.tables import table

_GROOVE_DEPTH = 0.75
"""An O-ring groove's depth in cord diameters. It squeezes the ring by a quarter, as is usual for a
face seal."""
_GROOVE_INSET = 0.8
"""How much smaller a groove's inner diameter is than its ring's bore, in cord diameters. The groove
is then 1.4 cord diameters wide, which leaves the squeezed ring room to spread."""


@dataclass(frozen=True)
class LipSeal:
    """A radial shaft seal: it is pressed into a hole of `diameter`, and its lip rubs the shaft."""

    shaft: float
    diameter: float
    width: float


@cache
def lip_seals() -> dict[float, LipSeal]:
    """Return the seals for pumps by the diameter of their shaft, the smallest first."""
    return {row[0]: LipSeal(*row) for row in table("seals")["lip_seals"]}


@cache
def standard_lip_seals() -> dict[float, LipSeal]:
    """Return the DIN 3760 seals for gearboxes by their shaft's diameter, the smallest first."""
    return {row[0]: LipSeal(*row) for row in table("seals")["standard_lip_seals"]}


@dataclass(frozen=True)
class ORing:
    """An O-ring used as a face seal, which rests against the outer wall of its groove.

    `bore` is its inner diameter, and `cord` the diameter of its section.
    """

    bore: float
    cord: float
    code: int | None = None
    """Its size code in ISO 3601-1, if it has one."""

    @classmethod
    def outside(cls, diameter: float) -> "ORing":
        """Return the smallest ring whose groove lies outside `diameter`."""
        cord = next(cord for below, cord in table("seals")["o_ring_cords"] if diameter < below)
        return cls(math.ceil(diameter + _GROOVE_INSET * cord), cord)

    @property
    def groove_depth(self) -> float:
        return _GROOVE_DEPTH * self.cord

    @property
    def groove_inside(self) -> float:
        """The diameter of the groove's inner wall."""
        return self.bore - _GROOVE_INSET * self.cord

    @property
    def groove_outside(self) -> float:
        """The diameter of the groove's outer wall."""
        return self.bore + 2 * self.cord


def standard_o_ring(diameter: float) -> ORing | None:
    """Return the smallest ring of ISO 3601-1 whose groove lies outside `diameter`."""
    rings = (
        ORing(bore, series["cord"], code)
        for series in table("seals")["standard_o_rings"]
        for code, bore in series["sizes"]
    )
    return next((ring for ring in rings if ring.groove_inside >= diameter), None)


def sponge_cord(least: float) -> float:
    """Return the thinnest sponge cord of at least this diameter."""
    stock = (size for size in table("seals")["sponge_cords"] if size >= least)
    return next(stock, float(math.ceil(least)))
