"""The parts of a short drive's shaft."""

import cmath
import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from cadgears.core.intent import GrindingRelief
from cadgears.core.parts import INPUT_COLOUR, SPACER_COLOUR, STEEL_COLOUR, Part
from cadgears.core.words import a_size
from cadgears.geometry.numeric import cis
from cadgears.geometry.outline import circle
from cadgears.geometry.shapes import CrossCut, Feature, Stack, prism, tube, turned
from cadgears.hardware import keying
from cadgears.hardware.common_sizes import OVERCUT
from cadgears.hardware.input_end import flat_depth
from cadgears.hardware.marks import dots, room_from
from cadgears.hardware.reliefs import SEAT_SHARE, relief, with_reliefs
from cadgears.hardware.seals import TRACK_NOTE
from cadgears.hardware.set_screws import SetScrew
from cadgears.stages.pin.cam_bearings import CAGE_GUIDE_THICKNESS
from cadgears.stages.pin.camshaft import Camshaft, ShaftPiece, ShaftSection

_LEAD_IN = 0.15
"""mm; the chamfer at the end of a journal or a cam, which must leave its bearing a seat."""
_BORE_BEYOND_TIP = 1
"""mm; how much deeper than the motor's shaft a clamped shaft is bored. A judgement."""
_DOT_ANGLES = np.radians(np.arange(-75, 76, 5))
"""The angles from a cam's thick side at which places for its dots are tried."""
_DOT_RADII = np.linspace(0.3, 0.9, 13)
"""The radii that are tried at each, as shares of the cam's."""
_WASHER_PLAY = 3 / 4
"""The share of an end float by which the journal's washer is thinner than its space. A
judgement."""
_LEAST_WASHER_WIDTH = 1
"""mm; the least by which that washer's outside exceeds its bore. A judgement."""


def piece_part(shaft: Camshaft, piece: ShaftPiece) -> Part:
    """Return one piece, at its height in the drive. It prints on its widest end."""
    body = tuple(_body(shaft, piece, section) for section in piece.sections)
    cuts = [*_bore(shaft, piece), *_input_end(shaft, piece), *_joining_holes(shaft, piece)]
    across: tuple[CrossCut, ...] = ()
    if shaft.set_screw and piece is shaft.driven_piece:
        pocket, hole = _set_screw_cuts(shaft.set_screw, piece)
        cuts.append(pocket)
        across = (hole,)
    if len(piece.cams) == 1 and len(shaft.pieces) > 1 and not shaft.weight:
        cuts += _marks(shaft, piece, piece.cams[0])
    part = Part(
        piece.name,
        Stack(body, tuple(cuts), across),
        _description(shaft, piece),
        INPUT_COLOUR,
        material=shaft.material,
        print_flipped=piece.sections[-1].radius > piece.sections[0].radius,
        hardened=shaft.bearing.needle,
        group="shaft",
    ).with_notes(*_notes(shaft, piece))
    return with_reliefs(part, shaft.choices.process, _reliefs(shaft, piece))


def _description(shaft: Camshaft, piece: ShaftPiece) -> str:
    """Return the words for the sections that a piece has."""
    cams, words = piece.cams, []
    if cams:
        words.append(
            f"{len(cams)} cams" if len(cams) > 1 else f"the cam of disc {cams[0].disc + 1}"
        )
    nouns = {"weight": "counterweight", "journal": f"{shaft.shaft_bearing.bore:g} mm journal"}
    for kind, noun in nouns.items():
        if count := sum(section.kind == kind for section in piece.sections):
            words.append(f"both {noun}s" if count > 1 else f"a {noun}")
    return " and ".join(words).capitalize()


def _notes(shaft: Camshaft, piece: ShaftPiece) -> Iterator[str]:
    """Yield what else the parts list says of a piece."""
    first, hardware = piece is shaft.pieces[0], shaft.choices.hardware
    if first and shaft.clamp and hardware.motor:
        yield (
            f"its end is bored and slit {shaft.clamp.slit:g} mm, to clamp the "
            f"{hardware.motor.name} shaft"
        )
    elif first and not shaft.core:
        yield f"its end is {shaft.stub.note}"
    if shaft.set_screw and piece is shaft.driven_piece:
        yield f"a pocket for the nut of an {shaft.set_screw.size.name} set screw"
    if hardware.seals and (first or (shaft.passage and piece is shaft.pieces[-1])):
        yield TRACK_NOTE


