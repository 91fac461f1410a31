"""Chooses how a short drive's shaft is built: where it splits, and how it takes its input."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from cadgears.catalog.motors import Motor
from cadgears.catalog.seals import LipSeal
from cadgears.core.findings import Unfit
from cadgears.hardware.clamps import plan_clamp
from cadgears.hardware.input_end import flat_depth
from cadgears.hardware.motor_seat import coupling_height, drive_face
from cadgears.hardware.set_screws import Boss, SetScrew, plan_set_screw
from cadgears.stages.pin.camshaft import Camshaft, ShaftPiece, ShaftSection
from cadgears.stages.pin.camshaft_joints import with_dowels

_LEAST_COLLAR = 0.4
"""mm; the narrowest face that may bear on an inner ring. A judgement."""
_MOST_OVERHANG = 1.6
"""mm; how far one printed cam may stand out over the other, without support. A judgement."""
_COLLAR_CLEARANCE = 0.05
"""mm; how far a collar stays inside a cam's thin side, so that the disc's bearing passes over
it."""
_HUB_MARGIN = 0.1
"""mm; how far a counterweight's hub reaches beyond the cam and the collar. A judgement."""
_JOURNAL_GRIP = 2
"""How far a motor's shaft should go into a rear journal that holds the set screw, in the shaft's
diameters. A judgement."""


def finished_shaft(shaft: Camshaft, face: float) -> Camshaft:
    """Return the best construction of the shaft, for an input face at that height.

    Raises `Unfit` if the cams are too slim for every construction, or the motor's shaft is too
    short to carry both input bearings.
    """
    shaft, motor = replace(shaft, face=face), shaft.choices.hardware.motor
    if (
        motor
        and shaft.runs_on_core
        and face + motor.shaft_length < shaft.top + shaft.input_mount.width / 2
    ):
        message = (
            f"The input bearing {shaft.shaft_bearing.name} would sit on the motor's own shaft, "
            "which is too short to reach the front one."
        )
        raise Unfit("NO_BEARING_FITS", "input_bearing", None, message)
    if motor and not shaft.core:
        clamp = plan_clamp(motor.shaft, shaft.shaft_bearing.bore, shaft.process)
        shaft = replace(shaft, clamp=replace(clamp, bottom=_lowest_on_motor(shaft, motor)))
    no_room_for = "the dowels that join its pieces"
    for built in _printed_constructions(shaft) if shaft.core else _metal_constructions(shaft):
        if built is None:
            no_room_for = "a set screw and its nut"
        elif len(built.pieces) == 1:
            return built
        elif dowelled := with_dowels(built):
            return dowelled
    message = (
        f"Cams of {shaft.cam_bearing.bore:g} mm, in input bearings of "
        f"{shaft.shaft_bearing.bore:g} mm, leave the shaft no room for {no_room_for}."
    )
    raise Unfit("NO_ROOM_IN_CAMS", "disc_bearing", None, message)


def require_collars(shaft: Camshaft) -> None:
    """Raise `Unfit` if the discs' washers leave the input bearings too narrow a collar."""
    least = shaft.shaft_bearing.bore / 2 + _LEAST_COLLAR
    if shaft.collar_radius < min(least, shaft.input_mount.shoulder_radius):
        message = (
            f"The input bearing {shaft.shaft_bearing.name} needs a collar of {2 * least:.3g} mm on "
            f"the shaft, and the washers that hold the disc bearing {shaft.bearing.name} have room "
            f"for {2 * shaft.collar_radius:.3g}."
        )
        raise Unfit("NO_BEARING_FITS", "input_bearing", None, message)


def takes_one_piece(shaft: Camshaft) -> bool:
    """Whether the shaft can be one piece.

    It must have two cams, whose bearings can go on over its ends. If it is printed, neither cam may
    overhang the other too far.
    """
    overhang = 2 * shaft.choices.gear.eccentricity
    prints = not shaft.process.needs_support or overhang <= _MOST_OVERHANG
    return shaft.choices.discs == 2 and _bearing_passes_collar(shaft) and prints


def _thin_side(shaft: Camshaft) -> float:
    """Return the distance from the axis to the nearest point of a cam's surface."""
    return shaft.cam_bearing.cam_radius - shaft.choices.gear.eccentricity


