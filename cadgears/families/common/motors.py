"""Reads a gearbox's motor from its keys, and says what is wrong with them or has no effect."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from cadgears.catalog.fasteners import screw_sizes
from cadgears.catalog.motors import Encoder, Motor, Outrunner, TappedCircle, is_stepper, motor
from cadgears.core.findings import Changes, Finding, Unfit, above, below
from cadgears.core.words import a_size
from cadgears.design.motor_table import MotorTable, completed
from cadgears.design.unused import Unused

SHAFT_KEYS = ("motor_shaft_diameter", "motor_shaft_flat", "motor_shaft_key", "motor_shaft_length")
_ROTOR = ("rotor_holes", "rotor_circle_diameter", "rotor_screw")
_STATOR = ("diameter", "stator_holes", "stator_circle_diameter", "stator_screw")
_ENCODER = ("encoder_cross_spacing", "encoder_screw", "magnet_diameter", "magnet_height")
_BEHIND = ("axle_diameter", "axle_length", "encoder_spacing", *_ENCODER)
_PILOT = ("pilot_diameter", "pilot_height")
_DETAILS = (*_BEHIND, *_PILOT, "rotor_screw", "thread_depth", "bore", "peak_torque")
_WIDEST_KEY = 0.4
"""As a share of its shaft; parallel keys to DIN 6885 reach 0.38."""
_LEAST_WALL = 0.5
"""mm; the least metal that a real motor has round a hole."""
_LEAST_LAND = 1.0
"""mm; between a screw's head and a pilot or a shaft."""
_LEAST_OVER_FLAT = 0.7
"""The share of a motor's shaft that its flat leaves; less is taken for a mistyped size. A
judgement."""
_SHALLOWEST_FLAT = 0.2
"""mm; a shallower flat drives nothing. A judgement."""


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
    if (table := _table(keys)) is None:
        return None
    found = _outrunner(table) if _is_outrunner(table) else _with_shaft(table, keys)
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


def _table(keys: MotorKeys) -> MotorTable | None:
    """Return the completed table. One that holds only details, such as a pilot, is no motor."""
    table = completed(keys.motor) if keys.motor else None
    return table if table and table.model_fields_set - set(_DETAILS) else None


def _is_outrunner(table: MotorTable) -> bool:
    return not _is_square(table) and bool(table.rotor_holes or table.rotor_circle_diameter)


def _is_square(table: MotorTable) -> bool:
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


def _usual_body(table: MotorTable) -> dict[str, float]:
    circle = table.stator_circle_diameter or round(0.6 * (table.diameter or 42))
    widest = max(circle, table.rotor_circle_diameter or 0)
    return {
        "diameter": math.ceil(1.6 * widest),
        "length": 30,
        "stator_holes": 4,
        "stator_circle_diameter": circle,
    }


def _body(table: MotorTable) -> tuple[float, float]:
    """Return the diameter and the length from a table that is known to hold them."""
    assert table.diameter
    assert table.length
    return table.diameter, table.length


def _holes(table: MotorTable, end: str, inside: float, what: str) -> TappedCircle:
    """Return the stator's or the rotor's holes, whose screws must clear a diameter `inside`."""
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
    deepest = length / 2 - 1
    if table.thread_depth and table.thread_depth > deepest:
        message = f"A motor {length:g} mm long has threads of up to {deepest:g} mm."
        key = "motor.thread_depth"
        raise Unfit("MOTOR_HOLES", key, deepest, message, {key: deepest})
    return TappedCircle(
        count, circle, screw, table.thread_depth or min(size.diameter + 0.5, deepest)
    )


def _wall_round_bore(table: MotorTable, key: str, size: float, what: str) -> None:
    if table.bore and size and size < (least := table.bore + 2 * _LEAST_WALL):
        message = f"Round a bore of {table.bore:g} mm, {what} is at least {least:g} mm."
        narrower = [{"motor.bore": size - 2 * _LEAST_WALL}] * (size >= 2)
        raise Unfit("MOTOR_BORE", key, least, message, *narrower, {"motor.bore": None})


def _pilot(table: MotorTable) -> tuple[float, float]:
    if not table.pilot_diameter:
        return 0.0, 0.0
    return table.pilot_diameter, table.pilot_height or 2.0


def _outrunner(table: MotorTable) -> Outrunner:
    _require(table, **_usual_body(table), rotor_holes=3, rotor_circle_diameter=17)
    diameter, length = _body(table)
    bore, (pilot, pilot_height) = table.bore or 0.0, _pilot(table)
    axle = table.axle_diameter or max(5.0, bore + 2 * _LEAST_WALL)
    _wall_round_bore(table, "motor.axle_diameter", axle, "the axle")
    _wall_round_bore(table, "motor.pilot_diameter", pilot, "the pilot")
    encoder = None
    if table.encoder_spacing:
        cross = table.encoder_cross_spacing
        encoder = Encoder(
            spacing=(table.encoder_spacing, table.encoder_spacing if cross is None else cross),
            screw=table.encoder_screw or "m2.5",
            magnet_diameter=table.magnet_diameter or 6.0,
            magnet_height=table.magnet_height or 2.5,
        )
    return Outrunner(
        name=table.name or f"{table.diameter:g} mm",
        diameter=diameter,
        length=length,
        stator=_holes(table, "stator", axle, "the axle"),
        rotor=_holes(table, "rotor", max(pilot, bore), "the pilot" if pilot else "the bore"),
        pilot=pilot,
        pilot_height=pilot_height,
        axle=axle,
        axle_length=table.axle_length or 0.0,
        bore=bore,
        encoder=encoder,
        peak_torque=table.peak_torque,
    )


