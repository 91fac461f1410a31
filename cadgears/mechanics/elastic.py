"""The elastic deflection of the bodies behind a contact: seats, pins in holes, rings and tubes."""

import math
from typing import NamedTuple

from cadgears.mechanics.hertz import Elastic

_BEARING_LENGTHS = 1.8
"""The longest length over which a pin bears in an elastic hole, in characteristic lengths (4 E I /
k)^(1/4) of a beam on an elastic foundation."""


def shear_modulus(body: Elastic) -> float:
    return body.modulus / (2 * (1 + body.poisson))


def seat_compliance(body: Elastic, radius: float, back: float) -> float:
    """Return the deflection in mm of a round seat of this `radius`, under a load of 1 N/mm.

    The body is held at the radius `back`. The stress spreads as under a line load on a half plane
    (Flamant).
    """
    return 2 / (math.pi * body.modulus) * math.log(max(back / radius, 1.0))


def tube_twist(body: Elastic, inside: float, outside: float, length: float) -> float:
    """Return the twist of a tube under 1 N mm, in radians. `inside` and `outside` are diameters."""
    return 32 * length / (math.pi * shear_modulus(body) * (outside**4 - inside**4))


def ring_twist(body: Elastic, inner: float, outer: float, thickness: float) -> float:
    """Return the twist between two radii of a flat plate under 1 N mm, in radians."""
    return abs(inner**-2 - outer**-2) / (4 * math.pi * shear_modulus(body) * thickness)


class RootStiffness(NamedTuple):
    """How stiffly a plate holds a pin: against `tilt` in N mm/rad, and `shift` in N/mm."""

    tilt: float
    shift: float


def root_stiffness(body: Elastic, diameter: float, depth: float, rigidity: float) -> RootStiffness:
    """Return how stiffly a body holds a pin whose bending stiffness E I is `rigidity`.

    The pin's foot rocks and slides like a punch on a half space. The wall of its hole, `depth`
    deep, adds an elastic foundation whose stiffness is the body's modulus.
    """
    bed, radius = body.modulus, diameter / 2
    depth = min(depth, _BEARING_LENGTHS * (4 * rigidity / bed) ** 0.25)
    rocking = 4 / 3 * bed / (1 - body.poisson**2) * radius**3
    sliding = 8 * shear_modulus(body) * radius / (2 - body.poisson)
    return RootStiffness(tilt=rocking + bed * depth**3 / 12, shift=sliding + bed * depth / 4)
