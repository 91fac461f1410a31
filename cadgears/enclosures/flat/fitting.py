"""Fits the carrier, the motor and the housing round a stage whose pins and bearings are chosen."""

import math
from dataclasses import replace

from cadgears.catalog.seals import LipSeal
from cadgears.core.findings import Unfit
from cadgears.enclosures.common.bolt_circle import edge_radius, stage_edge
from cadgears.enclosures.common.fitting import (
    carrier_fastening,
    clear_of_pins,
    finished_stage,
    flange_threads,
    motor_seat,
)
from cadgears.enclosures.common.flange import Flange, Obstacle, plan_flange
from cadgears.enclosures.common.front_bore import (
    PILOT_DEPTH,
    hollow_depth,
    hollow_radius,
    is_closed,
    pilot_diameter,
    seal_note,
)
from cadgears.enclosures.common.housing import Envelope
from cadgears.enclosures.common.joinery import PROUD, SHIM, Joinery
from cadgears.enclosures.common.ring import PinEnds, plan_hold
from cadgears.enclosures.common.round_housing import round_housing
from cadgears.enclosures.common.sealing import UNSEALED, blind_bore_room, output_seal, plan_seals
from cadgears.enclosures.common.square_housing import square_housing, takes_motors_screws
from cadgears.enclosures.flat.assembly import Flat
from cadgears.enclosures.flat.carrier import Carrier, lip_thickness, plan_carrier
from cadgears.enclosures.flat.motor_plate import SPIGOT, MotorPlate, plan_motor_plate
from cadgears.hardware.bearing_mounts import BearingMount
from cadgears.hardware.mounting import PILOT_HEIGHT, boss_height
from cadgears.hardware.screws import Thread, threads_for
from cadgears.hardware.through_bolts import TIP_ROOM, head_recess, through_fastening
from cadgears.stages.pin.camshaft import Camshaft, printed_shaft
from cadgears.stages.pin.camshaft_plan import finished_shaft
from cadgears.stages.pin.ring_pins import throat_radius
from cadgears.stages.pin.stage import Stage

_FLOOR = 1 / 12
"""The thickness of a sealed rear cover's floor, as a share of its radius. A judgement."""
_LEAST_SHOULDER = 0.5
"""mm; the narrowest face that may hold a main bearing's inner ring."""


def fitted(stage: Stage, shaft: Camshaft, joinery: Joinery, main: BearingMount) -> Flat:
    """Return the whole drive, or raise `Unfit`."""
    choices = stage.choices
    carrier = _carrier(stage, shaft, joinery, main)
    threads = flange_threads(stage, main)
    flange = plan_flange(
        threads,
        stage.output.count,
        main.journal_radius,
        carrier.front.end,
        _obstacles(stage, shaft, carrier, front=True),
        request=choices.hardware.flange,
    )
    carrier = replace(carrier, front=replace(carrier.front, end=flange.end))
    rear_flange = None
    if choices.ring_output and not choices.hardware.seals:
        carrier, rear_flange = _lengthened_rear(stage, shaft, carrier, threads)

    # The motor's shaft must end inside the drive, and short of a closed plate.
    motor = choices.hardware.motor
    free = PILOT_HEIGHT if choices.hardware.flange.given else PROUD
    room = shaft.input_mount.width if is_closed(shaft) else carrier.front.end - free
    room = blind_bore_room(shaft) if choices.hardware.seals else room
    highest_face = shaft.top + room - motor.shaft_length if motor else math.inf
    plate = (
        _motor_plate(stage, shaft, carrier, highest_face) if motor and choices.ring_output else None
    )
    envelope, square = _envelope(stage, shaft, carrier, highest_face)
    face = envelope.input_face
    if plate:
        face = plate.face
    elif rear_flange:
        face = shaft.bottom - carrier.rear.end
    finished_shaft(shaft, face)  # a shaft that cannot be built shows before the slow housing
    housing = square_housing(envelope) if square else round_housing(choices, envelope)
    stage, shaft = finished_stage(
        stage, shaft, face, housing, rear_flange.pattern if rear_flange else None
    )
    return Flat(
        stage=stage,
        shaft=shaft,
        carrier=carrier,
        flange=flange,
        housing=housing,
        rear_flange=rear_flange,
        motor_plate=plate,
    )


