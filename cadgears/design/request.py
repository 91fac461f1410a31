"""What a user asks of `size`, and the drives that it gives back."""

import math
from copy import copy
from dataclasses import dataclass, replace
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ValidationError

from cadgears.catalog.materials import MaterialName, material
from cadgears.catalog.processes import Process, process
from cadgears.core.fields import AnyCase, Length, Number, length, quantity
from cadgears.core.findings import DesignError, refusal
from cadgears.design.base import Design
from cadgears.design.keys import LOAD_KEYS, SHORTEST_LIFE, STRICT, USUAL_LIFE, Duty
from cadgears.design.motor_table import MotorKey
from cadgears.design.tables import nested
from cadgears.design.validation import explain

Goal = Literal["best", "mass", "length", "diameter"]
OUTSIDE_KEYS = ("tilting_moment", "radial_load", "axial_load")
"""The loads that the user's machine puts on the output, besides its torque."""
_SAME_RATIO = 1e-4
"""Two ratios that differ by less than this share are the same, so 10.333 may stand for 31/3."""


def _as_in_duty(key: str) -> Any:
    """Return the declaration of a key that means here what it does in `Duty`."""
    return copy(Duty.model_fields[key])


class Request(BaseModel):
    """The arguments of `size`."""

    model_config = STRICT

    ratio: Number = quantity(
        "Input speed over output speed. 20 takes either direction of turn, -20 only reversed.",
        ge=-1e6,
        le=1e6,
    )
    torque: Number | None = quantity(
        "Steady torque at the output; may be left out if peak_torque is given.",
        "N\u00b7m",
        None,
        ge=1e-6,
        le=1e7,
    )
    speed: Number = quantity("Speed of the input.", "rpm", 1000.0, ge=1e-3, le=1e6)
    life: Number = quantity("Running time at that torque and speed.", "h", 1000.0, ge=0, le=1e6)
    peak_torque: Number | None = _as_in_duty("peak_torque")
    tilting_moment: Number | None = _as_in_duty("tilting_moment")
    radial_load: Number | None = _as_in_duty("radial_load")
    axial_load: Number | None = _as_in_duty("axial_load")
    duty_cycle: Number | None = quantity(
        "The share of the time that it runs; if left out, all of it or as much as heat allows.",
        "",
        None,
        gt=0,
        le=1,
    )
    ambient_temperature: Number | None = _as_in_duty("ambient_temperature")
    max_diameter: Length | None = length("Largest outside diameter.", None, ge=1)
    max_length: Length | None = length("Largest length, without the motor.", None, ge=1)
    goal: Annotated[Goal, AnyCase] = quantity(
        "What is to be least; best weighs volume against efficiency and life.", default="best"
    )
    enclosure: Annotated[Literal["covers", "flat", "cantilever", "plates"], AnyCase] | None = (
        quantity("The housing; if left out, flat or the family's shortest.", default=None)
    )
    motor: MotorKey = quantity("The motor, by name or as a table.", default=None)
    through_bore: Length = length("A clear passage along the axis.", 0.0, ge=0)
    process: Annotated[Literal["fdm", "sla", "sls", "cnc", "edm", "laser"], AnyCase] | None = (
        quantity(
            "How the parts are made; follows the material if left out, and else is cnc.",
            default=None,
        )
    )
    material: Annotated[MaterialName, AnyCase] | None = quantity(
        "What the parts are made of; follows the process if left out.", default=None
    )

    def __init__(self, /, **values: Any) -> None:
        try:
            super().__init__(**nested(Request, values))
        except ValidationError as error:
            raise DesignError(explain(error, Request)) from None
        if not (self.torque or self.peak_torque):
            message = "This key is required, unless peak_torque is given."
            raise refusal("MISSING_KEY", "torque", None, message, "Give either, in N m.")

    def but(self, **changes: Any) -> "Request":
        """Return a changed copy, validated again. `None` puts a key back to its default."""
        values = self.model_dump(exclude_unset=True) | changes
        return Request(**{key: value for key, value in values.items() if value is not None})

    @property
    def loads(self) -> dict[str, float]:
        """The torques, moment and forces that are given, under their keys."""
        return {key: value for key in LOAD_KEYS if (value := getattr(self, key))}

    def made_by(self) -> Process:
        """Return the process, with the material."""
        usual = next(name for name in material(self.material or "steel").made_by if name != "laser")
        made = process(self.process or ("laser" if self.enclosure == "plates" else usual))
        return replace(made, material=self.material or made.material)

    def design_keys(self, enclosure: str) -> dict[str, Any]:
        """Return the keys that every design for this request has, but for its `duty_keys`."""
        duty = {key: getattr(self, key) for key in ("speed", "material", "ambient_temperature")}
        options = {"motor": self.motor, "through_bore": self.through_bore}
        return {
            "process": self.made_by().name,
            "enclosure": enclosure,
            "duty": {key: value for key, value in duty.items() if value is not None},
            **{key: value for key, value in options.items() if value},
        }

    def duty_keys(self) -> dict[str, float]:
        """Return the loads, and for how long they act."""
        life = None if self.life == USUAL_LIFE else max(self.life, SHORTEST_LIFE)
        duty = {**self.loads, "life": life, "duty_cycle": self.duty_cycle}
        return {f"duty.{key}": value for key, value in duty.items() if value}

    def accepts_ratio(self, ratio: float) -> bool:
        """Whether a drive's ratio is the one asked for.

        A positive request takes either direction.
        """
        offered = abs(ratio) if self.ratio > 0 else ratio
        return abs(offered - self.ratio) < _SAME_RATIO * abs(ratio)


@dataclass(frozen=True)
class Candidate:
    """A whole drive, with its figures under the duty that was asked for.

    Lengths are in mm, torques in N m, `life` in hours and `mass` in grams. `merits` says why
    `size` shows it: "best", "smallest", "most efficient", "longest life". `duty_cycle` is the
    share of the time that it is sized to run: under 1 if that was asked, or heat allows no more.
    """

    design: Design
    outer_diameter: float
    length: float
    efficiency: float
    life: float
    rated_torque: float
    limiting_part: str
    merits: tuple[str, ...] = ()
    mass: float = math.nan
    momentary_torque: float = math.nan
    duty_cycle: float = 1.0
