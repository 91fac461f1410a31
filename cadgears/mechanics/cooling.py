"""How a housing sheds heat into still air. Temperatures are in degrees C, and sizes in mm."""

import math
from dataclasses import dataclass
from functools import cached_property

from cadgears.mechanics.drag import ZERO_CELSIUS

_STEFAN_BOLTZMANN = 5.67e-8
"""W/(m2 K4)."""
_FREE_CONVECTION = 1.32
"""W/(m^1.75 K^1.25); the handbooks' short formula for a level cylinder in air."""
_METAL_EMISSIVITY = 0.25
"""A typical value for bare, machined metal."""
_PLASTIC_EMISSIVITY = 0.9
"""A typical value for plastics."""
_PLASTIC_CONDUCTIVITY = 0.2
"""W/(m K); a typical value for unfilled plastics."""


@dataclass(frozen=True)
class CooledHousing:
    """A housing as a cylinder with one bare end; a motor or a bracket covers the other."""

    diameter: float
    length: float
    wall: float
    metal: bool

    @cached_property
    def area(self) -> float:
        """The surface that sheds heat, in m2."""
        return math.pi * self.diameter * (self.length + self.diameter / 4) * 1e-6

    def shed(self, surface: float, air: float) -> float:
        """Return the heat in W that convection and radiation carry away.

        `surface` is the temperature of the housing's outside, and `air` that of its surroundings.
        """
        rise = surface - air
        convected = _FREE_CONVECTION * math.pow(1000 * rise / self.diameter, 0.25) * rise
        radiated = (surface + ZERO_CELSIUS) ** 4 - (air + ZERO_CELSIUS) ** 4
        emissivity = _METAL_EMISSIVITY if self.metal else _PLASTIC_EMISSIVITY
        return self.area * (convected + emissivity * _STEFAN_BOLTZMANN * radiated)

    def inside(self, surface: float, air: float) -> float:
        """Return the temperature inside the wall. A metal wall is taken to conduct perfectly."""
        resistance = 0.0 if self.metal else self.wall / 1000 / (_PLASTIC_CONDUCTIVITY * self.area)
        return surface + resistance * self.shed(surface, air)
