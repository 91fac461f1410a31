"""The torque, in N mm, that turns a bearing or a seal with no load on it. Sizes are in mm."""

import math

ZERO_CELSIUS = 273.15
"""K."""
_BASE_OIL = ((40.0, 100.0), (100.0, 11.0))
"""Degrees C and mm2/s; the oil in a usual lithium grease."""
_WALTHER = 0.7
"""mm2/s; the constant of ASTM D341."""
_WALTHER_LINE = [
    (math.log(degrees + ZERO_CELSIUS), math.log(math.log(viscosity + _WALTHER)))
    for degrees, viscosity in _BASE_OIL
]
"""The base oil on the scales on which Walther's law is a straight line."""
_THINNEST_FILM = 2000.0
"""mm2/s times rpm; below this, Palmgren takes a bearing's drag to fall no further."""
_PALMGREN = 1e-7
"""The factor of Palmgren's formula for the torque without load, in N mm from mm, mm2/s and rpm."""
_SEAL_FACTOR, _SEAL_EXPONENT, _SEAL_CONSTANT = 0.023, 2.25, 2.0
"""The constants of SKF's formula for the torque of 2RS1 seals, in N mm from mm."""
_LIP_POWER = 7.69e-6
"""W for each mm2 of the shaft's diameter squared and each rpm; ISO/TR 14179-2."""


def grease_viscosity(temperature: float) -> float:
    """Return the viscosity of the grease's base oil in mm2/s, by Walther's law.

    `temperature` is in degrees C.
    """
    (x0, y0), (x1, y1) = _WALTHER_LINE
    along = (math.log(temperature + ZERO_CELSIUS) - x0) / (x1 - x0)
    return math.exp(math.exp(y0 + along * (y1 - y0))) - _WALTHER


def grease_drag(factor: float, mean_diameter: float, speed: float, viscosity: float) -> float:
    """Return Palmgren's torque for a rolling bearing at `speed` rpm; `factor` is its kind's f0."""
    film = max(viscosity * speed, _THINNEST_FILM)
    return _PALMGREN * factor * math.cbrt(film) ** 2 * mean_diameter**3


def lip_drag(shaft: float) -> float:
    """Return the torque of a radial shaft seal, which does not depend on its speed."""
    return _LIP_POWER * shaft**2 * 30_000 / math.pi


def bearing_seal_drag(shoulder: float) -> float:
    """Return SKF's torque for the two rubbing seals of a small deep-groove bearing (2RS1).

    `shoulder` is the diameter that the seals rub on.
    """
    return _SEAL_FACTOR * math.pow(shoulder, _SEAL_EXPONENT) + _SEAL_CONSTANT
