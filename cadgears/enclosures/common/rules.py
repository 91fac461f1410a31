"""Rules of thumb that several enclosures size their parts by. None comes from a standard."""

import math

from cadgears.catalog.bearings import Bearing
from cadgears.catalog.processes import Process
from cadgears.stages.pin.choices import StageChoices

RARE_SCREW = 2.5
"""mm; the diameter of M2.5, which is harder to buy than the sizes beside it."""
PIN_CIRCLE_OVER_SCREW = 36
"""The largest ratio of the pin circle's diameter to that of the housing's screws."""
FEWEST_SCREWS = 4
"""The fewest screws that are wanted round a housing."""
_MOST_SCREWS = 12
_SCREW_SPACING = 14
"""The distance between the housing's screws along their circle, in screw diameters."""
MOUNTING_COUNTS = (4, 6, 5, 8, 7, 3)
"""The numbers of mounting holes to try, the handiest first."""
BOLT_CIRCLE_STEP = 0.25
"""mm; the step of a bolt circle's radius, so that its diameter is one of half mm."""
RADIUS_STEP = 0.05
"""mm; the step of a housing's radius, so that its diameter is one of tenths."""

THIN_WALL_COST = 1.0
"""The search's penalty for thin walls in the discs: that of output pins at 0.6 of the wanted
diameter."""
PIN_SIZE_WEIGHT = 2
"""The search's penalty for thin output pins is this times log(wanted diameter / diameter). They
carry the output's torque, so they count twice as much as the input shaft."""
_SCREW_ROW = 2
"""mm; about what a row of screws adds to a housing's radius, besides a wall on each side."""
_VOLUME_OVER_STRENGTH = 10
"""In ranking main bearings, the weight of the drive's volume over that of the bearing's
strength."""

_SPARE_FLOATS = 3
"""A drive's end float is taken as the process's once for each disc, and this many times more: for
the washer at the end of the stack, and for the bearing on each side."""
_PLATE_OVER_WEB = 5
"""A thick carrier plate's thickness over that of the floor under its pockets."""
_BORE_OVER_RING = 4
"""The radius of a large bore in a carrier plate, over the width of the solid ring round it."""


def housing_screw_count(radius: float, screw: float) -> int:
    """Return how many screws of the diameter `screw` suit a bolt circle of this `radius`."""
    count = round(math.tau * radius / (_SCREW_SPACING * screw))
    return min(max(count, FEWEST_SCREWS), _MOST_SCREWS)


def rim_width(process: Process) -> float:
    """Return about how far a housing reaches beyond its ring pins or main bearing, in mm."""
    return 2 * process.wall + _SCREW_ROW


def main_bearing_cost(bearing: Bearing, volume: float, pin_radius: float) -> float:
    """Return a number by which to rank main bearings; the lowest is the best.

    The best makes the drive's `volume` small for the radius of its output pins' circle, and is
    strong against tilting.
    """
    strength = math.log(bearing.static_rating * bearing.bore) / _VOLUME_OVER_STRENGTH
    return math.log(volume / pin_radius) - strength


def carrier_web(thickness: float, process: Process) -> float:
    """Return the thickness of the floor under the pockets of a carrier plate this thick."""
    return max(process.wall, thickness / _PLATE_OVER_WEB)


def ring_round_bore(bore: float, process: Process) -> float:
    """Return the least radius of a carrier plate's pockets, round a `bore` of this radius."""
    return bore + max(process.wall, bore / _BORE_OVER_RING)


def stack_end_float(choices: StageChoices) -> float:
    """Return the end float of the discs, their washers and the carrier together, in mm."""
    return (choices.discs + _SPARE_FLOATS) * choices.process.end_float
