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
from cadgears.hardware.input_end import flat_depth
from cadgears.hardware.marks import dots, room_from
from cadgears.hardware.reliefs import relief, with_reliefs
from cadgears.hardware.seals import TRACK_NOTE
from cadgears.stages.pin.cam_bearings import CAGE_GUIDE_THICKNESS
from cadgears.stages.pin.camshaft import Camshaft, ShaftPiece, ShaftSection

_LEAD_IN = 0.15
"""mm; the chamfer at the end of a journal or a cam, which must leave its bearing a seat."""


def piece_part(shaft: Camshaft, piece: ShaftPiece) -> Part:
    """Return one piece, at its height in the drive. It prints on its widest end."""
    cuts, across, notes = _holes(shaft, piece)
    body = tuple(_body(shaft, piece, section) for section in piece.sections)
    cams = [section for section in piece.sections if section.kind == "cam"]
    if len(cams) == 1 and len(shaft.pieces) > 1 and not shaft.weight:
        cuts += _marks(shaft, piece, cams[0])
    words = (
        [f"{len(cams)} cams" if len(cams) > 1 else f"the cam of disc {cams[0].disc + 1}"]
        if cams
        else []
    )
    for kind in ("weight", "journal"):
        if count := sum(section.kind == kind for section in piece.sections):
            noun = (
                "counterweight" if kind == "weight" else f"{shaft.shaft_bearing.bore:g} mm journal"
            )
            words.append(f"both {noun}s" if count > 1 else f"a {noun}")
    text = "; ".join([" and ".join(words).capitalize(), *notes])
    sealed = piece is shaft.pieces[0] or (shaft.passage and piece is shaft.pieces[-1])
    text += TRACK_NOTE if shaft.choices.hardware.seals and sealed else ""
    ends = piece.sections[0], piece.sections[-1]
    part = Part(
        piece.name,
        Stack(body, tuple(cuts), tuple(across)),
        text,
        INPUT_COLOUR,
        material=shaft.material,
        print_flipped=ends[1].radius > ends[0].radius,
        hardened=shaft.bearing.needle,
        group="shaft",
    )
    return with_reliefs(part, shaft.choices.process, _reliefs(shaft, piece))


def _reliefs(shaft: Camshaft, piece: ShaftPiece) -> Iterator[GrindingRelief]:
    """Yield one wherever a neighbour stands out over a journal or a cam, clear of any needles."""
    for lower, upper in pairwise(piece.sections):
        for seat, other, way in ((lower, upper, -1), (upper, lower, 1)):
            proud = other.radius + abs(other.centre - seat.centre) > seat.radius + 1e-6
            if proud and seat.kind in ("journal", "cam"):
                beside = (seat.top - seat.bottom - shaft.rows * shaft.bearing.width) / 2
                room = beside if seat.kind == "cam" else shaft.shaft_bearing.width / 4
                yield from relief(2 * seat.radius, lower.top, way * room, seat.centre, shaft.hole)


def _body(shaft: Camshaft, piece: ShaftPiece, section: ShaftSection) -> Feature:
    if section.kind == "weight":
        assert shaft.weight
        return prism(shaft.weight.outline, section.bottom, section.top)
    lead_in = min(shaft.process.chamfer, _LEAD_IN) * (section.kind != "collar")
    low, high = (lead_in * (section is end) for end in (piece.sections[0], piece.sections[-1]))
    bottom, top, radius = section.bottom, section.top, section.radius
    return turned(
        [(0, bottom), (radius, bottom, low), (radius, top, high), (0, top)], section.centre
    )


