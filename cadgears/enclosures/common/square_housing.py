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
    """Whether the whole drive fits between its motor's four screws, so that they can clamp it.

    `back` is the largest radius of the ring's inside, `bearing` the main bearing's outer radius,
    and `cavity` the radius of the covers' hollow.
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


def _dowel_centres(envelope: Envelope, seat: MotorSeat, diameter: float) -> tuple[complex, ...]:
    """Return the places of two dowels, as far out as they fit; none if there is no room."""
    face, wall = seat.face, seat.process.thin_wall
    outermost = abs(face.holes[0])
    innermost = envelope.cavity_radius + diameter / 2 + wall
    for radius in np.arange(outermost, innermost - 1e-9, -BOLT_CIRCLE_STEP).tolist():
        circle = BoltCircle(envelope.edge, radius, wall)
        circle.avoid(face.holes, face.thread.size.clearance_hole + wall)
        towards_a_side = np.maximum(np.abs(circle.places.real), np.abs(circle.places.imag))
        in_square = towards_a_side + diameter / 2 + wall <= face.motor.body / 2
        if centres := circle.take(counts=[2], hole=diameter, width=diameter, allowed=in_square):
            return centres
    return ()


def square_housing(envelope: Envelope) -> Housing:
    """Return the housing with the motor's outline and screws, or raise `Unfit`."""
    seat = envelope.motor_seat
    assert seat
    face, motor, size = seat.face, seat.face.motor, seat.face.thread.size
    bolts = _motor_screws(envelope, seat)
    dowel = locating_dowel(size, envelope, seat.process.thin_wall)
    if not bolts:
        message = f"No stock {size.name} screw reaches through this housing into the motor."
        raise Unfit("NO_SCREW_FITS", "screw", None, message)
    centres = _dowel_centres(envelope, seat, dowel.diameter)
    if not centres:
        message = "No dowels fit between the motor's screws and the ring in a square housing."
        raise Unfit("NO_SCREW_FITS", "screw", None, message)
    half_width = motor.body / 2
    return Housing(
        envelope=envelope,
        radius=abs(face.holes[0]) + half_width - motor.bolt_square / 2,
        solid_radius=half_width,
        bolts=bolts.at(face.holes),
        mounts=face.holes,
        mount_screw=size,
        dowel=dowel,
        dowels=centres,
        square_width=motor.body,
    )
