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
"""mm; the least by which a pin's end must overlap the face that stops it. A judgement."""
_DOWEL_RECESS = 1.0
"""mm; the least depth of a hole that keeps a dowel in its socket."""
_SPARE_RECESS = 2.5
"""mm; by which a pin's recess may be deeper than it need be, to suit a stock length. A
judgement."""
AXLE_RECESS = 3.0
"""mm; the wanted depth of a roller's axle in a cover. A thicker axle goes in by its own diameter. A
judgement."""
_SHALLOW_AXLE = 0.6
"""The share of its wanted depth that is enough for an axle, if it then has a stock length. A
judgement."""
_THINNEST_LAND = 1 / 4
"""The least half-width of the land between two rollers' pockets, in thin walls. A judgement."""


def screw_of(diameter: float, key: str, style_key: str) -> ScrewSize:
    """Return the screw that is a pin of this diameter, or raise `Unfit`.

    `key` and `style_key` name the design's keys for the pin's diameter and style, for the fix.
    """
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
    """Return the ring pins with their seats, and any roller.

    Rollers stand in pockets, so that the housing's screws can pass between them.
    """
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
        or gear.touching_pin_radius
        < gear.pin_radius + process.gap + _THINNEST_LAND * process.thin_wall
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
    """The heights of the wheel, and how the covers hold the ends of the ring pins."""

    bottom: float
    """The height of the wheel's rear face."""
    top: float
    """The height of the wheel's front face."""
    pin: Dowel | None = None
    """The dowel that is a ring pin or a roller's axle, if there is one."""
    recess: float = 0.0
    """The depth of the dowel's hole in each cover; 0 if it rests on the cover's face."""
    bonded: bool = False
    """Whether the dowels are glued in, since nothing else would hold them."""
    end_float: float = 0.0
    """How far the dowels can move along the axis."""


@dataclass(frozen=True)
class PinEnds:
    """The sizes of the parts at the ends of the ring pins, in mm."""

    bottom: float
    """The height at which the disc stack starts, with its washers."""
    top: float
    """The height at which the disc stack ends."""
    bearing_offset: float
    """How far beyond the stack the main bearings start."""
    cavity_radius: float
    """The radius to which the covers are hollow."""
    deepest_hole: float
    """The most that the covers may be drilled."""
    outer_ring_radius: float
    """The radius at which a main bearing's outer ring starts."""
    flange_radius: float
    """The radius of the carrier's flanges."""
    screw_under_pins: bool
    """Whether one of the motor's screws goes in under the pins."""


def plan_hold(choices: StageChoices, pins: PinSide, around: PinEnds) -> RingHold:
    """Return how the ring pins are held: in holes if the covers have room, else between faces."""
    gear, process = choices.gear, choices.process
    inset = 0.0 if _flanges_pass_pins(choices, around) else process.gap / 2
    plain = RingHold(around.bottom + inset, around.top - inset)
    if gear.side < 0 or choices.pin_style in ("integral", "screw"):
        return plain
    wall = gear.radius - (pins.held + pins.allowance) / 2 - around.cavity_radius
    if wall >= process.backed_wall and not around.screw_under_pins:
        return _held_in_holes(choices, pins, around, plain)
    if choices.pin_style != "roller":
        return _held_between_faces(choices, pins, around, plain)
    message = (
        f"The rollers' axles stand in the covers from {2 * gear.radius - pins.held:.4g} mm "
        f"across, and the main bearing's seat, {2 * around.cavity_radius:.4g} mm, leaves them "
        "no wall."
    )
    if around.screw_under_pins:
        message = "The motor's screws lie under the rollers' axles, which stand in that cover."
    raise Unfit("NO_BEARING_FITS", "main_bearing", None, message, {"pin_style": "dowel"})


def _flanges_pass_pins(choices: StageChoices, around: PinEnds) -> bool:
    """Whether the carrier's flanges turn inside the ring pins, and not over their ends."""
    return around.flange_radius + choices.process.gap / 2 <= throat_radius(choices) + 1e-9


def _held_in_holes(
    choices: StageChoices, pins: PinSide, around: PinEnds, plain: RingHold
) -> RingHold:
    """Return the hold for dowels that stand in a hole in each cover, at the heights of `plain`."""
    play = choices.process.end_float
    height = plain.top - plain.bottom
    roller = choices.pin_style == "roller"
    least = min(max(AXLE_RECESS, pins.held), around.deepest_hole) if roller else _DOWEL_RECESS
    longest = height + 2 * min(around.deepest_hole, least + _SPARE_RECESS) - play
    shortest = min(math.ceil(height + 2 * least - play), math.floor(longest))
    pin = dowel(pins.held, shortest, longest)
    if not pin.standard and roller:
        pin = dowel(pins.held, height + 2 * _SHALLOW_AXLE * least, longest, prefer_long=True)
    return replace(plain, pin=pin, recess=(pin.length + play - height) / 2, end_float=play)


def _held_between_faces(
    choices: StageChoices, pins: PinSide, around: PinEnds, plain: RingHold
) -> RingHold:
    """Return the hold for dowels that the covers or main bearings stop, or that are glued in.

    The wheel may be taller or shorter than in `plain`, to suit a stock dowel.
    """
    gear, process = choices.gear, choices.process
    play = process.end_float
    stack_height = around.top - around.bottom
    height = plain.top - plain.bottom
    clear = _flanges_pass_pins(choices, around)
    highest = stack_height + 2 * around.bearing_offset - process.gap if clear else height
    pin = dowel(pins.held, stack_height - 2 * process.gap, highest - play)
    if not pin.standard:
        pin = Dowel(pins.held, round(height - play, 6))
    height = max(pin.length + play, stack_height - process.gap)
    middle = (around.bottom + around.top) / 2
    edge = gear.radius + gear.pin_radius
    on_cover = edge - around.cavity_radius >= _CATCH
    on_bearing = clear and edge - around.outer_ring_radius >= _CATCH
    kept_in_by_discs = gear.difference == 1 and not gear.trimmed
    bonded = around.screw_under_pins or not kept_in_by_discs or not (on_cover or on_bearing)
    travel = (height if on_cover else stack_height + 2 * around.bearing_offset + play) - pin.length
    return RingHold(
        bottom=middle - height / 2,
        top=middle + height / 2,
        pin=pin,
        bonded=bonded,
        end_float=0.0 if bonded else travel,
    )