def _holes(shaft: Camshaft, piece: ShaftPiece) -> tuple[list[Feature], list[CrossCut], list[str]]:
    process, motor = shaft.process, shaft.choices.hardware.motor
    first, cuts, across, notes = piece is shaft.pieces[0], list[Feature](), [], []

    def drill(diameter: float, bottom: float, top: float, centre: complex = 0) -> None:
        bottom, top = max(bottom, piece.bottom), min(top, piece.top)
        if top > bottom + 1e-6:
            cuts.append(tube(diameter, bottom, top, centre=centre))

    if shaft.hole:
        end = shaft.face + motor.shaft_length + 1 if motor and shaft.clamp else math.inf
        through = shaft.passage or end > shaft.pieces[-1].top - process.wall
        drill(shaft.hole, piece.bottom, piece.top if through else end)
    if first and shaft.clamp and motor:
        journal = 2 * shaft.input.journal_radius
        slit = shaft.bottom - shaft.input.width - process.gap
        cuts += shaft.clamp.sleeve_cuts(
            journal, shaft.clamp.top if shaft.choices.hardware.seals else slit
        )
        notes.append(
            f"its end is bored and slit {shaft.clamp.slit:g} mm, to clamp the {motor.name} shaft"
        )
    elif first and not shaft.core:
        stub = shaft.stub
        cuts += stub.cuts
        notes.append(f"its end is {stub.note}")
    if dowels := shaft.dowels:
        width, play = dowels.pin.diameter + process.press_allowance, process.end_float / 2
        for centre in dowels.centres:
            drill(width, dowels.bottom - play, dowels.bottom + dowels.pin.length + play, centre)
    if screw := shaft.screw:
        if first:
            cuts += screw.thread_cuts(screw.tip - screw.size.diameter / 2)
        else:
            drill(screw.size.clearance_hole, piece.bottom, screw.head)
            cuts += screw.head_cuts(piece.top) if piece is shaft.pieces[-1] else []
    if shaft.set_screw and piece is shaft.driven_piece:
        holder = next(section for section in piece.sections if section.top > shaft.set_screw.z)
        top = max(
            s.top
            for s in piece.sections
            if s is holder or (s.kind == "collar" and s.bottom >= holder.top)
        )
        cuts.append(shaft.set_screw.pocket_cut(top))
        across.append(shaft.set_screw.hole(holder.radius + abs(holder.centre) + 1))
        notes.append(f"a pocket for the nut of an {shaft.set_screw.size.name} set screw")
    return cuts, across, notes


def _marks(shaft: Camshaft, piece: ShaftPiece, cam: ShaftSection) -> list[Feature]:
    """Return the cam's number in dots, on the thick side of a face that meets the next piece."""
    side = cis(cmath.phase(cam.centre) + np.radians(np.arange(-75, 76, 5)))
    spots = (cam.centre + np.linspace(0.3, 0.9, 13)[:, None] * cam.radius * side).ravel()
    holes = [(0j, shaft.screw.size.clearance_hole if shaft.screw else shaft.hole)]
    holes += (
        [(at, shaft.dowels.pin.diameter) for at in shaft.dowels.centres] if shaft.dowels else []
    )
    room = np.minimum(room_from(spots, holes), cam.radius - _LEAD_IN - np.abs(spots - cam.centre))
    if shaft.set_screw and piece is shaft.driven_piece:
        room = np.minimum(room, np.abs(spots.imag) - shaft.set_screw.pocket[1].imag)
    face, back = (cam.top, cam.bottom) if cam is piece.sections[-1] else (cam.bottom, cam.top)
    return dots(cam.disc + 1, spots, room, face, back, shaft.process)


def core_part(shaft: Camshaft) -> Part:
    """Return the steel rod of a printed shaft without a motor. One flat runs all along it."""
    assert shaft.set_screw
    bottom, top = shaft.stub.bottom, shaft.top + shaft.input.width
    section = keying.flatted(shaft.core, shaft.set_screw.flat).placed(shaft.set_screw.angle)
    body = prism(section, bottom, top, [circle(shaft.passage)] if shaft.passage else [])
    stock = (
        f"tube, {shaft.core:g} mm with {a_size(shaft.passage)} bore"
        if shaft.passage
        else f"rod, {shaft.core:g} mm"
    )
    text = (
        f"Steel {stock}, {top - bottom:.4g} mm long, {shaft.core - flat_depth(shaft.core):g} mm "
        "over a flat; buy a D-shaft, or file the flat"
    )
    return Part("input_shaft", Stack((body,)), text, STEEL_COLOUR, material="any_steel")


def journal_washer(shaft: Camshaft) -> Part | None:
    """Return the washer that stands for the rear collar, if the shaft has none."""
    journal, *others = shaft.pieces[0].sections
    if journal.kind != "journal" or others:
        return None
    thickness = journal.top - shaft.bottom - shaft.process.end_float * 3 / 4
    bore = 2 * journal.radius + shaft.process.hole_allowance
    body = tube(max(2 * shaft.input.shoulder_radius, bore + 1), 0, thickness, bore)
    text = f"Washer, {thickness:.3g} mm thick; between the rear input bearing and the first cam"
    return Part("shaft_spacer", Stack((body,)), text, SPACER_COLOUR)


def cage_guide(shaft: Camshaft) -> Part:
    bearing, play = shaft.bearing, shaft.process.hole_play
    body = tube(bearing.diameter - shaft.process.gap, 0, CAGE_GUIDE_THICKNESS, bearing.bore + play)
    text = f"Hardened washer, {CAGE_GUIDE_THICKNESS:g} mm thick; guides a needle cage"
    return Part("cage_guide", Stack((body,)), text, STEEL_COLOUR, group="shaft")
