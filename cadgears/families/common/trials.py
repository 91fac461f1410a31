"""A drive that `size` tries, and the margins of its parts under a duty."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any, cast

from cadgears.catalog.bearings import Bearing
from cadgears.core.findings import above
from cadgears.design.derived import faults_of, material_of
from cadgears.design.keys import ROOM_TEMPERATURE, SHORTEST_LIFE
from cadgears.design.request import OUTSIDE_KEYS, Request
from cadgears.families.common.gearbox import Gearbox, actuator_of
from cadgears.rating.actuator import Actuator
from cadgears.rating.demand import Demand
from cadgears.rating.loading import Loading
from cadgears.rating.service import has_plastic
from cadgears.rating.strength import Denting, Life, Spalling
from cadgears.rating.structure import Outside

ENOUGH = 1.001
"""The margin that counts as holding. Loads are rounded up to the three digits of a rating."""
SPARE_HEAT = 1.011
"""The margin kept on the duty cycle, so that the drive stays cool after rounding."""
HEAT, STALL = "duty_cycle", "motor"
"""The keys of a request that are to blame if a drive runs hot, or breaks in a stall."""
_IDLE = 1e-6
"""N m; a negligible torque, used where the request has no steady one."""
_MOST_STALL = 2.0
"""The largest stall torque that a drive is sized for, over the request's peak torque. A motor that
gives more is taken to have its current limited."""
_UNFIT_NOTES = ("NO_STOCK_DOWEL", "CARRIER_NOT_BOLTED")
"""The codes of notes that rule a drive out as a warning does."""
_SOLID = 0.7
"""The approximate share of a gearbox's bounding cylinder that its parts fill."""
_BEARING_DENSITY = 5.5
"""g/cm3; a rough figure for a bearing's envelope, which only ranks the drives of a search by mass.
Reported masses use the slightly lower `BEARING_DENSITY`. The two are kept apart because a change
to this one changes which drives a search returns."""


@dataclass(frozen=True)
class Proposal:
    """A drive that the search proposes: some keys of its design, and proportions for the rest."""

    items: frozenset[tuple[str, Any]] = frozenset()

    @cached_property
    def values(self) -> Mapping[str, Any]:
        return dict(sorted(self.items))

    def __getitem__(self, key: str) -> Any:
        return self.values.get(key)

    def but(self, **changes: Any) -> Proposal:
        """Return a changed copy. `None` leaves a key to the layout again."""
        values = {**self.values, **changes}
        return Proposal(frozenset(item for item in values.items() if item[1] is not None))


@dataclass(frozen=True, eq=False)
class SoundDrive:
    """A design without loads that can be made and has no warning. `notes` counts its notes."""

    actuator: Actuator
    layout: Any
    diameter: float
    length: float
    notes: int


@lru_cache(maxsize=512)
def sound_drive(design: Gearbox) -> SoundDrive | None:
    """Return the design with its sizes; None if it has an error, a warning or an unfit note."""
    faults = faults_of(design)
    if any(fault.severity != "info" or fault.code in _UNFIT_NOTES for fault in faults):
        return None
    figures = design.figures()
    sizes = float(figures["outer_diameter"]), round(figures["length"], 6)
    return SoundDrive(actuator_of(design), design._layout(), *sizes, len(faults))


@dataclass(frozen=True)
class PartMargin:
    """How near one part is to its limit.

    A `part` would bear about `margin` times the load that the request has under `key`.
    """

    margin: float
    key: str
    part: str
    demand: Demand | None = None

    @property
    def place(self) -> str:
        """The spot on the part, where it has several, and else the part."""
        return (self.demand and self.demand.where) or self.part


