"""The ring pins of a short drive, and how the covers hold their ends."""

import math
from dataclasses import dataclass, replace

from cadgears.catalog.fasteners import Dowel, ScrewSize, dowel, screw_sizes
from cadgears.core.findings import Unfit
from cadgears.hardware.screws import Thread
from cadgears.hardware.through_bolts import head_recess
from cadgears.stages.pin.choices import StageChoices
from cadgears.stages.pin.rims import PinSide, pin_play, socket_rim
from cadgears.stages.pin.ring_pins import plan_pins, require_held_ends, throat_radius
from cadgears.stages.pin.rollers import Roller, choose_roller

_CATCH = 0.3
"""mm; the least of a pin's end that must lie on what stops it."""
_DOWEL_RECESS = 1.0
"""mm; the least depth of a hole that keeps a dowel in its socket."""
_SPARE_RECESS = 2.5
"""mm; by which a pin's recess may be deeper than it need be, to suit a stock length. A
judgement."""


def screw_of(diameter: float, key: str, style_key: str) -> ScrewSize:
    """Return the screw that is a pin of this diameter."""
    sizes = list(screw_sizes().values())
    size = min(
        sizes, key=lambda size: (size.diameter > diameter + 1e-9, abs(size.diameter - diameter))
    )
    if not math.isclose(size.diameter, diameter):
        stock = ", ".join(f"{size.diameter:g}" for size in sizes)
        message = f"No screw is {diameter:g} mm thick; the sizes are {stock}."
        raise Unfit(
            "NO_SCREW_PINS", key, size.diameter, message, {key: size.diameter}, {style_key: None}
        )
    return size


def ring_pins(choices: StageChoices) -> tuple[PinSide, Roller | None]:
    """Return the pins' seats. Rollers stand in pockets, so that screws can pass between them."""
    require_held_ends(choices)
    gear, process = choices.gear, choices.process
    if choices.pin_style == "screw":
        screw_of(2 * gear.pin_radius, "pin_diameter", "pin_style")
    if choices.pin_style != "roller":
        return plan_pins(choices), None
    roller = choose_roller(
        2 * gear.pin_radius, choices.thickness, choices.roller_axle_diameter, process
    )
    rim = socket_rim(gear, process.gap, 2 * process.gap, process.thin_wall)
    if (
        rim is None
        or gear.touching_pin_radius < gear.pin_radius + process.gap + process.thin_wall / 4
    ):
        rim = plan_pins(replace(choices, pin_style="roller"), roller.axle).rim
    return PinSide(rim, roller.axle, pin_play(gear, choices.pin_holder)), roller


def widest_seat(choices: StageChoices, pins: PinSide) -> float:
    """Return the largest radius of a main bearing's seat, if ring pins stand in the covers."""
    inside = choices.gear.radius - choices.process.backed_wall
    if choices.pin_style == "screw":
        size = screw_of(pins.held, "pin_diameter", "pin_style")
        return inside - max(head_recess(size), Thread(size, "nut", choices.process).width) / 2
    return inside - (pins.held + pins.allowance) / 2 if choices.pin_style == "roller" else math.inf


@dataclass(frozen=True)
class RingHold:
    """How the covers hold the ends of the ring pins.

    The wheel runs from `bottom` to `top`. Dowels or axles are of the size `pin`.

    They stand `recess` deep in each cover, or rest on its face, and move by `end_float`. Dowels
    that nothing would hold are `bonded`.
    """

    bottom: float
    top: float
    pin: Dowel | None = None
    recess: float = 0.0
    bonded: bool = False
    end_float: float = 0.0


@dataclass(frozen=True)
class PinEnds:
    """What lies at the ends of the ring pins.

    The discs' zone runs from `bottom` to `top`, and the main bearings start `seat` beyond it. The
    covers are hollow to the radius `cavity`, and may be drilled `deepest`. A bearing's outer ring
    starts at the radius `ring`, and the carrier's flanges end at `flange`. If the cover is
    `pierced`, a motor's screw goes in under the pins.
    """

    bottom: float
    top: float
    seat: float
    cavity: float
    deepest: float
    ring: float
    flange: float
    pierced: bool


def plan_hold(choices: StageChoices, pins: PinSide, around: PinEnds) -> RingHold:
    gear, process, zone = choices.gear, choices.process, around.top - around.bottom
    clear = around.flange + process.gap / 2 <= throat_radius(choices) + 1e-9
    inset = 0.0 if clear else process.gap / 2
    plain = RingHold(around.bottom + inset, around.top - inset)
    if gear.side < 0 or choices.pin_style in ("integral", "screw"):
        return plain

    play, height = process.end_float, plain.top - plain.bottom
    wall = gear.radius - (pins.held + pins.allowance) / 2 - around.cavity
    drillable = wall >= process.backed_wall and not around.pierced
    roller = choices.pin_style == "roller"
    if roller and not drillable:
        message = (
            f"The rollers' axles stand in the covers from {2 * gear.radius - pins.held:.4g} mm "
            f"across, and the main bearing's seat, {2 * around.cavity:.4g} mm, leaves them no wall."
        )
        if around.pierced:
            message = "The motor's screws lie under the rollers' axles, which stand in that cover."
        raise Unfit("NO_BEARING_FITS", "main_bearing", None, message, {"pin_style": "dowel"})
    if drillable:
        least = min(max(3.0, pins.held), around.deepest) if roller else _DOWEL_RECESS
        longest = height + 2 * min(around.deepest, least + _SPARE_RECESS) - play
        shortest = min(math.ceil(height + 2 * least - play), math.floor(longest))
        pin = dowel(pins.held, shortest, longest)
        if not pin.standard and roller:
            pin = dowel(pins.held, height + 1.2 * least, longest, prefer_long=True)
        return replace(plain, pin=pin, recess=(pin.length + play - height) / 2, end_float=play)

    # The wheel may be higher or lower than the zone, to suit a stock dowel.
    highest = zone + 2 * around.seat - process.gap if clear else height
    pin = dowel(pins.held, zone - 2 * process.gap, highest - play)
    if not pin.standard:
        pin = Dowel(pins.held, round(height - play, 6))
    height = max(pin.length + play, zone - process.gap)
    middle, edge = (around.bottom + around.top) / 2, gear.radius + gear.pin_radius
    on_cover = edge - around.cavity >= _CATCH
    on_bearing = clear and edge - around.ring >= _CATCH
    caged = gear.difference == 1 and not gear.trimmed
    bonded = around.pierced or not caged or not (on_cover or on_bearing)
    travel = (height if on_cover else zone + 2 * around.seat + play) - pin.length
    return RingHold(
        middle - height / 2, middle + height / 2, pin, 0.0, bonded, 0.0 if bonded else travel
    )
