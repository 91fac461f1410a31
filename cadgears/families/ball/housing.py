"""Fits the housing round the lugs that key an outer cam to it."""

import cmath

from cadgears.catalog.processes import Process
from cadgears.enclosures.casing.housing import Casing
from cadgears.enclosures.casing.plan import plan_casing
from cadgears.families.ball.lugs import PITCH, Lugs
from cadgears.families.ball.rotor import InputRotor, shim_thickness
from cadgears.families.ball.sleeves import Sleeves
from cadgears.hardware.choice import HardwareChoices

LEDGE = 0.5
"""mm; how far an outer cam's flange reaches beyond the housing's bore, between its lugs."""
_LUG_SHARE = 0.06
"""A lug's radius as a share of its flange's. A judgement."""
_LARGEST_LUG = 6.0
"""mm; the largest radius of a lug. A judgement."""
_FLANGE_OVER_LUG = 1.5
"""The least thickness of a flange, in radii of its lugs. A judgement."""
_WIDENING = 0.5
"""mm; the step in which the casing grows until its screws clear the lugs' notches."""


def housing_bore(sleeves: Sleeves, output: float) -> float:
    """Return the bore's radius: round a grooved outer cam, or else an `output` of that radius."""
    gap = sleeves.process.gap
    return sleeves.outer.outside + gap / 2 if sleeves.caged else output + gap


def _lug_size(process: Process, radius: float) -> float:
    """Return the radius of a lug on a flange of this `radius`."""
    return min(max(_LUG_SHARE * radius, process.thin_wall, process.cutter), _LARGEST_LUG)


def flange_end(process: Process, radius: float, start: float) -> float:
    """Return how far from the mid-plane an outer cam's flange of that `radius` ends, at least."""
    return start + max(2 * process.wall, _FLANGE_OVER_LUG * _lug_size(process, radius))


def lugs_in(casing: Casing, process: Process, radius: float) -> Lugs:
    """Return the lugs of a flange of that `radius`, which stand between the casing's screws."""
    size = _lug_size(process, radius)
    fillet = max(size / 2, process.cutter / 2) + max(process.seat_allowance, 0.0) / 2
    return Lugs(radius, size, fillet, angle=PITCH / casing.count)


def keyed_casing(
    choices: HardwareChoices,
    rotor: InputRotor,
    radius: float,
    flange: float,
    cavity: float,
    top: float,
) -> Casing:
    """Return a casing whose screws clear the notches for the outer cam's lugs.

    The casing ends at the height `top`, and its covers are solid beyond the radius `cavity`. The
    cam's flange has this `radius`, and starts `flange` mm from the mid-plane.
    """
    process, face = choices.process, choices.motor_face
    shaft = rotor.end + shim_thickness(process) + process.end_float
    bottom = -max(shaft, flange_end(process, radius, flange))
    threads = choices.threads("screw", 2 * radius)
    clear = face.motor.reach + process.gap if face else 0.0
    solid = radius + process.seat_allowance / 2
    notches = solid + _lug_size(process, radius)
    while True:
        casing = plan_casing(
            threads, solid, cavity, clear, bottom, top, request=choices.mounting, notches=notches
        )
        lugs = lugs_in(casing, process, radius)
        hole = max(casing.thread.width, casing.thread.size.clearance_hole) / 2
        apart = abs(cmath.rect(radius, lugs.angle) - casing.bolt_circle / 2)
        if apart >= lugs.size + process.seat_allowance / 2 + hole + process.thin_wall:
            return casing
        solid += _WIDENING
