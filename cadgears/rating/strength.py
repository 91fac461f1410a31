"""What materials and bearings can take: for a life, and for a moment."""

import math
from dataclasses import dataclass
from typing import Literal, Protocol

from cadgears.catalog.bearings import Bearing, BearingKind
from cadgears.catalog.materials import Material
from cadgears.catalog.processes import Process
from cadgears.catalog.thermal import thermal
from cadgears.design.keys import ROOM_TEMPERATURE, USUAL_LIFE
from cadgears.mechanics.life import load_for_life

USUAL_SPEED = 1000.0
"""rpm; taken where the duty gives none."""
ENDURANCE = 0.4
"""The share of a metal's strength that a stress may reach if it comes and goes without end."""

_LINE_SHAKEDOWN, _POINT_SHAKEDOWN = 4.0, 4.7
"""The peak pressure, over the yield stress in shear, below which a repeated contact stops
yielding: K. L. Johnson, "Contact Mechanics", chapter 9."""
_HARDEST_LINE, _HARDEST_POINT = 4000.0, 4200.0
"""MPa; the highest contact pressure that ISO 76 allows under rollers, and under balls."""
_FLANK_KNEE, _FLANK_SLOPE, _FLANK_MOST = 5e7, 0.0756, 1.6
"""The life factor of ISO 6336-2: 1 from 5e7 cycles on, and 1.6 up to 1e5."""
_PA66_STRENGTH = 85.0
"""MPa; of dry moulded PA66, whose flank curve is scaled to other plastics."""
_PA66_FLOOR, _PA66_FACTOR, _PA66_SLOPE = 35.5, 990, 0.21
"""The flank curve of VDI 2736-2 for PA66 at 20 degrees C, in MPa: floor + factor / cycles^slope."""
_METAL_KNEE, _METAL_FEW = 1e6, 1e3
"""The ends of a metal's S-N line, in cycles: it bears its `ENDURANCE` share from the first number
on, and its full strength up to the second."""
_PLASTIC_SLOPE = 0.115
"""A printed plastic's strength falls as the cycles to this power. It gives 0.30 of it at 4e4
and 0.22 at 5e5, where coupons of PLA bore 0.32 and 0.22 (Martins, 2024; second-hand)."""
_CREEP_SLOPE, _TEST_HOURS = 0.06, 0.01
"""A plastic bears half the stress of a short test for 1000 hours, by rule of thumb."""
_PLASTIC_HINGE = 1.5
"""The momentary limit of a bearing pressure, over the material's strength. A pressure that peaks at
one end of a hole evens out as the material yields."""
_PRESSURE_GAIN = 2
"""The allowed repeated pressure over the allowed repeated tension. Chosen: it opens no crack."""
_MOST_LASTING = 0.8
"""The most of its strength that a body may use in service. Chosen, to keep clear of yield."""
_ACROSS_LAYERS = 0.5
"""A filament print's strength across its layers, over that along them. A rule of thumb."""
_MELTING = 5.0
"""K; past its softening point, a plastic's strength falls by a factor of e in each such step."""
_LEAST_LEFT = 1e-3
"""The share of its strength that a softened plastic keeps, so that no limit is zero."""

_STATIC_SAFETY: dict[BearingKind, tuple[float, float]] = {
    "ball": (2.0, 1.0),
    "four_point": (2.0, 1.0),
    "cross_roller": (2.0, 1.0),
    "cage": (3.0, 1.5),
    "cup": (3.0, 3.0),
}
"""Static rating over load, while running and for a known peak. Balls and cages are as SKF
advises, drawn cups as NTN does, and cross-rollers as THK does."""


@dataclass(frozen=True)
class Life:
    """A service life: `hours` of running at `speed` rpm of the input and `temperature` in C."""

    hours: float = USUAL_LIFE
    speed: float = USUAL_SPEED
    temperature: float = ROOM_TEMPERATURE

    @property
    def turns(self) -> float:
        return 60 * self.hours * self.speed


class Strength(Protocol):
    """Anything that can give a part's lasting and momentary limits for a `Life`."""

    def limits(self, life: Life) -> tuple[float, float]:
        """Return the value that is allowed throughout this life, and the momentary limit."""


def layer_share(process: Process) -> float:
    """Return the share of its bending strength that a post keeps if it is printed upright."""
    return _ACROSS_LAYERS if process.name == "fdm" else 1.0


