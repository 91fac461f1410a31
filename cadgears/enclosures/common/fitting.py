"""Steps in fitting a housing round a stage that the short enclosures have in common."""

import math
from dataclasses import replace

import numpy as np

from cadgears.core.findings import Unfit
from cadgears.enclosures.common.footing import housing_footing
from cadgears.enclosures.common.housing import (
    Housing,
)
from cadgears.enclosures.common.ring import screw_of
from cadgears.hardware.bearing_mounts import BearingMount
from cadgears.hardware.clamps import plan_clamp
from cadgears.hardware.flange import BoltPattern
from cadgears.hardware.hubs import FLANGE_OVER_BORE
from cadgears.hardware.input_end import MotorFace
from cadgears.hardware.motor_cage import carrier_footing
from cadgears.hardware.motor_seat import MotorSeat
from cadgears.hardware.outrunner_plan import plan_outrunner
from cadgears.hardware.screws import Thread, ThreadKind, fastening_for
from cadgears.hardware.through_bolts import head_recess, through_fastening
from cadgears.stages.pin.camshaft import Camshaft
from cadgears.stages.pin.camshaft_plan import finished_shaft, require_collars
from cadgears.stages.pin.stacking import washer_radius
from cadgears.stages.pin.stage import Stage
from cadgears.stages.pin.wheels import dowels_fall_out, pin_centres

COUPLING_CLEAR = 0.5
"""mm; the radial room round a motor's coupling, beyond the running gap. A judgement."""
_MOTOR_TURNS = (0, 1 / 2, 1 / 4, 3 / 4, 1 / 8, 3 / 8, 5 / 8, 7 / 8)
"""The angles by which a motor may be turned, in pitches of the ring pins; the plainest first."""


def flange_threads(stage: Stage, main: BearingMount) -> list[Thread]:
    """Return the threads to try in the carrier's flange, the largest first.

    Nuts go in from the inner face. A resin print gets nuts by default, since it takes no inserts.
    """
    hardware = stage.choices.hardware
    size = FLANGE_OVER_BORE * main.bearing.bore
    if fastening_for(stage.process.of("carrier"), hardware.fastening, nuts=True) == "roomy tap":
        hardware = replace(hardware, fastening="nut")
    return hardware.threads("flange_screw", size)


def carrier_fastening(stage: Stage) -> ThreadKind:
    """Return what the screws that join a carrier's two ends go into. It is never an insert."""
    wanted = stage.choices.hardware.fastening
    return through_fastening(stage.process.of("carrier"), None if wanted == "insert" else wanted)


def motor_seat(stage: Stage, shaft: Camshaft, cavity: float | None) -> MotorSeat:
    """Return the motor's seat, or raise `Unfit` if the coupling does not fit in its `cavity`.

    `cavity` is the radius of the hollow round the coupling. If None, it is as small as can be.
    """
    hardware = stage.choices.hardware
    process = stage.process.of(stage.choices.held_group)
    face = stage.choices.motor_face
    assert face
    kind = through_fastening(process, hardware.fastening)
    face = MotorFace(face.motor, Thread(face.thread.size, kind, process))
    clamp = None if shaft.core else plan_clamp(face.motor.shaft, shaft.shaft_bearing.bore, process)
    needs = (
        max(clamp.radius if clamp else 0.0, shaft.shaft_bearing.bore / 2)
        + process.gap
        + COUPLING_CLEAR
    )
    if cavity and needs > cavity:
        message = (
            f"The clamp on the motor's shaft needs a space {2 * needs:.3g} mm across, and the main "
            f"bearing's lip leaves {2 * cavity:.3g}."
        )
        raise Unfit("NO_BEARING_FITS", "main_bearing", None, message)
    return MotorSeat(face, cavity or needs, clamp)


def clear_of_pins(seat: MotorSeat, stage: Stage) -> tuple[MotorSeat, bool]:
    """Return the motor's seat, turned so that its screws miss the ring pins, and a flag.

    The flag is True if no angle clears the pins; the seat is then returned unturned.
    """
    process = stage.process
    screwed = stage.choices.pin_style == "screw"
    if not stage.pins.held or stage.gear.side < 0 or not (seat.open_above or screwed):
        return seat, False
    pin = (
        head_recess(screw_of(stage.pins.held, "", "")) + process.wall
        if screwed
        else stage.pins.held
    )
    pins = np.array(pin_centres(stage))
    need = (seat.hole_width + pin) / 2 + process.backed_wall
    for share in _MOTOR_TURNS:
        turned = replace(seat, angle=share * math.tau / stage.gear.pins)
        if np.abs(pins[:, None] - turned.holes).min() >= need:
            return turned, False
    return seat, True


def finished_stage(
    stage: Stage, shaft: Camshaft, face: float, housing: Housing, rear: BoltPattern | None = None
) -> tuple[Stage, Camshaft]:
    """Return the stage and its shaft, finished for an input face at the height `face`.

    This also settles whether the ring pins are bonded. An outrunner stands on the housing, or on a
    held carrier's `rear` flange.
    """
    hardware = stage.choices.hardware
    require_collars(shaft)
    shaft = finished_shaft(shaft, face)
    if hardware.outrunner:
        footing = (
            carrier_footing(rear, face, housing.mount_screw)
            if rear
            else housing_footing(stage, housing)
        )
        angle = shaft.set_screw.angle if shaft.set_screw else 0.0
        mount = plan_outrunner(hardware, footing, shaft.stub_diameter, angle)
        shaft = finished_shaft(replace(shaft, outrunner=mount), face)
    covered = 0.0 if any(shaft.hubs) else washer_radius(stage, shaft)
    stage = replace(
        stage, crank=shaft, bonded=housing.envelope.hold.bonded or dowels_fall_out(stage, covered)
    )
    return stage, shaft
