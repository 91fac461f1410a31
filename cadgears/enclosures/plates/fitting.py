"""Sizes the carrier, housing and shaft of a drive of plies, round chosen pins and bearings."""

import math
from dataclasses import dataclass, replace

from cadgears.catalog.fasteners import ScrewSize
from cadgears.catalog.washers import Washer
from cadgears.core.findings import Unfit
from cadgears.enclosures.plates.assembly import Plates
from cadgears.enclosures.plates.carrier import plan_carrier
from cadgears.enclosures.plates.housing import least_face, plan_housing, screw_choices
from cadgears.enclosures.plates.outrunner import plan_cage
from cadgears.enclosures.plates.shaft import PlyShaft
from cadgears.enclosures.plates.shaft_sections import ShaftSections
from cadgears.enclosures.plates.stackup import plan_stackup
from cadgears.geometry.pingear import PinGear
from cadgears.hardware.bearing_mounts import BearingMount
from cadgears.stages.pin.choices import StageChoices
from cadgears.stages.pin.output_pins import (
    OutputPins,
)
from cadgears.stages.pin.rims import PinSide
from cadgears.stages.pin.stage import Stage

CATCH = 0.5
"""mm; the least overlap of a washer with the bearing ring that it holds, and of a ring pin with the
lip that stops it."""


@dataclass(frozen=True)
class Trial:
    """One trial of output pins and main bearing.

    The pins are sleeves on screws of a `size`, between `foot` washers, inside the `main` bearing.
    """

    output: OutputPins
    size: ScrewSize
    foot: Washer
    main: BearingMount
    flanged: bool


def fitted(choices: StageChoices, pins: PinSide, trial: Trial, sections: ShaftSections) -> Plates:
    """Return the whole drive, on the thinnest housing screws that suit it and are long enough."""
    output, main = trial.output, trial.main
    sections.check_drive()
    stackup = plan_stackup(
        choices,
        main=main.width,
        cam=sections.cam_bearing.width,
        sleeve=output.diameter,
        foot=trial.foot,
        flanged=trial.flanged,
    )
    stage = Stage(
        choices, pins, output, PlyShaft(sections, stackup), bonded=_bonded(choices.gear, pins, main)
    )
    for size in screw_choices(stage):
        face = least_face(stage, stackup, size)
        carrier = plan_carrier(
            stage, stackup, main, inner=sections.input_mount, size=trial.size, face=face
        )
        try:
            housing = plan_housing(stage, carrier, size)
            break
        except Unfit as unfit:
            fault = unfit
    else:
        raise fault
    shaft = PlyShaft(sections, stackup, housing.back)
    shaft.check_engagement()
    if sections.dowel and shaft.driving_span[1] > carrier.face:
        most = carrier.face - housing.back
        message = f"A motor's shaft over {most:.3g} mm long stands out of the output's face."
        key = shaft.length_key
        raise Unfit("MOTOR_SHAFT", key, most, message, {key: math.floor(most)})
    cage = None
    if motor := choices.hardware.outrunner:
        cage = plan_cage(
            motor,
            shaft,
            housing.rim,
            throat=main.lip_radius,
            tip=housing.tip,
            lowest=carrier.lowest,
        )
    return Plates(
        stage=replace(stage, crank=shaft),
        shaft=shaft,
        carrier=carrier,
        housing=housing,
        cage=cage,
    )


def _bonded(gear: PinGear, pins: PinSide, main: BearingMount) -> bool:
    """Whether the ring's dowels need glue, since the discs and the lips do not keep them in."""
    if not pins.held:
        return False
    stopped = gear.radius + gear.pin_radius - main.lip_radius >= CATCH
    return gear.side < 0 or gear.difference > 1 or gear.trimmed or not stopped
