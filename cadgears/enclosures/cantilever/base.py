"""The base of a cantilever drive: it holds the rear input bearing, and is the motor's plate."""

import math
from dataclasses import replace

from cadgears.catalog.processes import Process
from cadgears.core.findings import Unfit
from cadgears.core.parts import Part
from cadgears.enclosures.cantilever.carrier import Carrier
from cadgears.enclosures.cantilever.layout import CantileverLayout
from cadgears.enclosures.common import housing_parts
from cadgears.enclosures.common.fitting import COUPLING_CLEAR, motor_seat
from cadgears.geometry.shapes import Stack, tube, turned
from cadgears.hardware.input_end import MotorFace
from cadgears.hardware.motor_seat import MotorSeat
from cadgears.hardware.screws import HEAD_SINK
from cadgears.hardware.through_bolts import head_recess
from cadgears.stages.pin.camshaft import Camshaft
from cadgears.stages.pin.stage import Stage

_THINNEST_LIP = 1.0
"""mm; the least thickness of the lip behind the input bearing. A judgement."""


def base_lip(process: Process) -> float:
    """Return the thickness of the lip behind the input bearing."""
    return max(process.thin_wall, _THINNEST_LIP)


def least_plate(shaft: Camshaft, carrier: Carrier) -> float:
    """Return the base's thickness without a motor."""
    wall = shaft.process.of("housing").wall
    return max(
        shaft.input_mount.width + base_lip(shaft.process.of("housing")), carrier.groove.depth + wall
    )


def base_seat(stage: Stage, shaft: Camshaft) -> MotorSeat | None:
    """Return the motor's seat, or None without a motor.

    Raises `Unfit` if the clamp on the motor's shaft cannot pass through the hole for its pilot.
    """
    if not stage.choices.hardware.motor:
        return None
    seat = motor_seat(stage, shaft, None)
    if seat.clamp and 2 * seat.clamp.radius >= seat.motor.pilot:
        if not seat.motor.square and 2 * (seat.cavity - COUPLING_CLEAR) <= seat.face.opening:
            return replace(seat, passes_clamp=True)
        hole = "for the motor's pilot" if seat.motor.square else "between the motor's screws"
        message = (
            f"The clamp on the motor's shaft, {2 * seat.clamp.radius:g} mm across, has to pass "
            f"the {seat.face.opening:g} mm hole {hole}."
        )
        raise Unfit("NO_MOTOR_SEAT", "enclosure", None, message, {"enclosure": "flat"})
    return seat


def room_inside_screws(face: MotorFace | None) -> float:
    """Return the largest radius of an input bearing that lies between the motor's screws."""
    if face is None:
        return math.inf
    process, size = face.process, face.thread.size
    width = max(head_recess(size), size.nut / math.cos(math.pi / 6))
    return abs(face.holes[0]) - (width + process.seat_allowance) / 2 - process.backed_wall


def base_thickness(shaft: Camshaft, carrier: Carrier, seat: MotorSeat) -> float:
    """Return the least thickness of a base that carries a motor.

    The pilot and any clamp lie behind the bearing, and the screws behind the pins' groove.
    """
    gap, (inner, outer, depth) = seat.process.gap, carrier.groove
    behind = seat.face.pilot_depth
    if seat.clamp:
        behind = max(behind, seat.coupling_height + seat.clamp.width + 2 * gap)
    radius = abs(seat.holes[0])
    half = seat.hole_width / 2 + seat.process.backed_wall
    under_groove = inner - half < radius < outer + half and not seat.through_bolted
    return max(
        behind + base_lip(shaft.process.of("housing")) + shaft.input_mount.width,
        behind + seat.process.thin_wall + depth,
        seat.floor + HEAD_SINK + depth * under_groove,
    )


def base_part(layout: CantileverLayout) -> Part:
    """Return the rear cover, with the input bearing's seat and a groove for the pins' ends."""
    envelope, seat, (mount, floor) = layout.housing.envelope, layout.motor_seat, layout.rear_bearing
    face, (inner, outer, depth) = layout.shaft.bottom, layout.carrier.groove
    back = envelope.input_face + (seat.motor.pilot_height if seat else 0.0)
    back = layout.seals.floor if layout.seals else back
    wall = [(radius, z) for radius, z, *_ in mount.pocket(face, floor, back)]
    cuts = [tube(2 * outer, face - depth, face, 2 * inner)]
    if seat and seat.clamp and not layout.seals:
        top = envelope.input_face + seat.coupling_height + seat.clamp.width + 2 * seat.process.gap
        widest = math.inf if seat.passes_clamp else seat.motor.pilot / 2
        cuts.append(tube(2 * min(seat.cavity - COUPLING_CLEAR, widest), envelope.input_face, top))
    bore = turned([(0.0, face), *wall, (0.0, back)])
    part = housing_parts.rear_cover(layout, ("The base", "holds the rear input bearing"), bore)
    assert isinstance(part.shape, Stack)
    return replace(part, shape=replace(part.shape, cut=(*part.shape.cut, *cuts)))