def _bearing_passes_collar(shaft: Camshaft) -> bool:
    """Whether a collar can be slim enough for a disc's bearing to go on over it."""
    return _thin_side(shaft) >= shaft.shaft_bearing.bore / 2 + _LEAST_COLLAR


def bore_seal(shaft: Camshaft) -> tuple[LipSeal, float] | None:
    """Return the seal on a sealed hollow shaft's front end, and the height at which it starts."""
    seal = shaft.choices.hardware.shaft_seal(shaft.shaft_bearing.bore)
    start = shaft.top + shaft.input_mount.width + shaft.process.wall
    return (seal, start) if seal and shaft.passage else None


def _lowest_on_motor(shaft: Camshaft, motor: Motor) -> float:
    """Return the lowest height to which anything on the motor's shaft may reach."""
    return shaft.face + coupling_height(motor, shaft.process) + shaft.process.gap


def _sections(
    shaft: Camshaft, one_piece: bool = False
) -> tuple[list[ShaftSection], list[ShaftSection], list[ShaftSection]]:
    """Return the shaft's sections in three lists: rear end, cams with any weights, front end.

    Each end is a collar and, unless the bearings sit on the core, a journal.
    """
    # A cam reaches to the middle of the gap beside its disc; toward a weight, one gap further.
    half_gap = shaft.gap / 2
    beyond = 3 * half_gap if shaft.weight else half_gap
    middle = []
    for j in range(shaft.choices.discs):
        low, high = shaft.station(j)
        radius, centre = shaft.cam_bearing.cam_radius, shaft.throw(j)
        middle.append(ShaftSection("cam", low - beyond, high + beyond, radius, centre, disc=j))
    if shaft.weight:
        thickness, hub = shaft.weight.thickness, weight_hub(shaft)
        low, high = middle[0].bottom, middle[0].top
        middle = [
            ShaftSection("weight", low - thickness, low, hub),
            *middle,
            ShaftSection("weight", high, high + thickness, hub),
        ]
    # Where a disc's bearing goes on over a collar, the collar stays inside the cam's thin side.
    collar = shaft.collar_radius
    if one_piece or (shaft.core and not shaft.weight and _bearing_passes_collar(shaft)):
        collar = min(collar, _thin_side(shaft) - _COLLAR_CLEARANCE)
    play = shaft.process.end_float / 2
    rear = [ShaftSection("collar", shaft.bottom + play, middle[0].bottom, collar)]
    front = [ShaftSection("collar", middle[-1].top, shaft.top - play, collar)]
    if not shaft.runs_on_core:
        radius, end = shaft.input_mount.journal_radius, shaft.bottom - shaft.input_mount.width
        if not shaft.core:
            end = shaft.clamp.bottom if shaft.clamp else shaft.stub.bottom
        rear.insert(0, ShaftSection("journal", end, rear[0].bottom, radius))
        end = shaft.top + shaft.input_mount.width
        if sealed := bore_seal(shaft):
            seal, start = sealed
            end = start + seal.width
        front.append(ShaftSection("journal", front[0].top, end, radius))
    return rear, middle, front


def weight_hub(shaft: Camshaft) -> float:
    """Return the radius of a counterweight's hub, which covers the cam and the collar."""
    cam = shaft.cam_bearing.cam_radius + shaft.choices.gear.eccentricity
    return max(cam, shaft.input_mount.shoulder_radius) + _HUB_MARGIN


def _metal_constructions(shaft: Camshaft) -> Iterator[Camshaft]:
    """Yield the ways to build a metal shaft, the best first: in one piece, or split."""
    if takes_one_piece(shaft):
        rear, cams, front = _sections(shaft, one_piece=True)
        yield replace(shaft, pieces=(ShaftPiece("eccentric_shaft", (*rear, *cams, *front)),))
    rear, middle, front = _sections(shaft)
    first = 2 if shaft.weight else 1  # the first cam, and any weight behind it, stay on the shaft
    pieces = [
        ShaftPiece("eccentric_shaft", (*rear, *middle[:first])),
        *map(_own_piece, middle[first:]),
    ]
    pieces[-1] = replace(pieces[-1], sections=(*pieces[-1].sections, *front))
    yield replace(shaft, pieces=tuple(pieces))


