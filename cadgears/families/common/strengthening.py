"""The search for the smallest change that lets an overloaded gearbox carry its duty."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Generic, TypeVar, get_args

from cadgears.catalog.bearings import Bearing, bearings, moment_bearings
from cadgears.catalog.fasteners import screw_sizes
from cadgears.catalog.materials import material
from cadgears.core.findings import Changes, DesignError, Unfit
from cadgears.core.intent import Group
from cadgears.design.advice import cure
from cadgears.design.derived import material_of, process_of
from cadgears.families.common.gearbox import Gearbox
from cadgears.hardware.material_checks import STRONG_STEEL
from cadgears.rating.bolts import Bolted
from cadgears.rating.demand import Demand
from cadgears.rating.loading import Model, rated_torque
from cadgears.rating.structure import MAIN
from cadgears.rating.study import Study

G = TypeVar("G", bound=Gearbox)

FULL = 0.99
"""A part loaded beyond this share of its limit may be over its rating, which is rounded down."""
_ROUNDS = 4
"""How many weak parts in turn a fix may strengthen."""
_WORTHWHILE = 0.95
"""An option is kept only if it cuts the overload to this share."""
_ENLARGEMENTS = (0.85, 1.05, 1.2, 1.45, 1.8, 2.4)
"""The scale factors that are tried, as multiples of the cube root of the overload."""
_BORE_SHARES = (0.75, 1.35)
"""The least and the most bore of a stronger bearing, over the present one's. A judgement."""
_BEARINGS_TRIED = 3
"""How many stronger bearings are tried."""


@dataclass
class Strengthening(Generic[G]):
    """The search for a drive that carries the whole of its duty."""

    design: G
    model_of: Callable[[G], Model]
    bearings_by_key: Mapping[str, Bearing]
    remedies_for: Callable[[str, float], Iterable[Changes]]
    scaled: Callable[[float], Changes]
    _helpful: Changes = field(default_factory=dict)
    _studies: dict[G, Study] = field(default_factory=dict)

    def smallest(self) -> Changes:
        """Return the smallest change that was found to carry the duty."""
        remedies = self._remedies(*self._weakest(self.design))
        larger, together = self._enlargements(), self._combinations()
        return cure(
            self.design, "OVERLOAD", remedies, larger, together=together, excess=self._excess
        )

    def study(self, trial: G) -> Study:
        if trial not in self._studies:
            self._studies[trial] = Study.of(trial, self.model_of(trial))
        return self._studies[trial]

    def _worst(self, trial: G) -> Demand:
        """Return the demand that is furthest over its limit."""
        study = self.study(trial)
        steady = study.duty.demands if trial.duty.torque else []
        if steady and study.duty.worst.share > 1:
            return study.duty.worst
        peak = study.peak.demands if study.peak else []
        return max((*steady, *peak, *study.outside), key=lambda demand: demand.share)

    def _excess(self, trial: G) -> float:
        """Return the worst load over its limit: above 1 while the drive is too weak."""
        return self._worst(trial).share / FULL

    def _weakest(self, trial: G) -> tuple[Demand, float]:
        """Return what fails first, and how many times more the drive has to carry."""
        study, duty = self.study(trial), trial.duty
        more = [demand.share for demand in study.outside]
        more += [duty.torque / rated_torque(study.rated)] if duty.torque else []
        more += [duty.peak_torque / rated_torque(study.momentary)] if duty.peak_torque else []
        return self._worst(trial), max(more)

    def _remedies(self, worst: Demand, more: float) -> list[Changes]:
        """Return the changes that may let the `worst` part carry `more` times its load."""
        part, support = worst.part, self.study(self.design).steady.support
        bearing = self.bearings_by_key.get(part)
        screws: list[Changes] = []
        if support and part == MAIN:
            bearing = support.structure.bearing
        elif support and worst.where == "screws":
            screws += _larger_screws("flange_screw", support.structure.flange)
        elif support and worst.where == "housing screws":
            screws += _larger_screws("screw", support.structure.housing)
        stronger = _stronger_bearings(self.design, part, bearing, more) if bearing else ()
        return [
            *self.remedies_for(part, more),
            *stronger,
            *screws,
            *_stronger_materials(self.design),
        ]

    def _combinations(self) -> Iterator[Changes]:
        """Yield combinations of remedies that keep the drive's sizes.

        Each round keeps the remedy that helps most, and goes on to the part that is then weakest.
        """
        best, sizes = self.design, set(self.design._leeway().sizes)
        for _ in range(_ROUNDS):
            kept, before = self._helpful, self._excess(best)
            for remedy in filter(sizes.isdisjoint, self._remedies(*self._weakest(best))):
                yield kept | remedy
                with suppress(Unfit, DesignError):
                    trial = self.design.replace(**kept | remedy)
                    if self._excess(trial) < min(self._excess(best), _WORTHWHILE * before):
                        self._helpful, best = kept | remedy, trial
            if self._helpful is kept:
                return

    def _enlargements(self) -> Iterator[Changes]:
        """Yield thicker and then larger drives, with the remedies that were found to help."""
        design, helpful = self.design, self._helpful
        worst, more = self._weakest(design.replace(**helpful))
        yield from (helpful | remedy for remedy in self._remedies(worst, more))
        options = {key: value for key, value in helpful.items() if key not in design._choices}
        for step in _ENLARGEMENTS:
            if (factor := more ** (1 / 3) * step) > 1:
                yield design._freed() | options | self.scaled(factor)


def screws_thicker_than(diameter: float) -> list[str]:
    """Return the names of the next two screw sizes above this diameter."""
    return [name for name, size in screw_sizes().items() if size.diameter > diameter][:2]


def _larger_screws(key: str, joint: Bolted) -> list[Changes]:
    return [{key: name} for name in screws_thicker_than(joint.thread.size.diameter)]


def _stronger_materials(design: Gearbox) -> Iterator[Changes]:
    """Yield a stronger material for each group that is weaker than the design's own."""
    made = process_of(design)
    name = STRONG_STEEL if made.material == "steel" else made.material
    for group in get_args(Group):
        if material(made.of(group).material).strength < material(name).strength:
            yield {f"materials.{group}": name}


def _stronger_bearings(
    design: Gearbox, part: str, present: Bearing, more: float
) -> Iterator[Changes]:
    """Yield the smallest few similar bearings rated over `more` times the `present` one."""
    needles = part == "disc_bearing" and material_of(design, "shaft") == material("steel")
    suitable = [
        bearing
        for bearing in (moment_bearings() if present.takes_moments else bearings().values())
        if (needles or not bearing.needle)
        and _BORE_SHARES[0] * present.bore <= bearing.bore <= _BORE_SHARES[1] * present.bore
        and max(
            bearing.dynamic_rating / present.dynamic_rating,
            bearing.static_rating / present.static_rating,
        )
        > more
    ]
    suitable.sort(key=lambda bearing: (bearing.bore != present.bore, bearing.diameter))
    yield from ({part: bearing.name} for bearing in suitable[:_BEARINGS_TRIED])
