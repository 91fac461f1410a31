"""Warnings about a motor shaft that had to be guessed, and motor keys that have no effect."""

from collections.abc import Iterator

from cadgears.catalog.motors import Motor, motor
from cadgears.core.findings import Finding
from cadgears.design.motor_table import completed
from cadgears.design.unused import Unused
from cadgears.families.common.motors import (
    DETAIL_KEYS,
    ENCODER_KEYS,
    PILOT_KEYS,
    REAR_KEYS,
    ROTOR_KEYS,
    SHAFT_KEYS,
    STATOR_KEYS,
    MotorKeys,
    is_outrunner,
    is_square,
    motor_table,
    read_motor,
    usual_key,
)


def lost_keyway(keys: MotorKeys) -> Iterator[Finding]:
    """Warn if a motor that usually has a key is given another shaft, with no key or flat."""
    found = read_motor(keys)
    if not (keys.motor and isinstance(found, Motor) and found.square):
        return
    if motor(str(completed(keys.motor).name)).key and not (found.key or keys.shaft_flat):
        changes = {"motor_shaft_key": usual_key(found.shaft)}
        yield Finding(
            code="MOTOR_SHAFT_GUESSED",
            severity="warning",
            field="motor_shaft_diameter" if keys.shaft_diameter else "motor.shaft_diameter",
            value=found.shaft,
            message=f"A {found.name} usually has a key, but this shaft is taken to have a flat, "
            f"{found.over_flat:g} mm over it.",
            fix="Measure the shaft. Give motor_shaft_flat, or the key's width as motor_shaft_key, "
            f"such as {changes['motor_shaft_key']:g}.",
            changes=changes,
        )


def unused_motor_keys(keys: MotorKeys) -> Iterator[Unused]:
    """Yield the keys that have no effect on this kind of motor."""

    def dotted(*names: str) -> list[str]:
        return [f"motor.{name}" for name in names]

    if (table := motor_table(keys)) is None:
        yield Unused([*SHAFT_KEYS, *dotted(*DETAIL_KEYS)], "There is no motor", "NO_MOTOR")
        return
    if is_outrunner(table):
        shaft = [*SHAFT_KEYS, *dotted("shaft_diameter", "shaft_length")]
        yield Unused(shaft, "The motor drives by its rotor's holes")
        if not table.encoder_spacing:
            yield Unused(dotted(*ENCODER_KEYS), "Without motor.encoder_spacing there is no encoder")
    else:
        yield Unused(dotted(*REAR_KEYS), "No part of the drive lies behind a motor with a shaft")
        yield Unused(dotted("rotor_screw"), "The motor has no rotor_holes")
    for key in ("shaft_diameter", "shaft_length"):
        if getattr(keys, key):
            yield Unused(dotted(key), f"motor_{key} says the same")
    if is_square(table):
        face = dotted(*STATOR_KEYS, *ROTOR_KEYS, *PILOT_KEYS, "thread_depth")
        yield Unused(face, "A NEMA motor has its standard face")
    elif not table.pilot_diameter:
        yield Unused(dotted("pilot_height"), "The motor has no pilot_diameter")
