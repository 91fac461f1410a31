"""A stress or force on a part, beside what the part can take."""

import math
from dataclasses import dataclass

from cadgears.catalog.bearings import Bearing
from cadgears.catalog.fasteners import Dowel
from cadgears.catalog.materials import Material, material
from cadgears.rating.strength import ENDURANCE as ENDURANCE
from cadgears.rating.strength import (
    BulkStrength,
    Denting,
    Life,
    Spalling,
    Strength,
    SurfaceStrength,
)

LINE_CONTACT = 0.5
"""The torque exponent of a Hertz stress along a line."""
POINT_CONTACT = 1 / 3
"""The torque exponent of a Hertz stress at a point."""
_USUAL_LIFE = Life()
_TWO_DIGITS = 9.95
"""From here on, a value that is rounded to a whole number has two digits."""


@dataclass(frozen=True)
class Demand:
    """A stress or force on a part, with the value that is `allowed` in service.

    Beyond `momentary_limit` the part is permanently damaged. If there is a `strength`, it gives
    both limits for any other life. The value grows about as the torque to the power
    `torque_exponent`. `where` names the place, for a part that is checked at several.
    """

    part: str
    what: str
    value: float
    allowed: float
    momentary_limit: float
    unit: str = "MPa"
    torque_exponent: float = 1.0
    where: str = ""
    strength: Strength | None = None

    @classmethod
    def on(
        cls,
        part: str,
        what: str,
        value: float,
        strength: Strength,
        unit: str = "MPa",
        torque_exponent: float = 1.0,
        where: str = "",
    ) -> "Demand":
        """Return a demand whose limits are those that the `strength` gives for the default life."""
        allowed, momentary = strength.limits(_USUAL_LIFE)
        return cls(
            part,
            what,
            value,
            allowed,
            momentary,
            unit=unit,
            torque_exponent=torque_exponent,
            where=where,
            strength=strength,
        )

    def lasting(self, life: Life) -> "Demand":
        """Return the same demand, with the limits for this life."""
        if self.strength is None:
            return self
        allowed, momentary = self.strength.limits(life)
        return Demand(  # much quicker than `replace`, and a rating makes thousands
            self.part,
            self.what,
            self.value,
            allowed,
            momentary,
            unit=self.unit,
            torque_exponent=self.torque_exponent,
            where=self.where,
            strength=self.strength,
        )

    @property
    def share(self) -> float:
        """The value over what is allowed; over 1 is an overload."""
        return self.value / self.allowed

    @property
    def wears_out(self) -> bool:
        """Whether this is a bearing's fatigue load, so that an excess only shortens its life."""
        return isinstance(self.strength, Spalling)

    def clause(self, when: str) -> str:
        """Return a clause that states the value and its limit, and ends with the words `when`."""
        value, allowed = (
            f"{x:.0f}" if x >= _TWO_DIGITS else f"{x:.2g}" for x in (self.value, self.allowed)
        )
        return (
            f"{self.part}'s {self.what} is {value} {self.unit}, where {allowed} is allowed {when}"
        )

    def in_words(self, torque: float, when: str = "in steady service") -> str:
        return f"At {torque:g} N m, {self.clause(when)}."


def bending_demand(part: str, moment: float, diameter: float, rod: Material) -> Demand:
    """Return the demand on a rod in bending, with fixed limits that do not depend on a life."""
    stress = 32 * moment / (math.pi * diameter**3)
    return Demand(part, "bending stress", stress, ENDURANCE * rod.strength, rod.strength)


def pin_demand(
    part: str, moment: float, diameter: float, rod: Material, share: float = 1.0
) -> Demand:
    """Return the bending stress in a pin that is bent once in each turn of the input.

    The pin has a `share` of its material's strength.
    """
    found = bending_demand(part, moment, diameter, rod)
    return Demand.on(part, found.what, found.value, BulkStrength(rod, share=share))


def pressure_demand(
    part: str, what: str, pressure: float, body: Material, steady: bool = False
) -> Demand:
    """Return the demand from a bearing pressure in MPa.

    The pressure comes and goes once in each turn of the input, unless it is `steady`.
    """
    return Demand.on(part, what, pressure, BulkStrength(body, "pressure", steady))


def contact_demand(part: str, where: str, stress: float, body: Material) -> Demand:
    """Return the demand on a line contact that comes once in each turn of the input."""
    what = f"contact stress {'in' if where == 'holes' else 'on'} the {where}"
    return Demand.on(
        part, what, stress, SurfaceStrength(body), torque_exponent=LINE_CONTACT, where=where
    )


def dowel_demands(
    part: str, holder: str, pin: Dowel, depth: float, shear: float, moment: float, body: Material
) -> list[Demand]:
    """Return a dowel's bending stress, and its pressure on the `holder` made of `body`."""
    return [
        pin_demand(part, moment, pin.diameter, material(pin.material)),
        prying_demand(holder, pin.diameter, depth, shear, moment, body),
    ]


def prying_demand(
    holder: str,
    diameter: float,
    depth: float,
    shear: float,
    moment: float,
    body: Material,
    faces: float = 0.0,
) -> Demand:
    """Return the demand from the pressure of a bent pin on the part that holds it.

    The pin stands `depth` deep, and pries at the mouth of its hole. `faces` is the section modulus,
    in mm3, of any face that a screw clamps to the holder; that face takes part of the moment.
    """
    side = diameter * depth**2 / 6
    pressure = shear / (diameter * depth) + (moment + shear * depth / 2) / (side + faces)
    return pressure_demand(holder, "pressure under the pins", pressure, body)


def socket_demand(
    holder: str,
    force: float,
    diameter: float,
    width: float,
    body: Material,
    what: str = "pressure in the sockets",
) -> Demand:
    """Return the pressure on a round seat.

    A dowel or a bearing presses on half of its seat, most in the middle, over a `width`.
    """
    return pressure_demand(holder, what, 4 / math.pi * force / (diameter * width), body)


def bearing_demands(
    part: str, bearing: Bearing, rows: int, largest: float, steady: float, per_turn: float
) -> tuple[Demand, Demand]:
    """Return a bearing's two demands: against denting, and against fatigue.

    The `largest` load must not dent it, nor the equivalent `steady` one wear it out.
    """
    return (
        Demand.on(part, "load", largest, Denting(bearing, rows), "N"),
        Demand.on(part, "equivalent load", steady, Spalling(bearing, rows, per_turn), "N"),
    )
