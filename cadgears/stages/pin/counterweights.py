"""The two semicircular counterweights that balance a single orbiting wheel."""

import cmath
import math
from dataclasses import dataclass

import numpy as np

from cadgears.catalog.bearings import Bearing
from cadgears.geometry.outline import Arc, Line, Loop, Segment, symmetric
from cadgears.hardware.bought import BEARING_DENSITY

_LEAST_RIM = 0.5
"""mm; the least by which a weight reaches beyond its hub. A judgement."""
_CHORD_ERROR = 0.01
"""mm; how closely its outline is sampled to find its first moment of area."""


@dataclass(frozen=True)
class Counterweight:
    """One of two equal semicircular weights on the shaft.

    `balance` is the share of the orbiting mass that the two cancel.
    """

    outline: Loop
    thickness: float
    balance: float
    unbalance: float
    """The unbalance that is left, in g mm."""

    @property
    def note(self) -> str:
        return (
            f"The counterweights that fit cancel {self.balance:.0%} of the orbiting mass, "
            f"which leaves {self.unbalance:.3g} g mm to shake the drive at speed."
        )


def cam_mass(bearing: Bearing, rows: int, density: float) -> float:
    """Return the mass in g of `rows` bearings and their cam, whose `density` is in g/cm3."""
    section = (bearing.diameter**2 - bearing.bore**2) * BEARING_DENSITY + bearing.bore**2 * density
    return math.pi / 4 * section * rows * bearing.width / 1000


def counterweight(
    unbalance: float, hub: float, radius: float, density: float, thicknesses: tuple[float, float]
) -> Counterweight:
    """Size the weights for an `unbalance` in g mm, between the radii `hub` and `radius`.

    `thicknesses` are the least and the most that one may have.
    """
    radius = max(radius, hub + _LEAST_RIM)
    corner = 1j * radius
    touch = cmath.rect(hub, math.asin(hub / radius))
    half: list[Segment] = [Arc.between(hub + 0j, touch, 0j), Line(touch, corner)]
    outline = Loop((*symmetric(half), Arc(0j, corner, math.pi)))
    points = outline.points(_CHORD_ERROR)
    following = np.roll(points, -1)
    # The first moment of area toward -X, in mm3, by the shoelace formula.
    moment = -float(((points + following).real * (points.conj() * following).imag).sum()) / 6

    needed = unbalance / (2 * moment * density / 1000)
    thinnest, thickest = thicknesses
    thickness = round(max(min(needed, thickest), thinnest), 2)
    balance = thickness / needed
    return Counterweight(outline, thickness, balance, unbalance=abs(1 - balance) * unbalance)
