"""The compound drives among which `size` searches."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any, ClassVar, NamedTuple, cast

from cadgears.catalog.bearings import Bearing, bearings
from cadgears.design.request import Request
from cadgears.families.common.gearbox import Gearbox
from cadgears.families.common.pin_space import CIRCLE, MESH, SHAFT, PinSpace, bare_mesh
from cadgears.families.common.space import Wanted, ratio_miss
from cadgears.families.common.trials import Proposal, Trial
from cadgears.families.compound.layout import CompoundLayout
from cadgears.geometry.pingear import PinGear
from cadgears.stages.pin.crank import Crank

_FEWEST_PINS, _MOST_PINS = 4, 80
"""The range of the number of pins in a ring. The fixed ring's range starts one higher."""
_MOST_APART = 1 / 3
"""The most by which the rings' pin counts differ, as a share of the larger. The counts must be
near, since both meshes have the same eccentricity."""
_LINKS = ("disc_pin", "disc_1", "webs", "output_wheel", "output_pin")
"""The places, besides the fixed mesh, whose stress falls with thicker discs."""


class _Counts(NamedTuple):
    """The numbers of fixed and of output pins, and the ratio that they give."""

    ratio: float
    pins: int
    output_pins: int


def _nearest_counts(request: Request) -> _Counts:
    """Return the fewest pins that give the ratio nearest to the request's."""
    options = [
        _Counts((pins - 1) * turning / (pins - turning), pins, turning)
        for pins in range(_FEWEST_PINS + 1, _MOST_PINS + 1)
        for turning in range(_FEWEST_PINS, _MOST_PINS + 1)
        if 0 < abs(pins - turning) <= _MOST_APART * max(pins, turning)
    ]
    return min(
        options, key=lambda each: (ratio_miss(request, each.ratio), each.pins + each.output_pins)
    )


class CompoundSpace(PinSpace):
    """The compound drives that `size` may try."""

    enclosures: ClassVar[tuple[str, ...]] = ("cantilever", "covers")

    def __init__(self, family: type[Gearbox], request: Request, enclosure: str) -> None:
        super().__init__(family, request, enclosure)
        self.ratio, self.pins, self.output_pins = _nearest_counts(request)
        self.catalogue = [bearing for bearing in self.catalogue if bearing.name in bearings()]

    def meshes(self, proposal: Proposal) -> Sequence[PinGear]:
        radius = proposal[CIRCLE] / 2
        wider = radius * max(1, self.output_pins / self.pins)
        return [bare_mesh(self.pins, radius), bare_mesh(self.output_pins, wider)]

    def keys(self, proposal: Proposal) -> dict[str, Any] | None:
        keys = super().keys(proposal)
        return keys and {"pins": self.pins, "output_pins": self.output_pins, **keys}

    def crank(self, trial: Trial) -> Crank:
        return cast(CompoundLayout, trial.drive.layout).crank

    def stack(self, trial: Trial) -> float:
        return 2 * self.crank(trial).pitch

    def fitted(self, trial: Trial, proposal: Proposal, wanted: Wanted) -> Iterator[Proposal]:
        """Yield the proposal with thick enough discs and a few likely pairs of bearings.

        The last one leaves the bearings to the layout.
        """
        tried_thickness = trial.proposal["thickness"]
        circle, links = proposal[CIRCLE], trial.drive.layout.links
        scale = circle / trial.proposal[CIRCLE]
        # Forces fall as the pin circle grows, so a larger drive needs less margin at the trial's.
        need = wanted.margin / scale
        most = tried_thickness + (wanted.length - trial.length) / 2
        for_meshes = self.thickness(
            circle, tried_thickness * need / scale / trial.least(*MESH, *_LINKS), most
        )
        room = scale * (2 * links.radius - links.dowel.diameter) - 2 * self.process.wall
        eccentricity = self.eccentricity(proposal, circle)

        def thickness(cam: Bearing) -> float:
            return self.thickness(circle, max(for_meshes, cam.width))

        def rank(cam: Bearing) -> tuple[float, float, float]:
            rows = 1 + (not cam.needle and 2 * cam.width <= thickness(cam))
            lack = max(need / trial.margin_with("disc_bearing", cam, rows), 1.0)
            return lack, thickness(cam), cam.diameter

        for shaft in self.input_bearings(trial, proposal, need, room)[:2]:
            cams = self.cam_choices(
                shaft.bore + 2 * (eccentricity + self.process.thin_wall), room, wanted
            )
            for cam in sorted((c for c in cams if c.width <= max(most, for_meshes)), key=rank)[:2]:
                yield proposal.but(
                    thickness=thickness(cam), disc_bearing=cam.name, input_bearing=shaft.name
                )
        yield proposal.but(
            thickness=for_meshes, disc_bearing=None, input_bearing=None, main_bearing=None
        )

    def repairs(self, trial: Trial, wanted: Wanted) -> Iterator[Proposal]:
        yield from super().repairs(trial, wanted)
        if trial.checks[0].part in SHAFT:
            bore = self.crank(trial).shaft_bearing.bore
            others = self.input_bearings(trial, trial.proposal, wanted.margin, math.inf)
            for bearing in [each for each in others if each.bore > bore][:2]:
                yield trial.proposal.but(input_bearing=bearing.name, disc_bearing=None)