def _reliefs(shaft: Camshaft, piece: ShaftPiece) -> Iterator[GrindingRelief]:
    """Yield a grinding relief wherever a journal or a cam meets a shoulder.

    On a cam it keeps clear of the bearing, whose needles may run there.
    """
    for lower, upper in pairwise(piece.sections):
        for seat, other, way in ((lower, upper, -1), (upper, lower, 1)):
            proud = other.radius + abs(other.centre - seat.centre) > seat.radius + 1e-6
            if proud and seat.kind in ("journal", "cam"):
                beside = (seat.top - seat.bottom - shaft.rows * shaft.bearing.width) / 2
                room = beside if seat.kind == "cam" else shaft.shaft_bearing.width * SEAT_SHARE
                yield from relief(2 * seat.radius, lower.top, way * room, seat.centre, shaft.hole)


def _body(shaft: Camshaft, piece: ShaftPiece, section: ShaftSection) -> Feature:
    """Return the solid of one section, with a chamfer where it is an end of its piece."""
    if section.kind == "weight":
        assert shaft.weight
        return prism(shaft.weight.outline, section.bottom, section.top)
    lead_in = 0.0 if section.kind == "collar" else min(shaft.process.chamfer, _LEAD_IN)
    low = lead_in if section is piece.sections[0] else 0.0
    high = lead_in if section is piece.sections[-1] else 0.0
    bottom, top, radius = section.bottom, section.top, section.radius
    return turned(
        [(0, bottom), (radius, bottom, low), (radius, top, high), (0, top)], section.centre
    )


def _drilled(
    piece: ShaftPiece, diameter: float, bottom: float, top: float, centre: complex = 0
) -> list[Feature]:
    """Return the part of a hole, between two heights, that lies in this piece."""
    bottom, top = max(bottom, piece.bottom), min(top, piece.top)
    return [tube(diameter, bottom, top, centre=centre)] if top > bottom + 1e-6 else []


def _bore(shaft: Camshaft, piece: ShaftPiece) -> list[Feature]:
    """Return the hole along the axis. For a clamped motor it is blind, if that leaves a wall."""
    if not shaft.hole:
        return []
    motor, end = shaft.choices.hardware.motor, math.inf
    if motor and shaft.clamp:
        end = shaft.face + motor.shaft_length + _BORE_BEYOND_TIP
    through = shaft.passage or end > shaft.pieces[-1].top - shaft.process.wall
    return _drilled(piece, shaft.hole, piece.bottom, piece.top if through else end)


def _input_end(shaft: Camshaft, piece: ShaftPiece) -> list[Feature]:
    """Return the cuts that make a metal shaft's end into a clamp's sleeve, or into a stub."""
    if piece is not shaft.pieces[0] or shaft.core:
        return []
    if not shaft.clamp:
        return list(shaft.stub.cuts)
    # The slit ends short of the bearing, or of a seal's track.
    under_bearing = shaft.bottom - shaft.input_mount.width - shaft.process.gap
    slit_top = shaft.clamp.top if shaft.choices.hardware.seals else under_bearing
    return shaft.clamp.sleeve_cuts(2 * shaft.input_mount.journal_radius, slit_top)


def _joining_holes(shaft: Camshaft, piece: ShaftPiece) -> list[Feature]:
    """Return the holes for the dowels and the screw that join the pieces."""
    cuts: list[Feature] = []
    if dowels := shaft.dowels:
        diameter = dowels.pin.diameter + shaft.process.press_allowance
        play = shaft.process.end_float / 2
        bottom, top = dowels.bottom - play, dowels.bottom + dowels.pin.length + play
        for centre in dowels.centres:
            cuts += _drilled(piece, diameter, bottom, top, centre)
    if screw := shaft.screw:
        if piece is shaft.pieces[0]:
            cuts += screw.thread_cuts(screw.tip - screw.size.diameter / 2)
        else:
            cuts += _drilled(piece, screw.size.clearance_hole, piece.bottom, screw.head)
            cuts += screw.head_cuts(piece.top) if piece is shaft.pieces[-1] else []
    return cuts


