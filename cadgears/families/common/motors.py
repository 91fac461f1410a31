"""Reads a gearbox's motor from its keys, and refuses keys that describe no real motor."""

import math
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from cadgears.catalog.fasteners import screw_sizes
from cadgears.catalog.motors import Encoder, Motor, Outrunner, TappedCircle, is_stepper, motor
from cadgears.core.findings import Changes, Unfit, above, below
from cadgears.core.words import a_size
from cadgears.design.motor_table import MotorTable, completed
from cadgears.hardware.motor_seat import KEYWAY_DEPTH

SHAFT_KEYS = ("motor_shaft_diameter", "motor_shaft_flat", "motor_shaft_key", "motor_shaft_length")
ROTOR_KEYS = ("rotor_holes", "rotor_circle_diameter", "rotor_screw")
STATOR_KEYS = ("diameter", "stator_holes", "stator_circle_diameter", "stator_screw")
ENCODER_KEYS = ("encoder_cross_spacing", "encoder_screw", "magnet_diameter", "magnet_height")
REAR_KEYS = ("axle_diameter", "axle_length", "encoder_spacing", *ENCODER_KEYS)
"""The keys that describe the back of an outrunner."""
PILOT_KEYS = ("pilot_diameter", "pilot_height")
DETAIL_KEYS = (*REAR_KEYS, *PILOT_KEYS, "rotor_screw", "thread_depth", "bore", "peak_torque")
"""The keys that describe no motor by themselves."""
_WIDEST_KEY = 0.4
"""The widest shaft key, over the shaft's diameter. Parallel keys to DIN 6885 reach 0.38."""
_LEAST_WALL = 0.5
"""mm; the least metal that a real motor has round a hole."""
_LEAST_LAND = 1.0
"""mm; the least clearance, on the diameter, between screw heads and a pilot or a shaft."""
_LEAST_OVER_FLAT = 0.7
"""The share of a motor's shaft that its flat leaves; less is taken for a mistyped size. A
judgement."""
_SHALLOWEST_FLAT = 0.2
"""mm; a shallower flat drives nothing. A judgement."""
_EXAMPLE_DIAMETER = 42
"""mm; the motor that a fix's example values describe where no size is given."""
_EXAMPLE_CIRCLE, _EXAMPLE_BODY = 0.6, 1.6
"""Proportions of a fix's example motor: its bolt circle over its body's diameter, and its body's
diameter over its widest bolt circle."""
_USUAL_PILOT_HEIGHT = 2.0
"""mm; the pilot's height if the motor table leaves it out, as on a NEMA 17."""
_USUAL_AXLE = 5.0
"""mm; an outrunner's axle, if the table leaves it out."""
_USUAL_MAGNET_DIAMETER, _USUAL_MAGNET_HEIGHT = 6.0, 2.5
"""mm; an encoder's magnet, if the table leaves it out."""
_THREAD_OVER_SCREW = 0.5
"""mm; a thread of unknown depth is taken to be this much deeper than wide."""
_TIP_ROOM = 0.5
"""mm; a motor's hole is taken to be this much deeper than its usable thread."""
_THREAD_TO_MIDDLE = 1
"""mm; a thread ends at least this far short of the motor's middle."""
_HIGHEST_PILOT = 1 / 4
"""The highest pilot, over the shaft's length; more leaves too little to grip. A judgement."""
_PILOT_OVER_SHAFT = 4
"""mm; the least by which a square motor's pilot is wider than its shaft. A judgement."""
_THIN_SHAFT_FLAT, _THICK_SHAFT_FLAT = 0.5, 1.2
"""mm; the depth taken for a flat that is not given."""
_THICK_SHAFT = 10
"""mm; from here on a shaft takes the deeper flat."""


class MotorKeys(NamedTuple):
    """The keys of a design that say what its motor is; the last four are `SHAFT_KEYS`."""

    motor: str | MotorTable | None
    through_bore: float
    shaft_diameter: float | None
    shaft_flat: float | None
    shaft_key: float | None
    shaft_length: float | None


