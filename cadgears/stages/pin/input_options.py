"""The input bearings that a short drive's shaft may run in, each with a cost to rank it by."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from cadgears.catalog.bearings import Bearing
from cadgears.catalog.processes import Process
from cadgears.core.findings import Unfit
from cadgears.hardware.choice import HardwareChoices
from cadgears.hardware.common_sizes import RARE_BORES
from cadgears.hardware.input_end import flat_depth
from cadgears.hardware.material_checks import check_short_shaft
from cadgears.stages.pin.camshaft import printed_shaft
from cadgears.stages.pin.choices import StageChoices

_USUAL_SHAFT = 0.11
"""A metal shaft's usual diameter, as a share of the pin circle's."""
_USUAL_CORE = 0.08
"""The usual diameter of a printed shaft's steel core, as a share of the pin circle's. It is slimmer
than a metal shaft, since it carries a far lighter load."""
_RODS = (3, 4, 5, 6, 8, 10, 12, 15, 17, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80, 90, 100)
"""mm; the diameters of rods and tubes for which there are bearings, less the `RARE_BORES`."""
_SHAFT_OVER_BORE = 4
"""mm; about how much wider than its through bore a shaft is. Only a finding's words use it."""
# The option with the least cost wins. A cost of 1 weighs as much as a disc bearing whose rating is
# e times lower. Each cost is a judgement.
_STRENGTH_ROOT = 3
"""An input bearing's rating counts for less than a disc bearing's: its logarithm is divided by
this."""
_COST_OF_SIZE = 1.5
"""The cost of a shaft that is e times as thick, or as thin, as the usual one."""
_COST_OF_SLEEVE_SIZE = 1 / 2
"""The cost of a printed journal on a motor's shaft that is e times as thick, or as thin, as
usual."""
_COST_OF_JOURNALS = 0.5
"""The cost of printed journals on a rod, which could instead run directly in its bearings."""


class InputOption(NamedTuple):
    """An input bearing, and the diameter of the steel `core` that goes with it: 0 for none."""

    cost: float
    bearing: Bearing
    core: float


def input_options(choices: StageChoices) -> list[InputOption]:
    """Return each input bearing that suits the motor or the through bore, or raise `Unfit`."""
    process, hardware = choices.process.of("shaft"), choices.hardware
    check_short_shaft(process)
    pool = [
        bearing
        for bearing in hardware.ball_bearings("input_bearing")
        if hardware.input_bearing or bearing.bore not in RARE_BORES
    ]
    if hardware.seals and not (pool := [b for b in pool if hardware.shaft_seal(b.bore)]):
        message = f"The catalogue has no lip seal for the shaft in a {hardware.input_bearing}."
        raise Unfit("NO_SEAL_FITS", "input_bearing", None, message, {"input_bearing": None})
    if printed_shaft(process):
        return _for_printed_shaft(choices, process, pool)
    return _for_metal_shaft(choices, process, pool)


def _for_printed_shaft(
    choices: StageChoices, process: Process, pool: Sequence[Bearing]
) -> list[InputOption]:
    """Pair each core with the bearings that fit it, or that fit a printed journal round it."""
    hardware, motor = choices.hardware, choices.hardware.motor
    wall = process.backed_wall / 2  # the core is of steel
    rods: list[float] = [rod for rod in _RODS if _has_wall(hardware, rod, wall)]
    cores = [motor.shaft] if motor else rods
    usual = max(_USUAL_CORE * choices.size, min(cores, default=0))
    if hardware.input_bearing and not motor and _has_wall(hardware, pool[0].bore, wall):
        cores.append(pool[0].bore)
    sleeve = 2 * process.backed_wall + process.seat_allowance
    may_have_journals = motor or hardware.input_bearing

    def cost(bearing: Bearing, core: float) -> float:
        if motor:  # a wider journal only takes room from the carrier
            off_size = abs(math.log(bearing.bore / max(2 * core, usual)))
            return _weakness(bearing) + _COST_OF_SLEEVE_SIZE * off_size
        journals = _COST_OF_JOURNALS if core < bearing.bore else 0.0
        return _weakness(bearing) + _COST_OF_SIZE * abs(math.log(core / usual)) + journals

    options = [
        InputOption(cost(bearing, core), bearing, core)
        for bearing in pool
        for core in cores
        if bearing.bore == core or (bearing.bore >= core + sleeve and may_have_journals)
    ]
    if not options:
        least = min(cores, default=hardware.through_bore + _SHAFT_OVER_BORE)
        raise _no_input_bearing(choices, pool, least)
    return options


def _for_metal_shaft(
    choices: StageChoices, process: Process, pool: Sequence[Bearing]
) -> list[InputOption]:
    """Return the bearings whose journal leaves a wall round the motor's shaft or through bore."""
    hardware, motor = choices.hardware, choices.hardware.motor
    bore, wall = hardware.through_bore, process.backed_wall
    least = motor.shaft + 2 * wall if motor else 0.0
    usual = max(_USUAL_SHAFT * choices.size, (motor.shaft if motor else bore) + 2 * process.wall)

    def cost(bearing: Bearing) -> float:
        return _weakness(bearing) + _COST_OF_SIZE * abs(math.log(bearing.bore / usual))

    options = [
        InputOption(cost(bearing), bearing, core=0.0)
        for bearing in pool
        if bearing.bore >= least and _has_wall(hardware, bearing.bore, wall)
    ]
    if not options:
        least = least or bore + 2 * (wall + flat_depth(bore + _SHAFT_OVER_BORE))
        raise _no_input_bearing(choices, pool, least)
    return options


def _weakness(bearing: Bearing) -> float:
    """Return the cost of an input bearing's load rating: the stronger, the lower."""
    return -math.log(bearing.dynamic_rating) / _STRENGTH_ROOT


def _has_wall(hardware: HardwareChoices, diameter: float, wall: float) -> bool:
    """Whether a shaft of this `diameter` keeps a `wall` between its flat and any through bore."""
    bore = hardware.through_bore
    return not bore or diameter / 2 - flat_depth(diameter) >= bore / 2 + wall


def _no_input_bearing(choices: StageChoices, pool: Sequence[Bearing], least: float) -> Unfit:
    """Return the `Unfit` for a `pool` that has no bearing with a bore of `least` mm or more."""
    hardware = choices.hardware
    needs = f"The input shaft needs bearings with a bore of {least:.3g} mm or more"
    if hardware.motor and printed_shaft(choices.process.of("shaft")):
        sleeve = least + 2 * choices.process.backed_wall + choices.process.seat_allowance
        needs = (
            f"The input bearings need the motor shaft's {least:g} mm bore, or one of "
            f"{sleeve:.3g} mm or more"
        )
    if hardware.input_bearing:
        message = f"{needs}, and {pool[0].name} has {pool[0].bore:g}."
        return Unfit("NO_BEARING_FITS", "input_bearing", None, message)
    message = f"{needs}, and the catalogue ends at {max(b.bore for b in pool):g}."
    return Unfit("NO_BEARING_FITS", "through_bore", None, message)
