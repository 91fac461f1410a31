"""Motors: those that drive by a shaft, and outrunners whose rotor is bolted to the input."""

import math
import re
from dataclasses import dataclass
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator

from cadgears.catalog.tables import table

HOLDING_TORQUES = {"nema11": 0.1, "nema14": 0.2, "nema17": 0.45, "nema23": 1.3, "nema34": 4.5}
"""N m; usual for steppers of the catalogue's lengths, from no data sheet. They vary threefold."""


def _parse_name(value: Any) -> Any:
    """Read "NEMA 17", "nema-17" and 17 alike, and "none" as no motor."""
    text = re.sub(r"^nema|[\s_-]", "", str(value).strip().lower())
    if text.isdigit():
        return f"nema{text}"
    return None if text == "none" else text if text in table("motors") else value


MotorName = Annotated[
    Literal["nema11", "nema14", "nema17", "nema23", "nema34", "mj5208"] | None,
    BeforeValidator(_parse_name),
]


@dataclass(frozen=True)
class Motor:
    """A motor with a shaft. Sizes in mm; `shaft_length` is from the mounting face.

    A stepper is a square of side `body`, with holes on a `bolt_square`. Any other motor is round,
    of diameter `body`, and has `count` holes on a `bolt_circle`. `shaft`, `pilot`, `flange_hole`
    and `bore` are diameters. A size of 0 means that the motor lacks that feature.
    """

    name: str
    body: float
    length: float
    screw: str
    shaft: float
    shaft_length: float
    corner: float = 0.0
    """How much of each side a square body's corner chamfer takes."""
    bolt_square: float = 0.0
    bolt_circle: float = 0.0
    count: int = 4
    pilot: float = 0.0
    pilot_height: float = 0.0
    thread_depth: float = 0.0
    """The depth of its tapped holes. A motor has either these or a `flange`."""
    flange: float = 0.0
    """The thickness of a flange with plain through holes."""
    flange_hole: float = 0.0
    over_flat: float = 0.0
    """The shaft's size from its flat to the opposite side."""
    key: float = 0.0
    """The width of the shaft's key. A shaft has either this or a flat."""
    bore: float = 0.0
    peak_torque: float | None = None
    """N m; the motor's greatest torque, if it is known."""

    @property
    def square(self) -> bool:
        return not self.bolt_circle

    @property
    def circle(self) -> float:
        """The diameter of the circle through its holes."""
        return self.bolt_circle or self.bolt_square * math.sqrt(2)

    @property
    def reach(self) -> float:
        """The distance from the axis to the furthest point of the body's outline."""
        half = self.body / 2
        return math.hypot(half, half - self.corner) if self.square else half

    @property
    def title(self) -> str:
        return f"Stepper motor {self.name}" if self.square else f"Motor, {self.name}"


@dataclass(frozen=True)
class TappedCircle:
    """A circle of tapped holes in a motor: `count` of them on that `diameter`, `depth` deep."""

    count: int
    diameter: float
    screw: str
    depth: float


@dataclass(frozen=True)
class Encoder:
    """An encoder board, and the magnet that it reads. Sizes in mm.

    The board's holes are the corners of a rectangle with the sides `spacing`. If the second side is
    0 there are two holes.
    """

    spacing: tuple[float, float]
    screw: str
    magnet_diameter: float
    magnet_height: float


@dataclass(frozen=True)
class Outrunner:
    """A motor whose outer shell, the rotor, turns. Sizes in mm.

    It has a bolt pattern at each end, `length` apart. The rotor may have a `pilot` and a `bore`;
    those and `axle` are diameters. The axle ends `axle_length` beyond the stator's face.
    """

    name: str
    diameter: float
    length: float
    stator: TappedCircle
    rotor: TappedCircle
    pilot: float
    pilot_height: float
    axle: float
    axle_length: float
    bore: float
    encoder: Encoder | None
    peak_torque: float | None
    """N m; the motor's greatest torque, if it is known."""


def is_stepper(name: str) -> bool:
    return "bolt_square" in table("motors")[name]


def motor(name: str) -> Motor:
    """Return a stepper motor of the catalogue, by a name such as "nema17"."""
    return Motor(name=f"NEMA {name.removeprefix('nema')}", **table("motors")[name])


def motor_keys(name: str) -> dict[str, Any]:
    """Return the `[motor]` table that a catalogue motor other than a stepper stands for."""
    return dict(table("motors")[name])