def _own_piece(section: ShaftSection) -> ShaftPiece:
    """Return a cam or a counterweight as a piece of its own."""
    if section.kind == "cam":
        return ShaftPiece(f"cam_{section.disc + 1}", (section,))
    return ShaftPiece("rear_weight" if section.bottom < 0 else "front_weight", (section,))


def _printed_constructions(shaft: Camshaft) -> Iterator[Camshaft | None]:
    """Yield the ways to print a shaft on its core, and None for each with no room for a set screw.

    The best has a piece for each cam, with the set screw in the first. Next comes one piece. If the
    motor's shaft is too short for those, the set screw goes in a rear journal.
    """
    rear, middle, front = _sections(shaft)
    slices = [_own_piece(section) for section in middle]
    cam = next(section for section in middle if section.kind == "cam")
    if screw := _set_screw_in(shaft, cam):
        yield replace(shaft, pieces=_with_ends(shaft, slices, rear, front), set_screw=screw)
    else:
        yield None
    if takes_one_piece(shaft):
        start, cams, end = _sections(shaft, one_piece=True)
        covered = 0.0 if shaft.runs_on_core else end[-1].radius
        screw = _set_screw_in(shaft, cams[-1], covered)
        whole = ShaftPiece("cams", (*start, *cams, *end))
        yield replace(shaft, pieces=(whole,), set_screw=screw) if screw else None
    motor, face = shaft.choices.hardware.motor, shaft.choices.motor_face
    # A journal with the set screw goes on the motor first, and with it through the motor's plate.
    hole = (face.motor.pilot or face.opening) if face else 0.0
    if motor and not shaft.runs_on_core and 2 * shaft.input_mount.journal_radius < hole:
        # The rear bearing has to pass over this journal, so a loose washer stands for its collar.
        top = middle[0].bottom + (0.0 if shaft.weight else shaft.gap / 2)
        deep = shaft.face + motor.shaft_length - _JOURNAL_GRIP * motor.shaft
        journal = replace(
            rear[0], bottom=max(min(rear[0].bottom, deep), _lowest_on_motor(shaft, motor)), top=top
        )
        if not (screw := _set_screw_in(shaft, journal)):
            yield None
            return
        slices[0] = _own_piece(replace(middle[0], bottom=top))
        pieces = (ShaftPiece("rear_journal", (journal,)), *_with_ends(shaft, slices, [], front))
        yield replace(shaft, pieces=pieces, set_screw=screw)


def _with_ends(
    shaft: Camshaft,
    slices: Sequence[ShaftPiece],
    rear: list[ShaftSection],
    front: list[ShaftSection],
) -> tuple[ShaftPiece, ...]:
    """Return the pieces: the `slices`, with the shaft's ends joined to the outer ones.

    An end that would overhang its slice is printed as a piece of its own.
    """

    def apart(end: list[ShaftSection], base: ShaftSection) -> bool:
        overhang = max((s.radius + abs(base.centre) - base.radius for s in end), default=0.0)
        return shaft.process.needs_support and not shaft.runs_on_core and overhang > 0

    pieces = list(slices)
    if apart(front, pieces[-1].sections[-1]):
        pieces.append(ShaftPiece("front_journal", tuple(front)))
    else:
        pieces[-1] = replace(pieces[-1], sections=(*pieces[-1].sections, *front))
    if apart(rear, pieces[0].sections[0]):
        pieces.insert(0, ShaftPiece("rear_journal", tuple(rear)))
    else:
        pieces[0] = replace(pieces[0], sections=(*rear, *pieces[0].sections))
    return tuple(pieces)


def _set_screw_in(shaft: Camshaft, section: ShaftSection, covered: float = 0.0) -> SetScrew | None:
    """Return a set screw through the thick side of a section, or None if none fits.

    Its nut has to go in outside the radius `covered`.
    """
    boss = Boss(section.radius, abs(section.centre), section.bottom, section.top, covered)
    angle = math.pi if section.centre.real < 0 else 0.0
    if motor := shaft.choices.hardware.motor:
        flat, length = drive_face(motor)
        tip = shaft.face + motor.shaft_length
        span, keyway = (tip - length, tip), motor.key
    else:  # a rod, with a flat all along it
        flat = shaft.core / 2 - flat_depth(shaft.core)
        span, keyway = (-math.inf, math.inf), 0.0
    return plan_set_screw(boss, angle, shaft.core, flat, span, shaft.process, keyway)