def heat_share(body: Material, temperature: float) -> float:
    """Return the share of its strength that a material keeps at `temperature` degrees C.

    A metal keeps all of it. A plastic keeps half at its softening point.
    """
    if body.metal or temperature <= ROOM_TEMPERATURE:
        return 1.0
    softens = thermal(body.name).softens
    progress = (temperature - ROOM_TEMPERATURE) / (softens - ROOM_TEMPERATURE)
    left = 0.5 ** (progress**2) * math.exp(-max(temperature - softens, 0.0) / _MELTING)
    return float(max(left, _LEAST_LEFT))


@dataclass(frozen=True)
class SurfaceStrength:
    """The strength of a surface under Hertz pressure.

    Each spot is loaded `per_turn` times in a turn of the input. `roundness` is the contact's minor
    axis over its major one: 0 for a line, 1 for a circle.
    """

    body: Material
    per_turn: float = 1.0
    roundness: float = 0.0

    def limits(self, life: Life) -> tuple[float, float]:
        body = self.body
        cycles = max(self.per_turn * life.turns, 1.0)
        shape = 1 + self.roundness * (_POINT_SHAKEDOWN / _LINE_SHAKEDOWN - 1)
        hardest = _HARDEST_LINE + self.roundness * (_HARDEST_POINT - _HARDEST_LINE)
        shakedown = min(shape * _LINE_SHAKEDOWN * body.strength / math.sqrt(3), hardest)
        if body.metal:
            lasting = body.contact * min(max(_FLANK_KNEE / cycles, 1) ** _FLANK_SLOPE, _FLANK_MOST)
        else:
            pa66 = _PA66_FLOOR + _PA66_FACTOR * cycles**-_PA66_SLOPE
            lasting = body.strength / _PA66_STRENGTH * pa66
        left = heat_share(body, life.temperature)
        return left * min(shape * lasting, shakedown), left * shakedown


@dataclass(frozen=True)
class BulkStrength:
    """The strength of a body in bending or under a bearing pressure.

    The stress is `steady`, or else has `per_turn` cycles in a turn of the input. `share` scales the
    strength, as for a print that is loaded across its layers.
    """

    body: Material
    kind: Literal["bending", "pressure"] = "bending"
    steady: bool = False
    per_turn: float = 1.0
    share: float = 1.0

    def limits(self, life: Life) -> tuple[float, float]:
        body = self.body
        strength = self.share * body.strength * heat_share(body, life.temperature)
        pressed = self.kind == "pressure"
        if self.steady:
            lasting = 1.0 if body.metal else (life.hours / _TEST_HOURS) ** -_CREEP_SLOPE
        else:
            lasting = _cycling_share(body, self.per_turn * life.turns)
            lasting *= _PRESSURE_GAIN if pressed else 1
        allowed = strength * min(lasting, _MOST_LASTING)
        return allowed, strength * (_PLASTIC_HINGE if pressed else 1.0)


def _cycling_share(body: Material, cycles: float) -> float:
    """Return the share of its strength that a material bears for so many cycles."""
    if not body.metal:
        return float(max(cycles, 1.0) ** -_PLASTIC_SLOPE)
    progress = math.log(max(cycles, _METAL_FEW) / _METAL_FEW) / math.log(_METAL_KNEE / _METAL_FEW)
    return float(ENDURANCE ** min(progress, 1.0))


@dataclass(frozen=True)
class Denting:
    """The strength of `rows` of a bearing against denting by their largest load."""

    bearing: Bearing
    rows: int = 1

    def limits(self, life: Life) -> tuple[float, float]:
        running, peak = _STATIC_SAFETY[self.bearing.kind]
        rating = self.rows * self.bearing.static_rating
        return rating / running, rating / peak


@dataclass(frozen=True)
class Spalling:
    """The strength of `rows` of a bearing against fatigue under their equivalent load.

    The rings turn `per_turn` times in a turn of the input.
    """

    bearing: Bearing
    rows: int = 1
    per_turn: float = 1.0

    def limits(self, life: Life) -> tuple[float, float]:
        bearing, turns = self.bearing, self.per_turn * life.turns
        return load_for_life(bearing.dynamic_rating, self.rows, turns, bearing.rollers), math.inf
