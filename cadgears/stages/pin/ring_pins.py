"""The ring pins of a single stage: their seats, and the axles of rollers."""

import math

from cadgears.catalog.materials import material
from cadgears.core.findings import Changes, Unfit
from cadgears.geometry.outline import circle
from cadgears.stages.pin.choices import StageChoices
from cadgears.stages.pin.output_pins import OutputPins
from cadgears.stages.pin.rims import PinSide, Rim, pin_play, plan_ring
from cadgears.stages.pin.rollers import made_axle

_PLAIN_PINS: tuple[Changes, ...] = ({"pin_style": "dowel"}, {"pin_style": "integral"})


def plan_pins(choices: StageChoices, axle: float | None = None) -> PinSide:
    """Return the pins' side of the mesh, in the style that the user chose.

    Rollers get a plain round bore that clears them and the lobes. `axle` is the axle's diameter for
    bought rollers; without it the rollers are made.
    """
    gear, process = choices.gear, choices.pin_holder
    if choices.pin_style != "roller":
        return plan_ring(gear, process, choices.pin_style == "integral")
    sweep = max(2 * gear.eccentricity - gear.pin_radius, gear.pin_radius)
    bore = gear.radius + sweep + process.gap
    return PinSide(
        Rim(circle(2 * bore), back=bore, tightest=bore),
        held=axle or made_axle(2 * gear.pin_radius, choices.roller_axle_diameter, process),
        allowance=pin_play(gear, process),
    )


def require_held_ends(choices: StageChoices) -> None:
    """Raise `Unfit` for rollers or screws as ring pins in a hypo drive, whose pins orbit."""
    if choices.gear.side < 0 and choices.pin_style in ("roller", "screw"):
        what = "Rollers need their axles" if choices.pin_style == "roller" else "Screws must be"
        message = f"{what} held at both ends, which an orbiting wheel cannot do."
        code = "NO_ROLLERS" if choices.pin_style == "roller" else "NO_SCREW_PINS"
        raise Unfit(code, "pin_style", None, message, *_PLAIN_PINS)


def solid_radius(choices: StageChoices, pins: PinSide) -> float:
    """Return the radius within which an orbiting wheel has neither lobes nor sockets."""
    return choices.gear.root_radius if choices.gear.side > 0 else pins.rim.back


def throat_radius(choices: StageChoices) -> float:
    """Return the radius inside the ring pins, or inside a hypo ring's lobes."""
    gear = choices.gear
    return gear.radius - gear.pin_radius if gear.side > 0 else gear.tip_radius


def orbiting_mass(choices: StageChoices, pins: PinSide, output: OutputPins, seat: float) -> float:
    """Return the mass in g of one orbiting wheel, whose bore has the diameter `seat`."""
    gear = choices.gear
    area = gear.area if gear.side > 0 else pins.rim.area
    holes = output.count * output.hole**2 + seat**2
    mass = (area - math.pi / 4 * holes) * material(choices.process.of("discs").material).density
    if gear.side < 0 and choices.pin_style == "dowel":
        mass += gear.pins * math.pi * gear.pin_radius**2 * material("steel").density
    return mass * choices.thickness / 1000
