"""Sizes a stage and its covers together: what the user left open is chosen to fit."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from cadgears.catalog.bearings import Bearing
from cadgears.core.findings import Unfit
from cadgears.enclosures.casing.housing import Casing
from cadgears.enclosures.casing.motor_plate import CoverPlate, plan_cover_plate
from cadgears.enclosures.casing.plan import plan_casing
from cadgears.enclosures.common.rules import PIN_SIZE_WEIGHT
from cadgears.enclosures.covers.assembly import Covers
from cadgears.enclosures.covers.carrier import Carrier, plan_carrier
from cadgears.enclosures.covers.hub_plate import HubPlate, plan_hub_plate
from cadgears.enclosures.covers.layout import DOWEL_LENGTH_STEP, pin_recess, spacer_radius
from cadgears.hardware.bought import seat_diameter
from cadgears.hardware.choice import cam_bearing
from cadgears.hardware.hubs import FLANGE_OVER_BORE
from cadgears.hardware.input_end import SHAFT_OVER_LEAST_RADIUS, least_shaft_radius
from cadgears.hardware.motor_cage import carrier_footing
from cadgears.hardware.outrunner import OutrunnerMount
from cadgears.hardware.outrunner_plan import plan_outrunner
from cadgears.stages.pin.choices import StageChoices
from cadgears.stages.pin.crank import Crank, check_flat, least_cam_bore
from cadgears.stages.pin.output_pins import (
    OutputPins,
    no_disc_bearing,
    pin_diameters,
    plan_output_pins,
)
from cadgears.stages.pin.rims import PinSide
from cadgears.stages.pin.ring_pins import (
    orbiting_mass,
    plan_pins,
    require_held_ends,
    solid_radius,
    throat_radius,
)
from cadgears.stages.pin.rollers import Roller
from cadgears.stages.pin.stage import Stage
from cadgears.stages.pin.wheels import dowels_fall_out

_USUAL_SHAFT = 0.11
"""The input shaft's diameter as a share of the pin circle's. A judgement."""
_THIN_WALL_COST = 1.5
"""The search's penalty for thin walls: about that of output pins at half the wanted diameter."""


class _Attempt(NamedTuple):
    """One set of sizes to try. The `cost` says how far they fall short of the wanted ones."""

    cost: float
    wall: float
    pin_diameter: float
    input_bearings: list[Bearing]


def plan_covers(choices: StageChoices) -> Covers:
    """Return the drive with the strongest output pins, shaft and walls that fit."""
    for key, usual in (
        ("pin_style", ("dowel", "integral", "roller")),
        ("output_pin_style", (None, "dowel")),
    ):
        if (style := getattr(choices, key)) not in usual:
            message = f'The enclosure "covers" has no place for pins of the style "{style}".'
            raise Unfit("NEEDS_FLAT", key, None, message, {"enclosure": "flat"}, {key: None})
    require_held_ends(choices)
    pins = plan_pins(choices)
    faults = []
    gap = choices.process.gap
    solid = solid_radius(choices, pins)
    for _, wall, diameter, shafts in sorted(_attempts(choices), key=lambda attempt: attempt.cost):
        reach = _cavity_limit(choices, pins) - gap - diameter / 2 - wall
        try:
            output = plan_output_pins(choices, diameter, wall, solid, reach)
            return _fit_housing(choices, pins, output, shafts)
        except Unfit as unfit:
            faults.append(unfit)
    raise faults[-1]


def _attempts(choices: StageChoices) -> Iterator[_Attempt]:
    """Yield each combination of the discs' wall, the output pins and the input bearings."""
    process, hardware = choices.process, choices.hardware
    diameters = pin_diameters(choices)
    least = least_shaft_radius(
        process, hardware.motor_face, hardware.through_bore, process.thin_wall
    )
    full_walled = least_shaft_radius(
        process, hardware.motor_face, hardware.through_bore, process.wall
    )
    wanted = max(_USUAL_SHAFT * choices.size, SHAFT_OVER_LEAST_RADIUS * full_walled)
    for shafts in hardware.shaft_bearings(least, wanted):
        for diameter in diameters:
            cost = PIN_SIZE_WEIGHT * math.log(diameters[0] / diameter)
            cost += math.log(wanted / shafts[0].bore)
            yield _Attempt(cost, process.wall, diameter, shafts)
            yield _Attempt(cost + _THIN_WALL_COST, process.thin_wall, diameter, shafts)


def _cavity_limit(choices: StageChoices, pins: PinSide) -> float:
    """Return the largest radius to which a cover may be hollowed."""
    if choices.gear.side < 0:
        return choices.gear.root_radius
    if choices.pin_style == "integral":
        return pins.rim.back
    return choices.gear.radius - (pins.held + pins.allowance) / 2 - choices.process.thin_wall


