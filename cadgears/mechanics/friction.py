"""Coefficients of friction. Speeds are in m/s.

The two formulas for oiled steel are as A. N. Petrovskiy gives them in "Increased efficiency of
eccentric cycloidal engagement", which does not say over what range they hold.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from cadgears.geometry.numeric import Floats
from cadgears.mechanics.hertz import MaterialPair

KINEMATIC_VISCOSITY = 46e-6
"""m2/s; an ISO VG 46 oil at 40 degrees C."""
VISCOSITY = 0.040
"""Pa s; the same oil."""
ROUGHNESS = 0.0004
"""mm, Ra; a ground pin."""
BEARING = 0.0015
"""The coefficient of friction of a rolling bearing, referred to its bore."""

BOUNDARY = 0.15
"""The coefficient of oiled metal without an oil film. It caps Drozdov's and Orlov's formulas."""

_LEAST_SPEED = 1e-6
"""m/s; both formulas diverge at rest, where the power that they cost vanishes."""
_LEAST_LOAD = 1e-12
"""N/mm; Orlov's formula also diverges without a load."""


@dataclass(frozen=True)
class Lubrication:
    """The inputs that decide a contact's coefficient of friction.

    A `constant` coefficient, if given, replaces Drozdov's formula. `oiled` says whether a pin that
    turns in its socket can run on an oil film. `hardness` is that of the softer surface.
    """

    constant: float | None
    oiled: bool
    hardness: float

    @property
    def depends_on_speed(self) -> bool:
        """Whether any coefficient of friction changes with the speed, as on an oil film."""
        return self.constant is None or self.oiled

    def coefficient(
        self,
        pair: MaterialPair,
        stress: ArrayLike,
        radius: ArrayLike,
        rolling: ArrayLike,
        sliding: ArrayLike,
    ) -> Floats:
        """Return the coefficient of friction of line contacts, at a Hertz `stress` in MPa."""
        if self.constant is not None:
            return np.asarray(self.constant)
        found = drozdov(stress, radius, rolling, sliding, self.hardness, pair.modulus)
        return np.clip(found, 0, BOUNDARY)


def drozdov(
    stress: ArrayLike,
    radius: ArrayLike,
    rolling: ArrayLike,
    sliding: ArrayLike,
    hardness: float,
    modulus: float,
) -> Floats:
    """Return the coefficient in an oiled line contact that rolls and slides, by Drozdov.

    `hardness` is Brinell's, in MPa; `modulus` is the harmonic mean of the two bodies'. The
    numbers are those of the published formula.
    """
    texture = 10 + np.log10(hardness * ROUGHNESS / (modulus * np.asarray(radius)))
    speeds = (
        np.maximum(rolling, _LEAST_SPEED) ** 0.12 * np.maximum(np.abs(sliding), _LEAST_SPEED) ** 0.2
    )
    return np.asarray(
        0.0045 * np.power(stress, 0.02) * texture / (KINEMATIC_VISCOSITY**0.07 * speeds)
    )


def orlov(load: ArrayLike, speed: ArrayLike, diameter_over_length: float) -> Floats:
    """Return the coefficient of a journal on a full film, under `load` N/mm, by Orlov.

    The numbers are those of the published formula.
    """
    film = (
        VISCOSITY
        * np.maximum(speed, _LEAST_SPEED)
        / (1000 * np.maximum(load, _LEAST_LOAD))
        * diameter_over_length
    )
    return np.asarray(3.18 * np.sqrt(film) * (1 + 0.31 * diameter_over_length))


def bearing_torque(load: float, bore: float) -> float:
    """Return the torque, in N mm, that turns a rolling bearing under `load`."""
    return BEARING * load * bore / 2
