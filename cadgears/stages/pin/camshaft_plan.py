"""Chooses how a short drive's shaft is built: where it splits, and how it takes its input."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from cadgears.catalog.fasteners import dowel, dowel_diameters, screw_sizes
from cadgears.catalog.motors import Motor
from cadgears.catalog.seals import LipSeal
from cadgears.core.findings import Unfit
from cadgears.hardware.clamps import plan_clamp
from cadgears.hardware.input_end import flat_depth
from cadgears.hardware.motor_seat import coupling_height, drive_face
from cadgears.hardware.screws import HEAD_SINK, Thread
from cadgears.hardware.set_screws import Boss, SetScrew, plan_set_screw
from cadgears.hardware.through_bolts import head_recess, through_bolts
from cadgears.stages.pin.camshaft import Camshaft, ShaftDowels, ShaftPiece, ShaftSection

_LEAST_COLLAR = 0.4
"""mm; the narrowest face that may bear on an inner ring."""
_MOST_OVERHANG = 1.6
"""mm; how far one printed cam may stand out over the other, without support."""
_DOWEL_FLOOR = 0.5
"""mm; between the end of a dowel's hole and the end of its section."""
_DOWEL_OVER_SCREW = 0.7
"""The slimmest dowel that is accepted to make room for a screw, as a share of that. A judgement."""
_STOUTEST_DOWEL = 0.4
"""As a share of half the width of the narrowest section that it passes. A judgement."""


def finished_shaft(shaft: Camshaft, face: float) -> Camshaft:
    """Return the best construction of the shaft, for an input face at that height.

    Raises `Unfit` if the cams are too slim for any.
    """
    shaft, motor = replace(shaft, face=face), shaft.choices.hardware.motor
    if (
        motor
        and shaft.runs_on_core
        and face + motor.shaft_length < shaft.top + shaft.input.width / 2
    ):
        message = (
            f"The input bearing {shaft.shaft_bearing.name} would sit on the motor's own shaft, "
            "which is too short to reach the front one."
        )
        raise Unfit("NO_BEARING_FITS", "input_bearing", None, message)
    if motor and not shaft.core:
        clamp = plan_clamp(motor.shaft, shaft.shaft_bearing.bore, shaft.process)
        shaft = replace(shaft, clamp=replace(clamp, bottom=_behind(shaft, motor)))
    lacks = "the dowels that join its pieces"
    for built in _on_a_core(shaft) if shaft.core else _of_metal(shaft):
        if built is None:
            lacks = "a set screw and its nut"
        elif len(built.pieces) == 1:
            return built
        elif joined := _dowelled(built):
            return joined
    message = (
        f"Cams of {shaft.cams.bore:g} mm, in input bearings of {shaft.shaft_bearing.bore:g} mm, "
        f"leave the shaft no room for {lacks}."
    )
    raise Unfit("NO_ROOM_IN_CAMS", "disc_bearing", None, message)


def takes_one_piece(shaft: Camshaft) -> bool:
    """Whether both discs' bearings can go on over the ends of an unsplit shaft."""
    e = shaft.choices.gear.eccentricity
    passes = shaft.cams.cam_radius - e >= shaft.shaft_bearing.bore / 2 + _LEAST_COLLAR
    prints = not shaft.process.needs_support or 2 * e <= _MOST_OVERHANG
    return shaft.choices.discs == 2 and passes and prints


def bore_seal(shaft: Camshaft) -> tuple[LipSeal, float] | None:
    """Return the seal on a sealed hollow shaft's front end, and the height at which it starts."""
    seal = shaft.choices.hardware.shaft_seal(shaft.shaft_bearing.bore)
    start = shaft.top + shaft.input.width + shaft.process.wall
    return (seal, start) if seal and shaft.passage else None


def _behind(shaft: Camshaft, motor: Motor) -> float:
    """Return the lowest height to which anything on the motor's shaft may reach."""
    return shaft.face + coupling_height(motor, shaft.process) + shaft.process.gap