def _crank(choices: StageChoices, pins: PinSide, output: OutputPins, shaft: Bearing) -> Crank:
    """Return the eccentric shaft for this input bearing, with a counterweight for a lone disc."""
    eccentricity = choices.gear.eccentricity
    process = choices.process.of("shaft")
    one_piece = choices.discs == 2 and not process.needs_support
    bore = least_cam_bore(shaft, eccentricity, process, one_piece)
    room = output.room_for_bearing - process.of("discs").seat_allowance
    found = cam_bearing(choices.disc_bearing, process, bore, room, choices.thickness)
    if found is None:
        raise no_disc_bearing(choices, output, bore)
    bearing, rows = found
    crank = Crank(
        process,
        eccentricity=eccentricity,
        phases=choices.motion.phases,
        thickness=choices.thickness,
        bearing=bearing,
        rows=rows,
        shaft_bearing=shaft,
        one_piece=one_piece,
        bore=choices.hardware.through_bore,
    )
    if choices.discs > 1:
        return crank
    mass = orbiting_mass(choices, pins, output, seat_diameter(crank.bearing, process))
    radius = output.spacer_bore(process) - process.gap
    return replace(crank, weight=crank.counterweight(mass, radius))


def _fit_housing(
    choices: StageChoices, pins: PinSide, output: OutputPins, shafts: list[Bearing]
) -> Covers:
    """Return the whole drive round these output pins, or raise `Unfit`.

    It has the first of the input bearings `shafts` that leaves room for the carrier and the motor.
    """
    process, gear, motor = choices.process, choices.gear, choices.hardware.motor
    crank = _crank(choices, pins, output, shafts[0])
    limit = _cavity_limit(choices, pins)
    held_in_covers = gear.side > 0 and choices.pin_style != "integral"
    casing = plan_casing(
        choices.hardware.threads("screw", choices.size),
        solid=pins.rim.back if gear.side > 0 else gear.root_radius,
        cavity=gear.radius + (pins.held + pins.allowance) / 2 if held_in_covers else limit,
        clear=motor.reach + process.gap if motor and not choices.ring_output else 0.0,
        bottom=crank.bottom - process.gap,
        top=crank.top + process.gap,
        request=choices.hardware.mounting,
    )
    cover = casing.least_cover
    if held_in_covers:
        # The next stock length of dowel may deepen each cover's groove by half a step.
        groove = pin_recess(pins.held, choices.pin_style) + DOWEL_LENGTH_STEP / 2
        cover = max(cover, groove + process.wall)
    roller = None
    if choices.pin_style == "roller":
        roller = Roller(
            pins.held, 2 * gear.pin_radius, casing.top - casing.bottom - process.end_float
        )
    for shaft in shafts:
        crank = replace(crank, shaft_bearing=shaft)
        try:
            carrier = plan_carrier(
                choices=choices.hardware,
                crank=crank,
                output=output,
                limit=limit,
                throat=throat_radius(choices),
                cover=cover,
            )
            plate = _motor_plate(choices, crank, carrier, casing)
            outrunner = _outrunner(choices, crank, carrier, casing)
        except Unfit as unfit:
            fault = unfit
        else:
            if not crank.one_piece:
                check_flat(shaft, crank.process)
            if plate:
                plate.face.check_coupling()
            stage = Stage(choices, pins, output, crank, roller)
            stage = replace(stage, bonded=dowels_fall_out(stage, spacer_radius(stage)))
            return Covers(stage, crank, carrier, casing, plate, outrunner)
    raise fault


def _outrunner(
    choices: StageChoices, crank: Crank, carrier: Carrier, casing: Casing
) -> OutrunnerMount | None:
    hardware = choices.hardware
    if hardware.outrunner and choices.ring_output:
        footing = carrier_footing(
            carrier.pattern, crank.bottom - carrier.bolted_end, casing.thread.size
        )
        return plan_outrunner(hardware, footing, crank.journal)
    return casing.outrunner(hardware, casing.bottom - carrier.cover_thickness, crank.journal)


def _motor_plate(
    choices: StageChoices, crank: Crank, carrier: Carrier, casing: Casing
) -> CoverPlate | HubPlate | None:
    """Return any motor's plate, on whichever member is held."""
    face, main = choices.motor_face, carrier.bearing
    if face is None:
        return None
    if choices.ring_output:
        threads = choices.hardware.threads("flange_screw", main.bore * FLANGE_OVER_BORE, blind=True)
        return plan_hub_plate(face, threads, crank, carrier)
    return plan_cover_plate(
        casing,
        face,
        bore=main.diameter - 2 * main.shoulder,
        depth=carrier.lip - choices.process.gap,
        shaft=crank.journal,
        drop=carrier.cover_face - crank.shaft_bearing.width,
    )