@lru_cache(maxsize=64)
def read_motor(keys: MotorKeys) -> Motor | Outrunner | None:
    """Return the motor, or raise `Unfit` if its keys describe none that could be fitted."""
    if (table := motor_table(keys)) is None:
        return None
    found = _outrunner(table) if is_outrunner(table) else _with_shaft(table, keys)
    if keys.through_bore > found.bore:
        remedies: list[Changes] = [{"motor": None}, {"through_bore": None}]
        if not found.bore:
            message = "A motor on the axis would block the through bore."
            raise Unfit("BORE_BLOCKED", "motor", None, message, *remedies)
        message = f"The hole through the motor is only {found.bore:g} mm wide."
        raise Unfit("BORE_BLOCKED", "through_bore", None, message, {"through_bore": found.bore})
    if keys.through_bore and table.encoder_spacing and isinstance(found, Outrunner):
        message = "An encoder's magnet lies on the axis, and would block the through bore."
        remedies = [{"motor.encoder_spacing": None}, {"through_bore": None}]
        raise Unfit("BORE_BLOCKED", "motor.encoder_spacing", None, message, *remedies, guess=False)
    return found


def motor_table(keys: MotorKeys) -> MotorTable | None:
    """Return the completed motor table; None if there is none, or it has only `DETAIL_KEYS`."""
    table = completed(keys.motor) if keys.motor else None
    return table if table and table.model_fields_set - set(DETAIL_KEYS) else None


def is_outrunner(table: MotorTable) -> bool:
    return not is_square(table) and bool(table.rotor_holes or table.rotor_circle_diameter)


def is_square(table: MotorTable) -> bool:
    """Whether the table names a standard stepper motor, which has a square face."""
    return table.name is not None and is_stepper(table.name)


def _require(table: MotorTable, **examples: float) -> None:
    """Refuse a table that lacks one of these keys. The fix holds only a likely value for each."""
    missing = {f"motor.{k}": value for k, value in examples.items() if getattr(table, k) is None}
    if missing:
        message = (
            f"The motor lacks {', '.join(missing)}. Take the values from its drawing; "
            "those below are only examples."
        )
        if "motor.shaft_diameter" in missing:
            message += " An outrunner has rotor_holes and rotor_circle_diameter instead of a shaft."
        raise Unfit("MOTOR_INCOMPLETE", next(iter(missing)), None, message, missing)


def _example_body(table: MotorTable) -> dict[str, float]:
    """Return likely values for the keys of the motor's body, for a fix to show."""
    circle = table.stator_circle_diameter or round(
        _EXAMPLE_CIRCLE * (table.diameter or _EXAMPLE_DIAMETER)
    )
    widest = max(circle, table.rotor_circle_diameter or 0)
    return {
        "diameter": math.ceil(_EXAMPLE_BODY * widest),
        "length": 30,
        "stator_holes": 4,
        "stator_circle_diameter": circle,
    }


def _body(table: MotorTable) -> tuple[float, float]:
    """Return the diameter and the length from a table that is known to hold them."""
    assert table.diameter
    assert table.length
    return table.diameter, table.length


def _tapped_circle(table: MotorTable, end: str, inside: float, what: str) -> TappedCircle:
    """Return the bolt circle on the motor's `end`, "stator" or "rotor", or raise `Unfit`.

    The screws' heads must clear the diameter `inside`, which messages call `what`.
    """
    screw, count = getattr(table, f"{end}_screw") or "m3", getattr(table, f"{end}_holes")
    size, circle = screw_sizes()[screw], getattr(table, f"{end}_circle_diameter")
    key = f"motor.{end}_circle_diameter"
    diameter, length = _body(table)
    spaced = (size.head + 2 * _LEAST_WALL) / math.sin(math.pi / count)
    least = max(spaced, inside + size.head + _LEAST_LAND)
    if circle < least:
        message = (
            f"The heads of {count} {size.name} screws clear "
            f"{'each other' if least == spaced else what} only on a circle of {least:.3g} mm "
            "or more."
        )
        raise Unfit("MOTOR_HOLES", key, least, message, {key: above(least)})
    if circle > (most := diameter - size.diameter - 2 * _LEAST_WALL):
        message = f"{size.name} holes lie inside this motor only on a circle of up to {most:g} mm."
        wider = {"motor.diameter": above(diameter + circle - most)}
        raise Unfit(
            "MOTOR_HOLES", key, most, message, *[{key: below(most)}] * (most > least), wider
        )
    deepest = length / 2 - _THREAD_TO_MIDDLE
    if table.thread_depth and table.thread_depth > deepest:
        message = f"A motor {length:g} mm long has threads of up to {deepest:g} mm."
        key = "motor.thread_depth"
        raise Unfit("MOTOR_HOLES", key, deepest, message, {key: deepest})
    return TappedCircle(
        count, circle, screw, table.thread_depth or min(size.diameter + _THREAD_OVER_SCREW, deepest)
    )