def _carrier(stage: Stage, shaft: Camshaft, joinery: Joinery, main: BearingMount) -> Carrier:
    """Return the carrier, with a front plate that is thick enough for any pilot and seal."""
    output, inner = stage.output, shaft.input_mount
    process = stage.process.of("carrier")
    kind = carrier_fastening(stage)
    stack_height = round(shaft.top - shaft.bottom, 9)
    thickness = inner.width + process.thin_wall
    carrier = plan_carrier(joinery, output.radius, stack_height, main, thickness, kind)
    end, users_pattern = carrier.front.end, stage.choices.hardware.flange.given
    if is_closed(shaft):
        end = max(end, thickness + process.gap + (PILOT_HEIGHT if users_pattern else PILOT_DEPTH))
    elif users_pattern or stage.choices.hardware.seals:
        end = max(end, hollow_depth(shaft) + PILOT_HEIGHT)
    seal = _output_seal(stage, carrier)
    if (boss := _boss(stage)) or seal:
        end = max(end, _cover_depth(stage, carrier) + (seal.width if seal else 0.0) + boss + PROUD)
    carrier = replace(carrier, front=replace(carrier.front, end=end))
    # The flanges give up some of their shoulders, where those would cover the ring pins' ends.
    narrower = throat_radius(stage.choices) - process.gap / 2
    if main.bearing.bore / 2 + _LEAST_SHOULDER <= narrower < carrier.radius <= main.shoulder_radius:
        carrier = replace(
            carrier,
            rear=replace(carrier.rear, radius=narrower),
            front=replace(carrier.front, radius=narrower),
        )
    size = carrier.screws.thread.size if carrier.screws else None
    half = max(joinery.diameter, max(size.head, size.nut) if size else 0.0) / 2
    most = min(output.radius - half, main.journal_radius) - process.thin_wall
    if hollow_radius(shaft) > most + process.seat_allowance / 2 + 1e-9:
        message = (
            f"The carrier's plates have room for an input bearing of {2 * most:.3g} mm, inside the "
            f"output pins and the main bearing, and {inner.bearing.name} is "
            f"{inner.bearing.diameter:g}{seal_note(shaft)}."
        )
        raise Unfit("NO_BEARING_FITS", "input_bearing", None, message)
    return carrier


def _output_seal(stage: Stage, carrier: Carrier) -> LipSeal | None:
    """Return the output's lip seal, if the drive is sealed.

    It runs on the main bearing's journal, which no screw's recess may then cut.
    """
    if not stage.choices.hardware.seals:
        return None
    main, circle = carrier.main, stage.output.radius
    width = head_recess(carrier.screws.thread.size) if carrier.screws else 0.0
    if circle - width / 2 < main.shoulder_radius and not carrier.fits_inside_bearing(circle, width):
        message = "The carrier's screws would cut into the track of the output's lip seal."
        raise Unfit("NO_SEAL_FITS", "main_bearing", None, message, {"main_bearing": None}, UNSEALED)
    return output_seal(main.bearing.bore, main.bearing.bore, main.bearing.bore)


def _boss(stage: Stage) -> float:
    """Return the height of the front cover's pilot boss; 0 if it has none."""
    return boss_height(stage.choices.hardware.mounting, stage.process.of("housing"))


def _cover_depth(stage: Stage, carrier: Carrier) -> float:
    """Return how far the lip of the front cover ends beyond the disc stack."""
    process, main = stage.process, carrier.main
    lip = lip_thickness(process, main) + (0.0 if process.printed else SHIM)
    return carrier.front.seat + main.width + lip


def _obstacles(stage: Stage, shaft: Camshaft, carrier: Carrier, front: bool) -> list[Obstacle]:
    """Return what a bolt pattern has to clear in the front plate, or in the rear one."""
    output, joinery, inner = stage.output, carrier.joinery, shaft.input_mount
    posts = joinery.post_centres(output)
    found = [
        Obstacle((0j,), max(2 * inner.lip_radius, pilot_diameter(shaft))),
        Obstacle((0j,), 2 * inner.seat_radius, inner.width),
        Obstacle(posts, joinery.diameter, carrier.post_depth),
    ]
    if screws := carrier.screws:
        centres = joinery.screw_centres(output)
        size = screws.thread.size
        found.append(
            Obstacle(
                centres, head_recess(size) if front else max(screws.thread.width, size.diameter)
            )
        )
    return found


def _lengthened_rear(
    stage: Stage, shaft: Camshaft, carrier: Carrier, threads: list[Thread]
) -> tuple[Carrier, Flange | None]:
    """Return the carrier with its rear plate extended through the cover, and any flange on it.

    This is for a drive whose ring is the output. The plate takes a bolt pattern, or else a motor's
    plate.
    """
    main, motor = carrier.main, stage.choices.hardware.motor
    end = carrier.rear.seat + main.width + lip_thickness(stage.process, main)
    end = max(carrier.rear.end, end + (stage.process.gap + SPIGOT if motor else PROUD))
    if motor and (screws := carrier.screws):  # the motor's plate covers their tips
        end = max(end, screws.length - screws.head - (shaft.top - shaft.bottom) + TIP_ROOM)
    flange = None
    if not motor:
        flange = plan_flange(
            threads,
            stage.output.count,
            main.journal_radius,
            end,
            _obstacles(stage, shaft, carrier, front=False),
            request=stage.choices.hardware.flange,
        )
    return replace(carrier, rear=replace(carrier.rear, end=flange.end if flange else end)), flange