@dataclass(frozen=True, eq=False)
class Trial:
    """A drive under the duty of a request.

    Plastic parts are rated at their running temperature, capped at their limit. Running too hot
    counts as a failure only with `heat`, and the torque of a stalled motor only with `stall`.
    """

    proposal: Proposal
    drive: SoundDrive
    request: Request
    heat: bool
    stall: bool

    def judged(self, heat: bool, stall: bool) -> Trial:
        """Return the trial with other settings of `heat` and `stall`, reusing its loads."""
        if (heat, stall) == (self.heat, self.stall):
            return self
        other = replace(self, heat=heat, stall=stall)
        known = ("steady", "peak", "stalled", "longest_share")
        vars(other).update({key: vars(self)[key] for key in known if key in vars(self)})
        return other

    @property
    def diameter(self) -> float:
        return self.drive.diameter

    @property
    def length(self) -> float:
        return self.drive.length

    @cached_property
    def steady(self) -> Loading:
        """The loading under the request's torque, with the limits for its life and temperature."""
        actuator, request = self.drive.actuator, self.request
        loading = actuator.model(_rounded_up(request.torque or _IDLE), request.speed)
        temperature = ROOM_TEMPERATURE
        if has_plastic(actuator.design):
            warmth = actuator.machine.warmth(loading, actuator.air, request.duty_cycle or 1.0)
            temperature = min(warmth.inside, max(actuator.heat_limit[0], actuator.air))
        return loading.lasting(Life(max(request.life, SHORTEST_LIFE), request.speed, temperature))

    def _peak_loading(self, torque: float) -> Loading:
        """Return the loading under a peak `torque`, with the limits for a moment."""
        return self.drive.actuator.model(_rounded_up(torque), self.request.speed).as_peak(
            self.steady.service
        )

    @cached_property
    def peak(self) -> Loading | None:
        return self._peak_loading(self.request.peak_torque) if self.request.peak_torque else None

    @property
    def loading(self) -> Loading:
        """The loading under the torque, or if there is none under the peak."""
        return self.peak if self.peak and not self.request.torque else self.steady

    @cached_property
    def longest_share(self) -> float:
        """The highest duty cycle at which the drive stays cool; over 1 if it never overheats."""
        actuator = self.drive.actuator
        return actuator.machine.longest_share(self.steady, actuator.air, actuator.heat_limit[0])

    @property
    def cool(self) -> bool:
        """Whether it stays cool at the request's duty cycle."""
        return self.longest_share >= SPARE_HEAT * (self.request.duty_cycle or 1.0)

    @cached_property
    def stalled(self) -> Loading | None:
        """The loading with the output blocked, if the drive is to be sized for that."""
        actuator, peak = self.drive.actuator, self.request.peak_torque
        if not actuator.motor_peak:
            return None
        lossless = (actuator.motor_peak - actuator.drag_at_rest) * abs(actuator.design.ratio)
        torque = lossless * self.loading.efficiency
        if torque <= 0 or (peak and torque > _MOST_STALL * peak):
            return None
        return self._peak_loading(max(lossless * self._peak_loading(torque).efficiency, torque))

    @cached_property
    def checks(self) -> list[PartMargin]:
        """Every part's margin under every load, the weakest first."""
        request = self.request
        loads = {}
        if request.torque:
            loads["torque"] = self.steady.demands
        if self.peak:
            loads["peak_torque"] = self.peak.demands
        if key := next((key for key in OUTSIDE_KEYS if getattr(request, key)), None):
            moment, radial, axial = (getattr(request, key) or 0.0 for key in OUTSIDE_KEYS)
            loads[key] = self.steady.under(Outside(1000 * moment, radial, axial))
        if self.stall and self.stalled:
            loads[STALL] = self.stalled.demands
        found = [
            PartMargin(
                max(demand.share, 1e-9) ** (-1 / demand.torque_exponent), key, demand.part, demand
            )
            for key, demands in loads.items()
            for demand in demands
        ]
        if self.heat:
            margin = max(
                ENOUGH * self.longest_share / SPARE_HEAT / (request.duty_cycle or 1.0), 1e-9
            )
            found.append(PartMargin(margin, HEAT, "heat"))
        return sorted(found, key=lambda check: check.margin)

    @property
    def margin(self) -> float:
        """The weakest part's margin: how many times the request's load the drive would bear."""
        return self.checks[0].margin

    @cached_property
    def margins(self) -> dict[str, float]:
        """The least margin at each place."""
        return {check.place: check.margin for check in reversed(self.checks)}

    def least(self, *places: str) -> float:
        """Return the least margin at these places; infinite if the drive has none of them."""
        return min((self.margins.get(place, math.inf) for place in places), default=math.inf)

    def margin_with(self, part: str, bearing: Bearing, rows: int = 1) -> float:
        """Return the margin that another bearing would have under the loads of this `part`."""
        if (choice := (part, bearing.name, rows)) not in self._margins_with:
            found = math.inf
            for key, demand in self._bearing_demands.get(part, ()):
                other = replace(cast(Denting, demand.strength), bearing=bearing, rows=rows)
                lasting, momentary = other.limits(self.steady.service)
                allowed = momentary if key in ("peak_torque", STALL) else lasting
                found = min(found, allowed / max(demand.value, 1e-9))
            self._margins_with[choice] = found
        return self._margins_with[choice]

    @cached_property
    def _margins_with(self) -> dict[tuple[str, str, int], float]:
        return {}

    @cached_property
    def _bearing_demands(self) -> dict[str, list[tuple[str, Demand]]]:
        found: dict[str, list[tuple[str, Demand]]] = {}
        for check in self.checks:
            if check.demand and isinstance(check.demand.strength, Denting | Spalling):
                found.setdefault(check.part, []).append((check.key, check.demand))
        return found

    def rough_mass(self, stack: float) -> float:
        """Return a quick estimate of the mass in g; `stack` mm of the length count as discs."""
        actuator, area = self.drive.actuator, math.pi / 4 * self.diameter**2
        discs, housing, carrier = (
            material_of(actuator.design, group).density for group in ("discs", "housing", "carrier")
        )
        ends = (housing + carrier) / 2
        rings = sum(
            each.count * math.pi / 4 * (ring.diameter**2 - ring.bore**2) * ring.width
            for each in actuator.machine.bearings
            for ring in [each.bearing]
        )
        solid = _SOLID * area * (stack * discs + (self.length - stack) * ends)
        return (solid + rings * (_BEARING_DENSITY - _SOLID * ends)) / 1000


def _rounded_up(torque: float) -> float:
    return above(torque * (1 - 1e-6))