def _sections(
    shaft: Camshaft, one_piece: bool = False
) -> tuple[list[ShaftSection], list[ShaftSection], list[ShaftSection]]:
    """Return the rear end, the cams with any weights, and the front end."""
    process, e, half = shaft.process, shaft.choices.gear.eccentricity, shaft.gap / 2
    beyond = 3 * half if shaft.weight else half
    middle = []
    for j in range(shaft.choices.discs):
        low, high = shaft.station(j)
        middle.append(
            ShaftSection(
                "cam", low - beyond, high + beyond, shaft.cams.cam_radius, shaft.throw(j), j
            )
        )
    if shaft.weight:
        thickness, hub = shaft.weight.thickness, weight_hub(shaft)
        low, high = middle[0].bottom, middle[0].top
        middle = [
            ShaftSection("weight", low - thickness, low, hub),
            *middle,
            ShaftSection("weight", high, high + thickness, hub),
        ]
    collar, play = shaft.input.shoulder_radius, process.end_float / 2
    if one_piece or (
        shaft.core
        and not shaft.weight
        and shaft.cams.cam_radius - e >= shaft.shaft_bearing.bore / 2 + _LEAST_COLLAR
    ):
        collar = min(collar, shaft.cams.cam_radius - e - 0.05)
    rear = [ShaftSection("collar", shaft.bottom + play, middle[0].bottom, collar)]
    front = [ShaftSection("collar", middle[-1].top, shaft.top - play, collar)]
    if not shaft.runs_on_core:
        radius, end = shaft.input.journal_radius, shaft.bottom - shaft.input.width
        if not shaft.core:
            end = shaft.clamp.bottom if shaft.clamp else shaft.stub.bottom
        rear.insert(0, ShaftSection("journal", end, rear[0].bottom, radius))
        sealed = bore_seal(shaft)
        end = sealed[1] + sealed[0].width if sealed else shaft.top + shaft.input.width
        front.append(ShaftSection("journal", front[0].top, end, radius))
    return rear, middle, front


def weight_hub(shaft: Camshaft) -> float:
    """Return the radius of a counterweight's hub, which covers the cam and the collar."""
    cam = shaft.cams.cam_radius + shaft.choices.gear.eccentricity
    return max(cam, shaft.input.shoulder_radius) + 0.1


def _of_metal(shaft: Camshaft) -> Iterator[Camshaft]:
    if takes_one_piece(shaft):
        rear, cams, front = _sections(shaft, one_piece=True)
        yield replace(shaft, pieces=(ShaftPiece("eccentric_shaft", (*rear, *cams, *front)),))
    rear, middle, front = _sections(shaft)
    first = 2 if shaft.weight else 1
    pieces = [ShaftPiece("eccentric_shaft", (*rear, *middle[:first])), *map(_alone, middle[first:])]
    pieces[-1] = replace(pieces[-1], sections=(*pieces[-1].sections, *front))
    yield replace(shaft, pieces=tuple(pieces))


def _alone(section: ShaftSection) -> ShaftPiece:
    if section.kind == "cam":
        return ShaftPiece(f"cam_{section.disc + 1}", (section,))
    return ShaftPiece("rear_weight" if section.bottom < 0 else "front_weight", (section,))


def _on_a_core(shaft: Camshaft) -> Iterator[Camshaft | None]:
    """Yield printed constructions, and None for each that has no room for its set screw.

    The set screw goes in a cam if the core reaches one.
    """
    rear, middle, front = _sections(shaft)
    slices, cam = list(map(_alone, middle)), next(s for s in middle if s.kind == "cam")
    if screw := _set_screw(shaft, cam):
        yield replace(shaft, pieces=_with_ends(shaft, slices, rear, front), set_screw=screw)
    else:
        yield None
    if takes_one_piece(shaft):
        start, cams, end = _sections(shaft, one_piece=True)
        covered = 0.0 if shaft.runs_on_core else end[-1].radius
        screw = _set_screw(shaft, cams[-1], covered)
        whole = ShaftPiece("cams", (*start, *cams, *end))
        yield replace(shaft, pieces=(whole,), set_screw=screw) if screw else None
    motor, face = shaft.choices.hardware.motor, shaft.choices.motor_face
    # A journal with the set screw goes on the motor first, and with it through the motor's plate.
    hole = (face.motor.pilot or face.opening) if face else 0.0
    if motor and not shaft.runs_on_core and 2 * shaft.input.journal_radius < hole:
        # The rear bearing has to pass over this journal, so a loose washer stands for its collar.
        top = middle[0].bottom + (0.0 if shaft.weight else shaft.gap / 2)
        deep = shaft.face + motor.shaft_length - 2 * motor.shaft
        journal = replace(
            rear[0], bottom=max(min(rear[0].bottom, deep), _behind(shaft, motor)), top=top
        )
        if not (screw := _set_screw(shaft, journal)):
            yield None
            return
        slices[0] = _alone(replace(middle[0], bottom=top))
        pieces = (ShaftPiece("rear_journal", (journal,)), *_with_ends(shaft, slices, [], front))
        yield replace(shaft, pieces=pieces, set_screw=screw)


def _with_ends(
    shaft: Camshaft,
    slices: Sequence[ShaftPiece],
    rear: list[ShaftSection],
    front: list[ShaftSection],
) -> tuple[ShaftPiece, ...]:
    """Add the ends to the outer slices; but one that would overhang its slice is printed apart."""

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