def _check_wall_round_bore(table: MotorTable, key: str, size: float, what: str) -> None:
    """Raise `Unfit` if something of this `size` leaves no wall round the motor's bore."""
    if table.bore and size and size < (least := table.bore + 2 * _LEAST_WALL):
        message = f"Round a bore of {table.bore:g} mm, {what} is at least {least:g} mm."
        narrower = [{"motor.bore": size - 2 * _LEAST_WALL}] * (size >= 2)
        raise Unfit("MOTOR_BORE", key, least, message, *narrower, {"motor.bore": None})


def _pilot(table: MotorTable) -> tuple[float, float]:
    """Return the pilot's diameter and height; zeros if there is none."""
    if not table.pilot_diameter:
        return 0.0, 0.0
    return table.pilot_diameter, table.pilot_height or _USUAL_PILOT_HEIGHT


def _outrunner(table: MotorTable) -> Outrunner:
    _require(table, **_example_body(table), rotor_holes=3, rotor_circle_diameter=17)
    diameter, length = _body(table)
    bore = table.bore or 0.0
    pilot, pilot_height = _pilot(table)
    axle = table.axle_diameter or max(_USUAL_AXLE, bore + 2 * _LEAST_WALL)
    _check_wall_round_bore(table, "motor.axle_diameter", axle, "the axle")
    _check_wall_round_bore(table, "motor.pilot_diameter", pilot, "the pilot")
    encoder = None
    if table.encoder_spacing:
        cross = table.encoder_cross_spacing
        encoder = Encoder(
            spacing=(table.encoder_spacing, table.encoder_spacing if cross is None else cross),
            screw=table.encoder_screw or "m2.5",
            magnet_diameter=table.magnet_diameter or _USUAL_MAGNET_DIAMETER,
            magnet_height=table.magnet_height or _USUAL_MAGNET_HEIGHT,
        )
    return Outrunner(
        name=table.name or f"{table.diameter:g} mm",
        diameter=diameter,
        length=length,
        stator=_tapped_circle(table, "stator", axle, "the axle"),
        rotor=_tapped_circle(
            table, "rotor", max(pilot, bore), "the pilot" if pilot else "the bore"
        ),
        pilot=pilot,
        pilot_height=pilot_height,
        axle=axle,
        axle_length=table.axle_length or 0.0,
        bore=bore,
        encoder=encoder,
        peak_torque=table.peak_torque,
    )


def _motor_body(table: MotorTable, keys: MotorKeys) -> Motor:
    """Return the motor before its shaft's flat or key is settled."""
    if table.name and is_square(table):
        stock = motor(table.name)
        return replace(stock, length=max(table.length or stock.length, 2 * stock.flange))
    shaft = keys.shaft_diameter or table.shaft_diameter
    length = keys.shaft_length or table.shaft_length
    table = table.model_copy(update={"shaft_diameter": shaft, "shaft_length": length})
    _require(table, **_example_body(table), shaft_diameter=5, shaft_length=20)
    assert shaft
    assert length
    body, body_length = _body(table)
    pilot, pilot_height = _pilot(table)
    holes = _tapped_circle(
        table, "stator", max(pilot, shaft), "the pilot" if pilot else "the shaft"
    )
    if pilot and pilot < shaft + 2 * _LEAST_WALL:
        key, least = "motor.pilot_diameter", shaft + 2 * _LEAST_WALL
        message = f"A pilot round {a_size(shaft)} shaft is at least {least:g} mm."
        raise Unfit("MOTOR_SHAFT", key, least, message, {key: least}, {key: None})
    if pilot_height > (most := _HIGHEST_PILOT * length):
        key = "motor.pilot_height"
        message = f"A pilot over {most:.3g} mm high leaves too little of this shaft to grip."
        raise Unfit("MOTOR_SHAFT", key, most, message, {key: below(most)})
    return Motor(
        name=table.name or f"{table.diameter:g} mm",
        body=body,
        length=body_length,
        screw=holes.screw,
        shaft=shaft,
        shaft_length=length,
        bolt_circle=holes.diameter,
        count=holes.count,
        pilot=pilot,
        pilot_height=pilot_height,
        thread_depth=holes.depth + _TIP_ROOM,
    )


