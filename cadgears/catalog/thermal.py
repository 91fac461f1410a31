"""How materials expand and soften with heat. Temperatures are in degrees C."""

import math
from dataclasses import dataclass
from functools import cache

from cadgears.catalog.tables import table

_SOFTENING_MARGIN = 7.0
"""K; a warning starts this far under a plastic's softening temperature. Under a lasting load a
plastic creeps well below the temperature that the short deflection test finds."""


@dataclass(frozen=True)
class Thermal:
    """A material's thermal expansion per K, and the temperature at which it `softens`.

    `softens` is a plastic's heat deflection temperature under 1.8 MPa, and infinite for a metal.
    """

    expansion: float
    softens: float = math.inf

    @property
    def warn_above(self) -> float:
        """The highest temperature at which a loaded part gets no warning."""
        return self.softens - _SOFTENING_MARGIN


@cache
def thermal(name: str) -> Thermal:
    expansion, *softens = table("thermal")[name]
    return Thermal(expansion * 1e-6, *softens)
