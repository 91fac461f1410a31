"""Chooses the output pins and the bearings of a cantilever drive."""

import math

from cadgears.catalog.bearings import Bearing, moment_bearing_named, moment_bearings
from cadgears.core.findings import Changes, Unfit
from cadgears.enclosures.cantilever.assembly import Cantilever
from cadgears.enclosures.cantilever.base import room_inside_screws
from cadgears.enclosures.cantilever.carrier import FREE_PIN_DEPTH, clamp_thickness
from cadgears.enclosures.cantilever.fitting import fitted
from cadgears.enclosures.common.joinery import Joinery
from cadgears.enclosures.common.search import Search
from cadgears.hardware.bearing_mounts import BearingMount
from cadgears.stages.pin.camshaft import Camshaft
from cadgears.stages.pin.choices import StageChoices
from cadgears.stages.pin.output_pins import OutputPins
from cadgears.stages.pin.stage import Stage

_CLAMP_SCREW = 4.0
"""mm; the radial width of the carrier that the inner clamp's smallest screws take up."""
_USUAL_BASE = 5.0
"""mm; about the thickness of a base."""


def plan_cantilever(choices: StageChoices) -> Cantilever:
    """Return the cantilever drive that suits these choices best, or raise `Unfit`."""
    if choices.ring_output and choices.hardware.motor:
        message = (
            "The motor stands on the base, which turns when the ring is the output; no part of a "
            "cantilevered carrier reaches the back to hold it."
        )
        remedies: list[Changes] = [{"output": "carrier"}, {"enclosure": "flat"}]
        raise Unfit("NO_MOTOR_SEAT", "output", None, message, *remedies)
    return _Search(choices, lone_bearings(choices.hardware.main_bearing)).best()


def lone_bearings(name: str | None) -> list[Bearing]:
    """Return the main bearing of this `name`, or else all that can carry an output alone."""
    if name is None:
        return moment_bearings()
    bearing = moment_bearing_named(name)
    if bearing.takes_moments:
        return [bearing]
    why = "takes no thrust" if bearing.needle else "rocks under a tilting moment"
    message = (
        f"The output hangs in one bearing, and a lone {bearing.kind_title.lower()} such as {name} "
        f"{why}. It needs a cross-roller or a four-point bearing."
    )
    near = min(moment_bearings(), key=lambda b: (abs(b.bore - bearing.bore), b.diameter))
    remedies: list[Changes] = [{"main_bearing": near.name}, {"main_bearing": None}]
    raise Unfit("NEEDS_MOMENT_BEARING", "main_bearing", None, message, *remedies)


class _Search(Search[Cantilever]):
    """The search for the output pins and bearings of a cantilever drive."""

    usual_style = "dowel"

    def __init__(self, choices: StageChoices, pool: list[Bearing]) -> None:
        super().__init__(choices)
        self.pool = pool

    def bearings(self) -> list[Bearing]:
        return self.pool

    def plan_joinery(self, output: OutputPins, style: str) -> tuple[OutputPins, Joinery]:
        """Return the output pins and their joinery. Dowels and integral posts need no screws."""
        if style in ("dowel", "integral"):
            return output, Joinery("dowel" if style == "dowel" else "integral", output.axle, None)
        return super().plan_joinery(output, style)

    def least_flange(self, main: BearingMount) -> float:
        return clamp_thickness(main, self.process.of("housing"))

    def input_plate(self, main: BearingMount) -> float:
        """Return the width that an input bearing should not exceed: the main bearing's.

        The base has no main bearing round its input bearing, so a wider one lengthens the drive.
        """
        return main.width

    def widest_input(self, main: BearingMount | None) -> float:
        """Return how wide an input bearing may be.

        It lies inside the inner clamp's screws at the front, and the motor's at the rear.
        """
        front = main.journal_radius - self.process.wall - _CLAMP_SCREW if main else math.inf
        return 2 * min(front, room_inside_screws(self.choices.motor_face))

    def ends(self, main: BearingMount, joinery: Joinery, nested: bool) -> float:
        clamp = self.least_flange(main)
        depth = FREE_PIN_DEPTH * joinery.diameter
        plate = max(clamp + main.width, depth) if nested else depth + clamp + main.width
        return _USUAL_BASE + plate + clamp

    def fitted(
        self, stage: Stage, shaft: Camshaft, joinery: Joinery, main: BearingMount
    ) -> Cantilever:
        return fitted(stage, shaft, joinery, main)