def _motor_plate(
    stage: Stage, shaft: Camshaft, carrier: Carrier, highest_face: float
) -> MotorPlate:
    """Return the motor's plate on a held carrier, with the largest screws that fit."""
    hardware, main = stage.choices.hardware, carrier.main
    process = stage.process.of("carrier")
    seat = motor_seat(stage, shaft, None)
    kind = through_fastening(process, hardware.fastening)
    obstacles = [*_obstacles(stage, shaft, carrier, front=False), Obstacle((0j,), 2 * seat.cavity)]
    joint = shaft.bottom - carrier.rear.end
    for thread in threads_for(
        process, kind, main.bearing.bore, hardware.flange_screw, "flange_screw"
    ):
        width = max(head_recess(thread.size), thread.width)
        try:
            holes = plan_flange(
                threads=[thread],
                pins=stage.output.count,
                radius=main.journal_radius,
                end=math.inf,
                obstacles=obstacles,
                widths=[width],
                request=None,
            ).pattern
            return plan_motor_plate(
                seat,
                holes,
                hub=main.journal_radius,
                joint=joint,
                inner_face=shaft.bottom,
                highest_face=highest_face,
            )
        except Unfit as unfit:
            fault = unfit
    raise fault


def _envelope(
    stage: Stage, shaft: Camshaft, carrier: Carrier, highest_face: float
) -> tuple[Envelope, bool]:
    """Return what the housing has to enclose, and whether the housing is square.

    A square housing has the motor's outline, and is clamped by the motor's screws.
    """
    choices, process, main = stage.choices, stage.process, carrier.main
    lip = lip_thickness(process, main)
    # `behind` and `top` are the heights of the covers' outer faces, without a motor or seals.
    behind = shaft.bottom - carrier.rear.seat - main.width - lip
    top = shaft.top + _cover_depth(stage, carrier)
    cavity = max(main.seat_radius, carrier.radius + process.gap)
    back = edge_radius(stage)
    edge = stage_edge(stage)

    seat = None
    square = False
    screw_under_pins = False
    face = rim = behind if choices.ring_output else min(behind, shaft.bottom - carrier.rear.end)
    # A motor on the rear cover moves the input's face back.
    if choices.hardware.motor and not choices.ring_output:
        square = takes_motors_screws(choices, edge, back, main.bearing.diameter / 2, cavity)
        hollow = None if choices.hardware.seals else main.lip_radius
        seat = replace(motor_seat(stage, shaft, hollow), through_bolted=square)
        face = min(shaft.bottom - carrier.rear.end - seat.height, highest_face, behind)
        rim = face if square or printed_shaft(process.of("housing")) else behind
        seat, screw_under_pins = clear_of_pins(seat, stage)
    seals = None
    deepest = min(shaft.bottom - behind, top - shaft.top) - process.wall
    # Seals lengthen both covers.
    if seal := _output_seal(stage, carrier):
        floor = min(behind + lip, shaft.bottom - carrier.rear.end) - process.gap
        seals = plan_seals(
            stage, shaft, seat, seal, front=top, back=floor, hollow=max(back, cavity)
        )
        top = top + seal.width
        face = min(seals.face(seat), highest_face)
        rim = face if choices.hardware.outrunner else floor - max(2 * process.wall, _FLOOR * cavity)
        face = min(face, rim)  # a large cover's floor is thicker than the input's seal needs
    around = PinEnds(
        bottom=shaft.bottom,
        top=shaft.top,
        bearing_offset=min(carrier.rear.seat, carrier.front.seat),
        cavity_radius=cavity,
        deepest_hole=deepest,
        outer_ring_radius=main.lip_radius,
        flange_radius=carrier.radius,
        screw_under_pins=screw_under_pins,
    )
    hold = plan_hold(choices, stage.pins, around)
    output = shaft.top + carrier.front.end
    envelope = Envelope(
        edge=edge,
        ring_radius=back,
        cavity_radius=cavity,
        hold=hold,
        input_face=face,
        rim_bottom=rim,
        top=top,
        output_face=output,
        motor_seat=seat,
        boss=_boss(stage),
        seals=seals,
    )
    return envelope, square
