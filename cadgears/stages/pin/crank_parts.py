"""The parts of a `Crank`: its shaft, cams, washers and counterweights."""

import cmath
import math

import numpy as np

from cadgears.core.intent import GrindingRelief
from cadgears.core.parts import INPUT_COLOUR, SPACER_COLOUR, Part
from cadgears.geometry.numeric import cis
from cadgears.geometry.shapes import Feature, Stack, Turned, prism, tube, turned
from cadgears.hardware import keying
from cadgears.hardware.bought import journal_diameter
from cadgears.hardware.input_end import ShaftEnd
from cadgears.hardware.kit import DOWN, UP
from cadgears.hardware.marks import dots
from cadgears.hardware.reliefs import SEAT_SHARE, relief, with_reliefs
from cadgears.hardware.shafts import WALL_OVER_CHAMFER, InputShaft
from cadgears.stages.pin.counterweights import Counterweight
from cadgears.stages.pin.crank import Crank, keyed_bore

_ONE_PIECE_CHAMFER = 0.15
"""mm; the largest chamfer on a cam that is one piece with its shaft. On its thin side such a cam
may stand only 0.2 mm beyond the journal."""
_LOOSE_CAM_CHAMFER = 1
"""mm; the largest chamfer on a cam that slides onto its shaft. A judgement."""
_DOT_ANGLES = np.linspace(-1.2, 1.2, 49)
"""Radians from a cam's thick side, at which places for its dots are tried."""
_DOT_RADII = 17
"""How many radii are tried for a dot at each of the `_DOT_ANGLES`."""


def shaft_part(crank: Crank, end: ShaftEnd) -> Part:
    """Return the shaft: with both of its cams, or with a collar and a flat for loose ones."""
    top = crank.top + crank.shaft_bearing.width
    shaft = InputShaft(crank.process, crank.shaft_bearing, end, top, crank.bore)
    if crank.one_piece:
        middle = crank.pitch - crank.gap / 2
        first, second = crank.phases
        cams = [_cam_body(crank, first, middle, DOWN), _cam_body(crank, second, middle, UP)]
        reliefs = _cam_relief(crank, first, middle, DOWN) + _cam_relief(crank, second, middle, UP)
        return shaft.part(
            "eccentric_shaft", cams, flat_from=None, carries="two cams", reliefs=reliefs
        )
    step = crank.bottom + crank.gap / 2
    collar = tube(crank.collar_diameter, crank.bottom + crank.process.end_float / 2, step)
    return shaft.part("eccentric_shaft", [collar], flat_from=step, carries="a flat for the cams")


def cam_part(crank: Crank, j: int) -> Part:
    """Return the loose cam of disc j, with its collar on z = 0."""
    phase = crank.phases[j]
    hole = prism(keyed_bore(crank.shaft_bearing, crank.process), 0, crank.pitch)
    text = (
        f"Cam for the bearing of disc {j + 1}, with its throw at {math.degrees(phase):.0f} degrees"
    )
    shape = Stack((_cam_body(crank, phase, 0.0, UP),), (hole, *cam_marks(crank, j)))
    part = Part(f"cam_{j + 1}", shape, text, INPUT_COLOUR, group="shaft")
    return with_reliefs(part, crank.process, _cam_relief(crank, phase, 0.0, UP))


def _cam_body(crank: Crank, phase: float, collar_end: float, direction: int) -> Turned:
    """Return a cam with its collar. It runs `UP` or `DOWN` from the height `collar_end`."""
    process, bearing = crank.process, crank.bearing
    seat = journal_diameter(bearing, process) / 2
    collar = bearing.bore / 2 + bearing.shoulder
    step = crank.collar_length
    end = step + crank.rows * bearing.width
    largest = _ONE_PIECE_CHAMFER if crank.one_piece else _LOOSE_CAM_CHAMFER
    chamfer = min(process.chamfer, process.thin_wall / WALL_OVER_CHAMFER, largest)
    corners = [(0, 0), (collar, 0), (collar, step), (seat, step), (seat, end, chamfer), (0, end)]
    placed = [(radius, collar_end + direction * z, *rest) for radius, z, *rest in corners]
    return turned(placed, cmath.rect(crank.eccentricity, phase))


