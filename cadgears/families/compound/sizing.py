"""The compound drives among which `size` searches."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any, ClassVar, cast

from cadgears.catalog.bearings import Bearing, bearings
from cadgears.design.request import Request
from cadgears.families.common.gearbox import Gearbox
from cadgears.families.common.pin_space import CIRCLE, MESH, SHAFT, PinSpace
from cadgears.families.common.space import Wanted
from cadgears.families.common.trials import Proposal, Trial
from cadgears.families.compound.layout import Layout
from cadgears.geometry.pingear import PinGear
from cadgears.stages.pin.crank import Crank

_MOST_PINS = 80
_MOST_APART = 1 / 3
"""The most by which the rings' counts differ, as a share; they have one eccentricity."""
_LINKS = ("disc_pin", "disc_1", "webs", "output_wheel", "output_pin")
"""The places, besides the fixed mesh, that thicker discs relieve."""


def _counts(ratio: float) -> tuple[float, int, int]:
    """Return the nearest ratio, and the fewest fixed and output pins that give it."""
    options = [
        (abs((abs(value) if ratio >= 0 else value) - ratio), pins + turning, value, pins, turning)
        for pins in range(5, _MOST_PINS + 1)
        for turning in range(4, _MOST_PINS + 1)
        if 0 < abs(pins - turning) <= _MOST_APART * max(pins, turning)
        for value in [(pins - 1) * turning / (pins - turning)]
    ]
    return min(options, key=lambda option: (round(option[0], 9), option[1]))[2:]


class CompoundSpace(PinSpace):
    """The compound drives that `size` may try."""

    enclosures: ClassVar[tuple[str, ...]] = ("cantilever", "covers")

    def __init__(self, family: type[Gearbox], request: Request, enclosure: str) -> None:
        super().__init__(family, request, enclosure)
        self.ratio, self.pins, self.output_pins = _counts(request.ratio)
        self.catalogue = [bearing for bearing in self.catalogue if bearing.name in bearings()]

    def meshes(self, proposal: Proposal) -> Sequence[PinGear]:
        radius = proposal[CIRCLE] / 2
        wider = radius * max(1, self.output_pins / self.pins)
        return [PinGear(self.pins, radius, 0.5, 0.01), PinGear(self.output_pins, wider, 0.5, 0.01)]

    def keys(self, proposal: Proposal) -> dict[str, Any] | None:
        keys = super().keys(proposal)
        return keys and {"pins": self.pins, "output_pins": self.output_pins, **keys}

    def crank(self, trial: Trial) -> Crank:
        return cast(Layout, trial.drive.layout).crank

    def stack(self, trial: Trial) -> float:
        return 2 * self.crank(trial).pitch

    def fitted(self, trial: Trial, proposal: Proposal, wanted: Wanted) -> Iterator[Proposal]:
        was = trial.proposal["thickness"]
        circle, links = proposal[CIRCLE], trial.drive.layout.links
        scale = circle / trial.proposal[CIRCLE]
        need, most = wanted.margin / scale, was + (wanted.length - trial.length) / 2
        thick = self.thickness(circle, was * need / scale / trial.least(*MESH, *_LINKS), most)
        room = scale * (2 * links.radius - links.dowel.diameter) - 2 * self.process.wall
        eccentricity = self.eccentricity(proposal, circle)

        def thickness(cam: Bearing) -> float:
            return self.thickness(circle, max(thick, cam.width))

        def rank(cam: Bearing) -> tuple[float, float, float]:
            rows = 1 + (not cam.needle and 2 * cam.width <= thickness(cam))
            lack = max(need / trial.margin_with("disc_bearing", cam, rows), 1.0)
            return lack, thickness(cam), cam.diameter

        for shaft in self.input_bearings(trial, proposal, need, room)[:2]:
            cams = self.cam_choices(
                shaft.bore + 2 * (eccentricity + self.process.thin_wall), room, wanted
            )
            for cam in sorted((c for c in cams if c.width <= max(most, thick)), key=rank)[:2]:
                yield proposal.but(
                    thickness=thickness(cam), disc_bearing=cam.name, input_bearing=shaft.name
                )
        yield proposal.but(
            thickness=thick, disc_bearing=None, input_bearing=None, main_bearing=None
        )

    def repairs(self, trial: Trial, wanted: Wanted) -> Iterator[Proposal]:
        yield from super().repairs(trial, wanted)
        if trial.checks[0].part in SHAFT:
            bore = self.crank(trial).shaft_bearing.bore
            others = self.input_bearings(trial, trial.proposal, wanted.margin, math.inf)
            for bearing in [each for each in others if each.bore > bore][:2]:
                yield trial.proposal.but(input_bearing=bearing.name, disc_bearing=None)
