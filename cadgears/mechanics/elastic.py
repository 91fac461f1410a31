"""How far the bodies behind a contact give: seats, pins in their holes, rings and tubes."""

import math
from typing import NamedTuple

from cadgears.mechanics.hertz import Elastic

_BEARING_LENGTHS = 1.8
"""A pin in an elastic hole bears on about so many of its elastic lengths, however deep it is."""


def shear_modulus(body: Elastic) -> float:
    return body.modulus / (2 * (1 + body.poisson))


def seat_compliance(body: Elastic, radius: float, back: float) -> float:
    """Return how far a round seat gives under 1 N/mm, in a body that is held at radius `back`.

    The stress spreads as under a line load on a half plane (Flamant).
    """
    return 2 / (math.pi * body.modulus) * math.log(max(back / radius, 1.0))


def tube_twist(body: Elastic, inside: float, outside: float, length: float) -> float:
    """Return the radians under 1 N mm, between the ends of a tube with these diameters."""
    return 32 * length / (math.pi * shear_modulus(body) * (outside**4 - inside**4))


def ring_twist(body: Elastic, inner: float, outer: float, thickness: float) -> float:
    """Return the radians under 1 N mm, between two radii of a plate."""
    return abs(inner**-2 - outer**-2) / (4 * math.pi * shear_modulus(body) * thickness)


class RootStiffness(NamedTuple):
    """How stiffly a plate holds a pin: against `tilt` in N mm/rad, and `shift` in N/mm."""

    tilt: float
    shift: float


def root_stiffness(body: Elastic, diameter: float, depth: float, rigidity: float) -> RootStiffness:
    """Return how stiffly a body holds a pin whose bending stiffness is `rigidity`.

    Its foot rocks and slides like a punch on a half space. Where it stands `depth` deep, the hole
    adds a bed of springs as stiff as the body's modulus.
    """
    bed, radius = body.modulus, diameter / 2
    depth = min(depth, _BEARING_LENGTHS * (4 * rigidity / bed) ** 0.25)
    rocking = 4 / 3 * bed / (1 - body.poisson**2) * radius**3
    sliding = 8 * shear_modulus(body) * radius / (2 - body.poisson)
    return RootStiffness(tilt=rocking + bed * depth**3 / 12, shift=sliding + bed * depth / 4)
