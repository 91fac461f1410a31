"""The rim of a ring or rack: the solid band behind its teeth, and the holes that screw it down."""

import math
from dataclasses import dataclass

from cadgears.catalog.fasteners import ScrewSize, screw_sizes
from cadgears.catalog.processes import Process
from cadgears.core.findings import Unfit, above
from cadgears.families.gears.spec import RimSpec
from cadgears.geometry.lobes import Lobes
from cadgears.geometry.outline import pattern

_SCREW_OVER_MODULE = 1.5
"""The largest diameter of the default mounting screw, in modules. A judgement."""
_GEAR_OVER_SCREW = 24
"""The least ratio of the pitch diameter to the default screw's diameter. A judgement."""
_SMALLEST_SCREW = 3
"""mm; the diameter of the smallest default screw, for module 1 and above."""
_SMALLEST_FINE_SCREW = 2
"""mm; the diameter of the smallest default screw, below module 1."""
_USUAL_WIDTH = 2
"""Modules; the least usual width of a rim, about a tooth's depth. A judgement."""
_BESIDE_HEAD = 1
"""mm; by which the usual rim is wider than a screw's head. A judgement."""
_LEAST_SPACING = 1.1
"""The least spacing of the holes, as a multiple of a screw's head or of a hole with its walls,
whichever is wider. A judgement."""
_USUAL_SPACING = 50
"""mm; the spacing of the mounting holes, if their number is left out. A judgement."""
_MOST_USUAL_HOLES = 24
"""The most mounting holes, if their number is left out. A judgement."""


@dataclass(frozen=True)
class GearRim:
    """The solid band behind the teeth of a ring or rack, with the centres of its screw holes."""

    width: float
    screw: ScrewSize
    holes: tuple[complex, ...]


def least_width(screw: ScrewSize, process: Process) -> float:
    """Return the narrowest rim that has room for this screw's holes."""
    return screw.clearance_hole + 2 * process.thin_wall


def _usual_screw(wheel: Lobes) -> str:
    smallest = _SMALLEST_SCREW if wheel.module >= 1 else _SMALLEST_FINE_SCREW
    largest = min(_SCREW_OVER_MODULE * wheel.module, wheel.count * wheel.module / _GEAR_OVER_SCREW)
    size = max(smallest, largest)
    return [name for name, screw in screw_sizes().items() if screw.diameter <= size][-1]


def _usual_count(length: float, straight: bool) -> int:
    """Return the default number of holes: 2 or more in a rack, and 4, 6, 8 ... in a ring."""
    if straight:
        return max(2, round(length / _USUAL_SPACING))
    return max(4, 2 * round(length / (2 * _USUAL_SPACING)))


def plan_rim(spec: RimSpec, wheel: Lobes, process: Process) -> GearRim:
    """Return the rim, or raise `Unfit`. By default, one too narrow for holes has none."""
    screw = screw_sizes()[spec.screw or _usual_screw(wheel)]
    least = least_width(screw, process)
    usual = max(_USUAL_WIDTH * wheel.module, process.wall)
    if spec.holes != 0:
        for_screw = max(screw.head + _BESIDE_HEAD, screw.clearance_hole + 2 * process.wall)
        usual = max(usual, math.ceil(for_screw))
    width = spec.width or usual
    # The holes lie along the middle of the rim, whose length limits their number.
    radius = wheel.radii[1] + width / 2
    length = wheel.count * wheel.pitch if wheel.straight else math.tau * radius
    most = math.floor(length / (_LEAST_SPACING * max(least, screw.head)))
    count = spec.holes
    if count is None:
        count = min(_usual_count(length, wheel.straight), most, _MOST_USUAL_HOLES)
        count = count if width >= least else 0
    if count and width < least:
        message = f"The rim is too narrow for {screw.name} holes."
        raise Unfit("RIM_TOO_NARROW", "rim", least, message, {"rim": above(least)})
    if count > most:
        message = "The mounting holes run into each other."
        raise Unfit("TOO_MANY_HOLES", "mounting_holes", most, message, {"mounting_holes": most})
    if not wheel.straight:
        return GearRim(width, screw, pattern(count, 2 * radius))
    middle = wheel.heights[0] - width / 2
    places = (complex(middle, length * ((k + 0.5) / count - 0.5)) for k in range(count))
    return GearRim(width, screw, tuple(places))
