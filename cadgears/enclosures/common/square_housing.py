"""Sizes a square housing, which the motor's own four screws clamp."""

from dataclasses import replace

import numpy as np

from cadgears.core.findings import Unfit
from cadgears.enclosures.common.bolt_circle import BoltCircle, RingEdge
from cadgears.enclosures.common.housing import Envelope, Housing, locating_dowel
from cadgears.enclosures.common.rules import BOLT_CIRCLE_STEP
from cadgears.hardware.motor_seat import MotorSeat
from cadgears.hardware.screws import HEAD_SINK, Thread
from cadgears.hardware.through_bolts import ThroughBolts, thinnest_ledge, through_bolts
from cadgears.stages.pin.choices import StageChoices

_TIP_PAST_NUT = 5
"""mm; how far a screw may stand out of its nut behind the motor's flange: a step of stock
length."""


def takes_motors_screws(
    choices: StageChoices, edge: RingEdge, back: float, bearing: float, cavity: float
) -> bool:
    """Whether the whole drive fits inside the screws of its motor.

    The radii are those of the ring's inside (`back`), the main `bearing` and the covers' `cavity`.
    """
    face, process = choices.hardware.motor_face, choices.process
    if face is None or not face.motor.square or choices.ring_output or choices.pin_style == "screw":
        return False
    if choices.hardware.mounting.given or choices.hardware.seals:
        return False
    size = face.thread.size
    radius = abs(face.holes[0])
    clear = size.clearance_hole / 2 + process.thin_wall
    return (
        choices.hardware.screw in (None, face.motor.screw)
        and radius >= max(float(edge.least_radii(clear).max()), cavity + clear)
        and radius - size.head / 2 >= bearing + HEAD_SINK
        and max(back, cavity) + process.wall <= face.motor.body / 2
    )


def _motor_screws(envelope: Envelope, seat: MotorSeat) -> ThroughBolts | None:
    """Return stock screws through the housing, into the motor or into nuts behind its flange."""
    process, size, face = seat.process, seat.face.thread.size, envelope.input_face
    heads = (
        envelope.front + thinnest_ledge(size, process),
        envelope.output_face - size.head_height - HEAD_SINK,
    )
    if seat.motor.flange:
        start = face - seat.motor.flange
        lowest_tip = start - size.nut_height - _TIP_PAST_NUT
        bolts = through_bolts(Thread(size, "nut", process), heads, start, lowest_tip)
        return bolts and replace(bolts, start=start)
    least, most = seat.face.reach
    thread = Thread(size, "tapped", process)
    return through_bolts(thread, heads, face, face - most, least, spare=most - least)


def square_housing(envelope: Envelope) -> Housing:
    """Return the housing with the motor's outline and screws, or raise `Unfit`."""
    assert envelope.motor_seat
    face, process = envelope.motor_seat.face, envelope.motor_seat.process
    motor, size, thin = face.motor, face.thread.size, process.thin_wall
    bolts = _motor_screws(envelope, envelope.motor_seat)
    half = motor.body / 2
    pin = locating_dowel(size, envelope, thin)
    radius = abs(face.holes[0])
    inner = envelope.cavity_radius + pin.diameter / 2 + thin
    for circle in np.arange(radius, inner - 1e-9, -BOLT_CIRCLE_STEP).tolist() if bolts else ():
        places = BoltCircle(envelope.edge, circle, thin)
        places.avoid(face.holes, size.clearance_hole + thin)
        inside = (
            np.maximum(np.abs(places.places.real), np.abs(places.places.imag))
            + pin.diameter / 2
            + thin
            <= half
        )
        if dowels := places.take([2], pin.diameter, pin.diameter, inside):
            assert bolts
            corner = radius + half - motor.bolt_square / 2
            return Housing(
                envelope=envelope,
                radius=corner,
                solid_radius=half,
                bolts=bolts.at(face.holes),
                mounts=face.holes,
                mount_screw=size,
                dowel=pin,
                dowels=dowels,
                square_width=motor.body,
            )
    message = f"No stock {size.name} screw reaches through this housing into the motor."
    if bolts:
        message = "No dowels fit between the motor's screws and the ring in a square housing."
    raise Unfit("NO_SCREW_FITS", "screw", None, message)
