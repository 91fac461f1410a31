"""How closely each process, and a bought dowel, keeps to a size."""

from dataclasses import dataclass

from cadgears.catalog.fits import limits
from cadgears.catalog.tables import table

_DOWEL_CLASS = "m6"
"""The tolerance class of an ISO 8734 dowel."""
_LARGEST_CLASSED = 500.0
"""mm; where the table of ISO 286 ends."""


@dataclass(frozen=True)
class Capability:
    """The tolerances that a process can hold, plus or minus, in mm.

    The fields are those of `core.budget.Limits`; `pin_diameter` is that of the pins bought for it.
    The process `tightens` if a shop can do better when a drawing asks.
    """

    stock: float
    pin_diameter: float
    pin_circle_diameter: float
    position: float
    eccentricity: float
    tightens: bool = False


def capability(process: str) -> Capability:
    return Capability(**table("tolerances")[process])


def dowel_band(diameter: float) -> tuple[float, float]:
    """Return a dowel's mean oversize and its tolerance to either side of that, in mm."""
    size = min(diameter, _LARGEST_CLASSED)
    least, most = limits(size, _DOWEL_CLASS) or (size, size)
    return round((least + most) / 2 - size, 6), round((most - least) / 2, 6)
