"""Fits the carrier, its clamps and the housing round a stage whose pins and bearings are chosen."""

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import product

from cadgears.catalog.seals import LipSeal
from cadgears.core.findings import Unfit
from cadgears.enclosures.cantilever.assembly import Cantilever
from cadgears.enclosures.cantilever.base import base_seat, base_thickness, least_plate
from cadgears.enclosures.cantilever.carrier import Carrier, clamp_thickness, plan_carrier
from cadgears.enclosures.cantilever.inner_clamp import least_sizes, plan_inner_clamp
from cadgears.enclosures.cantilever.layout import rear_mount
from cadgears.enclosures.common.bolt_circle import RingEdge, edge_radius, stage_edge
from cadgears.enclosures.common.fitting import (
    carrier_fastening,
    clear_of_pins,
    finished_stage,
    flange_threads,
)
from cadgears.enclosures.common.flange import Obstacle, plan_flange
from cadgears.enclosures.common.front_bore import hollow_depth, is_closed, pilot_diameter, seal_note
from cadgears.enclosures.common.housing import Envelope, Housing
from cadgears.enclosures.common.joinery import PROUD, Joinery
from cadgears.enclosures.common.ring import AXLE_RECESS, PinEnds, RingHold, plan_hold
from cadgears.enclosures.common.round_housing import round_housing
from cadgears.enclosures.common.sealing import blind_bore_room, output_seal, plan_seals
from cadgears.enclosures.common.square_housing import square_housing, takes_motors_screws
from cadgears.hardware.bearing_mounts import BearingMount
from cadgears.hardware.motor_seat import MotorSeat
from cadgears.hardware.mounting import PILOT_HEIGHT
from cadgears.hardware.rounding import up_to_half_mm
from cadgears.hardware.screws import fastening_for
from cadgears.hardware.through_bolts import head_recess
from cadgears.stages.pin.camshaft import Camshaft, printed_shaft
from cadgears.stages.pin.ring_pins import throat_radius
from cadgears.stages.pin.stage import Stage

_BEARING_WALL = 0.6
"""The housing's wall round the main bearing, as a share of the bearing's section (THK)."""
_STOCK_PLAY = 1.0
"""mm; about how far the wheel may reach beyond each end of the discs, to suit a stock dowel."""
_SEALANT_LAND = 1.0
"""mm; the flange's holes keep this much further from a sealed carrier's edge."""
_GROOVED_CLAMP = 3.0
"""mm; the least thickness of an outer clamp with an O-ring's groove."""
_THICKENINGS = sorted(product(range(12), range(10)), key=lambda more: (sum(more), more[1]))
"""The mm that the base and the front cover may each gain, so that a stock screw fits them. The
pairs that add least come first, and of those the ones that add it to the base."""


def fitted(stage: Stage, shaft: Camshaft, joinery: Joinery, main: BearingMount) -> Cantilever:
    """Return the whole drive, or raise `Unfit`."""
    choices, output = stage.choices, stage.output
    process = stage.process.of("carrier")
    blind_kind = fastening_for(process, choices.hardware.fastening)
    carrier = _carrier(stage, shaft, joinery, main)
    least_clamp, least_end = least_sizes(carrier, blind_kind)
    carrier = carrier.with_end(least_end)

    seat = base_seat(stage, shaft)
    square = bool(seat) and _is_square(stage, carrier)
    screw_under_pins = False
    if seat:
        seat, screw_under_pins = clear_of_pins(replace(seat, through_bolted=square), stage)
    hold = _hold(stage, shaft, carrier, screw_under_pins)
    # The wheel may stand above the discs, and the outer clamp lies on it.
    clamp = max(clamp_thickness(main, stage.process.of("housing")), hold.recess + process.thin_wall)
    seal = _output_seal(stage, main)
    clamp = max(clamp, _GROOVED_CLAMP) if seal else clamp
    carrier = carrier.with_end(carrier.end + hold.top + clamp - shaft.top - carrier.seat)

    # The load's threads lie outside the boss that centres the inner clamp.
    boss = up_to_half_mm(
        max(shaft.input_mount.lip_radius, pilot_diameter(shaft) / 2) + process.wall
    )
    obstacles = _obstacles(stage, shaft, carrier)
    flange = plan_flange(
        flange_threads(stage, main),
        output.count,
        main.journal_radius - _SEALANT_LAND * bool(seal),
        carrier.end,
        [*obstacles, Obstacle((0j,), 2 * boss)],
        request=choices.hardware.flange,
    )
    carrier = carrier.with_end(flange.end)

    lip = max(clamp_thickness(main, stage.process.of("housing")), least_clamp - PROUD)
    housing = _housing(stage, shaft, carrier, hold, seat, lip)
    holes, thread = flange.pattern.holes, flange.pattern.thread
    dowels = [Obstacle(flange.pattern.dowels, flange.pattern.dowel + process.thin_wall)]
    inner_clamp = plan_inner_clamp(
        carrier,
        kind=blind_kind,
        pins=output.count,
        thickness=housing.envelope.output_face - shaft.top - carrier.end,
        boss=boss,
        in_carrier=[*obstacles, *dowels, Obstacle(holes, max(thread.width, thread.size.diameter))],
        in_clamp=[*dowels, Obstacle(holes, thread.size.clearance_hole)],
        rim=seal.shaft / 2 - process.thin_wall if seal else math.inf,
        # A seal makes the clamp thick, but that calls for no thicker screws than the load's.
        thickest=thread.size.diameter if seal else math.inf,
    )
    stage, shaft = finished_stage(stage, shaft, housing.envelope.input_face, housing)
    return Cantilever(stage, shaft, carrier, flange, housing, inner_clamp)