def _cam_relief(
    crank: Crank, phase: float, collar_end: float, direction: int
) -> list[GrindingRelief]:
    """Return the grinding relief at a cam's collar. Needles need the whole cam, so get none."""
    return relief(
        journal_diameter(crank.bearing, crank.process),
        shoulder=collar_end + direction * crank.collar_length,
        room=0.0 if crank.bearing.needle else direction * crank.bearing.width * SEAT_SHARE,
        centre=cmath.rect(crank.eccentricity, phase),
        bore=crank.bore if crank.one_piece else crank.journal,
    )


def cam_marks(crank: Crank, j: int) -> list[Feature]:
    """Return the dots that number a loose cam, on its thick side; none if they do not fit.

    The cams differ only in where their flat lies, so they are hard to tell apart.
    """
    seat = journal_diameter(crank.bearing, crank.process) / 2 - crank.process.chamfer
    bore = keying.outer_radius(keyed_bore(crank.shaft_bearing, crank.process))
    throw = cmath.rect(crank.eccentricity, crank.phases[j])
    radii = np.linspace(bore, seat + crank.eccentricity, _DOT_RADII)
    spots = np.outer(radii, cis(crank.phases[j] + _DOT_ANGLES)).ravel()
    room = np.minimum(np.abs(spots) - bore, seat - np.abs(spots - throw))
    face = crank.collar_length + crank.rows * crank.bearing.width
    return dots(j + 1, spots, room, face, back=0.0, process=crank.process)


def _washer_bore(crank: Crank) -> float:
    return crank.journal + max(crank.process.seat_allowance, crank.process.hole_allowance)


def front_washer(crank: Crank) -> Part:
    """Return the washer between a snug counterweight and the front input bearing."""
    thickness = crank.process.gap
    shape = Stack((tube(crank.collar_diameter, 0, thickness, _washer_bore(crank)),))
    text = f"Washer, {thickness:.3g} mm thick"
    note = "parts a counterweight from its bearing"
    return Part("shaft_washer", shape, text, SPACER_COLOUR, hardened=False).with_notes(note)


def bearing_washer(crank: Crank, name: str, boss: float = 0.0) -> Part:
    """Return a washer beside a disc's bearing, with a slimmer `boss` of that length on top.

    Its flange is concentric with the shaft, and just large enough to catch the inner ring.
    """
    bore = _washer_bore(crank) / 2
    flange = crank.bearing.bore / 2 + crank.bearing.shoulder - crank.eccentricity
    height = crank.collar_length - crank.process.end_float / 2
    corners = [(bore, 0), (flange, 0), (flange, height)]
    if boss:
        neck = min(flange, crank.collar_diameter / 2)
        corners += [(neck, height), (neck, height + boss)]
    corners.append((bore, height + boss))
    text = f"Washer, {height + boss:.3g} mm thick"
    note = "keeps a disc bearing on its cam"
    return Part(name, Stack((turned(corners),)), text, SPACER_COLOUR, hardened=False).with_notes(
        note
    )


def boss_length(crank: Crank) -> float:
    """Return the length at which a counterweight's or an end washer's boss is drawn."""
    return max(crank.weight_boss - crank.process.end_float / 2, 0.0)


def weight_part(crank: Crank, weight: Counterweight) -> Part:
    top = weight.thickness + boss_length(crank)
    boss = () if crank.snug else (tube(crank.collar_diameter, weight.thickness, top),)
    hole = prism(keyed_bore(crank.shaft_bearing, crank.process), 0, top)
    shape = Stack((prism(weight.outline, 0, weight.thickness), *boss), (hole,))
    text = f"The pair cancels {weight.balance:.0%} of the orbiting mass"
    return Part("counterweight", shape, text, INPUT_COLOUR, hardened=False, group="shaft")
