"""The key `motor`: a catalogue name, or a table that describes any motor."""

from collections.abc import Mapping
from functools import cache
from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, TypeAdapter

from cadgears.catalog.fasteners import ScrewName
from cadgears.catalog.motors import MotorName, is_stepper, motor_keys
from cadgears.core.fields import AnyCase, Count, Length, Number, quantity
from cadgears.core.fields import length as size
from cadgears.design.keys import STRICT

Screw = Annotated[ScrewName, AnyCase]


class MotorTable(BaseModel):
    """The table `motor`: a motor with a shaft, or an outrunner that is bolted to the input."""

    model_config = STRICT

    name: MotorName = quantity("A catalogue motor, which the other keys amend.", default=None)
    diameter: Length | None = size("Outside of the motor.", None, ge=10, le=400)
    length: Length | None = size("The motor's body, from face to face.", None, ge=8, le=400)
    stator_holes: Count | None = quantity(
        "Tapped holes by which the motor is held.", default=None, ge=2, le=12
    )
    stator_circle_diameter: Length | None = size(
        "Circle through the stator's holes.", None, ge=5, le=400
    )
    stator_screw: Screw | None = quantity("The stator's threads; M3 if left out.", default=None)
    shaft_diameter: Length | None = size(
        "The motor's shaft; leave it out for an outrunner, which drives by its rotor.",
        None,
        ge=3,
        le=30,
    )
    shaft_length: Length | None = size("The shaft, from the mounting face.", None, ge=10, le=80)
    rotor_holes: Count | None = quantity(
        "Tapped holes in an outrunner's rotor, by which it drives the input.",
        default=None,
        ge=2,
        le=12,
    )
    rotor_circle_diameter: Length | None = size(
        "Circle through the rotor's holes.", None, ge=5, le=400
    )
    rotor_screw: Screw | None = quantity("The rotor's threads; M3 if left out.", default=None)
    thread_depth: Length | None = size(
        "How deep a screw may go into the motor; its diameter plus 0.5 mm if left out.",
        None,
        ge=2,
        le=20,
    )
    pilot_diameter: Length | None = size(
        "A boss to centre on, round the shaft or on the rotor.", None, ge=2, le=300
    )
    pilot_height: Length | None = size(
        "Height of that boss; 2 mm if left out.", None, ge=0.5, le=10
    )
    bore: Length | None = size("A hole right through the motor.", None, ge=1, le=300)
    peak_torque: Number | None = quantity(
        "The most that the motor gives.", "N\u00b7m", None, ge=1e-4, le=1e4
    )
    axle_diameter: Length | None = size(
        "An outrunner's axle, where it shows in the stator; 5 mm if left out.", None, ge=2, le=300
    )
    axle_length: Length | None = size(
        "How far the axle stands out of the stator's face; flush if left out.", None, ge=0, le=40
    )
    encoder_spacing: Length | None = size(
        "Between the holes of an encoder's board. Adds a seat for it behind an outrunner.",
        None,
        ge=8,
        le=200,
    )
    encoder_cross_spacing: Length | None = size(
        "Between the board's holes the other way, if that differs; 0 for only two holes.",
        None,
        ge=0,
        le=200,
    )
    encoder_screw: Screw | None = quantity(
        "Holds the encoder's board; M2.5 if left out.", default=None
    )
    magnet_diameter: Length | None = size(
        "The encoder's magnet; 6 mm if left out.", None, ge=2, le=30
    )
    magnet_height: Length | None = size(
        "The encoder's magnet; 2.5 mm if left out.", None, ge=1, le=10
    )


@cache
def _names() -> TypeAdapter[Any]:
    return TypeAdapter(MotorName)


def _name_or_table(value: Any) -> Any:
    """Validate the value as a name or as a table, so that an error speaks of only one of them."""
    if not isinstance(value, Mapping | MotorTable):
        return _names().validate_python(value)
    given = MotorTable.model_validate(value).model_dump(exclude_none=True)
    return MotorTable(**given) if given.keys() - {"name"} else given.get("name")


MotorKey = Annotated[MotorName | MotorTable, BeforeValidator(_name_or_table)]


def completed(motor: str | MotorTable) -> MotorTable:
    """Return the table, filled in from the catalogue. A stepper's sizes are not among its keys."""
    given = (
        motor.model_dump(exclude_none=True) if isinstance(motor, MotorTable) else {"name": motor}
    )
    if "name" not in given or is_stepper(given["name"]):
        return MotorTable(**given)
    return MotorTable(**motor_keys(given["name"]) | given)
