"""The output pins, which pass through the discs and transmit their rotation to the carrier."""

import math
from dataclasses import dataclass

from cadgears.catalog.bearings import bearing_named, bearings
from cadgears.catalog.fasteners import dowel_diameters
from cadgears.catalog.processes import Process
from cadgears.core.findings import Unfit, above, below
from cadgears.core.words import a_size
from cadgears.geometry.outline import pattern
from cadgears.stages.pin.choices import StageChoices
from cadgears.stages.pin.rollers import Roller

_USUAL_PIN = 0.09
"""An output pin's diameter as a share of the pin circle's, as in published drives."""
_FEWEST_PINS = 3
"""The fewest output pins that can pass torque at every angle of the input."""
_USUAL_PINS = 6
"""The number of output pins if the user gave none and this many fit. A judgement."""
_LARGE_DRIVE = 130
"""mm; a drive with a pin circle of this diameter or more gets `_PINS_OF_LARGE_DRIVE`. A
judgement."""
_PINS_OF_LARGE_DRIVE = 8
"""The usual number of output pins in a large drive. A judgement."""
_SPACER_CLEARANCE = 0.2
"""mm; a spacer's wall inside its holes is at least this much thinner than a disc's. A judgement."""
_SMALLEST_CIRCLE = 1.01
"""mm; a fix only suggests a diameter above this, so that rounded down it is still at least 1."""


@dataclass(frozen=True)
class TieRods:
    """Rods between the output pins that join the carrier's plates, and never touch a disc.

    There is one after every `step` pins. `hole` is the diameter that clears it in a disc.
    """

    diameter: float
    hole: float
    step: int


@dataclass(frozen=True)
class OutputPins:
    """The pins that pass through the discs and turn the carrier.

    `diameter` is that of the surface which a disc touches, and `radius` that of their circle.

    `hole` is the diameter in a disc, and `wall` the least wall that the layout kept round each
    hole.
    """

    count: int
    diameter: float
    radius: float
    hole: float
    wall: float
    roller: Roller | None = None
    ties: TieRods | None = None

    @property
    def axle(self) -> float:
        """The diameter that the carrier's plates hold: a roller's axle, or else the pin itself."""
        return self.roller.axle if self.roller else self.diameter

    def centres(self, angle: float = 0.0) -> tuple[complex, ...]:
        return pattern(self.count, 2 * self.radius, angle)

    def tie_centres(self, angle: float = 0.0) -> tuple[complex, ...]:
        return self.centres(angle + math.pi / self.count)[:: self.ties.step] if self.ties else ()

    @property
    def outer(self) -> float:
        """The radius of a plate that holds the pins."""
        return self.radius + self.diameter / 2 + self.wall

    @property
    def room_for_bearing(self) -> float:
        """The diameter of the largest seat that leaves a disc its wall inside the holes."""
        return 2 * (self.radius - self.wall) - self.hole

    def spacer_bore(self, process: Process) -> float:
        """Return the inner radius of a spacer ring that slides onto the pins."""
        wall = min(process.thin_wall, self.wall - _SPACER_CLEARANCE)
        return self.radius - (self.diameter + process.hole_allowance) / 2 - wall


def pin_diameters(choices: StageChoices, scale: float = 1.0) -> list[float]:
    """Return the output pins' diameters to try: the user's, or the usual one and all slimmer.

    Those are stock dowels, the largest first. `scale` multiplies the usual diameter.
    """
    if choices.output_pin_diameter:
        return [choices.output_pin_diameter]
    stock = dowel_diameters()
    usual = min(stock, key=lambda diameter: abs(diameter - scale * _USUAL_PIN * choices.size))
    return [diameter for diameter in reversed(stock) if diameter <= usual]


def hole_diameter(choices: StageChoices, pin: float) -> float:
    """Return the diameter of the hole in a disc, which orbits round a pin of diameter `pin`."""
    return pin + 2 * choices.gear.eccentricity + choices.process.hole_allowance


def plan_output_pins(
    choices: StageChoices, diameter: float, wall: float, solid: float, reach: float = math.inf
) -> OutputPins:
    """Put pins of this `diameter` on the largest circle that fits, or raise `Unfit`.

    The disc is unbroken within the radius `solid`, and keeps a `wall` round each hole. `reach` is
    the largest radius that the enclosure allows to the circle.
    """
    hole = hole_diameter(choices, diameter)
    given = choices.output_circle_diameter
    largest = 2 * min(solid - hole / 2 - wall, reach)
    circle = given or math.floor(2 * largest) / 2
    if circle > largest + 1e-9 or circle <= hole:
        remedies = (
            [{"output_circle_diameter": below(largest)}] if largest > _SMALLEST_CIRCLE else []
        )
        where = "edge" if circle > hole else "middle"
        message = (
            f"Holes of {hole:.4g} mm on {a_size(max(circle, 0))} circle break through the disc's "
            f"{where}, or leave less than {wall:g} mm of wall there."
        )
        if circle > hole and circle <= 2 * (solid - wall) - hole + 1e-9:
            message = f"The housing has room for these pins on a circle of up to {largest:.4g} mm."
        field = "output_circle_diameter" if given else "output_pin_diameter"
        limit = largest if circle > hole else hole
        raise Unfit("HOLES_BREAK_OUT", field, limit if given else None, message, *remedies)
    most = math.floor(math.pi / math.asin(min((hole + wall) / circle, 1.0)))
    usual = _PINS_OF_LARGE_DRIVE if choices.size >= _LARGE_DRIVE else _USUAL_PINS
    count = choices.output_pins or max(_FEWEST_PINS, min(usual, most))
    if count > most:
        message = (
            f"{count} holes of {hole:.4g} mm on {a_size(circle)} circle run into each other, "
            f"or leave less than {wall:g} mm between them."
        )
        remedies = [{"output_pins": most}] if most >= _FEWEST_PINS else []
        raise Unfit("HOLES_OVERLAP", "output_pins", most, message, *remedies)
    return OutputPins(count, diameter, circle / 2, hole, wall)


def no_disc_bearing(choices: StageChoices, output: OutputPins, bore: float) -> Unfit:
    """Return the `Unfit` for a disc with no room for a bearing on a cam of at least `bore`."""
    room = output.room_for_bearing - choices.process.seat_allowance
    name = choices.disc_bearing
    keys = ("disc_bearing", "output_circle_diameter", "output_pin_diameter")
    key = next((key for key in keys if getattr(choices, key)), "disc_bearing")
    if name and (given := bearing_named(name)).diameter <= room:
        message = (
            f"The cam needs a bore of {bore:.3g} mm, and the bearing {name} has {given.bore:g}."
        )
        return Unfit("NO_BEARING_FITS", key, None, message)
    fits = f"The output holes leave {max(room, 0):.3g} mm for the outside of the disc's bearing"
    if name:
        message, needed = f"{fits}, and {name} has {given.diameter:g}.", given.diameter
    else:
        message = f"{fits}, and no usual bearing is that small with a bore of {bore:.3g} mm."
        needed = min((b.diameter for b in bearings().values() if b.bore >= bore), default=math.inf)
    wider = 2 * output.radius + needed - room
    if not (choices.output_circle_diameter and room < wider < math.inf):
        return Unfit("NO_BEARING_FITS", key, None, message)
    limit = wider if key == "output_circle_diameter" else None
    return Unfit("NO_BEARING_FITS", key, limit, message, {"output_circle_diameter": above(wider)})