def _set_screw_cuts(screw: SetScrew, piece: ShaftPiece) -> tuple[Feature, CrossCut]:
    """Return the nut's pocket, which opens through any collar above it, and the screw's hole."""
    holder = next(section for section in piece.sections if section.top > screw.z)
    collars = [s for s in piece.sections if s.kind == "collar" and s.bottom >= holder.top]
    top = max(section.top for section in (holder, *collars))
    return screw.pocket_cut(top), screw.hole(holder.radius + abs(holder.centre) + OVERCUT)


def _marks(shaft: Camshaft, piece: ShaftPiece, cam: ShaftSection) -> list[Feature]:
    """Return the cam's number in dots, on the thick side of a face that meets the next piece."""
    side = cis(cmath.phase(cam.centre) + _DOT_ANGLES)
    spots = (cam.centre + _DOT_RADII[:, None] * cam.radius * side).ravel()
    holes = [(0j, shaft.screw.size.clearance_hole if shaft.screw else shaft.hole)]
    if shaft.dowels:
        holes += [(at, shaft.dowels.pin.diameter) for at in shaft.dowels.centres]
    room = np.minimum(room_from(spots, holes), cam.radius - _LEAD_IN - np.abs(spots - cam.centre))
    if shaft.set_screw and piece is shaft.driven_piece:
        _, outer_corner = shaft.set_screw.pocket
        room = np.minimum(room, np.abs(spots.imag) - outer_corner.imag)
    face, back = (cam.top, cam.bottom) if cam is piece.sections[-1] else (cam.bottom, cam.top)
    return dots(cam.disc + 1, spots, room, face, back, shaft.process)


def core_part(shaft: Camshaft) -> Part:
    """Return the steel rod of a printed shaft without a motor. One flat runs all along it."""
    assert shaft.set_screw
    bottom, top = shaft.stub.bottom, shaft.top + shaft.input_mount.width
    section = keying.flatted(shaft.core, shaft.set_screw.flat).placed(shaft.set_screw.angle)
    body = prism(section, bottom, top, [circle(shaft.passage)] if shaft.passage else [])
    stock = (
        f"tube, {shaft.core:g} mm with {a_size(shaft.passage)} bore"
        if shaft.passage
        else f"rod, {shaft.core:g} mm"
    )
    text = (
        f"Steel {stock}, {top - bottom:.4g} mm long, {shaft.core - flat_depth(shaft.core):g} mm "
        "over a flat"
    )
    note = "buy a D-shaft, or file the flat"
    return Part("input_shaft", Stack((body,)), text, STEEL_COLOUR, material="any_steel").with_notes(
        note
    )


def journal_washer(shaft: Camshaft) -> Part | None:
    """Return the washer that takes the place of the rear collar, if the shaft has none."""
    journal, *others = shaft.pieces[0].sections
    if journal.kind != "journal" or others:
        return None
    thickness = journal.top - shaft.bottom - shaft.process.end_float * _WASHER_PLAY
    bore = 2 * journal.radius + shaft.process.hole_allowance
    body = tube(max(2 * shaft.collar_radius, bore + _LEAST_WASHER_WIDTH), 0, thickness, bore)
    text = f"Washer, {thickness:.3g} mm thick"
    note = "between the rear input bearing and the first cam"
    return Part("shaft_spacer", Stack((body,)), text, SPACER_COLOUR).with_notes(note)


def cage_guide(shaft: Camshaft) -> Part:
    """Return the washer that keeps a needle cage in its place, from one side."""
    bearing, play = shaft.bearing, shaft.process.hole_play
    body = tube(bearing.diameter - shaft.process.gap, 0, CAGE_GUIDE_THICKNESS, bearing.bore + play)
    text = f"Hardened washer, {CAGE_GUIDE_THICKNESS:g} mm thick"
    note = "guides a needle cage"
    return Part("cage_guide", Stack((body,)), text, STEEL_COLOUR, group="shaft").with_notes(note)