def _stock(table: MotorTable, keys: MotorKeys) -> Motor:
    """Return the motor before its shaft's flat or key is settled."""
    if table.name and _is_square(table):
        stock = motor(table.name)
        return replace(stock, length=max(table.length or stock.length, 2 * stock.flange))
    shaft = keys.shaft_diameter or table.shaft_diameter
    length = keys.shaft_length or table.shaft_length
    table = table.model_copy(update={"shaft_diameter": shaft, "shaft_length": length})
    _require(table, **_usual_body(table), shaft_diameter=5, shaft_length=20)
    assert shaft
    assert length
    body, body_length = _body(table)
    pilot, pilot_height = _pilot(table)
    holes = _holes(table, "stator", max(pilot, shaft), "the pilot" if pilot else "the shaft")
    if pilot and pilot < shaft + 2 * _LEAST_WALL:
        key, least = "motor.pilot_diameter", shaft + 2 * _LEAST_WALL
        message = f"A pilot round {a_size(shaft)} shaft is at least {least:g} mm."
        raise Unfit("MOTOR_SHAFT", key, least, message, {key: least}, {key: None})
    if pilot_height > (most := length / 4):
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
        thread_depth=holes.depth + 0.5,
    )


def _with_shaft(table: MotorTable, keys: MotorKeys) -> Motor:
    stock = _stock(table, keys)
    found = replace(
        stock,
        shaft=keys.shaft_diameter or table.shaft_diameter or stock.shaft,
        shaft_length=keys.shaft_length or table.shaft_length or stock.shaft_length,
        bore=table.bore or 0.0,
        peak_torque=table.peak_torque,
    )
    shaft = found.shaft
    if stock.square and shaft > (most := stock.pilot - 4):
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
        found = _flatted(found, keys.shaft_flat or shaft - (0.5 if shaft < 10 else 1.2))
    core = shaft - 1.2 * found.key if found.key else 2 * found.over_flat - shaft
    _wall_round_bore(table, "motor.bore", core, "the shaft, inside its flat or keyway,")
    return found


def _flatted(found: Motor, flat: float) -> Motor:
    shaft = found.shaft
    if not _LEAST_OVER_FLAT * shaft <= flat <= shaft - _SHALLOWEST_FLAT:
        message = (
            f"Over its flat, {a_size(shaft)} shaft measures between "
            f"{_LEAST_OVER_FLAT * shaft:.3g} and {shaft - _SHALLOWEST_FLAT:g} mm."
        )
        limit = (
            _LEAST_OVER_FLAT * shaft
            if flat < _LEAST_OVER_FLAT * shaft
            else shaft - _SHALLOWEST_FLAT
        )
        raise Unfit("MOTOR_SHAFT", "motor_shaft_flat", limit, message)
    return replace(found, over_flat=flat, key=0.0)


def _keyed(found: Motor, key: float, flat: float | None) -> Motor:
    if flat is not None:
        message = "A motor's shaft drives by a flat or by a key, and both are given."
        remedies = {"motor_shaft_flat": None}, {"motor_shaft_key": None}
        raise Unfit("MOTOR_SHAFT", "motor_shaft_flat", None, message, *remedies)
    if key > (widest := _WIDEST_KEY * found.shaft):
        message = (
            f"{a_size(found.shaft).capitalize()} shaft has room for a key of up to {widest:.3g} mm."
        )
        usual = {"motor_shaft_key": _usual_key(found.shaft)}
        raise Unfit("MOTOR_SHAFT", "motor_shaft_key", widest, message, usual)
    return replace(found, key=key, over_flat=0.0)


def _usual_key(shaft: float) -> float:
    """Return a first guess at a key's width: a quarter of the shaft, as in the inch series."""
    return max(1.0, round(shaft / 4, 3))


def lost_keyway(keys: MotorKeys) -> Iterator[Finding]:
    """Warn where a motor's usual key went with its usual shaft, and nothing says what came."""
    found = read_motor(keys)
    if not (keys.motor and isinstance(found, Motor) and found.square):
        return
    if motor(str(completed(keys.motor).name)).key and not (found.key or keys.shaft_flat):
        changes = {"motor_shaft_key": _usual_key(found.shaft)}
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
    def dotted(*names: str) -> list[str]:
        return [f"motor.{name}" for name in names]

    if (table := _table(keys)) is None:
        yield Unused([*SHAFT_KEYS, *dotted(*_DETAILS)], "There is no motor", "NO_MOTOR")
        return
    if _is_outrunner(table):
        shaft = [*SHAFT_KEYS, *dotted("shaft_diameter", "shaft_length")]
        yield Unused(shaft, "The motor drives by its rotor's holes")
        if not table.encoder_spacing:
            yield Unused(dotted(*_ENCODER), "Without motor.encoder_spacing there is no encoder")
    else:
        yield Unused(dotted(*_BEHIND), "No part of the drive lies behind a motor with a shaft")
        yield Unused(dotted("rotor_screw"), "The motor has no rotor_holes")
    for key in ("shaft_diameter", "shaft_length"):
        if getattr(keys, key):
            yield Unused(dotted(key), f"motor_{key} says the same")
    if _is_square(table):
        face = dotted(*_STATOR, *_ROTOR, *_PILOT, "thread_depth")
        yield Unused(face, "A NEMA motor has its standard face")
    elif not table.pilot_diameter:
        yield Unused(dotted("pilot_height"), "The motor has no pilot_diameter")