def _output_seal(stage: Stage, main: BearingMount) -> LipSeal | None:
    """Return the output's lip seal, if the drive is sealed.

    It runs on the inner clamp, which holds the flange's holes and passes the cover's lip.
    """
    if not stage.choices.hardware.seals:
        return None
    thin, gap = stage.process.thin_wall, stage.process.gap
    wanted = 2 * (main.shoulder_radius + thin)
    return output_seal(main.bearing.bore, 2 * (main.lip_radius - gap), wanted)


def _carrier(stage: Stage, shaft: Camshaft, joinery: Joinery, main: BearingMount) -> Carrier:
    """Return the carrier, or raise `Unfit` if it leaves the input bearings no room."""
    output, inner = stage.output, shaft.input_mount
    process = stage.process.of("carrier")
    kind = carrier_fastening(stage)
    tied = bool(joinery.screw_place or output.roller)
    stack_height = round(shaft.top - shaft.bottom, 9)
    carrier = plan_carrier(
        joinery, tied, circle=output.radius, stack_height=stack_height, main=main, kind=kind
    )
    head = head_recess(carrier.screws.thread.size) if carrier.screws else 0.0
    most = min(carrier.groove.inner_radius, output.radius - head / 2, main.journal_radius)
    most -= process.backed_wall
    seal = stage.choices.hardware.shaft_seal(inner.bearing.bore)
    bores = inner.seat_radius, rear_mount(shaft).seat_radius, seal.diameter / 2 if seal else 0.0
    if max(bores) > most + 1e-9:
        message = (
            f"The output pins and the main bearing leave {2 * most:.3g} mm for an input bearing, "
            f"and {inner.bearing.name} is {inner.bearing.diameter:g}{seal_note(shaft)}."
        )
        raise Unfit("NO_BEARING_FITS", "input_bearing", None, message)
    return carrier.with_end(inner.width + process.thin_wall)


def _obstacles(stage: Stage, shaft: Camshaft, carrier: Carrier) -> list[Obstacle]:
    """Return what the threads in the carrier's face have to clear."""
    joinery, inner = carrier.joinery, shaft.input_mount
    found = [Obstacle((0j,), 2 * inner.seat_radius, inner.width)]
    if joinery.posts != "integral":
        depth = math.inf if carrier.drilled_through else carrier.posts.depth
        found.append(Obstacle(joinery.post_centres(stage.output), joinery.diameter, depth))
    if screws := carrier.screws:
        found.append(Obstacle(joinery.screw_centres(stage.output), head_recess(screws.thread.size)))
    return found


def _cavity(carrier: Carrier) -> float:
    """Return the radius within which the base or the outer clamp is hollow."""
    return max(
        carrier.main.lip_radius, carrier.radius + carrier.process.gap, carrier.groove.outer_radius
    )


def _hold(stage: Stage, shaft: Camshaft, carrier: Carrier, screw_under_pins: bool) -> RingHold:
    """Return how the ring pins are held.

    The base's face is level, so the wheel starts there, whatever its height.
    """
    choices, process = stage.choices, stage.process
    around = PinEnds(
        bottom=shaft.bottom,
        top=shaft.top,
        bearing_offset=_STOCK_PLAY,
        cavity_radius=_cavity(carrier),
        deepest_hole=max(AXLE_RECESS, stage.pins.held) if stage.ring_roller else 2 * _STOCK_PLAY,
        outer_ring_radius=math.inf,
        flange_radius=carrier.radius,
        screw_under_pins=screw_under_pins,
    )
    hold = plan_hold(choices, stage.pins, around)
    height = hold.top - hold.bottom
    top = hold.top
    if carrier.radius + process.gap / 2 <= throat_radius(choices) + 1e-9:
        top = max(shaft.bottom + height, shaft.top)
    gain = top - shaft.bottom - height
    hold = replace(hold, bottom=shaft.bottom, top=top)
    if hold.recess:
        return replace(hold, recess=hold.recess - gain / 2)
    return replace(hold, end_float=hold.end_float + gain) if hold.pin else hold


