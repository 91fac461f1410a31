"""The cycloidal drives among which `size` searches."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, ClassVar, cast

from cadgears.catalog.fasteners import dowel_diameters
from cadgears.design.request import Request
from cadgears.families.common.gearbox import Gearbox
from cadgears.families.common.pin_space import CIRCLE, SHAFT, PinSpace, on_grid
from cadgears.families.common.space import Wanted
from cadgears.families.common.trials import Sketch, Trial
from cadgears.families.cycloidal import trimming
from cadgears.families.cycloidal.forecast import M3_CIRCLES, Forecast, stage_of
from cadgears.geometry.pingear import PinGear
from cadgears.stages.pin.loads import Loads
from cadgears.stages.pin.stage import EccentricShaft

_LEAPS = (0.62, 0.7, 0.78, 0.85, 0.92, 1.08, 1.17, 1.3)
"""Of the pin circle."""
_FITTED = (
    "output_circle_diameter",
    "output_pin_diameter",
    "output_pins",
    "disc_bearing",
    "input_bearing",
    "main_bearing",
)


class CycloidalSpace(PinSpace):
    """The cycloidal drives that `size` may try."""

    enclosures: ClassVar[tuple[str, ...]] = ("flat", "cantilever", "plates", "covers")

    def __init__(self, family: type[Gearbox], request: Request, enclosure: str) -> None:
        """A ratio that ends in a half takes a tooth difference of 2."""
        super().__init__(family, request, enclosure)
        ratio = min(max(round(2 * abs(request.ratio)) / 2, 2), 399)
        self.difference = 2 if ratio % 1 and ratio < 199 else 1
        self.teeth = round(ratio * self.difference)
        self.ratio = -self.teeth / self.difference

    def _pins(self, sketch: Sketch) -> int:
        return self.teeth + (0 if sketch["profile"] == "hypo" else self.difference)

    def meshes(self, sketch: Sketch) -> Sequence[PinGear]:
        side = -1 if sketch["profile"] == "hypo" else 1
        return [PinGear(self._pins(sketch), sketch[CIRCLE] / 2, 0.5, 0.01, side, self.difference)]

    def keys(self, sketch: Sketch) -> dict[str, Any] | None:
        halved = {"tooth_difference": 2} if self.difference == 2 else {}
        keys, (least, most) = super().keys(sketch), M3_CIRCLES
        slight = self.enclosure != "covers" and least <= sketch[CIRCLE] <= most
        screws = {"screw": "m3"} if slight and not self.request.motor else {}
        return keys and {"pins": self._pins(sketch), **halved, **screws, **keys}

    def accepts(self, layout: Any) -> bool:
        """Between covers, every dowel has a stock length."""
        if self.enclosure != "covers":
            return True
        dowels = layout.stage.choices.pin_style == "dowel"
        return bool(layout.carrier.pin.standard and (not dowels or layout.ring_dowel.standard))

    def crank(self, trial: Trial) -> EccentricShaft:
        return stage_of(trial).crank

    def stack(self, trial: Trial) -> float:
        """A hub is much lighter than its disc, but the ring round it is as long."""
        stage = stage_of(trial)
        return stage.choices.discs * (stage.choices.thickness + stage.crank.pitch) / 2

    def _forecast(
        self, trial: Trial, sketch: Sketch, wanted: Wanted
    ) -> Iterator[tuple[float, Sketch]]:
        if pin := self.pin(sketch, self.throw(sketch, sketch[CIRCLE])):
            yield from Forecast(self, trial, sketch, pin, wanted).choices()

    def leaps(self, trial: Trial, wanted: Wanted) -> Iterator[Sketch]:
        """Forecast a range of pin circles, since stock bearings make some far better."""
        old = trial.sketch[CIRCLE]
        largest = old + max(wanted.diameter - trial.diameter, 0.96 * wanted.diameter - 1.05 * old)
        circles = {on_grid(min(old * factor, largest)) for factor in _LEAPS} - {old}
        sketches = (self.on_circle(trial, circle) for circle in sorted(circles))
        best = (next(self._forecast(trial, sketch, wanted), None) for sketch in sketches)
        yield from (
            sketch for _, sketch in sorted(filter(None, best), key=lambda pair: pair[0])[:3]
        )

    def fitted(self, trial: Trial, sketch: Sketch, wanted: Wanted) -> Iterator[Sketch]:
        circle = sketch[CIRCLE]
        choices = [choice for _, choice in self._forecast(trial, sketch, wanted)]
        if sketch["pin_style"] == "roller":  # their axles bound the main bearing
            choices = [choice.but(main_bearing=None) for choice in choices]
        yield from choices
        yield from (choice.but(input_bearing=None) for choice in choices)
        thinner = sketch["thickness"] * min(trial.sketch[CIRCLE] / circle, 1)
        thickness = self.thickness(circle, thinner)
        yield sketch.but(thickness=thickness, **dict.fromkeys(_FITTED))

    def repairs(self, trial: Trial, wanted: Wanted) -> Iterator[Sketch]:
        yield from super().repairs(trial, wanted)
        weakest, sketch, output = trial.checks[0], trial.sketch, stage_of(trial).output
        if weakest.part in (*SHAFT, "input_bearing"):
            now, widest = self.crank(trial).shaft_bearing, 2 * output.radius - output.axle
            others = self.input_bearings(trial, sketch, wanted.margin, widest)
            if weakest.part in SHAFT:
                # A thicker shaft is stronger; a thinner core leaves a printed cam more body.
                thicker = [bearing for bearing in others if bearing.bore > now.bore]
                thinner = [bearing for bearing in others if bearing.bore < now.bore]
                others = [*thinner[: not self.metal], *thicker[:1]]
            yield from (sketch.but(input_bearing=bearing.name) for bearing in others[:2])
        if weakest.place == "carrier screws" or weakest.part == "input_carrier":
            stouter = [size for size in dowel_diameters() if size > output.diameter][:1]
            yield from (
                sketch.but(output_pin_diameter=size, output_pins=None, output_circle_diameter=None)
                for size in stouter
            )

    def slimmed(self, trial: Trial, lengthwise: bool) -> Iterator[Sketch]:
        """A flat drive's main bearing is chosen with its output pins."""
        for sketch in super().slimmed(trial, lengthwise):
            if self.enclosure != "flat" or sketch["main_bearing"] == trial.sketch["main_bearing"]:
                yield sketch

    def variations(self, trial: Trial) -> Iterator[Sketch]:
        yield from super().variations(trial)
        sketch = trial.sketch
        if self.enclosure in ("flat", "cantilever") and self.rolls(trial):
            yield sketch.but(output_pin_style=None if sketch["output_pin_style"] else "roller")
        if self.enclosure == "covers" and sketch["pin_style"] == "integral":
            yield sketch.but(profile=None if sketch["profile"] else "hypo")
        if not self.metal:
            yield sketch.but(discs=None if sketch["discs"] else 3)

    def refinements(self, trial: Trial) -> Iterator[Sketch]:
        if trial.request.torque:
            zones = trimming.zones(cast(Loads, trial.drive.actuator.model), trial.steady)
            if steps := trimming.recommended(zones).steps:
                yield trial.sketch.but(active_steps=steps)