def _set_screw(shaft: Camshaft, section: ShaftSection, covered: float = 0.0) -> SetScrew | None:
    """Return a set screw through the thick side of a cam, or None if none fits."""
    boss = Boss(section.radius, abs(section.centre), section.bottom, section.top, covered)
    angle = math.pi if section.centre.real < 0 else 0.0
    flat, span, keyway = shaft.core / 2 - flat_depth(shaft.core), (-math.inf, math.inf), 0.0
    if motor := shaft.choices.hardware.motor:
        flat, length = drive_face(motor)
        tip, keyway = shaft.face + motor.shaft_length, motor.key
        span = tip - length, tip
    return plan_set_screw(boss, angle, shaft.core, flat, span, shaft.process, keyway)


def _dowelled(shaft: Camshaft) -> Camshaft | None:
    """Return the shaft with its dowels, and a screw down the axis if that is free and has room."""
    if not shaft.hole:
        for size in reversed(screw_sizes().values()):
            if size.diameter <= max(shaft.shaft_bearing.bore / 4, 2):
                dowels = _dowels(
                    shaft, size.clearance_hole, least=_DOWEL_OVER_SCREW * size.diameter
                )
                if dowels and (
                    screwed := _screwed(
                        replace(shaft, dowels=dowels),
                        Thread(size, "tapped", replace(shaft.process, material=shaft.material)),
                    )
                ):
                    return screwed
    dowels = _dowels(shaft, shaft.hole, least=0.0)
    return replace(shaft, dowels=dowels) if dowels else None


def _dowels(shaft: Camshaft, hole: float, least: float) -> ShaftDowels | None:
    """Return the stoutest dowels that stand in every piece, round a `hole` on the axis."""
    wall, play = shaft.process.backed_wall, max(shaft.process.press_allowance, 0.0)
    first = next(s for s in reversed(shaft.pieces[0].sections) if s.kind != "collar")
    last = next(s for s in shaft.pieces[-1].sections if s.kind != "collar")
    sections = (s for piece in shaft.pieces for s in piece.sections)
    passed = [s for s in sections if first.bottom <= s.bottom and s.top <= last.top]
    reach = min(
        math.sqrt(max(s.radius**2 - s.centre.real**2, 0)) - abs(s.centre.imag) for s in passed
    )
    for diameter in reversed(dowel_diameters()):
        radius = math.floor(20 * (reach - wall - (diameter + play) / 2)) / 20
        # On a cam that stands far off the axis, the nearest edge does not lie along Y.
        edge = min(s.radius - abs(1j * radius - s.centre) for s in passed)
        if edge - diameter / 2 < wall / 2:
            continue
        clear = radius - (diameter + play + hole) / 2
        if shaft.set_screw:
            near, far = shaft.set_screw.pocket
            clear = min(clear, math.hypot(near.real, max(radius - far.imag, 0)) - diameter / 2)
        if clear < wall or not least <= diameter <= max(_STOUTEST_DOWEL * reach, 2):
            continue
        lowest = max(first.bottom + _DOWEL_FLOOR, shaft.pieces[0].top - 4 * diameter)
        highest = min(last.top - _DOWEL_FLOOR, shaft.pieces[-1].bottom + 4 * diameter)
        longest = highest - lowest - shaft.process.end_float
        splits = shaft.pieces[0].top, shaft.pieces[-1].bottom
        pin = dowel(
            diameter,
            max(longest - 3, (longest + splits[1] - splits[0]) / 2),
            longest,
            prefer_long=True,
        )
        below, above = splits[0] - lowest, highest - splits[1]
        # Whatever the pin falls short by comes off the end that has more to spare.
        short = longest - pin.length
        bottom = (
            lowest + shaft.process.end_float / 2 + min(max((below - above + short) / 2, 0), short)
        )
        grip = min(splits[0] - bottom, bottom + pin.length - splits[1])
        if grip >= diameter / 2:
            return ShaftDowels(pin, radius, round(bottom, 6), grip)
    return None


def _screwed(shaft: Camshaft, thread: Thread) -> Camshaft | None:
    """Return the shaft with a screw down its axis, or None if none fits.

    The head sinks into the front journal, above the dowels.
    """
    assert shaft.dowels
    size, front = thread.size, shaft.pieces[-1]
    if head_recess(size) / 2 + shaft.process.backed_wall > shaft.input.journal_radius:
        return None
    heads = (
        shaft.dowels.bottom + shaft.dowels.pin.length + _DOWEL_FLOOR,
        front.top - size.head_height - HEAD_SINK,
    )
    start = shaft.pieces[0].top
    bolts = through_bolts(thread, heads, start, start - thread.engagement - 2 * size.diameter)
    return replace(shaft, screw=bolts.at([0j])) if bolts else None
