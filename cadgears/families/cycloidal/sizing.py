"""The cycloidal drives among which `size` searches."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, ClassVar, cast

from cadgears.catalog.fasteners import dowel_diameters
from cadgears.design.request import Request
from cadgears.families.common.gearbox import Gearbox
from cadgears.families.common.pin_space import CIRCLE, SHAFT, PinSpace, bare_mesh, on_grid
from cadgears.families.common.space import Wanted
from cadgears.families.common.trials import Proposal, Trial
from cadgears.families.cycloidal import trimming
from cadgears.families.cycloidal.forecast import Forecast, forecasts
from cadgears.families.cycloidal.forecast_basis import M3_CIRCLES, ForecastBasis, stage_of
from cadgears.geometry.pingear import PinGear
from cadgears.stages.pin.loads import Loads
from cadgears.stages.pin.stage import EccentricShaft

_LEAPS = (0.62, 0.7, 0.78, 0.85, 0.92, 1.08, 1.17, 1.3)
"""The pin circles that are forecast, as shares of the present one."""
_FITTED = (
    "output_circle_diameter",
    "output_pin_diameter",
    "output_pins",
    "disc_bearing",
    "input_bearing",
    "main_bearing",
)
"""The keys that a forecast chooses."""
_BEST_LEAPS = 3
"""How many of the forecast pin circles are laid out."""
_RATIOS = (2, 399)
"""The least and the largest ratio that the limits of `pins` allow."""
_MOST_HALF_RATIO = 199
"""Beyond this a tooth difference of 2 would need too many pins."""
_LIMIT_USED, _HOUSING_OVER_CIRCLE = 0.96, 1.05
"""The share of the diameter limit that a leap may use, and the slimmest housing's diameter over its
pin circle. Together they cap the pin circle. Rules of thumb."""


class CycloidalSpace(PinSpace):
    """The cycloidal drives that `size` may try."""

    enclosures: ClassVar[tuple[str, ...]] = ("flat", "cantilever", "plates", "covers")

    def __init__(self, family: type[Gearbox], request: Request, enclosure: str) -> None:
        """Choose the tooth counts. A ratio that ends in .5 takes a tooth difference of 2."""
        super().__init__(family, request, enclosure)
        least, most = _RATIOS
        ratio = min(max(round(2 * abs(request.ratio)) / 2, least), most)
        self.difference = 2 if ratio % 1 and ratio < _MOST_HALF_RATIO else 1
        self.teeth = round(ratio * self.difference)
        self.ratio = -self.teeth / self.difference

    def _pins(self, proposal: Proposal) -> int:
        return self.teeth + (0 if proposal["profile"] == "hypo" else self.difference)

    def meshes(self, proposal: Proposal) -> Sequence[PinGear]:
        side = -1 if proposal["profile"] == "hypo" else 1
        return [bare_mesh(self._pins(proposal), proposal[CIRCLE] / 2, side, self.difference)]

    def keys(self, proposal: Proposal) -> dict[str, Any] | None:
        difference = {"tooth_difference": 2} if self.difference == 2 else {}
        keys = super().keys(proposal)
        least, most = M3_CIRCLES
        needs_m3 = self.enclosure != "covers" and least <= proposal[CIRCLE] <= most
        screws = {"screw": "m3"} if needs_m3 and not self.request.motor else {}
        return keys and {"pins": self._pins(proposal), **difference, **screws, **keys}

    def accepts(self, layout: Any) -> bool:
        """Whether it is worth offering. Between covers, every dowel must have a stock length."""
        if self.enclosure != "covers":
            return True
        dowels = layout.stage.choices.pin_style == "dowel"
        return bool(layout.carrier.pin.standard and (not dowels or layout.ring_dowel.standard))

    def crank(self, trial: Trial) -> EccentricShaft:
        return stage_of(trial).crank

    def stack(self, trial: Trial) -> float:
        """Return the length in mm that counts as discs, for estimating the mass.

        Half of what a disc's hub adds is counted: the hub is light, but lengthens the ring.
        """
        stage = stage_of(trial)
        return stage.choices.discs * (stage.choices.thickness + stage.crank.pitch) / 2

    def _forecast(self, trial: Trial, proposal: Proposal, wanted: Wanted) -> Iterator[Forecast]:
        if pin := self.pin_diameter(proposal, self.eccentricity(proposal, proposal[CIRCLE])):
            yield from forecasts(ForecastBasis(self, trial, proposal, pin, wanted))

    def leaps(self, trial: Trial, wanted: Wanted) -> Iterator[Proposal]:
        """Yield the best forecasts over a range of pin circles; some suit stock bearings better."""
        old = trial.proposal[CIRCLE]
        room = _LIMIT_USED * wanted.diameter - _HOUSING_OVER_CIRCLE * old
        largest = old + max(wanted.diameter - trial.diameter, room)
        circles = {on_grid(min(old * factor, largest)) for factor in _LEAPS} - {old}
        proposals = (self.on_circle(trial, circle) for circle in sorted(circles))
        best = (next(self._forecast(trial, proposal, wanted), None) for proposal in proposals)
        ranked = sorted(filter(None, best), key=lambda forecast: forecast.cost)
        yield from (forecast.proposal for forecast in ranked[:_BEST_LEAPS])

    def fitted(self, trial: Trial, proposal: Proposal, wanted: Wanted) -> Iterator[Proposal]:
        """Yield the proposal with forecast parts, and then with parts left to the layout."""
        circle = proposal[CIRCLE]
        choices = [forecast.proposal for forecast in self._forecast(trial, proposal, wanted)]
        if proposal["pin_style"] == "roller":  # their axles bound the main bearing
            choices = [choice.but(main_bearing=None) for choice in choices]
        yield from choices
        yield from (choice.but(input_bearing=None) for choice in choices)
        thinner = proposal["thickness"] * min(trial.proposal[CIRCLE] / circle, 1)
        thickness = self.thickness(circle, thinner)
        yield proposal.but(thickness=thickness, **dict.fromkeys(_FITTED))

    def repairs(self, trial: Trial, wanted: Wanted) -> Iterator[Proposal]:
        """Also yield another input bearing for a weak shaft, or thicker pins for a weak carrier."""
        yield from super().repairs(trial, wanted)
        weakest, proposal, output = trial.checks[0], trial.proposal, stage_of(trial).output
        if weakest.part in (*SHAFT, "input_bearing"):
            now, widest = self.crank(trial).shaft_bearing, 2 * output.radius - output.axle
            others = self.input_bearings(trial, proposal, wanted.margin, widest)
            if weakest.part in SHAFT:
                # A thicker shaft is stronger; a thinner core leaves a printed cam more body.
                thicker = [bearing for bearing in others if bearing.bore > now.bore]
                thinner = [bearing for bearing in others if bearing.bore < now.bore]
                others = thicker[:1] if self.metal else [*thinner[:1], *thicker[:1]]
            yield from (proposal.but(input_bearing=bearing.name) for bearing in others[:2])
        if weakest.place == "carrier screws" or weakest.part == "input_carrier":
            thicker_pins = [size for size in dowel_diameters() if size > output.diameter][:1]
            yield from (
                proposal.but(
                    output_pin_diameter=size, output_pins=None, output_circle_diameter=None
                )
                for size in thicker_pins
            )

    def slimmed(self, trial: Trial, lengthwise: bool) -> Iterator[Proposal]:
        """Yield the usual changes, except to a flat drive's main bearing: a forecast picks that."""
        for proposal in super().slimmed(trial, lengthwise):
            if (
                self.enclosure != "flat"
                or proposal["main_bearing"] == trial.proposal["main_bearing"]
            ):
                yield proposal

    def variations(self, trial: Trial) -> Iterator[Proposal]:
        yield from super().variations(trial)
        proposal = trial.proposal
        if self.enclosure in ("flat", "cantilever") and self.tries_rollers(trial):
            yield proposal.but(output_pin_style=None if proposal["output_pin_style"] else "roller")
        if self.enclosure == "covers" and proposal["pin_style"] == "integral":
            yield proposal.but(profile=None if proposal["profile"] else "hypo")
        if not self.metal:
            yield proposal.but(discs=None if proposal["discs"] else 3)

    def refinements(self, trial: Trial) -> Iterator[Proposal]:
        """Yield the drive with its lobes' tips cut off, if that is worth it."""
        if trial.request.torque:
            zones = trimming.zones(cast(Loads, trial.drive.actuator.model), trial.steady)
            if steps := trimming.recommended(zones).steps:
                yield trial.proposal.but(active_steps=steps)
