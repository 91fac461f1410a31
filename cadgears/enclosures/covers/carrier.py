"""The output carrier: two plates, joined by the output pins, each in a main bearing.

The pins are pressed into blind holes and bottom there. The covers hold the main bearings against
the plates' shoulders, so the carrier cannot open and needs no screws through the discs.
A plate's own frame has the face toward the discs on z = 0, and its hub above.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from cadgears.catalog.bearings import Bearing
from cadgears.catalog.fasteners import Dowel, dowel
from cadgears.core.findings import Unfit
from cadgears.geometry.shapes import Feature, Stack, hole
from cadgears.hardware.bought import seat_diameter
from cadgears.hardware.choice import HardwareChoices, is_slim
from cadgears.hardware.hubs import OutputHub, main_bearings, plan_hub
from cadgears.hardware.rounding import up_to_half_mm
from cadgears.stages.pin.crank import Crank
from cadgears.stages.pin.output_pins import OutputPins

_STEP = 0.2
"""mm; the least step from a cover's hollow to its bearing seat."""
_MACHINED_GRIP = 0.8
"""An output pin's depth in a machined plate, in its diameters; a printed plate takes 1. A
judgement."""
_THINNEST_LIP = 1.5
"""mm; of the lip by which a cover holds a main bearing. A judgement."""
HUB_PROUD = 1.0
"""mm; how far a hub stands out of its cover, so that what is bolted to it clears. A judgement."""
_LEAST_GRIP = 3.0
"""mm; the least depth of an output pin in a plate. A judgement."""
_SPARE_LENGTH = 8
"""mm; by how much an output pin may be longer than it need be, to be of a stock length."""
_WALL_OVER_LEAD_IN = 3
"""The least ratio of the wall beside a pin's hole to the hole's chamfer. A judgement."""


@dataclass(frozen=True)
class Carrier(OutputHub):
    """The output carrier: two plates, joined by the output pins, each in a main bearing.

    Heights are in a plate's own frame.
    """

    output: OutputPins
    pin: Dowel
    pin_depth: float
    flange: float
    """The thickness of the flange that holds the pins; 0 where the hub is wide enough for them."""
    seat: float
    """The height at which the main bearing starts."""
    lip: float
    """The thickness of the cover beyond the main bearing."""

    @property
    def radius(self) -> float:
        shoulder = self.main_mount.shoulder_radius
        return max(shoulder, self.output.outer) if self.flange else shoulder

    @property
    def cavity(self) -> float:
        """The radius to which a cover is hollowed."""
        return max(self.radius + self.process.gap, self.main_mount.seat_radius + _STEP)

    @property
    def bearing_end(self) -> float:
        return self.seat + self.bearing.width

    @property
    def cover_face(self) -> float:
        """The height of the cover's outer face."""
        return self.bearing_end + self.process.end_float / 2 + self.lip

    @property
    def cover_thickness(self) -> float:
        return self.cover_face - self.process.gap

    @property
    def bolted_end(self) -> float:
        """The height at which a hub with the bolt pattern ends, clear of the cover and of all
        holes."""
        holes = max(self.pin_depth, self.shaft_bearing.width) + self.process.thin_wall
        return max(self.cover_face + self.boss + HUB_PROUD, holes + self.pattern.thread.depth)

    def plate(self, end: float, cuts: Sequence[Feature] = ()) -> Stack:
        """Return the shape of a plate whose hub ends at the height `end`, with further `cuts`."""
        chamfer = self.process.chamfer
        process = self.process.of("carrier")
        flange = [(self.radius, 0), (self.radius, self.flange)]
        step = (self.main_mount.shoulder_radius, self.flange)
        body = self.body([*flange, step, *self.main_mount.journal(self.seat, end)], end, chamfer)
        width = self.pin.diameter + process.press_allowance
        lead_in = min(chamfer, self.output.wall / _WALL_OVER_LEAD_IN)
        holes = [hole(width, 0, self.pin_depth, at, (lead_in, 0)) for at in self.output.centres()]
        return Stack((body,), (*holes, *cuts))


def plan_carrier(
    choices: HardwareChoices,
    crank: Crank,
    output: OutputPins,
    limit: float,
    throat: float,
    cover: float,
) -> Carrier:
    """Return the carrier, or raise `Unfit`.

    The covers are at least `cover` thick, and may be hollowed to the radius `limit`. The plates
    reach into the housing's middle wheel, whose least radius is `throat`.
    """
    shaft = crank.shaft_bearing
    process = crank.process.of("carrier")
    span = crank.top - crank.bottom
    grip = max(_LEAST_GRIP, (1.0 if process.printed else _MACHINED_GRIP) * output.diameter)
    pin = dowel(output.diameter, span + 2 * grip, span + 2 * grip + _SPARE_LENGTH)
    depth = (pin.length - span) / 2
    core = seat_diameter(shaft, process) / 2 + output.wall
    if core > output.radius - (output.diameter + process.press_allowance) / 2:
        message = (
            f"The input bearing {shaft.name} leaves less than {output.wall:g} mm of wall to the "
            "output pins."
        )
        raise Unfit("NO_BEARING_FITS", "input_bearing", None, message)

    def encloses(bearing: Bearing) -> bool:
        """Whether the output pins lie inside this bearing's bore."""
        return output.outer <= bearing.bore / 2

    def rank(bearing: Bearing) -> tuple[bool, bool, float, float]:
        """Return the sort key of a main bearing; the lowest is the best.

        Slim bearings come first. Among those, the smallest that goes round the output pins gives
        the shortest drive; if none does, the one with the largest bore is taken.
        """
        size = bearing.bore if encloses(bearing) else -bearing.bore
        return not is_slim(bearing), not encloses(bearing), size, -bearing.dynamic_rating

    def suits(bearing: Bearing) -> bool:
        within = seat_diameter(bearing, process.of("housing")) / 2 + _STEP <= limit
        return within and core <= bearing.bore / 2 <= throat - process.gap - bearing.shoulder

    need = (
        f"a bore of {2 * core:.3g} mm or more, an inner ring that passes through "
        f"{2 * (throat - process.gap):.3g} mm, and an outside of at most "
        f"{2 * (limit - _STEP) - process.of('housing').seat_allowance:.3g} mm"
    )
    bearings = main_bearings(choices, suits, rank, need)
    hub = plan_hub(choices, shaft, bearings if choices.flange.given else bearings[:1])
    main = hub.bearing

    # The plate's heights. Pins that lie outside the main bearing's bore need a flange.
    flange = 0.0 if encloses(main) else depth + process.wall
    inside = max(depth, shaft.width) + process.wall
    seat = max(flange + 2 * process.gap, inside - main.width)
    to_lip = seat + main.width + process.end_float / 2 - process.gap
    lip = up_to_half_mm(max(to_lip + max(process.wall, _THINNEST_LIP), cover)) - to_lip
    return Carrier(
        **vars(hub), output=output, pin=pin, pin_depth=depth, flange=flange, seat=seat, lip=lip
    )