def _with_shaft(table: MotorTable, keys: MotorKeys) -> Motor:
    """Return a motor that drives by its shaft, with that shaft's flat or key."""
    stock = _motor_body(table, keys)
    found = replace(
        stock,
        shaft=keys.shaft_diameter or table.shaft_diameter or stock.shaft,
        shaft_length=keys.shaft_length or table.shaft_length or stock.shaft_length,
        bore=table.bore or 0.0,
        peak_torque=table.peak_torque,
    )
    shaft = found.shaft
    if stock.square and shaft > (most := stock.pilot - _PILOT_OVER_SHAFT):
        message = (
            f"{a_size(stock.pilot).capitalize()} pilot has room for a shaft of up to {most:g} mm."
        )
        if keys.shaft_diameter:
            raise Unfit("MOTOR_SHAFT", "motor_shaft_diameter", most, message)
        key = "motor.shaft_diameter"
        raise Unfit("MOTOR_SHAFT", key, most, message, {key: most})
    if keys.shaft_key:
        found = _keyed(found, keys.shaft_key, keys.shaft_flat)
    elif not (stock.square and shaft == stock.shaft and keys.shaft_flat is None):
        usual_depth = _THIN_SHAFT_FLAT if shaft < _THICK_SHAFT else _THICK_SHAFT_FLAT
        found = _flatted(found, keys.shaft_flat or shaft - usual_depth)
    core = shaft - 2 * KEYWAY_DEPTH * found.key if found.key else 2 * found.over_flat - shaft
    _check_wall_round_bore(table, "motor.bore", core, "the shaft, inside its flat or keyway,")
    return found


def _flatted(found: Motor, flat: float) -> Motor:
    """Return the motor with a flat on its shaft, which measures `flat` over it."""
    shaft = found.shaft
    least, most = _LEAST_OVER_FLAT * shaft, shaft - _SHALLOWEST_FLAT
    if not least <= flat <= most:
        message = (
            f"Over its flat, {a_size(shaft)} shaft measures between {least:.3g} and {most:g} mm."
        )
        limit = least if flat < least else most
        raise Unfit("MOTOR_SHAFT", "motor_shaft_flat", limit, message)
    return replace(found, over_flat=flat, key=0.0)


def _keyed(found: Motor, key: float, flat: float | None) -> Motor:
    """Return the motor with a key of this width."""
    if flat is not None:
        message = "A motor's shaft drives by a flat or by a key, and both are given."
        remedies = {"motor_shaft_flat": None}, {"motor_shaft_key": None}
        raise Unfit("MOTOR_SHAFT", "motor_shaft_flat", None, message, *remedies)
    if key > (widest := _WIDEST_KEY * found.shaft):
        message = (
            f"{a_size(found.shaft).capitalize()} shaft has room for a key of up to {widest:.3g} mm."
        )
        usual = {"motor_shaft_key": usual_key(found.shaft)}
        raise Unfit("MOTOR_SHAFT", "motor_shaft_key", widest, message, usual)
    return replace(found, key=key, over_flat=0.0)


def usual_key(shaft: float) -> float:
    """Return a first guess at a key's width: a quarter of the shaft, as in the inch series."""
    return max(1.0, round(shaft / 4, 3))