def _ring_sizes(stage: Stage, carrier: Carrier) -> tuple[RingEdge, float, float]:
    """Return the ring's edge, its largest radius, and the radius to which the covers are hollow."""
    cavity = max(_cavity(carrier), carrier.main.seat_radius)
    return stage_edge(stage), edge_radius(stage), cavity


def _bearing_wall(main: BearingMount) -> float:
    """Return the radius to which the housing must be whole round the main bearing."""
    return main.seat_radius + _BEARING_WALL * (main.bearing.diameter - main.bearing.bore) / 2


def _is_square(stage: Stage, carrier: Carrier) -> bool:
    """Whether the drive fits inside its motor's screws, with the wall that its bearing needs."""
    edge, back, cavity = _ring_sizes(stage, carrier)
    back = max(back, _bearing_wall(carrier.main) - stage.process.wall)
    return takes_motors_screws(stage.choices, edge, back, carrier.main.seat_radius, cavity)


def _housing(
    stage: Stage,
    shaft: Camshaft,
    carrier: Carrier,
    hold: RingHold,
    seat: MotorSeat | None,
    lip: float,
) -> Housing:
    """Return the housing round the stage and the carrier, or raise `Unfit`.

    The front cover holds the main bearing by a `lip` of at least this thickness.
    """
    choices = stage.choices
    process = stage.process.of("housing")
    edge, back, cavity = _ring_sizes(stage, carrier)
    hollow = max(back, cavity)
    back = max(back, _bearing_wall(carrier.main) - process.wall)
    plate = max(least_plate(shaft, carrier), hold.recess + process.thin_wall)
    face = shaft.bottom - max(plate, base_thickness(shaft, carrier, seat) if seat else 0.0)
    if seat:
        # The motor's shaft must end inside the drive, and short of a closed carrier.
        room = shaft.input_mount.width if is_closed(shaft) else carrier.end
        room = blind_bore_room(shaft) if choices.hardware.seals else room
        face = min(face, shaft.top + room - seat.motor.shaft_length)
    square = bool(seat and seat.through_bolted)
    clamp = round(shaft.top + carrier.seat - hold.top, 9)
    # The inner clamp fills the cover's bore, so even a printed cover's pilot is a boss.
    boss = PILOT_HEIGHT if choices.hardware.mounting.given else 0.0
    seals = None
    if seal := _output_seal(stage, carrier.main):
        # A hollow shaft's seal must leave the output a pilot.
        lip = max(lip, hollow_depth(shaft) + PILOT_HEIGHT - carrier.end - seal.width)
        floor = shaft.bottom - shaft.input_mount.width - process.gap
        front = shaft.top + carrier.end + lip
        seals = plan_seals(stage, shaft, seat, seal, front=front, back=floor, hollow=hollow)
        lip = lip + seal.width
        face = min(face, seals.face(seat))
        plate = shaft.bottom - face if choices.hardware.outrunner else plate

    def thickened(behind: float, before: float) -> Housing | Unfit:
        """Return the housing with a thicker base and front cover, or why no screw fits it.

        The base gains `behind` mm, and the cover `before` mm.
        """
        rim = shaft.bottom - plate - behind
        if square or printed_shaft(process):
            rim = min(rim, face)
        top = shaft.top + carrier.end + lip + before
        envelope = Envelope(
            edge=edge,
            ring_radius=back,
            cavity_radius=cavity,
            hold=hold,
            input_face=min(face, rim),
            rim_bottom=rim,
            top=top,
            output_face=top + boss + PROUD,
            motor_seat=seat,
            outer_clamp=clamp,
            boss=boss,
            seals=seals,
            nut_depth=hold.recess + process.thin_wall / 2,
        )
        try:
            return square_housing(envelope) if square else round_housing(choices, envelope)
        except Unfit as unfit:
            if unfit.code != "NO_SCREW_FITS":
                raise
            return unfit

    return _thinnest(thickened, square)


def _thinnest(thickened: Callable[[float, float], Housing | Unfit], square: bool) -> Housing:
    """Return the housing whose ends need the least thickening for a stock screw to fit."""
    for more in _THICKENINGS:
        found = thickened(*more)
        if not isinstance(found, Unfit):
            return found
        fault = found
        # If a round housing's screws do not fit the thickest ends, they fit none: stop early.
        if more == (0, 0) and not square:
            thickest = thickened(*_THICKENINGS[-1])
            if isinstance(thickest, Unfit):
                raise thickest
    raise fault
