"""The kinds of output pin that a short drive may have, in the order in which to try them."""

import math
from dataclasses import dataclass

from cadgears.core.findings import Changes, Unfit
from cadgears.enclosures.common.joinery import sleeve_screws
from cadgears.enclosures.common.ring import screw_of
from cadgears.enclosures.common.rules import PIN_SIZE_WEIGHT, THIN_WALL_COST
from cadgears.stages.pin.choices import StageChoices
from cadgears.stages.pin.output_pins import pin_diameters
from cadgears.stages.pin.rollers import Roller, output_roller_choices

_ROLLER_OVER_PIN = 1.5
"""The first diameter to try for a roller, over a plain pin's. A roller has to hold an axle."""
_THINNEST_SLEEVE = 3
"""mm; the thinnest stock pin that has room for an M2 screw inside."""
_NO_SCREW_COST = 1.0
"""The search's penalty for a pin that is too thin to take a screw; equal to that for thin walls."""


@dataclass(frozen=True)
class PinKind:
    """One kind of output pin to try, in discs with this `wall`."""

    diameter: float
    wall: float
    style: str
    rollers: tuple[Roller, ...]
    """The rollers that the pin may have, the strongest first."""


def pin_kinds(choices: StageChoices, usual_style: str) -> list[PinKind]:
    """Return the kinds of output pin, the strongest first, or raise `Unfit` if there are none.

    They are of the `usual_style` if the user names none.
    """
    process, style = choices.process, choices.output_pin_style
    diameters = pin_diameters(choices, _ROLLER_OVER_PIN if style == "roller" else 1.0)
    options = []
    for diameter in diameters:
        sleeved = bool(sleeve_screws(diameter))
        try:
            rollers = _rollers(choices, diameter, sleeved)
        except Unfit as unfit:
            fault = unfit
            continue
        shortfall = PIN_SIZE_WEIGHT * math.log(diameters[0] / diameter)
        shortfall += 0.0 if sleeved else _NO_SCREW_COST
        for wall in dict.fromkeys((process.wall, process.thin_wall)):
            cost = shortfall + THIN_WALL_COST * (wall < process.wall)
            options.append((cost, PinKind(diameter, wall, style or usual_style, rollers)))
    if not options:
        raise fault
    return [pins for _, pins in sorted(options, key=lambda option: option[0])]


def _rollers(choices: StageChoices, diameter: float, sleeved: bool) -> tuple[Roller, ...]:
    """Return any rollers for the pin, or raise `Unfit` if its style has no such size."""
    style = choices.output_pin_style
    if style == "screw":
        screw_of(diameter, "output_pin_diameter", "output_pin_style")
    if style == "sleeve" and not sleeved:
        least = _THINNEST_SLEEVE
        key = "output_pin_diameter"
        message = f"A sleeve of {diameter:g} mm has no room for a screw; the least is {least} mm."
        remedies: list[Changes] = [{key: least}, {"output_pin_style": None}]
        if not choices.output_pin_diameter:
            # The drive is too small for a thicker pin, so the next fix would take it out again.
            remedies.reverse()
        raise Unfit("THIN_SLEEVES", key, least, message, *remedies)
    return (
        output_roller_choices(diameter, choices.thickness, choices.process)
        if style == "roller"
        else ()
    )
